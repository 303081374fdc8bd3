"""The rules of repair, written apart from the reasoners, and random situations to try them on."""

from collections import Counter
from itertools import permutations
from math import prod
from random import Random
from typing import NamedTuple

from rallypoint.scenarios.rescue.model import Order
from rallypoint.strategies.sandbox.repair.problem import Action, Option, Problem, Situation, Task, Worker

TRADES = ("gas", "power", "water")


def worker(*capabilities, free_in=0):
    return Worker(frozenset(capabilities), free_in)


def alone(capability, minutes, failure=0.0, kit=None):
    return Option(Order.SEQUENCE, (Action(capability, minutes, failure),), kit)


def together(minutes, *capabilities):
    return Option(Order.TOGETHER, tuple(Action(capability, minutes, 0.0) for capability in capabilities))


def task(*options, value=1):
    """A task of one problem."""
    return Task((Problem(options),), value)


def open_problems(situation):
    return [
        (t, p, problem)
        for t, task in enumerate(situation.tasks)
        for p, problem in enumerate(task.problems)
        if not problem.solved
    ]


def crews(option, actions, workers, among):
    """Every way to put different workers from `among` on these actions."""
    for crew in permutations(among, len(actions)):
        if all(
            option.actions[a].capability in workers[w].capabilities
            for a, w in zip(actions, crew, strict=True)
        ):
            yield crew


def attempts_left(option):
    """The sets of actions that start as one and have yet to succeed."""
    left = tuple(a for a in range(len(option.actions)) if a not in option.done)
    return [left] if option.order is Order.TOGETHER else [(a,) for a in left]


def attempts_ready(option):
    left = attempts_left(option)
    running = dict(option.running)
    return [
        group for group in (left[:1] if option.order is Order.SEQUENCE else left) if group[0] not in running
    ]


def can_complete(option, situation):
    everyone = range(len(situation.workers))
    return (not option.kit or dict(situation.kits).get(option.kit, 0) > 0) and all(
        any(crews(option, group, situation.workers, everyone))
        and all(option.actions[a].failure < 1 for a in group)
        for group in attempts_left(option)
        if group[0] not in dict(option.running)
    )


def check(situation, starts):
    """Asserts that these starts break no rule."""
    workers = [worker for start in starts for worker in start.workers]
    assert len(set(workers)) == len(workers)
    assert all(situation.workers[worker].free_in == 0 for worker in workers)
    assert len({start[:2] for start in starts}) == len(starts)
    kits = Counter(dict(situation.kits))
    for start in starts:
        problem = situation.tasks[start.task].problems[start.problem]
        option = problem.options[start.option]
        assert not problem.solved
        assert can_complete(option, situation)
        assert not any(other.running for o, other in enumerate(problem.options) if o != start.option)
        assert len(set(start.actions)) == len(start.actions) > 0
        ready = {action for group in attempts_ready(option) for action in group}
        assert set(start.actions) == ready if option.order is Order.TOGETHER else set(start.actions) <= ready
        for action, worker in zip(start.actions, start.workers, strict=True):
            assert option.actions[action].capability in situation.workers[worker].capabilities
        if option.kit:
            kits[option.kit] -= 1
            assert kits[option.kit] >= 0


def _put(items, place, item):
    return (*items[:place], item, *items[place + 1 :])


def _with_option(situation, t, p, o, option):
    task = situation.tasks[t]
    solved = len(option.done) == len(option.actions)
    problem = Problem((), True) if solved else Problem(_put(task.problems[p].options, o, option))
    return situation._replace(
        tasks=_put(situation.tasks, t, Task(_put(task.problems, p, problem), task.value))
    )


def begin(situation, starts, pace=lambda: 1):
    """The situation just after these starts. `pace` stretches each attempt."""
    for t, p, o, actions, crew in starts:
        option = situation.tasks[t].problems[p].options[o]
        minutes = [option.actions[a].minutes * pace() for a in actions]
        if option.order is Order.TOGETHER:
            minutes = [max(minutes)] * len(actions)
        workers = situation.workers
        for worker, wait in zip(crew, minutes, strict=True):
            workers = _put(workers, worker, Worker(workers[worker].capabilities, wait))
        kits = tuple((kind, count - (kind == option.kit)) for kind, count in situation.kits)
        running = tuple(sorted([*option.running, *zip(actions, minutes, strict=True)]))
        situation = Situation(situation.tasks, workers, kits)
        situation = _with_option(situation, t, p, o, option._replace(kit=None, running=running))
    return situation


