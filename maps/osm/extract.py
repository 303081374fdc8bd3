"""OpenStreetMap's elements as a file gave them, in any order and with any ids."""

import re
import unicodedata
from array import array
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rallypoint.maps.files import InputError

MOST_ELEMENTS = 5_000_000
MOST_REFERENCES = 20_000_000
LONGEST_TAG = 255  # OpenStreetMap's own limit, in characters.

MISSING_NODE = 1 << 64
"""An id that no node has: it stands for a vertex that the file leaves blank."""

_BREAKS = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")

Tags = dict[str, str]


class Way(NamedTuple):
    nodes: Sequence[int]
    tags: Tags


class Member(NamedTuple):
    way: int
    role: str


class Relation(NamedTuple):
    members: Sequence[Member]
    tags: Tags


class Extract:
    """`rows` gives each node's place in `lon_lats`, which holds a longitude and a latitude for each row.

    Overpass repeats elements without their tags, so a bare copy never replaces a tagged one.
    """

    def __init__(self) -> None:
        self.rows: dict[int, int] = {}
        self.lon_lats = array("d")
        self.named_nodes: dict[int, Tags] = {}
        self.ways: dict[int, Way] = {}
        self.multipolygons: dict[int, Relation] = {}
        self.has_remark = False
        self._elements = self._references = 0

    def add_node(self, node: int, lon: float, lat: float) -> None:
        if not (-180 <= lon <= 180 and -90 <= lat <= 90):
            raise InputError(f"latitude {lat} and longitude {lon} are not a place on the globe")
        self._count(0)
        self.rows[node] = len(self.lon_lats) // 2
        self.lon_lats.extend((lon, lat))

    def add_vertex(self, node: int | None, lon: float, lat: float) -> int:
        """Add a node that Overpass gave within its way. One without an id is known by where it is."""
        if node is None:
            self.add_node(MISSING_NODE + 1, lon, lat)  # Checks the place before we reckon with it.
            node = MISSING_NODE + 2 + (round((lon + 180) * 1e7) << 32 | round((lat + 90) * 1e7))
        self.add_node(node, lon, lat)
        return node

    def tag_node(self, node: int, tags: Tags) -> None:
        if "name" in tags:
            self.named_nodes[node] = tags

    def add_way(self, way: int, nodes: Sequence[int], tags: Tags) -> None:
        self._count(len(nodes))
        if tags or way not in self.ways:
            self.ways[way] = Way(nodes, tags)

    def add_relation(self, relation: int, members: Sequence[Member], tags: Tags) -> None:
        self._count(len(members))
        if tags.get("type") == "multipolygon":
            self.multipolygons[relation] = Relation(members, tags)

    def _count(self, references: int) -> None:
        self._elements += 1
        self._references += references
        if self._elements > MOST_ELEMENTS or self._references > MOST_REFERENCES:
            raise InputError(
                f"a map may hold {MOST_ELEMENTS:,} elements with {MOST_REFERENCES:,} references among them, "
                "and this holds more: cut out the part that you need"
            )


def tidy_tags(pairs: Iterable[tuple[str, str]]) -> Tags:
    return {key.strip().lower(): _one_line(value[:LONGEST_TAG]) for key, value in pairs}


def _one_line(text: str) -> str:
    """Names end up in labels and terminals, where control characters do harm."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text)
    return (text if text.isprintable() else _BREAKS.sub(" ", text)).strip()
