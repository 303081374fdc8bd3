"""The defender's oracle: the deployment that lets the least weight of paths through."""

import math
from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import pulp

from rallypoint.scenarios.patrol.games.checkpoints.graph import Edges, Floats
from rallypoint.strategies.programs import minimise
from rallypoint.strategies.stopping import Stop

Found = list[tuple[float, Edges]]
"""Deployments, each after the weight that it misses."""

_GREEDY_STARTS = 8
_WEIGHT_BITS = 44
_MOST_FOUND = 20
_MOST_CELLS = 4_000_000
"""In one array of the branch and bound: 32 MB."""


class Covering:
    """Each path has a weight: its chance in the attacker's mix, times its target's loss."""

    def __init__(self, weights: Mapping[Edges, float], units: int) -> None:
        # Sums of whole multiples of a grain are exact, so no processor's order of adding can break a tie.
        grain = math.ldexp(1.0, math.frexp(math.fsum(weights.values()))[1] - _WEIGHT_BITS)
        self._weights = np.floor(np.array(list(weights.values())) / grain) * grain
        paths_over: dict[int, int] = defaultdict(int)
        for bit, path in enumerate(weights):
            for edge in path:
                paths_over[edge] |= 1 << bit
        self._edges = _undominated(paths_over)
        column = {edge: n for n, edge in enumerate(self._edges)}
        self._meets = np.zeros((len(weights), len(self._edges)))
        for row, path in enumerate(weights):
            self._meets[row, [column[edge] for edge in path if edge in column]] = 1
        heaviest_first = np.argsort(-(self._weights @ self._meets), kind="stable")
        self._edges, self._meets = [self._edges[n] for n in heaviest_first], self._meets[:, heaviest_first]
        self._units = min(units, len(self._edges))

    def greedily(self, stop: Stop) -> Found:
        """Good deployments, the best first."""
        found = {}
        for first in range(min(_GREEDY_STARTS, len(self._edges))):
            chosen = self._improved(self._filled([first]), stop)
            found[self._deployment(chosen)] = float(self._missed(chosen).sum())
            if stop.due:
                break
        return sorted((missed, edges) for edges, missed in found.items())

    def fully(self, below: float, nodes: int, stop: Stop) -> tuple[float, Found]:
        """A weight that every deployment must miss, and the best found that may miss less than `below`."""
        return self._branch(below, stop) or self._program(nodes, stop)

    def _branch(self, below: float, stop: Stop) -> tuple[float, Found] | None:
        """Branch and bound, a level at a time. Quicker than the integer program, or None if too wide."""
        chosen, missed = np.zeros((1, 0), np.intp), self._weights[None, :]
        edges = np.arange(len(self._edges))
        for left in range(self._units, 0, -1):
            if stop.due:
                return None
            gains = missed @ self._meets
            later = edges > chosen.max(axis=1, initial=-1, keepdims=True)  # So each set is built once.
            hopes = missed.sum(axis=1, keepdims=True) - gains - _most_that_follows(gains, left - 1)
            rows, added = np.nonzero((hopes < below) & later)
            if left == 1:
                best = np.argsort(hopes[rows, added], kind="stable")[:_MOST_FOUND]
                rows, added = rows[best], added[best]
            elif len(rows) * max(self._meets.shape) > _MOST_CELLS:
                return None
            chosen, missed = np.column_stack([chosen[rows], added]), missed[rows] * (1 - self._meets.T)[added]
        found = [
            (float(lost.sum()), self._deployment(row))
            for lost, row in zip(missed, chosen.tolist(), strict=True)
        ]
        return min([below, *(lost for lost, _ in found)]), found

    def _program(self, nodes: int, stop: Stop) -> tuple[float, Found]:
        program = pulp.LpProblem("covering")
        guards = [program.add_variable(f"guard{n}", 0, 1, "Integer") for n in range(len(self._edges))]
        misses = [program.add_variable(f"miss{n}", 0, 1) for n in range(len(self._weights))]
        program += pulp.lpDot(self._weights.tolist(), misses)
        program += pulp.lpSum(guards) <= self._units
        for miss, meets in zip(misses, self._meets, strict=True):
            program += pulp.lpSum([miss, *(guards[n] for n in np.flatnonzero(meets))]) >= 1
        outcome = minimise(program, stop, mip_max_nodes=nodes, mip_feasibility_tolerance=1e-9)
        if not outcome.has_solution:
            return outcome.bound, []
        chosen = [n for n, guard in enumerate(guards) if (guard.value() or 0.0) > 0.5]
        return outcome.bound, [(float(self._missed(chosen).sum()), self._deployment(chosen))]

    def _deployment(self, chosen: list[int]) -> Edges:
        return tuple(sorted(self._edges[n] for n in chosen))

    def _missed(self, chosen: list[int]) -> Floats:
        return np.where(self._meets[:, chosen].any(axis=1), 0.0, self._weights)

    def _filled(self, chosen: list[int]) -> list[int]:
        missed = self._missed(chosen)
        while len(chosen) < self._units:
            gains = missed @ self._meets
            gains[chosen] = -1
            chosen.append(int(gains.argmax()))
            missed[self._meets[:, chosen[-1]] > 0] = 0
        return chosen

    def _improved(self, chosen: list[int], stop: Stop) -> list[int]:
        """Move one unit at a time, for as long as that catches more."""
        while not stop.due:
            own = self._meets[:, chosen].T
            at_stake = (own.sum(axis=0) == own) * self._weights  # Missed, if that unit were to leave.
            gains = at_stake @ self._meets - (at_stake * own).sum(axis=1, keepdims=True)
            unit, edge = divmod(int(gains.argmax()), len(self._edges))
            if gains[unit, edge] <= 0:
                break
            chosen[unit] = edge
        return chosen


def _most_that_follows(gains: Floats, units: int) -> Floats:
    """For each cell, the sum of the largest gains to its right. Gains only shrink, so that is a limit."""
    best = np.zeros_like(gains)
    for _ in range(units):
        best[:, :-1] = np.maximum.accumulate((gains + best)[:, :0:-1], axis=1)[:, ::-1]
    return best


def _undominated(paths_over: Mapping[int, int]) -> list[int]:
    """Leave out each edge whose paths all share some other edge."""
    edge_of = {paths_over[edge]: edge for edge in sorted(paths_over, reverse=True)}
    kept: list[int] = []
    for paths in sorted(edge_of, key=lambda paths: -paths.bit_count()):
        if not any(paths | wider == wider for wider in kept):
            kept.append(paths)
    return sorted(edge_of[paths] for paths in kept)
