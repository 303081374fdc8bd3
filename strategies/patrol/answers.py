"""What the solvers of tours and of operations hand back."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from rallypoint.scenarios.patrol.games.stakes import Attack, Outlook

Plan = TypeVar("Plan")

PRECISION = 1e-7
"""A bound within this share of the largest saving counts as met."""


@dataclass(frozen=True, slots=True)
class Answer(Generic[Plan, Attack]):
    """A plan, the attacker's options against it, and a proven limit on what any plan could get."""

    plan: Plan
    outlook: Outlook[Attack]
    bound: float
    solved: str
    """In words, what was solved and whether to the end."""
    work: int
    columns: int
    """How many of the defender's pure strategies were weighed."""

    @property
    def defender_utility(self) -> float:
        return self.outlook.best_response.defender

    @property
    def optimal(self) -> bool:
        return self.bound <= self.defender_utility

    @property
    def gap(self) -> float:
        """How far the bound is above the value, as a share of whichever is further from zero."""
        value = self.defender_utility
        return 0.0 if self.optimal else (self.bound - value) / max(abs(value), abs(self.bound))


def settled_bound(bound: float, value: float, scale: float) -> float:
    """The bound, less the solver's rounding."""
    return value if bound <= value + PRECISION * scale else float(bound)
