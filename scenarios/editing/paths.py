"""Change a design's ground: draw and erase paths, and set the scale of the picture under them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import shapely

from rallypoint.maps.files import InputError
from rallypoint.maps.geometry import rounded_shape
from rallypoint.maps.ground import Ground, Position
from rallypoint.maps.layers import JOIN_METRES, Layer, combine
from rallypoint.scenarios.editing.design import Design, place_at

SMALLEST_METRES, LARGEST_METRES = 10, 500_000
"""The width of ground that a picture may show."""


def with_path(design: Design, points: Sequence[Position], kind: str) -> Design:
    """With a two-way road of that class, joined to those that it crosses or ends on."""
    points = [(round(x, 2), round(y, 2)) for x, y in points]
    if len(set(points)) < 2:
        return design
    ground = design.ground
    # A layer for each stretch, so that a path that crosses itself is joined there too.
    stretches = [pair for pair in pairwise(points) if pair[0] != pair[1]]
    pieces = [[points]] if shapely.LineString(points).is_simple else [[pair] for pair in stretches]
    drawn = [replace(Ground.from_lines(piece, kind), frame=ground.frame) for piece in pieces]
    roads = combine([("", Layer(each)) for each in (ground, *drawn)], JOIN_METRES).ground.roads
    return replace(design, ground=replace(ground, roads=roads, warnings=()))


def without_road(design: Design, number: int) -> Design:
    roads = design.ground.roads
    return replace(design, ground=replace(design.ground, roads=roads[:number] + roads[number + 1 :]))


def road_near(ground: Ground, position: Position, metres: float) -> int | None:
    gaps = shapely.distance([road.line for road in ground.roads], shapely.Point(position))
    return int(gaps.argmin()) if len(gaps) and gaps.min() <= metres else None


def snapped(ground: Ground, position: Position, metres: float) -> Position:
    """The end of a road, or else the nearest point of one, if that is within so many metres."""
    if (number := road_near(ground, position, metres)) is None:
        return position
    line = ground.roads[number].line
    foot = line.interpolate(line.project(shapely.Point(position))).coords[0]
    ends = [end for end in (line.coords[0], line.coords[-1]) if math.dist(end, position) <= metres]
    x, y = min(ends, key=lambda end: math.dist(end, position), default=foot)
    return x, y


def rescaled(design: Design, first: Position, second: Position, metres: float) -> Design:
    """So that two points of the picture are that far apart. All that is drawn keeps its place on it."""
    assert design.picture
    if first == second:
        raise InputError("the two points are the same: click two that are well apart")
    factor = metres / math.dist(first, second)
    picture = design.picture._replace(metres_a_pixel=design.picture.metres_a_pixel * factor)
    if not SMALLEST_METRES <= picture.metres[0] <= LARGEST_METRES:
        raise InputError(
            f"the picture would be {picture.metres[0]:,.0f} m wide, and it must be from "
            f"{SMALLEST_METRES} to {LARGEST_METRES:,} m"
        )
    roads = tuple(
        replace(road, line=rounded_shape(shapely.transform(road.line, lambda xy: xy * factor)))
        for road in design.ground.roads
    )
    scaled = replace(design, ground=replace(design.ground, roads=roads), picture=picture)
    for path, (x, y) in design.positions.items():
        if not isinstance(design.get(path), str):
            scaled = scaled.put(path, place_at((x * factor, y * factor)))
    return scaled
