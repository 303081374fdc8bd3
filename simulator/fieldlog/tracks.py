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
MOST_FIXES_A_TRIP = 500
"""More are thinned, since each is set against every stretch of the route."""

_COMPLEX = np.array([1, 1j])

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
        return np.abs(self.points @ _COMPLEX - complex(*position))  # type: ignore[no-any-return]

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
    found: list[tuple[tuple[str, ...], Path, Fixes]] = []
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


class _Course:
    """A route's straight stretches, as complex numbers: one pass then places all of a trip's fixes."""

    def __init__(self, bends: Floats) -> None:
        corners = bends @ _COMPLEX
        self._starts, self._steps = corners[:-1], np.diff(corners)
        self._metres = np.abs(self._steps)
        self._before = np.cumsum(self._metres) - self._metres
        self._onto = self._steps.conj() / np.maximum(self._metres**2, 1e-12)

    def place(self, points: Floats) -> tuple[Floats, Floats]:
        """For each point, how far it is from the route, and how far along."""
        offsets = (points @ _COMPLEX)[:, np.newaxis] - self._starts
        shares = np.minimum(np.maximum((offsets * self._onto).real, 0.0), 1.0)
        gaps = np.abs(offsets - shares * self._steps)
        rows, nearest = np.arange(len(points)), gaps.argmin(axis=1)
        return gaps[rows, nearest], self._before[nearest] + shares[rows, nearest] * self._metres[nearest]


class Matcher:
    """Takes the quickest route, and splits it at the fix that it misses most, as lines are simplified."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._roads = shapely.STRtree(network.lines)
        self._courses: dict[Legs, _Course] = {}

    def quickest(self, origin: int, goal: int, closed: frozenset[int]) -> Legs:
        route = self._network.route(origin, goal, closed) or self._network.route(origin, goal)
        assert route
        return route.legs

    def follow(
        self, origin: int, goal: int, fixes: Fixes, closed: frozenset[int], start: float, end: float
    ) -> tuple[Legs, tuple[float, ...]]:
        """The legs, and the time at each junction from `start` to `end`."""
        metres, stride = self._network.metres, len(fixes.times) // MOST_FIXES_A_TRIP + 1
        fixes = Fixes(fixes.times[::stride], fixes.points[::stride])
        legs: list[int] = []
        along, times, marks = [np.zeros(1)], [np.array([start])], [0.0]
        for piece, when, where in self._pieces(origin, goal, fixes, closed, MOST_SPLITS):
            along.append(marks[-1] + where)
            times.append(when)
            legs += piece
            marks += accumulate((metres[leg >> 1] for leg in piece), initial=marks.pop())
        progress = np.maximum.accumulate(np.concatenate([*along, marks[-1:]]))
        passings = np.interp(marks[1:-1], progress, np.concatenate([*times, [end]])).tolist()
        return tuple(legs), (start, *passings, end)

    def _pieces(
        self, origin: int, goal: int, fixes: Fixes, closed: frozenset[int], splits: int
    ) -> Iterator[tuple[Legs, Floats, Floats]]:
        """Each stretch of the route, with the times of its fixes and how far along it they are."""
        network, legs = self._network, self.quickest(origin, goal, closed)
        if legs:
            missed, along = self._course(legs).place(fixes.points)
        else:
            missed, along = fixes.metres_from(network.positions[goal]), np.zeros(len(fixes.times))
        astray = np.flatnonzero(missed > ASTRAY_METRES)
        if splits and len(astray):
            # A walk over open ground says nothing of which roads were taken.
            points = shapely.points(fixes.points[astray])
            on_road, roads = self._roads.query_nearest(points, ASTRAY_METRES, all_matches=False)
            astray = astray[on_road]
        if not (splits and len(astray)):
            yield legs, fixes.times, along
            return
        worst = int(np.argmax(missed[astray]))
        before, via, after, first, last = self._via(int(roads[worst]), int(astray[worst]), fixes.points)
        yield from self._pieces(origin, before, fixes.cut(0, first), closed, splits - 1)
        if via:
            yield via, fixes.times[first:last], self._course(via).place(fixes.points[first:last])[1]
        yield from self._pieces(after, goal, fixes.cut(last, None), closed, splits - 1)

    def _via(self, road: int, index: int, points: Floats) -> tuple[int, Legs, int, int, int]:
        """The junctions either side of a fix on the road, the leg between them, and its range of fixes.

        Where the fixes only touch an end of the road, that is both junctions and there is no leg.
        """
        network, length = self._network, self._network.metres[road]
        missed, along = self._course((2 * road,)).place(points)
        off = np.flatnonzero(missed > ASTRAY_METRES)
        first = int(off[off < index].max(initial=-1)) + 1
        last = int(off[off > index].min(initial=len(points)))
        entry, here, out = along[[max(first - 1, 0), index, min(last, len(points) - 1)]]
        leg = 2 * road + int(out < entry)
        touches = min(here, length - here) <= ASTRAY_METRES and abs(out - entry) < 0.9 * length
        if touches or network.minutes[leg] == np.inf:
            end = network.tail[2 * road + int(here > length / 2)]
            return end, (), end, index, index + 1
        return network.tail[leg], (leg,), network.head[leg], first, last

    def _course(self, legs: Legs) -> _Course:
        if legs not in self._courses:
            lines = self._network.lines
            parts = [shapely.get_coordinates(lines[leg >> 1])[:: -1 if leg & 1 else 1] for leg in legs]
            self._courses[legs] = _Course(np.concatenate(parts))
        return self._courses[legs]
