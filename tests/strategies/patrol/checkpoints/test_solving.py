"""Every method's plan is feasible and worth what it says, and the default is the best there is."""

import json
import pickle
from dataclasses import replace

import pytest
from checkpoint_games import (
    THREE_ROADS,
    brute_force_value,
    grid_game,
    losses_against,
    outcomes,
    ranger_by_simplex,
    untidy_game,
)

from rallypoint.maps.files import InputError
from rallypoint.maps.ground import Travel
from rallypoint.maps.network import Network
from rallypoint.maps.reading import read_map
from rallypoint.scenarios.loading import EXERCISES
from rallypoint.scenarios.patrol.games.checkpoints.budget import Budget
from rallypoint.scenarios.patrol.games.checkpoints.problem import Problem, Target
from rallypoint.strategies.patrol.checkpoints import covering
from rallypoint.strategies.patrol.checkpoints.reading import build
from rallypoint.strategies.patrol.checkpoints.solving import Method, solve
from rallypoint.strategies.stopping import Stop


def check_honest(problem, answer):
    chances, losses = outcomes(answer.mix), losses_against(problem, answer.mix)
    assert sum(chances.values()) == pytest.approx(1)
    for edges in chances:
        assert len(edges) <= problem.units
        assert problem.pinned <= edges
        assert not problem.forbidden & edges
    assert answer.utility == pytest.approx(-max(losses.values(), default=0))
    assert {attack.target: attack.loss for attack in answer.attacks} == pytest.approx(losses)


def test_three_roads_defeat_rangers_bound_and_both_of_its_samplers():
    values = {method: solve(THREE_ROADS, method).utility for method in Method}
    assert values == pytest.approx(
        {
            "exact": -4 / 9,
            "radius": -2 * (1 - 0.9 * 2 / 3 - 0.1),
            "comb": -0.8,
            "independent": -2 * (1 - 0.8 / 2) ** 2,
            "minimum-cut": -2 / 3,
            "uniform": -1 / 2,
            "entry-incident": -2 / 3,
            "weighted-target": -2 / 3,
        }
    )
    assert solve(THREE_ROADS).ranger_bound == pytest.approx(-0.4)


def test_the_exact_method_agrees_with_the_whole_table():
    for problem in map(untidy_game, range(120)):
        answer, value = solve(problem), brute_force_value(problem)
        check_honest(problem, answer)
        assert (answer.utility, answer.bound) == pytest.approx((value, value), abs=1e-7)
        assert answer.ranger_bound == pytest.approx(ranger_by_simplex(problem), abs=1e-7)


@pytest.mark.parametrize("method", [method for method in Method if method != Method.exact])
def test_every_other_method_is_scored_against_the_best_of_all_paths(method):
    for problem in map(untidy_game, range(40)):
        check_honest(problem, solve(problem, method))


def test_the_integer_program_proves_what_the_branching_does(monkeypatch):
    monkeypatch.setattr(covering, "_MOST_CELLS", 0)
    answer = solve(THREE_ROADS)
    assert (answer.utility, answer.bound) == pytest.approx((-4 / 9, -4 / 9))


def test_the_reference_cases(data):
    for case in json.loads((data / "games/checkpoints.json").read_text()):
        answer = solve(build(case["problem"]))
        found = {"defender_utility": answer.utility, "ranger_bound": answer.ranger_bound}
        assert found == pytest.approx(case["expected"], abs=1e-7)
        assert answer.is_optimal


@pytest.mark.parametrize(
    ("change", "value"),
    [
        ({"units": 0}, -2),
        ({"units": 6}, 0),
        ({"targets": (Target(7, 5),)}, 0),
        ({"targets": ()}, 0),
        ({"sources": ()}, 0),
        ({"edges": ()}, 0),
        ({"sources": (0, 1)}, -1),
        ({"pinned": frozenset({3})}, -2 / 3),
        ({"forbidden": frozenset({3})}, -2 / 3),
        ({"forbidden": frozenset({0})}, -1),
    ],
)
def test_odd_games_are_ordinary(change, value):
    problem = replace(THREE_ROADS, **change)
    assert solve(problem).utility == pytest.approx(value)
    for method in Method:
        check_honest(problem, solve(problem, method))


def test_a_target_that_cannot_be_defended_does_not_leave_the_others_open():
    answer = solve(replace(THREE_ROADS, targets=(*THREE_ROADS.targets, Target(0, 50))))
    assert [attack.loss for attack in answer.attacks] == pytest.approx([50, 4 / 9, 4 / 9])


