"""Each person's GPS fixes, and the roads and times that they show for a trip."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from rallypoint.maps.files import InputError
from rallypoint.maps.geometry import Floats, Position
from rallypoint.maps.gis.gpx import read_tracks
from rallypoint.maps.network import Network
from rallypoint.simulator.fieldlog.naming import Names, key

NEAR_METRES = 50.0
"""Within this of a junction, a person is there."""
ASTRAY_METRES = 30.0
"""A fix that is farther than this from a road is not on it."""
MOST_SPLITS = 12
"""How deep a trip is split at the fixes that its route misses."""

Legs = tuple[int, ...]


class Fixes(NamedTuple):
    """In order of time."""

    times: Floats
    points: Floats

    def cut(self, first: int, last: int | None) -> "Fixes":
        return Fixes(self.times[first:last], self.points[first:last])

    def between(self, start: float, end: float) -> "Fixes":
        return self.cut(int(self.times.searchsorted(start)), int(self.times.searchsorted(end, "right")))

    def metres_from(self, position: Position) -> Floats:
        return np.hypot(*(self.points - position).T)  # type: ignore[no-any-return]

    def departure(self, origin: Position) -> float | None:
        """When the person left, if the fixes begin there."""
        return _last_at(self.times, self.metres_from(origin))

    def arrival(self, goal: Position) -> float | None:
        """When the person came, for the last stay there that the fixes show."""
        metres = self.metres_from(goal)
        near = np.flatnonzero(metres <= NEAR_METRES)
        return _last_at(self.times[near[-1] :: -1], metres[near[-1] :: -1]) if len(near) else None


def _last_at(times: Floats, metres: Floats) -> float | None:
    if not len(times) or metres[0] > NEAR_METRES:
        return None
    index = int(np.argmax(metres > NEAR_METRES)) or len(times) - 1
    while index and metres[index - 1] < metres[index]:
        index -= 1
    return float(times[index])


def read_fixes(
    files: Sequence[tuple[str, Path]], ahead: Mapping[str, timedelta], names: Names
) -> list[tuple[tuple[str, ...], Path, Fixes]]:
    """Each track's possible owners, best first, its file, and its fixes, timed in seconds from 1970."""
    found = []
    for owner, path in files:
        error = ahead.get(key(path.name), timedelta()).total_seconds()
        count = len(found)
        for track in read_tracks(path):
            if rows := [(fix.time.timestamp() - error, fix.lon, fix.lat) for fix in track.fixes if fix.time]:
                table = np.array(rows)
                fixes = Fixes(table[:, 0], names.frame.project(table[:, 1:]))
                found.append(((owner,) if owner else (track.name, path.stem), path, fixes))
        if len(found) == count:
            raise InputError("it has no track with times, so it can't say when anyone was where", path)
    return found


def fixes_by_agent(
    tracks: Sequence[tuple[tuple[str, ...], Path, Fixes]], names: Names, start: datetime
) -> dict[str, Fixes]:
    """Timed in minutes of the exercise."""
    parts: dict[str, list[Fixes]] = {}
    for owners, path, fixes in tracks:
        if (owner := next(filter(names.knows, owners), None)) is None:
            cause = f"nobody in the team is called {owners[0] or path.stem!r}: use --track ROLE={path.name}"
            raise InputError(cause, path)
        parts.setdefault(names.agent(owner), []).append(fixes)
    joined = {}
    for agent, each in parts.items():
        seconds, first = np.unique(np.concatenate([fixes.times for fixes in each]), return_index=True)
        # Rounded, since seconds from 1970 hold less than a microsecond.
        minutes = (seconds - start.timestamp()).round(5) / 60
        joined[agent] = Fixes(minutes, np.concatenate([fixes.points for fixes in each])[first])
    return joined


