"""One sale, from the command post's side: a roll call, rounds of offers, and awards in a safe order.

An aircraft's share is the risk of its whole flight, spent and ahead. What the post has booked is never less
than what is flown, whatever the link does: a share falls in the books only once its aircraft has confirmed,
and rises before its award is sent. Whoever does not answer keeps what is booked.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from enum import Enum, auto

from rallypoint.scenarios.wildfire.model import HIGHEST_BOUND, WildfireBriefing
from rallypoint.scenarios.words import agent_in_words, agents_in_words, counted
from rallypoint.simulator.facts import Contact
from rallypoint.simulator.strategy import POST, Alarm, Intent, Send, View
from rallypoint.simulator.wildfire import orders
from rallypoint.simulator.wildfire.events import Declined, Granted, Traded
from rallypoint.simulator.wildfire.facts import Flight, Logbook, Sale, Share
from rallypoint.simulator.wildfire.rules import Announce
from rallypoint.simulator.wildfire.words import PRICED_RISK, at_least, percent
from rallypoint.strategies.risk.auction import Auction, State
from rallypoint.strategies.risk.pricing import LOWEST_PRICE
from rallypoint.strategies.wildfire.messages import Award, Bid, Note, Offer, Ready, Reply, Tender, Unable
from rallypoint.strategies.wildfire.pilot import LARGEST_FIGURE
from rallypoint.strategies.wildfire.rationing import Rationing

Opening = Callable[[float, Mapping[str, float]], Auction]
"""From the supply, and the risk ahead of each bidder."""
At = View[WildfireBriefing]

AWARDING_TRIPS = 4
"""With time for only so many round trips left, settle for the best offer so far."""


class Stage(Enum):
    ROLL_CALL = auto()
    BIDDING = auto()
    LOWERING = auto()
    RAISING = auto()
    DONE = auto()
    """The request is answered, and nothing is left to do about it."""
    UNFINISHED = auto()
    """Some aircraft has no plan for its orders yet, so another sale must follow."""
    LATE = auto()


class Selling:
    def __init__(self, view: At, number: int, step: int, patience: float, opening: Opening) -> None:
        """`patience` is the minutes to wait for an answer."""
        self.request, self.stage = orders.standing(view.known), Stage.ROLL_CALL
        self._number, self._step, self._patience, self._opening = number, step, patience, opening
        self._closes = view.briefing.flying.time_of(step)
        self._taskings = {
            name: tasking
            for name, tasking in orders.wanted(view.known).items()
            if (tasking.on or view.known.find(Flight, name) or view.known.get(Share, name).risk)
            and not view.known.get(Logbook, name).is_over
        }
        self._asked: list[str] = []
        self._due = view.now
        self._replies: dict[str, Reply] = {}
        self._ready: dict[str, Ready] = {}
        self._shares: dict[str, float] = {}
        self._auction: Auction

    @property
    def is_open(self) -> bool:
        return self.stage not in (Stage.DONE, Stage.UNFINISHED, Stage.LATE)

    def open(self, view: At) -> Iterator[Intent]:
        tenders = {name: Tender(self._number, self._step, each) for name, each in self._taskings.items()}
        yield from self._ask(view, {name: each for name, each in tenders.items() if _in_contact(view, name)})

    def carry_on(self, view: At) -> Iterator[Intent]:
        # Whoever is asked has answered every earlier question, so its reply is to the last.
        for reply in view.inbox:
            if isinstance(reply, Reply) and reply.sale == self._number and reply.agent in self._asked:
                self._replies[reply.agent] = reply
        while self.is_open and (view.now >= self._due or len(self._replies) == len(self._asked)):
            if view.now >= self._closes and self.stage is not Stage.RAISING:
                self.stage = Stage.LATE
            elif self.stage is Stage.ROLL_CALL:
                yield from self._start_bidding(view)
            elif self.stage is Stage.BIDDING:
                yield from self._close_round(view)
            elif len(self._replies) < len(self._asked):
                self.stage = Stage.LATE
            elif self.stage is Stage.LOWERING:
                yield from self._grant(view)
            else:
                self.stage = Stage.UNFINISHED if self._unplanned(view) else Stage.DONE

    def _ask(self, view: At, notes: Mapping[str, Note]) -> Iterator[Intent]:
        self._asked, self._replies, self._due = list(notes), {}, view.now + self._patience
        yield from (Send(POST, name, note) for name, note in notes.items())
        yield Alarm(POST, self._due)

    def _start_bidding(self, view: At) -> Iterator[Intent]:
        replies = [self._replies[name] for name in self._asked if name in self._replies]
        self._ready = {reply.agent: reply for reply in replies if isinstance(reply, Ready)}
        causes = [
            f"{agent_in_words(r.agent)} is unable, as {r.cause}" for r in replies if isinstance(r, Unable)
        ]
        if cause := causes[0] if causes else self._unheard():
            yield from self._decline(view, cause)
            return
        booked = {share.name: share.risk for share in view.known.all(Share)}
        self._shares = booked | {name: ready.risk for name, ready in self._ready.items()}
        held = {name: ready.risk - ready.spent for name, ready in self._ready.items() if ready.bids}
        gone = math.fsum(self._ready[n].spent if n in held else risk for n, risk in self._shares.items())
        if held:
            self.stage, self._auction = Stage.BIDDING, self._opening(self.request.bound - gone, held)
            yield from self._offer(view)
        elif gone > self.request.bound:
            yield from self._decline(view, self._short_of(gone))
        elif self._unplanned(view):
            self.stage = Stage.UNFINISHED
        else:
            reason = f"The bound is {percent(self.request.bound)}, and no aircraft is there to replan"
            self.stage = Stage.DONE
            yield Announce(POST, Granted(view.now, self.request, self._booking(), reason))

    def _offer(self, view: At) -> Iterator[Intent]:
        offer = Offer(self._number, self._auction.round, self._auction.price)
        yield from self._ask(view, dict.fromkeys(self._auction.waiting, offer))

    def _close_round(self, view: At) -> Iterator[Intent]:
        auction = self._auction
        for bid in self._replies.values():
            if isinstance(bid, Bid):
                auction.hear(bid.agent, bid.round, bid.demand)
        if self._closes - view.now < AWARDING_TRIPS * round_trip(view.briefing):
            auction.hurry()
        auction.close_round()
        for name in auction.silent:
            self._ready.pop(name, None)
        yield Announce(POST, Traded(view.now, self._sale()))
        if cause := self._unheard():
            yield from self._decline(view, cause)
        elif auction.state is State.OPEN:
            yield from self._offer(view)
        elif auction.state is State.REFUSED:
            yield from self._decline(
                view, self._short_of(self.request.bound - auction.supply + auction.least_supply)
            )
        else:
            won = {
                name: ready.spent + auction.shares[name] for name, ready in self._ready.items() if ready.bids
            }
            self.stage, self._shares = Stage.LOWERING, self._shares | won
            yield from self._award(view, rising=False)

    def _award(self, view: At, *, rising: bool) -> Iterator[Intent]:
        assert self._auction.winning_round is not None
        award, bidders = Award(self._number, self._auction.winning_round), self._bidders()
        names = [name for name in bidders if (self._shares[name] > self._ready[name].risk) == rising]
        yield from self._ask(view, dict.fromkeys(names, award))

    def _grant(self, view: At) -> Iterator[Intent]:
        auction, sale = self._auction, self._sale()
        on_sale = f"The {percent(sale.supply)} that is left of the bound of {percent(self.request.bound)}"
        if sale.by_price and auction.price == LOWEST_PRICE:
            terms = "for nothing, as they can't use it all"
        elif sale.by_price:
            rounds = counted(auction.round, "round")
            terms = (
                f"at {auction.price * PRICED_RISK:.3g} points for each {percent(PRICED_RISK)}, after {rounds}"
            )
        else:
            terms = f"with an allowance of {percent(auction.price)} each"
        reason = f"{on_sale} goes to {len(self._bidders())} aircraft {terms}"
        if silent := [name for name in self._taskings if name not in self._ready]:
            reason += f". No answer from {agents_in_words(silent)}, whose share stands"
        yield Announce(POST, Granted(view.now, self.request, self._booking(), reason))
        self.stage = Stage.RAISING
        yield from self._award(view, rising=True)

    def _decline(self, view: At, cause: str) -> Iterator[Intent]:
        self.stage = Stage.DONE
        flown = tuple(flight.route.tasking for flight in view.known.all(Flight))
        outcome = "The old plans fly on" if flown else "The aircraft stay on the ground"
        yield Announce(POST, Declined(view.now, self.request.number, flown, f"{cause}. {outcome}"))

    def _short_of(self, least: float) -> str:
        beyond = f", and a bound can't pass {percent(HIGHEST_BOUND)}" if least > HIGHEST_BOUND else ""
        return f"the least risk that would do is {at_least(least)}, not {percent(self.request.bound)}{beyond}"

    def _unheard(self) -> str | None:
        """An order for one aircraft can't be met without it."""
        names = [each.name for each in self.request.taskings if each.name in self._taskings]
        silent = [name for name in names if name not in self._ready]
        return f"there is no answer from {agents_in_words(silent)}" if silent else None

    def _unplanned(self, view: At) -> bool:
        flown = {flight.name: flight.route.tasking for flight in view.known.all(Flight)}
        return any(
            flown.get(name) != each for name, each in self._taskings.items() if name not in self._ready
        )

    def _bidders(self) -> list[str]:
        return [name for name, ready in self._ready.items() if ready.bids]

    def _booking(self) -> tuple[Share, ...]:
        return tuple(Share(name, risk) for name, risk in self._shares.items())

    def _sale(self) -> Sale:
        auction = self._auction
        return Sale(
            self._number,
            self._step,
            not isinstance(auction, Rationing),
            auction.supply - math.fsum(auction.held[name] for name in auction.silent),
            tuple(min(each.price, LARGEST_FIGURE) for each in auction.rounds),
            tuple(math.fsum(each.demands.values()) for each in auction.rounds),
            min(auction.price, LARGEST_FIGURE) if auction.state is State.SETTLED else None,
        )


def round_trip(briefing: WildfireBriefing) -> float:
    """The minutes for a question and its answer, if neither is lost."""
    return 2 * briefing.link.delay_seconds / 60


def _in_contact(view: At, agent: str) -> bool:
    return view.known.get(Contact, agent).lost_at is None
