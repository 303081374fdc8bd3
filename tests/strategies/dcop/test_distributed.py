"""The vectorised rounds give what separate agents get from their neighbours' messages alone."""

from itertools import islice

import networkx as nx
import numpy as np
import pytest

from rallypoint.strategies.dcop import local
from rallypoint.strategies.dcop.agents import exchange, team_of
from rallypoint.strategies.dcop.divide import eu_dac
from rallypoint.strategies.dcop.graph import Graph
from rallypoint.strategies.dcop.problem import Constraint, Problem, Variable
from tests.strategies.dcop.problems import links

COUNT, CYCLES = 12, 45


def dice():
    return np.random.default_rng(1)


@pytest.fixture(params=range(3))
def problem(request):
    random = np.random.default_rng(request.param)
    sizes = random.integers(2, 5, COUNT).tolist()
    scopes = [
        *((n,) for n in range(COUNT)),
        *links(("smallworld", "random")[request.param % 2], COUNT, random),
    ]
    constraints = (Constraint("", scope, random.normal(size=[sizes[n] for n in scope])) for scope in scopes)
    return Problem(tuple(Variable(f"x{n}", range(size)) for n, size in enumerate(sizes)), tuple(constraints))


def knowledge(problem):
    """Each agent's own rewards, and its table with each neighbour."""
    tables = [{} for _ in problem.variables]
    for constraint in problem.constraints[COUNT:]:
        first, second = constraint.scope
        tables[first][second], tables[second][first] = constraint.table, constraint.table.T
    return [constraint.table for constraint in problem.constraints[:COUNT]], tables


def test_eu_dac_agents_choose_the_same_candidates_and_learn_the_same_totals(problem):
    graph = Graph(problem)
    team, cycles = team_of(graph, dice()), list(islice(eu_dac(graph, dice()), CYCLES))
    values = [[problem.value(candidate) for candidate in cycle.candidates] for cycle in cycles]
    for number, cycle in enumerate(cycles):
        assert exchange(team) == cycle.messages
        assert np.array_equal(np.transpose([agent.candidates[number] for agent in team]), cycle.candidates)
        for agent in team:
            if heard := agent.verdict.cycle + 1:
                assert agent.verdict.value == pytest.approx(np.max(values[:heard]))
                assert agent.verdict.bound == pytest.approx(min(each.bounds.sum() for each in cycles[:heard]))
                won, rule = agent.verdict.winner
                assert agent.value == cycles[won].candidates[rule][team.index(agent)]
    height = nx.eccentricity(nx.Graph([each.scope for each in problem.constraints[COUNT:]]), 0)
    assert min(agent.verdict.cycle for agent in team) >= CYCLES - 2 * height - 3
    assert max(len(agent.candidates) for agent in team) <= 2 * height + 3


def test_max_sum_by_separate_agents(problem, monkeypatch):
    monkeypatch.setattr(local, "NOISE", 0)
    own, tables = knowledge(problem)
    heard = [{other: np.zeros(len(own[n])) for other in tables[n]} for n in range(COUNT)]
    for cycle in islice(local.max_sum(Graph(problem), dice()), CYCLES):
        sent = [
            {to: own[n] + sum(heard[n].values()) - heard[n][to] for to in tables[n]} for n in range(COUNT)
        ]
        for n in range(COUNT):
            for other, table in tables[n].items():
                heard[n][other] = 0.9 * heard[n][other] + 0.1 * (table + sent[other][n]).max(1)
        assert cycle.candidates[0].tolist() == [
            (own[n] + sum(heard[n].values())).argmax() for n in range(COUNT)
        ]


def test_dsa_by_separate_agents(problem):
    own, tables = knowledge(problem)
    graph, coins = Graph(problem), dice()
    values = graph.random_choices(coins).tolist()
    for cycle in islice(local.dsa(graph, dice()), CYCLES):
        coins.random(graph.slots.cells)  # These settle ties, and there are none.
        rewards = [
            own[n] + sum(table[:, values[other]] for other, table in tables[n].items()) for n in range(COUNT)
        ]
        values = [
            rewards[n].argmax() if coin < 0.7 else values[n] for n, coin in enumerate(coins.random(COUNT))
        ]
        assert cycle.candidates[0].tolist() == values
