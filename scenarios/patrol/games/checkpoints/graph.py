"""An undirected graph with parallel edges, as arrays: its parts, routes and cuts."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csgraph, csr_array

Indices = NDArray[np.int32]
Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]
Edges = tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Cut:
    """The fewest edges that part a source from some goals. Of all such, `edges` is nearest the source."""

    edges: Edges
    nearest_goals: Edges
    behind: frozenset[int]
    """The nodes that the source no longer reaches."""


class Graph:
    def __init__(self, size: int, ends: Sequence[tuple[int, int]] | Indices) -> None:
        self.size = size
        self.ends: Indices = np.array(ends, np.int32).reshape(-1, 2)

    def flags(self, edges: Iterable[int]) -> Flags:
        chosen = np.zeros(len(self.ends), bool)
        chosen[list(edges)] = True
        return chosen

    def parts(self, joining: Flags) -> Indices:
        """For each node, the number of the part that it is in when only these edges join."""
        tails, heads = self.ends[joining].T
        links = csr_array((np.ones(len(tails)), (tails, heads)), shape=(self.size, self.size))
        labels: Indices = csgraph.connected_components(links, directed=False)[1]
        return labels

    def routes(self, sources: Sequence[int], goals: Iterable[int], costs: Floats) -> list[tuple[int, Edges]]:
        """For each goal, the source and the edges of the cheapest way there. There must be a finite one."""
        steps, edge_of_step = self._steps
        steps.data = costs[edge_of_step]
        before = csgraph.dijkstra(steps, indices=sources, return_predecessors=True, min_only=True)[1]
        routes = []
        for node in goals:
            edges = []
            while (middle := int(before[node])) >= 0:
                edges.append(middle - self.size)
                node = int(before[middle])
            routes.append((node, tuple(reversed(edges))))
        return routes

    def cut(self, source: int, goals: Collection[int]) -> Cut:
        sink, (tails, heads) = self.size, self.ends.T
        starts = np.concatenate([tails, heads, list(goals)]).astype(np.int32)
        ends = np.concatenate([heads, tails, [sink] * len(goals)]).astype(np.int32)
        room = np.concatenate([np.ones(2 * len(tails)), [len(tails) + 1] * len(goals)]).astype(np.int32)
        capacity = csr_array((room, (starts, ends)), shape=(sink + 1, sink + 1))
        spare = (capacity - csgraph.maximum_flow(capacity, source, sink).flow) > 0
        near, far = _reached(spare, source), _reached(spare.T, sink)
        behind = frozenset(np.flatnonzero(~near[:sink]).tolist())
        return Cut(self._leaving(near), self._leaving(far), behind)

    def _leaving(self, inside: Flags) -> Edges:
        return tuple(np.flatnonzero(inside[self.ends[:, 0]] != inside[self.ends[:, 1]]).tolist())

    @cached_property
    def _steps(self) -> tuple[Any, Indices]:
        """The graph with a node in the middle of each edge, so that a route tells parallel edges apart."""
        edges = np.repeat(np.arange(len(self.ends), dtype=np.int32), 2)
        starts = np.concatenate([self.ends.ravel(), edges + self.size])
        ends = np.concatenate([edges + self.size, self.ends.ravel()])
        order, nodes = np.argsort(starts, kind="stable"), self.size + len(self.ends)
        rows = np.searchsorted(starts[order], np.arange(nodes + 1)).astype(np.int32)
        steps = csr_array((np.ones(len(order)), ends[order], rows), shape=(nodes, nodes))
        return steps, np.tile(edges, 2)[order]


def _reached(links: Any, start: int) -> Flags:
    reached = np.zeros(links.shape[0], bool)
    reached[csgraph.breadth_first_order(links, start, return_predecessors=False)] = True
    return reached
