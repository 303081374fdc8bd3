"""The pricing problem: how many operations to run from each pool.

Where the allotments are few they are all weighed. Otherwise units are moved one at a time, and an integer
program proves that nothing better is left, so the defender's strategies need never be listed.
"""

import math
from collections.abc import Collection, Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import block_array, coo_array

from rallypoint.scenarios.patrol.games.form import Form
from rallypoint.scenarios.patrol.games.operations import Counts
from rallypoint.scenarios.patrol.games.stakes import Floats
from rallypoint.strategies.patrol.effort import WORTH_SCALE, Effort, Program

MOST_LISTED = 30_000
BEST_FEW = 5
MOST_MOVES_SIDE = 40
"""A step weighs moves from up to this many pools to as many others."""

Allotments = NDArray[np.int16]
"""A row of counts each."""


class Allotter:
    def __init__(self, form: Form, units: int, pinned: Collection[str]) -> None:
        self._form = form
        self._most = np.array([len(pool) for pool in form.pools], np.int16)
        self._least = np.array([len(pool) * (pool[0] in pinned) for pool in form.pools], np.int16)
        self._units = min(units, int(self._most.sum()))
        self._ends = list(accumulate(len(front.costs) for front in form.fronts))
        self._listed = self._every_allotment()

    def stopped(self, column: Counts) -> Floats:
        return self._form.stopped(column)

    def nearest(self, running: Collection[str]) -> Counts:
        """The allotment that runs these operations, as far as the pins and the units allow."""
        counts = np.maximum([sum(name in running for name in pool) for pool in self._form.pools], self._least)
        while extra := int(counts.sum()) - self._units:
            room = counts - self._least if extra > 0 else self._most - counts
            counts[room.argmax()] -= np.sign(extra)
        return tuple(counts.tolist())

    def guess(self, weights: Floats, par: float, used: Sequence[Counts]) -> list[Counts]:
        tables = self._tables(weights)
        rows = self._listed
        if rows is None:
            rows = np.array([self._climb(np.array(counts, np.int16), tables) for counts in used[-BEST_FEW:]])
        worth = self._worth(rows, tables)
        best = np.argsort(-worth, kind="stable")[:BEST_FEW]
        return [tuple(rows[row].tolist()) for row in best if worth[row] > par]

    def prove(self, weights: Floats, effort: Effort) -> tuple[Counts | None, float]:
        tables = self._tables(weights)
        if self._listed is None:
            return self._by_program(tables, effort)
        worth = self._worth(self._listed, tables)
        return tuple(self._listed[worth.argmax()].tolist()), float(worth.max())

    def _tables(self, weights: Floats) -> list[tuple[list[int], Floats]]:
        """For each area that has any weight: its pools, and the worth of each allotment to them."""
        parts = zip(self._form.fronts, np.split(weights, self._ends[:-1]), strict=True)
        return [(front.places, front.worth(part)) for front, part in parts if front.places and part.any()]

    def _worth(self, rows: Allotments, tables: Sequence[tuple[list[int], Floats]]) -> Floats:
        return sum((table[tuple(rows[:, places].T)] for places, table in tables), np.zeros(len(rows)))

    def _every_allotment(self) -> Allotments | None:
        rows = np.zeros((1, 0), np.int16)
        left = np.array([self._units])
        for place, (least, most) in enumerate(zip(self._least, self._most, strict=True)):
            after = left[:, None] - np.arange(least, most + 1)
            fits = (self._least[place + 1 :].sum() <= after) & (after <= self._most[place + 1 :].sum())
            kept, counts = np.nonzero(fits)
            if len(kept) > MOST_LISTED:
                return None
            rows, left = np.column_stack([rows[kept], (counts + least).astype(np.int16)]), after[fits]
        return rows

    def _climb(self, counts: Allotments, tables: Sequence[tuple[list[int], Floats]]) -> Allotments:
        """Move units one by one while that gains, from pools that miss one least to those that gain most."""
        # With the tables laid end to end, a unit more in a pool is a fixed stride in each.
        cells = np.concatenate([np.zeros(0), *(table.ravel() for _, table in tables)])
        strides = np.zeros((len(counts), len(tables)), np.intp)
        for number, (places, table) in enumerate(tables):
            strides[places, number] = table.size // np.cumprod(table.shape)
        sizes = np.array([table.size for _, table in tables], np.intp)
        at = sizes.cumsum() - sizes + counts @ strides

        def best(pools: NDArray[np.intp], sign: int) -> NDArray[np.intp]:
            worth = cells[at + sign * strides[pools]].sum(axis=1)
            return pools[np.argsort(-worth, kind="stable")[:MOST_MOVES_SIDE]]

        while True:
            outs = best(np.flatnonzero(counts > self._least), -1)
            ins = best(np.flatnonzero(counts < self._most), 1)
            worth = cells[(at - strides[outs])[:, None] + strides[ins]].sum(axis=2)
            out, into = np.unravel_index(worth.argmax(), worth.shape)
            if worth[out, into] <= cells[at].sum() + 1e-12:
                return counts
            counts[outs[out]] -= 1
            counts[ins[into]] += 1
            at += strides[ins[into]] - strides[outs[out]]

    def _by_program(
        self, tables: Sequence[tuple[list[int], Floats]], effort: Effort
    ) -> tuple[Counts | None, float]:
        """Each area picks one allotment to its own pools, and they agree on the counts."""
        pools = len(self._most)
        scale = WORTH_SCALE / (max((float(np.abs(table).max()) for _, table in tables), default=0) or 1.0)
        program = Program(effort)
        counts = program.add_columns(np.zeros(pools), self._least, self._most)
        blocks: list[list[object]] = [[coo_array(np.ones((1, pools))), *[None] * len(tables)]]
        sums, whole = [self._units], list(counts)
        for number, (places, table) in enumerate(tables):
            local = np.indices(table.shape).reshape(len(places), -1)
            within = local.sum(axis=0) <= self._units
            picks = program.add_columns(-scale * table.ravel()[within], 0, 1)
            # A mix of picks can give a whole count, unless each pool is a single operation.
            whole += picks if max(table.shape) > 2 else []
            row: list[object] = [None] * (len(tables) + 1)
            links = np.arange(1, len(places) + 1), places
            row[0] = coo_array((-np.ones(len(places)), links), shape=(len(places) + 1, pools))
            row[number + 1] = coo_array(np.vstack([np.ones(len(picks)), local[:, within]]))
            blocks.append(row)
            sums += [1, *[0] * len(places)]
        program.add_rows(sums, sums, block_array(blocks))
        values, least = program.solve_whole(whole)
        best = None if values is None else tuple(round(count) for count in values[counts].tolist())
        return best, math.inf if least == math.inf else -least / scale
