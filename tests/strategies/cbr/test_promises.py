"""A request is accepted only if it and all earlier promises fit."""

from random import Random

import pytest
from towns import Town, bands, grid

from rallypoint.maps.ground import Ground, Travel
from rallypoint.maps.network import Network
from rallypoint.scenarios.settings import Span
from rallypoint.strategies.cbr.budget import Work
from rallypoint.strategies.cbr.learning import Timing, first_lore, published_lore
from rallypoint.strategies.cbr.navigator import Navigator
from rallypoint.strategies.cbr.promises import Confidence, Plan, Request, Start

CORRIDOR = Network(
    Ground.from_lines([[(x, 0), (x + 100, 0)] for x in range(0, 1000, 100)], kmh=6), Travel.drive
)
"""Junctions 0 to 10 in a row, a minute apart."""
MIDDLE = Start(5, 0)
EAST = Request("east", 6, 10, deadline=8, loading=1, unloading=1)


@pytest.fixture
def navigator():
    return Navigator(CORRIDOR, first_lore(level=1, doubt=0, roads=0.05, trips=0.02))


@pytest.fixture
def plan(navigator):
    return navigator.consider(EAST, Plan(), MIDDLE, 0.8).plan


def test_a_promise_counts_travel_and_handling(plan):
    (promise,) = plan.promises
    assert (promise.expected, promise.guessed) == pytest.approx((5 + 2, 1))
    assert promise.chance > 0.99
    assert [call.legs for call in plan.calls] == [(10,), (12, 14, 16, 18)]
    assert plan.after_call().after_call() == Plan()


def test_an_even_chance_suits_only_the_bold(navigator):
    request = Request("close", 5, 10, deadline=5)
    assert navigator.consider(request, Plan(), MIDDLE, 0.4).accepted
    assert navigator.consider(request, Plan(), MIDDLE, 0.8).reason == (
        "it would be delivered at about minute 5.0 and is due at 5.0, "
        "with a chance of 50% where 80% is needed"
    )


def test_thought_finds_room_on_the_way_that_no_budget_does_not(navigator, plan):
    request = Request("along", 7, 8, deadline=5)
    assert not navigator.consider(request, plan, MIDDLE, 0.8, Work(0)).accepted
    decision = navigator.consider(request, plan, MIDDLE, 0.8)
    assert [call.junction for call in decision.plan.calls] == [6, 7, 8, 10]


def test_an_earlier_promise_is_not_broken_for_a_new_one(navigator, plan):
    decision = navigator.consider(Request("along", 7, 8, deadline=6, loading=1), plan, MIDDLE, 0.8)
    assert decision.reason.startswith("it would put east at risk, with a chance of 50%")
    assert decision.plan == plan


@pytest.mark.parametrize(
    ("wanted", "start", "reason"),
    [
        (Request("late", 5, 6, 3), Start(5, 4), "it is already too late: its deadline is minute 3.0"),
        (Request("far", 0, 6, 99), Start(5, 0, frozenset({2})), "no open road leads to its pick-up"),
        (Request("far", 6, 0, 99), Start(5, 0, frozenset({2})), "no open road leads from its pick-up"),
        (Request("easy", 5, 6, 99), Start(5, 3), "east is slipping already, with a chance of 0%"),
        (EAST, MIDDLE, "it has been promised already"),
    ],
)
def test_a_refusal_gives_its_reason(navigator, plan, wanted, start, reason):
    assert navigator.consider(wanted, plan, start, 0.8).reason.startswith(reason)


def test_an_overdue_promise_does_not_bar_new_ones(navigator, plan):
    assert navigator.consider(Request("easy", 5, 6, 99), plan, Start(5, 9), 0.8).accepted


def test_a_promise_slips_with_delay_or_bad_news(navigator, plan):
    assert not navigator.review(plan.after_call(), Start(8, 4)).slipping(0.8)
    assert navigator.review(plan.after_call(), Start(8, 5)).slipping(0.8)
    navigator.report([Timing((18,), 4, 0)])
    assert navigator.review(plan, MIDDLE).slipping(0.8)


def test_a_promise_cut_off_holds_up_no_other_and_revives(navigator, plan):
    both = navigator.consider(Request("west", 4, 3, 99), plan, MIDDLE, 0.8).plan
    cut = navigator.review(both, Start(5, 0, frozenset({5})))
    assert [(call.junction, call.legs) for call in cut.calls] == [(4, (9,)), (3, (7,)), (6, None), (10, None)]
    assert [promise.request for promise in cut.slipping(0.8)] == [EAST]
    assert navigator.review(cut, MIDDLE).calls[-1].legs == (12, 14, 16, 18)


def test_more_budget_never_turns_a_yes_into_a_no_and_every_yes_fits():
    town, navigator, plan = Town(grid(6), 3, slowdown=(1, 3)), Navigator(grid(6)), Plan()
    town.wander(navigator, 60)
    won_by_thought = 0
    for index in range(30):
        request = Request(str(index), *town.places(), town.dice.uniform(10, 90))
        decisions = [navigator.consider(request, plan, Start(0, 0), 0.8, Work(n)) for n in (0, 3, 20, 200)]
        answers = [decision.accepted for decision in decisions]
        assert answers == sorted(answers)
        assert not any(decision.plan.slipping(0.8) for decision in decisions)
        won_by_thought += answers[-1] > answers[0]
        plan = decisions[-1].plan
    assert won_by_thought


def test_the_chances_of_accepted_requests_come_true():
    lore, outcomes = published_lore(Span(1, 1.5), Span(0.95, 1.1)), []
    for seed in range(5000, 5200):
        outcomes += Town(grid(5), seed).promises(Navigator(grid(5), lore), 30, 0.5, held=1)
    filled = bands(outcomes, 300)
    assert len(filled) == 5
    assert max(abs(chance - share) for chance, share, _ in filled) < 0.05


def test_confidence_adapts_to_its_target_even_if_the_chances_flatter():
    dice, confidence, kept = Random(0), Confidence(0.5, target=0.8), []
    while len(kept) < 2000:
        if (chance := dice.random()) >= confidence.level:
            kept.append(dice.random() < chance - 0.1)
            confidence = confidence.after(kept=kept[-1])
    assert sum(kept) / len(kept) == pytest.approx(0.8, abs=0.02)
    assert Confidence(0.7).after(kept=False) == Confidence(0.7)
