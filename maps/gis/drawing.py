"""Points, lines and areas as a file gave them: in its own coordinates, with tags in OpenStreetMap's words."""

import math
from array import array
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rallypoint.maps.files import InputError
from rallypoint.maps.osm.extract import Tags

MOST_CASUALTIES = 10_000
MOST_LISTED = 10

WGS84 = "EPSG:4326"

Vertices = Iterable[Sequence[float]]
"""Each begins with x and y. A height or a time that follows is ignored."""


class Feature(NamedTuple):
    """`runs` are rows of the drawing's vertices: one for a point or a line, and one a ring for an area."""

    tags: Tags
    runs: Sequence[range]


class Drawing:
    """`crs` is the coordinate system that the file states or its format implies, if any.

    `junctions` has the two ends of each line, where the file itself says which lines meet.
    """

    def __init__(self, crs: str | None) -> None:
        self.crs = crs
        self.xy = array("d")
        self.points: list[Feature] = []
        self.lines: list[Feature] = []
        self.areas: list[Feature] = []
        self.junctions: list[tuple[int, int]] = []
        self.credit = ""
        self._omitted: dict[str, list[str]] = {}

    def add_point(self, vertex: Sequence[float], tags: Tags) -> None:
        self.points.append(Feature(tags, [self._run([vertex])]))

    def add_line(self, vertices: Vertices, tags: Tags, place: str) -> None:
        if len(run := self._run(vertices)) > 1:
            self.lines.append(Feature(tags, [run]))
        else:
            self.omit("lines with fewer than two points", place)

    def add_area(self, rings: Iterable[Vertices], tags: Tags, place: str) -> None:
        runs = [self._run(ring) for ring in rings]
        if runs and len(runs[0]) > 2:
            self.areas.append(Feature(tags, [run for run in runs if len(run) > 2]))
        else:
            self.omit("areas with fewer than three corners", place)

    def omit(self, what: str, place: str) -> None:
        self._omitted.setdefault(what, []).append(place)

    def warnings(self) -> list[str]:
        return [f"{what} are left out: {listed(places)}" for what, places in self._omitted.items()]

    def _run(self, vertices: Vertices) -> range:
        try:
            flat = array("d", [axis for vertex in vertices for axis in (vertex[0], vertex[1])])
        except (TypeError, LookupError, OverflowError):
            raise InputError("each position should be a list of numbers, such as [7.424, 43.738]") from None
        if not math.isfinite(sum(flat)):
            raise InputError("a coordinate is not a finite number")
        first = len(self.xy) // 2
        self.xy += flat
        return range(first, len(self.xy) // 2)


def listed(places: Sequence[str]) -> str:
    more = f" and {len(places) - MOST_LISTED:,} more" if len(places) > MOST_LISTED else ""
    return ", ".join(places[:MOST_LISTED]) + more
