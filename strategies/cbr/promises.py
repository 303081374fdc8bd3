"""Requests, the plan that keeps the accepted ones, and the confidence asked of it. All are immutable."""

from dataclasses import dataclass, replace

from rallypoint.maps.routing import NOTHING_CLOSED
from rallypoint.maps.shared import Shared

ADAPTING_STEP = 0.05
LEAST_CONFIDENCE, MOST_CONFIDENCE = 0.05, 0.99


@dataclass(frozen=True, slots=True)
class Request(Shared):
    """Load at one junction, and have unloaded at another by the deadline. Handling is in minutes."""

    name: str
    pickup: int
    dropoff: int
    deadline: float
    loading: float = 0.0
    unloading: float = 0.0


@dataclass(frozen=True, slots=True)
class Start(Shared):
    """Where and when the agent is next free to choose its way, and the roads that it knows to be closed."""

    junction: int
    minute: float
    closed: frozenset[int] = NOTHING_CLOSED


@dataclass(frozen=True, slots=True)
class Call(Shared):
    """A stop to load or to deliver. `legs` lead to it from the one before, or are None if no way is open."""

    request: Request
    delivers: bool
    legs: tuple[int, ...] | None = None

    @property
    def junction(self) -> int:
        return self.request.dropoff if self.delivers else self.request.pickup

    @property
    def handling(self) -> float:
        return self.request.unloading if self.delivers else self.request.loading


@dataclass(frozen=True, slots=True)
class Promise(Shared):
    """The chance of keeping it, the minute expected, and the share of the way there that is guessed."""

    request: Request
    chance: float
    expected: float
    guessed: float


@dataclass(frozen=True, slots=True)
class Plan(Shared):
    """The calls to make, in order, and the promises as they stood when it was last estimated."""

    calls: tuple[Call, ...] = ()
    promises: tuple[Promise, ...] = ()

    def after_call(self) -> "Plan":
        """With the first call made."""
        made = self.calls[0]
        return self.without(made.request) if made.delivers else replace(self, calls=self.calls[1:])

    def without(self, request: Request) -> "Plan":
        """Dropping a later call leaves a gap in the routes, which the next review mends."""
        return Plan(
            tuple(call for call in self.calls if call.request != request),
            tuple(promise for promise in self.promises if promise.request != request),
        )

    def slipping(self, confidence: float) -> tuple[Promise, ...]:
        return tuple(promise for promise in self.promises if promise.chance < confidence)


@dataclass(frozen=True, slots=True)
class Decision(Shared):
    """The plan to follow from here, and the request's own prospects. `reason` is empty unless refused."""

    plan: Plan
    promise: Promise
    reason: str = ""

    @property
    def accepted(self) -> bool:
        return not self.reason


@dataclass(frozen=True, slots=True)
class Confidence(Shared):
    """The chance that a promise needs. With a `target`, it moves until that share of promises is kept.

    The moves balance only at the target, so while the level stays within its limits, the share kept of n
    promises is within 1 / (n × `ADAPTING_STEP`) of it, however wrong the chances are.
    """

    level: float
    target: float | None = None

    def after(self, *, kept: bool) -> "Confidence":
        if self.target is None:
            return self
        level = self.level + ADAPTING_STEP * (self.target - kept)
        return replace(self, level=min(max(level, LEAST_CONFIDENCE), max(MOST_CONFIDENCE, self.target)))
