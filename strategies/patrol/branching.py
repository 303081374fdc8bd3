"""Branch and price: a leaf for each attack, where it is the attacker's best and is stopped most often.

After Jain, Kardeş, Kiekintveld, Ordóñez and Tambe, "Optimal defender allocation for massive security games:
a branch and price approach" (2010). A leaf can be infeasible, so each has a phase 1. Every mix met on the
way is valued against the true best response, so the search can end at any moment.
"""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Generic

import numpy as np

from rallypoint.scenarios.patrol.games.stakes import Stakes
from rallypoint.strategies.patrol.answers import PRECISION
from rallypoint.strategies.patrol.columns import SLACK, AttackMaster, Column, Pricer
from rallypoint.strategies.patrol.effort import Effort, Unsolved


class Search(Generic[Column]):
    """The best mix so far, and a ceiling on each leaf. Its steps raise `Spent` when the effort runs out."""

    def __init__(
        self,
        stakes: Stakes,
        pricer: Pricer[Column],
        start: Mapping[Column, float],
        effort: Effort,
        gap: float,
    ) -> None:
        self.master = AttackMaster(stakes, pricer, effort)
        self.master.add(start)
        self.mix = dict(start)
        self.value = stakes.value(np.sum([chance * pricer.stopped(c) for c, chance in start.items()], axis=0))
        self.rival = -math.inf
        """A value reached elsewhere, which a leaf must beat as well."""
        self.floor = float(stakes.attacker_stopped.max())
        """What the attacker is proven to get against any plan."""
        self.ceilings = stakes.ceilings(self.floor)
        self._stakes, self._gap = stakes, gap

    @property
    def bound(self) -> float:
        return float(self.ceilings.max())

    @property
    def enough(self) -> float:
        """A leaf with a ceiling no higher than this is not worth a visit."""
        best = max(self.value, self.rival)
        return best + max(self._gap * abs(best), PRECISION / 10 * self._stakes.defender_scale)

    def open_leaves(self) -> Iterable[int]:
        """Highest ceiling first, passing over those that have closed by their turn."""
        order = np.argsort(-self.ceilings, kind="stable").tolist()
        return (leaf for leaf in order if self.is_open(leaf))

    def is_open(self, leaf: int) -> bool:
        return bool(self.ceilings[leaf] > self.enough)

    def raise_floor(self, floor: float) -> None:
        self.floor = max(self.floor, floor)
        np.minimum(self.ceilings, self._stakes.ceilings(self.floor), out=self.ceilings)

    def cap(self, leaf: int, stopped: float) -> None:
        """Take it as proven that the attack is stopped no more often than this while it is the best."""
        most = self._stakes.defender_through[leaf] + min(stopped, 1) * self._stakes.saving[leaf]
        self.ceilings[leaf] = min(self.ceilings[leaf], most)

    def close(self, leaf: int) -> None:
        """Take it as proven that the attack is never the best."""
        self.ceilings[leaf] = -math.inf

    def hold_down(self) -> None:
        """Find the least that the attacker can be held to, which lowers every ceiling at once."""
        self.master.hold_down()
        with suppress(Unsolved):
            for _, least in self.master.rounds(proving=True):
                self._weigh()
                if least > -math.inf:
                    self.raise_floor(self.master.payoff(least))
                if self.bound <= self.enough:
                    return

    def visit(self, leaf: int, *, proving: bool) -> None:
        """Solve a leaf: to the end, or just as far as quick pricing goes."""
        with suppress(Unsolved):
            if not self._lure(leaf, proving):
                return
            for _, least in self.master.rounds(proving=proving):
                self._weigh()
                self.cap(leaf, -least)
                if not self.is_open(leaf):
                    return

    def _lure(self, leaf: int, proving: bool) -> bool:
        self.master.lure(leaf)
        for optimum, least in self.master.rounds(proving=proving):
            self._weigh()
            if optimum.objective <= SLACK:
                self.master.stop_most(optimum.objective)
                return True
            if least > SLACK:
                self.close(leaf)
                break
        return False

    def _weigh(self) -> None:
        if (value := self._stakes.value(self.master.stopped)) > self.value:
            self.value, self.mix = value, self.master.mix
