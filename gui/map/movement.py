"""The layer that every kind of mission shares: the agents, where they are heading, and the base."""

from collections.abc import Iterator, Mapping
from functools import partial

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QColor, QPainter

from rallypoint.gui import theme
from rallypoint.gui.map import badges, fanning, routes, sprites
from rallypoint.gui.map.badges import Sign
from rallypoint.gui.map.camera import Pixel
from rallypoint.gui.map.inks import pen
from rallypoint.gui.map.layer import Mark, Scene, Subject
from rallypoint.gui.map.sprites import Sprite
from rallypoint.gui.model import MissionModel
from rallypoint.maps.ground import Position
from rallypoint.scenarios.words import agent_in_words, sentence
from rallypoint.simulator.facts import Mode, Status, Whereabouts
from rallypoint.simulator.picture import Picture

ROUTE_PIXELS = 2.2
SELECTED_ROUTE_PIXELS = 3.6
MOST_ROUTES = 24
"""With more travellers than this, routes would hide the map, and only those of the selected are drawn."""
MOST_BADGES = 40
"""With more agents than this on show, all but the selected are dots."""
DOT_LIFT_PIXELS = 10
"""A dot at a place sits on the edge of its mark, clear of the number."""
HALO_PIXELS = badges.RADIUS_PIXELS + 4

_STANDSTILLS = {
    Mode.IDLE: ("idle", "Idle"),
    Mode.WAITING: ("waiting", "Waiting"),
    Mode.HOLDING: ("holding", "Holding in reserve"),
    Mode.RADIO: ("clock", "Waiting on the radio"),
}
"""The icon and the words for each way of standing still."""


