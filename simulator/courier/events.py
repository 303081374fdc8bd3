"""The events of a mail round, each with the facts that it makes."""

from dataclasses import dataclass, field

from rallypoint.scenarios.words import clock_time, sentence, site_in_words, spoken
from rallypoint.simulator.courier.facts import DESK, Corridor, Desk, Letter, Round, Stage
from rallypoint.simulator.events import EVERYONE, AgentEvent, Audience, Event
from rallypoint.simulator.facts import Mode, Status
from rallypoint.simulator.picture import Fact, Picture
from rallypoint.simulator.promises import percent


@dataclass(frozen=True, slots=True)
class Requested(Event):
    letter: str
    site: str
    destination: str
    deadline: float
    added: bool = False
    """Whether it is the commander's own."""

    audience = Audience.POST
    physical = True

    @property
    def topic(self) -> str:
        return DESK

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        desk = before.get(Desk, DESK)
        return (
            Letter(self.letter, self.site, self.destination, self.time, self.deadline, since=self.time),
            desk._replace(requests=desk.requests + 1, added=desk.added + self.added),
        )

    def words(self) -> str:
        way = f"from {site_in_words(self.site)} to {site_in_words(self.destination)}"
        return f"{sentence(spoken(self.letter))}: {way} by {clock_time(self.deadline)}"


@dataclass(frozen=True, slots=True)
class TurnedAway(Event):
    """The command post tells the sender that nobody will take it."""

    letter: str

    audience = Audience.POST
    physical = True

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (before.get(Letter, self.letter)._replace(stage=Stage.REFUSED, since=self.time),)

    def words(self) -> str:
        return f"{sentence(spoken(self.letter))} is refused"


@dataclass(frozen=True, slots=True)
class Adjusted(Event):
    """The confidence changes, by an order or on its way to the target."""

    confidence: float
    target: float | None

    audience = Audience.POST

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (before.get(Desk, DESK)._replace(confidence=self.confidence, target=self.target),)


@dataclass(frozen=True, slots=True)
class CorridorChanged(Event):
    corridor: Corridor

    audience = Audience.POST
    physical = True

    @property
    def topic(self) -> str:
        return EVERYONE

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (self.corridor,)


@dataclass(frozen=True, slots=True)
class LetterEvent(AgentEvent):
    letter: str

    @property
    def topic(self) -> str:
        return DESK


@dataclass(frozen=True, slots=True)
class Promised(LetterEvent):
    calls: tuple[str, ...]
    """The robot's whole round, with this letter in it."""
    chance: float | None
    reason: str = field(repr=False)

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        letter = before.get(Letter, self.letter)
        return (
            letter._replace(stage=Stage.PROMISED, since=self.time, robot=self.agent, quoted=self.chance),
            Round(self.agent, self.calls),
        )

    def words(self) -> str:
        odds = "" if self.chance is None else f" with a chance of {percent(self.chance)}"
        return f"Accepts {spoken(self.letter)}{odds}: {self.reason}"


@dataclass(frozen=True, slots=True)
class Declined(LetterEvent):
    reason: str

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        letter = before.get(Letter, self.letter)
        return (letter._replace(refusals=(*letter.refusals, (self.agent, self.reason))),)

    def words(self) -> str:
        return f"Declines {spoken(self.letter)}: {self.reason}"


@dataclass(frozen=True, slots=True)
class Called(LetterEvent):
    """A robot starts to load a letter or, if it carries it, to hand it over."""

    site: str

    physical = True

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        letter = before.get(Letter, self.letter)
        stage, doing = (
            (Stage.LOADING, "Loading")
            if letter.stage is Stage.PROMISED
            else (Stage.UNLOADING, "Handing over")
        )
        return (
            letter._replace(stage=stage, since=self.time),
            Status(self.agent, Mode.WORKING, f"{doing} {spoken(self.letter)}", self.time),
            before.get(Round, self.agent).after(self.letter),
        )


@dataclass(frozen=True, slots=True)
class Loaded(LetterEvent):
    site: str

    physical = True

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        letter = before.get(Letter, self.letter)._replace(stage=Stage.CARRIED, since=self.time)
        return letter, Status(self.agent, Mode.IDLE, self.words(), self.time)

    def words(self) -> str:
        return f"Loaded {spoken(self.letter)}"


@dataclass(frozen=True, slots=True)
class Delivered(LetterEvent):
    site: str

    physical = True

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        letter = before.get(Letter, self.letter)._replace(stage=Stage.DELIVERED, since=self.time)
        return letter, Status(self.agent, Mode.IDLE, self.words(), self.time)

    def words(self) -> str:
        return f"Delivered {spoken(self.letter)}"


@dataclass(frozen=True, slots=True)
class Missed(LetterEvent):
    physical = alarming = True

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (before.get(Letter, self.letter)._replace(late=True),)

    def words(self) -> str:
        return f"Missed the deadline of {spoken(self.letter)}"
