"""The game between the deployments and paths found so far, as a linear program that grows."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from rallypoint.scenarios.patrol.games.checkpoints.graph import Edges
from rallypoint.scenarios.patrol.games.checkpoints.mixes import Listed
from rallypoint.strategies.programs import Ending, new_model, run
from rallypoint.strategies.stopping import Stop

Raid = tuple[int, Edges]
"""A target's node, and the edges crossed on the way."""

_NEGLIGIBLE = 1e-12


@dataclass(frozen=True, slots=True)
class Equilibrium:
    loss: float
    mix: Listed
    raids: dict[Raid, float]
    """The attacker's mix: each raid's chance, times its target's loss."""


class SmallGame:
    """Minimise z, where the chances sum to one, and caught + z / loss >= 1 for every raid."""

    def __init__(self, losses: Mapping[int, float]) -> None:
        self._losses = losses
        self.deployments: dict[Edges, frozenset[int]] = {}
        self._raids: dict[Raid, None] = {}
        self._model = new_model(
            presolve="off",
            primal_feasibility_tolerance=1e-10,
            dual_feasibility_tolerance=1e-10,
            small_matrix_value=_NEGLIGIBLE,
        )
        self._model.addCol(1.0, 0.0, math.inf, *_entries([], []))
        self._model.addRow(1.0, 1.0, *_entries([], []))

    def add_deployments(self, deployments: Iterable[Edges]) -> bool:
        """Whether any was new."""
        before = len(self.deployments)
        for edges in deployments:
            if edges not in self.deployments:
                guarded = self.deployments[edges] = frozenset(edges)
                rows = [0, *(n for n, (_, path) in enumerate(self._raids, 1) if not guarded.isdisjoint(path))]
                self._model.addCol(0.0, 0.0, math.inf, *_entries(rows, [1.0] * len(rows)))
        return len(self.deployments) > before

    def add_raids(self, raids: Iterable[Raid]) -> bool:
        """Whether any was new."""
        before = len(self._raids)
        for goal, path in raids:
            if (goal, path) not in self._raids:
                self._raids[goal, path] = None
                met = [
                    n for n, edges in enumerate(self.deployments.values(), 1) if not edges.isdisjoint(path)
                ]
                self._model.addRow(
                    1.0, math.inf, *_entries([0, *met], [1 / self._losses[goal], *[1.0] * len(met)])
                )
        return len(self._raids) > before

    def solve(self, stop: Stop) -> Equilibrium | None:
        """None if it was stopped first."""
        outcome = run(self._model, stop)
        if outcome.ending is not Ending.optimal:
            return None
        solution = self._model.getSolution()
        chances = zip(self.deployments, solution.col_value[1:], strict=True)
        weights = {
            raid: w for raid, w in zip(self._raids, solution.row_dual[1:], strict=True) if w > _NEGLIGIBLE
        }
        # The bound rests on the attacker's chances summing to at most one, so that isn't left to a tolerance.
        total = max(1.0, math.fsum(weight / self._losses[goal] for (goal, _), weight in weights.items()))
        return Equilibrium(
            outcome.objective,
            Listed.weighted((edges, chance) for edges, chance in chances if chance > _NEGLIGIBLE),
            {raid: weight / total for raid, weight in weights.items()},
        )


def _entries(indices: list[int], values: list[float]) -> tuple[int, object, object]:
    return len(indices), np.array(indices, np.int32), np.array(values, np.float64)
