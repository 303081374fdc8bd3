"""The events of a patrol, each with the facts that it makes."""

from dataclasses import dataclass, field

from rallypoint.scenarios.words import agent_in_words, figure, listed, spoken
from rallypoint.simulator.events import EVERYONE, AgentEvent, Audience, Event
from rallypoint.simulator.facts import Mode, Status
from rallypoint.simulator.patrol.facts import NEGLIGIBLE, Duty, Outcome, Plan, Shift, Solution, Terms
from rallypoint.simulator.picture import Fact, Picture

MOST_POSTINGS_TOLD = 6


@dataclass(frozen=True, slots=True)
class Ordered(Event):
    terms: Terms

    audience = Audience.POST

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (self.terms,)


@dataclass(frozen=True, slots=True)
class Planned(Event):
    plan: Plan

    audience = Audience.POST

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (self.plan,)

    def words(self) -> str:
        solution = self.plan.solution
        return f"The plan expects {figure(solution.expected)} an attack. {proven(solution)}"


@dataclass(frozen=True, slots=True)
class Replanned(Planned):
    cost: float
    """How much the expected loss of an attack rises."""
    first_shift: int | None
    """None if every shift has been drawn."""

    alarming = True

    def words(self) -> str:
        expected = self.plan.solution.expected
        price = f"{'costs' if self.cost > 0 else 'saves'} {figure(abs(self.cost))} an attack"
        if abs(self.cost) <= NEGLIGIBLE * abs(expected):
            price = "costs nothing"
        when = f"from shift {self.first_shift}" if self.first_shift else "but no shift is left"
        return f"The order {price}. The new plan expects {figure(expected)}, {when}"


def proven(solution: Solution) -> str:
    if solution.is_best:
        return "It is proven to be the best"
    return f"No plan gets more than {figure(solution.bound)}. Solved: {solution.solved}"


@dataclass(frozen=True, slots=True)
class Posted(Event):
    shift: Shift

    audience = Audience.POST
    physical = True

    @property
    def topic(self) -> str:
        return EVERYONE

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        before.get(Plan, self.shift.plan)  # A record that lacks it is refused here, and not when it is shown.
        return (self.shift,)

    def words(self) -> str:
        told = [f"{agent_in_words(agent)} to {spoken(post)}" for agent, post in self.shift.postings]
        if len(told) > MOST_POSTINGS_TOLD:
            told[MOST_POSTINGS_TOLD - 1 :] = [f"{len(told) - MOST_POSTINGS_TOLD + 1} more"]
        return f"Shift {int(self.shift.name)} is drawn: {listed(told) or 'no post is held'}"


@dataclass(frozen=True, slots=True)
class Reached(AgentEvent):
    """A unit calls at the next stop of its post."""

    shift: int
    stops: int
    reason: str = field(repr=False)

    physical = True

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return Duty(self.agent, self.shift, self.stops), Status(
            self.agent, Mode.WORKING, self.reason, self.time
        )

    def words(self) -> str:
        return self.reason


@dataclass(frozen=True, slots=True)
class Attacked(Event):
    outcome: Outcome
    reason: str = field(repr=False)

    audience = Audience.POST
    physical = True

    @property
    def site(self) -> str:
        return self.outcome.attack.site

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (self.outcome,)

    def words(self) -> str:
        return self.reason


@dataclass(frozen=True, slots=True)
class Breached(Attacked):
    """An attack that nobody stopped."""

    alarming = True
