"""Read the GraphML that OSMnx saves: nodes with x and y, and an edge for each direction of each street."""

import math
import re
from typing import NamedTuple

from rallypoint.maps.gis.drawing import Drawing
from rallypoint.maps.gis.meaning import tags_of
from rallypoint.maps.markup import Element
from rallypoint.maps.osm.assembly import CREDIT
from rallypoint.maps.osm.extract import Tags

_AXES = (("x", "y"), ("lon", "lat"), ("longitude", "latitude"))
_LINE = re.compile(r"LINESTRING *Z? *\(([^()]+)\)", re.IGNORECASE)

Vertex = tuple[float, float]


class _Street(NamedTuple):
    start: int
    end: int
    vertices: tuple[Vertex, ...]


def read_graphml(root: Element) -> Drawing:
    keys = {key.attribute("id"): key.attributes.get("attr.name", "").lower() for key in root.all("key")}

    def data(element: Element) -> dict[str, str]:
        return {keys.get(each.attribute("key"), ""): each.text for each in element.all("data")}

    graph = next(iter(root.all("graph")), root)
    nodes = {
        node.attribute("id"): (number, _vertex(node, data(node)))
        for number, node in enumerate(graph.all("node"))
    }
    drawing = Drawing(data(graph).get("crs"))
    is_directed = graph.attributes.get("edgedefault") != "undirected"
    streets: dict[_Street, Tags] = {}
    for edge in graph.all("edge"):
        given = data(edge)
        ends = [edge.attribute("source"), edge.attribute("target")]
        if (
            not is_directed and given.get("from") == ends[1]
        ):  # Where OSMnx keeps an undirected edge's direction.
            ends.reverse()
        street = _street(edge, ends, nodes, given.get("geometry"))
        opposite = _Street(street.end, street.start, street.vertices[::-1])
        if opposite in streets:
            streets[opposite]["oneway"] = "no"
        else:
            tags = {"highway": "road", **tags_of(given.items())}
            streets.setdefault(street, {**tags, "oneway": "yes"} if is_directed else tags)
    for street, tags in streets.items():
        drawing.add_line(street.vertices, tags, "")
        drawing.junctions.append((street.start, street.end))
    drawing.credit = CREDIT if "osmid" in keys.values() else ""
    return drawing


def _vertex(node: Element, data: dict[str, str]) -> Vertex:
    for x, y in _AXES:
        if x in data and y in data:
            return node.number(data[x]), node.number(data[y])
    raise node.fault("this node has no x and y, so the graph is not a map")


def _street(
    edge: Element, ends: list[str], nodes: dict[str, tuple[int, Vertex]], geometry: str | None
) -> _Street:
    for name in ends:
        if name not in nodes:
            raise edge.fault(f"this edge leads to node {name[:40]!r}, which the file lacks")
    (start, first), (end, last) = nodes[ends[0]], nodes[ends[1]]
    if not geometry:
        return _Street(start, end, (first, last))
    found = _LINE.fullmatch(geometry)
    pairs = [vertex.split() for vertex in found[1].split(",")] if found else []
    if len(pairs) < 2 or min(map(len, pairs)) < 2:
        raise edge.fault(f"a geometry should be like LINESTRING (7.4 43.7, 7.5 43.8), not {geometry[:40]!r}")
    line = [(edge.number(pair[0]), edge.number(pair[1])) for pair in pairs]
    if math.dist(line[0], first) + math.dist(line[-1], last) > math.dist(line[0], last) + math.dist(
        line[-1], first
    ):
        line.reverse()
    # A line's ends may be rounded otherwise than its nodes, or stop short of nodes that were merged.
    return _Street(start, end, (first, *line[line[0] == first : len(line) - (line[-1] == last)], last))
