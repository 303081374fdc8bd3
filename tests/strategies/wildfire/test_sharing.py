"""The risk is divided over the link, again after each order, and the bound holds throughout."""

import contextlib
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from wildfires import commanded, flown_again, of_type, planned_risk, start

from rallypoint.maps.files import InputError
from rallypoint.simulator.audit.referee import audit
from rallypoint.simulator.events import Refused
from rallypoint.simulator.facts import Contact
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.wildfire.events import Declined, Filed, Granted, Passed, Traded
from rallypoint.simulator.wildfire.facts import SALE, TERMS, Flight, Logbook, Sale, Share, Terms
from rallypoint.simulator.wildfire.flights import flight_of, planned_points
from rallypoint.strategies.registry import make_strategy
from rallypoint.strategies.risk.central import centrally
from rallypoint.strategies.risk.problem import Problem
from rallypoint.strategies.wildfire.planning import whole_problem

both = pytest.mark.parametrize("strategy", ["mira", "equal-risk"])


def points_planned(mission):
    return sum(planned_points(mission.briefing, flight) for flight in mission.truth.all(Flight))


def test_the_market_on_the_link_plans_as_well_as_one_solver_that_knows_everything():
    mission = start(step_seconds="30", agility="0.03").run(1)
    briefing, routes = mission.briefing, [flight.route for flight in mission.truth.all(Flight)]
    plans = centrally(Problem(0.001, tuple(whole_problem(briefing, route) for route in routes))).plans
    best = [flight_of(briefing, route, plans[route.tasking.name].controls.ravel()) for route in routes]
    assert points_planned(mission) == pytest.approx(sum(planned_points(briefing, f) for f in best), rel=1e-4)


def test_equal_shares_use_the_same_risk_and_do_less_with_it():
    market, equal = start().run(), start("equal-risk").run()
    assert [flight.risk for flight in equal.truth.all(Flight)] == pytest.approx([0.001 / 6] * 6, rel=2e-3)
    assert 0.000998 < planned_risk(market) <= 0.001
    assert market.score > equal.score


@both
def test_each_kind_of_order_is_met_and_sampled_flights_keep_the_bound(strategy):
    mission = commanded(start(strategy, risk_bound="1%"), "2%")
    assert (len(of_type(mission, Granted)), of_type(mission, Declined), of_type(mission, Refused)) == (
        5,
        [],
        [],
    )
    passes = {(each.agent, each.site) for each in of_type(mission, Passed)}
    assert {("tanker_2", "site_08"), ("tanker_4", "site_14")} <= passes
    assert not {("tanker_2", "site_09"), ("scout_2", "site_07")} & passes
    low, high = flown_again(mission, 40_000).interval
    assert 0.005 < low < high < 0.02
    assert audit(mission.briefing, mission.events) == []


def test_the_market_reopens_from_the_last_price_with_the_risk_not_yet_spent():
    mission = start().run(1.2)
    before, flights = mission.picture.get(Sale, SALE), mission.truth.all(Flight)
    mission.order("set risk bound to 0.2%")
    after = mission.run(1.5).picture.get(Sale, SALE)
    spent = sum(sum(flight.risks[: after.step - flight.route.start + 1]) for flight in flights)
    assert after.offers[0] == before.settled_at > after.settled_at
    assert spent > 1e-4
    assert after.supply == pytest.approx(0.002 - spent)


@both
def test_a_refusal_names_a_bound_that_will_do_and_the_old_plans_fly_on(strategy):
    mission = start(strategy).run(1.2)
    twin, short, flights = mission.fork(), mission.fork(), mission.truth.all(Flight)
    mission.order("set risk bound to 0.001%")
    (refusal,) = of_type(mission.run(), Declined)
    assert (mission.truth.all(Flight), mission.truth.get(Terms, TERMS).bound) == (flights, 0.001)
    least = float(re.search(r"would do is ([\d.]+)%", refusal.cause)[1])
    twin.order(f"set risk bound to {least}%")
    short.order(f"set risk bound to {0.98 * least}%")
    assert planned_risk(twin.run()) <= least / 100
    assert (len(of_type(twin, Declined)), len(of_type(short.run(), Declined))) == (0, 1)


@both
def test_an_aircraft_in_a_dead_zone_keeps_its_share_and_takes_no_order(strategy):
    mission = start(strategy).run(1.75)
    assert mission.picture.get(Contact, "tanker_1").lost_at is not None
    share, flight = mission.truth.get(Share, "tanker_1"), mission.truth.get(Flight, "tanker_1")
    mission.order("withdraw tanker 1")
    assert "no answer from tanker 1" in of_type(mission.run(1.9), Declined)[0].cause
    mission.order("set risk bound to 1%")
    mission.run()
    assert (mission.truth.get(Share, "tanker_1"), mission.truth.get(Flight, "tanker_1")) == (share, flight)
    assert 0.0099 < planned_risk(mission) <= 0.01


def test_a_drop_that_will_be_made_before_a_new_plan_can_start_is_not_moved():
    mission = start().run(0.2)
    route = mission.truth.get(Flight, "tanker_2").route
    mission.run((route.start + route.passes[0].step) / 6 - 0.05).order("move drop from site 7 to site 8")
    assert "will have passed site 7" in of_type(mission.run(), Declined)[0].cause


def test_aircraft_stay_on_the_ground_until_the_bound_can_be_kept():
    mission = start(risk_bound="1e-20", cruise_height="5").run(1)
    assert "stay on the ground" in of_type(mission, Declined)[0].cause
    assert not of_type(mission, Filed)
    mission.order("set risk bound to 1%")
    assert mission.run().score > 0


def test_a_slow_link_delays_the_take_off_and_no_more():
    quick, slow = start().run(), start(delay_seconds="5", loss="50%", minutes="20").run()
    assert of_type(slow, Filed)[0].time > 1
    assert slow.score == pytest.approx(quick.score, rel=1e-3)


def test_a_mission_resumed_in_the_middle_of_a_sale_holds_it_again():
    mission = start().run(1.75)
    mission.order("set risk bound to 1%")
    briefing, at = mission.briefing, 1.765
    assert of_type(mission.run(at), Traded)[-1].sale.settled_at is None
    resumed = Mission.resume(briefing, mission.picture, at, make_strategy("mira", briefing), seed=5).run()
    assert 0.0099 < planned_risk(resumed) <= 0.01
    assert all(resumed.truth.get(Logbook, flight.name).is_over for flight in resumed.truth.all(Flight))
    assert audit(briefing, resumed.events) == []


ANY_ORDER = st.sampled_from(
    [
        *(f"set risk bound to {bound}" for bound in ("0.02%", "0.08%", "30%")),
        *(f"{verb} {name}" for verb in ("add", "withdraw") for name in ("tanker_2", "tanker_4", "scout_1")),
        "move drop from site_10 to site_06",
        "move drop from site_05 to site_13",
    ]
)


@both
@settings(max_examples=3, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.floats(0, 1), ANY_ORDER), min_size=2, max_size=4), st.integers(0, 99))
def test_whatever_is_ordered_over_a_bad_link_no_plan_ever_passes_the_bound(strategy, orders, seed):
    mission = start(strategy, seed, loss="40%", step_seconds="30", agility="0.03")
    for wait, order in orders:
        with contextlib.suppress(InputError):
            mission.run(mission.now + wait).order(order)
    assert audit(mission.briefing, mission.run().events) == []
    assert of_type(mission, Refused) == []
