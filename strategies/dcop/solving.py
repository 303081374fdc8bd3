"""Run a method until its gap closes or a limit is reached, and keep the best that it has shown."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice
from math import inf, isfinite, isinf
from typing import NamedTuple

import numpy as np

from rallypoint.maps.collector import collector_paused
from rallypoint.maps.files import InputError
from rallypoint.scenarios.values import unknown
from rallypoint.strategies.dcop.agents import separate_agents
from rallypoint.strategies.dcop.best import Best
from rallypoint.strategies.dcop.divide import dacsa, eu_dac
from rallypoint.strategies.dcop.graph import Cycle, Graph
from rallypoint.strategies.dcop.local import dsa, max_sum
from rallypoint.strategies.dcop.mgm import mgm
from rallypoint.strategies.dcop.portfolio import auto
from rallypoint.strategies.dcop.problem import Problem, Value
from rallypoint.strategies.stopping import Stop

Method = Callable[[Graph, Best, np.random.Generator, Stop], Iterable[Cycle]]

METHODS: dict[str, Method] = {
    "auto": auto,
    "eu-dac": lambda graph, _, random, __: eu_dac(graph, random),
    "eu-dac-agents": lambda graph, _, random, __: separate_agents(graph, random),
    "dacsa": lambda graph, _, random, __: dacsa(graph, random),
    "mgm-2": lambda graph, _, random, __: mgm(graph, 2, random),
    "mgm-3": lambda graph, _, random, __: mgm(graph, 3, random),
    "dsa": lambda graph, _, random, __: dsa(graph, random),
    "max-sum": lambda graph, _, random, __: max_sum(graph, random),
}

USUAL_CYCLES = 1000
MOST_AUTO_CYCLES = 8000
AUTO_WORK = 400_000_000
"""Cycles times the numbers in the problem, so that a larger one gets fewer cycles."""


class Standing(NamedTuple):
    """The value is infinite while a hard constraint is broken, and the bound if one must be."""

    cycle: int
    value: float
    bound: float

    @property
    def gap(self) -> float:
        return 0.0 if self.value == self.bound else abs(self.bound - self.value)

    @property
    def relative_gap(self) -> float:
        """As a share of the value or the bound, whichever is larger in size."""
        gap = self.gap
        return gap if gap == 0 or isinf(gap) else gap / max(abs(self.value), abs(self.bound))


@dataclass(frozen=True, slots=True)
class Solution:
    assignment: dict[str, Value]
    choices: tuple[int, ...]
    history: tuple[Standing, ...]
    """At the start, at each improvement, and at the end."""
    optimal: bool
    messages: int
    guarantee: float | None
    """MGM's share of the optimum, once it has converged, with each table shifted to start at 0."""

    @property
    def value(self) -> float:
        return self.history[-1].value

    @property
    def bound(self) -> float:
        return self.history[-1].bound

    @property
    def cycles(self) -> int:
        return self.history[-1].cycle


def solve(
    problem: Problem,
    method: str = "auto",
    *,
    cycles: int | None = None,
    gap: float = 0.0,
    stop: Stop | None = None,
    seed: int = 0,
    watch: Callable[[Standing], None] = lambda _: None,
) -> Solution:
    """Stop at a relative `gap`, after `cycles`, or when `stop` is due. `watch` is told of every cycle.

    With neither cycles nor a time limit, it takes a number of cycles that suits the method and the problem.
    """
    if method not in METHODS:
        raise InputError(unknown("method", method, METHODS))
    stop = stop or Stop()
    with collector_paused():
        graph = Graph(problem)
    best = Best(graph)
    if cycles is None and stop.seconds_left == inf:
        cycles = _usual_cycles(graph, method)
    history = [_standing(problem, graph, best, 0)]
    number, messages, changes, guarantee = 0, 0, 0, None
    if best.open.any() and not stop.due:
        for cycle in islice(METHODS[method](graph, best, np.random.default_rng(seed), stop), cycles):
            number, messages, guarantee = number + 1, messages + cycle.messages, cycle.guarantee
            best.take(cycle)
            if best.changes > changes:
                changes = best.changes
                history.append(_standing(problem, graph, best, number))
                if not best.open.any() or (
                    gap and isfinite(history[-1].value) and history[-1].relative_gap <= gap
                ):
                    break
            watch(Standing(number, history[-1].value, history[-1].bound))
            if stop.due:
                break
    if history[-1].cycle < number:
        history.append(history[-1]._replace(cycle=number))
    choices = tuple(best.choices.tolist())
    assignment = {each.name: each.domain[at] for each, at in zip(problem.variables, choices, strict=True)}
    return Solution(assignment, choices, tuple(history), not best.open.any(), messages, guarantee)


def _usual_cycles(graph: Graph, method: str) -> int:
    if METHODS[method] is not auto or graph.teams:
        return USUAL_CYCLES
    numbers = 1 + graph.wires.cells + sum(block.flat.size for block in graph.tables)
    return min(max(AUTO_WORK // numbers, USUAL_CYCLES), MOST_AUTO_CYCLES)


def _standing(problem: Problem, graph: Graph, best: Best, cycle: int) -> Standing:
    rewards = graph.rewards

    def real(parts: np.ndarray) -> float:
        total = float(parts.sum()) + rewards.constant
        return problem.sense * (total if total > rewards.least - rewards.penalty / 4 else -inf) + 0.0

    return Standing(cycle, real(best.values), real(np.maximum(best.bounds, best.values)))
