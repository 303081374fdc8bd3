"""Reduces a situation to the work that is left and that its workers and kits can finish."""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from math import ceil, prod
from typing import NamedTuple

from rallypoint.scenarios.rescue.model import Order
from rallypoint.strategies.sandbox.repair.crews import EVERYONE, Crew, Needs, find_crew
from rallypoint.strategies.sandbox.repair.problem import Option, Problem, Situation, Start

TICK_MINUTES = 0.5
"""Waits are rounded up to this, so that situations which hardly differ are the same."""
LONGEST_WAIT_MINUTES = 10_000.0
UNFINISHABLE_SHARE = 0.1
"""What is left of a task's value when others will have to come and finish it."""

Team = tuple[frozenset[str], ...]


class Job(NamedTuple):
    """What starts, and succeeds or fails, as one: an action, or a set of them done together."""

    needs: Needs
    minutes: float
    failure: float
    ends_in: float
    """0 unless it is running."""

    def is_like(self, other: "Job") -> bool:
        """Whether they are the same work, running or not."""
        return self.needs == other.needs and self.minutes == other.minutes and self.failure == other.failure


class Way(NamedTuple):
    """What is left of an option."""

    option: int
    kit: str | None
    in_order: bool
    jobs: tuple[Job, ...]
    actions: tuple[tuple[int, ...], ...]
    """The option's actions that each job stands for."""

    def ready(self) -> list[int]:
        """The jobs that could start now."""
        count = 1 if self.in_order else len(self.jobs)
        return [number for number in range(count) if not self.jobs[number].ends_in]


class Fault(NamedTuple):
    """A problem that is still open, with the ways in which it can be solved."""

    task: int
    problem: int
    ways: tuple[Way, ...]


class Backlog(NamedTuple):
    faults: list[Fault]
    values: list[float]
    """By task."""
    spare_kits: dict[str, int]
    """Those that are not set aside for a fault which can't be solved without one."""
    team: Team
    """The workers' capabilities, the least versatile first, whatever their order was. Bits count along it."""
    seats: tuple[int, ...]
    """Where each of the team stands among the situation's workers."""
    free_in: tuple[float, ...]
    idle: int

    def start(self, fault: Fault, way: Way, crews: Iterable[tuple[int, Crew]]) -> Start:
        """The answer that puts a crew on each of these jobs of a way."""
        actions: list[int] = []
        workers: list[int] = []
        for job, crew in crews:
            actions += way.actions[job]
            workers += [self.seats[worker.bit_length() - 1] for worker in crew]
        return Start(fault.task, fault.problem, way.option, tuple(actions), tuple(workers))


def read_backlog(situation: Situation) -> Backlog:
    workers = situation.workers
    team, seats = _seat(tuple([worker.capabilities for worker in workers]))
    free_in = [0.0] * len(seats)
    idle = 0
    for number, seat in enumerate(seats):
        if workers[seat].free_in > 0:
            free_in[number] = _round_up(workers[seat].free_in)
        else:
            idle |= 1 << number

    kits: dict[str, int] = {}
    for kind, count in situation.kits:
        if count > 0:
            kits[kind] = kits.get(kind, 0) + count
    kinds = frozenset(kits)

    faults = []
    values = [task.value for task in situation.tasks]
    for t, task in enumerate(situation.tasks):
        for p, problem in enumerate(task.problems):
            if problem.solved:
                continue
            if ways := _ways(problem, team, kinds):
                faults.append(Fault(t, p, ways))
            else:
                values[t] = task.value * UNFINISHABLE_SHARE
    if kits:
        faults = _set_kits_aside(faults, values, kits)
    return Backlog(faults, values, kits, team, seats, tuple(free_in), idle)


def _round_up(minutes: float) -> float:
    return max(1, ceil(min(minutes, LONGEST_WAIT_MINUTES) / TICK_MINUTES)) * TICK_MINUTES


@lru_cache(maxsize=1024)
def _seat(team: Team) -> tuple[Team, tuple[int, ...]]:
    seats = tuple(sorted(range(len(team)), key=lambda seat: (len(team[seat]), sorted(team[seat]))))
    return tuple([team[seat] for seat in seats]), seats


@lru_cache(maxsize=4096)
def _able(capability: str, team: Team) -> tuple[int, ...]:
    return tuple([1 << number for number, capabilities in enumerate(team) if capability in capabilities])


@lru_cache(maxsize=4096)
def _ways(problem: Problem, team: Team, kits: frozenset[str]) -> tuple[Way, ...]:
    options = list(enumerate(problem.options))
    if any(len(option.done) == len(option.actions) for option in problem.options):
        return ()
    under_way = [(number, option) for number, option in options if option.running]
    ways = [
        _way(n, option, team) for n, option in under_way or options if not option.kit or option.kit in kits
    ]
    return tuple([way for way in ways if way])


def _way(number: int, option: Option, team: Team) -> Way | None:
    left = [action for action in range(len(option.actions)) if action not in option.done]
    groups = [tuple(left)] if option.order is Order.TOGETHER else [(action,) for action in left]
    running = dict(option.running)
    jobs = []
    for group in groups:
        actions = [option.actions[action] for action in group]
        needs = tuple([_able(action.capability, team) for action in actions])
        failure = 1 - prod([1 - action.failure for action in actions])
        ends_in = max([_round_up(running[action]) for action in group if action in running], default=0.0)
        if failure >= 1 or not find_crew(needs, EVERYONE):
            if not ends_in:
                return None
            failure = 0.0  # Someone else is on it, and these workers could not try again.
        jobs.append(Job(needs, max([action.minutes for action in actions]), failure, ends_in))
    return Way(number, option.kit, option.order is Order.SEQUENCE, tuple(jobs), tuple(groups))


def _set_kits_aside(faults: list[Fault], values: list[float], kits: dict[str, int]) -> list[Fault]:
    """Takes out of `kits` one for each fault that can't do without, and drops the faults left with none.

    When kits are short, they go to the tasks that earn the most for each.
    """
    dependent = [fault for fault in faults if all(way.kit for way in fault.ways)]
    if not dependent:
        return faults
    wanted = Counter(fault.task for fault in dependent)
    dependent.sort(key=lambda fault: -values[fault.task] / wanted[fault.task])
    shelf = [kind for kind in sorted(kits) for _ in range(min(kits[kind], len(dependent)))]
    served = []
    needs: Needs = ()
    for fault in dependent:
        fits = tuple([1 << n for n, kind in enumerate(shelf) if any(way.kit == kind for way in fault.ways)])
        if find_crew((*needs, fits), EVERYONE):
            needs = (*needs, fits)
            served.append(fault)

    kept = []
    for fault, kit in zip(served, find_crew(needs, EVERYONE), strict=True):
        kind = shelf[kit.bit_length() - 1]
        kits[kind] -= 1
        if not kits[kind]:
            del kits[kind]
        kept.append(fault._replace(ways=tuple([w._replace(kit=None) for w in fault.ways if w.kit == kind])))
    for fault in faults:
        if not all(way.kit for way in fault.ways):
            kept.append(fault._replace(ways=tuple([w for w in fault.ways if not w.kit or w.kit in kits])))
    return sorted(kept)
