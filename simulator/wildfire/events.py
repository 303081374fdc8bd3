"""The events of a wildfire, each with the facts that it makes."""

from dataclasses import dataclass, field

from rallypoint.scenarios.words import sentence, site_in_words
from rallypoint.simulator.events import AgentEvent, Audience, Declared, Event
from rallypoint.simulator.facts import Mode, Status
from rallypoint.simulator.picture import Fact, Picture
from rallypoint.simulator.wildfire.facts import (
    TERMS,
    Curve,
    Flight,
    Logbook,
    Request,
    Sale,
    Share,
    Tasking,
    Terms,
)


@dataclass(frozen=True, slots=True)
class AtPost(Event):
    audience = Audience.POST


@dataclass(frozen=True, slots=True)
class Requested(AtPost):
    request: Request

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (self.request,)


@dataclass(frozen=True, slots=True)
class Traded(AtPost):
    """A round of a sale closes."""

    sale: Sale

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (self.sale,)


@dataclass(frozen=True, slots=True)
class Granted(AtPost):
    """A request comes into force, with the shares that meet it."""

    request: Request
    shares: tuple[Share, ...]
    reason: str

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (Terms(self.request.bound, self.request.number), *self.request.taskings, *self.shares)

    def words(self) -> str:
        return self.reason


@dataclass(frozen=True, slots=True)
class Declined(AtPost):
    """A request can't be met, and the old plans fly on."""

    number: int
    taskings: tuple[Tasking, ...]
    """Those of the plans that fly on."""
    cause: str

    alarming = True

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (before.get(Terms, TERMS)._replace(answered=self.number), *self.taskings)

    def words(self) -> str:
        return f"Refused: {self.cause}"


@dataclass(frozen=True, slots=True)
class Charted(Declared):
    curve: Curve

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (self.curve,)


@dataclass(frozen=True, slots=True)
class Filed(AgentEvent):
    """An aircraft takes up a new plan."""

    flight: Flight
    reason: str = field(repr=False)

    physical = True

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (self.flight,)

    def words(self) -> str:
        return self.reason


@dataclass(frozen=True, slots=True)
class Flew(AgentEvent):
    """The altitude at the next step of a flight. The first is the take-off."""

    altitude: float

    physical = True

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        log, route = before.get(Logbook, self.agent), before.get(Flight, self.agent).route
        ahead = [site_in_words(site) for site, step in route.passes if step > len(log.altitudes)]
        reason = f"Flying to {ahead[0]}" if ahead else "Flying home"
        news = log._replace(altitudes=(*log.altitudes, self.altitude))
        if before.get(Status, self.agent).reason == reason:
            return (news,)
        return news, Status(self.agent, Mode.WORKING if ahead else Mode.TRAVELLING, reason, self.time)


@dataclass(frozen=True, slots=True)
class Passed(AgentEvent):
    site: str
    job: str
    height: float
    points: float

    physical = True

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        log = before.get(Logbook, self.agent)
        return (log._replace(points=(*log.points, self.points)),)

    def words(self) -> str:
        return sentence(f"{self.job} at {site_in_words(self.site)}, from {self.height:.0f} m")


@dataclass(frozen=True, slots=True)
class Crashed(AgentEvent):
    physical = alarming = True

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        log = before.get(Logbook, self.agent)
        return log._replace(is_lost=True), Status(self.agent, Mode.IDLE, self.words(), self.time)

    def words(self) -> str:
        return "Touched the ground, and is lost"


@dataclass(frozen=True, slots=True)
class Landed(AgentEvent):
    physical = True

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        log = before.get(Logbook, self.agent)
        return log._replace(has_landed=True), Status(self.agent, Mode.HOLDING, self.words(), self.time)

    def words(self) -> str:
        return "Landed at the base"
