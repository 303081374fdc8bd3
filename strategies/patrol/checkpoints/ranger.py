"""RANGER's linear program (Tsai and others, 2010): the best marginals, if chances added up along a path.

It is solved here by its structure, not by simplex. To hold the loss to z, a target must lie at a distance
d = 1 - z / loss in summed marginals. The edges that span any one distance form a cut before every target that
lies further, so the marginals sum to at least the integral of those minimum cuts' sizes, and stacking the
cuts attains that. It takes one maximum flow for each size of cut.
"""

import math
from dataclasses import dataclass
from itertools import groupby

from rallypoint.scenarios.patrol.games.checkpoints.graph import Cut
from rallypoint.strategies.patrol.checkpoints.reduction import Core
from rallypoint.strategies.stopping import Stop

_CUTS_FOUND_REGARDLESS = 20
"""Even with no time at all there must be a plan worth having."""


@dataclass(frozen=True, slots=True)
class Relaxation:
    """The program's solution, on the core's edges. No plan has an expected loss below `loss`."""

    loss: float
    cuts: tuple[tuple[Cut, float], ...]
    """From the dearest targets outwards, each with the marginal that it gives to every edge in it."""
    is_finished: bool
    """If not, cheaper targets were taken to lie behind the last cut, and `loss` is a weaker limit."""

    def marginals(self) -> dict[int, float]:
        marginals: dict[int, float] = {}
        for cut, depth in self.cuts:
            for edge in cut.edges:
                marginals[edge] = min(1.0, marginals.get(edge, 0.0) + depth)
        return marginals


def relax(core: Core, stop: Stop) -> Relaxation:
    cuts: list[tuple[Cut, float]] = []  # Each with the loss of the dearest target that needs it.
    loss, goals, is_finished = 0.0, [], True
    for level, nodes in groupby(sorted(core.losses, key=lambda n: -core.losses[n]), core.losses.__getitem__):
        if level <= loss:
            break
        goals += list(nodes)
        if cuts and cuts[-1][0].behind.issuperset(goals):
            continue
        if len(cuts) >= _CUTS_FOUND_REGARDLESS and stop.due:
            is_finished = False
            break
        cuts.append((core.graph.cut(core.source, goals), level))
        loss = _least_loss(cuts, core.units)
    distances = [max(0.0, 1 - loss / level) if core.units else 0.0 for _, level in cuts]
    depths = [far - near for far, near in zip(distances, [*distances[1:], 0.0], strict=False)]
    stacked = tuple((cut, depth) for (cut, _), depth in zip(cuts, depths, strict=True) if depth > 0)
    return Relaxation(loss, stacked, is_finished)


def _least_loss(cuts: list[tuple[Cut, float]], units: int) -> float:
    """Each edge by which a cut outgrows the last costs 1 - z / level. Find the z that uses up the units."""
    sizes = [0, *(len(cut.edges) for cut, _ in cuts)]
    slope = math.fsum((sizes[n + 1] - sizes[n]) / level for n, (_, level) in enumerate(cuts))
    return max(0.0, (sizes[-1] - units) / slope)
