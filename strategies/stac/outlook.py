"""A quick guess at how a site's known work would go with a given crew, to weigh what a release costs."""

import math
from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

from rallypoint.scenarios.rescue.model import Order
from rallypoint.simulator.rescue.jobs import expected_end
from rallypoint.strategies.stac.crew import Hand, counted_as
from rallypoint.strategies.stac.needs import Need, Stage
from rallypoint.strategies.stac.tcr import Act, Way
from rallypoint.strategies.stac.worksite import Worksite


class Outlook(NamedTuple):
    met: int
    """How many needs are met, each within its deadline and everyone's use counts."""
    finish: float


_Part = tuple[int, str, float]
"""A member, the capability that it uses, and when it is free again."""


def outlook(worksite: Worksite, hands: Sequence[Hand]) -> Outlook:
    """List scheduling: each need in turn takes whichever way and agents end it soonest."""
    schedule = _Schedule(worksite, hands)
    ends = {job.work: expected_end(worksite.sight.briefing, job) for job in worksite.state.jobs}
    finish = max([ends[work] for need in worksite.needs for work in need.running], default=0.0)
    met = 0
    for need, ways, _ in worksite.live(hands):
        if need.likelihood is not None:
            continue
        start = 0.0
        for work in need.running + need.after:
            start = max(start, ends.get(work, math.inf))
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
        self._uses_left = [dict(hand.limits) for hand in hands]
        self._able: dict[tuple[str | None, str], list[int]] = {}

    def book(self, need: Need, ways: Sequence[Way], start: float) -> float:
        """Returns when the need is met, which is never if it can't be in time."""
        end, parts, way = min([(*self._try(need, way, start), way) for way in ways], key=itemgetter(0))
        rescue = need.stage is Stage.RESCUE
        if end == math.inf or (rescue and end - way.minutes > self._worksite.latest_start(need)):
            return math.inf
        for member, capability, free in parts:
            self._free[member] = free
            if (left := self._uses_left[member]) and counted_as(capability) in left:
                left[counted_as(capability)] -= 1
                self._able.clear()
        if rescue:
            self._free[parts[0][0]] += self._worksite.round_trip_minutes - way.minutes
        return end

    def _try(self, need: Need, way: Way, start: float) -> tuple[float, list[_Part]]:
        if way.kit and not self._worksite.state.kits.get(way.kit):
            start = max(start, min(hand.ready for hand in self._hands if hand.kit == way.kit))
        acts: Sequence[Act] = way.acts
        together = len(acts) > 1 and way.order is Order.TOGETHER
        if together and need.stage is Stage.REPAIR:
            acts = sorted(acts, key=lambda act: sum(act.capability in hand.able for hand in self._hands))
        free, parts, last = self._free.copy(), [], 0.0
        for capability, minutes in acts:
            member = min(self._who_can(need.part, capability), key=free.__getitem__, default=None)
            if member is None:
                return math.inf, []
            end = max(start, free[member]) + minutes
            parts.append((member, capability, end))
            last = max(last, end)
            free[member] = math.inf if together else end
            start = end if way.order is Order.SEQUENCE else start
        return last, [(member, capability, last) for member, capability, _ in parts] if together else parts

    def _who_can(self, part: str | None, capability: str) -> list[int]:
        if (part, capability) not in self._able:
            self._able[part, capability] = [
                member
                for member, (hand, left) in enumerate(zip(self._hands, self._uses_left, strict=True))
                if capability in hand.abilities_for(part) and left.get(counted_as(capability), 1) > 0
            ]
        return self._able[part, capability]
