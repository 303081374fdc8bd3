"""What the editor draws on its map: the ground or a picture with paths, and every thing that has a place."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import shapely
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter
from shapely.geometry.base import BaseGeometry

from rallypoint.gui import theme
from rallypoint.gui.editor.fields import is_given
from rallypoint.gui.editor.session import Session
from rallypoint.gui.editor.tools import ICONS
from rallypoint.gui.editor.wording import key_in_words
from rallypoint.gui.map import badges, drawing
from rallypoint.gui.map.inks import pen
from rallypoint.gui.map.layer import Label, Mark, Rank, Scene
from rallypoint.gui.map.sites import MOST_LABELS, short_name
from rallypoint.gui.map.sprites import Sprite
from rallypoint.maps.ground import Ground, Position, Travel
from rallypoint.scenarios.editing.design import FACILITIES, SITE_LISTS, Picture
from rallypoint.scenarios.values import KeyPath, number

MOST_PINS = 150
"""With more sites than this on show, they are specks."""


class TracingLayer:
    """A picture, with the paths that are drawn over it."""

    def __init__(self, picture: Picture, image: QImage, ground: Ground) -> None:
        self._metres, self._image, self._roads = picture.metres, image, ground.roads

    def sketch(self, scene: Scene) -> None:
        camera, painter, colours = scene.camera, scene.painter, theme.current()
        width, height = self._metres
        painter.fillRect(0, 0, camera.width, camera.height, colours.window)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        corners = (QPointF(*camera.pixel(corner)) for corner in ((0, height), (width, 0)))
        painter.drawImage(QRectF(*corners), self._image)
        lines = [(shapely.get_coordinates(road.line), road.allows(Travel.drive)) for road in self._roads]
        for vertices, _ in lines:
            drawing.line(scene, vertices, colours.surface, 6)
        for vertices, is_road in lines:
            drawing.line(scene, vertices, colours.accent, 3.5 if is_road else 2.5, dashed=not is_road)
        painter.setPen(pen(colours.accent, 1.5))
        painter.setBrush(colours.surface)
        for vertices, _ in lines:
            for end in camera.pixels(vertices[[0, -1]]).tolist():
                painter.drawEllipse(QPointF(*end), 3.5, 3.5)

    def legend(self) -> tuple[tuple[Sprite, str], ...]:
        return ()


class ThingsLayer:
    """After each frame, `handles` holds the pixel of each place that can be dragged, the uppermost last."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.handles: dict[KeyPath, tuple[float, float]] = {}
        self.dragged: dict[KeyPath, Position] = {}

    def sketch(self, scene: Scene) -> None:
        session = self._session
        design, positions = session.design, {**session.design.positions, **self.dragged}
        entries: dict[KeyPath, dict[str, Any]] = {
            (key, name): entry if isinstance(entry, dict) else {}
            for key, slot in design.slot.fields.items()
            if slot.is_collection and slot.holds_places
            for name, entry in slot.parts(design.data.get(key))
        }
        self._draw_areas(scene, entries, positions)
        self._draw_listed(scene, positions)
        ways_in = set(design.sites_in(("entries",)))
        faults = {session.thing_at(each.path) for each in session.findings if each.is_fault}
        sites = {position for path, position in positions.items() if path[0] == "sites"}
        is_crowded = sum(scene.camera.sees(scene.camera.pixel(at)) for at in sites) > MOST_PINS
        speck = drawing.speck(theme.current().text.name())
        self.handles, taken = {}, dict[Position, int]()
        for path, position in sorted(positions.items(), key=lambda each: each[0][0] == "sites"):
            x, y = scene.camera.pixel(position)
            if path[0] != "sites" and position in sites:  # It stands on the site's shoulder.
                taken[position] = taken.get(position, 0) + 1
                x, y = x + (taken[position] - 2) * drawing.PIN_PIXELS, y - drawing.PIN_PIXELS
            if not scene.camera.sees((x, y), drawing.PIN_PIXELS):
                continue
            thing, entry = path[:2], entries.get(path[:2], {})
            self.handles[path] = x, y
            if is_crowded and thing != session.selection and thing not in faults:
                scene.marks.append(Mark(speck, (x, y), passing=True))
                continue
            pin = _pin(path, _role(entry, path[0] == "sites" and path[1] in ways_in), thing in faults)
            if is_selected := thing == session.selection:
                scene.marks.append(Mark(badges.halo(pin.width / 2 + 4, 6), (x, y), passing=True))
            scene.marks.append(Mark(pin, (x, y)))
            words = _caption(path, entry, is_selected)
            if words and (is_selected or len(sites) <= MOST_LABELS):
                rank = Rank.SELECTED if is_selected else Rank.PLACE
                scene.labels.append(Label(path, rank, (x, y), (drawing.tag(words),), pin.width / 2))

    def _draw_areas(
        self, scene: Scene, entries: Mapping[KeyPath, dict[str, Any]], positions: Mapping[KeyPath, Position]
    ) -> None:
        colours = theme.current()
        for thing, entry in entries.items():
            ink = colours.accent if thing == self._session.selection else colours.muted
            for shape in _areas(thing, entry, positions):
                drawing.area(scene, shape, theme.faded(ink, 0.22), ink)

    def _draw_listed(self, scene: Scene, positions: Mapping[KeyPath, Position]) -> None:
        """The sites that the selected tour, operation or aircraft lists, in their order."""
        thing = self._session.selection
        for key in SITE_LISTS if len(thing) == 2 else ():
            places = [("sites", name, "at") for name in self._session.design.sites_in((*thing, key))]
            stops = [positions[place] for place in places if place in positions]
            drawing.line(scene, stops, theme.current().accent, 3, dashed=True)
            scene.marks += [Mark(badges.halo(15, 8), scene.camera.pixel(at), passing=True) for at in stops]

    def legend(self) -> tuple[tuple[Sprite, str], ...]:
        return ()


