"""The numbers that every kind of exercise has, with their defaults.

Times are minutes unless a name says otherwise. Each class checks its fields, and is a section of the file.
"""

from functools import partial
from typing import Annotated, NamedTuple

from pydantic import BeforeValidator
from pydantic.dataclasses import dataclass

from rallypoint.scenarios.values import chance, ends, number, whole

LONGEST_MINUTES = 7 * 24 * 60
HIGHEST_FAILURE = 0.99
"""Whatever is tried again until it works must be able to work."""


class Span(NamedTuple):
    """A published range. The actual value is drawn evenly from it."""

    low: float
    high: float

    @property
    def mean(self) -> float:
        return (self.low + self.high) / 2


class Count(NamedTuple):
    """A published range of whole numbers, both ends included."""

    low: int
    high: int

    @property
    def mean(self) -> float:
        return (self.low + self.high) / 2


def between(least: float, most: float) -> BeforeValidator:
    return BeforeValidator(partial(number, least=least, most=most))


def range_between(least: float, most: float) -> BeforeValidator:
    return BeforeValidator(partial(ends, read=partial(number, least=least, most=most)))


Minutes = Annotated[float, between(0, LONGEST_MINUTES)]
Duration = Annotated[Span, range_between(0, LONGEST_MINUTES)]
Factor = Annotated[Span, range_between(0.1, 100)]
Chance = Annotated[float, BeforeValidator(partial(chance, most=1.0))]
Failure = Annotated[float, BeforeValidator(partial(chance, most=HIGHEST_FAILURE))]


@dataclass(frozen=True, slots=True)
class Roads:
    slowdown: Factor = Span(1.0, 1.5)
    """Each road's lasting, hidden factor on its travel time. It comes from the ground seed."""
    pace: Factor = Span(0.95, 1.1)
    """Each trip's factor on its travel time. It comes from the run's seed."""

    @property
    def usual(self) -> float:
        return self.slowdown.mean * self.pace.mean


@dataclass(frozen=True, slots=True)
class DataLink:
    delay_seconds: Annotated[float, between(0, 3600)] = 1.0
    loss: Failure = 0.05
    """The chance that an attempt to send fails."""
    retry_seconds: Annotated[float, between(0.1, 3600)] = 5.0


@dataclass(frozen=True, slots=True)
class Radio:
    """The radio team's delays. They are assumptions, not measurements of people."""

    call_seconds: Annotated[float, between(0, 3600)] = 5.0
    """Call signs and acknowledgement."""
    item_seconds: Annotated[float, between(0, 3600)] = 3.0
    """For each thing said: a casualty, a result, a destination, an element of guidance."""
    garble: Failure = 0.1
    """The chance that a call must be repeated."""
    think_seconds: Annotated[float, between(0, 3600)] = 30.0
    """For a command agent to settle one matter."""
    command_agents: Annotated[int, BeforeValidator(partial(whole, least=1, most=1000))] = 2
    delay_factor: Annotated[float, between(0, 100)] = 1.0
    """Scales all of the seconds above at once."""
