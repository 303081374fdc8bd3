"""Figures for a commander's charts: each agent's demand curve, and what more or less risk would buy."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from rallypoint.strategies.risk.auction import Auction
from rallypoint.strategies.risk.market import settle
from rallypoint.strategies.risk.planner import Planner, Quote
from rallypoint.strategies.risk.problem import Infeasible


@dataclass(frozen=True, slots=True)
class Offer:
    """The least cost within a bound, and the price of risk there. Both are infinite if no plan will do."""

    risk_bound: float
    cost: float
    price: float


def demand_curves(planner: Planner, prices: Iterable[float]) -> dict[str, list[float]]:
    """Each agent's demand at each price."""
    curves: dict[str, list[float]] = {agent.name: [] for agent in planner.agents}
    quotes: tuple[Quote, ...] = ()
    for price in prices:
        quotes = planner.quote(price, quotes)
        for curve, quote in zip(curves.values(), quotes, strict=True):
            curve.append(quote.demand)
    return curves


def cost_curve(planner: Planner, bounds: Iterable[float]) -> list[Offer]:
    held = {agent.name: 0.0 for agent in planner.agents}
    offers, auction = [], None
    for bound in bounds:
        auction = auction.reopen(bound, held) if auction else Auction.open(bound, held)
        try:
            solution = settle(auction, planner)
            offers.append(Offer(bound, solution.cost, solution.price or 0.0))
        except Infeasible:
            offers.append(Offer(bound, math.inf, math.inf))
    return offers
