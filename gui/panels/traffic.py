"""The radio channel's history, gathered from a mission's events so that any moment can be looked up."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

from rallypoint.scenarios.words import agent_in_words, sentence
from rallypoint.simulator.events import Aired, Event, Queued
from rallypoint.simulator.telling import tell


@dataclass(frozen=True, slots=True)
class Airing:
    """One go at saying a call."""

    call: Queued
    aired: Aired
    is_repeat: bool
    busy_before: float
    """The minutes for which the channel had been in use when it began."""

    @property
    def minutes(self) -> float:
        return self.aired.until - self.aired.time


class Traffic:
    """Calls are served in the order that they queue, so any moment's queue is one stretch of them."""

    def __init__(self, events: Sequence[Event]) -> None:
        """The events may grow, and `catch_up` reads the new ones."""
        self.airings: list[Airing] = []
        self._events, self._read = events, 0
        self._calls: list[Queued] = []
        self._served_at: list[float] = []
        self._waited = [0.0]
        """In all, by the first so many calls."""

    def catch_up(self) -> None:
        for event in self._events[self._read :]:
            if isinstance(event, Queued):
                self._calls.append(event)
            elif isinstance(event, Aired):
                self._air(event)
        self._read = len(self._events)

    def _air(self, aired: Aired) -> None:
        last = self.airings[-1] if self.airings else None
        is_repeat = bool(last and last.call.call == aired.call)
        if not is_repeat:
            self._waited.append(self._waited[-1] + aired.time - self._calls[len(self._served_at)].time)
            self._served_at.append(aired.time)
        busy = last.busy_before + last.minutes if last else 0.0
        self.airings.append(Airing(self._calls[len(self._served_at) - 1], aired, is_repeat, busy))

    def begun(self, now: float) -> int:
        """How many of `airings` have begun."""
        return bisect_right(self.airings, now, key=lambda airing: airing.aired.time)

    def served(self, now: float) -> int:
        """How many calls have had the channel."""
        return bisect_right(self._served_at, now)

    def on_air(self, now: float) -> Airing | None:
        count = self.begun(now)
        return self.airings[count - 1] if count and now < self.airings[count - 1].aired.until else None

    def queue(self, now: float) -> list[Queued]:
        return self._calls[self.served(now) : bisect_right(self._calls, now, key=lambda call: call.time)]

    def mean_wait(self, now: float) -> float:
        return self._waited[self.served(now)] / max(self.served(now), 1)

    def load(self, since: float, now: float) -> float:
        """The share of that time for which the channel was in use."""
        return (self._busy(now) - self._busy(since)) / (now - since) if now > since else 0.0

    def _busy(self, now: float) -> float:
        if not (count := self.begun(now)):
            return 0.0
        last = self.airings[count - 1]
        return last.busy_before + min(last.minutes, now - last.aired.time)

    def said(self, airing: Airing) -> list[str]:
        """The caller's news, and then any question or order."""
        own_name = sentence(f"{agent_in_words(airing.call.caller)}: ")
        news = (tell(self._events[serial]) for serial in airing.aired.about)
        return [line.removeprefix(own_name).removesuffix(".") for line in (*news, airing.call.gist) if line]