class Matcher:
    """Takes the quickest route, and splits it at the fix that it misses most, as lines are simplified."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._roads = shapely.STRtree(network.lines)
        self._lines: dict[Legs, shapely.Geometry] = {}

    def quickest(self, origin: int, goal: int, closed: frozenset[int]) -> Legs:
        route = self._network.route(origin, goal, closed) or self._network.route(origin, goal)
        assert route
        return route.legs

    def follow(
        self, origin: int, goal: int, fixes: Fixes, closed: frozenset[int], start: float, end: float
    ) -> tuple[Legs, tuple[float, ...]]:
        """The legs, and the time at each junction from `start` to `end`."""
        metres = self._network.metres
        legs: list[int] = []
        along, times, passed = [np.zeros(1)], [np.array([start])], 0.0
        for piece, seen in self._pieces(origin, goal, fixes, closed, MOST_SPLITS):
            if piece:
                along.append(
                    passed + shapely.line_locate_point(self._line(piece), shapely.points(seen.points))
                )
                times.append(seen.times)
                legs += piece
                passed += sum(metres[leg >> 1] for leg in piece)
        marks = list(accumulate((metres[leg >> 1] for leg in legs[:-1]), initial=0.0))[1:]
        progress = np.maximum.accumulate(np.concatenate([*along, [passed]]))
        passings = np.interp(marks, progress, np.concatenate([*times, [end]])).tolist()
        return tuple(legs), (start, *passings, end)

    def _pieces(
        self, origin: int, goal: int, fixes: Fixes, closed: frozenset[int], splits: int
    ) -> Iterator[tuple[Legs, Fixes]]:
        network, legs = self._network, self.quickest(origin, goal, closed)
        points = np.asarray(shapely.points(fixes.points))
        missed = shapely.distance(
            self._line(legs) if legs else shapely.Point(network.positions[goal]), points
        )
        astray = np.flatnonzero(missed > ASTRAY_METRES) if splits else np.zeros(0, int)
        # A walk over open ground says nothing of which roads were taken.
        on_road, roads = self._roads.query_nearest(points[astray], ASTRAY_METRES, all_matches=False)
        if not len(on_road):
            yield legs, fixes
            return
        worst = int(np.argmax(missed[astray[on_road]]))
        index, road = int(astray[on_road[worst]]), int(roads[worst])
        via, first, last = self._via(road, index, points)
        before, after = (
            (network.tail[via[0]], network.head[via[0]]) if via else (self._end(road, points[index]),) * 2
        )
        yield from self._pieces(origin, before, fixes.cut(0, first), closed, splits - 1)
        yield via, fixes.cut(first, last)
        yield from self._pieces(after, goal, fixes.cut(last, None), closed, splits - 1)

    def _end(self, road: int, point: shapely.Point) -> int:
        return self._network.tail[
            2 * road + (self._network.lines[road].project(point, normalized=True) > 0.5)
        ]

    def _via(self, road: int, index: int, points: np.ndarray) -> tuple[Legs, int, int]:
        """The leg that the fixes about this one run along, with their range. None, if they only touch it."""
        line = self._network.lines[road]
        off = np.flatnonzero(shapely.distance(line, points) > ASTRAY_METRES)
        first, last = (
            int(off[off < index].max(initial=-1)) + 1,
            int(off[off > index].min(initial=len(points))),
        )
        entry, here, out = shapely.line_locate_point(
            line, points[[max(first - 1, 0), index, min(last, len(points) - 1)]]
        )
        leg = 2 * road + int(out < entry)
        at_an_end = min(here, line.length - here) <= ASTRAY_METRES and abs(out - entry) < 0.9 * line.length
        if at_an_end or self._network.minutes[leg] == np.inf:
            return (), index, index + 1
        return (leg,), first, last

    def _line(self, legs: Legs) -> shapely.Geometry:
        if legs not in self._lines:
            lines = self._network.lines
            parts = [shapely.get_coordinates(lines[leg >> 1])[:: -1 if leg & 1 else 1] for leg in legs]
            self._lines[legs] = shapely.LineString(np.concatenate(parts))
        return self._lines[legs]
