import os
import subprocess
import sys
from pathlib import Path
from statistics import fmean

import pytest

from rallypoint.scenarios.rescue.model import Order
from rallypoint.strategies.sandbox.repair.manager import Objective, RepairManager
from rallypoint.strategies.sandbox.repair.policy import build_policy
from rallypoint.strategies.sandbox.repair.problem import Action, Option, Problem, Situation, Start, Task
from rallypoint.strategies.sandbox.repair.simple import RandomRepairs
from tests.strategies.sandbox.repair.optimum import Optimum
from tests.strategies.sandbox.repair.workshop import (
    advance,
    alone,
    begin,
    play,
    small_situation,
    task,
    together,
    usual_situation,
    worker,
)


def policies_asked_for():
    info = build_policy.cache_info()
    return info.hits + info.misses


@pytest.mark.parametrize(("failure", "option"), [(0.2, 0), (0.6, 1)])
def test_a_quick_option_is_taken_unless_its_retries_make_it_slower(failure, option):
    # 3 / 0.8 = 3.75 and 3 / 0.4 = 7.5 minutes, against 5.
    site = Situation((task(alone("gas", 3, failure), alone("gas", 5)),), (worker("gas"),))
    assert RepairManager().assign(site) == (Start(0, 0, option, (0,), (0,)),)


@pytest.mark.parametrize(("away", "finish"), [(2, 2 + 3), (9, 10)])
def test_a_specialist_is_waited_for_only_when_that_is_quicker(away, finish):
    site = Situation(
        (task(alone("minor", 10), alone("major", 3)),), (worker("minor"), worker("major", free_in=away))
    )
    assert play(RepairManager(), site).finish == finish


def test_the_versatile_worker_is_left_the_job_that_only_it_can_do():
    site = Situation(
        (task(alone("gas", 5), value=9), task(alone("power", 5))),
        (worker("gas", "power"), worker("gas", "water", "survey")),
    )
    assert play(RepairManager(), site).finish == 5


def test_a_worker_fits_in_a_short_job_but_not_a_long_one_before_a_partner_comes():
    tasks = (
        task(together(4, "gas", "power"), value=20),
        task(alone("gas", 9), value=6),
        task(alone("gas", 2)),
    )
    site = Situation(tasks, (worker("gas"), worker("power", free_in=3)))
    assert RepairManager().assign(site) == (Start(2, 0, 0, (0,), (0,)),)


def test_actions_in_any_order_run_side_by_side_on_one_kit():
    option = Option(Order.ANY_ORDER, (Action("gas", 4, 0), Action("power", 3, 0)), kit="gas")
    site = Situation((task(option),), (worker("power"), worker("gas")), (("gas", 1),))
    assert RepairManager().assign(site) == (Start(0, 0, 0, (0, 1), (1, 0)),)


def test_the_one_kit_goes_where_it_saves_most():
    tasks = tuple(task(alone("gas", minutes), alone("gas", 1, kit="gas")) for minutes in (3, 12))
    assert play(RepairManager(), Situation(tasks, (worker("gas"),), (("gas", 1),))).finish == 3 + 1


def test_the_task_worth_most_a_minute_comes_first():
    tasks = (task(alone("gas", 2), value=1), task(alone("gas", 4), value=6), task(alone("gas", 1), value=1))
    assert play(RepairManager(), Situation(tasks, (worker("gas"),))).wait == (6 * 4 + 5 + 7) / 8


def test_a_task_that_others_must_finish_comes_last():
    stuck = Task((Problem((alone("gas", 2),)), Problem((alone("water", 2),))), value=2)
    [start] = RepairManager().assign(Situation((stuck, task(alone("gas", 2))), (worker("gas"),)))
    assert start.task == 1


def test_scoring_by_idle_time_prefers_keeping_both_busy_to_finishing_soon():
    site = Situation((task(alone("gas", 2), together(8, "gas", "gas")),), (worker("gas"), worker("gas")))
    assert play(RepairManager(objective=Objective.IDLE), site).finish == 8
    assert play(RepairManager(), site).finish == 2


def test_one_policy_serves_while_all_goes_as_planned():
    site = Situation(tuple(task(alone("gas", m)) for m in (2, 3, 4, 5, 7)), (worker("gas"), worker("gas")))
    before = policies_asked_for()
    assert play(RepairManager(Objective.FINISH), site).finish == 11
    assert policies_asked_for() == before + 1


