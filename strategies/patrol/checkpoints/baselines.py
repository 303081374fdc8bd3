"""The simple plans that RANGER's paper compares itself with. None puts two units on one edge."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate

from rallypoint.scenarios.patrol.games.checkpoints.mixes import Listed, Rings
from rallypoint.scenarios.patrol.games.checkpoints.problem import Problem
from rallypoint.strategies.patrol.checkpoints.reduction import Core
from rallypoint.strategies.patrol.checkpoints.sampling import comb


def minimum_cut(problem: Problem, core: Core) -> Rings:
    """Washburn and Wood (1995): evenly over the fewest edges that part all sources from all targets."""
    cut = core.graph.cut(core.source, core.losses.keys()).edges if core.losses else ()
    return _evenly(problem, core.in_problem(cut))


def uniform(problem: Problem) -> Rings:
    return _evenly(problem, _open_edges(problem))


def entry_incident(problem: Problem) -> Rings:
    sources = set(problem.sources)
    return _evenly(problem, (e for e in _open_edges(problem) if not sources.isdisjoint(problem.edges[e])))


def weighted_target(problem: Problem) -> Listed:
    """Each edge at a target is guarded in proportion to the loss there, as far as certainty."""
    losses: dict[int, float] = defaultdict(float)
    for target in problem.targets:
        losses[target.node] = max(losses[target.node], target.loss)
    weights = {edge: sum(losses[node] for node in problem.edges[edge]) for edge in _open_edges(problem)}
    heaviest_first = sorted((edge for edge in weights if weights[edge]), key=lambda edge: -weights[edge])
    remaining = list(accumulate(weights[edge] for edge in reversed(heaviest_first)))
    marginals, units = {}, float(problem.free_units)
    for edge in heaviest_first:
        marginals[edge] = min(1.0, units * weights[edge] / remaining.pop())
        units = max(0.0, units - marginals[edge])
    return comb(marginals, problem.pinned)


def _open_edges(problem: Problem) -> list[int]:
    """As in the paper, the sources count as one node, and an edge from a node to itself as none."""
    sources, taken = set(problem.sources), problem.pinned | problem.forbidden
    return [
        edge
        for edge, (one, other) in enumerate(problem.edges)
        if edge not in taken and one != other and not (one in sources and other in sources)
    ]


def _evenly(problem: Problem, edges: Iterable[int]) -> Rings:
    return Rings((tuple(edges),), (1.0,), problem.free_units, tuple(sorted(problem.pinned)))
