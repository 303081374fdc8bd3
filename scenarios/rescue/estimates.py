"""What a commander can expect from the briefing alone: how long work takes, and what it earns."""

import math
from collections.abc import Iterable
from functools import lru_cache
from itertools import combinations

from rallypoint.scenarios.rescue.model import (
    Member,
    Option,
    Order,
    Population,
    RescueBriefing,
    Severity,
    Station,
)
from rallypoint.scenarios.settings import Span

Hands = tuple[frozenset[str], ...]
"""The capabilities of each member of a crew."""


def hands_of(members: Iterable[Member]) -> Hands:
    return tuple(member.capabilities for member in members)


def can(hands: Hands, capability: str) -> bool:
    return any(capability in hand for hand in hands)


def travel_minutes(briefing: RescueBriefing, origin: int, goal: int) -> float:
    return briefing.network.minutes_between(origin, goal) * briefing.roads.usual


@lru_cache(1 << 16)
def repair_minutes(station: Station, crew: Hands, with_kit: bool) -> float:
    """Agent-minutes to solve what a survey finds, with retries. Infinite if it may be beyond the crew."""
    if not station.damage.high:
        return 0.0
    quickest = [
        min(
            (_minutes(option, crew) for option in problem.options if with_kit or not option.kit),
            default=math.inf,
        )
        for problem in station.possible.values()
    ]
    return station.damage.mean * sum(quickest) / len(quickest)


def _minutes(option: Option, crew: Hands) -> float:
    actions = option.actions
    if option.order is not Order.TOGETHER:
        is_possible = all(can(crew, action.skill) for action in actions)
        return sum(a.minutes.mean / (1 - a.failure) for a in actions) if is_possible else math.inf
    # Hall's condition: each action gets its own agent if every few of them have as many agents between them.
    if any(
        sum(any(action.skill in hand for action in some) for hand in crew) < size
        for size in range(1, len(actions) + 1)
        for some in combinations(actions, size)
    ):
        return math.inf
    success = math.prod(1 - action.failure for action in actions)
    return len(actions) * max(action.minutes.mean for action in actions) / success


def still_waiting(deadlines: Span, minute: float) -> float:
    """The chance that a casualty's deadline is later than this minute."""
    if minute <= deadlines.low:
        return 1.0
    return (deadlines.high - minute) / (deadlines.high - deadlines.low) if minute < deadlines.high else 0.0


def casualties_at(population: Population, minute: float) -> dict[Severity, float]:
    """How many of each severity would still score if delivered at this minute."""
    shares = {Severity.CRITICAL: population.critical_share, Severity.SERIOUS: 1 - population.critical_share}
    return {
        severity: population.casualties.mean * share * still_waiting(population.deadlines[severity], minute)
        for severity, share in shares.items()
    }
