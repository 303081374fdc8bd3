"""What can be known in a wildfire. A risk is a chance of touching the ground, summed over some steps."""

import math
from typing import NamedTuple

from rallypoint.maps.ground import Position

TERMS, REQUEST, SALE = "terms", "request", "sale"


class Tasking(NamedTuple):
    """The commander's orders for one aircraft."""

    name: str
    sites: tuple[str, ...]
    """The whole list, with those that it has passed."""
    on: bool


class Terms(NamedTuple):
    """The bound in force."""

    bound: float
    answered: int = 0
    """The number of the last request that was granted or declined."""
    name: str = TERMS


class Request(NamedTuple):
    """All that the commander has ordered since the last answer. The first is for the mission itself."""

    number: int
    bound: float
    taskings: tuple[Tasking, ...] = ()
    name: str = REQUEST


class Share(NamedTuple):
    """The most risk that an aircraft may take over its whole flight, as the command post has booked it."""

    name: str
    risk: float = 0.0


class Sale(NamedTuple):
    """The latest division of the risk, round by round."""

    number: int
    step: int
    """The step of the mission from which its plans are flown."""
    by_price: bool
    """Whether the command post names prices or, if not, allowances."""
    supply: float
    offers: tuple[float, ...]
    demands: tuple[float, ...]
    """The team's, in answer to each offer."""
    settled_at: float | None = None
    name: str = SALE


class Curve(NamedTuple):
    """What an aircraft would have done on other offers in a sale. It is for the commander's charts."""

    name: str
    sale: int
    spent: float
    offers: tuple[float, ...]
    demands: tuple[float, ...]
    points: tuple[float, ...]
    """Expected, over the whole flight."""


class Pass(NamedTuple):
    site: str
    step: int


class Route(NamedTuple):
    """Its steps count from the take-off, which is step 0."""

    tasking: Tasking
    start: int
    """The step of the mission at which it takes off."""
    track: tuple[Position, ...]
    ground: tuple[float, ...]
    passes: tuple[Pass, ...]

    @property
    def steps(self) -> int:
        return len(self.track) - 1


class Flight(NamedTuple):
    """An aircraft's whole plan, with the part that is flown. All but `controls` begin with the take-off."""

    name: str
    route: Route
    controls: tuple[float, ...]
    means: tuple[float, ...]
    risks: tuple[float, ...]

    @property
    def risk(self) -> float:
        return math.fsum(self.risks)

    def flown_by(self, step: int) -> int:
        """How many of its steps are behind it at that step of the mission."""
        return min(max(step - self.route.start, 0), self.route.steps)

    def spent_by(self, step: int) -> float:
        return math.fsum(self.risks[: self.flown_by(step) + 1])


class Logbook(NamedTuple):
    """What an aircraft has really done."""

    name: str
    altitudes: tuple[float, ...] = ()
    points: tuple[float, ...] = ()
    """For each pass so far."""
    is_lost: bool = False
    has_landed: bool = False

    @property
    def is_over(self) -> bool:
        return self.is_lost or self.has_landed
