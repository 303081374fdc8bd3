"""Total Capability Requirement sets: what a task may still ask of its crew.

The idea is from section 4.2.1 of Maheswaran, Rogers, Sanchez and Szekely, "Human-Agent Collaborative
Optimization of Real-Time Distributed Dynamic Multi-Agent Coordination". Our copy breaks off before it says
how the sets are computed, so this design is our own.

A task is all of its needs, a need is one of its ways, and a way is acts done together, in sequence
or in any order.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from rallypoint.maps.shared import Shared
from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.scenarios.rescue.model import Order

Demand = tuple[str, ...]
"""Capabilities that different agents must supply at one moment, in alphabetical order."""
Abilities = frozenset[str]


class Act(NamedTuple):
    capability: str
    minutes: float
    """Expected, retries included."""


@dataclass(frozen=True, eq=False)
class Way(Shared):
    acts: tuple[Act, ...]
    order: Order = Order.SEQUENCE
    sure: bool = True
    """Whether it can't fail."""
    kit: Trade | None = None
    """The kind of kit that it has yet to use up."""
    title: str = ""

    @cached_property
    def demands(self) -> Counter[Demand]:
        """Acts done together merge into one demand. Any others add up."""
        if self.order is Order.TOGETHER:
            return Counter([tuple(sorted(act.capability for act in self.acts))])
        return Counter((act.capability,) for act in self.acts)

    @cached_property
    def minutes(self) -> float:
        lengths = [act.minutes for act in self.acts]
        return max(lengths) if self.order is Order.TOGETHER else sum(lengths)


def one_of(ways: Iterable[Way]) -> Counter[Demand]:
    """Only one way will be taken, so each demand counts as often as in the way that needs it most."""
    total: Counter[Demand] = Counter()
    for way in ways:
        total |= way.demands
    return total


def all_of(choices: Iterable[Iterable[Way]]) -> Counter[Demand]:
    """The TCR set of a task, given the ways that are open for each of its needs."""
    return sum((one_of(ways) for ways in choices), Counter())


def capped(demands: Mapping[Demand, int], allowances: Sequence[Mapping[str, float]]) -> dict[Demand, int]:
    """Filter and cap a set by the uses that each member of the crew has left of each capability."""
    uses = {
        demand: min(count, *(sum(left.get(c, 0) for left in allowances) / demand.count(c) for c in demand))
        for demand, count in demands.items()
    }
    return {demand: int(count) for demand, count in uses.items() if count >= 1}


def can_meet(demand: Demand, crew: Sequence[Abilities]) -> bool:
    """Whether different members can supply each capability: a bipartite matching, by augmenting paths."""
    supplies: dict[int, str] = {}

    def find(capability: str, tried: set[int]) -> bool:
        for member, able in enumerate(crew):
            if capability in able and member not in tried:
                tried.add(member)
                if member not in supplies or find(supplies[member], tried):
                    supplies[member] = capability
                    return True
        return False

    return all(find(capability, set()) for capability in demand)


@lru_cache(maxsize=1 << 14)
def asked_by(ways: tuple[Way, ...]) -> Abilities:
    return frozenset(act.capability for way in ways for act in way.acts)


class Cover(NamedTuple):
    """How a crew could meet one need."""

    ways: tuple[Way, ...]
    """Those that it can see through."""
    servers: frozenset[int]
    """The members who could take a part in one of them."""


@lru_cache(maxsize=1 << 15)
def cover(ways: tuple[Way, ...], crew: tuple[Abilities, ...], kits: frozenset[Trade]) -> Cover:
    open_ways = tuple(
        way
        for way in ways
        if (not way.kit or way.kit in kits) and all(can_meet(demand, crew) for demand in way.demands)
    )
    # Where a demand can be met at all, anyone with one of its capabilities can be swapped into that part.
    asked = asked_by(open_ways)
    return Cover(open_ways, frozenset(member for member, able in enumerate(crew) if able & asked))
