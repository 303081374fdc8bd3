"""What each agent knew at any past moment, worked out from the events alone.

An agent knows the command post's log as far as the link has delivered it, and whatever it saw itself.
Neither is an event. The first follows from the dice and the dead zones, and the second from who stood where.
"""

import math
from collections.abc import Iterable

from rallypoint.scenarios.model import Briefing
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.clock import Clock
from rallypoint.simulator.dice import Dice
from rallypoint.simulator.events import Arrived, Audience, Event, Opened, SetOff, SignalChanged
from rallypoint.simulator.facts import Status, Whereabouts
from rallypoint.simulator.kinds import kind_of
from rallypoint.simulator.link import Link
from rallypoint.simulator.picture import Entry, Key, Ledger, Picture


class Hindsight:
    """Give it a mission's events from the first, all at once or as they come."""

    def __init__(self, briefing: Briefing, seed: int, events: Iterable[Event] = ()) -> None:
        self._briefing = briefing
        self._kind = kind_of(briefing)
        self._looks = (Whereabouts, Status, *self._kind.looks)
        self._dice = Dice(seed)
        self._chronicle = Chronicle()
        self._junction_of: dict[str, int] = {}
        self._standing: dict[int, list[str]] = {}
        self._sightings: dict[str, list[tuple[float, Entry]]] = {agent: [] for agent in briefing.team}
        self._signals: dict[str, list[SignalChanged]] = {agent: [] for agent in briefing.team}
        self.extend(events)

    def extend(self, events: Iterable[Event]) -> None:
        for event in events:
            self._add(event)

    def picture_of(self, agent: str, time: float) -> Picture:
        """What the agent knew once all that happened at that time had happened."""
        seen = Ledger()
        for when, entry in self._sightings[agent]:
            if when > time:
                break
            seen[type(entry.fact)][entry.fact.name] = entry
        return Picture(self._chronicle.post_ledger, self._received_until(agent, time), seen)

    def _received_until(self, agent: str, time: float) -> float:
        opening = self._chronicle.events[0] if self._chronicle.events else None
        if isinstance(opening, Opened) and opening.by_voice:
            return time
        clock = Clock(opening.time if opening else 0.0)
        link = Link(self._briefing.link, clock, self._dice)
        for change in self._signals[agent]:
            if change.time <= time and change.lost != link.is_dark(agent):
                clock.advance(change.time)
                (link.darken if change.lost else link.restore)(agent)
        clock.advance(time)
        return link.received_until(agent)

    def _add(self, event: Event) -> None:
        if isinstance(event, Arrived):
            self._arrive(event.agent, event.junction, event.time)
        news = self._chronicle.add(event)
        if event.audience is Audience.WITNESSES:
            witnesses = {each: None for actor in event.actors for each in self._company(actor)}
            for agent in witnesses:
                self._sightings[agent] += [(event.time, entry) for entry in news[0].entries]
        match event:
            case Opened():
                self._open()
            case SetOff():
                self._lift(event.agent)
            case SignalChanged():
                self._signals[event.agent].append(event)
        for junction, key in self._kind.revealed(self._briefing, self._chronicle.field, event):
            self._show(self._standing.get(junction, ()), [key], event.time)

    def _open(self) -> None:
        for entries in self._chronicle.post_ledger.values():
            for name, entry in entries.items():
                entries[name] = entry._replace(time=-math.inf)  # Everyone was briefed, link or no link.
        for where in self._chronicle.field.all(Whereabouts):
            if not where.legs:
                self._place(where.name, where.junction)

    def _arrive(self, agent: str, junction: int, time: float) -> None:
        self._lift(agent)
        others = self._standing.get(junction, [])
        self._show(others, [(kind, agent) for kind in self._looks], time)
        sights: list[Key] = [(kind, other) for other in others for kind in self._looks]
        sights += self._kind.sights(self._briefing, self._chronicle.field, junction)
        self._show([agent], sights, time)
        self._place(agent, junction)

    def _show(self, agents: Iterable[str], keys: Iterable[Key], time: float) -> None:
        field = self._chronicle.field_ledger
        sightings = [(time, entry) for kind, name in keys if (entry := field[kind].get(name))]
        for agent in agents:
            self._sightings[agent] += sightings

    def _company(self, agent: str) -> list[str]:
        return self._standing[self._junction_of[agent]] if agent in self._junction_of else [agent]

    def _place(self, agent: str, junction: int) -> None:
        self._junction_of[agent] = junction
        self._standing.setdefault(junction, []).append(agent)

    def _lift(self, agent: str) -> None:
        if agent in self._junction_of:
            self._standing[self._junction_of.pop(agent)].remove(agent)
