"""Route an attacker's mix through the whole city, so that it crowds no edge that it needn't.

A raid says only which posts it crosses. Between them the attacker is free, and if his routes bunched, the
defender's oracle would chase them from street to street. Spread out, they show only true bottlenecks.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping

import numpy as np

from rallypoint.scenarios.patrol.games.checkpoints.graph import Edges, Floats
from rallypoint.strategies.patrol.checkpoints.reduction import Core
from rallypoint.strategies.patrol.checkpoints.small_game import Raid
from rallypoint.strategies.stopping import Stop

_PIECES_ON_THE_BUSIEST_POST = 4
_PASSES = 2
_COST_OF_AN_EMPTY_EDGE = 1e-7


def spread(
    core: Core, posts: Collection[int], raids: Mapping[Raid, float], stop: Stop
) -> dict[Raid, float] | None:
    """Raids with every edge named, which cross no post that the given ones don't. None if it was stopped."""
    loads = np.zeros(len(core.graph.ends))
    for (_, crossed), weight in raids.items():
        loads[list(crossed)] += weight
    busiest = float(loads.max())
    pieces = []
    for raid, weight in sorted(raids.items(), key=lambda item: -item[1]):
        count = math.ceil(_PIECES_ON_THE_BUSIEST_POST * weight / busiest)
        pieces += [(raid, weight / count)] * count

    loads[:] = 0
    is_post = core.graph.flags(posts)
    paths: list[Edges] = [()] * len(pieces)
    for _ in range(_PASSES):
        for n, ((goal, crossed), weight) in enumerate(pieces):
            if stop.due:
                return None
            loads[list(paths[n])] -= weight
            costs = _crowding((loads + weight / 2) / busiest)
            costs[is_post] = np.inf
            costs[list(crossed)] = _COST_OF_AN_EMPTY_EDGE
            [(_, paths[n])] = core.graph.routes([core.source], [goal], costs)
            loads[list(paths[n])] += weight

    routed: dict[Raid, float] = defaultdict(float)
    for ((goal, _), weight), path in zip(pieces, paths, strict=True):
        routed[goal, path] += weight
    return routed


def _crowding(loads: Floats) -> Floats:
    """The eighth power, by products, which unlike `**` round alike on every processor."""
    for _ in range(3):
        loads = loads * loads
    return loads + _COST_OF_AN_EMPTY_EDGE
