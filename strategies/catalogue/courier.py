"""The strategies for a mail round."""

from rallypoint.strategies.catalogue.entry import Entry
from rallypoint.strategies.courier.fleet import Fleet
from rallypoint.strategies.courier.queue import Queue
from rallypoint.strategies.courier.reasoning import Reasoning

ENTRIES = {
    "courier": {
        "assisted": Entry(
            "Robots learn the corridors, and promise only what they expect to deliver in time.",
            lambda _: Fleet(Reasoning),
        ),
        "queue": Entry(
            "The paper's plain robot: it accepts until five requests are waiting.",
            lambda _: Fleet(lambda *_: Queue()),
        ),
    }
}
