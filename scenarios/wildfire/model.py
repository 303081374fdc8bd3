"""A wildfire as the simulator uses it. Heights are metres, and flights go by whole steps of time."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated, NamedTuple

from pydantic.dataclasses import dataclass as checked

from rallypoint.maps.ground import Position
from rallypoint.scenarios import values
from rallypoint.scenarios.model import Briefing, Location, Unit
from rallypoint.scenarios.settings import between

LOWEST_BOUND, HIGHEST_BOUND = 1e-30, 0.5
MOST_STEPS = 200
"""In one flight. Planning time grows with the cube of this."""


def read_bound(value: object) -> float:
    bound = values.chance(value, HIGHEST_BOUND)
    if bound < LOWEST_BOUND:
        raise ValueError(f"must be at least {LOWEST_BOUND:g}, as no flight is free of risk")
    return bound


class Role(StrEnum):
    TANKER = "tanker"
    SCOUT = "scout"

    @property
    def job(self) -> str:
        return "drop" if self is Role.TANKER else "survey"


@checked(frozen=True, slots=True)
class Flying:
    step_seconds: Annotated[float, between(1, 600)] = 10.0
    speed: Annotated[float, between(1, 300)] = 15.0
    """Metres a second over the ground, at most. Each leg is slowed to a whole number of steps."""
    cruise_height: Annotated[float, between(1, 5_000)] = 80.0
    """Above the ground. A flight starts at this height over the base."""
    agility: Annotated[float, between(0.001, 10)] = 0.2
    """The most that the rate of climb can change, in metres a second each second."""
    turbulence: Annotated[float, between(0.01, 100)] = 5.0
    """The standard deviation of the altitude after one minute. It grows with the root of the time."""

    @property
    def thrust(self) -> float:
        """`agility`, in metres a step each step."""
        return self.agility * self.step_seconds**2

    @property
    def gust(self) -> float:
        """The standard deviation that one step adds."""
        return self.turbulence * math.sqrt(self.step_seconds / 60)

    def time_of(self, step: int) -> float:
        return step * self.step_seconds / 60

    def steps_in(self, minutes: float) -> float:
        return minutes * 60 / self.step_seconds

    def steps_between(self, here: Position, there: Position) -> int:
        return max(math.ceil(math.dist(here, there) / (self.speed * self.step_seconds)), 1)


@checked(frozen=True, slots=True)
class Jobs:
    """A pass earns all its points at ground level, and fewer in a straight line to none at its ceiling."""

    drop_points: Annotated[float, between(0.001, 1e6)] = 100.0
    drop_ceiling: Annotated[float, between(1, 10_000)] = 80.0
    survey_points: Annotated[float, between(0.001, 1e6)] = 10.0
    survey_ceiling: Annotated[float, between(1, 10_000)] = 300.0


class Hill(NamedTuple):
    """A bell, whose radius is its standard deviation."""

    top: Position
    height: float
    radius: float


@dataclass(frozen=True, eq=False)
class Aircraft(Unit):
    role: Role
    sites: tuple[str, ...]
    """Those that it passes over, in order, until the commander says otherwise."""
    is_reserve: bool


@dataclass(frozen=True, eq=False)
class Blaze(Location):
    worth: float
    """A factor on the points of a pass here."""


@dataclass(frozen=True, eq=False)
class WildfireBriefing(Briefing):
    team: Mapping[str, Aircraft]
    sites: Mapping[str, Blaze]
    risk_bound: float
    flying: Flying
    jobs: Jobs
    hills: tuple[Hill, ...]

    @property
    def airfield(self) -> Position:
        return self.network.positions[self.base]

    def elevation(self, at: Position) -> float:
        return sum(
            hill.height * math.exp(-((math.dist(at, hill.top) / hill.radius) ** 2) / 2) for hill in self.hills
        )

    def full_points(self, agent: str, site: str) -> float:
        is_drop = self.team[agent].role is Role.TANKER
        return self.sites[site].worth * (self.jobs.drop_points if is_drop else self.jobs.survey_points)

    def ceiling(self, agent: str) -> float:
        return self.jobs.drop_ceiling if self.team[agent].role is Role.TANKER else self.jobs.survey_ceiling