def advance(situation):
    """The minutes to the next event, if there is one, and each situation it may bring with its chance."""
    under_way = [
        (t, p, o, option)
        for t, p, problem in open_problems(situation)
        for o, option in enumerate(problem.options)
        if option.running
    ]
    waits = [worker.free_in for worker in situation.workers if worker.free_in]
    waits += [wait for *_, option in under_way for _, wait in option.running]
    if not waits:
        return None
    minutes = min(waits)
    workers = tuple(Worker(w.capabilities, max(0, w.free_in - minutes)) for w in situation.workers)
    futures = [(1.0, situation._replace(workers=workers))]
    for t, p, o, option in under_way:
        ended = [a for a, wait in option.running if wait == minutes]
        running = tuple((a, wait - minutes) for a, wait in option.running if wait > minutes)
        results = [(1.0, option.done)]
        for group in [ended] if option.order is Order.TOGETHER else [[a] for a in ended]:
            success = prod(1 - option.actions[a].failure for a in group)
            results = [
                (chance * odds, done | gained)
                for chance, done in results
                for odds, gained in ((success, frozenset(group)), (1 - success, frozenset()))
                if odds
            ]
        futures = [
            (chance * odds, _with_option(future, t, p, o, option._replace(done=done, running=running)))
            for chance, future in futures
            for odds, done in results
        ]
    return minutes, futures


class Outcome(NamedTuple):
    end: Situation
    finish: float
    """When the last problem was solved."""
    wait: float
    """The average time until a task was done, weighted by value."""
    decisions: list
    """Each situation met, with the answer to it."""


def unfinished_share(situation):
    values = [task.value for task in situation.tasks if not all(problem.solved for problem in task.problems)]
    return sum(values) / (sum(task.value for task in situation.tasks) or 1)


def play(reasoner, situation, seed=0, spread=0.0):
    """Follows a reasoner to the end. An attempt takes up to the share `spread` more or less than expected."""
    random = Random(seed)
    now = finish = wait = 0.0
    decisions = []
    while open_problems(situation):
        assert len(decisions) < 5000
        starts = reasoner.assign(situation)
        decisions.append((situation, starts))
        situation = begin(situation, starts, lambda: random.uniform(1 - spread, 1 + spread))
        if not (step := advance(situation)):
            break
        minutes, futures = step
        now += minutes
        wait += minutes * unfinished_share(situation)
        before = len(open_problems(situation))
        [(_, situation)] = random.choices(futures, [chance for chance, _ in futures])
        if len(open_problems(situation)) < before:
            finish = now
    return Outcome(situation, finish, wait, decisions)


def random_situation(random, tasks, problems, workers):
    """A site whose problems can all be solved. Each size is the least and the most there may be."""
    team = []
    for number in range(random.randint(*workers)):
        skills = {f"minor_{trade}" for trade in TRADES if random.random() < 0.5} or {"minor_gas"}
        if number == 0 or random.random() < 0.4:
            trade = random.choice(TRADES)
            skills |= {f"minor_{trade}", f"major_{trade}"}
        late = number > 0 and random.random() < 0.35
        team.append(Worker(frozenset(skills), random.randint(1, 6) if late else 0))
    skills = sorted(skill for worker in team for skill in worker.capabilities)
    site = Situation((), tuple(team), (("kit", random.choice([0, 0, 1])),))

    def option():
        if random.random() < 0.15:
            return Option(Order.SEQUENCE, (Action(random.choice(skills), random.randint(1, 3), 0.0),), "kit")
        count = random.choice([1, 2, 2])
        actions = [
            Action(random.choice(skills), random.randint(1, 8 // count), random.choice([0.0, 0.1, 0.2, 0.4]))
            for _ in range(count)
        ]
        return Option(random.choice(list(Order)), tuple(actions))

    def problem():
        while True:
            options = tuple(option() for _ in range(random.randint(2, 3)))
            if any(not option.kit and can_complete(option, site) for option in options):
                return Problem(options)

    def task():
        return Task(tuple(problem() for _ in range(random.randint(*problems))), random.choice([1, 2, 5]))

    return site._replace(tasks=tuple(task() for _ in range(random.randint(*tasks))))


def usual_situation(seed):
    return random_situation(Random(seed), tasks=(1, 4), problems=(1, 2), workers=(1, 4))


def small_situation(seed):
    """Two or three problems with at most eight actions: each one multiplies the exact solver's states."""
    random = Random(seed)
    while True:
        situation = random_situation(random, tasks=(2, 3), problems=(1, 2), workers=(2, 3))
        options = [option for *_, problem in open_problems(situation) for option in problem.options]
        if sum(len(option.actions) for option in options) <= 8:
            return situation
