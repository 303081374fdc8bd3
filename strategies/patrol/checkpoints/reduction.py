"""Shrink a problem to the part where there is something to decide, without changing its value."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import networkx as nx
import numpy as np

from rallypoint.scenarios.patrol.games.checkpoints.graph import Edges, Flags, Graph, Indices
from rallypoint.scenarios.patrol.games.checkpoints.problem import Problem


@dataclass(frozen=True, slots=True)
class Core:
    """A game with one source, no pins, and only targets that can be reached, lost and defended."""

    graph: Graph
    source: int
    losses: Mapping[int, float]
    """By node."""
    units: int
    originals: Edges
    """For each edge, the problem's edge that it stands for."""
    stand_ins: Mapping[int, int]
    """For each of the problem's edges that is of any use, the edge here that does the same."""
    unavoidable_loss: float
    """At the dearest target that can be reached without crossing an edge that may be guarded."""

    def in_problem(self, edges: Iterable[int]) -> Edges:
        return tuple(sorted(self.originals[edge] for edge in edges))

    def from_problem(self, edges: Iterable[int]) -> Edges:
        return tuple(sorted({self.stand_ins[edge] for edge in edges if edge in self.stand_ins}))


def reduce(problem: Problem) -> Core:
    """Merge sources, close pinned edges, contract forbidden ones, prune dead ends, join edges in series."""
    source = problem.size
    whole = Graph(source + 1, [*problem.edges, *((source, node) for node in problem.sources)])
    merged = whole.parts(whole.flags([*problem.forbidden, *range(len(problem.edges), len(whole.ends))]))
    source = int(merged[source])
    losses: dict[int, float] = {}
    for target in problem.targets:
        node = int(merged[target.node])
        losses[node] = max(losses.get(node, 0.0), target.loss)
    unavoidable = losses.pop(source, 0.0)

    ends = merged[whole.ends]
    is_open = (ends[:, 0] != ends[:, 1]) & ~whole.flags(problem.pinned)
    on_way = _on_a_way(ends[is_open], source, [node for node, loss in losses.items() if loss], whole.size)
    useful = np.flatnonzero(is_open & on_way[ends].all(axis=1))
    losses = {node: loss for node, loss in losses.items() if loss and on_way[node]}

    pruned = Graph(whole.size, ends[useful])
    _, kept, chain_of = np.unique(_chains(pruned, [source, *losses]), return_index=True, return_inverse=True)
    joined = pruned.parts(~pruned.flags(kept.tolist()))
    nodes = np.union1d(joined[pruned.ends[kept]], [joined[source]])
    number = np.searchsorted(nodes, joined).astype(np.int32)
    return Core(
        Graph(len(nodes), number[pruned.ends[kept]]),
        int(number[source]),
        {int(number[node]): loss for node, loss in losses.items()},
        min(problem.free_units, len(kept)),
        tuple(useful[kept].tolist()),
        dict(zip(useful.tolist(), chain_of.tolist(), strict=True)),
        unavoidable,
    )


def _on_a_way(ends: Indices, source: int, goals: list[int], size: int) -> Flags:
    """The nodes on simple paths from the source to a goal: those on a cycle with an added way back."""
    home = size
    graph = nx.Graph([(home, source), *((home, goal) for goal in goals)])
    graph.add_edges_from(ends.tolist())
    block = next(nodes for nodes in nx.biconnected_components(graph) if {home, source} <= nodes)
    on_way = np.zeros(size + 1, bool)
    on_way[list(block)] = True
    return on_way


def _chains(graph: Graph, terminals: list[int]) -> Indices:
    """Number the edges alike where a path that takes one must take the others."""
    is_bend = np.bincount(graph.ends.ravel(), minlength=graph.size) == 2
    is_bend[terminals] = False
    by_node = np.argsort(graph.ends.ravel(), kind="stable")
    pairs = by_node[is_bend[graph.ends.ravel()[by_node]]] // 2
    meetings = Graph(len(graph.ends), pairs.astype(np.int32))
    return meetings.parts(np.ones(len(meetings.ends), bool))
