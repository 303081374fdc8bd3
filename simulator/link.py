"""The tablets' data link, with its delay, its losses and retries, and its dead zones."""

from collections.abc import Callable
from typing import Any, TypeVarTuple

from rallypoint.scenarios.settings import DataLink
from rallypoint.simulator.clock import TICK, Clock
from rallypoint.simulator.dice import Dice

Ts = TypeVarTuple("Ts")


class Link:
    """Carries calls between the command post and each agent, in either direction and in order.

    Time is cut into slots one retry long, and the dice say which of an agent's slots are lost. So how far an
    agent has received the command post's log follows from the time alone, and costs no event for each fact.
    """

    def __init__(self, settings: DataLink, clock: Clock, dice: Dice) -> None:
        self._clock = clock
        self._dice = dice
        self._start = clock.now
        self._delay = settings.delay_seconds / 60
        self._slot = settings.retry_seconds / 60
        self._loss = settings.loss
        self._dark_since: dict[str, float] = {}
        self._past_darkness: dict[str, list[tuple[float, float]]] = {}
        self._last_roll: dict[str, tuple[int, bool]] = {}
        self._held: dict[str, list[tuple[Callable[..., None], tuple[Any, ...]]]] = {}

    def is_dark(self, agent: str) -> bool:
        return agent in self._dark_since

    def darken(self, agent: str) -> None:
        self._dark_since[agent] = self._clock.now

    def restore(self, agent: str) -> None:
        self._past_darkness.setdefault(agent, []).append((self._dark_since.pop(agent), self._clock.now))
        for method, arguments in self._held.pop(agent, ()):
            self.carry(agent, method, *arguments)

    def carry(self, agent: str, method: Callable[[*Ts], None], *arguments: *Ts) -> None:
        """Make the call once a message sent now, to or from the agent, has got through."""
        now = self._clock.now + TICK
        slot = int(now / self._slot)
        if agent in self._dark_since:
            self._held.setdefault(agent, []).append((method, arguments))
        elif self._is_lost(agent, slot):
            self._clock.at((slot + 1) * self._slot, self._retry, agent, method, arguments)
        else:
            self._clock.at(now + self._delay, method, *arguments)

    def received_until(self, agent: str) -> float:
        """The agent has received all that the command post knew at this time."""
        time = min(self._clock.now - self._delay, self._dark_since.get(agent, self._clock.now))
        darkness = self._past_darkness.get(agent, ())
        spell = len(darkness) - 1
        while time > self._start:
            if spell >= 0 and time < darkness[spell][1]:
                time = min(time, darkness[spell][0])
                spell -= 1
            elif self._is_lost(agent, slot := int(time / self._slot)):
                time = slot * self._slot - TICK
            else:
                return time
        return self._start - TICK

    def _retry(self, agent: str, method: Callable[..., None], arguments: tuple[Any, ...]) -> None:
        self.carry(agent, method, *arguments)

    def _is_lost(self, agent: str, slot: int) -> bool:
        """A report, the news that it brings back and the decision on that mostly fall in one slot."""
        rolled = self._last_roll.get(agent)
        if not rolled or rolled[0] != slot:
            rolled = self._last_roll[agent] = slot, self._dice.happens(f"link/{agent}/{slot}", self._loss)
        return rolled[1]
