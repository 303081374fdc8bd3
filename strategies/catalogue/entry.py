"""One line of the catalogue."""

from collections.abc import Callable
from typing import Any, NamedTuple

from rallypoint.simulator.strategy import Strategy


class Entry(NamedTuple):
    line: str
    make: Callable[[Any], Strategy]
    """From the briefing of its kind of mission."""