def test_a_worker_stops_waiting_for_a_specialist_who_is_held_up():
    tasks = (task(alone("minor", 10), alone("major", 3)),)
    manager = RepairManager()
    assert manager.assign(Situation(tasks, (worker("minor"), worker("major", free_in=2)))) == ()
    held_up = Situation(tasks, (worker("minor"), worker("major", free_in=20)))
    assert manager.assign(held_up) == (Start(0, 0, 0, (0,), (0,)),)


def test_a_kit_that_arrives_is_used():
    slow = task(alone("gas", 9), alone("gas", 1, kit="gas"))
    site = Situation((task(alone("gas", 1)), slow), (worker("gas"),))
    manager = RepairManager()
    _, [(_, later)] = advance(begin(site, manager.assign(site)))
    assert manager.assign(later._replace(kits=(("gas", 1),))) == (Start(1, 0, 1, (0,), (0,)),)


def test_the_same_site_under_other_names_and_in_another_order_shares_its_policy():
    def site(first, second, step):
        tasks = (task(alone(first, 3), alone(second, 4)), task(alone(second, 6, 0.3)))
        return Situation(tasks[::step], (worker(first), worker(first, second))[::step])

    RepairManager().assign(site("gas", "power", 1))
    built = build_policy.cache_info().misses
    starts = RepairManager().assign(site("x", "y", -1))
    assert build_policy.cache_info().misses == built
    assert set(starts) == {Start(0, 0, 0, (0,), (0,)), Start(1, 0, 0, (0,), (1,))}


def test_answers_do_not_depend_on_what_is_cached():
    class Forgetful(RepairManager):
        def assign(self, situation):
            build_policy.cache_clear()
            return super().assign(situation)

    for seed in range(30):
        play(RepairManager(), usual_situation(seed), seed + 1)
        assert play(RepairManager(), usual_situation(seed), seed) == play(
            Forgetful(), usual_situation(seed), seed
        )


def test_answers_do_not_depend_on_the_hash_seed():
    script = (
        "from rallypoint.strategies.sandbox.repair.manager import RepairManager\n"
        "from tests.strategies.sandbox.repair.workshop import play, usual_situation\n"
        "for seed in range(40):\n"
        "    print([starts for _, starts in play(RepairManager(), usual_situation(seed)).decisions])"
    )
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", script],
            cwd=Path(__file__).parents[4],
            env=os.environ | {"PYTHONHASHSEED": seed},
        )
        for seed in "12"
    )
    assert first.count(b"Start") > 40
    assert first == second


def test_the_exact_solver_agrees_with_arithmetic():
    # The later of two jobs of a minute that each fail half the time: 2 + 2 - 1 / (1 - 1/4).
    site = Situation((task(alone("gas", 1, 0.5)),) * 2, (worker("gas"),) * 2)
    optimum = Optimum(site)
    assert optimum.cost("finish") == pytest.approx(8 / 3, abs=1e-5)
    assert optimum.cost("wait") == pytest.approx(2, abs=1e-5)


@pytest.fixture(scope="module")
def optima():
    return [Optimum(small_situation(seed)) for seed in range(30)]


def mean_gap(optima, make_reasoner, measure):
    return fmean(optimum.gaps(make_reasoner, runs=5)[measure] for optimum in optima)


@pytest.mark.parametrize(
    ("objective", "measure", "most"),
    [
        (Objective.FINISH, "finish", 0.03),
        (Objective.VALUE, "wait", 0.03),
        (Objective.BALANCED, "finish", 0.05),
        (Objective.BALANCED, "wait", 0.05),
    ],
)
def test_small_sites_are_repaired_nearly_as_soon_as_they_can_be(optima, objective, measure, most):
    assert -1e-6 < mean_gap(optima, lambda _: RepairManager(objective), measure) < most


def test_the_default_beats_idle_time_which_beats_chance(optima):
    default = mean_gap(optima, lambda _: RepairManager(), "finish")
    idle = mean_gap(optima, lambda _: RepairManager(Objective.IDLE), "finish")
    assert default < idle < mean_gap(optima, RandomRepairs, "finish")
