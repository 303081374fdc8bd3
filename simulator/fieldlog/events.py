"""The one event that only a field log brings."""

from dataclasses import dataclass

from rallypoint.simulator.events import Audience, Event

NOTHING_LOGGED = "Nothing logged"
"""The reason that an agent is idle, where the log has a gap."""


@dataclass(frozen=True, slots=True)
class Noted(Event):
    """A row that changes nothing in the field. With someone that it went `to`, it is a message."""

    who: str
    to: str
    text: str

    audience = Audience.POST

    def words(self) -> str:
        return f"{self.who}{self.to and ' to '}{self.to}: {self.text}"