class MovementLayer:
    def __init__(self, model: MissionModel) -> None:
        briefing = model.briefing
        self._model, self._places = model, model.look.places(briefing)
        self._courses = routes.Courses(briefing.network, 2 * MOST_ROUTES)
        self._traffic = routes.busy_roads(briefing.network, [briefing.base, *self._places])
        self._subjects = {name: Subject(partial(self._describe, name), agent=name) for name in briefing.team}

    def sketch(self, scene: Scene) -> None:
        model, picture = self._model, self._model.picture
        wheres = {
            name: picture.get(Whereabouts, name)
            for name in model.briefing.team
            if model.look.is_on_map(model, name)
        }
        positions = {name: model.position(name) for name in wheres}
        junctions = model.briefing.network.positions
        standing = {
            name: where.junction
            for name, where in wheres.items()
            if not where.legs and positions[name] == junctions[where.junction]
        }
        scene.traffic = self._traffic
        self._draw_routes(scene, wheres, positions)
        if model.briefing.base not in self._places:
            at = scene.camera.pixel(model.briefing.network.positions[model.briefing.base])
            scene.marks.append(Mark(base_flag(), at, Subject(lambda: ["Base", "The command post"])))

        spots = {
            name: at for name in wheres if scene.camera.sees(at := scene.camera.pixel(positions[name]), 40)
        }
        selected = set(model.selection.agents)
        if len(spots) > MOST_BADGES:
            for name in [name for name in spots if name not in selected]:
                dot = badges.dot(self._colour(name).name())
                x, y = spots.pop(name)
                lift = DOT_LIFT_PIXELS if standing.get(name) in self._places else 0
                scene.marks.append(Mark(dot, (x, y - lift), self._subjects[name], passing=True))
        moving = {name: name not in standing and self._silence(name) is None for name in spots}
        pins = [mark.at for mark in scene.marks if not mark.passing]
        seats = fanning.parted(self._seated(spots, standing), list(moving.values()), pins)
        _draw_tethers(scene.painter, list(zip(spots.values(), seats, strict=True)))
        for name, at in sorted(zip(spots, seats, strict=True), key=lambda seat: seat[0] in selected):
            if name in selected:
                scene.marks.append(Mark(badges.halo(HALO_PIXELS, HALO_PIXELS), at, passing=True))
            scene.marks.append(Mark(self._badge(picture, name), at, self._subjects[name], moving[name]))

    def legend(self) -> Iterator[tuple[Sprite, str]]:
        yield badges.badge("S1", theme.current().others[0].name()), "Agent"
        for mode, (_, words) in _STANDSTILLS.items():
            yield badges.sign(_standstill(mode)), words
        yield badges.aged(badges.badge("S1", badges.GREY), 3), "Minutes out of contact"
        yield base_flag(), "Base"
        yield from self._model.look.signs_legend()

    def _silence(self, name: str) -> float | None:
        """The minutes since the agent was last heard from, if its place on the map is that old."""
        lost_at = self._model.silent_since(name)
        return None if lost_at is None else self._model.now - lost_at

    def _colour(self, name: str) -> QColor:
        heard = self._silence(name) is None
        return theme.agent_colour(self._model.briefing, name) if heard else QColor(badges.GREY)

    def _badge(self, picture: Picture, name: str) -> Sprite:
        signs, mode = self._model.look.signs(self._model, name), picture.get(Status, name).mode
        trouble = signs.trouble or (_standstill(mode) if mode in _STANDSTILLS else None)
        badge = badges.badge(theme.agent_badge(name), self._colour(name).name(), signs.load, trouble)
        minutes = self._silence(name)
        return badge if minutes is None else badges.aged(badge, int(minutes))

    def _seated(self, spots: Mapping[str, Pixel], standing: Mapping[str, int]) -> list[Pixel]:
        """Those who stand together, or at a place with a mark, line up above it."""
        crowds: dict[Pixel, list[str]] = {}
        for name, spot in spots.items():
            if name in standing:
                crowds.setdefault(spot, []).append(name)
        seats = dict(spots)
        for (x, y), names in crowds.items():
            junction = standing[names[0]]
            if len(names) > 1 or junction in self._places or junction == self._model.briefing.base:
                for name, (right, down) in zip(names, fanning.seats(len(names)), strict=True):
                    seats[name] = x + right, y + down
        return list(seats.values())

    def _draw_routes(
        self, scene: Scene, wheres: Mapping[str, Whereabouts], positions: Mapping[str, Position]
    ) -> None:
        selected = self._model.selection.agents
        travellers = [name for name, where in wheres.items() if where.legs]
        if len(travellers) > MOST_ROUTES:
            travellers = [name for name in travellers if name in selected][:MOST_ROUTES]
        for name in sorted(travellers, key=lambda name: (name in selected, self._silence(name) is None)):
            # A report may lag behind the tablet's position. Then the old route is not the one being followed.
            if (ahead := self._courses.of(wheres[name].legs).ahead(positions[name])) is not None:
                width = SELECTED_ROUTE_PIXELS if name in selected else ROUTE_PIXELS
                routes.stroke(
                    scene, routes.solid(scene, ahead), self._colour(name), width, halo=name in selected
                )

    def _describe(self, name: str) -> list[str]:
        model = self._model
        lines = [agent_in_words(name), model.picture.get(Status, name).reason]
        lines += [*model.look.signs(model, name).words, *model.kind.describe_agent(model.moment, name)]
        if (minutes := self._silence(name)) is not None:
            lines.append(f"Out of contact for {minutes:.1f} min, and shown where last heard")
        return [sentence(line) for line in lines if line]


def _standstill(mode: Mode) -> Sign:
    return Sign(_STANDSTILLS[mode][0], theme.mode_colour(mode).name())


def _draw_tethers(painter: QPainter, pairs: list[tuple[Pixel, Pixel]]) -> None:
    """Tie each badge that has been moved aside to its agent's real place."""
    ink = theme.current().muted
    painter.setPen(pen(ink, 1.0))
    painter.setBrush(ink)
    tethers = [line for spot, seat in pairs if (line := QLineF(*spot, *seat)).length() > badges.RADIUS_PIXELS]
    painter.drawLines(tethers)
    for spot in dict.fromkeys((line.x1(), line.y1()) for line in tethers):
        painter.drawEllipse(QPointF(*spot), 1.5, 1.5)


@sprites.kept
def base_flag() -> Sprite:
    colours = theme.current()
    return sprites.plate(sprites.icon("home", colours.surface, 11), colours.text, pad=(1, 1))
