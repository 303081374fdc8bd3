"""A tighter bound: the problem's linear relaxation with cycle constraints, solved by local steps.

Each table entry and each slot has a chance, and each constraint on the chances has a price. Both move by the
primal-dual steps of Pock and Chambolle, 2011, in which each number needs only its neighbours. Any prices
divide the problem into subproblems, as in EU-DaC, so the bound is true long before the steps converge.
"""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import dijkstra, minimum_spanning_tree

from rallypoint.strategies.dcop.frustration import Loops
from rallypoint.strategies.dcop.graph import Cycle, Graph, joined
from rallypoint.strategies.dcop.layout import sums
from rallypoint.strategies.dcop.problem import Floats, Ints

REACHES = (8, 25, 80, 250)
"""The sizes of the trees in which loops are sought, in variables."""
NEW_LOOPS = 0.5
"""The most that are added at a time, for each pair."""
OVERSHOOT = 1.8
"""How far each step is stretched. Anything below 2 converges."""
PRICE_SCALE = 0.4
"""Of a price, in typical stakes."""


class Relaxation:
    """The columns are the slots, then the entries. The rows are the wires, the variables, then the loops."""

    def __init__(self, graph: Graph, random: np.random.Generator) -> None:
        self._graph, self._random = graph, random
        self._loops = Loops(graph.ends, graph.variables, random)
        self._rewards = np.concatenate([graph.own, *(block.flat for block in graph.tables)])
        self._starts = np.cumsum([graph.slots.cells, *(block.flat.size for block in graph.tables)]).tolist()
        self._agreement = self._agreement_rows()
        self._fixed = graph.wires.cells + graph.variables
        self._cuts = csr_array((0, len(self._rewards)))
        self._fingerprint = random.random(len(self._rewards))
        shares = [np.full(block.flat.size, block.scopes.shape[1] / block.flat.size) for block in graph.tables]
        self._chances = np.concatenate([1 / graph.slots.sizes[graph.slots.owner], *shares])
        self._prices = np.zeros(self._fixed)
        self._column_part = joined(
            [
                graph.part[graph.slots.owner],
                *(np.broadcast_to(graph.part[b.scopes[0]], b.rewards.shape).ravel() for b in graph.tables),
            ]
        )
        self._index_pairs()
        self._assemble()

    def steps(self, count: int) -> Iterator[Cycle]:
        """Take so many steps. The last has a bound, from the mean of the later prices."""
        chances, prices, mean = self._chances, self._prices, np.zeros(len(self._prices))
        messages = self._graph.messages + self._cuts.nnz
        for step in range(count):
            move = self._pull - self._by_column @ prices
            np.maximum(move, -chances, out=move)
            rise = self._by_row @ (chances + 2 * move) - self._push
            np.maximum(rise[self._fixed :], -prices[self._fixed :], out=rise[self._fixed :])
            chances += OVERSHOOT * move
            prices += OVERSHOOT * rise
            if step >= count // 2:
                mean += prices
            bounds = self._bounds(mean / (count - count // 2)) if step == count - 1 else None
            yield Cycle(messages, (), bounds)

    def tighten(self) -> None:
        """Add loops that the chances breach, and drop those that hold at no price."""
        graph, pairs = self._graph, self._graph.ends.shape[1]
        if pairs < 3:
            return
        # Wider domains are cut in two sides, with the likeliest value on one and the runner-up on the other.
        side = np.zeros(graph.slots.cells, bool)
        likely = np.maximum(self._chances[: graph.slots.cells], 0)
        side[graph.slots.cell(graph.slots.argmax(likely * self._random.uniform(0.7, 1, len(likely))))] = True
        differs = side[self._entry_slots[0]] != side[self._entry_slots[1]]
        apart = sums(self._entry_pair, self._chances[self._entries] * differs, pairs)
        found = [self._loops.breached(apart, reach) for reach in REACHES]
        wishes, breach = vstack([rows for rows, _ in found], "csr"), np.concatenate([by for _, by in found])
        ranked = np.argsort(-breach / np.diff(wishes.indptr), kind="stable")[: int(NEW_LOOPS * pairs) + 1]
        cells = 2 * self._entry_pair + ~differs, self._entries
        letdowns = csr_array((np.ones(len(differs)), cells), shape=(2 * pairs, len(self._rewards)))
        held = np.flatnonzero((self._prices[self._fixed :] > 0) | (self._cuts @ self._chances < 1))
        cuts = vstack([self._cuts[held], wishes[ranked] @ letdowns], "csr")
        cuts.sort_indices()
        prices = np.concatenate([self._prices[self._fixed + held], np.zeros(len(ranked))])
        distinct = np.sort(np.unique(cuts @ self._fingerprint, return_index=True)[1])
        self._cuts = cuts[distinct]
        self._prices = np.concatenate([self._prices[: self._fixed], prices[distinct]])
        self._assemble()

    def rounded(self) -> Ints:
        """An assignment. Each variable follows its parent, on a forest of the least doubtful pairs."""
        graph = self._graph
        choices = graph.slots.argmax(self._chances[: graph.slots.cells])
        doubts: list[Floats] = [np.empty(0)]
        answers: list[tuple[list[int], list[int]]] = []
        for block, start in zip(graph.pairs, self._starts, strict=False):
            chances = self._chances[start : start + block.flat.size].reshape(block.rewards.shape)
            doubts.append(np.clip(1 - chances.max(0).sum(0), 0, 1))
            answers += zip(chances.argmax(1).T.tolist(), chances.argmax(0).T.tolist(), strict=True)
        weights = np.concatenate(doubts) + 0.01 * (1 + self._random.random(len(answers)))
        forest = minimum_spanning_tree(self._loops.weighted(weights))
        surest = np.argsort(-graph.slots.max(self._chances[: graph.slots.cells]), kind="stable")
        roots = surest[np.unique(graph.part[surest], return_index=True)[1]]
        depth, parent, _ = dijkstra(forest, False, roots, return_predecessors=True, min_only=True)
        children = np.argsort(depth, kind="stable")
        children = children[parent[children] >= 0]
        pairs = self._loops.between(children, parent[children])
        ways = graph.ends[0, pairs] == children
        values = choices.tolist()
        for child, above, pair, way in np.stack([children, parent[children], pairs, ways], 1).tolist():
            values[child] = answers[pair][way][values[above]]
        return np.array(values, np.intp)

    def _bounds(self, prices: Floats) -> Floats:
        graph = self._graph
        np.maximum(prices[self._fixed :], 0, out=prices[self._fixed :])
        prices[graph.wires.cells : self._fixed] = 0
        rewards = self._rewards - self._rows.T @ prices
        most = [
            rewards[start : start + block.flat.size].reshape(-1, block.scopes.shape[1]).max(0)
            for block, start in zip(graph.tables, self._starts, strict=False)
        ]
        loop_part = self._column_part[self._cuts.indices[self._cuts.indptr[:-1]]]
        total = graph.total(graph.slots.max(rewards[: graph.slots.cells]), np.concatenate(most))
        return total - sums(loop_part, prices[self._fixed :], graph.parts)

    def _agreement_rows(self) -> csr_array:
        """A wire's entries are as likely as its slot, and a variable's slots add up to 1."""
        graph = self._graph
        wires = np.arange(graph.wires.cells)
        rows, columns = [wires, len(wires) + graph.slots.owner], [graph.wire_slot, np.arange(len(graph.own))]
        numbers = wires.astype(float)
        for block, start in zip(graph.tables, self._starts, strict=False):
            for axis, view in enumerate(graph.views(block, numbers)):
                others = tuple(other for other in range(len(block.scopes)) if other != axis)
                spread = np.broadcast_to(np.expand_dims(view, others), block.rewards.shape)
                rows.append(spread.astype(np.intp).ravel())
                columns.append(np.arange(start, start + block.flat.size))
        cells = joined(rows).astype(np.int32), joined(columns).astype(np.int32)
        signs = np.where(np.arange(len(cells[0])) < len(wires), -1.0, 1.0)
        return csr_array((signs, cells), shape=(len(wires) + graph.variables, len(self._rewards)))

    def _index_pairs(self) -> None:
        """For each entry of a pair's table: its column, its pair, and its two slots."""
        graph, first, pairs, slots = self._graph, 0, [], [np.empty((2, 0), np.intp)]
        for block in graph.pairs:
            places = np.indices(block.rewards.shape).reshape(3, -1)
            pairs.append(first + places[2])
            slots.append(graph.slots.cell(places[:2], block.scopes[:, places[2]]))
            first += block.scopes.shape[1]
        self._entry_pair, self._entry_slots = joined(pairs), np.concatenate(slots, axis=1)
        self._entries = graph.slots.cells + np.arange(len(self._entry_pair))

    def _assemble(self) -> None:
        """Fold each row's and each column's step size into the matrices."""
        graph, scale = self._graph, PRICE_SCALE * self._graph.rewards.stake
        self._rows = rows = vstack([self._agreement, -self._cuts], "csr")
        rows.indices, rows.indptr = rows.indices.astype(np.int32), rows.indptr.astype(np.int32)
        lengths = np.diff(rows.indptr)
        down = 1 / (scale * np.bincount(rows.indices, minlength=rows.shape[1]))
        across = scale / lengths
        limits = np.repeat([0, 1, -1], [graph.wires.cells, graph.variables, self._cuts.shape[0]])
        self._by_row = csr_array(
            (rows.data * np.repeat(across, lengths), rows.indices, rows.indptr), rows.shape
        )
        self._by_column = csr_array((rows.data * down[rows.indices], rows.indices, rows.indptr), rows.shape).T
        self._pull, self._push = down * self._rewards, across * limits
