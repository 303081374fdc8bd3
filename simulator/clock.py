"""A SimPy clock that can be copied, because it holds calls to bound methods and no generators."""

from collections.abc import Callable
from heapq import heappush
from typing import Any, TypeVarTuple

import simpy
from simpy.events import NORMAL

from rallypoint.maps.collector import collector_paused

Ts = TypeVarTuple("Ts")

TICK = 1e-6
"""Minutes that are too few to matter, but enough to step clear of a rounding error at a boundary."""


class _Tickets:
    """Stands in for `itertools.count`, which Python 3.14 won't copy."""

    def __init__(self) -> None:
        self._last = 0

    def __next__(self) -> int:
        self._last += 1
        return self._last


class _Call(simpy.Event):
    _ok = True
    _value = None

    def __init__(self, clock: "Clock", method: Callable[..., None], arguments: tuple[Any, ...]) -> None:
        self.env = clock
        self.callbacks = [_make]
        self.method = method
        self.arguments = arguments


def _make(call: Any) -> None:
    call.method(*call.arguments)


class Clock(simpy.Environment):
    """Makes calls in order of time, and those due at one time in the order that they were asked for."""

    def __init__(self, start: float = 0.0) -> None:
        super().__init__(start)
        self._eid = _Tickets()  # type: ignore[assignment]

    def at(self, time: float, method: Callable[[*Ts], None], *arguments: *Ts) -> None:
        """Call a bound method at that time, or at once if the time has passed.

        A lambda or a closure would go on acting on the original after the clock was copied.
        """
        if not hasattr(method, "__self__"):
            raise TypeError(f"{method!r} is not a bound method, so a fork could not copy it")
        # `schedule` takes a delay, and adding that back to `now` would round the time.
        heappush(self._queue, (max(time, self._now), NORMAL, next(self._eid), _Call(self, method, arguments)))

    def advance(self, until: float) -> None:
        """Make every call due up to and at that time. How a run is cut into advances changes nothing."""
        with collector_paused():
            while self._queue and self._queue[0][0] <= until:
                self.step()
        self._now = max(self._now, until)
