"""Fit a request among earlier promises: at the end first, then in each other place, then by better roads."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil, floor, inf

from rallypoint.strategies.cbr.knowledge import Knowledge, Tally
from rallypoint.strategies.cbr.promises import Call, Decision, Plan, Promise, Request, Start
from rallypoint.strategies.cbr.routes import Legs, cheaper_routes

MOST_GIVEN_UP = 0.02
"""Of an earlier promise's chance, to fit in one request. Without a limit, every promise would be worn down to
the confidence, and the chance first quoted for it would mean nothing."""


class Planner:
    """One deliberation, from one start."""

    def __init__(self, knowledge: Knowledge, start: Start) -> None:
        self._knowledge, self._start = knowledge, start

    def reviews(self, plan: Plan) -> Iterator[Plan]:
        """The same calls, estimated afresh, and then by routes that raise the sum of the chances."""
        best = self._estimate(plan.calls)
        yield best
        for other in self._rerouted(best):
            if other and _total_chance(other) >= _total_chance(best):
                best = other
            yield best

    def decisions(self, plan: Plan, request: Request, confidence: float) -> Iterator[Decision]:
        """The best so far: the plan that falls least short, and of those that fit, the first to finish."""
        plan = self._estimate(plan.calls)
        if reason := self._out_of_question(plan, request, confidence):
            yield Decision(plan, Promise(request, 0.0, inf, 0.0), reason)
            return
        needs = {
            promise.request: max(confidence, promise.chance - MOST_GIVEN_UP)
            for promise in plan.promises
            if promise.request.deadline >= self._start.minute
        } | {request: confidence}
        orders = _insertions(plan.calls, request)
        best = self._estimate(next(orders))
        yield (decision := _decide(plan, best, request, needs))
        for calls in orders:
            if _fault(other := self._estimate(calls), needs) < _fault(best, needs):
                best, decision = other, _decide(plan, other, request, needs)
            yield decision
        for rerouted in self._rerouted(best):
            if rerouted and _fault(rerouted, needs) < _fault(best, needs):
                best, decision = rerouted, _decide(plan, rerouted, request, needs)
            yield decision

    def _out_of_question(self, plan: Plan, request: Request, confidence: float) -> str:
        start, route = self._start, self._knowledge.network.route
        if request.deadline < start.minute:
            return f"it is already too late: its deadline is minute {request.deadline:.1f}"
        if any(promise.request.name == request.name for promise in plan.promises):
            return "it has been promised already"
        if route(start.junction, request.pickup, start.closed) is None:
            return "no open road leads to its pick-up"
        if route(request.pickup, request.dropoff, start.closed) is None:
            return "no open road leads from its pick-up to its destination"
        for promise in plan.slipping(confidence):
            if promise.request.deadline >= start.minute:
                return f"{promise.request.name} is slipping already, {_short_of(promise.chance, confidence)}"
        return ""

    def _estimate(self, calls: Sequence[Call]) -> Plan:
        """A call that can't be reached is put off to the end, so that it holds up no other."""
        tally = Tally(self._knowledge)
        here, minute = self._start.junction, self._start.minute
        made: list[Call] = []
        put_off: list[Call] = []
        promises = []
        for call in calls:
            unloaded = any(other.request == call.request for other in put_off)
            if unloaded or (legs := self._way(here, call)) is None:
                put_off.append(Call(call.request, call.delivers))
                continue
            made.append(Call(call.request, call.delivers, legs))
            tally.add(legs)
            here, minute = call.junction, minute + call.handling
            if call.delivers:
                travel = tally.estimate()
                chance = travel.chance(call.request.deadline - minute)
                promises.append(Promise(call.request, chance, minute + travel.minutes, travel.guessed))
        lost = [Promise(call.request, 0.0, inf, 0.0) for call in put_off if call.delivers]
        return Plan((*made, *put_off), (*promises, *lost))

    def _way(self, here: int, call: Call) -> Legs | None:
        """The rest of the route already chosen, if that passes here and is open, or else the map's."""
        network, closed = self._knowledge.network, self._start.closed
        chosen = call.legs or ()
        for index, leg in enumerate(chosen):
            if network.tail[leg] == here and closed.isdisjoint([each >> 1 for each in chosen[index:]]):
                return chosen[index:]
        route = network.route(here, call.junction, closed)
        return route.legs if route else None

    def _rerouted(self, plan: Plan) -> Iterator[Plan | None]:
        """After each step of the search, the plan with one more cheaper route, if that step found one."""
        calls = list(plan.calls)
        for index, call in enumerate(plan.calls):
            for legs in cheaper_routes(self._knowledge, call.legs or (), self._start.closed):
                if legs == calls[index].legs:
                    yield None
                else:
                    calls[index] = replace(call, legs=legs)
                    yield self._estimate(calls)


def _insertions(calls: tuple[Call, ...], request: Request) -> Iterator[tuple[Call, ...]]:
    load, deliver = Call(request, delivers=False), Call(request, delivers=True)
    for first in reversed(range(len(calls) + 1)):
        for second in range(first, len(calls) + 1):
            yield (*calls[:first], load, *calls[first:second], deliver, *calls[second:])


def _total_chance(plan: Plan) -> float:
    return sum(promise.chance for promise in plan.promises)


def _fault(plan: Plan, needs: dict[Request, float]) -> tuple[float, float]:
    """How far its promises fall short, and when it ends."""
    shortfall = sum(max(needs.get(promise.request, 0.0) - promise.chance, 0.0) for promise in plan.promises)
    return shortfall, max((each.expected for each in plan.promises if each.expected < inf), default=inf)


def _decide(before: Plan, after: Plan, request: Request, needs: dict[Request, float]) -> Decision:
    own = next(promise for promise in after.promises if promise.request == request)
    if own.chance < needs[request]:
        burden = "beside the earlier promises " if before.promises else ""
        prospect = f"{burden}it would be delivered at about minute {own.expected:.1f}"
        odds = _short_of(own.chance, needs[request])
        return Decision(before, own, f"{prospect} and is due at {request.deadline:.1f}, {odds}")
    for promise in after.promises:
        if promise.chance < (need := needs.get(promise.request, 0.0)):
            risk = f"it would put {promise.request.name} at risk, {_short_of(promise.chance, need)}"
            return Decision(before, own, risk)
    return Decision(after, own)


def _short_of(chance: float, need: float) -> str:
    """Rounded apart, so that the two never read the same."""
    return f"with a chance of {floor(chance * 100)}% where {ceil(round(need * 100, 6))}% is needed"
