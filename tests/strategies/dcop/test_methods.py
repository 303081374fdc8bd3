import json
from dataclasses import replace
from itertools import combinations, islice, product
from math import inf
from random import Random

import numpy as np
import pytest

from rallypoint.maps.files import InputError
from rallypoint.strategies.allocation import problem as allocation
from rallypoint.strategies.allocation.utilities import Headcount
from rallypoint.strategies.dcop import portfolio, reduction
from rallypoint.strategies.dcop.divide import eu_dac
from rallypoint.strategies.dcop.file.reading import read_problem
from rallypoint.strategies.dcop.graph import Graph
from rallypoint.strategies.dcop.problem import Constraint, Problem, Sense, Variable
from rallypoint.strategies.dcop.relaxation import Relaxation
from rallypoint.strategies.dcop.solving import METHODS, solve
from rallypoint.strategies.dcop.tasks import from_allocation
from rallypoint.strategies.stopping import Stop
from tests.strategies.allocation import oracles
from tests.strategies.allocation import problems as allocations
from tests.strategies.dcop.problems import AGREE, awkward, binary, brute_force, ising, worked_example


def dice():
    return np.random.default_rng(0)


def ring(count, table):
    return binary(count, [((i, (i + 1) % count), table) for i in range(count)])


def test_the_papers_worked_example():
    problem = worked_example()
    first, second = islice(eu_dac(Graph(problem), dice(), gamma=0.12), 2)
    assert (first.candidates[0].tolist(), second.candidates[0].tolist()) == ([1, 1, 1], [0, 0, 1])
    assert [problem.value(cycle.candidates[0]) for cycle in (first, second)] == [13, 18]
    assert [round(cycle.bounds.sum()) for cycle in (first, second)] == [30, 25]
    assert solve(problem).value == brute_force(problem) == 23


@pytest.mark.parametrize("method", METHODS)
def test_value_and_bound_bracket_the_optimum_at_every_cycle(method):
    for seed in range(50):
        problem = awkward(seed, widest=2 if method == "eu-dac-agents" else 3)
        seen, sense, best = [], problem.sense, brute_force(problem)
        solution = solve(problem, method, cycles=30, seed=seed, watch=seen.append)
        for standing in (*seen, *solution.history):
            assert sense * standing.value - 1e-9 <= sense * best <= sense * standing.bound + 1e-9
        assert solution.value == pytest.approx(problem.value(solution.choices))
        if method == "auto" or solution.optimal:
            assert solution.optimal
            assert solution.value == pytest.approx(best)


@pytest.mark.parametrize("worthwhile", [0, 2], ids=["folded", "whole"])
def test_the_default_finds_the_optimum_without_exact_elimination(monkeypatch, worthwhile):
    monkeypatch.setattr(reduction, "WORTHWHILE", worthwhile)
    monkeypatch.setattr(portfolio, "EXACT_ENTRIES", 0)
    for seed in range(60):
        problem = awkward(seed)
        best, solution = brute_force(problem), solve(problem, cycles=500)
        assert solution.value == pytest.approx(best)
        assert problem.sense * solution.bound >= problem.sense * best - 1e-9


@pytest.mark.parametrize("size", [2, 3])
def test_cycle_constraints_never_cut_off_the_optimum(size):
    random, looped = dice(), 0
    for _ in range(6):
        count = 12 - 2 * size
        pairs = [
            (pair, random.normal() * 4 * np.eye(size) + random.random((size, size)))
            for pair in combinations(range(count), 2)
        ]
        problem = binary(count, pairs, size)
        best, relaxation = brute_force(problem), Relaxation(Graph(problem), random)
        lasts = []
        for _ in range(6):
            lasts.append(list(relaxation.steps(30))[-1])
            relaxation.tighten()
        assert min(cycle.bounds.sum() for cycle in lasts) >= best - 1e-9
        looped += lasts[-1].messages > lasts[0].messages
    assert looped >= 3


def test_a_cycle_constraint_proves_that_an_odd_ring_cannot_alternate(monkeypatch):
    monkeypatch.setattr(portfolio, "EXACT_ENTRIES", 0)
    monkeypatch.setattr(reduction, "WORTHWHILE", 2)
    problem = ring(7, -AGREE / 3)
    assert solve(problem, "eu-dac", cycles=100).bound == pytest.approx(7 / 3)
    solution = solve(problem)
    assert (solution.value, solution.bound) == pytest.approx((5 / 3, 5 / 3))


@pytest.mark.parametrize("k", [2, 3])
def test_mgm_ends_where_no_k_variables_can_gain(k):
    for seed in range(25):
        problem = awkward(seed)
        solution = solve(problem, f"mgm-{k}", seed=seed)
        sizes = [len(variable.domain) for variable in problem.variables]
        *_, (last,) = (
            c.candidates for c in METHODS[f"mgm-{k}"](Graph(problem), None, dice(), None) if c.candidates
        )
        assert solution.optimal or solution.guarantee is not None
        if abs(problem.value(last)) < inf:
            near = (other for other in product(*map(range, sizes)) if (other != last).sum() <= k)
            assert (
                max(problem.sense * problem.value(other) for other in near)
                <= problem.sense * problem.value(last) + 1e-9
            )


