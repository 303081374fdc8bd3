"""The allocation methods, each a choice of tree, of Max-Sum and of polish."""

from dataclasses import dataclass
from enum import Enum, auto
from math import inf

from rallypoint.maps.files import InputError
from rallypoint.maps.shared import Shared


class Tree(Enum):
    NONE = auto()
    REBUILT = auto()
    """By GHS after every change, and Max-Sum starts again with it."""
    MENDED = auto()
    """By iGHS."""


@dataclass(frozen=True, slots=True)
class Loops(Shared):
    """How Max-Sum runs on edges outside the tree, where it need not converge."""

    rounds: int
    """How long a chain of notes one change may set off."""
    damping: float = 0.0
    """The share of its last value that an offer keeps when it changes direction."""
    tolerance: float = 0.0
    """The least change worth sending, as a share of the edge's weight."""
    repeats: bool = False
    """Send every offer in every round, changed or not."""


@dataclass(frozen=True, slots=True)
class Method(Shared):
    tree: Tree
    depth: float = 2
    """The paper's k, for a mended tree: a whole number from 1 up, or infinity."""
    loops: Loops | None = None
    recruits: bool = False
    """Whether tasks improve the answer by recruiting agents from each other."""
    divides: bool = False
    """Whether EU-DaC takes the place of Max-Sum. Its peers come from `agent_peer` and `task_peer`."""

    def __post_init__(self) -> None:
        if not (self.depth == inf or (self.depth >= 1 and self.depth == int(self.depth))):
            raise InputError(f"the depth must be a whole number from 1 up, not {self.depth}")

    @property
    def sums(self) -> bool:
        """Whether it runs Max-Sum at all."""
        return self.tree is not Tree.NONE or self.loops is not None


METHODS = {
    "max-sum": Method(Tree.NONE, loops=Loops(rounds=30, repeats=True)),
    "fms": Method(Tree.NONE, loops=Loops(rounds=30)),
    "bms": Method(Tree.REBUILT),
    "bfms": Method(Tree.MENDED),
    # No cycle fits within one hop, so a new node just hangs from its heaviest edge.
    "g-bfms": Method(Tree.MENDED, depth=1),
    "eu-dac": Method(
        Tree.MENDED, depth=1, loops=Loops(rounds=40, tolerance=0.005), recruits=True, divides=True
    ),
    "auction": Method(Tree.NONE, recruits=True),
    "assisted": Method(Tree.MENDED, loops=Loops(rounds=20, damping=0.5, tolerance=0.02), recruits=True),
}
