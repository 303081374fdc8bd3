"""The game: units stand on edges, and an attacker who crosses none of them costs his target's loss.

From Tsai, Yin, Kwak, Kempe, Kiekintveld and Tambe, "Game-Theoretic Allocation of Security Forces in a City",
2010. Their r is `units`, their D(t) is minus a target's `loss`, and a capture is worth nothing.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from rallypoint.maps.files import InputError

if TYPE_CHECKING:
    from rallypoint.maps.network import Network


@dataclass(frozen=True, slots=True)
class Target:
    node: int
    loss: float


@dataclass(frozen=True, slots=True)
class Problem:
    """Nodes are numbered from 0, and an edge is known by its index. Edges run both ways and may be parallel.

    A pinned edge always has one of the units, and a forbidden one never has. `lengths` only choose among
    routes that are as safe for the attacker, and `names` are the nodes'. Change it with
    `dataclasses.replace`, which raises `InputError` for a contradiction.
    """

    edges: tuple[tuple[int, int], ...]
    sources: tuple[int, ...]
    targets: tuple[Target, ...]
    units: int
    pinned: frozenset[int] = frozenset()
    forbidden: frozenset[int] = frozenset()
    lengths: tuple[float, ...] = ()
    names: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.units < 0:
            raise InputError(f"the number of units can't be {self.units}")
        if min(self._nodes(), default=0) < 0:
            raise InputError("nodes are numbered from 0")
        if self.lengths and len(self.lengths) != len(self.edges):
            raise InputError(f"there are {len(self.lengths)} lengths for {len(self.edges)} edges")
        for target in self.targets:
            if not 0 <= target.loss < math.inf:
                raise InputError(
                    f"the loss at {self.name(target.node)} must be 0 or more, not {target.loss:g}"
                )
        for edge in sorted(self.pinned | self.forbidden):
            if not 0 <= edge < len(self.edges):
                raise InputError(f"there is no edge {edge}")
            if edge in self.pinned and edge in self.forbidden:
                raise InputError(f"{self.edge_name(edge)} is both pinned and forbidden")
        if len(self.pinned) > self.units:
            raise InputError(
                f"more edges are pinned ({len(self.pinned)}) than there are units ({self.units})"
            )

    @classmethod
    def on_network(
        cls, network: "Network", sources: Iterable[int], targets: Iterable[Target], units: int
    ) -> "Problem":
        """Nodes are the network's junctions and edges its roads. The attacker ignores one-way signs."""
        edges = tuple(zip(network.tail[::2], network.head[::2], strict=True))
        return cls(edges, tuple(sources), tuple(targets), units, lengths=network.metres)

    @property
    def size(self) -> int:
        """The number of nodes."""
        return max(self._nodes(), default=-1) + 1

    @property
    def free_units(self) -> int:
        return self.units - len(self.pinned)

    def name(self, node: int) -> str:
        return self.names[node] if self.names else f"node {node}"

    def edge_name(self, edge: int) -> str:
        return " – ".join(map(self.name, self.edges[edge])) if self.names else f"edge {edge}"

    def _nodes(self) -> list[int]:
        ends = (node for edge in self.edges for node in edge)
        return [*ends, *self.sources, *(target.node for target in self.targets)]
