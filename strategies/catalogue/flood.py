"""The strategies for a flood."""

from rallypoint.strategies.allocation.methods import METHODS
from rallypoint.strategies.catalogue.entry import Entry
from rallypoint.strategies.flood.allocated import Allocated
from rallypoint.strategies.flood.greedy import Greedy


def _allocated(method: str, line: str, *, foresees: bool = False) -> Entry:
    return Entry(line, lambda _: Allocated(METHODS[method], foresees=foresees))


ENTRIES = {
    "flood": {
        "assisted": _allocated(
            "assisted", "All that we have: BFMS, polished on the edges that its tree drops."
        ),
        "bfms": _allocated("bfms", "The paper's Bounded Fast Max-Sum, mending its tree within two hops."),
        "bms": _allocated("bms", "Bounded Max-Sum, which starts again after every change."),
        "g-bfms": _allocated("g-bfms", "BFMS in which a new node just hangs from its heaviest edge."),
        "bms-opt": _allocated("bms", "A yardstick: BMS that is told of every call to come.", foresees=True),
        "eu-dac": _allocated("eu-dac", "Divide and coordinate, with a proven limit on the whole graph."),
        "auction": _allocated("auction", "No Max-Sum and no proof: tasks bid for whole teams."),
        "greedy": Entry("No messages: each crew chooses for itself.", lambda _: Greedy()),
    }
}
