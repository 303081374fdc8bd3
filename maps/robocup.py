"""Read RoboCup Rescue's GML maps and their scenario files.

Its roads are areas. We draw a line from the middle of each to the middle of every edge that it shares with
another road, which is how its own agents travel.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
import shapely
from shapely import LineString, Polygon

from rallypoint.maps.geometry import Position, parts_of, polygons_of, rounded
from rallypoint.maps.ground import Ground, Landmark
from rallypoint.maps.layers import Casualties, Layer
from rallypoint.maps.markup import Element

FARTHEST_METRES = 20_000_000

_FACILITIES = {
    "refuge": "refuge",
    "ambulancecentre": "ambulance_station",
    "firestation": "fire_station",
    "policeoffice": "police",
    "gasstation": "fuel",
}

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class City:
    """`middles` has the middle of each road and building by its id, which is how a scenario names places."""

    ground: Ground
    middles: Mapping[str, Position]


@dataclass(frozen=True, slots=True)
class _Face:
    """`doors` has the middle of each edge that leads to a neighbour, with that neighbour's id."""

    parts: list[Polygon]
    middle: Position
    doors: list[tuple[str, Position]]


def read_city(root: Element) -> City:
    nodes = {node.attribute("id"): _position(node) for part in root.all("nodelist") for node in part.children}
    edges = {
        edge.attribute("id"): _ends(edge, nodes) for part in root.all("edgelist") for edge in part.children
    }
    buildings, roads = (
        {shape.attribute("id"): _face(shape, edges) for part in root.all(name) for shape in part.children}
        for name in ("buildinglist", "roadlist")
    )
    if not buildings and not roads:
        raise root.fault("this <map> has none of RoboCup Rescue's roads or buildings")
    if np.ptp(list(nodes.values()), axis=0).max() < 1:
        raise root.fault("the map is under a metre across: its coordinates should be metres, not degrees")
    merged = shapely.line_merge(shapely.MultiLineString(sorted(set(_links(roads)))))
    lines = [[(x, y) for x, y in line.coords] for line in parts_of(merged, LineString)]
    footprints = tuple(part for face in buildings.values() for part in face.parts)
    middles = {name: face.middle for name, face in (buildings | roads).items()}
    return City(replace(Ground.from_lines(lines), buildings=footprints), middles)


def with_scenario(city: City, root: Element) -> Layer:
    """Refuges become sites, other facilities become points, and civilians become casualties."""
    points, civilians = [], Counter[Position]()
    for element in root.children:
        if element.name == "civilian" or element.name in _FACILITIES:
            location = element.attribute("location")
            if location not in city.middles:
                raise element.fault(f"the map has no building or road {location[:40]}: is this its scenario?")
            if kind := _FACILITIES.get(element.name):
                name = f"{kind.replace('_', ' ').capitalize()} {location[:40]}"
                points.append(Landmark(name, city.middles[location], kind))
            else:
                civilians[city.middles[location]] += 1
    return Layer(
        replace(city.ground, points=tuple(points)),
        sites=tuple(point for point in points if point.kind == "refuge"),
        casualties=tuple(Casualties(*group) for group in civilians.items()),
    )


def _position(node: Element) -> Position:
    numbers = next((each.text for each in node.within("coordinates")), "").split(",")
    if len(numbers) != 2 or max(abs(node.number(each)) for each in numbers) > FARTHEST_METRES:
        raise node.fault("a node's coordinates should be x,y in metres")
    return float(numbers[0]), float(numbers[1])


def _ends(edge: Element, nodes: Mapping[str, Position]) -> tuple[Position, Position]:
    ends = {end.attribute("orientation"): _linked(end, nodes) for end in edge.all("directednode")}
    if ends.keys() != {"-", "+"}:
        raise edge.fault("an edge should have one node of orientation - and one of +")
    return ends["-"], ends["+"]


def _face(shape: Element, edges: Mapping[str, tuple[Position, Position]]) -> _Face:
    corners, doors = [], []
    for side in shape.within("directededge"):
        start, end = _linked(side, edges)
        corners.append(start if side.attribute("orientation") == "+" else end)
        if "neighbour" in side.attributes:
            doors.append(
                (side.attribute("neighbour"), _on_grid((start[0] + end[0]) / 2, (start[1] + end[1]) / 2))
            )
    if not corners:
        raise shape.fault(f"this {shape.name} has no edges")
    outline = Polygon(rounded(np.array(corners)) if len(corners) > 2 else None)
    parts = [outline] if outline.is_valid and outline.area else polygons_of(outline)
    # An outline that crosses itself falls into slivers, and is still only one building.
    parts = sorted(parts, key=lambda part: part.area)[-1:]
    middle = parts[0].centroid if parts else shapely.MultiPoint(corners).centroid
    if parts and not parts[0].contains(middle):
        middle = parts[0].representative_point()
    return _Face(parts, _on_grid(middle.x, middle.y), doors)


def _links(roads: Mapping[str, _Face]) -> Iterator[tuple[Position, Position]]:
    for road in roads.values():
        # Two roads may share several edges, and one way between them is enough.
        for neighbour, door in dict(sorted(road.doors)).items():
            if neighbour in roads:
                for middle in {road.middle, roads[neighbour].middle} - {door}:
                    yield middle, door


def _linked(element: Element, known: Mapping[str, T]) -> T:
    name = element.attribute("href").removeprefix("#")
    if name not in known:
        raise element.fault(f"this refers to #{name[:40]}, which the file lacks")
    return known[name]


def _on_grid(x: float, y: float) -> Position:
    return round(x, 2) + 0.0, round(y, 2) + 0.0
