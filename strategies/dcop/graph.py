"""A problem as flat arrays of rewards, on which one numpy call is one step of every agent at once.

A *slot* is one value of one variable. A *factor* is all the constraints on one set of two or more variables.
A *port* is where a factor meets a variable, and it has a *wire* for each of the variable's values. A *part*
is a connected piece of the problem, which has its own best answer and its own bound.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from rallypoint.maps.files import InputError
from rallypoint.strategies.dcop.blocks import Block, Tables, Teams
from rallypoint.strategies.dcop.layout import Layout, sums
from rallypoint.strategies.dcop.problem import Coalition, Floats, Ints, Problem
from rallypoint.strategies.dcop.rewards import Rewards


class Cycle(NamedTuple):
    """What a method has to show for one round of messages."""

    messages: int
    candidates: Sequence[Ints] = ()
    bounds: Floats | None = None
    """For each part, a limit on its reward."""
    guarantee: float | None = None
    """The share of the optimum that any answer of this kind is known to reach."""


class Graph:
    def __init__(self, problem: Problem) -> None:
        self.slots = Layout(np.array([len(variable.domain) for variable in problem.variables], np.intp))
        self.variables = len(problem.variables)
        self.rewards = rewards = Rewards(problem)
        self.own = np.zeros(self.slots.cells)
        """For each slot, the reward from constraints on its variable alone."""
        for scopes, stack in rewards.stacks:
            if len(scopes) == 1:
                self.own[self.slots.cell(np.arange(len(stack))[:, None], scopes[0])] = stack
        self.tables = [Tables(scopes, stack) for scopes, stack in rewards.stacks if len(scopes) > 1]
        self.pairs = [block for block in self.tables if len(block.scopes) == 2]
        coalitions = [each for each in problem.constraints if isinstance(each, Coalition)]
        if any(self.slots.sizes[list(coalition.scope)].min() < 2 for coalition in coalitions):
            raise InputError("an agent in a coalition's scope must be free to stay out of it")
        self.teams = [Teams(coalition) for coalition in coalitions]
        self.blocks: list[Block] = [*self.tables, *self.teams]
        """The pairs come first, so their factors, and their ports, are the first in number."""
        self.wide = self.blocks[len(self.pairs) :]
        self._connect()
        self.parts, self.part = self.clusters(np.ones(self.variables, bool))
        self.factor_part = np.zeros(self.factors, np.intp)
        self.factor_part[self.port_factor] = self.part[self.port_variable]

    def _connect(self) -> None:
        self.factors = ports = 0
        runs: dict[Block, list[tuple[int, int]]] = {}
        factors = []
        for block in self.blocks:
            arity, count = block.scopes.shape
            runs[block] = [(ports + axis * count, count) for axis in range(arity)]
            factors.append(np.tile(np.arange(self.factors, self.factors + count), arity))
            self.factors, ports = self.factors + count, ports + arity * count
        self.port_factor = joined(factors)
        self.port_variable = joined(block.scopes.ravel() for block in self.blocks)
        self.ports = len(self.port_variable)
        self.wires = Layout(self.slots.sizes[self.port_variable])
        self._runs = {block: [self.wires.locate(*run) for run in its] for block, its in runs.items()}
        self.wire_slot = self.slots.cell(self.wires.place, self.port_variable[self.wires.owner])
        self.ends = np.concatenate([np.empty((2, 0), np.intp), *(pair.scopes for pair in self.pairs)], axis=1)
        """The two variables of each pair."""
        self.messages = 2 * self.ports - self.ends.size
        """In a cycle: one each way between neighbours, and between a wider factor and its variables."""

    @cached_property
    def incidence(self) -> csr_array:
        """A row for each variable, with its factors."""
        cells = self.port_variable, self.port_factor
        return csr_array((np.ones(self.ports), cells), shape=(self.variables, self.factors))

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """Each variable that has a factor is among its own."""
        near = self.incidence @ self.incidence.T
        starts, others = near.indptr.tolist(), near.indices.tolist()
        return [others[starts[variable] : starts[variable + 1]] for variable in range(self.variables)]

    def pair_tables(self) -> list[dict[int, Floats]]:
        """For each variable, its table with each neighbour, with a row for each of its own values."""
        tables: list[dict[int, Floats]] = [{} for _ in range(self.variables)]
        for block in self.pairs:
            for (first, second), table in zip(
                block.scopes.T.tolist(), np.moveaxis(block.rewards, 2, 0), strict=True
            ):
                tables[first][second], tables[second][first] = table, table.T
        return tables

    def clusters(self, among: np.ndarray) -> tuple[int, Ints]:
        """Number the variables, so that two of those marked have one number if they share a factor."""
        ports = among[self.port_variable]
        variables, factors = self.port_variable[ports], self.port_factor[ports]
        leader = np.zeros(self.factors, np.intp)
        leader[factors] = variables
        links = csr_array((np.ones(len(variables)), (variables, leader[factors])), (self.variables,) * 2)
        count, numbers = connected_components(links, directed=False)
        return count, numbers.astype(np.intp)

    def views(self, block: Block, wires: Floats) -> list[Floats]:
        return [wires[cells].reshape(size, -1)[:, columns] for cells, size, columns in self._runs[block]]

    def replies(self, offers: Floats, blocks: Sequence[Block]) -> Floats:
        """Max-Sum's messages from these factors. The other factors' wires carry 0."""
        out = np.zeros(self.wires.cells)
        for block in blocks:
            block.reply(self.views(block, offers), self.views(block, out))
        return out

    def given(self, choices: Ints) -> Floats:
        """For each wire, its factor's reward if its variable alone changes to its value."""
        out = np.empty(self.wires.cells)
        for block in self.blocks:
            block.given(choices, self.views(block, out))
        return out

    def gather(self, wires: Floats) -> Floats:
        """For each slot, its own reward plus what comes along its wires."""
        return self.own + sums(self.wire_slot, wires, self.slots.cells)

    def shares(self, choices: Ints) -> tuple[Floats, Floats]:
        """The reward of each variable alone, and of each factor."""
        factors = np.concatenate([np.empty(0), *(block.values(choices) for block in self.blocks)])
        return self.own[self.slots.cell(choices)], factors

    def total(self, variables: Floats, factors: Floats) -> Floats:
        """For each part, the sum of its variables' and its factors' shares."""
        if self.parts == 1:
            return np.array([np.add.reduce(variables) + np.add.reduce(factors)])
        return sums(self.part, variables, self.parts) + sums(self.factor_part, factors, self.parts)

    def factor_max(self, wires: Floats) -> Floats:
        """Each factor's best, from max-marginals, of which any one port has it."""
        most = np.empty(self.factors)
        most[self.port_factor] = self.wires.max(wires)
        return most

    def random_choices(self, random: np.random.Generator) -> Ints:
        return (random.random(self.variables) * self.slots.sizes).astype(np.intp)


def joined(arrays: Iterable[Ints]) -> Ints:
    return np.concatenate([np.empty(0, np.intp), *arrays])
