import pickle
from collections import Counter
from dataclasses import replace
from random import Random
from threading import Timer

import numpy as np
import pytest
from tour_games import (
    can_run,
    covered,
    every_shift,
    flights,
    keeps_orders,
    matrices,
    response,
    small_game,
    stackelberg,
)

from rallypoint.scenarios.patrol.games.tours import Game, Plan, Resource, Target, Tour
from rallypoint.scenarios.values import Fault
from rallypoint.strategies.patrol.effort import Effort
from rallypoint.strategies.patrol.schedules.packing import Packer
from rallypoint.strategies.patrol.schedules.solving import Method, nearest_plan, solve
from rallypoint.strategies.patrol.schedules.tours import Tours
from rallypoint.strategies.stopping import Stop

EVEN = (1, -5, -1, 5)


def game_of(payoffs, *resources, **orders):
    """Targets are a, b, c..., and a resource is a count and its schedules, such as (2, "ab bc")."""
    targets = tuple(Target(name, *row) for name, row in zip("abcdefgh", payoffs, strict=False))
    units = (
        Resource(f"r{n}", count, tuple(map(tuple, runs.split()))) for n, (count, runs) in enumerate(resources)
    )
    return Game(targets, tuple(units), **orders)


PENTAGON = game_of([EVEN] * 5, (3, "ab bc cd de ae"))


def check_honest(game, answer):
    plan = answer.plan
    assert sum(plan.chances) == pytest.approx(1, abs=1e-12)
    assert min(plan.chances) > 0
    assert all(can_run(game, shift) and keeps_orders(game, shift) for shift in plan.shifts)
    assert answer.defender_utility == pytest.approx(
        response(plan.chances, *matrices(game, plan.shifts)), abs=1e-6
    )


@pytest.mark.parametrize(
    ("game", "value"),
    [
        pytest.param(PENTAGON, -0.2, id="only four corners of a pentagon can be covered"),
        pytest.param(game_of([EVEN] * 2, (1, "a b"), (1, "a b")), 1, id="two resources share schedules"),
        pytest.param(game_of([(5, -1, -1, 5), (-5, -10, 1, 3)], (1, "ab")), 2, id="idling beats minimax"),
        pytest.param(
            game_of([(-5, -10, 0, 10), (1, 0, -1, 5), (-5, -10, 0, 10)], (1, "a b c")),
            0,
            id="an uncovered tie",
        ),
        pytest.param(game_of([EVEN] * 2, (0, "a b")), -5, id="no units"),
        pytest.param(game_of([EVEN] * 2), -5, id="no resources"),
        pytest.param(game_of([EVEN] * 2, (900_000, "a b")), 1, id="more units than posts"),
        pytest.param(game_of([EVEN, (0, -2, 0, 2)], (1, "a")), -2, id="a target out of reach"),
        pytest.param(
            game_of([(3, 0, 2, 2), EVEN], (1, "a b")), 1.5, id="an attacker who doesn't mind capture"
        ),
        pytest.param(game_of([(0, 0, 0, 0)] * 2, (1, "a b")), 0, id="nothing at stake"),
    ],
)
@pytest.mark.parametrize("method", [Method.ASPEN, Method.BRANCH_AND_PRICE])
def test_games_small_enough_to_work_out_by_hand(game, value, method):
    answer = solve(game, method)
    assert (answer.defender_utility, answer.bound, answer.optimal) == (
        pytest.approx(value),
        pytest.approx(value),
        True,
    )
    check_honest(game, answer)


@pytest.mark.parametrize("seed", range(25))
def test_every_method_is_honest_and_the_exact_ones_match_brute_force_under_any_orders(seed):
    rng = Random(seed)
    game = small_game(rng)
    posts = [t.id for t in game.targets] + [Tour(r.id, s) for r in game.resources for s in r.schedules]
    game = replace(
        game, pinned=tuple(rng.sample(posts, seed % 3)), forbidden=tuple(rng.sample(posts, seed % 2))
    )
    if not (shifts := every_shift(game)):
        with pytest.raises(Fault, match=r"^pinned\.\d"):
            solve(game)
        return
    best = stackelberg(*matrices(game, shifts))
    for method in Method:
        answer = solve(game, method)
        check_honest(game, answer)
        assert answer.defender_utility - 1e-6 <= best <= answer.bound + 1e-6
        assert answer.optimal or method in (Method.ERASER_C, Method.UNIFORM)


@pytest.mark.parametrize(("scale", "offset"), [(1e-6, 0), (1e9, 0), (1, 1e6)])
def test_the_unit_of_the_payoffs_does_not_matter(scale, offset):
    game = flights(1, 20, 40, 3)
    targets = tuple(Target(t.id, *(scale * payoff + offset for payoff in t.payoffs)) for t in game.targets)
    answer = solve(replace(game, targets=targets))
    assert answer.optimal
    assert (answer.defender_utility - offset) / scale == pytest.approx(solve(game).defender_utility)


def test_eraser_believes_that_the_whole_pentagon_can_be_covered():
    answer = solve(PENTAGON, Method.ERASER_C)
    assert answer.bound == pytest.approx(1)
    assert sum(answer.plan.coverage.values()) == pytest.approx(4)
    assert answer.defender_utility <= -0.2 + 1e-9


def test_eraser_is_exact_on_departures_and_returns():
    game = flights(3, 12, 20, 3)
    answer = solve(game, Method.ERASER_C)
    assert answer.defender_utility == pytest.approx(stackelberg(*matrices(game, every_shift(game))))


