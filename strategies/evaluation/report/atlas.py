"""The map of a report: the ground about the action, and the ways that agents really went, as SVG paths.

Shapes are cut to the view and thinned to what a page can show, so a city costs little more than a park.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, MultiLineString
from shapely.geometry.base import BaseGeometry

from rallypoint.maps.geometry import stretch
from rallypoint.maps.ground import Position
from rallypoint.maps.network import Network
from rallypoint.scenarios.model import Briefing
from rallypoint.simulator.events import Event, Paced
from rallypoint.strategies.evaluation.report.charts import round_step

WIDTH, TALLEST = 2000, 1600
"""In the map's own units, which are whole numbers and about two to a pixel."""
FLATTEST = 600
MARGIN = 0.07
LEAST_METRES = 200
FINE, COARSE = 1.0, 6.0
"""How far a thinned line may stray, in units, on the large map and on an agent's small one."""
MOST_SHAPES = 15_000
"""In a layer of the ground. Past this, the smallest are left out."""
MAIN_ROADS = ("motorway", "trunk", "primary", "secondary", "tertiary")


class Mark(NamedTuple):
    position: Position
    symbol: str
    title: str
    label: str = ""
    """Written on the symbol."""
    caption: str = ""
    """Written below it, if the map has room."""
    badge: int = 0
    """A count to write beside it."""


class Way(NamedTuple):
    """Where one agent went."""

    lines: list[LineString]
    """Each stretch once, however often it was travelled."""
    metres: float


def ways_taken(network: Network, events: Sequence[Event]) -> dict[str, Way]:
    """By agent, up to the last event. A route that a turn or a block cut short counts as far as it got."""
    # A turn paces the same trip again, so the last track with a starting time is the true one.
    trips = {(e.track.name, e.track.times[0]): e.track for e in events if isinstance(e, Paced)}
    lines: dict[str, dict[int, LineString]] = defaultdict(dict)
    metres: dict[str, float] = defaultdict(float)
    for track in trips.values():
        last, fraction = track.leg_at(events[-1].time)
        for leg in track.legs[: last + (fraction == 1)]:
            lines[track.name][leg >> 1] = network.lines[leg >> 1]
            metres[track.name] += network.metres[leg >> 1]
        if 0 < fraction < 1:
            leg = track.legs[last]
            line = network.lines[leg >> 1]
            part = stretch(line.reverse() if leg & 1 else line, 0, fraction * line.length)
            lines[track.name].setdefault(leg >> 1, part)
            metres[track.name] += part.length
    return {agent: Way(list(roads.values()), metres[agent]) for agent, roads in lines.items()}


def ways_flown(tracks: Mapping[str, Sequence[Position]]) -> dict[str, Way]:
    lines = {agent: LineString(track) for agent, track in tracks.items() if len(set(track)) > 1}
    return {agent: Way([line], line.length) for agent, line in lines.items()}


class Atlas:
    def __init__(self, briefing: Briefing, ways: Mapping[str, Way]) -> None:
        self._briefing = briefing
        self._travelled = list({id(line): line for way in ways.values() for line in way.lines}.values())
        places = [briefing.network.positions[briefing.base], *(s.position for s in briefing.sites.values())]
        west, south, east, north = shapely.total_bounds([shapely.MultiPoint(places), *self._travelled])
        margin = MARGIN * max(east - west, north - south, LEAST_METRES)
        across, down = east - west + 2 * margin, north - south + 2 * margin
        self._scale = float(min(WIDTH / across, TALLEST / down))
        self.width, self.height = WIDTH, max(round(down * self._scale), FLATTEST)
        self._left = float(west + east - self.width / self._scale) / 2
        self._top = float(south + north + self.height / self._scale) / 2
        self.credit = briefing.ground.credit

    def place(self, position: Position) -> tuple[int, int]:
        return round((position[0] - self._left) * self._scale), round((self._top - position[1]) * self._scale)

    def ruler(self) -> tuple[int, str]:
        """The length of a scale bar, and its label."""
        metres = round_step(self.width / self._scale / 12)
        return round(metres * self._scale), f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"

    def layers(self) -> dict[str, str]:
        """Paths by the name of their style, from the bottom up."""
        ground = self._briefing.ground
        main = [road.line for road in ground.roads if road.kind.startswith(MAIN_ROADS)]
        minor = [road.line for road in ground.roads if not road.kind.startswith(MAIN_ROADS)]
        shapes: dict[str, Iterable[BaseGeometry]] = {
            "park": ground.parks,
            "wood": ground.woods,
            "water": [shape for shape in ground.water if not isinstance(shape, LineString)],
            "stream": [shape for shape in ground.water if isinstance(shape, LineString)],
            "building": ground.buildings,
            "road": _joined(minor),
            "highway": _joined(main),
            "dead-zone": self._briefing.dead_zones,
        }
        return {name: path for name, each in shapes.items() if (path := self._path(each, FINE))}

    def team_track(self) -> str:
        return self._path(_joined(self._travelled), FINE)

    def track(self, way: Way) -> str:
        return self._path(_joined(way.lines), COARSE)

    def _path(self, shapes: Iterable[BaseGeometry], tolerance: float) -> str:
        given = np.array(list(shapes), dtype=object)
        placed = shapely.transform(
            given, lambda xy: (xy - (self._left, self._top)) * (self._scale, -self._scale)
        )
        view = shapely.box(-20, -20, self.width + 20, self.height + 20)
        inside = shapely.intersection(shapely.make_valid(placed[shapely.intersects(placed, view)]), view)
        parts = shapely.get_parts(shapely.get_parts(shapely.simplify(inside, tolerance)))
        largest = parts[np.sort(np.argsort(-shapely.length(parts), kind="stable")[:MOST_SHAPES])]
        is_area = shapely.get_dimensions(largest) == 2
        # With every outer ring turning one way, shapes that overlap don't punch holes in each other.
        rings = shapely.get_rings(shapely.normalize(largest[is_area]))
        return "".join(_stroke(line) for line in (*rings, *largest[~is_area]))


def _joined(lines: Sequence[LineString]) -> list[BaseGeometry]:
    return list(shapely.get_parts(shapely.line_merge(MultiLineString(lines))))


def _stroke(line: BaseGeometry) -> str:
    points = np.rint(shapely.get_coordinates(line)).astype(int)
    steps = np.diff(points, axis=0)
    moves = " ".join(map(str, steps[steps.any(axis=1)].ravel().tolist())).replace(" -", "-")
    return f"M{points[0, 0]} {points[0, 1]}l{moves}" if moves else ""
