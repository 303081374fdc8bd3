"""Column generation: a linear program over the few pure strategies that have proved worth weighing."""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Generic, Protocol, TypeVar

import numpy as np

from rallypoint.scenarios.patrol.games.stakes import Floats, Stakes
from rallypoint.strategies.patrol.effort import FEASIBILITY, Effort, Optimum, Program, Unsolved

Column = TypeVar("Column", bound=Hashable)

SPAN = 100.0
"""The attacker's payoffs are scaled to this, so that the solver's tolerance is well inside a tie."""
SLACK = 1e-8
"""On that scale, a shortfall that counts as none."""
ROWS_AT_ONCE = 40
FEW_ATTACKS = 250
"""Up to this many attacks all get a row at once. Beyond, an attack gets one when it would tempt."""
_NEVER_DRAWN = 1e-13


class Pricer(Protocol[Column]):
    """Knows the defender's pure strategies. Each is worth `weights` times its chances of stopping attacks."""

    def stopped(self, column: Column) -> Floats: ...

    def guess(self, weights: Floats, par: float, used: Sequence[Column]) -> Iterable[Column]:
        """Some that are worth more than `par`, found quickly. Those in use are worth just that."""

    def prove(self, weights: Floats, effort: Effort) -> tuple[Column | None, float]:
        """The best that was found, and a limit on the worth of any."""


class Master(Generic[Column]):
    """Mixes columns. Row 0 sums to one, and each other is an attack's chance of a stop times its slope."""

    def __init__(self, pricer: Pricer[Column], slopes: Floats, effort: Effort) -> None:
        self.program = Program(effort)
        self.columns: list[Column] = []
        self.mix: dict[Column, float] = {}
        self.stopped = np.zeros(len(slopes))
        self._pricer, self._slopes, self._effort = pricer, slopes, effort
        self._known: set[Column] = set()
        self._variables: list[int] = []
        self._table = np.zeros((16, len(slopes)))
        self._rows: dict[int, int] = {}
        self._favoured: int | None = None
        self.program.add_rows(1, 1, np.zeros((1, 0)))

    def add(self, columns: Iterable[Column]) -> bool:
        """Whether any was new."""
        fresh = [column for column in dict.fromkeys(columns) if column not in self._known]
        if not fresh:
            return False
        block = np.array([self._pricer.stopped(column) for column in fresh])
        first, end = len(self.columns), len(self.columns) + len(fresh)
        if end > len(self._table):
            self._table = np.vstack([self._table, np.zeros((end, len(self._slopes)))])
        self._table[first:end] = block
        watched = list(self._rows)
        entries = np.vstack([np.ones(len(fresh)), (block[:, watched] * self._slopes[watched]).T])
        self._variables += self.program.add_columns(self._costs(block), 0, math.inf, entries)
        self.columns += fresh
        self._known.update(fresh)
        return True

    def rounds(self, *, proving: bool) -> Iterator[tuple[Optimum, float]]:
        """Each optimum, with a proven limit on the least objective over all columns, until none is found."""
        while True:
            optimum = self._solve()
            yield optimum, -math.inf
            watched = list(self._rows)
            weights = np.zeros(len(self._slopes))
            weights[watched] = optimum.duals[1:] * self._slopes[watched]
            if self._favoured is not None:
                weights[self._favoured] += 1
            par = -float(optimum.duals[0])
            if self.add(self._pricer.guess(weights, par + FEASIBILITY, list(self.mix))):
                continue
            if not proving:
                return
            best, most = self._pricer.prove(weights, self._effort)
            yield optimum, optimum.objective - max(most - par, 0)
            if best is None or most <= par + FEASIBILITY or not self.add([best]):
                return

    def watch(self, attacks: Sequence[int], lower: Floats, upper: Floats, own: Sequence[float] = ()) -> None:
        """Give these attacks rows. `own` has their entries in the program's first columns."""
        entries = np.zeros((len(attacks), max(self._variables, default=len(own) - 1) + 1))
        entries[:, : len(own)] = own
        entries[:, self._variables] = (self._table[: len(self.columns), attacks] * self._slopes[attacks]).T
        self._rows.update(zip(attacks, self.program.add_rows(lower, upper, entries), strict=True))

    def _solve(self) -> Optimum:
        if (optimum := self.program.solve()) is None:
            raise Unsolved
        chances = optimum.values[self._variables]
        used = np.flatnonzero(chances > _NEVER_DRAWN)
        chances = chances[used] / chances[used].sum()
        self.mix = {self.columns[j]: chance for j, chance in zip(used, chances.tolist(), strict=True)}
        self.stopped = (chances[:, None] * self._table[used]).sum(axis=0)
        return optimum

    def _costs(self, block: Floats) -> Floats:
        return np.zeros(len(block)) if self._favoured is None else -block[:, self._favoured]


