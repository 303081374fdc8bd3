"""What every export is made from."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from rallypoint.maps.frame import Frame
from rallypoint.maps.ground import Position
from rallypoint.maps.positions import Notation, show_position
from rallypoint.scenarios.model import Briefing, Scenario
from rallypoint.scenarios.revealed import FIELD_TEAM
from rallypoint.scenarios.words import agent_in_words, clock_time, sentence, site_in_words
from rallypoint.simulator.events import Event

NOWHERE = Frame(0.0, 0.0)
"""Where an invented map is put, since other programs need a place on Earth. It is open sea."""
NO_START = datetime(2000, 1, 1, tzinfo=UTC)
"""Minute 0 of a mission that has no date, in the formats that need one."""


def frame_of(briefing: Briefing) -> Frame:
    return briefing.ground.frame or NOWHERE


@dataclass(frozen=True, slots=True)
class Source:
    """A mission so far, and how to show its times and positions."""

    scenario: Scenario
    events: Sequence[Event]
    strategy: str
    positions: Notation = Notation.latlon
    start: datetime | None = None
    """In place of a field log's own."""

    @property
    def began(self) -> datetime | None:
        return self.start or (self.scenario.revealed.began if self.scenario.revealed else None)

    @property
    def is_from_log(self) -> bool:
        return self.strategy == FIELD_TEAM

    @property
    def origin(self) -> str:
        """A line that keeps a simulated mission from passing for a real one."""
        revealed = self.scenario.revealed
        if revealed and self.is_from_log:
            return f"From the {'simulated ' * revealed.simulated}field log {revealed.log}"
        return f"Simulated by Rallypoint, with the strategy {self.strategy}"

    def moment(self, minute: float) -> datetime:
        """To the millisecond. A start with no zone counts as UTC."""
        began = self.began or NO_START
        passed = timedelta(milliseconds=round(minute * 60_000))
        return (began if began.tzinfo else began.replace(tzinfo=UTC)) + passed

    def stamp(self, minute: float) -> str:
        """With no zone, if the start had none."""
        moment, is_zoned = self.moment(minute), not self.began or self.began.tzinfo
        return (moment if is_zoned else moment.replace(tzinfo=None)).isoformat(timespec="milliseconds")

    def clock(self, minute: float) -> str:
        """The time of day or, with no start, the time since it."""
        return f"{self.moment(minute):%H:%M:%S}" if self.began else f"+{clock_time(minute)}"

    def position(self, position: Position) -> str:
        shown = show_position(position, self.scenario.briefing.ground.frame, self.positions)
        return shown.partition(" (")[0]

    def agent(self, name: str) -> str:
        person = self.scenario.revealed.people.get(name) if self.scenario.revealed else None
        return f"{person} ({agent_in_words(name)})" if person else sentence(agent_in_words(name))

    def site(self, name: str) -> str:
        title, words = self.scenario.briefing.sites[name].title, site_in_words(name)
        return sentence(words) + (f", {title}" if title.lower() not in ("", words, name) else "")
