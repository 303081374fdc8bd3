"""The events of a flood, each with the facts that it makes."""

from dataclasses import dataclass, field

from rallypoint.scenarios.words import clock_time, counted, site_in_words
from rallypoint.simulator.events import EVERYONE, AgentEvent, Audience, Declared, Event
from rallypoint.simulator.facts import Mode, Status
from rallypoint.simulator.flood.facts import BULLETIN, Bulletin, Call, Duty, Effort, Goal, Priority, effort_at
from rallypoint.simulator.picture import Fact, Picture


@dataclass(frozen=True, slots=True)
class News(Event):
    """The command post has it first, and tells everyone."""

    audience = Audience.POST

    @property
    def topic(self) -> str:
        return EVERYONE

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (Bulletin(before.get(Bulletin, BULLETIN).number + 1), *self.facts())

    def facts(self) -> tuple[Fact, ...]:
        return ()


@dataclass(frozen=True, slots=True)
class Called(News):
    site: str
    deadline: float
    workload: float
    points: int

    physical = True

    def facts(self) -> tuple[Fact, ...]:
        return (Call(self.site, self.time, self.deadline, self.workload, self.points),)

    def words(self) -> str:
        work = counted(round(self.workload), "minute")
        return f"{site_in_words(self.site)} calls for help: {work} of work by {clock_time(self.deadline)}"


@dataclass(frozen=True, slots=True)
class Foretold(News):
    """The team is told of every call to come. Only a yardstick for other strategies asks for this."""

    calls: tuple[Call, ...]

    def facts(self) -> tuple[Fact, ...]:
        return self.calls

    def words(self) -> str:
        return f"The team is told of {counted(len(self.calls), 'call')} that no real team could know of yet"


@dataclass(frozen=True, slots=True)
class Flooded(News):
    site: str

    physical = alarming = True

    def words(self) -> str:
        return f"{site_in_words(self.site)} is lost to the water"


@dataclass(frozen=True, slots=True)
class Detailed(News):
    """A crew's standing orders change."""

    duty: Duty

    def facts(self) -> tuple[Fact, ...]:
        return (self.duty,)


@dataclass(frozen=True, slots=True)
class Prioritised(News):
    site: str
    factor: float

    def facts(self) -> tuple[Fact, ...]:
        return (Priority(self.site, self.factor),)


@dataclass(frozen=True, slots=True)
class Chose(Declared):
    site: str | None
    reason: str

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (Goal(self.agent, self.site),)

    def words(self) -> str:
        return self.reason


@dataclass(frozen=True, slots=True)
class Joined(AgentEvent):
    site: str
    reason: str = field(repr=False)

    physical = True

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        effort = effort_at(before, before.get(Call, self.site))
        return (
            Effort(self.site, effort.left_at(self.time), self.time, (*effort.agents, self.agent)),
            Status(self.agent, Mode.WORKING, self.reason, self.time),
        )

    def words(self) -> str:
        return self.reason


@dataclass(frozen=True, slots=True)
class Stopped(AgentEvent):
    """A crew leaves work that is not finished."""

    site: str

    physical = True

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        effort = before.get(Effort, self.site)
        others = tuple(agent for agent in effort.agents if agent != self.agent)
        return (
            Effort(self.site, effort.left_at(self.time), self.time, others),
            Status(self.agent, Mode.IDLE, f"Stopped work at {site_in_words(self.site)}", self.time),
        )


@dataclass(frozen=True, slots=True)
class Saved(Event):
    site: str
    agents: tuple[str, ...]

    audience = Audience.WITNESSES
    physical = True

    @property
    def actors(self) -> tuple[str, ...]:
        return self.agents

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        rest = (Status(agent, Mode.IDLE, self.words(), self.time) for agent in self.agents)
        return (Effort(self.site, 0.0, self.time, (), done=True), *rest)

    def words(self) -> str:
        return f"Saved {site_in_words(self.site)}"
