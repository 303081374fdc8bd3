"""An aircraft's side of a sale: it answers each offer from its own problem, and flies what it is awarded."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from rallypoint.scenarios.wildfire.model import WildfireBriefing
from rallypoint.scenarios.words import figure
from rallypoint.simulator.facts import Mode
from rallypoint.simulator.strategy import POST, Declare, Intent, Pause, Refusal, Send, View
from rallypoint.simulator.wildfire.events import Charted
from rallypoint.simulator.wildfire.facts import Curve, Flight, Logbook
from rallypoint.simulator.wildfire.flights import planned_points, route_for
from rallypoint.simulator.wildfire.orders import wanted
from rallypoint.simulator.wildfire.rules import Fly
from rallypoint.simulator.wildfire.words import percent
from rallypoint.strategies.risk.planner import Quote
from rallypoint.strategies.risk.problem import Infeasible
from rallypoint.strategies.wildfire import planning
from rallypoint.strategies.wildfire.messages import Award, Bid, Confirmed, Offer, Ready, Reply, Tender, Unable
from rallypoint.strategies.wildfire.planning import Task, demand_of

CHART_FACTORS = (0.01, 0.1, 1, 10, 100)
"""Times the winning offer, for the commander's charts."""
LARGEST_FIGURE = 1e15
"""A record holds no larger number, and a price beyond it only says that safety is priceless."""


@dataclass(slots=True)
class Pilot:
    by_price: bool
    _tender: Tender = field(init=False)
    _task: Task = field(init=False)
    _spent: float = 0.0
    _quotes: list[tuple[float, Quote]] = field(default_factory=list)
    """Each round's offer, and the answer."""

    def decide(self, view: View[WildfireBriefing]) -> Iterator[Intent]:
        """Messages come in the order sent, so an offer or an award belongs to the last tender."""
        me = view.agent
        for message in () if view.known.get(Logbook, me).is_lost else view.inbox:
            match message:
                case Tender():
                    yield Send(me, POST, self._prepare(view, message))
                case Offer():
                    quote = self._answer(message.amount, self._quotes[-1][1] if self._quotes else None)
                    self._quotes.append((message.amount, quote))
                    yield Send(me, POST, Bid(message.sale, me, message.round, demand_of(quote)))
                case Award() if view.now < view.briefing.flying.time_of(self._tender.step):
                    yield from self._take_up(view, *self._quotes[message.round])
        if not view.known.get(Logbook, me).altitudes:
            yield _on_the_ground(view)

    def _prepare(self, view: View[WildfireBriefing], tender: Tender) -> Reply:
        old = view.known.find(Flight, view.agent)
        flown = old.controls[: old.flown_by(tender.step)] if old else ()
        self._tender, self._quotes, self._spent = tender, [], old.spent_by(tender.step) if old else 0.0
        try:
            route = route_for(view.briefing, tender.tasking, old, tender.step)
            self._task = Task(view.briefing, route, flown)
            if bids := len(flown) < route.steps:
                planning.planner_for(self._task)
        except Refusal as refusal:
            return Unable(tender.sale, view.agent, str(refusal))
        except Infeasible:
            return Unable(tender.sale, view.agent, "it can't climb clear of the ground, whatever the risk")
        return Ready(tender.sale, view.agent, self._spent, old.risk if old else 0.0, bids)

    def _answer(self, offer: float, near: Quote | None) -> Quote:
        return (planning.at_price if self.by_price else planning.within)(self._task, offer, near)

    def _take_up(self, view: View[WildfireBriefing], offer: float, quote: Quote) -> Iterator[Intent]:
        me, tender, flight = view.agent, self._tender, planning.flight_for(self._task, quote)
        points = figure(planned_points(view.briefing, flight))
        reason = f"New plan: a risk of {percent(flight.risk)} in all, for {points} points"
        yield Fly(me, tender.step, tender.tasking, flight.controls[len(self._task.flown) :], reason)
        if view.known.find(Flight, me) == flight:
            yield Send(me, POST, Confirmed(tender.sale, me))
            yield Declare(me, Charted(view.now, me, self._curve(view, offer, quote)))

    def _curve(self, view: View[WildfireBriefing], won: float, quote: Quote) -> Curve:
        offers = [won * factor for factor in CHART_FACTORS]
        quotes = [quote if offer == won else self._answer(offer, quote) for offer in offers]
        return Curve(
            view.agent,
            self._tender.sale,
            self._spent,
            tuple(min(offer, LARGEST_FIGURE) for offer in offers),
            tuple(map(demand_of, quotes)),
            tuple(planned_points(view.briefing, planning.flight_for(self._task, each)) for each in quotes),
        )


def _on_the_ground(view: View[WildfireBriefing]) -> Pause:
    me = view.agent
    if view.known.find(Flight, me):
        return Pause(me, Mode.WAITING, "Ready to take off")
    if wanted(view.known)[me].on:
        return Pause(me, Mode.WAITING, "Waiting for a share of the risk")
    return Pause(me, Mode.HOLDING, "In reserve")
