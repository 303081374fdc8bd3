"""One half-duplex voice channel, for a team without tablets.

Nothing reaches the command post, or anyone who was not there, until it is said on the air. Everyone hears
every call. Voice carries into the data link's dead zones.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field

from rallypoint.scenarios.settings import Radio
from rallypoint.simulator.events import Aired, Event, Queued
from rallypoint.simulator.strategy import POST, Call, Message
from rallypoint.simulator.world import World


@dataclass(slots=True)
class _Turn:
    number: int
    caller: str
    to: tuple[str, ...]
    items: int = 0
    message: Message | None = None
    about: list[int] = field(default_factory=list)


class Net:
    def __init__(
        self,
        world: World,
        settings: Radio,
        items_in: Callable[[Event], int],
        deliver: Callable[[str, Message], None],
    ) -> None:
        """`items_in` says how many things there are to say about an event. Most events get no call."""
        self._world = world
        self._settings = settings
        self._items_in = items_in
        self._deliver = deliver
        self._queue: deque[_Turn] = deque()
        self._waiting: dict[str, _Turn] = {}
        self._latest: dict[str, int] = {}
        self._calls = 0
        self._airings: dict[str, int] = {}
        self._busy = False

    def report(self, agent: str, serial: int, event: Event) -> None:
        """An agent says all its news in one turn, so a busy channel gets fewer and longer calls."""
        self._latest[agent] = serial
        if agent == event.actors[0] and (items := self._items_in(event)):
            turn = self._waiting.get(agent) or self._join(agent, (POST,))
            turn.items += items
            turn.about.append(serial)

    def call(self, call: Call) -> None:
        turn = self._waiting.get(call.agent)
        if not turn or turn.message or turn.to != call.to:
            turn = self._join(call.agent, call.to)
        turn.items += call.items
        turn.message = call.message

    def _join(self, caller: str, to: tuple[str, ...]) -> _Turn:
        world = self._world
        self._calls += 1
        turn = self._waiting[caller] = _Turn(self._calls, caller, to)
        # Not at once: this may be in the middle of spreading the very event that it reports.
        world.clock.at(world.now, self._announce, turn)
        return turn

    def _announce(self, turn: _Turn) -> None:
        world = self._world
        self._queue.append(turn)
        world.emit(Queued(world.now, turn.number, turn.caller, turn.to, str(turn.message or "")))
        if not self._busy:
            self._busy = True
            world.clock.at(world.now, self._next)

    def _next(self) -> None:
        self._busy = bool(self._queue)
        if self._queue:
            turn = self._queue.popleft()
            if self._waiting.get(turn.caller) is turn:
                del self._waiting[turn.caller]
            self._air(turn)

    def _air(self, turn: _Turn) -> None:
        world, settings = self._world, self._settings
        seconds = (settings.call_seconds + settings.item_seconds * turn.items) * settings.delay_factor
        count = self._airings[turn.caller] = self._airings.get(turn.caller, 0) + 1
        garbled = world.dice.happens(f"garble/{turn.caller}/{count}", settings.garble)
        until = world.now + seconds / 60
        world.emit(Aired(world.now, turn.number, until, garbled, tuple(turn.about)))
        if garbled:
            world.clock.at(until, self._air, turn)
        else:
            world.clock.at(until, self._end, turn, self._latest.get(turn.caller))

    def _end(self, turn: _Turn, latest: int | None) -> None:
        if latest is not None:
            self._world.knowledge.hear(latest)
        if turn.message:
            for listener in turn.to:
                self._deliver(listener, turn.message)
        self._world.clock.at(self._world.now, self._next)
