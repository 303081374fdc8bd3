"""Methods that prove nothing: Max-Sum, damped or reinforced, DSA, and annealing."""

from collections.abc import Iterable, Iterator
from itertools import count, cycle

import numpy as np

from rallypoint.strategies.dcop.graph import Cycle, Graph
from rallypoint.strategies.dcop.problem import Floats, Ints

DAMPING = 0.9
"""The share of its last value that a message keeps."""
NOISE = 1e-4
"""A private liking for each value, in the least step of any table. It breaks symmetry, as in colouring."""
ACTIVATION = 0.7
"""The chance that an agent of DSA acts in a cycle."""
HALF = 0.5
LIGHT_DAMPING = 0.4
LAST_REINFORCEMENT = 0.3
FIRST_NUDGE = 0.3
"""In typical stakes. It is random, so that each reinforced run ends somewhere else."""


def max_sum(graph: Graph, random: np.random.Generator) -> Iterator[Cycle]:
    """Farinelli, Rogers, Petcu and Jennings, 2008, with the factors' messages damped."""
    likings = NOISE * graph.rewards.steps.min() * random.random(graph.slots.cells)
    replies = np.zeros(graph.wires.cells)
    beliefs = graph.own + likings
    while True:
        replies = _damped(graph, beliefs, replies, DAMPING)
        beliefs = graph.gather(replies) + likings
        yield Cycle(graph.messages, (graph.slots.argmax(beliefs),))


def reinforced(graph: Graph, choices: Ints, cycles: int, random: np.random.Generator) -> Iterator[Cycle]:
    """Max-Sum in which each belief feeds more and more on itself, until all agree. It sets the choices.

    The idea is from Braunstein and Zecchina, 2006.
    """
    replies = np.zeros(graph.wires.cells)
    beliefs = graph.own + FIRST_NUDGE * graph.rewards.stake * random.random(graph.slots.cells)
    for share in np.linspace(0, LAST_REINFORCEMENT, cycles):
        replies = _damped(graph, beliefs, replies, LIGHT_DAMPING)
        beliefs = graph.gather(replies) + share * graph.slots.levelled(beliefs)
        yield Cycle(graph.messages)
    choices[:] = graph.slots.argmax(beliefs)


def _damped(graph: Graph, beliefs: Floats, replies: Floats, damping: float) -> Floats:
    fresh = graph.replies(beliefs[graph.wire_slot] - replies, graph.blocks)
    return damping * replies + (1 - damping) * graph.wires.levelled(fresh)


def dsa(graph: Graph, random: np.random.Generator) -> Iterator[Cycle]:
    """Zhang, Wang, Xing and Wittenburg, 2005. An agent that acts draws a best value, as in DSA-C."""
    choices = graph.random_choices(random)
    while True:
        losses = graph.slots.levelled(graph.gather(graph.given(choices)))
        best = graph.slots.argmax(np.where(losses == 0, random.random(graph.slots.cells), -1.0))
        choices = np.where(random.random(graph.variables) < ACTIVATION, best, choices)
        yield Cycle(graph.messages, (choices,))


class Turns:
    """Local search by groups that hold no two neighbours, so that each move gains what it expects."""

    def __init__(self, graph: Graph, random: np.random.Generator) -> None:
        self._graph, self._random = graph, random
        colours = [-1] * graph.variables
        for variable, neighbours in enumerate(graph.neighbours):
            taken = {colours[other] for other in neighbours}
            colours[variable] = next(colour for colour in count() if colour not in taken)
        numbers = np.array(colours)
        self.groups = [np.flatnonzero(numbers == colour) for colour in range(max(colours) + 1)]

    def anneal(self, choices: Ints, temperatures: Iterable[float]) -> Iterator[Cycle]:
        """Change the choices in place, with a turn at each temperature.

        Where there are many groups, a random half move at once instead. Few change, so they seldom clash.
        """
        graph, random = self._graph, self._random
        for temperature, group in zip(temperatures, cycle(self.groups)):
            moving = group if len(self.groups) <= 2 else random.random(graph.variables) < HALF
            # Exponential noise is much cheaper to draw than Gumbel's, and has the same tail.
            noise = temperature * random.standard_exponential(graph.slots.cells)
            choices[moving] = graph.slots.argmax(graph.gather(graph.given(choices)) + noise)[moving]
            yield Cycle(graph.messages // 2)

    def climb(self, choices: Ints) -> Iterator[Cycle]:
        """Change the choices in place, until no variable gains by changing alone."""
        graph, idle = self._graph, 0
        for group in cycle(self.groups):
            rewards = graph.gather(graph.given(choices))
            rewards[graph.slots.cell(choices)] += 1e-12 * graph.rewards.magnitude / graph.variables
            best = graph.slots.argmax(rewards)[group]
            idle = idle + 1 if (best == choices[group]).all() else 0
            choices[group] = best
            yield Cycle(graph.messages // len(self.groups))
            if idle == len(self.groups):
                return
