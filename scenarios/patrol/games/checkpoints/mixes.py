"""Mixed strategies as plain data: how likely each edge is to be guarded, and each path to be caught."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from random import Random
from typing import Any, Protocol

from rallypoint.scenarios.patrol.games.checkpoints.graph import Edges
from rallypoint.scenarios.patrol.games.checkpoints.tallies import (
    DeploymentTally,
    RingTally,
    SumTally,
    Tally,
    chance_of_missing,
)

Luck = float | Random
"""A uniform number from 0 up to 1, or a generator such as `random.SystemRandom()`."""


class Belief(Protocol):
    """What an attacker takes the odds to be."""

    def caught(self, path: Iterable[int]) -> float: ...

    def tally(self) -> Tally[Any]: ...


@dataclass(frozen=True, slots=True)
class Listed:
    """One of these deployments, each with its chance."""

    deployments: tuple[Edges, ...]
    chances: tuple[float, ...]

    @classmethod
    def weighted(cls, weights: Iterable[tuple[Iterable[int], float]]) -> "Listed":
        """Repeats are merged, the likeliest come first, and no weights at all mean no checkpoints."""
        merged: dict[Edges, float] = defaultdict(float)
        for edges, weight in weights:
            if weight > 0:
                merged[tuple(sorted(set(edges)))] += weight
        if not merged:
            return cls(((),), (1.0,))
        order, total = sorted(merged, key=lambda edges: (-merged[edges], edges)), math.fsum(merged.values())
        return cls(tuple(order), tuple(merged[edges] / total for edges in order))

    @classmethod
    def observed(cls, draws: Iterable[Iterable[int]]) -> "Listed":
        """The mix as it looks to someone who has watched these shifts."""
        return cls.weighted((draw, 1.0) for draw in draws)

    def items(self) -> Iterable[tuple[Edges, float]]:
        return zip(self.deployments, self.chances, strict=True)

    def marginals(self) -> dict[int, float]:
        return _summed((edge, chance) for edges, chance in self.items() for edge in edges)

    def caught(self, path: Iterable[int]) -> float:
        crossed = set(path)
        missed = [chance for edges, chance in self.items() if crossed.isdisjoint(edges)]
        return 1 - math.fsum(missed) / math.fsum(self.chances)

    def draw(self, luck: Luck) -> Edges:
        return self.deployments[_pick(self.chances, luck)]

    def tally(self) -> Tally[int]:
        return DeploymentTally(self.deployments, self.chances)


@dataclass(frozen=True, slots=True)
class Rings:
    """One of these sets of edges, each with its chance, and then `units` of its edges at random."""

    rings: tuple[Edges, ...]
    chances: tuple[float, ...]
    units: int
    pinned: Edges = ()

    def items(self) -> Iterable[tuple[Edges, float]]:
        return zip(self.rings, self.chances, strict=True)

    def marginals(self) -> dict[int, float]:
        shares = ((e, chance * min(1, self.units / len(ring))) for ring, chance in self.items() for e in ring)
        return _summed([*shares, *((edge, 1.0) for edge in self.pinned)])

    def caught(self, path: Iterable[int]) -> float:
        crossed = set(path)
        if not crossed.isdisjoint(self.pinned):
            return 1.0
        missed = (
            chance * chance_of_missing(len(ring), self.units, len(crossed.intersection(ring)))
            for ring, chance in self.items()
        )
        return 1 - math.fsum(missed) / math.fsum(self.chances)

    def draw(self, luck: Luck) -> Edges:
        ring = self.rings[_pick(self.chances, luck)]
        return tuple(sorted([*self.pinned, *_generator(luck).sample(ring, min(self.units, len(ring)))]))

    def tally(self) -> Tally[tuple[int, ...]]:
        return RingTally(self.rings, self.chances, self.units, self.pinned)


@dataclass(frozen=True, slots=True)
class Independent:
    """Each unit takes one of these edges by its chance, whatever the others do."""

    edges: Edges
    chances: tuple[float, ...]
    units: int
    pinned: Edges = ()

    def items(self) -> Iterable[tuple[int, float]]:
        return zip(self.edges, self.chances, strict=True)

    def marginals(self) -> dict[int, float]:
        return _summed((edge, self._any_unit(share)) for edge, share in self._shares().items())

    def caught(self, path: Iterable[int]) -> float:
        shares = self._shares()
        return self._any_unit(math.fsum(shares.get(edge, 0.0) for edge in set(path)))

    def draw(self, luck: Luck) -> Edges:
        picks = _generator(luck).choices(self.edges, self.chances, k=self.units) if self.edges else []
        return tuple(sorted({*self.pinned, *picks}))

    def tally(self) -> Tally[float]:
        return SumTally(self._shares(), self._any_unit)

    def _shares(self) -> dict[int, float]:
        return dict(self.items()) | dict.fromkeys(self.pinned, math.inf)

    def _any_unit(self, share: float) -> float:
        return 1.0 if share == math.inf else 1 - max(0.0, 1 - share) ** self.units


Mix = Listed | Rings | Independent


@dataclass(frozen=True, slots=True)
class AddedUp:
    """The belief of RANGER's attacker, who sees only the marginals and adds them up along a path."""

    marginals: Mapping[int, float]

    def caught(self, path: Iterable[int]) -> float:
        return min(1.0, math.fsum(self.marginals.get(edge, 0.0) for edge in set(path)))

    def tally(self) -> Tally[float]:
        return SumTally(self.marginals, lambda total: min(1.0, total))


def _summed(shares: Iterable[tuple[int, float]]) -> dict[int, float]:
    totals: dict[int, float] = defaultdict(float)
    for edge, share in shares:
        totals[edge] += share
    return {edge: min(1.0, totals[edge]) for edge in sorted(totals) if totals[edge]}


def _pick(chances: Sequence[float], luck: Luck) -> int:
    marks = list(accumulate(chances))
    uniform = luck.random() if isinstance(luck, Random) else luck
    return bisect_right(marks, uniform * marks[-1], hi=len(marks) - 1)


def _generator(luck: Luck) -> Random:
    return luck if isinstance(luck, Random) else Random(float(luck).hex())
