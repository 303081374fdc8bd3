"""Prepare a map's roads for routing: find the part that hangs together, and put junctions at stops."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import count, pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from rallypoint.maps.geometry import Position, stretch
from rallypoint.maps.ground import Road, Travel

SNAP_METRES = 2.0
"""A stop this close to a junction, along the road, uses that junction."""


def count_components(roads: Sequence[Road]) -> int:
    """How many separate pieces the roads form, ignoring their direction."""
    return int(parts_of_roads(roads).max()) + 1 if roads else 0


def parts_of_roads(roads: Sequence[Road]) -> NDArray[np.intp]:
    """For each road the piece that it is in, numbered from 0, ignoring direction."""
    ends = numbered_ends(roads)
    return np.asarray(connected_components(_graph(ends, int(ends.max()) + 1), directed=False)[1][ends[:, 0]])


def largest_strong_part(roads: Sequence[Road], travel: Travel) -> list[Road]:
    """The roads of the longest part in which every junction can be reached from every other."""
    usable = [road for road in roads if road.allows(travel)]
    if not usable:
        return []
    ends = numbered_ends(usable)
    is_open = np.array([road.kmh(travel) for road in usable]) > 0
    arcs = np.concatenate((ends[is_open[:, 0]], ends[is_open[:, 1], ::-1]))
    parts = connected_components(_graph(arcs, int(ends.max()) + 1), connection="strong")[1][ends]
    part, is_inner = parts[:, 0], parts[:, 0] == parts[:, 1]
    part_metres = np.bincount(part, shapely.length([road.line for road in usable]) * is_inner)
    if not part_metres.any():
        return []
    longest = part[np.argmax(part_metres[part])]  # Of equals, the one whose road comes first.
    return [usable[index] for index in np.flatnonzero(is_inner & (part == longest))]


def nearest_lines(index: shapely.STRtree, positions: Sequence[Position]) -> list[int]:
    """For each position the nearest line, and of several as near the first."""
    asked, found = index.query_nearest(shapely.points(np.array(positions, dtype=float)))
    nearest = np.full(len(positions), len(index))
    np.minimum.at(nearest, asked, found)
    return [int(line) for line in nearest]


def split_at_stops(roads: Sequence[Road], stops: Sequence[Position]) -> tuple[list[Road], list[int]]:
    """The roads with a junction at the nearest point to each stop, and those junctions.

    The pieces of a split road take its place in the order.
    """
    if not stops:
        return list(roads), []
    new_junctions = count(max(max(road.start, road.end) for road in roads) + 1)
    cuts: dict[int, list[tuple[float, int]]] = defaultdict(list)
    junctions = []
    nearest = nearest_lines(shapely.STRtree([road.line for road in roads]), stops)
    for stop, index in zip(stops, nearest, strict=True):
        road, marks = roads[index], cuts[index]
        if not marks:
            marks += [(0.0, road.start), (road.line.length, road.end)]
        along = road.line.project(shapely.Point(stop))
        gap, junction = min((abs(mark - along), junction) for mark, junction in marks)
        if gap > SNAP_METRES:
            junction = next(new_junctions)
            marks.append((along, junction))
        junctions.append(junction)
    return [piece for index, road in enumerate(roads) for piece in _pieces(road, cuts[index])], junctions


def _pieces(road: Road, marks: list[tuple[float, int]]) -> list[Road]:
    if len(marks) <= 2:
        return [road]
    return [
        replace(road, line=stretch(road.line, begin, finish), start=start, end=end)
        for (begin, start), (finish, end) in pairwise(sorted(marks))
    ]


def numbered_ends(roads: Sequence[Road]) -> NDArray[np.intp]:
    """A row of (start, end) for each road, with the junctions numbered from 0 without gaps."""
    return np.unique([(road.start, road.end) for road in roads], return_inverse=True)[1].reshape(-1, 2)


def _graph(arcs: NDArray[np.intp], junctions: int) -> csr_array:
    tails, heads = arcs.astype(np.int32).T
    return csr_array((np.ones(len(arcs)), (tails, heads)), shape=(junctions, junctions))
