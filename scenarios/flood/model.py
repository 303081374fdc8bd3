"""A flood as the simulator uses it."""

from dataclasses import dataclass
from typing import Annotated

from pydantic.dataclasses import dataclass as checked

from rallypoint.scenarios.file.schema import MOST_SITES, count_up_to, whole_between
from rallypoint.scenarios.model import Briefing
from rallypoint.scenarios.settings import LONGEST_MINUTES, Count, Span, between, range_between


@checked(frozen=True, slots=True)
class Tasks:
    """What is published about the calls for help. The dice choose their sites, and no site calls twice."""

    at_start: Annotated[int, whole_between(0, MOST_SITES)] = 12
    later: Annotated[int, whole_between(0, MOST_SITES)] = 30
    every: Annotated[float, between(0.01, LONGEST_MINUTES)] = 2.0
    """Minutes between the later calls."""
    workload: Annotated[Span, range_between(0, LONGEST_MINUTES)] = Span(5.0, 45.0)
    """Minutes for one crew. Two take half as long."""
    deadline: Annotated[Span, range_between(0, LONGEST_MINUTES)] = Span(10.0, 35.0)
    """Minutes from the call until the water wins."""
    points: Annotated[Count, count_up_to(1_000_000)] = Count(1, 1)

    def time_of(self, number: int) -> float:
        """When a call comes, counting them from 0."""
        return max(number + 1 - self.at_start, 0) * self.every


@dataclass(frozen=True, eq=False)
class FloodBriefing(Briefing):
    tasks: Tasks
    reserves: frozenset[str]
    """Those of the team who wait at the base until the commander adds them."""
