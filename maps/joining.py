"""Join lines into a network where they meet: at shared vertices, at crossings, and across small gaps."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from rallypoint.maps.files import InputError
from rallypoint.maps.geometry import Floats, rounded
from rallypoint.maps.ground import Road, Speeds

TOUCHING_METRES = 0.05
"""An end this near another line is on it, but for rounding."""
JUNCTIONS_PER_BRIDGE = 4
"""Where lines meet at a vertex this many times as often as they merely cross, the crossings are bridges."""
MOST_CROSSINGS = 2_000_000
MOST_PAIRS = 200_000_000

_BATCH = 256
_TANGLED = "the lines lie over each other too often to be joined: keep one line for each road"

Indexes = NDArray[np.intp]
Flags = NDArray[np.bool_]


class Way(NamedTuple):
    """What a road is, apart from where it goes."""

    kind: str
    name: str
    drive_kmh: Speeds
    walk_kmh: Speeds


@dataclass(frozen=True, slots=True)
class Lines:
    """`owners` gives each vertex's line, in order. The other arrays have an entry a line.

    A line that `is_raised` is not joined to those that it crosses. Where lines have a `layer`, those of the
    same one are joined already.
    """

    vertices: Floats
    owners: Indexes
    ways: Sequence[Way]
    is_raised: Flags
    layer: Indexes | None = None


def join(lines: Lines, reach_metres: float) -> tuple[tuple[Road, ...], list[str]]:
    """The roads from junction to junction, and warnings. A loose end joins a line that is within reach."""
    mesh = _Mesh(_without_copies(lines))
    if not len(mesh.starts):
        return (), []
    index = shapely.STRtree(np.asarray(shapely.linestrings(np.stack((mesh.tails, mesh.heads), axis=1))))
    crossed, crossings = mesh.crossings(index)
    warnings = []
    if lines.layer is None and 0 < len(crossings) * JUNCTIONS_PER_BRIDGE <= mesh.junction_count():
        warnings.append(f"crossings without a shared point, taken for bridges or tunnels: {len(crossings):,}")
        crossed, crossings = crossed[:0], crossings[:0]
    ends, targets, landings = mesh.landings(index, reach_metres, crossed)
    del index
    added = np.concatenate((crossings, crossings, landings))
    joined = mesh.with_vertices(np.concatenate((*crossed.T, targets)), added, ends, landings)
    return _Mesh(joined).roads(), warnings


class _Mesh:
    """Lines as segments between nodes. Vertices in the same place are one node."""

    def __init__(self, lines: Lines) -> None:
        vertices, owners = lines.vertices, lines.owners
        is_new = np.ones(len(owners), dtype=bool)
        is_new[1:] = (vertices[1:] != vertices[:-1]).any(axis=1) | (owners[1:] != owners[:-1])
        is_new &= np.bincount(owners, is_new)[owners] > 1
        self.lines, self.vertices, self.owners = lines, vertices[is_new], owners[is_new]
        self.nodes = np.unique(self.vertices[:, 0] + 1j * self.vertices[:, 1], return_inverse=True)[1]
        self.is_first = np.diff(self.owners, prepend=-1) != 0
        self.is_last = np.diff(self.owners, append=-1) != 0
        self.starts = np.flatnonzero(~self.is_last)
        """Each segment's first vertex."""
        self.tails, self.heads = self.vertices[self.starts], self.vertices[self.starts + 1]
        self.segment_nodes = np.column_stack((self.nodes[self.starts], self.nodes[self.starts + 1]))
        self.arms = np.bincount(self.segment_nodes.ravel())

    def junction_count(self) -> int:
        return int((self.arms > 2).sum())

    def crossings(self, index: shapely.STRtree) -> tuple[Indexes, Floats]:
        """Pairs of segments that cross on the ground between their ends, and where."""
        owners, steps = self.owners[self.starts], self.heads - self.tails
        pairs, places, count = [], [], 0
        for one, other in _pairs(index, index.geometries):
            is_open = (one < other) & self._may_join(owners[one], owners[other])
            is_open &= ~(self.lines.is_raised[owners[one]] | self.lines.is_raised[owners[other]])
            one, other = one[is_open], other[is_open]
            apart, turn = self.tails[other] - self.tails[one], _cross(steps[one], steps[other])
            with np.errstate(divide="ignore", invalid="ignore"):
                shares = np.stack((_cross(apart, steps[other]), _cross(apart, steps[one]))) / turn
            meets = (self.segment_nodes[one, :, None] == self.segment_nodes[other, None, :]).any(axis=(1, 2))
            crosses = ((shares >= 0) & (shares <= 1)).all(axis=0) & ~meets
            one, other = one[crosses], other[crosses]
            pairs.append(np.column_stack((one, other)))
            places.append(rounded(self.tails[one] + shares[0, crosses, None] * steps[one]))
            if (count := count + len(one)) > MOST_CROSSINGS:
                raise InputError(_TANGLED)
        return np.concatenate(pairs), np.concatenate(places)

    def landings(
        self, index: shapely.STRtree, metres: float, crossed: Indexes
    ) -> tuple[Indexes, Indexes, Floats]:
        """The ends that stop on or just short of a segment, those segments, and the nearest point of each."""
        ends = np.flatnonzero(self.is_first | self.is_last)
        reach = np.where(self.arms[self.nodes[ends]] == 1, max(metres, TOUCHING_METRES), TOUCHING_METRES)
        boxes = shapely.box(*(self.vertices[ends].T - reach), *(self.vertices[ends].T + reach))
        steps = self.heads - self.tails
        along = np.zeros(len(self.nodes))
        along[self.starts + 1] = np.hypot(*steps.T)
        along = along.cumsum()
        found = []
        for asked, target in _pairs(index, np.asarray(boxes)):
            end, start = ends[asked], self.starts[target]
            share = ((self.vertices[end] - self.tails[target]) * steps[target]).sum(axis=1)
            share = np.clip(share / np.square(steps[target]).sum(axis=1), 0, 1)
            place = self.tails[target] + share[:, None] * steps[target]
            gap = np.hypot(*(place - self.vertices[end]).T)
            # A line may come round to meet itself, but its own last few metres are no meeting.
            walk = np.abs(along[start] + share * (along[start + 1] - along[start]) - along[end])
            fits = (gap <= reach[asked]) & self._may_join(self.owners[end], self.owners[start])
            fits &= (self.owners[end] != self.owners[start]) | (walk > 4 * reach[asked])
            fits &= (self.segment_nodes[target] != self.nodes[end, None]).all(axis=1)
            found.append((end[fits], target[fits], gap[fits], place[fits]))
        end, target, gap, place = map(np.concatenate, zip(*found, strict=True))
        # An end that overshoots a crossing is joined already.
        own = np.searchsorted(self.starts, end - self.is_last[end])
        is_new = ~np.isin(np.minimum(own, target) + 1j * np.maximum(own, target), crossed @ np.array([1, 1j]))
        parts = self._parts()
        is_connected = parts[self.nodes[end]] == parts[self.segment_nodes[target, 0]]
        order = np.lexsort((target, gap, is_connected, end))
        best = order[np.unique(end[order], return_index=True)[1]]
        best = best[is_new[best]]
        return end[best], target[best], rounded(place[best])

    def with_vertices(self, segments: Indexes, places: Floats, ends: Indexes, extensions: Floats) -> Lines:
        """The lines with a vertex put into each of the segments, and one added beyond each of the ends."""
        after = np.concatenate((np.arange(len(self.nodes)), self.starts[segments], ends))
        along = np.concatenate(
            (
                np.zeros(len(self.nodes)),
                np.hypot(*(places - self.tails[segments]).T),
                np.where(self.is_first[ends], -1, 1),
            )
        )
        order = np.lexsort((along, after))
        vertices = np.concatenate((self.vertices, places, extensions))
        return replace(self.lines, vertices=vertices[order], owners=self.owners[after[order]])

    def roads(self) -> tuple[Road, ...]:
        is_cut = self.is_first | self.is_last | (np.bincount(self.nodes)[self.nodes] > 1)
        firsts, lasts = np.flatnonzero(is_cut & ~self.is_last), np.flatnonzero(is_cut & ~self.is_first)
        sizes = lasts - firsts + 1
        rows = np.arange(sizes.sum()) + np.repeat(firsts - (sizes.cumsum() - sizes), sizes)
        pieces = np.repeat(np.arange(len(sizes)), sizes)
        ways = [self.lines.ways[owner] for owner in self.owners[firsts].tolist()]
        kept = _merge_copies(self.vertices[rows], pieces, ways)
        shapes = np.asarray(shapely.linestrings(self.vertices[rows], indices=pieces))
        ends = (
            np.unique(self.nodes[np.column_stack((firsts, lasts))], return_inverse=True)[1]
            .reshape(-1, 2)
            .tolist()
        )
        return tuple(Road(shapes[piece], ends[piece][0], ends[piece][1], *ways[piece]) for piece in kept)

    def _may_join(self, one: Indexes, other: Indexes) -> Flags:
        layer = self.lines.layer
        return np.ones(len(one), dtype=bool) if layer is None else np.asarray(layer[one] != layer[other])

    def _parts(self) -> Indexes:
        size = len(self.arms)
        graph = coo_array((np.ones(len(self.starts)), tuple(self.segment_nodes.T)), shape=(size, size))
        return np.asarray(connected_components(graph, directed=False)[1])


