"""Fold chains and twigs into their neighbours, exactly, which leaves a smaller problem with shorter loops."""

import numpy as np

from rallypoint.strategies.dcop.graph import Graph
from rallypoint.strategies.dcop.problem import Constraint, Floats, Ints, Problem, Variable
from rallypoint.strategies.stopping import Stop

WORTHWHILE = 0.1
"""The least share of variables with at most two neighbours."""
MOST_ENTRIES = 1_000_000
"""Of a variable and its two neighbours together."""


def is_reducible(graph: Graph) -> bool:
    degrees = np.bincount(graph.port_variable, minlength=graph.variables)
    return not graph.teams and bool(((degrees == 1) | (degrees == 2)).mean() >= WORTHWHILE)


class Reduction:
    def __init__(self, graph: Graph, stop: Stop) -> None:
        self._graph = graph
        self._own = {each: graph.slots.vector(graph.own, each) for each in range(graph.variables)}
        self._tables = graph.pair_tables()
        self._answers: list[tuple[int, int, int, list[list[int]]]] = []
        self.settled = np.zeros(graph.parts)
        """For each part, the reward that is left out of the core."""
        anchored = set(graph.port_variable[graph.ends.size :].tolist())
        queue = list(self._own)
        for variable in queue:
            if stop.due:
                break
            if variable in self._own and variable not in anchored and self._is_cheap(variable):
                queue += self._fold(variable)
        self.kept = np.array(list(self._own), np.intp)
        self.core = Graph(self._rest())

    def lifted(self, core_choices: Ints) -> Ints:
        """The best assignment that agrees with one of the core."""
        choices = np.zeros(self._graph.variables + 1, np.intp)
        choices[self.kept] = core_choices
        values = choices.tolist()
        for variable, first, second, answers in reversed(self._answers):
            values[variable] = answers[values[first]][values[second]]
        return np.array(values[:-1], np.intp)

    def _is_cheap(self, variable: int) -> bool:
        """It must leave no larger a table than those it takes away."""
        size, tables = len(self._own[variable]), self._tables[variable]
        if len(tables) != 2:
            return len(tables) < 2
        first, second = (table.shape[1] for table in tables.values())
        return bool(first * second <= size * (first + second) and size * first * second <= MOST_ENTRIES)

    def _fold(self, variable: int) -> list[int]:
        tables = self._tables[variable]
        others, total = list(tables), self._own.pop(variable)[:, None, None]
        for other, along in zip(others, (np.s_[:, :, None], np.s_[:, None, :]), strict=False):
            total = total + tables[other][along]
            del self._tables[other][variable]
        # A neighbour that is missing is read from a spare last choice, which is always 0.
        first, second, *_ = *others, -1, -1
        self._answers.append((variable, first, second, total.argmax(0).tolist()))
        most: Floats = total.max(0)
        if len(others) == 2:
            most = most + self._tables[first].get(second, 0.0)
            self._tables[first][second], self._tables[second][first] = most, most.T
        elif others:
            self._own[first] = self._own[first] + most[:, 0]
        else:
            self.settled[self._graph.part[variable]] = most[0, 0]
        return others

    def _rest(self) -> Problem:
        graph, number = self._graph, {variable: place for place, variable in enumerate(self._own)}
        constraints = []
        for variable, own in self._own.items():
            constraints.append(Constraint("", (number[variable],), own))
            later = ((other, table) for other, table in self._tables[variable].items() if other > variable)
            constraints += (
                Constraint("", (number[variable], number[other]), table) for other, table in later
            )
        for block in graph.tables[len(graph.pairs) :]:
            for column, scope in enumerate(block.scopes.T.tolist()):
                constraints.append(
                    Constraint("", tuple(map(number.__getitem__, scope)), block.rewards[..., column])
                )
        return Problem(tuple(Variable("", range(len(own))) for own in self._own.values()), tuple(constraints))
