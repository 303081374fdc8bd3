"""MGM-2 and MGM-3, after Maheswaran, Pearce and Tambe, 2004.

In a round each agent works out its best move alone, and each offerer the best joint move of one of its
connected groups. A move is made if it gains more than any other that touches one of its constraints.
"""

from collections.abc import Iterator
from itertools import repeat

import numpy as np
from scipy.sparse import csr_array

from rallypoint.maps.files import InputError
from rallypoint.strategies.dcop.graph import Cycle, Graph, joined
from rallypoint.strategies.dcop.guarantee import bounds_from, guarantees
from rallypoint.strategies.dcop.layout import spans, sums
from rallypoint.strategies.dcop.problem import Floats, Ints

OFFERING = 0.9
"""The chance of being an offerer, as in the EU-DaC paper's experiment."""
PATIENCE = 10
"""Rounds with no move, after which every group is tried."""
MOST_GROUPS = 3_000_000
MOST_JOINT_MOVES = 1_000_000
CHUNK = 4_000_000
"""Table entries looked up at once."""
NOBODY = -1
"""Pads a group."""


def mgm(graph: Graph, k: int, random: np.random.Generator) -> Iterator[Cycle]:
    """Ends at a k-optimum. A round takes 2k + 1 cycles of messages."""
    if graph.teams:
        raise InputError(f"mgm-{k} takes only constraints that have tables")
    moves, groups = _Moves(graph), _groups(graph, k)
    alone = np.full((graph.variables, k), NOBODY)
    alone[:, 0] = np.arange(graph.variables)
    rows, places = np.nonzero(groups != NOBODY)
    cells = groups[rows, places], rows
    belongs = csr_array((np.ones(len(rows)), cells), shape=(graph.variables, len(groups)))
    choices, idle = graph.random_choices(random), 0
    yield Cycle(graph.messages, (choices,))
    while True:
        picks = belongs.indptr[:-1] + random.random(graph.variables) * np.diff(belongs.indptr)
        offers = belongs.indices[picks.astype(np.intp)[random.random(graph.variables) < OFFERING]]
        moved = moves.make(choices, np.concatenate([alone, groups if idle == PATIENCE else groups[offers]]))
        yield from repeat(Cycle(graph.messages // 2), 2 * k)
        if moved is None and idle == PATIENCE:
            shares = guarantees(graph, belongs)
            yield Cycle(graph.messages // 2, (), bounds_from(graph, choices, shares), float(shares.min()))
            return
        choices, idle = (choices, idle + 1) if moved is None else (moved, 0)
        yield Cycle(graph.messages // 2, (choices,))


def _groups(graph: Graph, k: int) -> Ints:
    """Every connected group of k, and every part that is smaller."""
    groups: set[tuple[int, ...]] = {(variable,) for variable in range(graph.variables)}
    near = graph.neighbours
    for _ in range(k - 1):
        if sum(len(near[member]) for group in groups for member in group) > k * MOST_GROUPS:
            raise InputError(f"this problem has too many groups of {k} neighbours for mgm-{k}")
        larger: set[tuple[int, ...]] = set()
        for group in groups:
            others = {other for member in group for other in near[member]}.difference(group)
            larger.update([tuple(sorted((*group, other))) for other in others] or [group])
        groups = larger
    return np.array([group + (NOBODY,) * (k - len(group)) for group in sorted(groups)], np.intp)


class _Moves:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._flat = np.concatenate([np.empty(0), *(block.flat for block in graph.tables)])
        self._starts = np.cumsum([0, *(block.flat.size for block in graph.tables)])
        self._strides = joined(np.repeat(block.strides, block.scopes.shape[1]) for block in graph.tables)
        self._ports = np.argsort(graph.port_variable, kind="stable")
        self._degrees = np.bincount(graph.port_variable, minlength=graph.variables)
        self._firsts = np.cumsum(self._degrees) - self._degrees
        self._least_gain = 1e-12 * graph.rewards.magnitude / graph.variables

    def make(self, choices: Ints, groups: Ints) -> Ints | None:
        """The choices after the winning moves, or None if no group can gain."""
        graph = self._graph
        gains, values = self._best(choices, groups)
        ranked = np.argsort(gains, kind="stable")
        ranked = ranked[gains[ranked] > self._least_gain]
        if not len(ranked):
            return None
        groups, values = groups[ranked], values[ranked]
        rank, _, ports = self._ports_of(groups)
        # A variable with no factor is a group of its own, and can clash only with itself.
        highest = np.zeros(graph.factors, np.intp)
        np.maximum.at(highest, graph.port_factor[ports], rank)
        beaten = sums(rank, highest[graph.port_factor[ports]] - rank.astype(float), len(groups)) > 0
        moving = ~beaten[:, None] & (groups != NOBODY)
        moved = choices.copy()
        moved[groups[moving]] = values[moving]
        return moved

    def _ports_of(self, groups: Ints) -> tuple[Ints, Ints, Ints]:
        """All the members' ports, each with its group and the member's place in that."""
        rows, places = np.nonzero(groups != NOBODY)
        members = groups[rows, places]
        which, positions = spans(self._firsts[members], self._degrees[members])
        return rows[which], places[which], self._ports[positions]

    def _best(self, choices: Ints, groups: Ints) -> tuple[Floats, Ints]:
        graph = self._graph
        entries = joined(
            at + block.entries(choices) for at, block in zip(self._starts, graph.tables, strict=False)
        )
        sizes = np.where(groups == NOBODY, 1, graph.slots.sizes[groups])
        if sizes.prod(1, dtype=float).max() > MOST_JOINT_MOVES:
            raise InputError(f"these domains are too large to try {groups.shape[1]} variables together")
        kinds = np.ravel_multi_index(tuple(sizes.T), sizes.max(0) + 1)
        gains, values = np.empty(len(groups)), np.empty_like(groups)
        for kind in np.unique(kinds):
            alike = np.flatnonzero(kinds == kind)
            options = np.indices(sizes[alike[0]]).reshape(groups.shape[1], -1)
            work = options.size * (len(alike) + int(self._degrees[groups[alike]].sum()))
            for chunk in np.array_split(alike, min(len(alike), work // CHUNK + 1)):
                table = self._gains(choices, entries, groups[chunk], options)
                gains[chunk], values[chunk] = table.max(1), options.T[table.argmax(1)]
        return gains, values

    def _gains(self, choices: Ints, entries: Ints, groups: Ints, options: Ints) -> Floats:
        """A row for each group, and a column for each joint move."""
        graph, slots = self._graph, self._graph.slots
        rows, places, ports = self._ports_of(groups)
        keys, touch = np.unique(rows * graph.factors + graph.port_factor[ports], return_inverse=True)
        group, factor = np.divmod(keys, max(graph.factors, 1))
        shifts = self._strides[ports, None] * (options[places] - choices[graph.port_variable[ports], None])
        after = entries[factor, None] + _add_rows(touch, shifts, len(keys)).astype(np.intp)
        gains = _add_rows(group, self._flat[after] - self._flat[entries[factor], None], len(groups))
        for members, values in zip(groups.T, options, strict=True):
            own = graph.own[slots.cell(values, members[:, None])]
            now = graph.own[slots.cell(choices[members], members), None]
            gains += np.where(members[:, None] == NOBODY, 0, own - now)
        return gains


def _add_rows(targets: Ints, rows: Floats | Ints, count: int) -> Floats:
    width = rows.shape[1]
    cells = targets[:, None] * width + np.arange(width)
    return sums(cells.ravel(), rows.ravel().astype(float), count * width).reshape(count, width)
