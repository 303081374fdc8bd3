"""The one fold from events to pictures, used alike by a running mission, the window and the score."""

from collections.abc import Iterable
from copy import deepcopy
from typing import Any, NamedTuple, Self

from rallypoint.simulator.events import Audience, Event, Heard
from rallypoint.simulator.facts import SCORE, Score
from rallypoint.simulator.picture import Entry, Ledger, Picture
from rallypoint.simulator.records.encoding import digest


class News(NamedTuple):
    """An event's facts, as they stand in the field's ledger."""

    event: Event
    entries: tuple[Entry, ...]
    follows: tuple[int, ...]
    """The events that it builds on: the last to touch each of its facts, and each actor's last."""


class Chronicle:
    """The events so far, with the two pictures that they add up to.

    `field` holds what is so. `post` holds what has been reported. A report brings with it every unheard
    event that it builds on, as when an agent reads the tags that an earlier visitor left at a site. So the
    command post's picture may be stale, but it never holds an effect without its cause.
    """

    def __init__(self, events: Iterable[Event] = ()) -> None:
        self.events: list[Event] = []
        self.field_ledger = Ledger()
        self.post_ledger = Ledger(self.field_ledger.index)
        self.field = Picture(self.field_ledger)
        self.post = Picture(self.post_ledger)
        self._unheard: dict[int, News] = {}
        self._last_by: dict[str, int] = {}
        for event in events:
            self.add(event)

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        twin = memo[id(self)] = type(self).__new__(type(self))
        for name, value in vars(self).items():
            # The plain containers hold only immutable things, so walking them would be wasted.
            setattr(twin, name, value.copy() if type(value) in (list, dict) else deepcopy(value, memo))
        return twin

    @property
    def score(self) -> float:
        return self.field.get(Score, SCORE).points

    @property
    def digest(self) -> str:
        """A hash of what happened in the field. Wording, orders and reports are not part of it."""
        return digest(self.events)

    def is_unheard(self, serial: int) -> bool:
        return serial in self._unheard

    def add(self, event: Event) -> list[News]:
        """Fold one event in. Returns its own news or, for a report, all that the command post learned."""
        serial = len(self.events)
        self.events.append(event)
        if isinstance(event, Heard):
            return self._hear(event.serial, event.time)
        facts = event.effects(self.field)
        entries = tuple([self.field_ledger.write(fact, serial, event.time) for fact in facts])
        if event.audience is not Audience.WITNESSES:
            if event.audience is Audience.POST:
                for fact in facts:
                    self.post_ledger.write(fact, serial, event.time)
            return [News(event, entries, ())]
        follows = [entry.earlier.serial for entry in entries if entry.earlier]
        for actor in event.actors:
            follows.append(self._last_by.get(actor, 0))
            self._last_by[actor] = serial
        news = self._unheard[serial] = News(event, entries, tuple(follows))
        return [news]

    def _hear(self, serial: int, time: float) -> list[News]:
        heard: dict[int, News] = {}
        wanted = [serial]
        while wanted:
            if news := self._unheard.pop(number := wanted.pop(), None):
                heard[number] = news
                wanted += news.follows
        in_order = [heard[number] for number in sorted(heard)]
        for news in in_order:
            for entry in news.entries:
                self.post_ledger.write(entry.fact, entry.serial, time)
        return in_order
