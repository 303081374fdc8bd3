"""The default method. It solves exactly what is cheap to, and for the rest tightens and searches by turns."""

from collections.abc import Iterator
from itertools import chain, count, islice

import numpy as np

from rallypoint.strategies.dcop.best import Best
from rallypoint.strategies.dcop.divide import eu_dac
from rallypoint.strategies.dcop.elimination import Eliminator
from rallypoint.strategies.dcop.graph import Cycle, Graph
from rallypoint.strategies.dcop.local import Turns, max_sum, reinforced
from rallypoint.strategies.dcop.problem import Ints
from rallypoint.strategies.dcop.reduction import Reduction, is_reducible
from rallypoint.strategies.dcop.relaxation import Relaxation
from rallypoint.strategies.stopping import Stop

EXACT_ENTRIES = 20_000_000
"""In all the tables of exact elimination, at 8 bytes each."""
REGION_ENTRIES = 100_000
MOST_RELAXED = 20_000_000
"""Coefficients. A larger relaxation would take gigabytes, so EU-DaC alone gives the bound."""
OPENING = 5
"""Cycles of EU-DaC before anything slower is set up."""
BURST = 40
"""Steps of the relaxation between searches for loops."""
BURSTS = 6
MESSAGE_PASSING = 60
"""Cycles of EU-DaC, and of Max-Sum, in each of the rounds that have them."""
SHORTEST_SEARCH, LONGEST_SEARCH = 80, 240
"""Cycles of annealing, or of reinforced Max-Sum."""
COOLING = 3
"""The first temperature of an anneal over its last."""
REGIONS = 3
FIRST_REGION = 30
"""Variables. Regions grow while they prove cheap, and shrink when they don't."""
LARGEST_REGION = 150


def auto(graph: Graph, best: Best, random: np.random.Generator, stop: Stop) -> Iterator[Cycle]:
    if not is_reducible(graph):
        yield from _Portfolio(graph, best, random, stop)
        return
    yield from islice(eu_dac(graph, random), OPENING)
    reduction = Reduction(graph, stop)
    core, inner, changes = reduction.core, Best(reduction.core), -1
    parts = np.zeros(core.parts, np.intp)
    parts[core.part] = graph.part[reduction.kept]
    for cycle in chain([Cycle(graph.messages)], _Portfolio(core, inner, random, stop)):
        inner.take(cycle)
        if inner.changes > changes:
            changes, bounds = inner.changes, reduction.settled.copy()
            bounds[parts] += inner.bounds
            best.take(Cycle(0, (reduction.lifted(inner.choices),), bounds))
            best.prove(np.setdiff1d(np.arange(graph.parts), parts[inner.open]))
        yield Cycle(cycle.messages)


class _Portfolio:
    def __init__(self, graph: Graph, best: Best, random: np.random.Generator, stop: Stop) -> None:
        self._graph, self._best, self._random, self._stop = graph, best, random, stop
        self._region = FIRST_REGION

    def __iter__(self) -> Iterator[Cycle]:
        graph = self._graph
        division, summing = eu_dac(graph, self._random), max_sum(graph, self._random)
        yield from islice(division, OPENING)
        self._turns = Turns(graph, self._random)
        yield from self._polish(self._best.choices.copy())
        eliminator = None if graph.teams else Eliminator(graph, self._stop)
        if eliminator:
            yield from self._solve_exactly(eliminator)
        coefficients = sum(block.flat.size * len(block.scopes) for block in graph.tables)
        relaxation = Relaxation(graph, self._random) if eliminator and coefficients <= MOST_RELAXED else None
        for number in count(1):
            choices = self._best.choices.copy()
            yield from reinforced(graph, choices, min(number * SHORTEST_SEARCH, LONGEST_SEARCH), self._random)
            yield from self._polish(choices)
            if relaxation:
                yield from self._relax(relaxation)
            yield from self._anneal(number)
            # Beside the relaxation these add less and less, so they run in rounds 2, 4, 8 and so on.
            if not relaxation or (number > 1 and number.bit_count() == 1):
                yield from self._consult(division)
                yield from self._consult(summing)
            if eliminator:
                yield from self._solve_regions(eliminator)

    def _solve_exactly(self, eliminator: Eliminator) -> Iterator[Cycle]:
        graph, best = self._graph, self._best
        members = np.split(np.argsort(graph.part, kind="stable"), np.cumsum(np.bincount(graph.part))[:-1])
        choices, left, solved = best.choices.copy(), EXACT_ENTRIES, []
        for part in sorted(np.flatnonzero(best.open).tolist(), key=lambda part: len(members[part])):
            if entries := eliminator.improve(choices, members[part].tolist(), left):
                left -= entries
                solved.append(part)
        best.consider(choices)
        best.prove(np.array(solved, np.intp))
        yield Cycle(sum(2 * (len(members[part]) - 1) for part in solved))

    def _relax(self, relaxation: Relaxation) -> Iterator[Cycle]:
        for burst in range(1, BURSTS + 1):
            yield from relaxation.steps(BURST)
            if burst % 3 == 0:
                yield from self._polish(relaxation.rounded())
            relaxation.tighten()

    def _consult(self, method: Iterator[Cycle]) -> Iterator[Cycle]:
        for cycle in islice(method, MESSAGE_PASSING):
            yield cycle
        for candidate in cycle.candidates:
            yield from self._polish(candidate.copy())

    def _anneal(self, number: int) -> Iterator[Cycle]:
        """Start from the best answer. Every third is at some other scale, for soft among hard rewards."""
        graph = self._graph
        stake = graph.rewards.stake if number % 3 else self._random.choice(graph.rewards.steps) / 2
        hottest = stake * np.sqrt(graph.ports / graph.variables) * self._random.uniform(0.8, 1.3)
        choices, cycles = self._best.choices.copy(), min(number * SHORTEST_SEARCH, LONGEST_SEARCH)
        yield from self._turns.anneal(choices, np.geomspace(hottest, hottest / COOLING, cycles))
        yield from self._polish(choices)

    def _solve_regions(self, eliminator: Eliminator) -> Iterator[Cycle]:
        choices, messages = self._best.choices.copy(), 0
        for centre in self._random.choice(np.flatnonzero(self._best.open[self._graph.part]), REGIONS):
            region = eliminator.around(int(centre), self._region)
            if eliminator.improve(choices, region, REGION_ENTRIES):
                self._region, messages = min(self._region + 2, LARGEST_REGION), messages + 2 * len(region)
            else:
                self._region = max(2, self._region * 3 // 4)
        yield Cycle(messages, (choices,))

    def _polish(self, choices: Ints) -> Iterator[Cycle]:
        yield from self._turns.climb(choices)
        # Where only agreement counts, the mirror image is as good, and differs in other patches.
        for candidate in (choices, self._graph.slots.sizes - 1 - choices):
            yield Cycle(self._graph.messages, (self._best.crossed_with(candidate),))
