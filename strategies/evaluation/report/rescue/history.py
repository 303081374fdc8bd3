"""A rescue's events by site: who was sent there and for what, when they stood there, and why they left."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TypeVar

from rallypoint.scenarios.guidance.model import Element
from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.events import AgentEvent, Arrived, Event, SetOff
from rallypoint.simulator.facts import Whereabouts
from rallypoint.simulator.rescue.events import Delivered, JobEvent
from rallypoint.simulator.rescue.facts import Responder
from rallypoint.simulator.rescue.incidents import CalledIn
from rallypoint.simulator.rescue.orders import Began, Left, Progress, TookOrders

J = TypeVar("J", bound=JobEvent)


@dataclass(slots=True)
class Posting:
    """A time for which one agent's work was at one site. Trips to deliver its casualties are part of it."""

    agent: str
    site: str
    element: Element | None
    """The guidance that it worked under, if any."""
    start: float
    end: float = math.inf
    parting: str = ""
    """The agent's own reason for ending it."""
    stays: list[tuple[float, float]] = field(default_factory=list)
    """When it stood at the site."""

    def arrive(self, time: float) -> None:
        self.stays.append((time, math.inf))

    def depart(self, time: float) -> None:
        if self.stays:
            self.stays[-1] = (self.stays[-1][0], min(self.stays[-1][1], time))

    def stays_within(self, start: float, end: float) -> list[tuple[float, float]]:
        return [
            (max(came, start), min(went, end)) for came, went in self.stays if came <= end and went >= start
        ]


class History:
    """An agent whose strategy never says what it takes up counts as sent to wherever it drives unladen."""

    def __init__(self, briefing: RescueBriefing, events: Iterable[Event]) -> None:
        events = list(events)
        self.briefing = briefing
        self.end = events[-1].time
        self.chronicle = Chronicle()
        self.truth = self.chronicle.field
        self.postings: dict[str, list[Posting]] = defaultdict(list)
        self.calls = {event.casualty.name: event for event in events if isinstance(event, CalledIn)}
        self._jobs: dict[str | None, list[JobEvent]] = defaultdict(list)
        self._open: dict[str, Posting] = {}
        self._outspoken = {event.agent for event in events if isinstance(event, Began)}
        for event in events:
            if isinstance(event, Left):
                self._leave(event)
            self.chronicle.add(event)
            if isinstance(event, AgentEvent):
                self._follow(event)
            elif isinstance(event, JobEvent):
                self._file(event)

    def at(self, site: str, kind: type[J]) -> list[J]:
        """The site's events of one kind. A delivery is filed under the site that the casualty came from."""
        return [event for event in self._jobs[site] if isinstance(event, kind)]

    def allows(self, element: Element | None, capability: str, station: str | None = None) -> bool:
        """Whether the guidance leaves room for that work, on a station or else on the casualties."""
        if element is None:
            return True
        return capability in element.allowance and self.briefing.task(element.task).station in (None, station)

    def _file(self, event: JobEvent) -> None:
        self._jobs[event.casualty.site if isinstance(event, Delivered) else event.job.site].append(event)
        if isinstance(event, Delivered) and event.job.agents[0] not in self._outspoken:
            self._close(event.job.agents[0], event.time)

    def _follow(self, event: AgentEvent) -> None:
        agent, posting = event.agent, self._open.get(event.agent)
        match event:
            case Began():
                self._post(agent, event.site, event.time)
            case TookOrders() if agent in self._outspoken and not self.truth.get(Progress, agent).site:
                self._close(agent, event.time, "Called away by new guidance")
            case Arrived() if posting and event.site == posting.site:
                posting.arrive(event.time)
            case SetOff() if agent not in self._outspoken and not self.truth.get(Responder, agent).casualty:
                goal = self.briefing.site_at.get(self.briefing.network.head[event.legs[-1]])
                self._post(agent, goal.name if goal else None, event.time)
            case SetOff() if posting:
                posting.depart(event.time)

    def _leave(self, event: Left) -> None:
        posting = self._open.get(event.agent)
        if event.site and not (posting and posting.site == event.site):
            self._post(event.agent, event.site, event.time)  # Given up before it was begun.
        self._close(event.agent, event.time, event.reason)

    def _post(self, agent: str, site: str | None, time: float) -> None:
        self._close(agent, time)
        if not site or site not in self.briefing.sites:
            return
        step = self.truth.get(Progress, agent).step
        posting = self._open[agent] = Posting(agent, site, step.element if step else None, time)
        self.postings[site].append(posting)
        where = self.truth.get(Whereabouts, agent)
        if not where.legs and where.junction == self.briefing.sites[site].junction:
            posting.arrive(time)

    def _close(self, agent: str, time: float, reason: str = "") -> None:
        if posting := self._open.pop(agent, None):
            posting.depart(time)
            posting.end, posting.parting = time, reason
