import pickle
from collections import Counter
from dataclasses import replace
from math import comb
from random import Random

import pytest
from operation_games import airport, every_shift, many_areas, matrices, spelt_out
from tour_games import response, stackelberg

from rallypoint.scenarios.patrol.games.form import outlook
from rallypoint.scenarios.patrol.games.operations import Area, Attack, Effect, Game, Operation, Plan
from rallypoint.scenarios.values import Fault
from rallypoint.strategies.patrol.circumvention import allotting, pools
from rallypoint.strategies.patrol.circumvention.solving import Method, solve


def operations(*effects):
    return tuple(Operation(f"o{number}", (Effect(*effect),)) for number, effect in enumerate(effects, 1))


PAPER = Game(
    (Area("a1", 2, -10, -1, 5), Area("a2", 5, -20, -5, 10)),
    operations(*[("a1", 1, 2)] * 2, *[("a2", 1, 3)] * 2),
    2,
)
TWINS = Game((Area("a", 0, -1, 0, 10),), operations(*[("a", 1, 6)] * 2), 1)


def check_honest(game, answer):
    shifts, chances = spelt_out(answer.plan)
    assert sum(chances) == pytest.approx(1, abs=1e-12)
    assert set(map(frozenset, shifts)) <= set(map(frozenset, every_shift(game)))
    assert answer.defender_utility == pytest.approx(response(chances, *matrices(game, shifts)), abs=1e-6)


@pytest.mark.parametrize(
    ("game", "value"),
    [
        pytest.param(PAPER, -8, id="the paper's example, with both operations open to circumvention"),
        pytest.param(TWINS, 5.4, id="identical operations are best run 60 to 40"),
        pytest.param(replace(TWINS, resources=0), -1, id="no units"),
        pytest.param(replace(TWINS, operations=()), -1, id="no operations"),
        pytest.param(replace(TWINS, resources=50), 0, id="more units than operations"),
        pytest.param(replace(TWINS, pinned=("o2",)), 5, id="a pinned operation is always circumvented"),
        pytest.param(replace(TWINS, areas=(*TWINS.areas, Area("b", 0, -7, 0, 11))), -7, id="an open area"),
        pytest.param(replace(TWINS, operations=operations(("a", 0.5, 1e12))), -0.5, id="no way round"),
    ],
)
@pytest.mark.parametrize("method", [Method.EXACT, Method.FULL])
def test_games_small_enough_to_work_out_by_hand(game, value, method):
    answer = solve(game, method)
    assert (answer.defender_utility, answer.optimal) == (pytest.approx(value), True)
    check_honest(game, answer)


def test_the_compact_form_says_what_it_may_have_missed():
    answer = solve(TWINS, Method.COMPACT)
    assert (answer.defender_utility, answer.optimal) == (0, False)
    assert answer.bound >= 5.4 - 1e-9
    assert "compact form" in answer.solved


def test_the_compact_form_is_exact_when_the_game_is_zero_sum():
    game = airport(1, 2, 3, 3, copies=(2, 2))
    areas = (Area(a.id, -a.attacker_defended, -a.attacker_attacked, *a.payoffs[2:]) for a in game.areas)
    game = replace(game, areas=tuple(areas))
    answer = solve(game, Method.COMPACT)
    assert answer.optimal
    assert answer.defender_utility == pytest.approx(stackelberg(*matrices(game, every_shift(game))))


def test_the_papers_compact_table_with_its_misprint_mended():
    options = outlook(PAPER, Plan((("o1", "o2"), ("o3", "o4")), ((1, 1),), (1.0,))).options
    table = {(o.attack.area, len(o.attack.circumvented)): (o.defender, o.attacker) for o in options}
    printed = {("a1", 0): (2, -1), ("a1", 1): (-2, 0), ("a2", 0): (5, -5), ("a2", 1): (-4.5, -0.5)}
    assert table == printed | {("a1", 2): (-6, 1), ("a2", 2): (-14, 4)}


