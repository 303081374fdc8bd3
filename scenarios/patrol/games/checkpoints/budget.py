"""How much work a solve may do. It is counted, not timed, so that every machine gives one answer."""

from dataclasses import dataclass
from typing import Protocol


@dataclass(frozen=True, slots=True)
class Budget:
    rounds: int = 20_000
    """Of the double oracle: each solves the small game once, and asks both sides for better moves."""
    nodes: int = 10_000
    """Of branch and bound, in each of the defender's integer programs."""
    steps: int = 50_000_000
    """In each search for the attacker's best paths. A step is one comparison of two paths."""
    gap: float = 0.0
    """Stop once the plan is proven this close to the best, as a share of its expected loss."""


AMPLE = Budget()


class Deadline(Protocol):
    """Outside a mission, a search may also be stopped from without."""

    @property
    def due(self) -> bool: ...