def _pairs(index: shapely.STRtree, shapes: NDArray[np.object_]) -> Iterator[tuple[Indexes, Indexes]]:
    """Each shape with the segments whose boxes touch its box, in batches that keep memory small."""
    count = begin = 0
    size = _BATCH
    while begin < len(shapes):
        asked, found = index.query(shapes[begin : begin + size])
        if (count := count + len(asked)) > MOST_PAIRS:
            raise InputError(_TANGLED)
        yield asked + begin, found
        begin += size
        size = _BATCH * (8 if len(asked) < 100 * size else 1)


def _cross(one: Floats, other: Floats) -> Floats:
    return one[:, 0] * other[:, 1] - one[:, 1] * other[:, 0]


def _without_copies(lines: Lines) -> Lines:
    ways = list(lines.ways)
    is_kept = np.isin(lines.owners, _merge_copies(lines.vertices, lines.owners, ways))
    return replace(lines, vertices=lines.vertices[is_kept], owners=lines.owners[is_kept], ways=ways)


def _merge_copies(vertices: Floats, owners: Indexes, ways: list[Way]) -> list[int]:
    """The lines that repeat no earlier one. Each one's way is changed to allow all that its copies allow."""
    points = vertices[:, 0] + 1j * vertices[:, 1]
    bounds = np.searchsorted(owners, np.arange(len(ways) + 1)).tolist()
    seen: dict[bytes, int] = {}
    for line, way in enumerate(ways):
        course = points[bounds[line] : bounds[line + 1]]
        is_reversed = (backwards := course[::-1].tobytes()) in seen
        first = seen.setdefault(backwards if is_reversed else course.tobytes(), line)
        if first != line:
            ways[first] = merged(ways[first], way, is_reversed)
    return list(seen.values())


def merged(way: Way, copy: Way, is_reversed: bool) -> Way:
    """One road that is drawn twice, as a street is when each direction has a line of its own."""
    along, against = (1, 0) if is_reversed else (0, 1)
    drive, walk = (
        (max(ours[0], theirs[along]), max(ours[1], theirs[against]))
        for ours, theirs in ((way.drive_kmh, copy.drive_kmh), (way.walk_kmh, copy.walk_kmh))
    )
    return Way(way.kind, way.name or copy.name, drive, walk)
