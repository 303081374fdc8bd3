"""Max-Sum between agents and tasks, in the fast form of Ramchurn and others, as the BFMS paper describes it.

A task cares only whether an agent comes, so an offer is one number: from an agent its price, which is what it
would give up by coming, and from a task its margin, which is what the agent's coming would add. An offer is
sent only when it changes. On the tree, Max-Sum is exact, and a parent also tells each child what it has
decided about their edge, so that ties are settled alike. Edges outside the tree are either dropped, as in
Bounded Max-Sum, or carry offers for a limited number of rounds.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial
from math import inf, isinf
from typing import ClassVar

from rallypoint.strategies.allocation.links import Links
from rallypoint.strategies.allocation.messages import Note, Phase
from rallypoint.strategies.allocation.methods import Loops
from rallypoint.strategies.allocation.state import State
from rallypoint.strategies.allocation.tree.keeper import Keeper
from rallypoint.strategies.allocation.utilities import NOBODY, ROUNDING, Hire, Prices, Team, Utility

PINNED = -inf
"""The price of an agent who comes whatever the task says."""


@dataclass(frozen=True, slots=True)
class Offer(Note):
    phase: ClassVar[Phase] = Phase.MAX_SUM
    value: float
    taken: bool | None
    """From a parent that has decided: whether the agent takes the task."""
    rounds: int
    """How many more times it may be passed on outside the tree."""


@dataclass(frozen=True, slots=True)
class Aside(Offer):
    """An offer along an edge that the tree has dropped."""

    phase: ClassVar[Phase] = Phase.POLISH


def hire(utility: Utility, prices: Prices, present: Team = NOBODY) -> Hire:
    """The best team at prices of which some may be `PINNED`."""
    if PINNED not in prices.values():
        return utility.best(prices, present)
    pinned = [agent for agent, price in prices.items() if price == PINNED]
    return utility.best({a: price for a, price in prices.items() if price != PINNED}, present.union(pinned))


def margins(hiring: Callable[[Prices, Team], Hire], prices: Prices, wanted: Sequence[str]) -> list[float]:
    """What each wanted agent's coming would add to a task, with the others at their prices."""
    best, found = hiring(prices, NOBODY), []
    for agent in wanted:
        others = {other: price for other, price in prices.items() if other != agent}
        # The best team of all is already the best with the agent, or else the best without it.
        if agent in best.team:
            paid = 0.0 if prices[agent] == PINNED else prices[agent]
            found.append(best.surplus + paid - hiring(others, NOBODY).surplus)
        else:
            found.append(hiring(others, frozenset({agent})).surplus - best.surplus)
    return found


class MaxSum(State, ABC):
    """One node's part: when to work, and what to send."""

    def __init__(self, links: Links, tree: Keeper, loops: Loops | None, hop: float) -> None:
        self._links, self._tree, self.loops, self._hop = links, tree, loops, hop
        self.heard: dict[str, Offer] = {}
        self.told: dict[str, Offer] = {}
        self.chosen: Team = NOBODY
        """The task that this agent should take, if any, or the agents that this task should have."""
        self.decided = False
        """Whether `chosen` follows from all that has been heard."""
        self.advising = True
        """Whether an offer or a choice is new since this was last cleared."""
        self.steps = 0
        self.due = inf
        self._stale = True
        self._rounds = 0
        self._rests_until = -inf
        self._rising: dict[str, bool] = {}
        self._worked_out: dict[str, float] = {}
        """Offers that nothing heard since could have changed."""

    @abstractmethod
    def _offers(self, edges: Collection[str], wanted: Sequence[str]) -> list[float]:
        """What to offer each wanted neighbour, given the offers along the other edges."""

    @abstractmethod
    def _choose(self, edges: Collection[str], parent: str | None, taken: bool) -> Team:
        """The best choice that agrees with the parent's."""

    def disturb(self) -> None:
        """The node's own values or edges have changed."""
        self.review()
        self._rounds = self.loops.rounds if self.loops else 0
        self.advising = True

    def review(self) -> None:
        self._stale, self.decided, self._worked_out = True, False, {}

    def restart(self) -> None:
        self.heard.clear()
        self.told.clear()
        self.review()

    def forget(self, neighbour: str) -> None:
        for known in (self.heard, self.told, self._rising):
            known.pop(neighbour, None)
        self.chosen -= {neighbour}
        self.disturb()

    def hear(self, sender: str, offer: Offer) -> None:
        last = self.heard.get(sender)
        if last is None or last.value != offer.value:
            self._worked_out = {n: value for n, value in self._worked_out.items() if n == sender}
        # A parent's offer is for the way down. Only its decision bears on this node's choice.
        if not (last and sender == self._tree.parent and offer.taken is last.taken is not None):
            self.decided = False
        self.heard[sender], self._stale, self.advising = offer, True, True
        self._rounds = max(self._rounds, offer.rounds)

    def act(self, now: float) -> None:
        self.due = inf
        if not self._stale:
            return
        if self.loops is None:
            if not self._tree.mending:
                self._sum_on_tree()
        elif now < self._rests_until:
            # Answering each offer singly would multiply them at every hop.
            self.due = self._rests_until
        else:
            self._rests_until = now + self._hop
            self._sum_everywhere(self.loops)
            if self._stale:
                self.due = self._rests_until

    def _sum_on_tree(self) -> None:
        self._stale = False
        branches = self._tree.branches
        unheard = [neighbour for neighbour in branches if neighbour not in self.heard]
        if len(unheard) > 1:
            return
        if not unheard:
            self._decide(branches)
        for neighbour, value in self._work_out(branches, unheard or branches):
            self._send_on_branch(neighbour, value)

    def _sum_everywhere(self, loops: Loops) -> None:
        self._stale = False
        edges, branches = list(self._links.edges), self._tree.branches
        self._decide(edges)
        live, self._rounds = self._rounds > 0, max(0, self._rounds - 1)
        wanted = [n for n in edges if live or n in branches or n not in self.told]
        for neighbour, value in self._work_out(edges, wanted):
            if neighbour in branches:
                self._send_on_branch(neighbour, value)
            else:
                self._send_aside(neighbour, value, loops)
        if not self._stale:
            self._rounds = 0

    def _work_out(self, edges: Collection[str], wanted: Sequence[str]) -> list[tuple[str, float]]:
        if missing := [neighbour for neighbour in wanted if neighbour not in self._worked_out]:
            self._worked_out.update(zip(missing, self._offers(edges, missing), strict=True))
        return [(neighbour, self._worked_out[neighbour]) for neighbour in wanted]

    def _decide(self, edges: Collection[str]) -> None:
        if self.decided:
            return
        parent, before = self._tree.parent, self.chosen
        word = None if parent is None else self.heard.get(parent)
        if word and word.taken is not None:
            self.chosen, self.decided = self._choose(edges, parent, word.taken), True
        elif parent is None or self.loops:
            self.chosen, self.decided = self._choose(edges, None, False), True
        self.advising |= self.chosen != before

    def _send_on_branch(self, neighbour: str, value: float) -> None:
        last = self.told.get(neighbour)
        taken = last.taken if last else None
        if self.decided and neighbour != self._tree.parent:
            taken = neighbour in self.chosen
        if last is None or taken != last.taken or abs(value - last.value) > ROUNDING:
            self._send(neighbour, Offer(value, taken, self._rounds))

    def _send_aside(self, neighbour: str, value: float, loops: Loops) -> None:
        last = self.told.get(neighbour)
        if last and not loops.repeats:
            change = 0.0 if value == last.value else value - last.value
            if abs(change) <= ROUNDING + loops.tolerance * self._links.edges[neighbour][0]:
                return
            turned = self._rising.get(neighbour) == (change < 0)
            self._rising[neighbour] = change > 0
            if turned and loops.damping and self._rounds and not isinf(change):
                value -= loops.damping * change
                self._stale = True
        kind = Aside if self._tree.branches else Offer
        self._send(neighbour, kind(value, None, self._rounds))

    def _send(self, neighbour: str, offer: Offer) -> None:
        self.told[neighbour] = offer
        self._links.send(neighbour, offer)

    def _values(self, edges: Collection[str]) -> dict[str, float]:
        heard = self.heard
        return {neighbour: heard[neighbour].value if neighbour in heard else 0.0 for neighbour in edges}


