"""What can be known on a mail round."""

from enum import StrEnum
from typing import NamedTuple

from rallypoint.scenarios.courier.model import CourierBriefing
from rallypoint.simulator.picture import Picture


class Stage(StrEnum):
    OFFERED = "offered"
    REFUSED = "refused"
    PROMISED = "promised"
    LOADING = "loading"
    CARRIED = "carried"
    UNLOADING = "unloading"
    DELIVERED = "delivered"


class Letter(NamedTuple):
    """A request to take something from one site to another, and how far it has got."""

    name: str
    site: str
    destination: str
    time: float
    deadline: float
    stage: Stage = Stage.OFFERED
    since: float = 0.0
    """When its stage began."""
    robot: str | None = None
    """Who promised it."""
    quoted: float | None = None
    """The chance that was given with the promise, if one was."""
    late: bool = False
    """Whether the promise is broken. The letter is delivered all the same."""
    refusals: tuple[tuple[str, str], ...] = ()
    """Each robot that declined it, with its reason."""

    @property
    def next_site(self) -> str:
        return self.site if self.stage in (Stage.OFFERED, Stage.PROMISED) else self.destination

    @property
    def is_kept(self) -> bool:
        return self.stage is Stage.DELIVERED and not self.late

    @property
    def is_owed(self) -> bool:
        return self.robot is not None and self.stage is not Stage.DELIVERED


class Round(NamedTuple):
    """The calls that a robot has yet to make, in order. A letter is there twice until it is loaded."""

    name: str
    calls: tuple[str, ...] = ()

    def after(self, letter: str) -> "Round":
        made = self.calls.index(letter)
        return self._replace(calls=self.calls[:made] + self.calls[made + 1 :])


DESK = "desk"


class Desk(NamedTuple):
    """What the command post has taken in, and what it asks of a promise."""

    confidence: float
    target: float | None = None
    requests: int = 0
    added: int = 0
    """How many of the requests were the commander's own."""
    name: str = DESK


class Corridor(NamedTuple):
    """One that the commander has given an order about."""

    name: str
    closed: bool = False
    factor: float = 1.0


def letter_name(number: int) -> str:
    """They are numbered from 1, in order of arrival."""
    return f"request_{number}"


def closed_roads(briefing: CourierBriefing, known: Picture) -> frozenset[int]:
    return frozenset(
        road for each in known.all(Corridor) if each.closed for road in briefing.corridors[each.name]
    )
