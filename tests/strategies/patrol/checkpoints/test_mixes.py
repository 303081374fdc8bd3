"""Draws follow their mix, and attackers answer what they believe."""

from collections import Counter
from dataclasses import replace
from itertools import combinations
from random import Random

import pytest
from checkpoint_games import THREE_ROADS, outcomes, untidy_game

from rallypoint.scenarios.patrol.games.checkpoints.attacks import best_attacks
from rallypoint.scenarios.patrol.games.checkpoints.mixes import AddedUp, Listed
from rallypoint.scenarios.patrol.games.checkpoints.problem import Problem, Target
from rallypoint.strategies.patrol.checkpoints.covering import Covering
from rallypoint.strategies.patrol.checkpoints.sampling import comb
from rallypoint.strategies.patrol.checkpoints.solving import Method, solve
from rallypoint.strategies.stopping import Stop

DRAWS = 2000
PINNED = replace(THREE_ROADS, edges=(*THREE_ROADS.edges, (0, 2)), units=3, pinned=frozenset({4}))


@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize("luck", [lambda random: random, Random.random], ids=["generator", "number"])
def test_draws_come_as_often_as_the_mix_says(method, luck):
    mix, random = solve(PINNED, method).mix, Random(1)
    chances, seen = outcomes(mix), Counter(frozenset(mix.draw(luck(random))) for _ in range(DRAWS))
    assert seen.keys() <= chances.keys()
    for edges, chance in chances.items():
        assert seen[edges] / DRAWS == pytest.approx(chance, abs=4 * (chance * (1 - chance) / DRAWS) ** 0.5)
    guarded = {
        edge: sum(c for edges, c in chances.items() if edge in edges) for edge in set().union(*chances)
    }
    assert mix.marginals() == pytest.approx(guarded)


def test_the_comb_meets_its_marginals_and_keeps_neighbours_apart():
    marginals = {7: 0.5, 2: 0.25, 9: 0.25, 4: 1.0, 5: 0.4}
    mix = comb(marginals)
    assert mix.marginals() == pytest.approx(marginals)
    assert mix.caught([7, 2, 9]) == 1


def test_the_comb_gives_rangers_value_against_the_attacker_who_adds_up():
    for problem in map(untidy_game, range(40)):
        answer = solve(problem, Method.comb)
        for attack in best_attacks(problem, AddedUp(answer.mix.marginals()))[:1]:
            loss = problem.targets[attack.target].loss * (1 - answer.mix.caught(attack.path))
            assert (attack.loss, loss) == pytest.approx((-answer.ranger_bound,) * 2, abs=1e-9)


def test_an_observer_sees_that_two_posts_go_together_and_an_adder_does_not():
    two_roads = Problem(((0, 1), (1, 2), (0, 2)), (0,), (Target(2, 10),), 2)
    seen = Listed.observed([(0, 1), (1, 0), (2,), (2,), (2,)])
    [observer], [adder] = best_attacks(two_roads, seen), best_attacks(two_roads, AddedUp(seen.marginals()))
    assert (observer.path, observer.loss) == ((0, 1), pytest.approx(6))
    assert (adder.path, adder.loss) == ((2,), pytest.approx(4))


def test_an_attacker_who_has_seen_nothing_takes_the_short_way_to_the_dearest_target():
    attack = best_attacks(replace(THREE_ROADS, lengths=(5, 2, 9, 1)), Listed.observed([]))[0]
    assert (attack.target, attack.path, attack.caught) == (1, (1, 3), 0)


def test_weighted_target_shares_out_what_a_certain_post_cannot_use():
    star = Problem(((0, 1), (0, 2), (0, 3)), (0,), (Target(1, 100), Target(2, 3), Target(3, 1)), 2)
    assert solve(star, Method.weighted_target).mix.marginals() == pytest.approx({0: 1, 1: 0.75, 2: 0.25})


@pytest.mark.parametrize("units", [1, 2, 4])
def test_the_defenders_oracle_finds_the_best_of_all_deployments(units):
    random = Random(units)
    for _ in range(20):
        weights = {tuple(random.sample(range(12), 3)): random.random() for _ in range(15)}
        best = min(
            sum(weight for path, weight in weights.items() if not set(edges) & set(path))
            for edges in combinations(range(12), units)
        )
        bound, found = Covering(weights, units).fully(best + 0.01, 1000, Stop())
        assert (bound, min(found)[0]) == pytest.approx((best, best))
