"""Missions that are replanned on the way, for tests and benchmarks."""

from dataclasses import replace

import numpy as np

from rallypoint.strategies.risk.auction import Auction
from rallypoint.strategies.risk.market import settle
from rallypoint.strategies.risk.planner import Planner
from rallypoint.strategies.risk.plans import follow
from rallypoint.strategies.risk.problem import aircraft
from rallypoint.strategies.risk.replanning import Ledger, as_planned


def commanded():
    """The agents, their controls and the ledger after four orders, each met from the planned distribution.

    The bound is cut after step 2, a drop moves after 4, a relief joins after 5, and the scout leaves after 8.
    """
    flat, steps = np.zeros(10), np.arange(1, 11)
    tanker, scout = (
        aircraft("tanker", flat, 100.0 * np.isin(steps, (3, 6, 7))),
        aircraft("scout", flat, steps),
    )
    controls, ledger, auction = {}, Ledger(0.002), Auction.open(0.002, {})

    def replan(flown, *agents):
        nonlocal ledger, auction
        rest = [
            as_planned(each, follow(each, controls[each.name]), flown) if each.name in controls else each
            for each in agents
        ]
        auction = auction.reopen(ledger.left(flown), {each.name: 0 for each in agents} | ledger.held(flown))
        plans = settle(auction, Planner(rest)).plans
        ledger = ledger.book(flown, {name: plan.risks for name, plan in plans.items()})
        for name, plan in plans.items():
            controls[name] = np.vstack(
                [controls.get(name, plan.controls)[: -len(plan.controls)], plan.controls]
            )

    replan(0, tanker, scout)
    ledger = replace(ledger, bound=0.001)
    replan(2, tanker, scout)
    tanker = aircraft("tanker", flat, 100.0 * np.isin(steps, (3, 8, 9)))
    replan(4, tanker, scout)
    relief = aircraft("relief", flat[5:], np.array([0, 0, 0, 100, 100.0]))
    replan(5, tanker, scout, relief)
    ledger = ledger.book(8, {"scout": np.zeros(0)})
    scout, controls["scout"] = aircraft("scout", flat[:8], steps[:8]), controls["scout"][:8]
    rest = as_planned(tanker, follow(tanker, controls["tanker"]), 8)
    plan = settle(auction.reopen(ledger.left(8), ledger.held(8)), Planner([rest])).plans["tanker"]
    controls["tanker"][8:] = plan.controls  # The relief did not answer, and keeps its share.
    return (tanker, scout, relief), controls, ledger.book(8, {"tanker": plan.risks})
