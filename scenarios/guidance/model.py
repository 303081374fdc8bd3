"""Guidance as data: groups of a subteam and a queue of elements.

Comments ride along, so that editing as cards loses none, but take no part in equality.
"""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from rallypoint.maps.shared import Shared
from rallypoint.scenarios.rescue.capabilities import CAPABILITIES, MEANING


@dataclass(frozen=True, slots=True)
class Only:
    """Rules out every capability that none of the names stands for."""

    names: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class No:
    """Rules out every capability that one of the names stands for."""

    names: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Limit:
    """Allows each agent so many uses of each capability that the name stands for."""

    name: str
    uses: int


Constraint = Only | No | Limit


@dataclass(frozen=True, slots=True)
class Bound:
    """Holds while more than so many minutes remain, or while fewer do.

    The instant itself counts as fewer, so that `<10` takes over just as `>10` lapses.
    """

    more: bool
    minutes: float

    def holds(self, now: float, end: float) -> bool:
        return now < end - self.minutes if self.more else now >= end - self.minutes


@dataclass(frozen=True)
class Element(Shared):
    task: str
    constraints: tuple[Constraint, ...] = ()
    bound: Bound | None = None
    comments: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """The comment lines above it."""
    aside: str = field(default="", compare=False, repr=False)
    """The comment at the end of its line."""

    def __hash__(self) -> int:
        return hash(self.task)  # Shallow, because strategies look elements up at every decision.

    @cached_property
    def identity(self) -> Hashable:
        """What makes it the same element after an edit: its task, and its constraints in any order."""
        return self.task, frozenset(
            c if isinstance(c, Limit) else (type(c), frozenset(c.names)) for c in self.constraints
        )

    @cached_property
    def allowance(self) -> Mapping[str, float]:
        """The uses that each agent has of each capability that is not ruled out; infinite without a limit."""
        uses = dict.fromkeys(CAPABILITIES, math.inf)
        for constraint in self.constraints:
            if isinstance(constraint, Limit):
                uses |= {each: min(uses[each], constraint.uses) for each in MEANING[constraint.name]}
            else:
                named = {each for name in constraint.names for each in MEANING[name]}
                uses |= dict.fromkeys(named if isinstance(constraint, No) else uses.keys() - named, 0)
        return {capability: count for capability, count in uses.items() if count}

    def asks_for(self, capability: str) -> bool:
        """Whether a kit's pickup or dropoff is allowed and named outright, not merely left open."""
        names = {name for c in self.constraints if isinstance(c, Only) for name in c.names}
        names |= {c.name for c in self.constraints if isinstance(c, Limit)}
        return capability in self.allowance and bool(names & {capability, capability.partition("_")[0]})


@dataclass(frozen=True, slots=True)
class Group:
    subteam: tuple[str, ...]
    elements: tuple[Element, ...]
    comments: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """The comment lines above it."""
    aside: str = field(default="", compare=False, repr=False)
    """The comment at the end of its line."""


@dataclass(frozen=True)
class Guidance(Shared):
    groups: tuple[Group, ...] = ()
    heading: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """The comment lines at the top, which an empty line sets apart from the first group."""
    closing: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """The comment lines after the last group."""

    def __hash__(self) -> int:
        return hash(tuple([len(group.elements) for group in self.groups]))  # Shallow, as for an element.

    @cached_property
    def _queues(self) -> Mapping[str, tuple[Element, ...]]:
        queues: dict[str, list[Element]] = {}
        for group in self.groups:
            for agent in group.subteam:
                queues.setdefault(agent, []).extend(group.elements)
        return {agent: tuple(queue) for agent, queue in queues.items()}

    def queue(self, agent: str) -> tuple[Element, ...]:
        """The elements of every group that names the agent, in order."""
        return self._queues.get(agent, ())
