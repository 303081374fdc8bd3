"""EU-DaC between agents and tasks, after Vinyals, Rodriguez-Aguilar and Cerquides, 2010.

Each agent and each task is a subproblem, and the reward moved along an edge is a wage that the task pays if
the agent comes. An agent's max-marginal is the wage less its price, and a task's is its margin less the wage.
They are equal where the wage is halfway between price and margin, so that is where the task moves it. At any
wages, what each could do best alone adds up to a bound.

Only the task sets a wage, so no delay can leave the two ends with a different division. An agent's part is
just its part in Max-Sum. Wages outlast a change, which sets off a limited number of rounds. The tree carries
the totals and settles ties.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import partial
from math import inf

from rallypoint.strategies.allocation.agent import AgentPeer
from rallypoint.strategies.allocation.maxsum import PINNED, TaskSum, hire, margins
from rallypoint.strategies.allocation.methods import Loops, Method
from rallypoint.strategies.allocation.problem import Agent, Task
from rallypoint.strategies.allocation.quality import BASES, Basis, Tally
from rallypoint.strategies.allocation.task import TaskPeer
from rallypoint.strategies.allocation.utilities import ROUNDING

STEP = 0.7
"""How much of the way to the midpoint a wage goes. An agent's other tasks move theirs at the same time."""


def agent_peer(agent: Agent, method: Method, now: float, hop: float, task: str | None = None) -> AgentPeer:
    """The right peer for any method."""
    return (DacAgentPeer if method.divides else AgentPeer)(agent, method, now, hop, task)


def task_peer(task: Task, method: Method, now: float, hop: float, agents: Iterable[str]) -> TaskPeer:
    """The right peer for any method."""
    return (DacTaskPeer if method.divides else TaskPeer)(task, method, now, hop, agents)


class Wages(TaskSum):
    """A task's subproblem. What it has told each agent is that agent's wage."""

    def wages(self) -> dict[str, float]:
        prices = self._values(self._links.edges)
        return {agent: PINNED if price == PINNED else self._wage(agent) for agent, price in prices.items()}

    def _wage(self, agent: str) -> float:
        return self.told[agent].value if agent in self.told else 0.0

    def _sum_everywhere(self, loops: Loops) -> None:
        self._worked_out = {}
        super()._sum_everywhere(loops)

    def _offers(self, edges: Collection[str], wanted: Sequence[str]) -> list[float]:
        """The wages move one at a time, each in the light of those before, so that none overshoots."""
        wages, prices = self.wages(), self._values(edges)
        tolerance = self.loops.tolerance if self.loops else 0.0
        for agent in wanted:
            if wages[agent] != PINNED and (self._rounds or agent not in self.told):
                (margin,) = margins(partial(self._hire, self.utility), wages, [agent])
                change = STEP * ((margin + prices[agent]) / 2 - wages[agent])
                if abs(change) > ROUNDING + tolerance * self._links.edges[agent][0]:
                    wages[agent] += change
                    self._stale = True
        return [self._wage(agent) if wages[agent] == PINNED else wages[agent] for agent in wanted]


class DacAgentPeer(AgentPeer):
    def _share(self) -> Tally:
        sums = self._sums
        share = super()._share()
        if sums.pin is not None:
            return _at_wages(share, sums.options[sums.pin])
        paid = (sums.options[task] + sums.heard[task].value for task in self._links.edges)
        return _at_wages(share, max((sums.idle, *paid)))


class DacTaskPeer(TaskPeer):
    def __init__(self, task: Task, method: Method, now: float, hop: float, agents: Iterable[str]) -> None:
        super().__init__(task, method, now, hop, agents)
        self._sums = self._wages = Wages(self._links, self._tree, method.loops, hop)
        self._sums.utility = task.utility

    def _share(self) -> Tally:
        return _at_wages(super()._share(), hire(self.task.utility, self._wages.wages()).surplus)


def _at_wages(share: Tally, best: float) -> Tally:
    """The tree's own bound holds only for Max-Sum, and the wages take the place of its prices."""
    bounds = {Basis.TREE: inf, Basis.PRICES: best}
    return replace(share, bounds=tuple(map(bounds.get, BASES, share.bounds)))