@pytest.mark.parametrize("scale", [1e-9, 1e12])
def test_the_unit_of_loss_does_not_matter(scale):
    answer = solve(replace(THREE_ROADS, targets=(Target(1, scale), Target(2, 2 * scale))))
    assert (answer.utility / scale, answer.bound / scale) == pytest.approx((-4 / 9, -4 / 9))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"pinned": frozenset({1}), "forbidden": frozenset({1})}, "edge 1 is both pinned and forbidden"),
        ({"pinned": frozenset({0, 1, 2})}, r"more edges are pinned \(3\) than there are units \(2\)"),
        ({"forbidden": frozenset({4})}, "there is no edge 4"),
        ({"targets": (Target(1, -3),)}, "the loss at node 1 must be 0 or more"),
        ({"units": -1}, "can't be -1"),
    ],
)
def test_a_contradiction_is_refused_with_its_reason(change, cause):
    with pytest.raises(InputError, match=cause):
        replace(THREE_ROADS, **change)


@pytest.mark.parametrize("rounds", range(4))
def test_a_solve_that_is_cut_short_brackets_the_optimum(rounds):
    answer = solve(THREE_ROADS, budget=Budget(rounds=rounds))
    check_honest(THREE_ROADS, answer)
    assert answer.rounds <= rounds
    assert answer.utility - 1e-9 <= -4 / 9 <= answer.bound + 1e-9


def test_with_no_time_there_is_still_a_plan_and_its_gap():
    answer = solve(THREE_ROADS, stop=Stop(0))
    check_honest(THREE_ROADS, answer)
    assert (answer.utility, answer.bound, answer.gap) == pytest.approx((-0.6, -0.4, 1 / 3))


def test_a_search_that_is_cut_short_never_flatters_the_plan():
    for problem in map(untidy_game, range(40)):
        answer = solve(problem, budget=Budget(steps=15))
        assert answer.utility <= -max(losses_against(problem, answer.mix).values(), default=0) + 1e-9
        assert answer.bound >= brute_force_value(problem) - 1e-9


def test_a_warm_solve_after_any_order_reaches_the_new_optimum():
    for problem in map(untidy_game, range(15)):
        old, free = solve(problem), replace(problem, pinned=frozenset(), forbidden=frozenset())
        for changed in (
            replace(problem, units=problem.units + 1),
            replace(free, units=max(0, problem.units - 1)),
            replace(problem, sources=(*problem.sources, 3)),
            replace(problem, targets=(Target(problem.targets[0].node, 25), *problem.targets[1:])),
            replace(free, forbidden=frozenset(old.mix.deployments[0][:1])),
        ):
            answer = solve(changed, start=old.mix)
            check_honest(changed, answer)
            assert answer.utility == pytest.approx(brute_force_value(changed), abs=1e-7)


def test_a_mix_that_is_still_optimal_is_kept_without_a_round():
    problem = grid_game(8, seed=3)
    old = solve(problem)
    doubled = replace(problem, targets=tuple(Target(t.node, 2 * t.loss) for t in problem.targets))
    new = solve(doubled, start=old.mix)
    assert (old.rounds > 0, new.rounds) == (True, 0)
    assert outcomes(new.mix) == pytest.approx(outcomes(old.mix))


@pytest.mark.parametrize("method", Method)
def test_an_answer_is_plain_data_and_the_same_each_time(method):
    answer = solve(grid_game(6, seed=1), method)
    assert {pickle.loads(pickle.dumps(answer))} == {solve(grid_game(6, seed=1), method)}


def test_on_a_map_the_edges_are_its_roads_and_an_attack_is_a_walk_along_them():
    network = Network(read_map(EXERCISES / "park.json.gz"), Travel.all)
    hubs = [junction for junction, roads in enumerate(network.roads_at) if len(roads) >= 3]
    problem = Problem.on_network(network, hubs[:2], [Target(hubs[-1], 4), Target(hubs[-5], 9)], 2)
    answer = solve(problem)
    assert answer.is_optimal
    assert answer.ranger_bound == pytest.approx(ranger_by_simplex(problem))
    assert len(answer.attacks) == 2
    for attack in answer.attacks:
        at = attack.source
        for road in attack.path:
            assert road in network.roads_at[at]
            at = network.head[2 * road] if network.tail[2 * road] == at else network.tail[2 * road]
        assert (attack.source in hubs[:2], at) == (True, problem.targets[attack.target].node)
