"""Exact answers for a region of the problem, by eliminating one variable at a time.

This is the arithmetic of DPOP (Petcu and Faltings, 2005). It is cheap where the region is nearly a tree.
"""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from math import prod

import numpy as np

from rallypoint.strategies.dcop.graph import Graph
from rallypoint.strategies.dcop.problem import Floats, Ints
from rallypoint.strategies.stopping import Stop

MOST_AXES = 30
"""Variables with one value add axes but no entries, and numpy allows only so many."""

Piece = tuple[list[int], Floats]
"""A table, with the variable of each axis."""


class Eliminator:
    def __init__(self, graph: Graph, stop: Stop) -> None:
        self._graph, self._stop = graph, stop
        self._sizes: list[int] = graph.slots.sizes.tolist()
        self._starts, self._factors = graph.incidence.indptr.tolist(), graph.incidence.indices.tolist()
        self._homes = [(block, column) for block in graph.tables for column in range(block.scopes.shape[1])]

    def around(self, centre: int, most: int) -> list[int]:
        """Up to so many of the variables nearest to one, nearest first."""
        region, seen = [centre], {centre}
        for variable in region:
            fresh = [other for other in self._graph.neighbours[variable] if other not in seen]
            region += fresh
            seen.update(fresh)
            if len(region) >= most:
                break
        return region[:most]

    def improve(self, choices: Ints, region: Sequence[int], most_entries: int) -> int | None:
        """Give the region its best values in place, with all others fixed, and count the entries used.

        None, with nothing changed, if it would take more than are allowed, or if time is up.
        """
        if (plan := self._order(region, most_entries)) is None:
            return None
        order, entries = plan
        rank = {variable: place for place, variable in enumerate(order)}
        buckets: dict[int, list[Piece]] = {variable: [] for variable in order}
        for factor in sorted({factor for variable in region for factor in self._factors_of(variable)}):
            scope, table = self._piece(factor, choices, rank)
            buckets[scope[0]].append((scope, table))
        decisions = []
        for variable in order:
            if self._stop.due:
                return None
            pieces = [
                ([variable], self._graph.slots.vector(self._graph.own, variable)),
                *buckets.pop(variable),
            ]
            scope = sorted({other for among, _ in pieces for other in among}, key=rank.__getitem__)
            total = np.zeros(())
            for among, table in sorted(pieces, key=lambda piece: piece[1].size):
                total = total + table.reshape([self._sizes[each] if each in among else 1 for each in scope])
            decisions.append((scope, total))
            if len(scope) > 1:
                buckets[scope[1]].append((scope[1:], total.max(0)))
        for (variable, *later), total in reversed(decisions):
            choices[variable] = total[:, *(choices[other] for other in later)].argmax()
        return entries

    def _factors_of(self, variable: int) -> list[int]:
        factors: list[int] = self._factors[self._starts[variable] : self._starts[variable + 1]]
        return factors

    def _piece(self, factor: int, choices: Ints, rank: dict[int, int]) -> Piece:
        """The factor's table over the region alone, with its axes in the order of elimination."""
        block, column = self._homes[factor]
        scope = block.scopes[:, column].tolist()
        table = block.rewards[*(slice(None) if each in rank else choices[each] for each in scope), column]
        free = [variable for variable in scope if variable in rank]
        ordered = sorted(free, key=rank.__getitem__)
        return ordered, table.transpose([free.index(variable) for variable in ordered])

    def _order(self, region: Sequence[int], most_entries: int) -> tuple[list[int], int] | None:
        """Those with the fewest neighbours go first. With the order comes the size of all its tables."""
        inside = set(region)
        near = {each: inside.intersection(self._graph.neighbours[each]) - {each} for each in region}
        queue = [(len(others), variable) for variable, others in near.items()]
        heapify(queue)
        order, entries = [], 0
        while queue:
            degree, variable = heappop(queue)
            if variable not in near or degree != len(near[variable]):
                continue
            others = near.pop(variable)
            entries += self._sizes[variable] * prod(self._sizes[other] for other in others)
            if entries > most_entries or degree >= MOST_AXES or self._stop.due:
                return None
            order.append(variable)
            for other in others:
                near[other] |= others
                near[other] -= {other, variable}
                heappush(queue, (len(near[other]), other))
        return order, entries
