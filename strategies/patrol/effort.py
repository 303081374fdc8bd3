"""Programs that HiGHS solves again and again as they grow, within a budget of work and time."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csc_array, csr_array

from rallypoint.scenarios.patrol.games.stakes import Floats
from rallypoint.strategies.programs import Ending, new_model, run
from rallypoint.strategies.stopping import Stop

FEASIBILITY = 1e-9
WORK_A_MIP = 10
"""What an integer program costs before its first branch, where a linear one costs 1."""
WORTH_SCALE = 1e4
"""An integer program's tolerances are absolute, so its largest cost is scaled to this."""

_PRIMAL_SIMPLEX, _DUAL_SIMPLEX = 4, 1
_MOST_NODES = 2**31 - 1
_MIP_FEASIBILITY = 1e-7


class Spent(Exception):
    """The work or the time has run out."""


class Unsolved(Exception):
    """HiGHS lost its way in rounding, so nothing is proven."""


@dataclass(slots=True)
class Effort:
    """Counts work: linear programs solved, and the nodes of integer ones."""

    limit: int | None = None
    stop: Stop = field(default_factory=Stop)
    done: int = 0

    @property
    def spent(self) -> bool:
        return self.stop.due or (self.limit is not None and self.done >= self.limit)

    def charge(self, work: int) -> None:
        if self.spent:
            raise Spent
        self.done += work


@dataclass(frozen=True, slots=True)
class Optimum:
    objective: float
    values: Floats
    duals: Floats


class Program:
    """Minimises. Each solve starts from the last one's basis."""

    def __init__(self, effort: Effort) -> None:
        self._effort = effort
        self._highs = new_model(presolve="off", small_matrix_value=1e-12)
        self._set(primal_feasibility_tolerance=FEASIBILITY, dual_feasibility_tolerance=FEASIBILITY)
        self._rows_changed = True

    def add_columns(self, costs: ArrayLike, lower: ArrayLike, upper: ArrayLike, entries: Any = None) -> range:
        """`entries` has a column for each cost, and a row for each row so far."""
        first, count = self._highs.getNumCol(), np.size(costs)
        matrix = csc_array((1, count) if entries is None else entries)
        self._highs.addCols(count, *_spread(count, costs, lower, upper), *_parts(matrix))
        return range(first, first + count)

    def add_rows(self, lower: ArrayLike, upper: ArrayLike, entries: Any) -> range:
        matrix = csr_array(entries)
        first, count = self._highs.getNumRow(), matrix.shape[0]
        self._highs.addRows(count, *_spread(count, lower, upper), *_parts(matrix))
        self._rows_changed = True
        return range(first, first + count)

    def set_costs(self, columns: Sequence[int], costs: ArrayLike) -> None:
        self._highs.changeColsCost(len(columns), np.array(columns, np.int32), *_spread(len(columns), costs))

    def set_entry(self, row: int, column: int, value: float) -> None:
        self._highs.changeCoeff(row, column, value)

    def limit_column(self, column: int, lower: float, upper: float) -> None:
        self._highs.changeColBounds(column, lower, upper)

    def limit_row(self, row: int, lower: float, upper: float) -> None:
        self._highs.changeRowBounds(row, lower, upper)
        self._rows_changed = True

    def solve(self) -> Optimum | None:
        """None if it is infeasible."""
        self._effort.charge(1)
        # New columns leave the basis feasible, and new rows leave it dual feasible.
        for strategy in (_DUAL_SIMPLEX if self._rows_changed else _PRIMAL_SIMPLEX, _DUAL_SIMPLEX):
            self._set(simplex_strategy=strategy)
            outcome = run(self._highs, self._effort.stop)
            self._rows_changed = False
            if outcome.ending is Ending.optimal:
                found = self._highs.getSolution()
                return Optimum(outcome.objective, np.array(found.col_value), np.array(found.row_dual))
            if outcome.ending is Ending.infeasible:
                return None
            if self._effort.stop.due:
                raise Spent
            self._highs.clearSolver()
        raise Unsolved

    def solve_whole(self, columns: Sequence[int]) -> tuple[Floats | None, float]:
        """With these columns whole numbers: the best values found, if any, and a proven limit on the least.

        The limit is infinite where there is no solution. A search that is cut short gives what it has.
        """
        effort, highs = self._effort, self._highs
        effort.charge(WORK_A_MIP)
        highs.changeColsIntegrality(
            len(columns), np.array(columns, np.int32), np.ones(len(columns), np.uint8)
        )
        nodes = _MOST_NODES if effort.limit is None else min(max(effort.limit - effort.done, 1), _MOST_NODES)
        self._set(presolve="on", mip_max_nodes=nodes)
        self._set(primal_feasibility_tolerance=_MIP_FEASIBILITY, dual_feasibility_tolerance=_MIP_FEASIBILITY)
        outcome = run(highs, effort.stop)
        effort.done += max(highs.getInfo().mip_node_count, 0)
        return np.array(highs.getSolution().col_value) if outcome.has_solution else None, outcome.bound

    def _set(self, **options: object) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)


def _spread(count: int, *values: ArrayLike) -> list[Floats]:
    return [np.full(count, value, float) for value in values]


def _parts(matrix: Any) -> tuple[Any, ...]:
    starts, places = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
    return matrix.nnz, starts, places, matrix.data.astype(float)
