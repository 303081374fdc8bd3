"""Turn RANGER's marginals into a mix: Radius, Comb and independent sampling (Tsai and others, 2010)."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from itertools import accumulate, pairwise

from rallypoint.scenarios.patrol.games.checkpoints.attacks import best_attacks
from rallypoint.scenarios.patrol.games.checkpoints.graph import Edges
from rallypoint.scenarios.patrol.games.checkpoints.mixes import AddedUp, Independent, Listed, Rings
from rallypoint.scenarios.patrol.games.checkpoints.problem import Problem
from rallypoint.strategies.patrol.checkpoints.ranger import Relaxation
from rallypoint.strategies.patrol.checkpoints.reduction import Core

_SLIVER = 1e-13
"""A chance so small comes from rounding."""


def radius_sampling(problem: Problem, core: Core, relaxation: Relaxation) -> Rings:
    """Guard a ring of edges at one distance from the source. The relaxation's nested cuts are those rings."""
    rings = tuple(core.in_problem(cut.edges) for cut, _ in relaxation.cuts)
    weights = [depth * len(cut.edges) for cut, depth in relaxation.cuts]
    chances = tuple(weight / math.fsum(weights) for weight in weights)
    return Rings(rings or ((),), chances or (1.0,), core.units, _pinned(problem))


def comb_sampling(problem: Problem, core: Core, relaxation: Relaxation) -> Listed:
    """Meet the marginals, and never put two units on the path of an attacker who adds them up.

    The paper leaves the other edges' order open. Here his best paths to the other targets come next.
    """
    marginals = _marginals(core, relaxation)
    attacks = best_attacks(problem, AddedUp(marginals | dict.fromkeys(problem.pinned, 1.0)))
    first = {edge: marginals[edge] for attack in attacks for edge in attack.path if edge in marginals}
    return comb(first | marginals, problem.pinned)


def independent_sampling(problem: Problem, core: Core, relaxation: Relaxation) -> Independent:
    """Where fewer units would meet the marginals, the spare ones draw too, and don't idle."""
    marginals = _marginals(core, relaxation)
    total = math.fsum(marginals.values())
    chances = tuple(marginal / total for marginal in marginals.values())
    return Independent(tuple(marginals), chances, problem.free_units, _pinned(problem))


def comb(marginals: Mapping[int, float], pinned: Iterable[int] = ()) -> Listed:
    """Lay the marginals end to end, and guard the edges under a comb whose teeth are one apart."""
    edges, ends = list(marginals), list(accumulate(marginals.values(), initial=0.0))
    total = ends[-1]
    marks = sorted({end % 1 for end in ends} | {1.0})
    weights = []
    for low, high in pairwise(marks):
        if high - low > _SLIVER * max(1.0, total):
            shift = (low + high) / 2
            teeth = (shift + tooth for tooth in range(math.ceil(total - shift)))
            weights.append(([*pinned, *(edges[bisect_right(ends, at) - 1] for at in teeth)], high - low))
    return Listed.weighted(weights)


def _marginals(core: Core, relaxation: Relaxation) -> dict[int, float]:
    return dict(sorted((core.originals[edge], share) for edge, share in relaxation.marginals().items()))


def _pinned(problem: Problem) -> Edges:
    return tuple(sorted(problem.pinned))
