"""Divide and coordinate, after Vinyals, Rodriguez-Aguilar and Cerquides, "Divide-and-Coordinate by
Egalitarian Utilities: Turning DCOPs into Egalitarian Worlds", 2010.

Each agent has a subproblem: its own rewards, half of each shared table, and copies of its neighbours'
variables. Whatever reward moves between a variable and a copy, the subproblems still add up to the problem,
so their optima add up to a bound. EU-DaC moves reward to make the max-marginals equal, and DaCSA to make the
preferred values equal.

Equation 4 has its sign reversed here, and the step shrinks with the degree: as printed, both diverge. The
paper has no factor on more than two variables. Here each is a subproblem of its own, with a copy of each.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np

from rallypoint.strategies.dcop.graph import Cycle, Graph
from rallypoint.strategies.dcop.layout import sums
from rallypoint.strategies.dcop.problem import Floats, Ints

STEP = 0.5
"""The paper's gamma, before it is divided by one more than the larger degree at a port."""
OWN_VOTE = 1.5
"""The extra half settles a tie for the variable's own agent."""
SUBGRADIENT_STEP = 0.2
"""DaCSA's first step, in typical stakes."""
SUBGRADIENT_DECAY = 0.8
PERIOD = 20
"""Cycles after which the second rule starts again from the majority."""
HEEDING = 0.7
"""The share of cycles in which an agent heeds the second rule. If all did, they would swap for ever."""
WAGE_SHARES = (0.9, 0.5, 0.97, 0.7, 0.0, 0.8, 0.3)
"""Of the moved reward, what coalitions pay when they claim teams. At the whole of it, most break even."""


def turns(graph: Graph, random: np.random.Generator) -> np.ndarray:
    """For each cycle of a period and each agent, whether it heeds the second rule."""
    return random.random((PERIOD, graph.variables)) < HEEDING


class Division:
    """All the subproblems, solved."""

    def __init__(self, graph: Graph, random: np.random.Generator) -> None:
        self._graph, self._random, self._turns, self._cycle = graph, random, turns(graph, random), -1
        self.moved = np.zeros(graph.wires.cells)
        """For each wire, the reward that has gone from the variable to its copy."""
        self._half = np.where(graph.wires.owner < graph.ends.size, 0.5, 0.0)
        self._is_wide = np.arange(graph.factors) >= graph.ends.shape[1]
        self._conditional = np.zeros(graph.variables, np.intp)

    def solve(self) -> Cycle:
        """Find the max-marginals, the bound and the candidates. A subproblem is a star, so two passes do."""
        graph, moved = self._graph, self.moved
        # Doubling the offers and halving the replies halves the tables.
        inward = 0.5 * graph.replies(2 * moved, graph.pairs)
        self.owners = graph.gather(inward - moved)
        """For each slot, its max-marginal in its own agent's subproblem."""
        self.copies = moved + 0.5 * graph.replies(2 * (self.owners[graph.wire_slot] - inward), graph.pairs)
        """For each wire, its max-marginal in the subproblem that holds the copy."""
        wide = np.empty(0) if graph.parts == 1 else np.zeros(graph.factors)
        if graph.wide:
            self.copies += graph.replies(moved, graph.wide)
            wide = graph.factor_max(self.copies) * self._is_wide
        bounds = graph.total(graph.slots.max(self.owners), wide)
        majority = self._vote(self.owners, self.copies)
        self._cycle += 1
        if turn := self._cycle % PERIOD:
            given = graph.given(self._conditional)
            halves = self._half * given
            voted = self._vote(graph.gather(halves - moved), given - halves + moved)
            self._conditional = np.where(self._turns[turn], voted, self._conditional)
        else:
            self._conditional = majority
        claimed = [self._claimed()] if graph.teams else []
        return Cycle(graph.messages, (majority, self._conditional, *claimed), bounds)

    def _claimed(self) -> Ints:
        """A third rule, since votes seldom make a team: each coalition in turn takes one from the rest."""
        graph = self._graph
        own = graph.own[graph.wire_slot]
        choices, free = graph.slots.argmax(graph.own), np.ones(graph.variables, bool)
        order = self._random.permutation(len(graph.teams)).tolist()
        for share in (WAGE_SHARES[self._cycle % len(WAGE_SHARES)], 0.0):
            offers = own + share * (self.moved - own)
            for block in map(graph.teams.__getitem__, order):
                block.claim(graph.views(block, offers), choices, free)
        return choices

    def _vote(self, owners: Floats, copies: Floats) -> Ints:
        graph = self._graph
        ballots = graph.wire_slot[graph.wires.cell(graph.wires.argmax(copies))]
        votes = np.bincount(ballots, minlength=graph.slots.cells).astype(float)
        votes[graph.slots.cell(graph.slots.argmax(owners))] += OWN_VOTE
        return graph.slots.argmax(votes)


def eu_dac(graph: Graph, random: np.random.Generator, gamma: float | None = None) -> Iterator[Cycle]:
    """With `gamma`, every step is that large, as in the paper."""
    division = Division(graph, random)
    step = _steps(graph)[graph.wires.owner] if gamma is None else gamma
    while True:
        yield division.solve()
        owners = graph.slots.levelled(division.owners)[graph.wire_slot]
        division.moved += step * (owners - graph.wires.levelled(division.copies))


def dacsa(graph: Graph, random: np.random.Generator) -> Iterator[Cycle]:
    """The paper gives no step size. Ours falls with time alone, so no agent waits for a total."""
    division = Division(graph, random)
    for cycle in count(1):
        yield division.solve()
        step = SUBGRADIENT_STEP * graph.rewards.stake / cycle**SUBGRADIENT_DECAY
        wires = graph.wires
        division.moved[wires.cell(graph.slots.argmax(division.owners)[graph.port_variable])] += step
        division.moved[wires.cell(wires.argmax(division.copies))] -= step


def _steps(graph: Graph) -> Floats:
    """For each port."""
    ones = np.ones(graph.ports)
    degrees = sums(graph.port_variable, ones, graph.variables)
    others = sums(graph.port_factor, ones, graph.factors)
    others[: graph.ends.shape[1]] = degrees[graph.ends].max(0)
    steps: Floats = STEP / (1 + np.maximum(degrees[graph.port_variable], others[graph.port_factor]))
    return steps
