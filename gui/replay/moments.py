"""The moments that a commander steps between, in the picture on show."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from operator import attrgetter

from rallypoint.gui.journal import Notice
from rallypoint.simulator.telling import tell

_TIME = attrgetter("time")


def neighbour(notices: Sequence[Notice], now: float, way: int) -> Notice | None:
    """The nearest one after `now` that the log has a line for, or the nearest before it if `way` is -1."""
    if way > 0:
        places = range(bisect_right(notices, now, key=_TIME), len(notices))
    else:
        places = range(bisect_left(notices, now, key=_TIME) - 1, -1, -1)
    return next((notices[place] for place in places if tell(notices[place].event)), None)
