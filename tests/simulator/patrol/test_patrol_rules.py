"""Shifts, attackers and orders, on patrols whose values are worked out by hand."""

import statistics
from collections import Counter
from dataclasses import replace
from math import exp

import pytest
from patrols import fork, ring, rounds, searches

from rallypoint.maps.files import InputError
from rallypoint.simulator.audit.referee import audit
from rallypoint.simulator.events import Refused
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.patrol.events import Attacked, Breached, Posted, Reached, Replanned
from rallypoint.simulator.patrol.facts import Outcome, Posting, Shift, Solution, latest_plan
from rallypoint.simulator.patrol.mixes import Deployment, Lot
from rallypoint.simulator.patrol.rules import Adopt, Deploy
from rallypoint.simulator.strategy import POST
from rallypoint.strategies.evaluation.running import run
from rallypoint.strategies.registry import make_strategy, strategies

DOGS = {"dogs": {"protects": {"bank": {"protection": 1, "cost": 1}}}}


def of(kind, mission):
    return [event for event in mission.events if isinstance(event, kind)]


def started(scenario, until=0):
    return Mission(scenario, make_strategy("planned", scenario.briefing)).run(until)


def targets_hit(mission):
    return Counter(outcome.attack.site for outcome in mission.truth.all(Outcome))


@pytest.mark.parametrize(
    ("make", "keys", "strategy", "value"),
    [
        (ring, {}, "planned", -3),
        (ring, {"units": 2}, "independent", -1.5),  # Both pick the other road a quarter of the time.
        (fork, {}, "uniform", -2),  # Two of the three roads lie on the way to the bank.
        (rounds, {}, "planned", -2),
        (searches, {}, "planned", -3),
        (searches, {}, "uniform", -4.5),
        (searches, {"operations": DOGS}, "planned", -5),  # He pays 1 to get round them, and that is ours.
    ],
)
def test_attacks_cost_what_is_predicted(make, keys, strategy, value):
    mission = run(make(shifts=225, **keys), strategy, seed=1)
    utilities = [outcome.utility for outcome in mission.truth.all(Outcome)]
    assert mission.metrics["expected"] == pytest.approx(value)
    assert mission.score == pytest.approx(statistics.fmean(utilities))
    assert abs(mission.score - value) <= 3.5 * statistics.stdev(utilities) / 15 + 1e-9
    assert mission.metrics["posts_late"] == 0


@pytest.mark.parametrize("make", [fork, rounds, searches])
@pytest.mark.parametrize(
    ("units", "attacker"), [(0, "learning"), (1, "erring"), (2, "adding"), (5, "watchful")]
)
def test_every_strategy_keeps_the_rules_with_any_number_of_units(make, units, attacker):
    scenario = make(shifts=3, units=units, attacker=attacker)
    for strategy in strategies(scenario.briefing.kind):
        mission = run(scenario, strategy, edits=[(0.1, "add unit")])
        assert (audit(scenario.briefing, mission.events), of(Refused, mission)) == ([], [])


def test_draws_follow_the_seed():
    draws = [of(Posted, run(ring(), seed=seed)) for seed in (1, 1, 2)]
    assert draws[0] == draws[1] != draws[2]


def test_ties_go_to_the_defender_and_the_worst_is_shown():
    sites = {
        "bank": {"at": [400, -100], "value": 8, "gain": 4},
        "school": {"at": [400, 100], "value": 2, "gain": 4},
    }
    mission = run(rounds(sites=sites, tours={"north": "school", "south": "bank"}))
    assert targets_hit(mission) == {"school": 30}
    assert (mission.metrics["expected"], mission.metrics["worst_tie"]) == pytest.approx((-1, -4))


def test_a_learner_who_saw_one_shift_takes_the_road_that_was_open_in_it():
    mission = run(ring(attacker="learning", shifts_watched=1))
    held = [mission.briefing.posts[shift.postings[0].post].road for shift in mission.truth.all(Shift)]
    taken = [outcome.attack.legs[0] >> 1 for outcome in mission.truth.all(Outcome)]
    assert taken[1:] == [1 - road for road in held[:-1]]


def test_one_who_errs_picks_a_worse_target_by_the_logit_rule():
    hits = targets_hit(run(fork(units=0, shifts=400, attacker="erring", attacker_error=0.5)))
    assert hits["school"] / 400 == pytest.approx(1 / (1 + exp(1)), abs=0.07)


def test_one_who_adds_up_marginals_overrates_two_searches():
    """Two halves stop 3/4, which leaves 1.5 at the bank. He takes it for none, and settles for 1."""
    operations = {name: {"protects": {"bank": {"protection": 0.5, "cost": 100}}} for name in ("dogs", "bags")}
    for attacker, site in ("watchful", "bank"), ("adding", "school"):
        scenario = searches(operations=operations, units=2, attacker=attacker, shifts=4)
        later = run(scenario, edits=[(0, "set value of school to 1")]).truth.all(Outcome)[1:]
        assert {outcome.attack.site for outcome in later} == {site}


@pytest.mark.parametrize(
    ("make", "order", "cost"),
    [
        (ring, "pin road 1", 3),
        (ring, "add unit", -3),
        (ring, "lose unit 1", 3),
        (ring, "set value of bank to 10", 2),
        (ring, "add entry bank", 3),
        (fork, "forbid road 1", 2),
        (fork, "pin road 2\nunpin road 2", 0),
        (rounds, "pin school", 4),
        (rounds, "forbid south", 4),
        (searches, "forbid bank search", 3),
    ],
)
def test_an_order_says_its_cost(make, order, cost):
    mission = run(make(shifts=4), edits=[(0.5, order)])
    [replanned] = of(Replanned, mission)
    assert (replanned.time, replanned.cost, replanned.first_shift) == (0.5, pytest.approx(cost, abs=1e-6), 2)
    assert audit(mission.briefing, mission.events) == []


