"""One aircraft's own problem, and its best plan for a price or an allowance.

Answers are pure functions of their arguments, so they are kept: every run of an exercise opens alike.
"""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rallypoint.scenarios.wildfire.model import WildfireBriefing
from rallypoint.simulator.wildfire.facts import Flight, Route
from rallypoint.simulator.wildfire.flights import flight_of
from rallypoint.strategies.risk.auction import Auction, State
from rallypoint.strategies.risk.planner import Planner, Quote
from rallypoint.strategies.risk.plans import follow
from rallypoint.strategies.risk.problem import Agent, aircraft
from rallypoint.strategies.risk.program import unscaled
from rallypoint.strategies.risk.replanning import as_planned

TOLERANCE = 1e-3
"""The share of the risk that may go unused. Less would cost rounds, and buy a few millimetres."""
STRAYING = 1e-5
"""The cost of a square metre off the cruising height for a step, as a share of a metre's cost at a pass.

It settles the plan between passes, where height earns nothing, and is too small to move a pass.
"""
LEAST_DEMAND = 1e-60
"""Far out in the tail, the rules' sum of risks and the planner's may differ by more than rounding."""


class Task(NamedTuple):
    """A route, of which the first steps are flown or can no longer be changed."""

    briefing: WildfireBriefing
    route: Route
    flown: tuple[float, ...]
    """Their controls."""


def whole_problem(briefing: WildfireBriefing, route: Route) -> Agent:
    """Its cost is the points that height loses."""
    name, flying = route.tasking.name, briefing.flying
    ground, costs = np.array(route.ground[1:]), np.zeros(route.steps)
    for site, step in route.passes:
        costs[step - 1] = briefing.full_points(name, site) / briefing.ceiling(name)
    start = route.ground[0] + flying.cruise_height
    agent = aircraft(name, ground, costs, altitude=start, turbulence=flying.gust**2, thrust=flying.thrust)
    least = min(briefing.full_points(name, site) for site in route.tasking.sites) / briefing.ceiling(name)
    target = np.outer(ground + flying.cruise_height, [1.0, 0.0])
    return replace(agent, cost=replace(agent.cost, target=target, tracking=np.diag([STRAYING * least, 0.0])))


@lru_cache(maxsize=512)
def planner_for(task: Task) -> Planner:
    """From the planned distribution, whatever the turbulence has done. Raises `Infeasible`."""
    agent, flown = whole_problem(task.briefing, task.route), len(task.flown)
    controls = np.pad(np.array(task.flown), (0, agent.horizon - flown))[:, None]
    return Planner([as_planned(agent, follow(agent, controls), flown)])


@lru_cache(maxsize=8192)
def at_price(task: Task, price: float, near: Quote | None) -> Quote:
    return planner_for(task).quote(price, [near] if near else ())[0]


def within(task: Task, allowance: float, near: Quote | None) -> Quote:
    """The best plan within the allowance or, if there is none, the safest. It is an auction of one."""
    auction, quotes = Auction.open(allowance, {"": 0.0}), []
    auction.tolerance = TOLERANCE
    while auction.state is State.OPEN:
        quotes.append(near := at_price(task, auction.price, near))
        auction.hear("", auction.round, demand_of(near))
        auction.close_round()
    return min(quotes, key=demand_of) if auction.winning_round is None else quotes[auction.winning_round]


def demand_of(quote: Quote) -> float:
    return quote.demand + LEAST_DEMAND


def flight_for(task: Task, quote: Quote) -> Flight:
    ahead = unscaled(planner_for(task).agents[0], quote.scaled).ravel().tolist()
    return flight_of(task.briefing, task.route, (*task.flown, *ahead))
