"""The game over each tour's chance of running, with no thought of which tours run together.

This is ORIGAMI-S, and with whole attack variables ERASER-C (Kiekintveld and others, 2009). Unlike the
paper's ORIGAMI-S, each resource has its own variables, without which the bound can fall below the optimum.
Schedules run whole, which tightens it. No attack set is chosen, since that can leave a tied target out.
"""

import math

import numpy as np
from scipy.sparse import block_array, diags_array, eye_array

from rallypoint.scenarios.patrol.games.stakes import Floats, Stakes
from rallypoint.strategies.patrol.columns import SPAN
from rallypoint.strategies.patrol.effort import Effort, Program, Unsolved
from rallypoint.strategies.patrol.schedules.tours import Tours


class Relaxation:
    """Its columns are each target's coverage, the attacker's take, and each tour's chance."""

    def __init__(self, tours: Tours, stakes: Stakes, effort: Effort) -> None:
        self._stakes, self._tours = stakes, tours
        self._unit = stakes.attacker_scale / SPAN
        self._through = (stakes.attacker_through - stakes.prize) / self._unit
        self._slopes = stakes.deterrent / self._unit
        self._take = size = len(stakes)
        self._program = program = Program(effort)
        program.add_columns(np.zeros(size), tours.required, 1)
        program.add_columns([0], -math.inf, math.inf)
        self._runs = program.add_columns(np.zeros(len(tours)), 0, 1)
        entries = [
            [diags_array(self._slopes), np.ones((size, 1)), None],
            [eye_array(size), None, -tours.covered_by],
            [None, None, tours.staffed_by],
        ]
        lower = np.r_[self._through, np.zeros(size + len(tours.counts))]
        program.add_rows(
            lower, np.r_[np.full(size, math.inf), np.zeros(size), tours.counts], block_array(entries)
        )

    def floor(self) -> tuple[float, Floats]:
        """What the attacker is sure of against any plan, and the tours' chances that hold it to that."""
        self._program.set_costs([self._take], 1)
        try:
            optimum = self._program.solve()
        finally:
            self._program.set_costs([self._take], 0)
        if optimum is None:
            raise Unsolved
        return self._stakes.prize + optimum.objective * self._unit, optimum.values[self._runs]

    def leaf(self, target: int) -> tuple[float, Floats] | None:
        """The most coverage that leaves a target the best to attack, if any does, and the tours' chances."""
        through = self._through[target]
        self._program.set_costs([target], -1)
        self._program.limit_row(target, through, through)
        try:
            optimum = self._program.solve()
        finally:
            self._program.set_costs([target], 0)
            self._program.limit_row(target, through, math.inf)
        return None if optimum is None else (-optimum.objective, optimum.values[self._runs])

    def erase(self) -> tuple[int | None, float]:
        """ERASER-C's integer program: the target attacked, and a bound. It leaves the relaxation unusable."""
        stakes, program, size = self._stakes, self._program, len(self._stakes)
        unit, top = stakes.defender_scale / SPAN, float(stakes.defender_stopped.max())
        through = (stakes.defender_through - top) / unit
        attacked = program.add_columns(np.zeros(size), 0, 1)
        program.add_columns([-1], -math.inf, 0)
        # Each row gets the least "huge constant" that frees it.
        most_short = self._slopes - self._through
        ones, no_runs = np.ones((size, 1)), eye_array(size, len(self._tours)) * 0
        entries = [
            [diags_array(self._slopes), ones, no_runs, diags_array(most_short), None],
            [diags_array(-stakes.saving / unit), None, None, diags_array(-through), ones],
            [None, None, None, ones.T, None],
        ]
        lower = np.r_[np.full(2 * size, -math.inf), 1]
        program.add_rows(lower, np.r_[self._slopes, np.zeros(size), 1], block_array(entries))
        values, least = program.solve_whole(attacked)
        bound = top if least == math.inf else min(top - least * unit, top)
        return None if values is None else int(values[attacked].argmax()), bound
