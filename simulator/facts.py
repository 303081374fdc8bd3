"""The facts that every kind of mission keeps about its agents and its score."""

from bisect import bisect_right
from enum import StrEnum
from typing import NamedTuple

from rallypoint.maps.ground import Position
from rallypoint.maps.network import Network


class Whereabouts(NamedTuple):
    name: str
    junction: int
    """Where the agent stands, or where it set off from."""
    since: float
    legs: tuple[int, ...] = ()
    """The route that it means to take. Empty while it stands."""
    trail: tuple[tuple[int, ...], ...] = ()
    """The legs of each finished trip: roads that are known to be open."""
    timings: tuple[tuple[float, ...], ...] = ()
    """For each of those trips, when it passed each junction or, if nobody noted that, only the two ends."""


class Mode(StrEnum):
    TRAVELLING = "travelling"
    WORKING = "working"
    WAITING = "waiting"
    HOLDING = "holding"
    """In reserve, on the commander's order."""
    IDLE = "idle"
    RADIO = "radio"
    """Waiting for the command post to answer a call."""


class Status(NamedTuple):
    """How an agent spends its time, and its own reason."""

    name: str
    mode: Mode
    reason: str
    since: float


class Track(NamedTuple):
    """A trip as it really goes, future included. It is the field's secret: no agent or report carries it."""

    name: str
    legs: tuple[int, ...]
    times: tuple[float, ...]
    """When each leg starts, and then when the last one ends."""

    def leg_at(self, time: float) -> tuple[int, float]:
        """Which of the legs the agent is on, and the fraction of it that lies behind."""
        index = min(max(bisect_right(self.times, time) - 1, 0), len(self.legs) - 1)
        start, end = self.times[index : index + 2]
        return index, min(max((time - start) / (end - start), 0.0), 1.0) if end > start else 1.0

    def position(self, network: Network, time: float) -> Position:
        index, fraction = self.leg_at(time)
        return network.point_on(self.legs[index], fraction)


class Contact(NamedTuple):
    """The command post notices when an agent's tablet enters a dead zone."""

    name: str
    lost_at: float | None = None
    regained_at: float | None = None


SCORE = "score"


class Score(NamedTuple):
    points: float = 0
    name: str = SCORE