def test_marginals_become_shifts():
    wanted = {"a": 0.9, "b": 0.8, "c": 0.5, "d": 0.6, "e": 0.7}
    plan = nearest_plan(PENTAGON, wanted)
    assert plan.coverage == pytest.approx(wanted)
    assert all(can_run(PENTAGON, shift) for shift in plan.shifts)
    with pytest.raises(Fault, match="unknown target 'z'"):
        nearest_plan(PENTAGON, {"z": 1})


def test_uniform_gives_every_schedule_the_same_time():
    answer = solve(game_of([EVEN, *[(0, -1, 0, 1)] * 4], (2, "a b c d e")), Method.UNIFORM)
    assert answer.plan.coverage == pytest.approx(dict.fromkeys("abcde", 0.4))
    assert answer.defender_utility == pytest.approx(0.4 - 0.6 * 5)


def test_the_attacker_breaks_ties_for_the_defender_and_the_worst_tie_is_shown():
    game = game_of([(0, -2, 0, 4), (0, -8, 0, 4), (0, -1, 0, 1)], (1, "a b c"))
    outlook = game.outlook({"a": 0.5 + 1e-12, "b": 0.5})
    assert [option.attacker for option in outlook.options] == pytest.approx([2, 2, 1])
    assert (outlook.best_response.attack, outlook.best_response.defender) == ("a", pytest.approx(-1))
    assert (outlook.worst_tie.attack, outlook.worst_tie.defender) == ("b", pytest.approx(-4))
    assert game.outlook({"a": 0.501, "b": 0.499}).best_response.attack == "b"


def test_drawn_shifts_match_the_coverage():
    plan, rng = solve(flights(2, 12, 20, 3)).plan, Random(0)
    shifts = [plan.draw(rng) for _ in range(10_000)]
    seen = {name: n / 10_000 for name, n in Counter(name for s in shifts for name in covered(s)).items()}
    assert seen == pytest.approx(plan.coverage, abs=0.02)
    assert Plan.observed(shifts).coverage == pytest.approx(seen)
    assert Plan.observed([]).coverage == {}


@pytest.mark.parametrize(
    ("orders", "cause"),
    [
        ({"pinned": ("a",), "forbidden": ("a",)}, "pinned.1: 'a' is both pinned and forbidden"),
        ({"pinned": ("a",), "forbidden": ("b", "e")}, "pinned.1: 'a' is pinned, but no unit has a schedule"),
        (
            {"pinned": (Tour("r0", ("a", "b")), Tour("r0", ("c", "b")))},
            "pinned.2: .* 'b', which another pinned",
        ),
        ({"pinned": (Tour("r0", ("a", "b")),), "forbidden": ("b",)}, "covers 'b', which is forbidden"),
        ({"pinned": (Tour("r0", ("a", "c")),)}, "'r0' has no schedule a, c"),
        ({"pinned": tuple("abcde")}, "pinned.5: no shift can keep 'a', 'b', 'c', 'd', 'e' at once"),
    ],
)
def test_contradictory_orders_are_refused_with_the_reason(orders, cause):
    with pytest.raises(Fault, match=cause):
        solve(replace(PENTAGON, **orders))


def test_only_the_pins_that_clash_are_blamed():
    with pytest.raises(Fault, match="can keep 'a', 'c' at once"):
        solve(game_of([EVEN] * 4, (2, "ab bc"), (1, "d"), pinned=("a", "d", "c")))
    with pytest.raises(Fault, match="2 pinned tours and only 1 unit"):
        solve(game_of([EVEN] * 2, (1, "a b"), pinned=(Tour("r0", ("a",)), Tour("r0", ("b",)))))


def test_a_new_plan_starts_from_the_old_one():
    game = flights(4, 30, 60, 4)
    old = solve(game)
    assert solve(game, start=old.plan, work=0).defender_utility == pytest.approx(old.defender_utility)
    for changed in (
        replace(game, resources=(replace(game.resources[0], count=3),)),
        replace(game, targets=(Target("t0", 1, -40, -1, 40), *game.targets[1:])),
        replace(game, pinned=("t1",), forbidden=("t2",)),
    ):
        check_honest(changed, solve(changed, start=old.plan, work=0))
        assert solve(changed, start=old.plan).defender_utility == pytest.approx(
            solve(changed).defender_utility
        )


def test_more_work_never_does_worse_and_the_same_work_gives_the_same_plain_data():
    game = flights(0, 40, 80, 7, length=4)
    answers = [solve(game, work=work) for work in (0, 3, 10, 30)]
    for answer, work in zip(answers, (0, 3, 10, 30), strict=True):
        check_honest(game, answer)
        assert answer.work <= work + 10
        assert answer.bound >= answers[-1].defender_utility - 1e-9
    values = [answer.defender_utility for answer in answers]
    assert values == sorted(values)
    assert "stopped early" in answers[1].solved
    assert pickle.loads(pickle.dumps(answers[2])) == solve(game, work=10)


def test_a_gap_that_is_asked_for_is_met():
    answer = solve(flights(0, 200, 1000, 20, length=5), gap=0.01)
    assert answer.bound - answer.defender_utility <= 0.01 * abs(answer.defender_utility)


def test_a_stop_reaches_into_an_integer_program_that_would_run_for_hours():
    tours, stop = Tours(flights(0, 200, 1000, 40, length=5)), Stop()
    timer = Timer(0.3, stop.ask)
    timer.start()
    packing, most = Packer(tours).prove(np.ones(200), Effort(stop=stop))
    timer.join()
    assert 5 * len(packing or ()) < most
