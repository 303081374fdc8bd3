"""The pricing problem: the tours of most worth that can run together.

The paper casts this as a flow, whose linear program covers all five targets of its own pentagon. It is set
packing, so it is searched greedily and by exchanges, and proven by an integer program.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from random import Random

import numpy as np
from numpy.typing import NDArray

from rallypoint.scenarios.patrol.games.stakes import Floats
from rallypoint.scenarios.patrol.games.tours import Game
from rallypoint.scenarios.values import Fault, quoted
from rallypoint.strategies.patrol.effort import WORTH_SCALE, Effort, Program, Spent
from rallypoint.strategies.patrol.schedules.tours import Packing, Tours

WALKS, MOST_WALKS = 6, 30
"""Searches by exchange in a round, and as many as are tried while none has found anything."""
STEPS_A_UNIT = 3
BARRED_STEPS = 7
"""How long a tour that was dropped stays out, so that a walk can't undo its last steps."""
MOST_CLASH_LISTS = 5_000


class Packer:
    def __init__(self, tours: Tours) -> None:
        self._tours = tours
        self._kinds: list[int] = tours.kinds.tolist()
        self._units = min(int(tours.counts.sum()), len(tours.names), len(tours))
        self._needs = tours.covers @ tours.required
        self._required = sum(1 << int(target) for target in np.flatnonzero(tours.required))
        self._clash_lists: dict[int, tuple[NDArray[np.intp], NDArray[np.intp]]] = {}
        self._rng = Random(0)

    def stopped(self, column: Packing) -> Floats:
        covered = np.zeros(len(self._tours.names))
        covered[[target for tour in column for target in self._tours.targets[tour]]] = 1
        return covered

    def keeps_pins(self, packing: Iterable[int]) -> bool:
        return sum(self._tours.masks[tour] for tour in packing) & self._required == self._required

    def fill(self, order: Iterable[int]) -> Packing:
        """Take each tour in turn that still fits."""
        free, taken, chosen = self._tours.counts.tolist(), 0, []
        masks, kinds = self._tours.masks, self._kinds
        for tour in order:
            if free[kinds[tour]] and not taken & masks[tour]:
                free[kinds[tour]] -= 1
                taken |= masks[tour]
                chosen.append(tour)
                if len(chosen) == self._units:
                    break
        return tuple(sorted(chosen))

    def fill_pinned(self, order: Sequence[int], fallback: Packing) -> Packing:
        """As `fill`, but keeping the pins: by the tours of `fallback` if the first in order don't."""
        if not self._required:
            return self.fill(order)
        packing = self.fill([*(tour for tour in order if self._needs[tour]), *order])
        return packing if self.keeps_pins(packing) else self.fill([*fallback, *order])

    def guess(self, weights: Floats, par: float, used: Sequence[Packing]) -> list[Packing]:
        if not self._units:
            return []
        worth = self._tours.covers @ weights
        # A pinned target outweighs all else, so that a walk which uncovers one soon covers it again.
        bonus = float(np.abs(weights).sum()) + 1e-6
        worth, par = worth + bonus * self._needs, par + bonus * self._tours.required.sum()
        order = np.argsort(-worth, kind="stable")
        starts = [self.fill(order[worth[order] > 0].tolist())]
        starts += self._rng.sample(used, min(len(used), MOST_WALKS))
        found: list[Packing] = []
        for walks, start in enumerate(starts):
            if found and walks >= WALKS:
                break
            better = [step for step in self._walk(start, worth) if step[0] > par and self.keeps_pins(step[1])]
            found += [max(better)[1]] if better else []
        return found

    def _walk(self, start: Packing, worth: Floats) -> Iterator[tuple[float, Packing]]:
        """Tabu search: bring in the tour that gains most, and drop those in its way. Yields each new best."""
        kinds, counts = self._tours.kinds, self._tours.counts
        values = worth.tolist()
        chosen: list[int] = []
        gains = worth.copy()
        relief = np.zeros(len(worth), int)
        barred = np.zeros(len(worth), int)

        def move(tour: int, sign: int) -> None:
            clashing, same_kind = self._clashes(tour)
            gains[clashing] -= sign * values[tour]
            relief[same_kind] += sign
            (chosen.append if sign > 0 else chosen.remove)(tour)

        for tour in start:
            move(tour, 1)
        barred[chosen] = len(worth) * STEPS_A_UNIT + 1
        best = -math.inf
        for step in range(STEPS_A_UNIT * self._units + 1):
            if (total := sum(values[tour] for tour in chosen if values[tour] > 0)) > best:
                best = total
                yield total, tuple(sorted(tour for tour in chosen if values[tour] >= 0))
            # Where a resource has no unit free and no clash frees one, its poorest tour must go.
            poorest = {self._kinds[tour]: tour for tour in sorted(chosen, key=values.__getitem__)[::-1]}
            full = np.bincount(kinds[chosen], minlength=len(counts)) >= counts
            tolls = np.array(
                [values[poorest[k]] if full[k] and k in poorest else 0 for k in range(len(full))]
            )
            net = np.where(barred > step, -math.inf, gains - tolls[kinds] * (relief == 0))
            newcomer = int(net.argmax())
            if net[newcomer] == -math.inf:
                return
            dropped = [tour for tour in chosen if self._tours.masks[tour] & self._tours.masks[newcomer]]
            if full[kinds[newcomer]] and not relief[newcomer]:
                dropped.append(poorest[self._kinds[newcomer]])
            for tour in dropped:
                move(tour, -1)
                barred[tour] = step + BARRED_STEPS
            move(newcomer, 1)
            barred[newcomer] = len(worth) * STEPS_A_UNIT + 1

    def _clashes(self, tour: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The tours that share a target with this one, and those of them that share its resource."""
        if tour not in self._clash_lists:
            if len(self._clash_lists) == MOST_CLASH_LISTS:
                self._clash_lists.clear()
            by, kinds = self._tours.covered_by, self._tours.kinds
            parts = [by.indices[by.indptr[t] : by.indptr[t + 1]] for t in self._tours.targets[tour]]
            clashing = np.unique(np.concatenate(parts)).astype(np.intp)
            self._clash_lists[tour] = clashing, clashing[kinds[clashing] == kinds[tour]]
        return self._clash_lists[tour]

    def prove(self, weights: Floats, effort: Effort) -> tuple[Packing | None, float]:
        return self._best(self._tours.covers @ weights, self._tours.required, effort)

    def _best(self, worth: Floats, required: Floats, effort: Effort) -> tuple[Packing | None, float]:
        tours = self._tours
        useful = np.flatnonzero((worth > 0) | (tours.covers @ required > 0))
        if not len(useful):
            return (), 0.0
        scale = WORTH_SCALE / (float(np.abs(worth[useful]).max()) or 1.0)
        program = Program(effort)
        runs = program.add_columns(-scale * worth[useful], 0, 1)
        program.add_rows(required, 1, tours.covered_by[:, useful])
        program.add_rows(0, tours.counts, tours.staffed_by[:, useful])
        values, least = program.solve_whole(runs)
        return None if values is None else tuple(useful[values > 0.5].tolist()), -least / scale

    def meet_pins(self, game: Game, effort: Effort) -> Packing:
        """Tours that do no more than keep the pins. Raises `Fault` with a least set of pins that clash."""
        order = np.argsort(-self._needs, kind="stable")
        if self.keeps_pins(packing := self.fill(order[self._needs[order] > 0].tolist())):
            return packing
        rows = list(range(len(game.pinned)))
        try:
            if (found := self._meeting(rows, effort)) is not None:
                return found
        except Spent:
            raise Fault(
                "the search was stopped before it found a shift that keeps the pins", "pinned"
            ) from None
        for row in rows[::-1]:
            others = [other for other in rows if other != row]
            try:
                rows = others if self._meeting(others, effort) is None else rows
            except Spent:
                break
        posts = ", ".join(quoted(game.pinned[row]) for row in rows)
        cause = f"no shift can keep {posts} at once: the units are too few, or the schedules overlap"
        raise Fault(cause, "pinned", rows[-1])

    def _meeting(self, rows: Sequence[int], effort: Effort) -> Packing | None:
        required = np.zeros(len(self._tours.names))
        required[[target for row in rows for target in self._tours.pins[row]]] = 1
        packing, most = self._best(np.zeros(len(self._tours)), required, effort)
        if packing is None and most > -math.inf:
            raise Spent
        return packing
