"""Ready-made parts for a kind's layers: symbols to hand over as marks, and strokes on the ground.

Symbols take their colours by name (`colour.name()`), so that each is drawn once and kept.
"""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from rallypoint.gui import theme
from rallypoint.gui.map import routes, shapes, sprites
from rallypoint.gui.map.inks import pen
from rallypoint.gui.map.layer import Scene
from rallypoint.gui.map.sprites import Sprite
from rallypoint.maps.geometry import Floats, Position, parts_of
from rallypoint.maps.network import Network

PIN_PIXELS = 18
RING_PIXELS = 3.0
RING_STEPS = 48
SWATCH = QRectF(-12, -5, 24, 10)
TAG_PIXELS = 130


@sprites.kept
def pin(words: str, colour: str, *, icon: str = "", hollow: bool = False) -> Sprite:
    """A square badge with a number, one of the window's icons, or both. A place is square, an agent round."""
    edge, surface = QColor(colour), theme.current().surface
    fill, ink = (surface, edge) if hollow else (edge, theme.ink_on(edge))
    parts = [sprites.icon(icon, ink, 12)] if icon else []
    if words or not icon:
        parts.append(sprites.text(words, ink, 10, bold=True, most=40))
    inner = sprites.row(parts, 1)
    width = max(PIN_PIXELS, inner.width + 4)

    def draw(painter: QPainter) -> None:
        painter.setPen(pen(edge, 1.3))
        painter.setBrush(fill)
        box = QRectF(-width / 2, -PIN_PIXELS / 2, width, PIN_PIXELS)
        painter.drawRoundedRect(box.adjusted(0.7, 0.7, -0.7, -0.7), 3, 3)
        inner.draw(painter)

    return Sprite(width, PIN_PIXELS, draw, words)


@sprites.kept
def speck(colour: str) -> Sprite:
    """Stands for a place whose pin has no room, or that matters little."""
    nothing = Sprite(0, 0, lambda painter: None)
    return sprites.plate(nothing, QColor(colour), theme.current().surface, pad=(4, 4), radius=2)


def ring(share: float, colour: str, words: str = "", *, radius: float = 11.0) -> Sprite:
    """A dial that fills clockwise as the share goes from 0 to 1, with any words in its middle."""
    return _ring(round(min(max(share, 0.0), 1.0) * RING_STEPS), colour, words, round(radius))


@sprites.kept
def _ring(steps: int, colour: str, words: str, radius: int) -> Sprite:
    colours, ink = theme.current(), QColor(colour)
    letters = sprites.text(words, colours.text, 10 if len(words) < 3 else 8, bold=True, most=2 * radius)
    box = QRectF(-radius, -radius, 2 * radius, 2 * radius)

    def draw(painter: QPainter) -> None:
        painter.setPen(pen(theme.faded(ink, 0.3), RING_PIXELS))
        painter.setBrush(colours.surface)
        painter.drawEllipse(box)
        painter.setPen(QPen(ink, RING_PIXELS, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap))
        painter.drawArc(box, 90 * 16, -360 * 16 * steps // RING_STEPS)  # In sixteenths of a degree.
        letters.draw(painter)

    side = 2 * radius + RING_PIXELS + 1
    return Sprite(side, side, draw, words)


@sprites.kept
def tag(words: str, colour: str | None = None) -> Sprite:
    """Words on a card, for a `Label`."""
    ink = QColor(colour) if colour else theme.current().text
    return sprites.card(sprites.text(words, ink, most=TAG_PIXELS))


def line(
    scene: Scene,
    positions: Sequence[Position] | Floats,
    colour: QColor,
    width: float = 2.0,
    *,
    dashed: bool = False,
) -> None:
    """Through positions on the ground. The width is in pixels."""
    vertices = np.asarray(positions, dtype=float)
    if len(vertices) > 1:
        pieces = routes.dashed(scene, [vertices]) if dashed else routes.solid(scene, vertices)
        routes.stroke(scene, pieces, colour, width)


def links(
    scene: Scene, ends: Sequence[tuple[Position, Position]], colour: QColor, width: float = 1.0
) -> None:
    """Many straight lines at once, such as the edges of a graph."""
    pixels = scene.camera.pixels(np.asarray(ends, dtype=float).reshape(-1, 2))
    routes.stroke(scene, [QLineF(*pair) for pair in pixels.reshape(-1, 4).tolist()], colour, width)


def roads(
    scene: Scene,
    network: Network,
    numbers: Iterable[int],
    colour: QColor,
    width: float = 3.0,
    *,
    dashed: bool = False,
) -> None:
    """Along those roads. The road of a leg is `leg >> 1`."""
    for number in numbers:
        line(scene, shapely.get_coordinates(network.lines[number]), colour, width, dashed=dashed)


def area(scene: Scene, shape: BaseGeometry, fill: QColor, edge: QColor | None = None) -> None:
    """Fill a shape's polygons, which are in local metres. `theme.faded` lets the ground show through."""
    painter = scene.painter
    painter.setPen(pen(edge, 1.2) if edge else QPen(Qt.PenStyle.NoPen))
    painter.setBrush(fill)
    for polygon in parts_of(shapely.transform(shape, scene.camera.pixels), Polygon):
        painter.drawPath(shapes.area_of(polygon))


def line_swatch(colour: QColor, width: float = 2.0, *, dashed: bool = False) -> Sprite:
    """What stands for a line in the legend."""

    def draw(painter: QPainter) -> None:
        painter.setPen(pen(colour, width, (3.0, 2.0) if dashed else ()))
        painter.drawLine(QPointF(SWATCH.left(), 0), QPointF(SWATCH.right(), 0))

    return Sprite(SWATCH.width() + width, SWATCH.height(), draw)


def area_swatch(fill: QColor, edge: QColor | None = None) -> Sprite:
    """What stands for an area in the legend."""
    return sprites.plate(Sprite(SWATCH.width(), SWATCH.height(), lambda painter: None), fill, edge, (0, 1))
