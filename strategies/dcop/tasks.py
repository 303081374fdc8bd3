"""A task-allocation problem as constraints: an agent's value is its task, and a task is a coalition."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from rallypoint.strategies.allocation import problem as allocation
from rallypoint.strategies.allocation.utilities import Hire, Prices, Team, Utility
from rallypoint.strategies.dcop.problem import Coalition, Constraint, Problem, Variable


@dataclass(frozen=True, slots=True)
class _Staffed:
    """A utility for the rest of a team, given those who are pinned to the task."""

    utility: Utility
    pinned: Team

    def value(self, team: Team) -> float:
        return self.utility.value(team | self.pinned)

    def best(self, prices: Prices, present: Team) -> Hire:
        return self.utility.best(prices, present | self.pinned)

    def impacts(self, agents: Collection[str]) -> dict[str, float]:
        return self.utility.impacts([*agents, *sorted(self.pinned)])

    def worst_case(self, unknown: Team) -> "_Staffed":
        return _Staffed(self.utility.worst_case(unknown), self.pinned)


def from_allocation(problem: allocation.Problem) -> Problem:
    """A solution's `assignment` is then each agent's task, or None where it is idle."""
    variables: list[Variable] = []
    constraints: list[Constraint | Coalition] = []
    free: dict[str, list[tuple[int, str, int]]] = {task.name: [] for task in problem.tasks}
    pinned: dict[str, list[str]] = {task.name: [] for task in problem.tasks}
    for number, agent in enumerate(problem.agents):
        domain: list[str | None] = [None]
        if agent.pin is not None and agent.pin in pinned:
            pinned[agent.pin].append(agent.name)
            domain = [agent.pin]
        else:
            for task in filter(free.__contains__, agent.allowed):
                free[task].append((number, agent.name, len(domain)))
                domain.append(task)
        variables.append(Variable(agent.name, tuple(domain)))
        constraints.append(Constraint(agent.name, (number,), np.array([*map(agent.value, domain)], float)))
    for each in problem.tasks:
        utility = _Staffed(each.utility, frozenset(pinned[each.name]))
        if free[each.name]:
            scope, agents, joining = zip(*free[each.name], strict=True)
            constraints.append(Coalition(each.name, scope, agents, joining, utility))
        else:
            constraints.append(Constraint(each.name, (), np.array(utility.value(frozenset()), float)))
    return Problem(tuple(variables), tuple(constraints))
