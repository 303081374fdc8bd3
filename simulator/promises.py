"""What an agent says of its chance of meeting a deadline, in any kind of mission that has deadlines."""

from dataclasses import dataclass
from math import floor
from typing import NamedTuple

from rallypoint.scenarios.words import clock_time, sentence
from rallypoint.simulator.events import Declared
from rallypoint.simulator.picture import Fact, Picture
from rallypoint.simulator.sheets import Tone

NEWSWORTHY = 0.05
"""A chance is reported again once it has moved this much."""


class Prospect(NamedTuple):
    """The latest word on a promise. It is named after what is to be delivered."""

    name: str
    agent: str
    deadline: float
    chance: float
    expected: float | None
    """The minute of delivery, or None if no way is open."""
    confidence: float
    """The chance below which it is slipping."""

    @property
    def is_slipping(self) -> bool:
        return self.chance < self.confidence

    @property
    def tone(self) -> Tone:
        return Tone.WARNING if self.is_slipping else Tone.PLAIN

    def in_words(self) -> str:
        when = "no way is open" if self.expected is None else f"expected at {clock_time(self.expected)}"
        return f"{percent(self.chance)} chance of delivery by {clock_time(self.deadline)}; {when}"


@dataclass(frozen=True, slots=True)
class Reckoned(Declared):
    prospect: Prospect

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (self.prospect,)


@dataclass(frozen=True, slots=True)
class Slipped(Reckoned):
    subject: str
    """What is to be delivered, in words."""

    alarming = True

    def words(self) -> str:
        return f"{sentence(self.subject)} is slipping: {self.prospect.in_words()}"


def news_of(prospect: Prospect, subject: str, known: Picture, now: float) -> Reckoned | None:
    """What the agent should put on the record, if this differs enough from the last word."""
    last = known.find(Prospect, prospect.name)
    if prospect.is_slipping and not (last and last.is_slipping):
        return Slipped(now, prospect.agent, prospect, subject)
    if (
        last
        and (last.agent, last.is_slipping) == (prospect.agent, prospect.is_slipping)
        and abs(last.chance - prospect.chance) < NEWSWORTHY
    ):
        return None
    return Reckoned(now, prospect.agent, prospect)


def percent(chance: float) -> str:
    """Rounded down, and never certain."""
    return f"{min(floor(chance * 100 + 1e-9), 99)}%"
