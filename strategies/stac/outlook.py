"""A quick guess at how a site's known work would go with a given crew, to weigh what a release costs."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from rallypoint.scenarios.rescue.model import Order
from rallypoint.strategies.stac.crew import Hand, counted_as
from rallypoint.strategies.stac.needs import Need, Stage
from rallypoint.strategies.stac.tcr import Way
from rallypoint.strategies.stac.worksite import Worksite


class Outlook(NamedTuple):
    met: int
    """How many needs are met, each within its deadline and everyone's use counts."""
    finish: float


class _Part(NamedTuple):
    member: int
    capability: str
    end: float


def outlook(worksite: Worksite, hands: Sequence[Hand]) -> Outlook:
    """List scheduling: each need in turn takes whichever way and agents end it soonest."""
    schedule = _Schedule(worksite, hands)
    ends = {need.work: need.busy_until for need in worksite.needs if need.work and not need.ways}
    finish = max((need.busy_until for need in worksite.needs), default=0.0)
    met = 0
    for _, need, ways, _ in worksite.live(hands):
        if need.likelihood is not None:
            continue
        start = max([need.busy_until, *(ends.get(work, math.inf) for work in need.after)])
        end = schedule.book(need, ways, start)
        if end < math.inf:
            met, finish = met + 1, max(finish, end)
            if need.work:
                ends[need.work] = end
    return Outlook(met, max(finish, worksite.sight.now))


class _Schedule:
    def __init__(self, worksite: Worksite, hands: Sequence[Hand]) -> None:
        self._worksite = worksite
        self._hands = hands
        self._free = [hand.ready for hand in hands]
        self._used: Counter[tuple[int, str]] = Counter()

    def book(self, need: Need, ways: Sequence[Way], start: float) -> float:
        """Returns when the need is met, which is never if it can't be in time."""
        end, parts, way = min(((*self._try(need, way, start), way) for way in ways), key=lambda plan: plan[0])
        rescue = need.stage is Stage.RESCUE
        if end == math.inf or (rescue and end - way.minutes > self._worksite.latest_start(need)):
            return math.inf
        for part in parts:
            self._free[part.member] = part.end
            self._used[part.member, counted_as(part.capability)] += 1
        if rescue:
            self._free[parts[0].member] += self._worksite.round_trip_minutes - way.minutes
        return end

    def _try(self, need: Need, way: Way, start: float) -> tuple[float, list[_Part]]:
        if way.kit and not self._worksite.state.kits.get(way.kit):
            start = max(start, min(hand.ready for hand in self._hands if hand.kit == way.kit))
        free = dict(enumerate(self._free))
        parts = []
        acts = way.acts
        if way.order is Order.TOGETHER and need.stage is Stage.REPAIR:
            acts = tuple(
                sorted(acts, key=lambda act: sum(act.capability in hand.able for hand in self._hands))
            )
        for act in acts:
            able = [member for member in free if self._can(member, need, act.capability)]
            if not able:
                return math.inf, []
            member = min(able, key=free.__getitem__)
            end = max(start, free[member]) + act.minutes
            parts.append(_Part(member, act.capability, end))
            if way.order is Order.TOGETHER:
                del free[member]
            else:
                free[member] = end
                start = end if way.order is Order.SEQUENCE else start
        end = max(part.end for part in parts)
        return end, [part._replace(end=end) for part in parts] if way.order is Order.TOGETHER else parts

    def _can(self, member: int, need: Need, capability: str) -> bool:
        hand = self._hands[member]
        if capability not in hand.abilities_for(need.part):
            return False
        counted = counted_as(capability)
        return counted not in hand.limits or self._used[member, counted] < hand.limits[counted]
