"""The bound holds for the whole mission, however the plans change on the way."""

from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest

from rallypoint.maps.files import InputError
from rallypoint.strategies.risk.auction import Auction
from rallypoint.strategies.risk.flights import sample
from rallypoint.strategies.risk.market import by_market, settle
from rallypoint.strategies.risk.planner import Planner
from rallypoint.strategies.risk.plans import follow
from rallypoint.strategies.risk.problem import Infeasible, Problem, aircraft
from rallypoint.strategies.risk.replanning import Ledger, as_observed, as_planned
from tests.strategies.risk import sorties
from tests.strategies.risk.teams import fire_fighting


def test_the_ledger_counts_what_is_spent_held_and_left():
    ledger = Ledger(0.1).book(0, {"a": [0.01, 0.02, 0.03], "b": [0.02, 0.01, 0.01]})
    assert (ledger.spent(1), ledger.left(1)) == pytest.approx((0.03, 0.07))
    ledger = ledger.book(1, {"b": [], "c": [0.01, 0.01]})
    assert ledger.held(2) == {"a": 0.03, "b": 0, "c": 0.01}
    assert ledger.left(2) == pytest.approx(0.04)


def test_a_share_cannot_rise_until_another_has_come_down():
    ledger = Ledger(0.1).book(0, {"a": [0.05], "b": [0.05]})
    with pytest.raises(InputError, match=r"to 0\.12, past the bound of 0\.1"):
        ledger.book(0, {"a": [0.07]})
    assert ledger.book(0, {"b": [0.03]}).book(0, {"a": [0.07]}).held(0) == {"a": 0.07, "b": 0.03}
    assert replace(ledger, bound=0.05).book(0, {"b": [0.01]}).held(0)["b"] == 0.01


def test_replanning_with_nothing_changed_keeps_the_optimum():
    problem = fire_fighting()
    plans = by_market(problem).plans
    left = 0.001 - sum(plan.risks[:5].sum() for plan in plans.values())
    rest = tuple(as_planned(agent, plans[agent.name], 5) for agent in problem.agents)
    assert by_market(Problem(left, rest)).cost == pytest.approx(53.771053, rel=1e-6)


def test_a_silent_agents_share_is_not_sold():
    auction = Auction.open(0.001, {"tanker": 0, "reconnaissance": 0.0004})
    assert settle(auction, Planner(fire_fighting().agents[:1])).risk == pytest.approx(0.0006, rel=1e-5)


def test_there_is_nothing_to_replan_after_the_last_step():
    with pytest.raises(InputError, match="tanker has no steps left"):
        as_observed(fire_fighting().agents[0], 10, np.zeros(2))


def test_after_four_orders_a_million_flights_fail_within_the_bound():
    agents, controls, ledger = sorties.commanded()
    whole = sum(follow(agent, controls[agent.name]).risk for agent in agents)
    assert whole == pytest.approx(ledger.spent(10))
    assert 0.999 * ledger.bound < whole <= ledger.bound
    assert sample(agents, controls, 1_000_000, seed=0).interval[1] < ledger.bound


def test_from_an_observed_state_the_unspent_risk_breaks_the_bound_and_the_ledger_keeps_it():
    """One hazard, at the second step, so the chance of failing is an integral over the first gust."""
    agent = aircraft("a", np.array([-9.0, 0]), np.array([0, 1.0]), altitude=0.25, turbulence=0.01, thrust=0.2)
    plan = by_market(Problem(0.05, (agent,))).plans["a"]
    ledger = Ledger(0.05).book(0, {"a": plan.risks})
    gusts, weights = np.polynomial.hermite_e.hermegauss(25)

    def chance_of_failing(budget_of):
        chances = []
        for gust in gusts:
            seen = as_observed(agent, 1, plan.means[0] + [0.1 * gust, 0])
            old = follow(seen, plan.controls[1:])
            try:
                new = settle(Auction.open(budget_of(old), {"a": old.risk}), Planner([seen])).plans["a"]
            except Infeasible:
                new = old
            chances.append(NormalDist(new.means[0, 0], 0.1).cdf(0))
        return np.average(chances, weights=weights)

    def afresh(gust):
        """Granted 5% again, a flight takes all of it that it can reach, or is refused and flies on."""
        level = plan.means[0].sum() + 0.1 * gust
        climb, old, dive = (NormalDist(level + u / 2, 0.1).cdf(0) for u in (0.2, plan.controls[1, 0], -0.2))
        return old if climb > 0.05 else min(0.05, dive)

    by_arithmetic = np.average([afresh(gust) for gust in gusts], weights=weights)
    assert chance_of_failing(lambda old: ledger.left(1)) == pytest.approx(by_arithmetic, rel=1e-4)
    assert np.mean([afresh(NormalDist().inv_cdf((n + 0.5) / 2000)) for n in range(2000)]) > 0.052
    kept = chance_of_failing(lambda old: ledger.observe(1, {"a": old.risks}).left(1))
    assert 0.048 < kept <= 0.05  # Not quite all is used, since no plan takes over 50% at a step.
