"""The events that injects bring about. Each is heard as the real thing would be, which is mostly not."""

from dataclasses import dataclass

from rallypoint.scenarios.guidance.words import block_in_words
from rallypoint.scenarios.words import agents_in_words, clock_time, site_in_words
from rallypoint.simulator.events import EVERYONE, AgentEvent, Audience, Event
from rallypoint.simulator.picture import Fact, Picture
from rallypoint.simulator.rescue.facts import Casualty, HiddenBlock, HiddenSite, Responder, SiteState

INJECTED = "/injected_"
"""In the name of such a casualty, between the site and a number."""


@dataclass(frozen=True, slots=True)
class Hurt(Event):
    casualty: Casualty

    physical = True

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        hidden = before.get(HiddenSite, self.casualty.site)
        return (hidden._replace(casualties=(*hidden.casualties, self.casualty)),)

    def words(self) -> str:
        return f"Someone is hurt: {_in_words(self.casualty)}"


@dataclass(frozen=True, slots=True)
class CalledIn(Event):
    """Someone at a surveyed site rings the command post about a new casualty, and says how things stand."""

    casualty: Casualty

    audience = Audience.WITNESSES
    physical = True
    alarming = True

    @property
    def topic(self) -> str:
        return EVERYONE

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        site = before.get(SiteState, self.casualty.site)
        return (site._replace(casualties=(*(site.casualties or ()), self.casualty)),)

    def words(self) -> str:
        return f"Called in: {_in_words(self.casualty)}"


@dataclass(frozen=True, slots=True)
class Blocked(Event):
    block: str
    road: int

    physical = True

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (HiddenBlock(self.block, self.road),)

    def words(self) -> str:
        return f"A road is closed by {block_in_words(self.block)}"


@dataclass(frozen=True, slots=True)
class LinkFailed(Event):
    agents: tuple[str, ...]
    until: float

    def words(self) -> str:
        return f"The data link is down for {agents_in_words(self.agents)} until {clock_time(self.until)}"


@dataclass(frozen=True, slots=True)
class Injured(AgentEvent):
    physical = True

    @property
    def topic(self) -> str:
        return EVERYONE

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (before.get(Responder, self.agent)._replace(injured=True),)

    def words(self) -> str:
        return "Injured"


@dataclass(frozen=True, slots=True)
class Lapsed(Event):
    """An inject for a set time can't be brought about when the time comes."""

    cause: str

    def words(self) -> str:
        return f"An inject came to nothing: {self.cause}"


Incident = Hurt | CalledIn | Blocked | LinkFailed | Injured | Lapsed


def _in_words(casualty: Casualty) -> str:
    place, due = site_in_words(casualty.site), clock_time(casualty.deadline)
    return f"a {casualty.severity} casualty at {place}, due by {due}"