def _areas(
    thing: KeyPath, entry: dict[str, Any], positions: Mapping[KeyPath, Position]
) -> Iterator[BaseGeometry]:
    if (centre := positions.get((*thing, "at"))) and entry.get("radius"):
        with suppress(ValueError):  # The checks report it.
            yield shapely.Point(centre).buffer(number(entry["radius"], 0, 1e8))
    paths = [(*thing, "corners", place) for place in range(len(entry.get("corners") or ()))]
    if len(corners := [positions[path] for path in paths if path in positions]) >= 3:
        yield shapely.make_valid(shapely.Polygon(corners))


def _role(entry: dict[str, Any], is_way_in: bool) -> str:
    roles = {key: key for key in FACILITIES} | {"value": "target", "population": "people"}
    return "entry" if is_way_in else next((roles[key] for key in roles if is_given(entry.get(key))), "")


def _pin(path: KeyPath, role: str, is_at_fault: bool) -> Sprite:
    colours, top = theme.current(), str(path[0])
    if "corners" in path:
        return drawing.speck((colours.danger if is_at_fault else colours.text).name())
    words = short_name(str(path[1])) if top in ("sites", "team") else ""
    if is_at_fault:
        return drawing.pin(words, colours.danger.name(), icon="warning")
    inks = dict.fromkeys(FACILITIES, colours.good) | dict.fromkeys(("blocks", "entry"), colours.warning)
    ink = inks.get(role or top, colours.text if top == "sites" else colours.accent)
    picture = ICONS.get(role or top, "" if words else "pin")
    return drawing.pin(words, ink.name(), icon=picture, hollow=top == "sites" and not role)


def _caption(path: KeyPath, entry: dict[str, Any], is_selected: bool) -> str:
    title = entry.get("title") or entry.get("at")
    if path[0] == "sites" and isinstance(title, str):
        return title
    if path[0] == "sites" and not str(path[1])[-1].isdigit():
        return key_in_words(path[:2])
    return key_in_words(path[:2]) if is_selected and "corners" not in path else ""
