"""Wildfire missions under orders, and their plans flown through turbulence many times over."""

from functools import cache

import numpy as np

from rallypoint.scenarios.loading import load_scenario
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.wildfire.facts import Flight
from rallypoint.strategies.registry import make_strategy
from rallypoint.strategies.risk.flights import sample
from rallypoint.strategies.wildfire.planning import whole_problem

ORDERS = (
    (0.5, "move drop from site_09 to site_08"),
    (1.0, "add aircraft"),
    (1.75, "set risk bound to {bound}"),  # Tanker 1 is in the dead zone.
    (2.5, "withdraw scout_2"),
)


@cache
def wildfire(**settings):
    return load_scenario("wildfire", settings)


def start(strategy="mira", seed=1, **settings):
    scenario = wildfire(**settings)
    return Mission(scenario, make_strategy(strategy, scenario.briefing), seed=seed)


def commanded(mission, bound):
    """To the end, under one order of each kind."""
    for time, order in ORDERS:
        mission.run(time).order(order.format(bound=bound))
    return mission.run()


def of_type(mission, kind):
    return [event for event in mission.events if isinstance(event, kind)]


def planned_risk(mission):
    return sum(flight.risk for flight in mission.truth.all(Flight))


def flown_again(mission, flights, seed=0):
    """The routes and controls that the aircraft ended with, from the take-off, through fresh turbulence."""
    plans = mission.truth.all(Flight)
    agents = [whole_problem(mission.briefing, plan.route) for plan in plans]
    return sample(agents, {plan.name: np.array(plan.controls)[:, None] for plan in plans}, flights, seed)
