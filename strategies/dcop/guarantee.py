"""What a k-optimal answer is sure to be worth, after Pearce and Tambe, "Quality guarantees on k-optimal
solutions for distributed constraint optimization problems", 2007.

Shift each table to start at 0. No group gains by taking its values from the optimum, so the constraints that
it touches earn at least what those that it covers earn in the optimum. Add that up with any weights on the
groups: the answer has at least the least weight that covers a constraint, over the most that touches one, as
a share of the optimum. The best weights solve the dual of the paper's linear-fractional program.
"""

import numpy as np
from scipy.sparse import block_array, csr_array, vstack

from rallypoint.strategies.dcop.graph import Graph, joined
from rallypoint.strategies.dcop.problem import Floats, Ints

MOST_WEIGHED = 1000
"""Constraints and variables. Past this the groups weigh the same, which gives a looser guarantee at once."""
MOST_COEFFICIENTS = 500_000


def guarantees(graph: Graph, belongs: csr_array) -> Floats:
    """A share for each part. `belongs` has a row for each variable, with its groups."""
    overlap = csr_array(graph.incidence.T @ belongs)
    arities = np.bincount(graph.port_factor, minlength=graph.factors)
    covered = overlap.copy()
    covered.data = (overlap.data == np.repeat(arities, np.diff(overlap.indptr))).astype(float)
    covers, touches = vstack([belongs, covered], "csr"), vstack([belongs, overlap.sign()], "csr")
    parts = joined([graph.part, graph.factor_part])
    shares = np.zeros(graph.parts)
    for weights in (np.ones(belongs.shape[1]), *_best_weights(covers, touches, parts)):
        least, most = np.full(graph.parts, np.inf), np.full(graph.parts, np.finfo(float).tiny)
        np.minimum.at(least, parts, covers @ weights)
        np.maximum.at(most, parts, touches @ weights)
        shares = np.maximum(shares, least / most)
    return shares


def bounds_from(graph: Graph, choices: Ints, shares: Floats) -> Floats:
    lows = [block.flat.reshape(-1, block.scopes.shape[1]).min(0) for block in graph.tables]
    floor = graph.total(-graph.slots.max(-graph.own), np.concatenate([np.empty(0), *lows]))
    shifted = graph.total(*graph.shares(choices)) - floor
    bounds: Floats = floor + np.divide(shifted, shares, out=np.full(graph.parts, np.inf), where=shares > 0)
    return bounds


def _best_weights(covers: csr_array, touches: csr_array, parts: Ints) -> list[Floats]:
    if len(parts) > MOST_WEIGHED or touches.nnz > MOST_COEFFICIENTS:
        return []
    from scipy.optimize import linprog  # It is slow to import, and nothing else here needs it.

    rows, groups = covers.shape
    share = csr_array((np.ones(rows), (np.arange(rows), parts)))
    result = linprog(
        np.repeat([0, -1], [groups, share.shape[1]]),
        block_array([[-covers, share], [touches, None]]),
        np.repeat([0, 1], rows),
        method="highs-ipm",
    )
    return [np.maximum(result.x[:groups], 0)] if result.success else []
