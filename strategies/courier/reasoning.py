"""The paper's robot with its Temporal Constraint Analysis module: it promises by what it has learned."""

from collections.abc import Iterator
from math import inf

from rallypoint.scenarios.courier.model import CourierBriefing
from rallypoint.scenarios.words import clock_time, spoken
from rallypoint.simulator.courier.facts import DESK, Desk, Letter, Round, Stage, closed_roads
from rallypoint.simulator.courier.rules import Accept, Decline
from rallypoint.simulator.facts import Status, Whereabouts
from rallypoint.simulator.promises import Prospect, news_of
from rallypoint.simulator.strategy import Alarm, Declare, Intent
from rallypoint.strategies.cbr.budget import Work
from rallypoint.strategies.cbr.logbook import Logbook
from rallypoint.strategies.cbr.promises import Call, Plan, Request, Start
from rallypoint.strategies.courier.fleet import Legs, Sight, is_handling, legs_ahead
from rallypoint.strategies.courier.floor import Offer

TO_ANSWER, TO_REVIEW = Work(60), Work(30)
OVERDUE = 1.25
"""A robot on the road takes stock again when its way has taken this many times what it expected."""
LEAST_WAIT_MINUTES = 0.1
MOST_TEACHERS = 6
"""The robots whose trips it learns from, itself included. With all, the work would grow as their square."""


class Reasoning:
    def __init__(self, briefing: CourierBriefing, robot: str) -> None:
        self._briefing = briefing
        team = list(briefing.team)
        first = team.index(robot)
        self._logbook = Logbook(briefing, (team[first:] + team[:first])[:MOST_TEACHERS])
        self._plan = Plan()
        self._grounds: object = None
        """What the plan was last reviewed on."""
        self._overdue = inf

    def answer(self, view: Sight, offer: Offer) -> Iterator[Intent]:
        self._logbook.read(view.known)
        request, start = self._request(offer.letter), self._start(view)
        decision = self._logbook.navigator.consider(
            request, self._owed(view), start, offer.confidence, TO_ANSWER
        )
        self._plan, promise = decision.plan, decision.promise
        if not decision.accepted:
            yield Decline(view.agent, offer.letter.name, decision.reason)
            return
        calls = tuple(self._letter_of(call) for call in self._plan.calls)
        guess = f", though {promise.guessed:.0%} of the way is a guess" if promise.guessed > 0.005 else ""
        reason = f"it expects to deliver at {clock_time(promise.expected)}{guess}"
        yield Accept(view.agent, offer.letter.name, calls, promise.chance, reason)
        self._grounds = self._grounds_in(view)
        yield from self._report(view)

    def reflect(self, view: Sight) -> Iterator[Intent]:
        if not view.known.get(Round, view.agent).calls:
            return
        if (grounds := self._grounds_in(view)) != self._grounds or view.now >= self._overdue:
            self._logbook.read(view.known)
            self._grounds = grounds
            self._plan = self._logbook.navigator.review(self._owed(view), self._start(view), TO_REVIEW)
            yield from self._report(view)

    def next_call(self, view: Sight) -> tuple[str, Legs] | None:
        call, tail = self._plan.calls[0], self._briefing.network.tail
        if call.legs is None:
            return None
        ahead = next((at for at, leg in enumerate(call.legs) if tail[leg] == view.junction), len(call.legs))
        return self._letter_of(call), call.legs[ahead:]

    def _grounds_in(self, view: Sight) -> object:
        known, where = view.known, view.known.get(Whereabouts, view.agent)
        calls, confidence = known.get(Round, view.agent).calls, known.get(Desk, DESK).confidence
        return calls, confidence, closed_roads(self._briefing, known), len(where.trail)

    def _report(self, view: Sight) -> Iterator[Intent]:
        """Say how the promises stand, and when to look again."""
        confidence = view.known.get(Desk, DESK).confidence
        names = {call.request: self._letter_of(call) for call in self._plan.calls}
        for promise in self._plan.promises:
            name, deadline = names[promise.request], promise.request.deadline
            expected = promise.expected if promise.expected < inf else None
            prospect = Prospect(name, view.agent, deadline, promise.chance, expected, confidence)
            if deadline > view.now and (news := news_of(prospect, spoken(name), view.known, view.now)):
                yield Declare(view.agent, news)
        self._overdue = inf
        if legs := self._plan.calls[0].legs:
            minutes = self._logbook.navigator.estimate(legs).minutes
            self._overdue = self._start(view).minute + max(OVERDUE * minutes, LEAST_WAIT_MINUTES)
            yield Alarm(view.agent, self._overdue)

    def _owed(self, view: Sight) -> Plan:
        """The round as it stands on the record, by the routes that were chosen before."""
        chosen = {(call.request, call.delivers): call.legs for call in self._plan.calls}
        calls, loaded = [], set()
        for name in view.known.get(Round, view.agent).calls:
            letter = view.known.get(Letter, name)
            request, delivers = self._request(letter), name in loaded or letter.stage is not Stage.PROMISED
            calls.append(Call(request, delivers, chosen.get((request, delivers))))
            loaded.add(name)
        return Plan(tuple(calls))

    def _start(self, view: Sight) -> Start:
        """On the road, it takes itself to be half way along the leg that it is on."""
        minute, legs = view.now, view.known.get(Whereabouts, view.agent).legs
        if legs:
            minute += self._logbook.navigator.estimate([legs[-1 - len(legs_ahead(view))]]).minutes / 2
        elif is_handling(view):
            minute = max(view.known.get(Status, view.agent).since + self._briefing.requests.handling, minute)
        return Start(view.junction, minute, closed_roads(self._briefing, view.known))

    def _request(self, letter: Letter) -> Request:
        """It goes by the letter's name in words, which is what a refusal quotes."""
        sites, handling = self._briefing.sites, self._briefing.requests.handling
        ends = sites[letter.site].junction, sites[letter.destination].junction
        return Request(spoken(letter.name), *ends, letter.deadline, handling, handling)

    @staticmethod
    def _letter_of(call: Call) -> str:
        return call.request.name.replace(" ", "_")
