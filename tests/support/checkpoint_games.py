"""Checkpoint games, and answers to them that share no code with the solver."""

from collections import defaultdict
from itertools import combinations, product
from math import comb, prod
from random import Random

import networkx as nx
import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array

from rallypoint.scenarios.patrol.games.checkpoints.mixes import Listed, Rings
from rallypoint.scenarios.patrol.games.checkpoints.problem import Problem, Target

THREE_ROADS = Problem(((0, 1), (0, 1), (0, 1), (1, 2)), (0,), (Target(1, 1), Target(2, 2)), 2)
"""Jain and others (2011): three roads reach a cheap target, with a dear one behind it. The value is -4/9."""


def untidy_game(seed):
    """It may have loops, parallel edges, islands, pins, bans, no units, and targets that are sources."""
    random = Random(seed)
    nodes = range(random.randint(4, 7))
    edges = tuple((random.choice(nodes), random.choice(nodes)) for _ in range(random.randint(5, 13)))
    sources = tuple(random.sample(nodes, random.randint(1, 2)))
    places = [node for node in nodes if node not in sources or random.random() < 0.1]
    targets = tuple(Target(random.choice(places), random.randint(0, 10)) for _ in range(random.randint(1, 4)))
    units, orders = random.randint(0, 4), random.sample(range(len(edges)), 2)
    pinned = frozenset(orders[:1] if units and random.random() < 0.3 else ())
    return Problem(
        edges, sources, targets, units, pinned, frozenset(orders[1:] if random.random() < 0.3 else ())
    )


def grid_game(side, seed, units=5):
    """A town of square blocks with a quarter of its streets missing, five entries and five targets."""
    random, grid = Random(seed), nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    places = random.sample(range(side * side), 10)
    targets = tuple(Target(node, random.randint(1, 10)) for node in places[5:])
    return Problem(tuple(e for e in grid.edges if random.random() < 0.75), tuple(places[:5]), targets, units)


def all_paths(problem):
    """The target's index and the set of edges, for every simple path."""
    graph = nx.MultiGraph()
    graph.add_nodes_from(range(problem.size))
    graph.add_edges_from((one, other, key) for key, (one, other) in enumerate(problem.edges))
    return [
        (index, {key for _, _, key in path})
        for source in problem.sources
        for index, target in enumerate(problem.targets)
        for path in ([[]] if source == target.node else nx.all_simple_edge_paths(graph, source, target.node))
    ]


def brute_force_value(problem):
    """The maximin of the whole table of deployments against paths."""
    free = sorted(set(range(len(problem.edges))) - problem.pinned - problem.forbidden)
    plans = [problem.pinned.union(some) for some in combinations(free, min(problem.free_units, len(free)))]
    rows = [
        [-1, *(problem.targets[target].loss * plan.isdisjoint(path) for plan in plans)]
        for target, path in all_paths(problem)
    ] or [[0] * (1 + len(plans))]
    return -linprog([1] + [0] * len(plans), rows, [0] * len(rows), [[0] + [1] * len(plans)], [1]).fun


def ranger_by_simplex(problem):
    """The paper's program as printed. Its variables are the loss, each edge's x and each node's d."""
    first_d = 1 + len(problem.edges)
    rows = [({1 + edge: 1 for edge in range(len(problem.edges))}, problem.units)]
    rows += [({0: -1, first_d + target.node: -target.loss}, -target.loss) for target in problem.targets]
    for edge, ends in enumerate(problem.edges):
        if ends[0] != ends[1]:
            rows += [({first_d + v: 1, first_d + u: -1, 1 + edge: -1}, 0) for u, v in (ends, ends[::-1])]
    bounds = [(0, None)]
    bounds += [(int(e in problem.pinned), int(e not in problem.forbidden)) for e in range(len(problem.edges))]
    bounds += [(0, int(node not in problem.sources)) for node in range(problem.size)]
    row, column, value = np.array(
        [(n, *cell) for n, (cells, _) in enumerate(rows) for cell in cells.items()]
    ).T
    matrix = coo_array((value, (row.astype(int), column.astype(int))), shape=(len(rows), len(bounds)))
    costs = [1] + [0] * (len(bounds) - 1)
    return -linprog(costs, matrix, [limit for _, limit in rows], bounds=bounds, method="highs-ds").fun


def outcomes(mix):
    """Every deployment that a mix can give, with its chance."""
    chances = defaultdict(float)
    if isinstance(mix, Listed):
        chances.update(zip(map(frozenset, mix.deployments), mix.chances, strict=True))
    elif isinstance(mix, Rings):
        for ring, chance in zip(mix.rings, mix.chances, strict=True):
            units = min(mix.units, len(ring))
            for edges in combinations(ring, units):
                chances[frozenset(edges + mix.pinned)] += chance / comb(len(ring), units)
    else:
        for picks in product(zip(mix.edges, mix.chances, strict=True), repeat=mix.units if mix.edges else 0):
            chances[frozenset([*mix.pinned, *(edge for edge, _ in picks)])] += prod(c for _, c in picks)
    return chances


def losses_against(problem, mix):
    """For each target that can be reached, the expected loss from the best of all paths to it."""
    chances, losses = outcomes(mix), defaultdict(float)
    for target, path in all_paths(problem):
        missed = sum(chance for edges, chance in chances.items() if edges.isdisjoint(path))
        losses[target] = max(losses[target], problem.targets[target].loss * missed)
    return dict(losses)
