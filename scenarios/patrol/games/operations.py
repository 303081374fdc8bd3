"""A game of operations that can be circumvented, and a plan for it.

After Pita, Kiekintveld, Tambe and Scott, "Randomizing security activities with attacker circumvention
strategies". Every unit runs one operation, and operations fail independently. The attacker pays for each one
that it circumvents, whether or not that runs, and the defender gains what it pays.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from random import Random

from rallypoint.scenarios.patrol.games.rows import MOST_PAYOFF, check_ids, check_payoffs
from rallypoint.scenarios.patrol.games.stakes import Option
from rallypoint.scenarios.values import Fault, quoted, unknown
from rallypoint.scenarios.words import counted

MOST_OPERATIONS = 1000
"""The number of ways to pick some of them must fit in a float."""

Pool = tuple[str, ...]
"""Operations that a plan picks among evenly."""
Counts = tuple[int, ...]
"""How many operations run from each pool."""
Shift = tuple[str, ...]
"""The operations that run together."""


@dataclass(frozen=True, slots=True)
class Area:
    id: str
    defender_defended: float
    defender_attacked: float
    attacker_defended: float
    attacker_attacked: float

    @property
    def payoffs(self) -> tuple[float, float, float, float]:
        return self.defender_defended, self.defender_attacked, self.attacker_defended, self.attacker_attacked


@dataclass(frozen=True, slots=True, order=True)
class Effect:
    """An operation's chance of stopping an attack on an area, and the cost of circumventing it there."""

    area: str
    protection: float
    cost: float


@dataclass(frozen=True, slots=True)
class Operation:
    id: str
    effects: tuple[Effect, ...]


@dataclass(frozen=True, slots=True)
class Attack:
    area: str
    circumvented: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.area}, circumventing {', '.join(self.circumvented) or 'nothing'}"


@dataclass(frozen=True, slots=True)
class Plan:
    """Pick counts by their chances, and then that many operations evenly from each pool."""

    pools: tuple[Pool, ...]
    counts: tuple[Counts, ...]
    chances: tuple[float, ...]

    @classmethod
    def observed(cls, shifts: Iterable[Collection[str]]) -> "Plan":
        """The mix that someone who watched these shifts would infer. With none, nothing runs."""
        seen = Counter(map(frozenset, shifts)) or Counter([frozenset[str]()])
        names = sorted({name for shift in seen for name in shift})
        counts = tuple(tuple(int(name in shift) for name in names) for shift in seen)
        return cls(tuple((name,) for name in names), counts, tuple(n / seen.total() for n in seen.values()))

    @property
    def coverage(self) -> dict[str, float]:
        """The chance that each operation runs, for those that ever do."""
        mix = list(zip(self.counts, self.chances, strict=True))
        means = (sum(chance * counts[place] for counts, chance in mix) for place in range(len(self.pools)))
        return {
            name: min(mean / len(pool), 1.0)
            for pool, mean in zip(self.pools, means, strict=True)
            for name in pool
            if mean
        }

    def draw(self, rng: Random) -> Shift:
        counts = rng.choices(self.counts, self.chances)[0]
        picks = (rng.sample(pool, count) for pool, count in zip(self.pools, counts, strict=True))
        return tuple(sorted(name for pick in picks for name in pick))


@dataclass(frozen=True, slots=True)
class Game:
    """Raises `Fault`, which names the row, for what makes no sense. Units beyond the operations idle."""

    areas: tuple[Area, ...]
    operations: tuple[Operation, ...]
    resources: int
    pinned: tuple[str, ...] = ()
    """Operations that run in every shift."""
    forbidden: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not self.areas:
            raise Fault("there must be at least one area", "areas")
        if len(self.operations) > MOST_OPERATIONS:
            raise Fault(f"there can be up to {MOST_OPERATIONS:,}, not {len(self.operations):,}", "operations")
        if self.resources < 0:
            raise Fault(f"can't be negative, as {self.resources} is", "resources")
        areas = check_ids("areas", [area.id for area in self.areas])
        for row, area in enumerate(self.areas):
            check_payoffs(area.id, area.payoffs, ("defended", "attacked"), "areas", row)
        for row, operation in enumerate(self.operations):
            _check_effects(operation.effects, areas, "operations", row)
        self._check_orders(check_ids("operations", [operation.id for operation in self.operations]))

    def _check_orders(self, names: Collection[str]) -> None:
        for key, posts in (("pinned", self.pinned), ("forbidden", self.forbidden)):
            for row, name in enumerate(posts):
                if name not in names:
                    raise Fault(unknown("operation", name, names), key, row)
        pins: set[str] = set()
        for row, name in enumerate(self.pinned):
            pins.add(name)
            if name in self.forbidden:
                raise Fault(f"{quoted(name)} is both pinned and forbidden", "pinned", row)
            if len(pins) > self.resources:
                cause = f"{quoted(name)} makes {counted(len(pins), 'pinned operation')}"
                raise Fault(f"{cause} for {counted(self.resources, 'unit')}", "pinned", row)

    def outcome(self, attack: Attack, shift: Collection[str]) -> Option[Attack]:
        """What an attack can expect when just these operations run."""
        area = next(area for area in self.areas if area.id == attack.area)
        effects = {op.id: effect for op in self.operations for effect in op.effects if effect.area == area.id}
        met = (effects[name] for name in effects if name in shift and name not in attack.circumvented)
        stopped = 1.0 - math.prod(1 - effect.protection for effect in met)
        cost = sum(effects[name].cost for name in effects if name in attack.circumvented)
        defender = stopped * area.defender_defended + (1 - stopped) * area.defender_attacked
        attacker = stopped * area.attacker_defended + (1 - stopped) * area.attacker_attacked
        return Option(attack, stopped, defender + cost, attacker - cost)


def _check_effects(effects: Iterable[Effect], areas: Collection[str], *path: str | int) -> None:
    seen = set()
    for effect in effects:
        if effect.area not in areas:
            raise Fault(unknown("area", effect.area, areas), *path, "protects", effect.area)
        if effect.area in seen:
            raise Fault("this area is given twice", *path, "protects", effect.area)
        if not 0 <= effect.protection <= 1:
            raise Fault(f"must be from 0 to 1, not {effect.protection:g}", *path, "protects", effect.area)
        if not 0 <= effect.cost <= MOST_PAYOFF:
            cause = f"must be from 0 to {MOST_PAYOFF:g}, not {effect.cost:g}"
            raise Fault(cause, *path, "circumvention_cost", effect.area)
        seen.add(effect.area)
