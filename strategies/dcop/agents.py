"""EU-DaC by separate agents, each of which knows only its own tables and what its neighbours send it.

It gives what the vectorised rounds give, far more slowly. It also has the paper's way for agents to learn the
totals, from Zivan, "Anytime local search for distributed constraint optimization", 2008: each cycle's shares
go up a tree and the verdict comes down, inside messages that are sent anyway.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import inf

import numpy as np

from rallypoint.maps.files import InputError
from rallypoint.strategies.dcop.divide import OWN_VOTE, STEP, turns
from rallypoint.strategies.dcop.graph import Cycle, Graph
from rallypoint.strategies.dcop.problem import Floats


@dataclass(frozen=True, slots=True)
class Verdict:
    """What a root has worked out, from all the cycles up to one."""

    cycle: int = -1
    value: float = -inf
    bound: float = inf
    winner: tuple[int, int] = (-1, 0)
    """The cycle and the rule of the best candidate."""


@dataclass(frozen=True, slots=True)
class Letter:
    """All that one agent tells a neighbour in a cycle."""

    own: Floats
    """The sender's max-marginals for its own variable."""
    copy: Floats
    """And for the recipient's."""
    degree: int
    candidates: tuple[int, ...]
    """The sender's value by each rule, in the cycle before."""
    subtotal: tuple[int, Floats] | None
    """To a parent: a cycle, with the subtree's share of each candidate's value and of the bound."""
    verdict: Verdict


class Agent:
    def __init__(
        self, own: Floats, tables: dict[int, Floats], parent: int | None, children: int, heeds: list[bool]
    ) -> None:
        """`tables` are by neighbour, with a row for each of this agent's values."""
        self._own, self._parent, self._children, self._heeds = own, parent, children, heeds
        self._halves = {other: table / 2 for other, table in tables.items()}
        self._given = {other: np.zeros(len(own)) for other in tables}
        self._taken = {other: np.zeros(table.shape[1]) for other, table in tables.items()}
        self._cycle, self._summed = -1, 0
        self._shares: defaultdict[int, list[Floats]] = defaultdict(list)
        self._most = 0.0
        self.candidates: dict[int, tuple[int, int]] = {}
        """By cycle, until the verdict on that cycle comes."""
        self.verdict = Verdict()
        self.value = int(own.argmax())
        """Its value in the best candidate that it has been told of."""

    def divide(self) -> dict[int, Letter]:
        """Solve the subproblem, and write to each neighbour."""
        self._cycle += 1
        self._before = self.candidates.get(self._cycle - 1, ())
        self._kept = self._own - sum(self._given.values())
        inward = {other: (half + self._taken[other]).max(1) for other, half in self._halves.items()}
        self._marginals = own = self._kept + sum(inward.values())
        self._copies = {
            other: self._taken[other] + (half + (own - inward[other])[:, None]).max(0)
            for other, half in self._halves.items()
        }
        up = {self._parent: self._subtotal()}
        return {
            other: Letter(own, copy, len(inward), self._before, up.get(other), self.verdict)
            for other, copy in self._copies.items()
        }

    def coordinate(self, letters: dict[int, Letter]) -> None:
        """Choose this cycle's candidates, price the last cycle's, and move towards the neighbours."""
        majority = conditional = _elect(self._marginals, [letter.copy for letter in letters.values()])
        if self._before:
            rows = {other: self._halves[other][:, letter.candidates] for other, letter in letters.items()}
            values = [
                self._own[at] + sum(row[at, rule] for row in rows.values())
                for rule, at in enumerate(self._before)
            ]
            self._shares[self._cycle - 1].append(np.array([*values, self._most]))
            if turn := self._cycle % len(self._heeds):
                ballots = [row[:, 1] + self._given[other] for other, row in rows.items()]
                voted = _elect(self._kept + sum(row[:, 1] for row in rows.values()), ballots)
                conditional = voted if self._heeds[turn] else self._before[1]
        self.candidates[self._cycle], self._most = (majority, conditional), float(self._marginals.max())
        for other, letter in letters.items():
            step = STEP / (1 + max(len(letters), letter.degree))
            self._given[other] += step * (_levelled(self._marginals) - _levelled(letter.copy))
            self._taken[other] += step * (_levelled(letter.own) - _levelled(self._copies[other]))
            if letter.subtotal:
                self._shares[letter.subtotal[0]].append(letter.subtotal[1])
            if other == self._parent:
                self._accept(letter.verdict)

    def _subtotal(self) -> tuple[int, Floats] | None:
        """The oldest cycle's, once every child has reported. A root passes its verdict instead."""
        cycle, verdict = self._summed, self.verdict
        if len(self._shares[cycle]) <= self._children:
            return None
        self._summed += 1
        total: Floats = np.sum(self._shares.pop(cycle), axis=0)
        if self._parent is None:
            rule = int(total[:-1].argmax())
            winner = (cycle, rule) if total[rule] > verdict.value else verdict.winner
            self._accept(
                Verdict(cycle, max(verdict.value, total[rule]), min(verdict.bound, total[-1]), winner)
            )
        return cycle, total

    def _accept(self, verdict: Verdict) -> None:
        if verdict.cycle > self.verdict.cycle:
            candidates = self.candidates.pop(verdict.cycle)
            if verdict.winner[0] == verdict.cycle:
                self.value = candidates[verdict.winner[1]]
            self.verdict = verdict


def team_of(graph: Graph, random: np.random.Generator) -> list[Agent]:
    """An agent for each variable, on a breadth-first forest."""
    if graph.wide:
        raise InputError("separate agents take only constraints on one or two variables: use eu-dac")
    tables = graph.pair_tables()
    parents: dict[int, int | None] = {}
    children = [0] * graph.variables
    for root in range(graph.variables):
        reached = [] if root in parents else [root]
        parents.setdefault(root, None)
        for agent in reached:
            fresh = [other for other in tables[agent] if other not in parents]
            parents.update(dict.fromkeys(fresh, agent))
            children[agent] = len(fresh)
            reached += fresh
    owns = (graph.slots.vector(graph.own, variable) for variable in range(graph.variables))
    heeds = turns(graph, random).T.tolist()
    return [
        Agent(own, tables[each], parents[each], children[each], heeds[each]) for each, own in enumerate(owns)
    ]


def exchange(team: list[Agent]) -> int:
    """Run one cycle, and count its letters."""
    inboxes: list[dict[int, Letter]] = [{} for _ in team]
    for sender, agent in enumerate(team):
        for recipient, letter in agent.divide().items():
            inboxes[recipient][sender] = letter
    for agent, letters in zip(team, inboxes, strict=True):
        agent.coordinate(letters)
    return sum(map(len, inboxes))


def separate_agents(graph: Graph, random: np.random.Generator) -> Iterator[Cycle]:
    """Each cycle shows only what the agents have learnt by then."""
    team = team_of(graph, random)
    while True:
        letters = exchange(team)
        bounds = np.full(graph.parts, -inf)
        np.maximum.at(bounds, graph.part, [agent.verdict.bound for agent in team])
        yield Cycle(letters, (np.array([agent.value for agent in team], np.intp),), bounds)


def _elect(own: Floats, ballots: list[Floats]) -> int:
    votes = np.zeros(len(own))
    votes[own.argmax()] = OWN_VOTE
    for ballot in ballots:
        votes[ballot.argmax()] += 1
    return int(votes.argmax())


def _levelled(marginals: Floats) -> Floats:
    levelled: Floats = marginals - marginals.max()
    return levelled
