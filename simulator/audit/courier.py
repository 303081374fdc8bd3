"""The referee's own reading of the mail round's rules."""

from dataclasses import dataclass
from math import inf

from rallypoint.scenarios.courier.model import CourierBriefing
from rallypoint.simulator.audit.findings import SLACK_MINUTES, Findings, named, same_time, within
from rallypoint.simulator.audit.scoring import Scorer
from rallypoint.simulator.audit.travel import Marshal
from rallypoint.simulator.courier import events
from rallypoint.simulator.courier.facts import Corridor, Desk, Letter, Stage
from rallypoint.simulator.events import Event, Opened, SetOff


@dataclass(slots=True)
class _Item:
    origin: str
    destination: str
    deadline: float
    stage: Stage = Stage.OFFERED
    since: float = 0.0
    robot: str | None = None
    late: bool = False


class CourierJudge:
    def __init__(
        self, briefing: CourierBriefing, findings: Findings, marshal: Marshal, scorer: Scorer
    ) -> None:
        self._briefing, self._findings, self._marshal, self._scorer = briefing, findings, marshal, scorer
        self._items: dict[str, _Item] = {}
        self._handling: set[str | None] = set()
        self._closed: set[str] = set()
        self._opened = 0.0
        self._drawn = 0

    def open(self, opened: Opened) -> None:
        self._opened = opened.time
        for fact in opened.facts:
            match fact:
                case Desk():
                    self._drawn = fact.requests - fact.added
                case Corridor():
                    self._change(fact, -inf)
                case Letter():
                    self._items[fact.name] = _Item(
                        fact.site,
                        fact.destination,
                        fact.deadline,
                        fact.stage,
                        fact.since,
                        fact.robot,
                        fact.late,
                    )
                    if fact.stage in (Stage.LOADING, Stage.UNLOADING):
                        self._handling.add(fact.robot)
                    if fact.stage is Stage.DELIVERED and not fact.late:
                        self._scorer.earn(fact.name, 1)

    def see(self, event: Event) -> None:
        require = self._findings.require
        match event:
            case events.Requested():
                self._request(event)
            case events.CorridorChanged():
                self._change(event.corridor, event.time)
            case SetOff():
                is_free = event.agent not in self._handling
                require(is_free, "one thing at a time", f"{event.agent} drives off while it handles a letter")
            case events.TurnedAway():
                self._move(event.letter, Stage.OFFERED, Stage.REFUSED)
            case events.Promised():
                item = self._move(event.letter, Stage.OFFERED, Stage.PROMISED)
                require(
                    event.time < item.deadline, "promise", f"{event.letter} is promised when already late"
                )
                item.robot = event.agent
            case events.Called():
                self._call(event)
            case events.Loaded():
                self._finish(event, Stage.LOADING, Stage.CARRIED)
            case events.Delivered():
                self._deliver(event)
            case events.Missed():
                item = self._own(event)
                is_due = item.stage is not Stage.DELIVERED and same_time(event.time, self._due(item))
                require(is_due and not item.late, "deadline", f"{event.letter} is not missed at this time")
                item.late = True

    def close(self) -> None:
        now, last = self._findings.now, max(self._briefing.last_request, self._opened)
        for name, item in self._items.items():
            is_owed = item.robot and item.stage is not Stage.DELIVERED
            if is_owed and not item.late and self._due(item) + SLACK_MINUTES < now:
                self._findings.note("deadline", f"{name} is neither delivered nor missed", item.deadline)
        if self._drawn < self._briefing.requests.count and last + SLACK_MINUTES < now:
            self._findings.note("requests", "a request that is due never comes", last)

    def _due(self, item: _Item) -> float:
        return max(item.deadline, self._opened)

    def _request(self, event: events.Requested) -> None:
        briefing, require, name = self._briefing, self._findings.require, event.letter
        sites = {named(briefing.sites, site, "site") for site in (event.site, event.destination)}
        require(len(sites) == 2, "requests", f"{name} goes nowhere")
        require(name not in self._items, "requests", f"{name} is made twice")
        if not event.added:
            self._drawn += 1
            is_open = within(event.time, 0, max(briefing.last_request, self._opened))
            require(is_open and self._drawn <= briefing.requests.count, "requests", f"{name} is not due")
            allowed = event.deadline - event.time
            require(
                within(allowed, *briefing.requests.deadline), "requests", f"{name}'s deadline is out of range"
            )
        self._items[name] = _Item(event.site, event.destination, event.deadline)

    def _change(self, corridor: Corridor, time: float) -> None:
        was_closed = corridor.name in self._closed
        for road in named(self._briefing.corridors, corridor.name, "corridor"):
            self._marshal.hinder_road(road, corridor.factor)
            if corridor.closed != was_closed:
                (self._marshal.close_road if corridor.closed else self._marshal.reopen_road)(road, time)
        (self._closed.add if corridor.closed else self._closed.discard)(corridor.name)

    def _move(self, name: str, before: Stage, after: Stage) -> _Item:
        item = named(self._items, name, "request")
        self._findings.require(item.stage is before, "promise", f"{name} is {after} when it was {item.stage}")
        item.stage, item.since = after, self._findings.now
        return item

    def _own(self, event: events.LetterEvent) -> _Item:
        item = named(self._items, event.letter, "request")
        self._findings.require(item.robot == event.agent, "promise", f"{event.letter} is not {event.agent}'s")
        return item

    def _call(self, event: events.Called) -> None:
        item, require = self._own(event), self._findings.require
        if item.stage is Stage.PROMISED:
            site = self._move(event.letter, Stage.PROMISED, Stage.LOADING).origin
        else:
            site = self._move(event.letter, Stage.CARRIED, Stage.UNLOADING).destination
        is_there = self._marshal.junction_of(event.agent) == self._briefing.sites[site].junction
        require(is_there, "place", f"{event.agent} handles {event.letter} away from {site}")
        require(
            event.agent not in self._handling, "one thing at a time", f"{event.agent} handles two letters"
        )
        self._handling.add(event.agent)

    def _finish(self, event: events.LetterEvent, before: Stage, after: Stage) -> _Item:
        ends = max(self._own(event).since + self._briefing.requests.handling, self._opened)
        self._findings.require(
            same_time(event.time, ends), "handling", f"{event.letter} takes the wrong time"
        )
        self._handling.discard(event.agent)
        return self._move(event.letter, before, after)

    def _deliver(self, event: events.Delivered) -> None:
        item = self._finish(event, Stage.UNLOADING, Stage.DELIVERED)
        in_time = event.time <= self._due(item) + SLACK_MINUTES
        self._findings.require(
            in_time or item.late, "deadline", f"{event.letter} is late, and that is not said"
        )
        if in_time and not item.late:
            self._scorer.earn(event.letter, 1)