class AttackMaster(Master[Column]):
    """No attack pays more than the attacker's take, and the chosen one pays that less a shortfall."""

    TAKE, SHORTFALL = range(2)

    def __init__(self, stakes: Stakes, pricer: Pricer[Column], effort: Effort) -> None:
        self._unit = stakes.attacker_scale / SPAN
        super().__init__(pricer, stakes.deterrent / self._unit, effort)
        self._prize = stakes.prize
        self._through = (stakes.attacker_through - stakes.prize) / self._unit
        self._chosen: int | None = None
        self.program.add_columns([0, 0], [-math.inf, 0], math.inf)
        dearest = np.argsort(-self._through, kind="stable").tolist()
        self._watch(dearest if len(dearest) <= FEW_ATTACKS else dearest[:ROWS_AT_ONCE])

    def payoff(self, take: float) -> float:
        """The objective of `hold_down`, in the attacker's own units."""
        return self._prize + take * self._unit

    def hold_down(self) -> None:
        """Aim at the least take."""
        self._choose(None)
        self._aim(take=1, shortfall=0, favoured=None)

    def lure(self, attack: int) -> None:
        """Aim at the least shortfall. This is phase 1: the attack is a best response where there is none."""
        self._choose(attack)
        self.program.limit_column(self.SHORTFALL, 0, math.inf)
        self._aim(take=0, shortfall=1, favoured=None)

    def stop_most(self, shortfall: float) -> None:
        """Keep the chosen attack a best response, and minimise minus its chance of being stopped."""
        self.program.limit_column(self.SHORTFALL, 0, max(shortfall, 0))
        self._aim(take=0, shortfall=0, favoured=self._chosen)

    def _aim(self, take: float, shortfall: float, favoured: int | None) -> None:
        self._favoured = favoured
        self.program.set_costs([self.TAKE, self.SHORTFALL], [take, shortfall])
        self.program.set_costs(self._variables, self._costs(self._table[: len(self.columns)]))

    def _choose(self, attack: int | None) -> None:
        if (old := self._chosen) is not None:
            self.program.limit_row(self._rows[old], self._through[old], math.inf)
            self.program.set_entry(self._rows[old], self.SHORTFALL, 0)
        if attack is not None:
            if attack not in self._rows:
                self._watch([attack])
            self.program.limit_row(self._rows[attack], self._through[attack], self._through[attack])
            self.program.set_entry(self._rows[attack], self.SHORTFALL, -1)
        self._chosen = attack

    def _watch(self, attacks: Sequence[int]) -> None:
        self.watch(attacks, self._through[attacks], np.full(len(attacks), math.inf), own=(1, 0))

    def _solve(self) -> Optimum:
        while True:
            optimum = super()._solve()
            excess = self._through - self._slopes * self.stopped - optimum.values[self.TAKE]
            excess[list(self._rows)] = 0
            tempting = np.flatnonzero(excess > FEASIBILITY)
            if not len(tempting):
                return optimum
            self._watch(tempting[np.argsort(-excess[tempting], kind="stable")[:ROWS_AT_ONCE]].tolist())
