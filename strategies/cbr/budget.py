"""How long a reasoner may think: a count of steps inside a mission, or a real clock outside one."""

from collections.abc import Callable
from dataclasses import dataclass
from time import perf_counter
from typing import Protocol

from rallypoint.maps.shared import Shared


class Budget(Protocol):
    @property
    def amount(self) -> float:
        """How far the reading may advance in one call."""

    def reading(self, steps: int) -> float:
        """The meter, after so many steps of this call."""


@dataclass(frozen=True, slots=True)
class Work(Shared):
    """A number of steps, which gives the same answer on any machine."""

    amount: int

    def reading(self, steps: int) -> float:
        return steps


@dataclass(frozen=True, slots=True)
class Seconds(Shared):
    """A soft deadline: no step starts after it, and the one in hand is finished."""

    amount: float
    clock: Callable[[], float] = perf_counter

    def reading(self, steps: int) -> float:
        return self.clock()
