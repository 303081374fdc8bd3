"""Quickest routes over numbered legs, with the caches that make a repeated question cheap.

A route is the one that the goal's tree gives with nothing closed. If that uses closed roads, it is sought
again without those, and so on until one is clear. So a detour found once stands whatever else closes. Each
step depends on the question alone, so no cache can change an answer.
"""

from array import array
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from heapq import heappop, heappush
from math import inf
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

NOTHING_CLOSED: frozenset[int] = frozenset()

OPEN_TREE_BYTES = 1 << 30
"""Enough for a tree to each of 3,000 sites in a city. A tree is grown only when it is first asked for."""
DETOUR_TREE_BYTES = 32 << 20
ROUTES_KEPT = 32_768
SEARCH_SHARE = 0.05
"""Of the junctions, how many a search for a detour may visit before a whole tree is the quicker way."""
_TREE_BYTES_PER_JUNCTION = 12
_TREE_OVERHEAD_BYTES = 4096  # Mostly the set of closed roads that it is filed under.


@dataclass(frozen=True, slots=True)
class Route:
    """The legs to follow, in order, and their nominal time."""

    legs: tuple[int, ...]
    minutes: float


class Tree(NamedTuple):
    """For every junction, the time to one goal and the next junction on the way."""

    minutes: Sequence[float]
    onward: Sequence[int]


class Router:
    """`route` and `open_tree` are the cached forms of the methods below."""

    def __init__(self, tail: Sequence[int], head: Sequence[int], minutes: Sequence[float]) -> None:
        self._junctions = max(tail) + 1
        self._minutes = np.array(minutes)
        # The graph is reversed, so that one search from a goal serves every origin.
        # Parallel legs share an entry, and the quickest open one stands for them.
        legs = [leg for leg in range(len(tail)) if minutes[leg] < inf and tail[leg] != head[leg]]
        legs.sort(key=lambda leg: (head[leg], tail[leg], minutes[leg]))
        self._legs = np.array(legs, dtype=np.intp)
        parallel = Counter((tail[leg], head[leg]) for leg in legs)
        self._exits: list[list[tuple[int, int, float]]] = [[] for _ in range(self._junctions)]
        for leg in legs:
            self._exits[tail[leg]].append((head[leg], leg, minutes[leg]))
        sizes = np.array(list(parallel.values()), dtype=np.intp)
        self._group_starts = np.cumsum(sizes) - sizes
        tails, heads = np.array(list(parallel), dtype=np.int32).reshape(-1, 2).T
        self._columns = tails.copy()
        self._row_starts = np.searchsorted(heads, np.arange(self._junctions + 1)).astype(np.int32)

        tree_bytes = self._junctions * _TREE_BYTES_PER_JUNCTION + _TREE_OVERHEAD_BYTES
        self._graph = lru_cache(8)(self._graph_without)
        self.open_tree = lru_cache(OPEN_TREE_BYTES // tree_bytes)(self._grow_tree)
        self._detour_tree = lru_cache(DETOUR_TREE_BYTES // tree_bytes)(self._grow_tree)
        self._avoiding = lru_cache(ROUTES_KEPT)(self._find_avoiding)
        self.route = lru_cache(ROUTES_KEPT)(self._find_route)

    def _find_route(self, origin: int, goal: int, closed: frozenset[int]) -> Route | None:
        avoided = NOTHING_CLOSED
        while True:
            route, roads = self._avoiding(origin, goal, avoided)
            if closed.isdisjoint(roads):
                return route
            avoided |= closed.intersection(roads)

    def _find_avoiding(
        self, origin: int, goal: int, closed: frozenset[int]
    ) -> tuple[Route | None, Sequence[int]]:
        """The route, and its roads."""
        if closed:
            route = self._search(origin, goal, closed)
        else:
            route = self._follow(self.open_tree(goal), origin, goal, closed)
        return route, array("i", [leg >> 1 for leg in route.legs] if route else [])

    def _search(self, origin: int, goal: int, closed: frozenset[int]) -> Route | None:
        """A*, guided by the times with nothing closed, which keeps it close to the closed roads."""
        at_least = self.open_tree(goal).minutes
        soonest = {origin: 0.0}
        came_by: dict[int, tuple[int, int]] = {}
        frontier = [(at_least[origin], 0.0, origin)]
        for _ in range(int(self._junctions * SEARCH_SHARE)):
            if not frontier:
                return None
            _, time, here = heappop(frontier)
            if here == goal:
                legs = []
                while here != origin:
                    here, leg = came_by[here]
                    legs.append(leg)
                return Route(tuple(reversed(legs)), time)
            for there, leg, minutes in self._exits[here]:
                if (then := time + minutes) < soonest.get(there, inf) and leg >> 1 not in closed:
                    soonest[there], came_by[there] = then, (here, leg)
                    heappush(frontier, (then + at_least[there], then, there))
        return self._follow(self._detour_tree(goal, closed), origin, goal, closed)

    def _follow(self, tree: Tree, origin: int, goal: int, closed: frozenset[int]) -> Route | None:
        if tree.minutes[origin] == inf:
            return None
        legs, here, onward, exits = [], origin, tree.onward, self._exits
        while here != goal:
            wanted = onward[here]
            for there, leg, _ in exits[here]:
                if there == wanted and leg >> 1 not in closed:
                    legs.append(leg)
                    break
            here = wanted
        return Route(tuple(legs), tree.minutes[origin])

    def _grow_tree(self, goal: int, closed: frozenset[int] = NOTHING_CLOSED) -> Tree:
        minutes, onward = dijkstra(self._graph(closed), indices=goal, return_predecessors=True)
        # Unlike numpy's, these arrays hand out Python numbers, and do so quickly.
        return Tree(array("d", minutes.tobytes()), array("i", onward.astype(np.intc).tobytes()))

    def _graph_without(self, closed: frozenset[int]) -> csr_array:
        minutes = self._minutes.copy()
        minutes.reshape(-1, 2)[list(closed)] = inf
        quickest = np.minimum.reduceat(minutes[self._legs], self._group_starts)
        return csr_array((quickest, self._columns, self._row_starts), shape=(self._junctions,) * 2)
