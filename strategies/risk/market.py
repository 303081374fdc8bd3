"""Whole problems solved by auction, with every message delivered at once: one market, or equal shares."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rallypoint.strategies.risk.auction import Auction, Round, State
from rallypoint.strategies.risk.planner import Planner, Quote
from rallypoint.strategies.risk.plans import Plan
from rallypoint.strategies.risk.pricing import LOWEST_PRICE, Update
from rallypoint.strategies.risk.problem import Agent, Infeasible, Problem
from rallypoint.strategies.stopping import Stop

WORTHLESS = 1e-9
"""Where the whole bound is worth less than this share of the costs, it doesn't bind, and its price is 0."""


@dataclass(frozen=True, slots=True)
class Solution:
    plans: Mapping[str, Plan]
    price: float | None
    """The cost saved by one more unit of risk. Equal shares have no common price."""
    bound: float | None
    """Proven: no plans within the risk bound cost less."""
    rounds: Sequence[Round] = ()

    @property
    def cost(self) -> float:
        return math.fsum(plan.cost for plan in self.plans.values())

    @property
    def risk(self) -> float:
        return math.fsum(plan.risk for plan in self.plans.values())


def by_market(problem: Problem, update: Update | None = None, stop: Stop | None = None) -> Solution:
    """The optimum, by Brent's method unless told otherwise. Raises `Infeasible`."""
    held = {agent.name: 0.0 for agent in problem.agents}
    return settle(Auction.open(problem.risk_bound, held, update), Planner(problem.agents), stop)


def tuned_step(problem: Problem, stop: Stop | None = None) -> float:
    """A step at which the linear update converges. It takes knowing the answer, so it serves only to compare.

    Demand is roughly inverse to price, so this step closes about half of the distance in each round.
    """
    price = by_market(problem, stop=stop).price or 1 / problem.risk_bound
    return price / problem.risk_bound / 2


def settle(auction: Auction, planner: Planner, stop: Stop | None = None) -> Solution:
    """Run a new auction to its end among the planner's agents. Any others in it are silent."""
    history: list[tuple[Quote, ...]] = []
    while auction.state is State.OPEN:
        history.append(planner.quote(auction.price, history[-1] if history else ()))
        for agent, quote in zip(planner.agents, history[-1], strict=True):
            auction.hear(agent.name, auction.round, quote.demand)
        if stop and stop.due:
            auction.hurry()
        auction.close_round()
    if auction.winning_round is None:
        raise Infeasible.short_of(auction.least_supply, auction.supply)
    won = history[auction.winning_round]
    on_sale = auction.supply - math.fsum(auction.held[name] for name in auction.silent)
    bound = max(
        math.fsum(quote.floor for quote in quotes) - each.price * on_sale
        for each, quotes in zip(auction.rounds, history, strict=True)
    )
    worth = auction.price * on_sale
    binds = auction.price > LOWEST_PRICE and worth > WORTHLESS * sum(abs(quote.cost) for quote in won)
    return Solution(_plans(planner.agents, won), auction.price if binds else 0.0, bound, auction.rounds)


def by_equal_shares(problem: Problem, stop: Stop | None = None) -> Solution:
    """Each agent's best plan within an equal part of the bound. Raises `Infeasible`."""
    planner, count = Planner(problem.agents), len(problem.agents)
    # An agent finds the best use of its part as the only bidder for it.
    auctions = {
        agent.name: Auction.open(problem.risk_bound / count, {agent.name: 0}) for agent in problem.agents
    }
    history: list[tuple[Quote, ...]] = []
    while any(auction.state is State.OPEN for auction in auctions.values()):
        prices = [auction.price for auction in auctions.values()]
        history.append(planner.quote(prices, history[-1] if history else ()))
        for (name, auction), quote in zip(auctions.items(), history[-1], strict=True):
            auction.hear(name, auction.round, quote.demand)
            if stop and stop.due:
                auction.hurry()
            auction.close_round()
    won = [
        history[auction.winning_round][place]
        for place, auction in enumerate(auctions.values())
        if auction.winning_round is not None
    ]
    if len(won) < count:
        least = count * max(each.least_supply for each in auctions.values() if each.state is State.REFUSED)
        raise Infeasible.short_of(least, problem.risk_bound, "no plan with equal shares")
    return Solution(_plans(problem.agents, won), None, None)


def _plans(agents: Sequence[Agent], quotes: Sequence[Quote]) -> dict[str, Plan]:
    return {agent.name: quote.plan(agent) for agent, quote in zip(agents, quotes, strict=True)}
