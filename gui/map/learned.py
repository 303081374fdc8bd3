"""What has been learned of the roads: colour says how slow each is, and width how well it is known."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtGui import QColor

from rallypoint.gui import theme
from rallypoint.gui.map import drawing, sprites
from rallypoint.gui.map.layer import Mark, Scene, Subject
from rallypoint.gui.map.sprites import Sprite
from rallypoint.gui.model import MissionModel
from rallypoint.scenarios.words import counted
from rallypoint.strategies.cbr.logbook import Logbook
from rallypoint.strategies.cbr.navigator import RoadSummary

QUICK, SLOW, VERY_SLOW = 0.9, 1.1, 1.5
"""Times the usual road's slowness."""
THINNEST_PIXELS, WIDEST_PIXELS = 1.5, 8.0
LEAST_PIXELS_TAGGED = 70
"""A slow road that is drawn this long has its figure on it."""


class LearnedRoads:
    """It learns from the picture on show, so it shows what that viewer could know."""

    def __init__(self, model: MissionModel) -> None:
        self._model = model
        self._start()

    def _start(self) -> None:
        self._logbook = Logbook(self._model.briefing)
        self._roads = self._logbook.navigator.roads()

    def roads(self) -> list[RoadSummary]:
        picture = self._model.picture
        if self._logbook.is_ahead_of(picture):
            self._start()
        if self._logbook.read(picture):
            self._logbook.navigator.learn()
            self._roads = self._logbook.navigator.roads()
        return self._roads

    def sketch(self, scene: Scene) -> None:
        briefing, camera = self._model.briefing, scene.camera
        network, usual = briefing.network, briefing.roads.usual
        for road in self.roads():
            middle = camera.pixel(network.point_on(2 * road.road, 0.5))
            pixels, against_usual = network.metres[road.road] * camera.scale, road.slowness / usual
            if not camera.sees(middle, pixels):
                continue
            colour = _colour(against_usual)
            drawing.roads(scene, network, (road.road,), theme.faded(colour, 0.75), _width(road.known))
            if against_usual >= SLOW and pixels >= LEAST_PIXELS_TAGGED:
                tag = _tag(f"×{road.slowness:.1f}", colour.name())
                scene.marks.append(Mark(tag, middle, Subject(partial(self._describe, road)), passing=True))

    def legend(self) -> Iterator[tuple[Sprite, str]]:
        for against_usual, words in ((0, "quick"), (1, "as usual"), (SLOW, "slow"), (VERY_SLOW, "very slow")):
            yield drawing.line_swatch(_colour(against_usual), _width(0.9)), f"Learned to be {words}"
        yield drawing.line_swatch(theme.current().muted, _width(0.2)), "Thin: little known as yet"

    def _describe(self, road: RoadSummary) -> list[str]:
        return [
            self._model.briefing.network.names[road.road] or "Unnamed road",
            f"It takes {road.slowness:.2f} times as long as the map says",
            f"{road.known:.0%} known, from {counted(road.trips, 'trip')}",
        ]


def _colour(against_usual: float) -> QColor:
    colours = theme.current()
    if against_usual >= SLOW:
        return colours.danger if against_usual >= VERY_SLOW else colours.warning
    return colours.accent if against_usual < QUICK else colours.muted


def _width(known: float) -> float:
    """One trip already tells much, so the last part of the doubt is given most of the range."""
    return THINNEST_PIXELS + (WIDEST_PIXELS - THINNEST_PIXELS) * known**4


@sprites.kept
def _tag(words: str, colour: str) -> Sprite:
    ink = QColor(colour)
    return sprites.plate(
        sprites.text(words, theme.ink_on(ink), 9, bold=True), ink, None, pad=(3, 1), radius=4
    )
