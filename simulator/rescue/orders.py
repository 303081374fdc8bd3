"""The commander's guidance in force, and how far each agent has come through it.

Progress is a reported fact like any other. That is what lets the window show it, teammates count on it, and a
new strategy take over from the command post's picture.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from rallypoint.scenarios.guidance.matching import match
from rallypoint.scenarios.guidance.model import Element, Guidance
from rallypoint.scenarios.words import agent_in_words, site_in_words
from rallypoint.simulator.events import AgentEvent, Edited
from rallypoint.simulator.picture import Fact, Picture
from rallypoint.simulator.strategy import Intent

ORDERS = "orders"


class Orders(NamedTuple):
    version: int
    guidance: Guidance
    name: str = ORDERS


class Standing(StrEnum):
    PENDING = "pending"
    ACTIVE = "active"
    DONE = "done"
    SKIPPED = "skipped"


class Step(NamedTuple):
    """One element in one agent's queue."""

    element: Element
    standing: Standing = Standing.PENDING
    uses: Mapping[str, int] = {}
    note: str = ""
    """Why it was left."""

    @property
    def finished(self) -> bool:
        return self.standing in (Standing.DONE, Standing.SKIPPED)


class Progress(NamedTuple):
    name: str
    orders: Orders
    """The newest that the agent has taken up."""
    steps: tuple[Step, ...] = ()
    current: int = 0
    """The index of the first unfinished step."""
    site: str | None = None
    """Where it is sent to work just now, by its step or by automatic allocation."""
    since: float = 0.0

    @property
    def filed_under(self) -> str | None:
        return self.site

    @property
    def step(self) -> Step | None:
        return self.steps[self.current] if self.current < len(self.steps) else None

    def with_step(self, step: Step) -> "Progress":
        steps = (*self.steps[: self.current], step, *self.steps[self.current + 1 :])
        return self._replace(steps=steps, current=_first_unfinished(steps, self.current))

    def using(self, capability: str) -> "Progress":
        if not (step := self.step):
            return self
        return self.with_step(step._replace(uses={**step.uses, capability: step.uses.get(capability, 0) + 1}))

    def under(self, orders: Orders) -> "Progress":
        """Carry progress over to new orders. An element that stays keeps its standing and its uses."""
        queue = orders.guidance.queue(self.name)
        twins = match([step.element for step in self.steps], queue)
        steps = [
            Step(element) if twin is None else _carried_over(self.steps[twin], element)
            for element, twin in zip(queue, twins, strict=True)
        ]
        index = _first_unfinished(tuple(steps), 0)
        carries_on = twins[index] == self.current if index < len(steps) else self.step is None
        if not carries_on:
            steps = [
                s._replace(standing=Standing.PENDING) if s.standing is Standing.ACTIVE else s for s in steps
            ]
        return Progress(self.name, orders, tuple(steps), index, self.site if carries_on else None, self.since)


def _first_unfinished(steps: tuple[Step, ...], start: int) -> int:
    return next((index for index in range(start, len(steps)) if not steps[index].finished), len(steps))


def _carried_over(old: Step, element: Element) -> Step:
    if old.standing is Standing.SKIPPED and old.element.bound != element.bound:
        return Step(element, uses=old.uses)
    return old._replace(element=element)


class Release(NamedTuple):
    """A task owner's word that an agent who is elsewhere need not come."""

    name: str
    site: str
    since: float
    """When the agent took up the work that it is released from. Work taken up at any other time stands."""
    by: str
    standing: Standing
    reason: str

    def applies_to(self, progress: Progress) -> bool:
        return (self.site, self.since) == (progress.site, progress.since)


@dataclass(frozen=True, slots=True)
class Dismiss(Intent):
    release: Release


@dataclass(frozen=True, slots=True)
class TakeOrders(Intent):
    orders: Orders


@dataclass(frozen=True, slots=True)
class Begin(Intent):
    """Take up the current step, or work that allocation gave, at a site if it has one."""

    site: str | None
    reason: str


@dataclass(frozen=True, slots=True)
class Leave(Intent):
    """Leave the current step as done or skipped. `ACTIVE` leaves only the site, and stays on the step."""

    site: str | None
    standing: Standing
    reason: str
    released_by: str | None = None


@dataclass(frozen=True, slots=True)
class Ordered(Edited):
    """The commander's edit leaves the command post."""

    orders: Orders

    @property
    def edit(self) -> Guidance:
        return self.orders.guidance

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (self.orders,)

    def words(self) -> str:
        return "New guidance leaves the command post"


@dataclass(frozen=True, slots=True)
class TookOrders(AgentEvent):
    orders: Orders
    site: str | None
    """Where the agent was at work until then."""

    @property
    def topic(self) -> str | None:
        return self.site

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (before.get(Progress, self.agent).under(self.orders),)

    def words(self) -> str:
        return "Received the new guidance"


@dataclass(frozen=True, slots=True)
class StepEvent(AgentEvent):
    site: str | None

    @property
    def topic(self) -> str | None:
        return self.site


@dataclass(frozen=True, slots=True)
class Began(StepEvent):
    reason: str

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        progress = before.get(Progress, self.agent)._replace(site=self.site, since=self.time)
        step = progress.step
        return (progress.with_step(step._replace(standing=Standing.ACTIVE)) if step else progress,)

    def words(self) -> str:
        return self.reason


@dataclass(frozen=True, slots=True)
class Left(StepEvent):
    standing: Standing
    reason: str
    released_by: str | None

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        progress = before.get(Progress, self.agent)._replace(site=None, since=self.time)
        step = progress.step
        return (
            progress.with_step(step._replace(standing=self.standing, note=self.reason)) if step else progress,
        )

    def words(self) -> str:
        return self.reason


@dataclass(frozen=True, slots=True)
class Dismissed(StepEvent):
    release: Release

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (self.release,)

    def words(self) -> str:
        return f"Tells {agent_in_words(self.release.name)} not to come to {site_in_words(self.release.site)}"
