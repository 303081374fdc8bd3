"""When a solver that could go on must give the best answer that it has."""

import math
import time


class Stop:
    """Due after some seconds of the wall clock, or once asked. With no seconds, only when asked.

    A mission never gives a solver seconds: it counts work, so that a run is the same on any machine.
    """

    def __init__(self, seconds: float | None = None) -> None:
        self._at = math.inf if seconds is None else time.perf_counter() + seconds
        self.asked = False

    def ask(self) -> None:
        self.asked = True

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.asked else max(0.0, self._at - time.perf_counter())

    @property
    def due(self) -> bool:
        return self.seconds_left == 0