def test_an_order_is_in_force_from_the_next_shift():
    mission = run(fork(units=0, shifts=2), edits=[(0.1, "set value of school to 50")])
    assert [outcome.utility for outcome in mission.truth.all(Outcome)] == [-6, -50]


def test_further_units_are_priced():
    assert latest_plan(started(ring(units=0)).picture).solution.prices == (("unit", (-3, 0, 0)),)


def test_a_large_game_is_priced_only_on_order():
    sites = {f"shop_{n}": {"at": [5 * n + 5, 0], "value": 31} for n in range(31)}
    mission = started(rounds(sites=sites, tours={f"to_{site}": site for site in sites}))
    assert latest_plan(mission.picture).solution.prices == ()
    mission.order("price further units")
    [(_, utilities)] = latest_plan(mission.run(0).picture).solution.prices
    assert utilities == pytest.approx((-29, -28, -27), rel=0.005)


@pytest.mark.parametrize(
    ("make", "orders", "cause"),
    [
        (fork, "pin road 1\nforbid road 1", "unpin it first"),
        (fork, "forbid road 1\npin road 1", "allow it first"),
        (fork, "pin road 1\npin road 2", "with 1 unit"),
        (fork, "pin road 1\nlose unit", "with 0 units"),
        (fork, "add unit\nadd unit\nadd unit", "no reserve is left"),
        (fork, "remove entry gate", "the last entry"),
        (fork, "set value of bnak to 3", "did you mean 'bank'"),
        (fork, "set value of bank to -3", "reward being caught"),
        (rounds, "pin bank\npin school", "the units are too few"),
        (rounds, "add unit\npin north\npin gate", "share a stop"),
        (rounds, "pin gate\nforbid school", "lies on no tour"),
        (rounds, "add entry gate", "unknown agent"),
    ],
)
def test_a_contradiction_is_refused_with_its_reason(make, orders, cause):
    mission = started(make())
    events = list(mission.events)
    with pytest.raises(InputError, match=cause):
        mission.order(orders)
    assert mission.events == events


def test_a_unit_in_a_dead_zone_comes_out_to_ask_for_its_post():
    scenario = rounds(shifts=12, dead_zones=[{"at": "bank", "radius": 50}])
    assert run(scenario).metrics["posts_late"] == 0


class Cheat:
    def __init__(self, mix, post):
        self.intents = Adopt(POST, Solution(mix, 0, 0, "")), Deploy(POST, (Posting("unit_1", post),))

    def command(self, view):
        return self.intents

    def decide(self, view):
        return ()


@pytest.mark.parametrize(
    ("mix", "cause"),
    [
        ((Deployment(1, ("road_1",)),), "never gives these posts"),
        ((Deployment(0.5, ("road_2",)),), "sum to one"),
        ((Deployment(1, ("road_1", "road_2")),), "more units"),
        ((Deployment(1, (), (Lot(1, ()),)),), "can't be drawn"),
    ],
)
def test_a_strategy_is_held_to_what_it_declares(mix, cause):
    mission = Mission(ring(shifts=1), Cheat(mix, "road_2")).run()
    assert cause in of(Refused, mission)[0].cause
    assert mission.score == -6


def test_a_post_that_nobody_has_reached_stops_nothing():
    mission = Mission(fork(shifts=1), Cheat((Deployment(1, ("road_1",)),), "road_1")).run()
    assert (mission.metrics["breaches"], mission.metrics["posts_late"]) == (1, 1)


def _outcome(event, **changes):
    return replace(event, outcome=event.outcome._replace(**changes))


def _postings(event, *postings):
    return replace(event, shift=event.shift._replace(postings=postings))


@pytest.mark.parametrize(
    ("kind", "doctor", "rule"),
    [
        (Breached, lambda e: _outcome(e, utility=-1), "score"),
        (Breached, lambda e: Attacked(e.time, e.outcome._replace(stopped_by="road_1"), ""), "capture"),
        (Attacked, lambda e: Breached(e.time, e.outcome._replace(stopped_by=None), ""), "capture"),
        (Attacked, lambda e: _outcome(e, attack=e.outcome.attack._replace(legs=())), "attack"),
        (Attacked, lambda e: _outcome(e, name="000099"), "attack"),
        (Posted, lambda e: _postings(e, Posting("unit_2", e.shift.postings[0].post)), "orders"),
        (Posted, lambda e: _postings(e), "draw"),
        (Reached, lambda e: replace(e, stops=2), "nonsense"),
    ],
)
def test_the_referee_catches_a_doctored_record(kind, doctor, rule):
    mission = run(ring(shifts=10))
    events = list(mission.events)
    place = next(place for place, event in enumerate(events) if type(event) is kind)
    events[place] = doctor(events[place])
    assert rule in {violation.rule for violation in audit(mission.briefing, events)}


def test_the_referee_catches_a_stop_that_was_never_reached():
    mission = run(rounds(shifts=2))
    events = list(mission.events)
    reached = of(Reached, mission)[0]
    place = events.index(of(Posted, mission)[0])
    events[place + 1] = replace(reached, time=0)
    events[place] = _postings(events[place], Posting("unit_1", "south"))
    assert "place" in {violation.rule for violation in audit(mission.briefing, events)}
