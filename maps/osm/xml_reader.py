"""Read OpenStreetMap XML as the website, JOSM and Overpass write it.

This uses expat directly because osmium's XML reader keeps what JOSM marks as deleted,
and refuses Overpass's `out geom` and `out center`.
"""

from dataclasses import dataclass, field

from rallypoint.maps.files import InputError
from rallypoint.maps.markup import XmlReader
from rallypoint.maps.osm.extract import MISSING_NODE, Extract, Member, tidy_tags

DEEPEST_NESTING = 20
MOST_CHILDREN = 1_000_000

_Attributes = dict[str, str]


def read_xml(content: bytes) -> Extract:
    reader = _Reader()
    reader.parse(content)
    return reader.extract


@dataclass(slots=True)
class _Element:
    """The node, way or relation being read. `outlines` are its members' nodes, where Overpass gives them."""

    kind: str
    id: int
    tags: list[tuple[str, str]] = field(default_factory=list)
    nodes: list[int] = field(default_factory=list)
    members: list[Member] = field(default_factory=list)
    outlines: dict[int, list[int]] = field(default_factory=dict)
    children: int = 0


class _Reader(XmlReader):
    def __init__(self) -> None:
        self.extract = Extract()
        self._depth = 0
        self._element: _Element | None = None

    def start(self, name: str, attributes: _Attributes) -> None:
        self._depth += 1
        if self._depth > DEEPEST_NESTING:
            raise InputError("the XML is nested too deeply to be a map")
        try:
            if self._element:
                self._add_child(self._element, name, attributes)
            elif self._depth == 2:
                self._open(name, attributes)
        except KeyError as fault:
            raise InputError(f"<{name}> lacks its {fault}") from None

    def _open(self, name: str, attributes: _Attributes) -> None:
        if name == "remark":
            self.extract.has_remark = True
        is_deleted = attributes.get("action") == "delete" or attributes.get("visible") == "false"
        if name in ("node", "way", "relation") and not is_deleted:
            self._element = _Element(name, _whole(attributes, "id"))
            if name == "node":
                self.extract.add_node(self._element.id, *_lon_lat(attributes))

    def _add_child(self, element: _Element, name: str, attributes: _Attributes) -> None:
        element.children += 1
        if element.children > MOST_CHILDREN:
            raise InputError(f"a <{element.kind}> may have {MOST_CHILDREN:,} parts, and this has more")
        if name == "tag":
            element.tags.append((attributes["k"], attributes["v"]))
        elif name == "nd":
            node = _whole(attributes, "ref") if "ref" in attributes else None
            if "lat" in attributes:
                node = self.extract.add_vertex(node, *_lon_lat(attributes))
            nodes = (
                element.outlines.setdefault(element.members[-1].way, []) if element.members else element.nodes
            )
            nodes.append(MISSING_NODE if node is None else node)
        elif name == "member" and attributes["type"] == "way":
            element.members.append(Member(_whole(attributes, "ref"), attributes.get("role", "")))
            element.outlines.pop(element.members[-1].way, None)  # A member may be listed twice.

    def end(self, name: str) -> None:
        self._depth -= 1
        element = self._element
        if self._depth != 1 or not element:
            return
        self._element = None
        if name == "way":
            self.extract.add_way(element.id, element.nodes, tidy_tags(element.tags))
        elif name == "relation":
            for way, nodes in element.outlines.items():
                self.extract.add_way(way, nodes, {})
            self.extract.add_relation(element.id, element.members, tidy_tags(element.tags))
        elif element.tags:
            self.extract.tag_node(element.id, tidy_tags(element.tags))


def _whole(attributes: _Attributes, key: str) -> int:
    try:
        return int(attributes[key])
    except ValueError:
        raise InputError(f"{key} should be a whole number, not {attributes[key][:40]!r}") from None


def _lon_lat(attributes: _Attributes) -> tuple[float, float]:
    lon, lat = attributes["lon"], attributes["lat"]
    try:
        return float(lon), float(lat)
    except ValueError:
        raise InputError(f"lat and lon should be like 43.73, not {lat[:40]!r} and {lon[:40]!r}") from None
