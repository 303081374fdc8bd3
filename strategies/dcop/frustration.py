"""Find frustrated loops: rings of pairs whose wishes, to agree or to differ, can't all be met.

Going round a ring changes sides an even number of times, so if an odd number of its pairs wish to differ, one
must be let down. These are the cycle inequalities of Barahona and Mahjoub, 1986.
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from rallypoint.strategies.dcop.graph import joined
from rallypoint.strategies.dcop.problem import Floats, Ints

LONGEST_ARM = 12
"""Pairs, from where a loop closes to where its two arms meet."""
LEAST_BREACH = 0.05
HOP_COST = 0.02
"""Added to each pair's doubt, so that short loops are found first."""


class Loops:
    def __init__(self, ends: Ints, variables: int, random: np.random.Generator) -> None:
        self._ends, self._variables, self._random = ends, variables, random
        keys = ends.min(0) * variables + ends.max(0)
        self._order = np.argsort(keys)
        self._keys = keys[self._order]

    def between(self, first: Ints, second: Ints) -> Ints:
        """The pairs that join these variables."""
        keys = np.minimum(first, second).astype(np.intp) * self._variables + np.maximum(first, second)
        pairs: Ints = self._order[np.searchsorted(self._keys, keys)]
        return pairs

    def weighted(self, weights: Floats) -> csr_array:
        return csr_array((weights, self._ends.astype(np.int32)), shape=(self._variables,) * 2)

    def breached(self, apart: Floats, reach: int) -> tuple[csr_array, Floats]:
        """Loops that the pairs' chances of differing breach, and by how much.

        A row has column 2p if pair p wishes to agree, and 2p + 1 if to differ. Trees of about `reach`
        variables grow from random roots along the least doubtful pairs. A spare pair in one closes a loop.
        """
        doubt, wish = np.clip(np.minimum(apart, 1 - apart), 0, None), (apart > 0.5).astype(np.intp)
        roots = np.unique(self._random.choice(self._ends.ravel(), self._variables // reach + 1))
        lengths = self.weighted(doubt + HOP_COST * (1 + self._random.random(len(doubt))))
        depth, parent, root = dijkstra(lengths, False, roots, return_predecessors=True, min_only=True)
        children = np.flatnonzero(parent >= 0)
        upward = np.zeros(self._variables, np.intp)
        upward[children] = self.between(children, parent[children])
        spare = (root[self._ends[0]] == root[self._ends[1]]) & (root[self._ends[0]] >= 0)
        spare[upward[children]] = False
        closing = np.flatnonzero(spare)
        left, right = self._ends[:, closing]
        loop_of, pair_of, walking = [], [], np.arange(len(closing))
        for _ in range(2 * LONGEST_ARM):
            deeper = depth[left] >= depth[right]
            lower, right = np.where(deeper, left, right), np.where(deeper, right, left)
            loop_of.append(walking)
            pair_of.append(upward[lower])
            left = parent[lower]
            going = left != right
            left, right, walking = left[going], right[going], walking[going]
            if not len(walking):
                break
        loops, pairs = joined(loop_of), joined(pair_of)
        # The closing pair is given whichever wish makes the count odd.
        last_wish = 1 - np.bincount(loops, wish[pairs], len(closing)).astype(np.intp) % 2
        breach = 1 - np.bincount(loops, doubt[pairs], len(closing)) - abs(last_wish - apart[closing])
        breach[walking] = 0
        rows = joined([loops, np.arange(len(closing))])
        columns = joined([2 * pairs + wish[pairs], 2 * closing + last_wish])
        wishes = csr_array((np.ones(len(rows)), (rows, columns)), shape=(len(closing), 2 * len(apart)))
        found = np.flatnonzero(breach > LEAST_BREACH)
        return wishes[found], breach[found]
