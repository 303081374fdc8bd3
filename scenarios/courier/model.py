"""A mail round as the simulator uses it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

from pydantic.dataclasses import dataclass as checked

from rallypoint.scenarios.file.schema import whole_between
from rallypoint.scenarios.model import Briefing
from rallypoint.scenarios.settings import LONGEST_MINUTES, Minutes, Span, range_between
from rallypoint.scenarios.values import fold

MOST_REQUESTS = 20_000


@checked(frozen=True, slots=True)
class Requests:
    """What is published about the requests. The dice choose their times, sites and deadlines."""

    count: Annotated[int, whole_between(0, MOST_REQUESTS)] = 28
    deadline: Annotated[Span, range_between(0.01, LONGEST_MINUTES)] = Span(2.5, 7.5)
    """Minutes from the request until it must have been handed over."""
    handling: Minutes = 0.1
    """To load one item, and again to hand it over."""


@dataclass(frozen=True, eq=False)
class CourierBriefing(Briefing):
    requests: Requests
    confidence: float
    """The chance that a robot needs before it promises."""
    target: float | None
    """If there is one, the confidence moves until this share of promises is kept."""

    @property
    def last_request(self) -> float:
        """Requests stop in time for every deadline to fall within the exercise."""
        return self.minutes - self.requests.deadline.high

    @cached_property
    def corridor_of(self) -> tuple[str, ...]:
        """By road, what orders call it: its name on the map, or else its number."""
        names = (re.sub(r"\W+", "_", fold(name)).strip("_") for name in self.network.names)
        return tuple(name[:80] or f"road_{road}" for road, name in enumerate(names))

    @cached_property
    def corridors(self) -> Mapping[str, tuple[int, ...]]:
        """The roads of each corridor. Those with names come first."""
        roads: dict[str, list[int]] = {}
        for road, name in enumerate(self.corridor_of):
            roads.setdefault(name, []).append(road)
        names = sorted(roads, key=lambda name: (not self.network.names[roads[name][0]], name))
        return {name: tuple(roads[name]) for name in names}
