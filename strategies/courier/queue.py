"""The paper's robot without a reasoner: it takes a request if its queue has room, and serves them in turn."""

from collections.abc import Iterator

from rallypoint.simulator.courier.facts import Letter, Round, closed_roads
from rallypoint.simulator.courier.rules import Accept, Decline
from rallypoint.simulator.strategy import Intent
from rallypoint.strategies.courier.fleet import Legs, Sight
from rallypoint.strategies.courier.floor import Offer

ROOM = 5


class Queue:
    def answer(self, view: Sight, offer: Offer) -> Iterator[Intent]:
        name, calls = offer.letter.name, view.known.get(Round, view.agent).calls
        if (pending := len(set(calls))) < ROOM:
            yield Accept(
                view.agent, name, (*calls, name, name), None, f"it is number {pending + 1} in the queue"
            )
        else:
            yield Decline(view.agent, name, f"its queue of {ROOM} is full")

    def reflect(self, view: Sight) -> tuple[Intent, ...]:
        return ()

    def next_call(self, view: Sight) -> tuple[str, Legs] | None:
        """The oldest that can be reached, by the map's route."""
        briefing = view.briefing
        closed = closed_roads(briefing, view.known)
        for name in view.known.get(Round, view.agent).calls:
            goal = briefing.sites[view.known.get(Letter, name).next_site].junction
            if route := briefing.network.route(view.junction, goal, closed):
                return name, route.legs
        return None
