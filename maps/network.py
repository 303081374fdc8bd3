"""The roads that a team can use, numbered for routing and movement.

A leg is a road in one direction: ``leg = 2 * road + backwards``, so ``leg >> 1`` is its road
and ``leg ^ 1`` is the way back. Times are minutes and positions are local metres.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from math import dist, inf

import numpy as np
import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from rallypoint.maps.files import InputError
from rallypoint.maps.geometry import CENTIMETRES_PER_METRE, Position, Span, distances_along, spans_inside
from rallypoint.maps.ground import Ground, Road, Travel
from rallypoint.maps.routing import NOTHING_CLOSED, Route, Router
from rallypoint.maps.shared import Shared
from rallypoint.maps.topology import largest_strong_part, nearest_lines, split_at_stops

__all__ = ["Network", "Route"]

SHORTEST_ROAD_METRES = 0.01
"""A road of no length counts as this long, so that every leg takes some time."""

_MINUTES_PER_METRE_AT_1_KMH = 60 / 1000

_Course = tuple[list[float], list[float], list[float]]


class Network(Shared):
    """The largest part of the ground in which every junction can be reached and left.

    Each stop gets a junction at the nearest point of that part. The numbering follows the order
    of the ground's roads, so the same ground, travel and stops always give the same network.

    By stop: `stops` (its junction) and `stop_gaps` (metres from where it was asked for).
    By junction: `positions` and `roads_at`.
    By road: `metres`, `lines`, `names` and `kinds`.
    By leg: `tail`, `head` and `minutes`, which is infinite for a forbidden direction.
    """

    def __init__(self, ground: Ground, travel: Travel, stops: Sequence[Position] = ()) -> None:
        self.ground, self.travel = ground, Travel(travel)
        self._asked_stops = tuple((float(x), float(y)) for x, y in stops)
        roads = largest_strong_part(ground.roads, self.travel)
        if not roads:
            verb = "travel" if self.travel == Travel.all else self.travel
            raise InputError(f"the map has no roads on which to {verb} somewhere and back")
        wholes = roads
        roads, stop_junctions = split_at_stops(wholes, self._asked_stops)
        self._wholes = _whole_lines(wholes, roads)
        self._places: dict[int, str] = {}

        numbers: dict[int, int] = {}
        self.tail = tuple(numbers.setdefault(end, len(numbers)) for r in roads for end in (r.start, r.end))
        self.head = tuple(self.tail[leg ^ 1] for leg in range(len(self.tail)))
        self.lines = tuple(road.line for road in roads)
        self.names = tuple(road.name for road in roads)
        self.kinds = tuple(road.kind for road in roads)
        self.metres: tuple[float, ...] = tuple(
            np.maximum(shapely.length(self.lines), SHORTEST_ROAD_METRES).tolist()
        )
        self.minutes = tuple(
            metres * _MINUTES_PER_METRE_AT_1_KMH / kmh if kmh else inf
            for road, metres in zip(roads, self.metres, strict=True)
            for kmh in road.kmh(self.travel)
        )
        self.positions = _junction_positions(self.lines, self.tail)
        self.roads_at = _roads_at_junctions(self.tail)
        self.stops = tuple(numbers[junction] for junction in stop_junctions)
        self.stop_gaps = tuple(
            dist(asked, self.positions[stop])
            for asked, stop in zip(self._asked_stops, self.stops, strict=True)
        )

        self._router = Router(self.tail, self.head, self.minutes)
        self._index = shapely.STRtree(self.lines)
        self._courses: list[_Course | None] = [None] * len(roads)

    def __reduce__(self) -> tuple[type["Network"], tuple[Ground, Travel, tuple[Position, ...]]]:
        return type(self), (self.ground, self.travel, self._asked_stops)

    def route(self, origin: int, goal: int, closed: frozenset[int] = NOTHING_CLOSED) -> Route | None:
        """The quickest way between two junctions that avoids the closed roads, if there is one."""
        return self._router.route(origin, goal, closed)

    def minutes_between(self, origin: int, goal: int) -> float:
        """The quickest time with nothing closed. A new goal costs a search; a new origin does not."""
        return self._router.open_tree(goal).minutes[origin]

    def point_on(self, leg: int, fraction: float) -> Position:
        """Where one is after this fraction of a leg's length."""
        marks, xs, ys = self._courses[leg >> 1] or self._chart(leg >> 1)
        if leg & 1:
            fraction = 1.0 - fraction
        if fraction <= 0.0:
            return xs[0], ys[0]
        if fraction >= 1.0:
            return xs[-1], ys[-1]
        after = bisect_right(marks, fraction)
        before = after - 1
        share = (fraction - marks[before]) / (marks[after] - marks[before])
        return xs[before] + share * (xs[after] - xs[before]), ys[before] + share * (ys[after] - ys[before])

    def place_of(self, road: int) -> str:
        """A name for the ground's road of which this is a piece. It comes from where that runs."""
        if road not in self._places:
            vertices = np.rint(shapely.get_coordinates(self._wholes[road]) * CENTIMETRES_PER_METRE)
            self._places[road] = "{:.0f},{:.0f}".format(*(vertices.sum(axis=0) // len(vertices)) + 0.0)
        return self._places[road]

    def nearest_road(self, position: Position) -> int:
        """Of several roads as near, the one with the lowest number."""
        return nearest_lines(self._index, [position])[0]

    def spans_within(self, polygons: Iterable[BaseGeometry]) -> dict[int, tuple[Span, ...]]:
        """For each road through the polygons, the fractions of its forward direction inside them."""
        area = shapely.union_all([shapely.make_valid(polygon) for polygon in polygons])
        shapely.prepare(area)
        roads = sorted(self._index.query(area, predicate="intersects").tolist())
        return {road: spans for road in roads if (spans := spans_inside(self.lines[road], area))}

    def _chart(self, road: int) -> _Course:
        """Note the fraction of the road at which each vertex lies, beside the vertices' xs and ys."""
        vertices = shapely.get_coordinates(self.lines[road])
        along = distances_along(vertices)
        marks = along / along[-1] if along[-1] else np.linspace(0.0, 1.0, len(along))
        course = self._courses[road] = marks.tolist(), vertices[:, 0].tolist(), vertices[:, 1].tolist()
        return course


def _whole_lines(wholes: Sequence[Road], pieces: Sequence[Road]) -> tuple[LineString, ...]:
    """For each piece, the line that it was cut from. The pieces of a road come together and in order."""
    lines, index = [], 0
    for piece in pieces:
        lines.append(wholes[index].line)
        index += piece.end == wholes[index].end
    return tuple(lines)


def _junction_positions(lines: Sequence[LineString], tail: Sequence[int]) -> tuple[Position, ...]:
    sizes = shapely.get_num_coordinates(lines)
    last = np.cumsum(sizes) - 1
    leg_starts = shapely.get_coordinates(lines)[np.column_stack((last - sizes + 1, last)).ravel()]
    first_leg_from = np.unique(tail, return_index=True)[1]
    return tuple((x, y) for x, y in leg_starts[first_leg_from].tolist())


def _roads_at_junctions(tail: Sequence[int]) -> tuple[tuple[int, ...], ...]:
    roads: list[list[int]] = [[] for _ in range(max(tail) + 1)]
    for leg, junction in enumerate(tail):
        if leg >> 1 not in roads[junction][-1:]:  # A loop meets its junction twice.
            roads[junction].append(leg >> 1)
    return tuple(map(tuple, roads))