@pytest.mark.parametrize(("k", "share"), [(2, 1 / 3), (3, 2 / 4)])
def test_the_guarantee_on_a_ring_is_pearce_and_tambes(k, share):
    assert solve(ring(9, -AGREE), f"mgm-{k}").guarantee == pytest.approx(share)


def test_max_sum_is_exact_on_a_chain():
    random = dice()
    problem = binary(6, [((i, i + 1), random.random((3, 3))) for i in range(5)], size=3)
    assert solve(problem, "max-sum", cycles=200).value == pytest.approx(brute_force(problem))


def test_hard_constraints_that_cannot_all_hold_are_proven_so_and_broken_least():
    problem = ring(5, np.array([[-inf, 0], [0, -inf]]))
    solution = solve(problem)
    assert solution.value == solution.bound == -inf
    assert len(problem.broken(solution.choices)) == 1


@pytest.mark.parametrize("method", ["auto", "eu-dac", "dacsa"])
@pytest.mark.parametrize("cost", [1e9, 1e18, 1e90])
def test_a_huge_cost_beside_small_ones_gives_no_false_bound(method, cost):
    for seed in range(20):
        problem = awkward(seed)
        finite = (replace(each, table=np.clip(each.table, -cost, cost)) for each in problem.constraints)
        problem = replace(problem, constraints=tuple(finite))
        best, solution = problem.sense * brute_force(problem), solve(problem, method, cycles=40)
        assert problem.sense * solution.bound >= best - 1e-9 * (1 + abs(best))
        assert solution.value == pytest.approx(problem.value(solution.choices))


def test_it_stops_at_a_gap_a_cycle_limit_or_a_stop():
    problem = ising("random")
    history = solve(problem, gap=0.3).history
    assert history[-1].relative_gap <= 0.3 < history[-2].relative_gap
    assert solve(problem, cycles=17).cycles == 17
    stop = Stop()
    assert solve(problem, stop=stop, watch=lambda standing: standing.cycle == 9 and stop.ask()).cycles == 9
    assert solve(problem, stop=Stop(0)).cycles == 0


def test_one_seed_gives_one_answer():
    assert solve(ising("random"), cycles=400, seed=3) == solve(ising("random"), cycles=400, seed=3)


def test_eu_dac_sends_one_message_each_way_between_neighbours_in_a_cycle():
    assert solve(ring(7, -AGREE), "eu-dac", cycles=10).messages == 7 * 2 * 10


@pytest.mark.parametrize("method", ["eu-dac", "auto"])
def test_an_allocation_problem_is_bracketed_with_its_pins_and_bans_kept(method):
    found = 0
    for seed in range(25):
        random = Random(seed)
        names, tasks = [f"a{n}" for n in range(4)], [f"t{n}" for n in range(5)]
        problem = allocation.Problem(
            tuple(allocations.random_agent(random, name, tasks) for name in names),
            tuple(allocation.Task(name, allocations.awkward(random, names)) for name in tasks[:4]),
        )
        best, solution = oracles.brute_force(problem), solve(from_allocation(problem), method, cycles=30)
        assert all(
            solution.assignment[each.name] in oracles.choices(problem, each) for each in problem.agents
        )
        assert solution.value == pytest.approx(problem.value(solution.assignment))
        assert solution.value - 1e-9 <= best <= solution.bound + 1e-9
        found += solution.value == pytest.approx(best)
    assert found >= 23


def test_a_task_for_forty_of_sixty_agents_needs_no_table():
    agents = tuple(allocation.Agent(f"a{n}", {"levee": -n / 100}) for n in range(60))
    problem = allocation.Problem(agents, (allocation.Task("levee", Headcount((0,) * 40 + (50,))),))
    solution = solve(from_allocation(problem), "eu-dac", cycles=5)
    assert solution.value == pytest.approx(50 - sum(range(40)) / 100)


@pytest.mark.parametrize(
    ("scope", "table", "cause"),
    [
        ((0, 0), np.zeros((2, 2)), "twice"),
        ((1,), np.zeros(2), "lacks"),
        ((0,), np.zeros(3), "does not match"),
        ((0,), np.array([0, np.nan]), "not a number"),
        ((0,), np.array([0, -inf]), "gain beyond"),
    ],
)
def test_a_malformed_problem_is_refused(scope, table, cause):
    with pytest.raises(InputError, match=cause):
        solve(Problem((Variable("x", (0, 1)),), (Constraint("c", scope, table),), Sense.MIN))


@pytest.mark.parametrize(
    "name", ["ising/ising_grid_0.yaml", "ising/ising_random_3.yaml", "pydcop/SimpleHouse.yml"]
)
def test_the_default_proves_optima_that_another_solver_found(data, name):
    best = json.loads((data / "dcop/optima.json").read_text())[name]["optimum"]
    solution = solve(read_problem(data / "dcop" / name))
    assert (solution.value, solution.bound) == pytest.approx((best, best))
