"""The radio team's command agents, and what they and the field say to each other."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher

from rallypoint.scenarios.guidance.model import Element
from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.scenarios.words import counted, site_in_words
from rallypoint.simulator.facts import Whereabouts
from rallypoint.simulator.rescue.orders import ORDERS, Orders, Progress, Step
from rallypoint.simulator.strategy import POST, Alarm, Call, Intent, View
from rallypoint.strategies.stac.allocation import best_site
from rallypoint.strategies.stac.sight import Sight


@dataclass(frozen=True, slots=True)
class Request:
    agent: str
    step: Step
    shunned: tuple[str, ...]

    def __str__(self) -> str:
        return "Nothing to do. Where am I needed?"


@dataclass(frozen=True, slots=True)
class Query:
    """From an agent at a site where work remains, but none that it can do."""

    agent: str
    site: str

    def __str__(self) -> str:
        return f"Nothing for me at {site_in_words(self.site)}. Shall I move on?"


@dataclass(frozen=True, slots=True)
class MoveOn:
    site: str

    def __str__(self) -> str:
        return f"Leave {site_in_words(self.site)}, and go on with the plan"


@dataclass(frozen=True, slots=True)
class Assignment:
    site: str | None

    def __str__(self) -> str:
        return f"Go to {site_in_words(self.site)}" if self.site else "Nothing for you now"


@dataclass(frozen=True, slots=True)
class Dictation:
    orders: Orders
    changes: int

    def __str__(self) -> str:
        return f"New orders, with {counted(self.changes, 'change')}"


class CommandPost:
    """Each command agent thinks about one request at a time, from what has been said on the air."""

    def __init__(self) -> None:
        self._waiting: deque[Request | Query] = deque()
        self._in_hand: list[tuple[float, Request | Query]] = []
        self._told: dict[str, Orders] = {}

    def command(self, view: View[RescueBriefing]) -> Iterator[Intent]:
        yield from self._dictate(view)
        radio = view.briefing.radio
        self._waiting += [message for message in view.inbox if isinstance(message, Request | Query)]
        while True:
            while self._waiting and len(self._in_hand) < radio.command_agents:
                settled = view.now + radio.think_seconds * radio.delay_factor / 60
                self._in_hand.append((settled, self._waiting.popleft()))
            if not self._in_hand:
                return
            if self._in_hand[0][0] > view.now:
                yield Alarm(POST, self._in_hand[0][0])
                return
            yield _answer(view, self._in_hand.pop(0)[1])

    def _dictate(self, view: View[RescueBriefing]) -> Iterator[Intent]:
        """Read an edit out: one call for all the agents whose queues change in the same way."""
        orders = view.known.get(Orders, ORDERS)
        listeners: dict[tuple[tuple[Element, ...], tuple[Element, ...]], list[str]] = {}
        for agent in view.briefing.team:
            told = self._told.get(agent) or view.known.get(Progress, agent).orders
            old, new = told.guidance.queue(agent), orders.guidance.queue(agent)
            if old != new:
                listeners.setdefault((old, new), []).append(agent)
                self._told[agent] = orders
        for (old, new), agents in listeners.items():
            changes = _changes(old, new)
            yield Call(POST, tuple(agents), Dictation(orders, changes), changes)


def _changes(old: tuple[Element, ...], new: tuple[Element, ...]) -> int:
    """Each new element is read out. A run of them is struck out in one breath."""
    edits = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    return sum(max(end - start, 1) for kind, _, _, start, end in edits if kind != "equal")


def _answer(view: View[RescueBriefing], request: Request | Query) -> Call:
    if isinstance(request, Query):
        return Call(POST, (request.agent,), MoveOn(request.site), 1)
    where = view.known.get(Whereabouts, request.agent)
    junction = view.briefing.network.head[where.legs[-1]] if where.legs else where.junction
    in_their_shoes = Sight(View(request.agent, view.now, view.briefing, view.known, (), junction, ()))
    choice = best_site(in_their_shoes, request.step, request.shunned)
    return Call(POST, (request.agent,), Assignment(choice.site.name if choice else None), 1)
