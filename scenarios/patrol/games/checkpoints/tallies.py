"""How the chance of capture builds up edge by edge, under each kind of mix.

Chances don't add: a second checkpoint of the same deployment catches nobody new. So a search for the safest
path carries a state, which says as much about the edges crossed as the mix needs.
"""

import operator
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Protocol, TypeVar

from rallypoint.scenarios.patrol.games.checkpoints.graph import Edges

State = TypeVar("State")


class Tally(Protocol[State]):
    start: State
    watched: Collection[int]
    """Crossing any other edge changes nothing."""

    def cross(self, state: State, caught: float, edge: int) -> tuple[State, float]:
        """The state and the chance of capture, one edge later."""

    def is_beaten(self, state: State, others: Sequence[State]) -> bool:
        """Whether one of the others is at least as safe, whatever follows."""


class DeploymentTally(Tally[int]):
    """The state has a bit for each deployment that the path has met."""

    def __init__(self, deployments: Sequence[Edges], chances: Sequence[float]) -> None:
        self._chances = chances
        self._guards: dict[int, int] = defaultdict(int)
        for bit, edges in enumerate(deployments):
            for edge in edges:
                self._guards[edge] |= 1 << bit
        self.start, self.watched = 0, self._guards.keys()

    def cross(self, state: int, caught: float, edge: int) -> tuple[int, float]:
        new = self._guards[edge] & ~state
        state |= new
        while new:
            bit = new.bit_length() - 1
            caught += self._chances[bit]
            new ^= 1 << bit
        return state, caught

    def is_beaten(self, state: int, others: Sequence[int]) -> bool:
        return state in map(state.__or__, others)


class RingTally(Tally[tuple[int, ...]]):
    """The state counts the edges crossed in each ring."""

    def __init__(self, rings: Sequence[Edges], chances: Sequence[float], units: int, pinned: Edges) -> None:
        self._sizes, self._chances, self._units = tuple(map(len, rings)), chances, units
        self._pinned = frozenset(pinned)
        self._rings_of: dict[int, list[int]] = defaultdict(list)
        for ring, edges in enumerate(rings):
            for edge in edges:
                self._rings_of[edge].append(ring)
        self.start, self.watched = (0,) * len(rings), [*self._rings_of, *pinned]

    def cross(self, state: tuple[int, ...], caught: float, edge: int) -> tuple[tuple[int, ...], float]:
        if edge in self._pinned:
            return self._sizes, 1.0
        counts = list(state)
        for ring in self._rings_of[edge]:
            size, count = self._sizes[ring], state[ring]
            if count < size:
                first_hit = chance_of_missing(size, self._units, count) * min(1, self._units / (size - count))
                caught += self._chances[ring] * first_hit
                counts[ring] += 1
        return tuple(counts), caught

    def is_beaten(self, state: tuple[int, ...], others: Sequence[tuple[int, ...]]) -> bool:
        return any(all(map(operator.le, other, state)) for other in others)


class SumTally(Tally[float]):
    """The state is a sum of the edges' shares, and the chance of capture rises with it."""

    def __init__(self, shares: Mapping[int, float], caught: Callable[[float], float]) -> None:
        self._shares, self._caught = shares, caught
        self.start, self.watched = 0.0, shares.keys()

    def cross(self, state: float, caught: float, edge: int) -> tuple[float, float]:
        state += self._shares[edge]
        return state, self._caught(state)

    def is_beaten(self, state: float, others: Sequence[float]) -> bool:
        return any(other <= state for other in others)


def chance_of_missing(size: int, units: int, crossed: int) -> float:
    """That units spread at random over a ring stand on none of those crossed: the hypergeometric law."""
    chance, units = 1.0, min(units, size)
    for taken in range(min(units, crossed)):
        chance *= max(0, size - max(units, crossed) - taken) / (size - taken)
    return chance
