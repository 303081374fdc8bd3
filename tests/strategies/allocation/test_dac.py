from copy import deepcopy
from dataclasses import replace
from random import Random

import pytest

from rallypoint.strategies.allocation.methods import METHODS
from rallypoint.strategies.allocation.network import Network
from rallypoint.strategies.allocation.problem import Agent, Problem, Task
from rallypoint.strategies.allocation.utilities import Headcount
from tests.strategies.allocation import oracles, problems
from tests.strategies.allocation.storm import Storm

EU_DAC = METHODS["eu-dac"]


def settled(problem, method=EU_DAC, **options):
    network = Network(problem, method, **options)
    network.settle()
    return network


def assert_bracketed(network):
    problem, qualities = network.problem, network.qualities
    assert sum(quality.nodes for quality in qualities) == len(network.peers)
    assert sum(quality.value for quality in qualities) == pytest.approx(problem.value(network.assignment))
    assert sum(quality.bound for quality in qualities) >= oracles.brute_force(problem) - 1e-9
    assert all(network.assignment[each.name] in oracles.choices(problem, each) for each in problem.agents)


def test_wages_prove_that_one_agent_cannot_earn_two_rewards():
    tasks = Task("fire", Headcount((0, 5))), Task("leak", Headcount((0, 3)))
    network = settled(Problem((Agent("ann", {"fire": 0, "leak": 0}),), tasks))
    (quality,) = network.qualities
    assert network.assignment == {"ann": "fire"}
    assert (quality.value, quality.bound) == pytest.approx((5, 5))
    wages = network.agents["ann"].sketch().offers
    assert 3 <= wages["leak"] <= wages["fire"] <= 5


def test_value_and_bound_bracket_the_optimum_after_crashes_dead_zones_and_long_delays():
    for seed in range(15):
        assert_bracketed(Storm(seed, EU_DAC).rage(10).clear_up())


def test_every_quality_shown_on_the_way_is_true():
    for seed in range(2):
        problem = problems.crowded(Random(seed), 4, 4, 100)
        best, network, shown = oracles.brute_force(problem), Network(problem, EU_DAC, seed, (0, 30)), 0
        while network.step():
            for quality in network.qualities:
                if quality.nodes == 8:
                    shown += 1
                    assert quality.value - 1e-9 <= best <= quality.bound + 1e-9
        assert shown


def test_the_wages_alone_come_near_the_optimum_and_prove_it():
    cases = [problems.scattered(Random(seed), 5, 8, problems.table) for seed in range(4)]
    best = sum(map(oracles.brute_force, cases))
    qualities = [q for case in cases for q in settled(case, replace(EU_DAC, recruits=False)).qualities]
    assert sum(quality.value for quality in qualities) >= 0.97 * best
    each_alone = sum(max(task.utility.values.values()) for case in cases for task in case.tasks)
    assert -1e-9 <= sum(quality.bound for quality in qualities) - best <= (each_alone - best) / 4


def test_a_change_starts_from_the_old_wages_and_a_copy_goes_on_alike():
    network = settled(problems.nearby(Random(1), 12, 20, problems.table))
    cold = network.traffic.messages
    network.remove("t3")
    twin = deepcopy(network)
    network.settle()
    twin.settle()
    assert network.traffic.messages - cold < cold / 3
    assert (twin.assignment, twin.qualities) == (network.assignment, network.qualities)
