"""What an agent says of its chance of meeting a deadline, in any kind of mission that has deadlines."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import floor
from typing import NamedTuple

from rallypoint.scenarios.words import agent_in_words, clock_time, sentence
from rallypoint.simulator.events import Declared
from rallypoint.simulator.picture import Fact, Picture
from rallypoint.simulator.sheets import Row, Table, Tone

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


class Entry(NamedTuple):
    """A line in a table of promises."""

    subject: str
    agent: str
    deadline: float
    chance: float | None
    state: str
    tone: Tone


def table_of(heading: str, entries: Iterable[Entry], note: str) -> Table:
    rows = []
    for subject, agent, deadline, chance, state, tone in entries:
        due, odds = clock_time(deadline).removeprefix("00:"), "" if chance is None else percent(chance)
        cells = sentence(subject), sentence(agent_in_words(agent)), due, odds, sentence(state)
        rows.append(Row(cells, tone, agent=agent))
    return Table((heading, "With", "Due", "Chance", "State"), rows, note)


def percent(chance: float) -> str:
    """Rounded down, and never certain."""
    return f"{min(floor(chance * 100 + 1e-9), 99)}%"