@pytest.mark.parametrize("seed", range(20))
def test_every_method_is_honest_and_the_exact_ones_match_brute_force_under_any_orders(seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(allotting, "MOST_LISTED", 0)
    rng = Random(seed)
    game = airport(seed, 3, 4, rng.randint(2, 4), copies=(1, 2))
    first, second = rng.sample([operation.id for operation in game.operations], 2)
    game = replace(game, pinned=(first,) * (seed % 3 == 0), forbidden=(second,) * (seed % 4 == 0))
    best = stackelberg(*matrices(game, every_shift(game)))
    for method in Method:
        answer = solve(game, method)
        check_honest(game, answer)
        assert answer.defender_utility - 1e-6 <= best <= answer.bound + 1e-6
        assert answer.optimal or method in (Method.COMPACT, Method.UNIFORM)


def test_uniform_makes_every_shift_equally_likely():
    shifts, chances = spelt_out(solve(airport(0, 3, 6, 2), Method.UNIFORM).plan)
    assert len(set(shifts)) == comb(6, 2)
    assert chances == pytest.approx([1 / 15] * 15)


@pytest.mark.parametrize(
    ("most", "words"), [(3, "but for 1 attack too large"), (2, "without 1 weak operation")]
)
def test_a_game_too_large_says_what_was_solved_instead_and_bounds_the_whole(most, words, monkeypatch):
    monkeypatch.setattr(pools, "MOST_ATTACKS_SOLVED", most)
    game = TWINS if most == 3 else replace(TWINS, operations=operations(("a", 1, 6), ("a", 1, 5.5)))
    answer = solve(game)
    check_honest(game, answer)
    assert words in answer.solved
    assert answer.defender_utility < stackelberg(*matrices(game, every_shift(game))) <= answer.bound + 1e-9


def test_a_game_with_no_plan_that_could_be_valued_is_refused():
    game = replace(TWINS, operations=operations(*[("a", 0.5, cost) for cost in range(40)]), resources=30)
    with pytest.raises(Fault, match="so many different operations must run in 'a'"):
        solve(game)


def test_far_more_shifts_than_could_be_listed_are_solved_exactly():
    assert solve(many_areas(0, 40, units=30)).optimal


def test_drawn_shifts_match_the_coverage_and_the_prediction():
    game, rng = airport(2, 3, 4, 3, copies=(2, 2)), Random(0)
    answer = solve(game)
    shifts = [answer.plan.draw(rng) for _ in range(5000)]
    seen = {name: n / 5000 for name, n in Counter(name for shift in shifts for name in shift).items()}
    assert seen == pytest.approx(answer.plan.coverage, abs=0.03)
    attack = answer.outlook.best_response.attack
    mean = sum(game.outcome(attack, shift).stopped for shift in shifts) / 5000
    assert mean == pytest.approx(answer.outlook.best_response.stopped, abs=0.03)


def test_an_attacker_who_has_watched_four_shifts():
    options = outlook(TWINS, Plan.observed([("o1",), ("o1",), ("o2",), ("o1",)]))
    assert options.best_response.attack == Attack("a", ("o1",))
    assert (options.best_response.attacker, options.best_response.defender) == (7.5 - 6, 6 - 0.75)
    assert outlook(TWINS, Plan.observed([])).best_response.attack == Attack("a")


@pytest.mark.parametrize(
    ("orders", "cause"),
    [
        ({"pinned": ("o1",), "forbidden": ("o1",)}, "pinned.1: 'o1' is both pinned and forbidden"),
        ({"pinned": ("o1", "o2")}, "pinned.2: 'o2' makes 2 pinned operations for 1 unit"),
        ({"forbidden": ("dogs",)}, "forbidden.1: unknown operation 'dogs'"),
    ],
)
def test_contradictory_orders_are_refused_with_the_reason(orders, cause):
    with pytest.raises(Fault, match=cause):
        replace(TWINS, **orders)


def test_a_new_plan_starts_from_the_old_one_and_work_is_counted():
    game = airport(5, 3, 6, 3)
    old = solve(game)
    assert solve(game, start=old.plan, work=0).defender_utility == pytest.approx(old.defender_utility)
    for changed in (
        replace(game, resources=2),
        replace(game, resources=4, pinned=("o0",), forbidden=("o1",)),
    ):
        best = stackelberg(*matrices(changed, every_shift(changed)))
        early = solve(changed, start=old.plan, work=1)
        check_honest(changed, early)
        assert early.work == 1
        assert early.bound >= best - 1e-9
        assert pickle.loads(pickle.dumps(early)) == solve(changed, start=old.plan, work=1)
        assert solve(changed, start=old.plan).defender_utility == pytest.approx(best)