class AgentSum(MaxSum):
    """The paper's variable node."""

    options: dict[str, float]
    idle: float
    pin: str | None
    present: str | None = None
    """The task that wins a tie."""

    def _totals(self, edges: Collection[str]) -> dict[str, float]:
        totals = {task: self.options[task] for task in self._links.edges}
        for task in edges:
            if offer := self.heard.get(task):
                totals[task] += offer.value
        self.steps += len(totals) + 1
        return totals

    def _offers(self, edges: Collection[str], wanted: Sequence[str]) -> list[float]:
        if self.pin is not None:
            return [PINNED] * len(wanted)
        totals = self._totals(edges)
        second, first = sorted([self.idle, self.idle, *totals.values()])[-2:]
        return [(second if totals[task] == first else first) - self.options[task] for task in wanted]

    def _choose(self, edges: Collection[str], parent: str | None, taken: bool) -> Team:
        if self.pin is not None:
            return frozenset(self._links.edges)
        if parent is not None and taken:
            return frozenset({parent})
        totals = self._totals(edges)
        if self.present in totals:
            totals[self.present] += ROUNDING
        best = max((task for task in totals if task != parent), key=totals.__getitem__, default=None)
        return NOBODY if best is None or totals[best] <= self.idle + ROUNDING / 2 else frozenset({best})


class TaskSum(MaxSum):
    """The paper's function node."""

    utility: Utility
    _reduced: tuple[Utility, Team, Utility] | None = None

    def utility_among(self, edges: Collection[str]) -> Utility:
        """The utility with the agents on all other edges assumed to do their worst."""
        dropped = frozenset(self._links.edges).difference(edges)
        if not dropped:
            return self.utility
        if not (self._reduced and self._reduced[0] is self.utility and self._reduced[1] == dropped):
            self._reduced = self.utility, dropped, self.utility.worst_case(dropped)
        return self._reduced[2]

    def _offers(self, edges: Collection[str], wanted: Sequence[str]) -> list[float]:
        return margins(partial(self._hire, self.utility_among(edges)), self._values(edges), wanted)

    def _choose(self, edges: Collection[str], parent: str | None, taken: bool) -> Team:
        prices = self._values([agent for agent in edges if agent != parent])
        for agent in prices:
            # In a tie the team stays as it is.
            prices[agent] += -ROUNDING if agent in self.chosen else ROUNDING
        present = frozenset({parent}) if parent is not None and taken else NOBODY
        return self._hire(self.utility_among(edges), prices, present).team

    def _hire(self, utility: Utility, prices: Prices, present: Team) -> Hire:
        best = hire(utility, prices, present)
        self.steps += best.steps
        return best
