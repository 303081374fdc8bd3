"""The strategy: a pilot in each aircraft, and a command post that holds a sale whenever one is needed."""

import math
from collections.abc import Iterator, Mapping

from rallypoint.scenarios.wildfire.model import WildfireBriefing
from rallypoint.simulator.strategy import POST, Alarm, Intent, View
from rallypoint.simulator.wildfire.facts import (
    REQUEST,
    SALE,
    TERMS,
    Flight,
    Logbook,
    Request,
    Sale,
    Share,
    Tasking,
    Terms,
)
from rallypoint.strategies.risk.auction import Auction
from rallypoint.strategies.wildfire.pilot import LARGEST_FIGURE, Pilot
from rallypoint.strategies.wildfire.planning import TOLERANCE
from rallypoint.strategies.wildfire.rationing import Rationing
from rallypoint.strategies.wildfire.selling import Selling, Stage, round_trip

USUAL_TRIPS = 10
"""The round trips that a sale is given at first. If it runs out of time, the next has twice as long."""
MISTAKEN_SILENCE = 1e-3
"""The chance that a message is lost so often that its aircraft is taken to be silent."""
LEAST_PATIENCE_MINUTES = 0.01


class Sharing:
    def __init__(self, briefing: WildfireBriefing, *, by_price: bool) -> None:
        self._by_price = by_price
        self._pilots = {name: Pilot(by_price) for name in briefing.team}
        self._selling: Selling | None = None
        self._sales = 0
        self._price: float | None = None
        self._stretch = 1
        self._not_before = 0.0

    def decide(self, view: View[WildfireBriefing]) -> Iterator[Intent]:
        return self._pilots[view.agent].decide(view)

    def command(self, view: View[WildfireBriefing]) -> Iterator[Intent]:
        """A new order cancels the sale that is under way. The next takes in both requests."""
        number = view.known.get(Request, REQUEST).number
        if self._selling and self._selling.request.number == number:
            if self._selling.is_open:
                yield from self._carry_on(view, self._selling)
                return
            if self._selling.stage is Stage.DONE or view.now < self._not_before:
                return
        elif not self._selling and not _needs_sale(view):
            return
        self._selling = self._new_sale(view)
        yield from self._selling.open(view)
        yield from self._carry_on(view, self._selling)

    def _carry_on(self, view: View[WildfireBriefing], selling: Selling) -> Iterator[Intent]:
        yield from selling.carry_on(view)
        if selling.stage in (Stage.LATE, Stage.UNFINISHED):
            self._stretch *= 2 if selling.stage is Stage.LATE else 1
            self._not_before = view.now + view.briefing.flying.time_of(1)
            yield Alarm(POST, self._not_before)
        elif selling.stage is Stage.DONE:
            self._stretch = 1

    def _new_sale(self, view: View[WildfireBriefing]) -> Selling:
        briefing, link = view.briefing, view.briefing.link
        if last := view.known.find(Sale, SALE):
            self._sales = max(self._sales, last.number)
            if last.by_price and last.settled_at and 1 / LARGEST_FIGURE < last.settled_at < LARGEST_FIGURE:
                self._price = last.settled_at
        self._sales += 1
        retry = link.retry_seconds / 60
        tries = math.ceil(math.log(MISTAKEN_SILENCE) / math.log(link.loss)) if link.loss else 0
        patience = max(1.1 * round_trip(briefing) + (tries + 1) * retry, LEAST_PATIENCE_MINUTES)
        # A round lasts as long as its unluckiest message, and the chance of a loss grows with the team.
        held_up = math.log1p(len(briefing.team) * link.loss) / (1 - link.loss)
        lead = self._stretch * (USUAL_TRIPS * (round_trip(briefing) + held_up * retry) + retry)
        step = math.floor(briefing.flying.steps_in(view.now + lead)) + 1
        return Selling(view, self._sales, step, patience, self._open)

    def _open(self, supply: float, held: Mapping[str, float]) -> Auction:
        if not self._by_price:
            return Rationing.among(supply, held)
        price = self._price or Auction.open(supply, held).price
        return Auction(supply, dict(held), price, tolerance=TOLERANCE)


def _needs_sale(view: View[WildfireBriefing]) -> bool:
    """At the start, or where a mission is resumed: whether orders are unanswered or have no plan yet."""
    known = view.known
    if known.get(Request, REQUEST).number > known.get(Terms, TERMS).answered:
        return True
    flown = {flight.name: flight.route.tasking for flight in known.all(Flight)}
    return any(
        flown.get(each.name) != each and known.get(Share, each.name).risk > 0
        for each in known.all(Tasking)
        if not known.get(Logbook, each.name).is_over
    )
