from random import Random
from statistics import fmean

import pytest

from rallypoint.strategies.allocation.methods import METHODS
from rallypoint.strategies.allocation.network import Network
from rallypoint.strategies.allocation.problem import Task
from rallypoint.strategies.allocation.quality import Basis
from rallypoint.strategies.allocation.utilities import Headcount, Table
from tests.strategies.allocation import oracles, problems
from tests.strategies.allocation.storm import Storm

PROVING = ["bms", "bfms", "g-bfms", "assisted"]


def solve(problem, name, seed=0):
    network = Network(problem, METHODS[name], seed)
    network.settle()
    return network


def value(network):
    return network.problem.value(network.assignment)


def test_the_milp_agrees_with_brute_force():
    for seed in range(15):
        problem = Storm(seed, METHODS["auction"]).network.problem
        assert oracles.optimum(problem) == pytest.approx(oracles.brute_force(problem))


@pytest.mark.parametrize("name", PROVING)
def test_on_a_tree_the_answer_is_the_best_and_proven_so_despite_ties_and_changes(name):
    for seed in range(30):
        random = Random(seed)
        network = solve(problems.random_tree(random, 10), name, seed)
        for _ in range(3):
            best = oracles.brute_force(network.problem)
            assert value(network) == pytest.approx(best)
            assert sum(quality.bound for quality in network.qualities) == pytest.approx(best)
            task = random.choice(list(network.tasks.values()))
            network.put(Task(task.name, problems.awkward(random, list(task.sketch().weights))))
            network.settle()


@pytest.mark.parametrize("name", ["max-sum", "fms"])
def test_max_sum_on_the_whole_graph_is_exact_on_a_chain_without_ties(name):
    for seed in range(5):
        teams = {f"t{n}": [f"a{n}", f"a{n + 1}"] for n in range(4)}
        tables = [problems.table(Random(f"{seed}/{task}"), team) for task, team in teams.items()]
        problem = problems.assemble([f"a{n}" for n in range(5)], teams, tables)
        assert value(solve(problem, name)) == pytest.approx(oracles.brute_force(problem))


def test_fast_max_sum_sends_fewer_offers_than_max_sum_for_the_same_answer():
    problem = problems.scattered(Random(0), 5, 10, problems.table)
    plain, fast = solve(problem, "max-sum"), solve(problem, "fms")
    assert fast.assignment == plain.assignment
    assert fast.traffic.notes["max-sum"] < plain.traffic.notes["max-sum"] / 2


@pytest.mark.parametrize("name", PROVING)
def test_after_a_storm_the_value_is_true_and_the_bound_holds(name):
    for seed in range(40):
        network = Storm(seed, METHODS[name]).rage(10).clear_up()
        qualities = network.qualities
        assert sum(quality.nodes for quality in qualities) == len(network.peers)
        assert sum(quality.value for quality in qualities) == pytest.approx(value(network))
        assert sum(quality.bound for quality in qualities) >= oracles.brute_force(network.problem) - 1e-6


@pytest.mark.parametrize("name", ["bfms", "assisted"])
def test_a_bound_read_while_messages_are_in_flight_holds_too(name):
    for seed in range(6):
        problem = problems.scattered(Random(seed), 4, 5, problems.deadline)
        network, best, seen = (
            Network(problem, METHODS[name], seed, delays=(0, 30)),
            oracles.brute_force(problem),
            0,
        )
        while network.step():
            for quality in network.qualities:
                if quality.nodes == len(network.peers):
                    seen += 1
                    assert quality.value - 1e-6 <= best <= quality.bound + 1e-6
        assert seen


@pytest.mark.parametrize("name", ["auction", "fms", "assisted"])
def test_after_a_storm_every_agent_has_an_allowed_task_that_expects_it(name):
    for seed in range(25):
        network = Storm(seed, METHODS[name]).rage(10).clear_up()
        for agent in network.problem.agents:
            task = network.assignment[agent.name]
            assert task in oracles.choices(network.problem, agent)
        for task, peer in network.tasks.items():
            assert peer.team == {agent for agent, taken in network.assignment.items() if taken == task}


def test_the_papers_bound_adds_the_dropped_weight_while_prices_prove_the_optimum():
    both, ann, bob = frozenset({"ann", "bob"}), frozenset({"ann"}), frozenset({"bob"})
    tables = [Table({ann: 6, bob: 7, both: 7}), Table({ann: 1, bob: 3, both: 4.5})]
    problem = problems.assemble(sorted(both), {"fire": both, "leak": both}, tables)
    # The weights are 6 and 7 at the fire, 1.5 and 3.5 at the leak. Ann's edge to the leak is dropped.
    (quality,) = solve(problem, "bfms").qualities
    assert (quality.value, quality.dropped, quality.bound, quality.basis) == (9, 1.5, 10.5, Basis.TREE)
    assert quality.ratio == 10.5 / 9
    (quality,) = solve(problem, "assisted").qualities
    assert (quality.value, quality.bound, quality.basis) == (9, pytest.approx(9), Basis.PRICES)


def test_a_ratio_means_nothing_when_the_value_is_not_positive():
    (quality,) = solve(problems.assemble(["ann"], {"fire": ["ann"]}, [Headcount((-3, -1))]), "bfms").qualities
    assert (quality.value, quality.bound, quality.ratio) == (-1, -1, None)


@pytest.mark.parametrize("utility", [problems.table, problems.deadline])
def test_polish_comes_within_three_percent_of_the_optimum_with_a_tighter_bound(utility):
    shares = []
    for seed in range(3):
        problem = problems.scattered(Random(seed), 20, 60, utility)
        plain, polished, best = solve(problem, "bfms"), solve(problem, "assisted"), oracles.optimum(problem)
        tight, loose = (sum(quality.bound for quality in net.qualities) for net in (polished, plain))
        assert value(plain) <= value(polished) <= best + 1e-6
        assert best - 1e-6 <= tight < loose
        shares.append(value(polished) / best)
    assert fmean(shares) >= 0.97


@pytest.mark.parametrize("name", ["auction", "assisted"])
def test_a_task_for_twelve_draws_exactly_twelve_of_thirty(name):
    agents = [f"a{number}" for number in range(30)]
    tasks = {"levee": agents, "door": agents}
    network = solve(problems.assemble(agents, tasks, [Headcount((0,) * 12 + (50,)), Headcount((0, 1))]), name)
    assert value(network) == 51
    assert [len(network.tasks[task].team) for task in tasks] == [12, 1]


@pytest.mark.parametrize("name", ["auction", "assisted"])
def test_after_a_storm_no_idle_agent_could_add_anything_by_joining_a_task(name):
    for seed in range(40):
        network = Storm(seed, METHODS[name]).rage(10).clear_up()
        problem, assignment = network.problem, network.assignment
        for agent in (agent for agent in problem.agents if assignment[agent.name] is None):
            for task in oracles.choices(problem, agent):
                assert problem.value({**assignment, agent.name: task}) <= value(network) + 1e-4
