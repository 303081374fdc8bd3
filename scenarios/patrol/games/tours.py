"""A game of tours, and a plan for it.

A unit runs one whole schedule or idles, and no target is covered twice.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from random import Random

import numpy as np

from rallypoint.scenarios.patrol.games.rows import check_ids, check_payoffs
from rallypoint.scenarios.patrol.games.stakes import Outlook, Stakes
from rallypoint.scenarios.values import Fault, quoted, unknown


@dataclass(frozen=True, slots=True)
class Target:
    id: str
    defender_covered: float
    defender_uncovered: float
    attacker_covered: float
    attacker_uncovered: float

    @property
    def payoffs(self) -> tuple[float, float, float, float]:
        return self.defender_covered, self.defender_uncovered, self.attacker_covered, self.attacker_uncovered


@dataclass(frozen=True, slots=True)
class Resource:
    """A type of unit: how many there are, and the schedules that one may run."""

    id: str
    count: int
    schedules: tuple[tuple[str, ...], ...]


@dataclass(frozen=True, slots=True)
class Tour:
    """A schedule, run by one unit of a resource."""

    resource: str
    targets: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.resource}: {', '.join(self.targets)}"


Post = str | Tour
"""A target, or a tour."""
Shift = tuple[Tour, ...]
"""The tours that run together: the paper's joint schedule."""


@dataclass(frozen=True, slots=True)
class Game:
    """Raises `Fault`, which names the row, for what makes no sense. Pins are tried when it is solved."""

    targets: tuple[Target, ...]
    resources: tuple[Resource, ...]
    pinned: tuple[Post, ...] = ()
    """Targets covered and tours run in every shift."""
    forbidden: tuple[Post, ...] = ()
    """Targets never covered and tours never run."""

    def __post_init__(self) -> None:
        if not self.targets:
            raise Fault("there must be at least one target", "targets")
        names = check_ids("targets", [target.id for target in self.targets])
        for row, target in enumerate(self.targets):
            check_payoffs(target.id, target.payoffs, ("covered", "uncovered"), "targets", row)
        check_ids("resources", [resource.id for resource in self.resources])
        for row, resource in enumerate(self.resources):
            if resource.count < 0:
                raise Fault(f"can't be negative, as {resource.count} is", "resources", row, "count")
            for line, schedule in enumerate(resource.schedules):
                _check_targets(schedule, names, "resources", row, "schedules", line)
        if self.pinned or self.forbidden:
            self._check_posts(names)

    def _check_posts(self, names: Mapping[str, int]) -> None:
        allowed = {resource.id: set(map(frozenset, resource.schedules)) for resource in self.resources}
        for key, posts in (("pinned", self.pinned), ("forbidden", self.forbidden)):
            for row, post in enumerate(posts):
                _check_targets(post.targets if isinstance(post, Tour) else (post,), names, key, row)
                if isinstance(post, Tour) and post.resource not in allowed:
                    raise Fault(unknown("resource", post.resource, allowed), key, row)
                if isinstance(post, Tour) and frozenset(post.targets) not in allowed[post.resource]:
                    raise Fault(
                        f"{quoted(post.resource)} has no schedule {', '.join(post.targets)}", key, row
                    )

    @property
    def stakes(self) -> Stakes:
        return Stakes(np.array([target.payoffs for target in self.targets], float))

    def outlook(self, coverage: Mapping[str, float]) -> Outlook[str]:
        """The attacker's options, where these are the chances that targets are covered."""
        names = [target.id for target in self.targets]
        return self.stakes.outlook(names, np.array([coverage.get(name, 0.0) for name in names], float))


def _check_targets(schedule: Sequence[str], names: Mapping[str, int], *path: str | int) -> None:
    if not schedule:
        raise Fault("a schedule needs at least one target", *path)
    for name in schedule:
        if name not in names:
            raise Fault(unknown("target", name, names), *path)


@dataclass(frozen=True, slots=True)
class Plan:
    """Shifts, and the chance of each."""

    shifts: tuple[Shift, ...]
    chances: tuple[float, ...]

    @classmethod
    def observed(cls, shifts: Iterable[Shift]) -> "Plan":
        """The mix that someone who watched these shifts would infer. With none, nothing is covered."""
        seen = Counter(shifts) or Counter([()])
        return cls(tuple(seen), tuple(count / seen.total() for count in seen.values()))

    @property
    def coverage(self) -> dict[str, float]:
        """The chance that each target is covered, for those that ever are."""
        sums: dict[str, float] = {}
        for shift, chance in zip(self.shifts, self.chances, strict=True):
            for name in dict.fromkeys(name for tour in shift for name in tour.targets):
                sums[name] = min(sums.get(name, 0.0) + chance, 1.0)
        return sums

    def draw(self, rng: Random) -> Shift:
        return rng.choices(self.shifts, self.chances)[0]
