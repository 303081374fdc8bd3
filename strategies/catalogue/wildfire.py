"""The strategies for a wildfire."""

from functools import partial

from rallypoint.strategies.catalogue.entry import Entry
from rallypoint.strategies.wildfire.sharing import Sharing

ENTRIES = {
    "wildfire": {
        "mira": Entry(
            "A market: the risk goes to whoever can do most with it.", partial(Sharing, by_price=True)
        ),
        "equal-risk": Entry(
            "Each aircraft makes the best of an equal part of the risk.", partial(Sharing, by_price=False)
        ),
    }
}
