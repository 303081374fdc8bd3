"""Programs end in the same way under either PuLP, and stop when told to."""

import math
import os
import signal
import threading
from random import Random

import pulp
import pytest

from rallypoint.strategies.programs import Ending, minimise
from rallypoint.strategies.stopping import Stop


def shopping(kind, most=10):
    program = pulp.LpProblem("shopping")
    x, y = (program.add_variable(name, 0, most, kind) for name in "xy")
    program += 2 * x + 3 * y + 100
    program += x + y >= 2.5
    return program, x


def market_split():
    """Cornuéjols and Dawande's problem, which takes branch and bound hours. All zeros is a poor solution."""
    random, program = Random(1), pulp.LpProblem("split")
    chosen = [program.add_variable(f"x{n}", 0, 1, pulp.LpInteger) for n in range(50)]
    misses = [program.add_variable(f"miss{n}", 0) for n in range(6)]
    program += pulp.lpSum(misses)
    for miss in misses:
        weights = [random.randrange(100) for _ in chosen]
        program += pulp.lpDot(weights, chosen) + miss == sum(weights) // 2
    return program, misses


@pytest.mark.parametrize(("kind", "bought"), [(pulp.LpContinuous, 2.5), (pulp.LpInteger, 3)])
def test_the_least_cost_includes_the_constant(kind, bought):
    program, x = shopping(kind)
    outcome = minimise(program, Stop())
    assert outcome.ending is Ending.optimal
    assert (x.value(), outcome.objective, outcome.bound) == pytest.approx((bought, *[100 + 2 * bought] * 2))


@pytest.mark.parametrize("kind", [pulp.LpContinuous, pulp.LpInteger])
def test_an_infeasible_program_has_no_solution(kind):
    outcome = minimise(shopping(kind, most=1)[0], Stop())
    assert (outcome.ending, outcome.has_solution) == (Ending.infeasible, False)


@pytest.mark.parametrize("seconds", [0, 0.1])
def test_a_long_solve_ends_at_the_time_limit(seconds):
    outcome = minimise(market_split()[0], Stop(seconds))
    assert outcome.ending is Ending.unfinished
    assert outcome.bound < outcome.objective


def test_a_node_limit_leaves_the_best_solution_in_the_variables():
    program, misses = market_split()
    outcome = minimise(program, Stop(), mip_max_nodes=2)
    assert outcome.ending is Ending.unfinished
    assert 0 < sum(miss.value() for miss in misses) == pytest.approx(outcome.objective)
    assert -math.inf < outcome.bound < outcome.objective


def test_a_signal_gets_into_a_long_solve():
    stop = Stop()
    before = signal.signal(signal.SIGINT, lambda *_: stop.ask())
    timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
    try:
        timer.start()
        assert minimise(market_split()[0], stop).ending is Ending.unfinished
    finally:
        timer.join()
        signal.signal(signal.SIGINT, before)


def test_maximising_is_refused():
    with pytest.raises(ValueError, match="minimise"):
        minimise(pulp.LpProblem("most", pulp.LpMaximize), Stop())
