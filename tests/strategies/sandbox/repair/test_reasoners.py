"""What every repair reasoner promises."""

import copy
from collections import Counter
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rallypoint.scenarios.rescue.model import Order
from rallypoint.strategies.sandbox.repair.manager import Objective, RepairManager
from rallypoint.strategies.sandbox.repair.problem import (
    Action,
    Option,
    Problem,
    Situation,
    Start,
    Task,
    Worker,
)
from rallypoint.strategies.sandbox.repair.simple import RandomRepairs
from tests.strategies.sandbox.repair.workshop import (
    alone,
    attempts_ready,
    can_complete,
    check,
    open_problems,
    play,
    task,
    together,
    usual_situation,
    worker,
)

each_reasoner = pytest.mark.parametrize(
    "make",
    [RepairManager, lambda: RepairManager(Objective.IDLE), lambda: RandomRepairs(7)],
    ids=["manager", "idle", "random"],
)


def tuples(items, least, most):
    return st.lists(items, min_size=least, max_size=most).map(tuple)


skills = st.sampled_from("abc")
actions = st.builds(Action, skills, st.sampled_from([0.1, 1, 2.3, 7]), st.sampled_from([0, 0, 0.3, 0.7, 1]))
kinds = st.sampled_from([None, None, "x", "y"])
options = st.builds(
    Option, st.sampled_from(Order), tuples(actions, 1, 3), kinds, st.just(frozenset()), st.just(())
)
problems = st.builds(Problem, tuples(options, 1, 3), st.sampled_from([False, False, False, True]))
tasks = st.builds(Task, tuples(problems, 1, 2), st.sampled_from([1, 0, 5]))
workers = st.builds(Worker, st.frozensets(skills, min_size=1), st.sampled_from([0, 0, 0.2, 4]))
kits = st.tuples(*[st.tuples(st.just(kind), st.integers(0, 2)) for kind in "xy"])
situations = st.builds(Situation, tuples(tasks, 1, 3), tuples(workers, 1, 4), kits)


def most_that_can_be_solved(situation):
    """By trying every way to share out the kits."""
    choices = []
    for *_, problem in open_problems(situation):
        kinds = {option.kit for option in problem.options if can_complete(option, situation)}
        choices.append([None] if None in kinds else [*sorted(kinds), "left"])
    counts = [Counter(choice) for choice in product(*choices)]
    return max(len(choices) - c["left"] for c in counts if all(c[kind] <= n for kind, n in situation.kits))


@each_reasoner
@settings(max_examples=150)
@given(situations, st.integers(0, 99))
def test_all_that_can_be_solved_is_solved_within_the_rules(make, situation, seed):
    outcome = play(make(), situation, seed, spread=0.3)
    for decision in outcome.decisions:
        check(*decision)
    solved = len(open_problems(situation)) - len(open_problems(outcome.end))
    assert solved == most_that_can_be_solved(situation)


@each_reasoner
def test_answers_stay_legal_when_workers_kits_and_tasks_come_and_go(make):
    for seed in range(60):
        reasoner = make()
        for situation, _ in play(RandomRepairs(seed), usual_situation(seed), seed, spread=0.3).decisions:
            for changed in (
                situation._replace(kits=()),
                situation._replace(kits=(("kit", 3),)),
                situation._replace(workers=situation.workers[1:]),
                situation._replace(workers=situation.workers[::-1]),
                situation._replace(tasks=situation.tasks[::-1]),
                situation._replace(tasks=situation.tasks[1:]),
            ):
                check(situation, reasoner.assign(situation))
                check(changed, reasoner.assign(changed))


@each_reasoner
def test_a_team_that_is_all_idle_never_stalls_while_outsiders_work(make):
    busy = 0
    for seed in range(60):
        reasoner = make()
        for situation, _ in play(RandomRepairs(seed), usual_situation(seed), seed).decisions:
            idle = situation._replace(workers=tuple(w._replace(free_in=0) for w in situation.workers))
            startable = any(
                attempts_ready(option) and can_complete(option, idle)
                for *_, problem in open_problems(idle)
                for option in [o for o in problem.options if o.running] or problem.options
            )
            assert bool(reasoner.assign(idle)) == startable
            busy += idle != situation
    assert busy > 100


@each_reasoner
def test_a_copy_carries_on_as_the_original_does(make):
    for seed in range(20):
        situation, original = usual_situation(seed), make()
        original.assign(situation)
        fork = copy.deepcopy(original)
        assert play(original, situation, seed, spread=0.3) == play(fork, situation, seed, spread=0.3)


@each_reasoner
def test_a_kit_is_left_for_the_problem_that_has_no_other_cure(make):
    with_kit = alone("gas", 1, kit="gas")
    site = Situation(
        (task(alone("gas", 30), with_kit, value=9), task(with_kit)), (worker("gas"),), (("gas", 1),)
    )
    assert play(make(), site).finish == 31


@each_reasoner
def test_one_worker_with_both_skills_is_not_a_pair(make):
    assert make().assign(Situation((task(together(2, "gas", "power")),), (worker("gas", "power"),))) == ()


@each_reasoner
def test_the_rest_of_an_option_is_done_while_an_outsider_does_what_nobody_here_can(make):
    option = Option(Order.ANY_ORDER, (Action("water", 5, 0.5), Action("gas", 2, 0)), running=((0, 3),))
    site = Situation(
        (task(alone("gas", 1), option), task(alone("power", 1))), (worker("gas"), worker("power"))
    )
    assert set(make().assign(site)) == {Start(0, 0, 1, (1,), (0,)), Start(1, 0, 0, (0,), (1,))}


@each_reasoner
def test_extreme_numbers_are_ordinary(make):
    tasks = (task(alone("gas", 0), value=0), task(alone("gas", 1, 1 - 1e-12), alone("gas", 1e9, kit="gas")))
    site = Situation(tasks, (worker("gas"), worker("gas", free_in=float("inf"))), (("gas", 10**12),))
    starts = make().assign(site)
    check(site, starts)
    assert len(starts) == 1


@each_reasoner
def test_an_empty_site_needs_nothing(make):
    assert make().assign(Situation((), ())) == ()
    assert make().assign(Situation((task(alone("gas", 1)),), ())) == ()
