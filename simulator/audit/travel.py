"""In every kind of mission, agents keep to open roads, the right way, at a speed in the published range."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf

from rallypoint.scenarios.model import Briefing
from rallypoint.simulator.audit.findings import (
    SLACK_MINUTES,
    Findings,
    Nonsense,
    named,
    numbered,
    same_time,
    within,
)
from rallypoint.simulator.events import Arrived, Event, Opened, Paced, SetOff, Turned
from rallypoint.simulator.facts import Track, Whereabouts


@dataclass(slots=True)
class Trip:
    legs: tuple[int, ...]
    """The route, as far as the traveller still means to follow it."""
    since: float
    track: Track | None = None
    outdated: bool = False
    """Whether a road ahead has been hindered since its track was given."""


class Marshal:
    """It knows where everyone is. A mission kind's judge tells it which roads are closed."""

    def __init__(self, briefing: Briefing, findings: Findings) -> None:
        self._briefing, self._network, self._findings = briefing, briefing.network, findings
        self._fastest = briefing.roads.slowdown.low * briefing.roads.pace.low
        self._slowest = briefing.roads.slowdown.high * briefing.roads.pace.high
        self._junctions = {name: unit.start for name, unit in briefing.team.items()}
        self._trips: dict[str, Trip] = {}
        self._opened = 0.0
        self._closures: dict[int, list[tuple[float, float]]] = {}
        """From when until when each road has been closed."""
        self._hindrances: dict[int, float] = {}
        self._worst_hindrance = 1.0
        self._slowdowns: dict[int, tuple[float, float]] = {}
        """The least and most that each road's lasting factor can be, given the trips along it so far."""

    def junction_of(self, agent: str) -> int | None:
        """Where the agent stands, or None while it travels."""
        junction = named(self._junctions, agent, "agent")
        return None if agent in self._trips else junction

    def stands_by(self, agent: str, road: int) -> bool:
        return self.junction_of(agent) in (self._network.tail[2 * road], self._network.head[2 * road])

    def close_road(self, road: int, since: float = -inf) -> None:
        numbered(self._network.metres, road, "road")
        self._closures.setdefault(road, []).append((since, inf))

    def reopen_road(self, road: int, since: float) -> None:
        spells = self._closures.get(road, [(-inf, inf)])
        self._closures[road] = [(start, since if end == inf else end) for start, end in spells]

    def hinder_road(self, road: int, factor: float) -> None:
        """From now on it takes so many times longer, for those who have yet to enter it."""
        if factor == self._hindrances.get(road, 1.0):
            return
        self._hindrances[road], self._worst_hindrance = factor, max(factor, self._worst_hindrance)
        for trip in self._trips.values():
            entries = zip(trip.track.legs, trip.track.times, strict=False) if trip.track else ()
            trip.outdated |= any(leg >> 1 == road and time > self._findings.now for leg, time in entries)

    def open(self, opened: Opened) -> None:
        self._opened = opened.time
        for where in (fact for fact in opened.facts if isinstance(fact, Whereabouts)):
            named(self._junctions, where.name, "agent")
            numbered(self._network.positions, where.junction, "junction")
            away = opened.time == 0 and where.junction != self._briefing.team[where.name].start
            self._findings.require(not away, "opening", f"{where.name} does not start where it should")
            self._junctions[where.name] = where.junction
            if where.legs:
                self._set_off(where.name, where.legs, where.since)

    def see(self, event: Event) -> None:
        match event:
            case SetOff():
                self._set_off(event.agent, event.legs, event.time)
            case Paced():
                self._pace(event.track)
            case Turned():
                self._turn(event)
            case Arrived():
                self._arrive(event)

    def close(self) -> None:
        for agent, trip in self._trips.items():
            if (due := self._latest(trip, trip.legs)) + SLACK_MINUTES < self._findings.now:
                self._findings.note("travel time", f"{agent} never arrives", due)

    def _set_off(self, agent: str, legs: tuple[int, ...], since: float) -> None:
        require, network = self._findings.require, self._network
        here = self.junction_of(agent)
        if not legs:
            raise Nonsense(f"{agent} sets off with no route")
        require(here is not None, "one thing at a time", f"{agent} sets off while it is on the road")
        for leg in legs:
            start = numbered(network.tail, leg, "leg")
            require(here in (start, None), "route", f"{agent} jumps from junction {here} to {start}")
            require(network.minutes[leg] < inf, "one-way", f"{agent} takes road {leg >> 1} the wrong way")
            here = network.head[leg]
        self._trips[agent] = Trip(legs, float(since))

    def _trip_of(self, agent: str) -> Trip:
        if self.junction_of(agent) is not None:
            raise Nonsense(f"{agent} is not travelling")
        return self._trips[agent]

    def _pace(self, track: Track) -> None:
        agent, trip, require = track.name, self._trip_of(track.name), self._findings.require
        on_route = track.legs == trip.legs[: len(track.legs)]
        if not require(on_route, "route", f"{agent}'s track leaves its route"):
            return
        if len(track.times) != len(track.legs) + 1:
            raise Nonsense(f"{agent}'s track needs a time at each junction")
        require(
            same_time(track.times[0], trip.since), "travel time", f"{agent}'s track starts at another time"
        )
        before = set(zip(trip.track.legs, pairwise(trip.track.times), strict=True)) if trip.track else ()
        for leg, (start, end) in zip(track.legs, pairwise(track.times), strict=True):
            if start <= self._findings.now and (leg, (start, end)) in before:
                continue  # It was judged by the road as it was then.
            hindrance = self._hindrances.get(leg >> 1, 1.0)
            # Where a mission is resumed, an overdue traveller is held back until the opening.
            nominal = self._network.minutes[leg] * hindrance
            latest = max(start + nominal * self._slowest, self._opened)
            message = (
                f"{agent} takes {end - start:.2f} minutes over road {leg >> 1}, outside the published range"
            )
            require(within(end, start + nominal * self._fastest, latest), "travel time", message)
            if start > self._opened or trip.since >= self._opened:
                self._check_lasting(leg, (end - start) / hindrance)
        trip.track, trip.outdated = track, False

    def _check_lasting(self, leg: int, minutes: float) -> None:
        road, nominal, pace = leg >> 1, self._network.minutes[leg], self._briefing.roads.pace
        least, most = self._slowdowns.pop(road, (-inf, inf))
        least = max(least, (minutes - SLACK_MINUTES) / (nominal * pace.high))
        most = min(most, (minutes + SLACK_MINUTES) / (nominal * pace.low))
        if self._findings.require(least <= most, "travel time", f"road {road}'s slow-down does not last"):
            self._slowdowns[road] = least, most

    def _turn(self, event: Turned) -> None:
        trip = self._trip_of(event.agent)
        numbered(trip.legs, event.legs - 1, "leg of the route before junction")
        if trip.track and event.legs <= len(trip.track.legs):
            before, after = trip.track.times[event.legs - 1 : event.legs + 1]
            message = f"{event.agent} turns at a junction that is not its next"
            self._findings.require(within(event.time, before, max(after, self._opened)), "route", message)
        trip.legs = trip.legs[: event.legs]

    def _arrive(self, event: Arrived) -> None:
        agent, trip, require = event.agent, self._trip_of(event.agent), self._findings.require
        numbered(self._network.positions, event.junction, "junction")
        origin, self._junctions[agent] = self._junctions[agent], event.junction
        del self._trips[agent]
        if not require(0 <= event.legs <= len(trip.legs), "route", f"{agent} goes beyond its route"):
            return
        legs, ahead = trip.legs[: event.legs], trip.legs[event.legs :]
        end = self._network.head[legs[-1]] if legs else origin
        require(event.junction == end, "route", f"{agent} arrives at junction {event.junction}, not {end}")
        site = self._briefing.site_at.get(event.junction)
        require(event.site == (site and site.name), "place", f"{agent}'s junction is not at {event.site}")
        # A road that was closed when the trip began ends it, even if it has been opened since.
        stopped = not ahead or any(end > trip.since for _, end in self._closures.get(ahead[0] >> 1, ()))
        require(stopped, "route", f"{agent} stops short with the road open")
        message = f"{agent}'s trip takes {event.time - trip.since:.2f} minutes, outside the published range"
        earliest = trip.since + self._nominal(legs) * self._fastest
        require(within(event.time, earliest, self._latest(trip, legs)), "travel time", message)
        if trip.track:
            agrees = trip.track.legs == legs and same_time(
                event.time, max(trip.track.times[-1], self._opened)
            )
            require(agrees, "travel time", f"{agent}'s arrival is not the end of its track")
        require(not trip.outdated, "travel time", f"{agent} takes no notice of a change in a road's speed")
        self._check_open(agent, trip, legs)

    def _check_open(self, agent: str, trip: Trip, legs: Sequence[int]) -> None:
        for index, leg in enumerate(legs):
            if not (spells := self._closures.get(leg >> 1)):
                continue
            if trip.track and index < len(trip.track.legs):
                entered = trip.track.times[index]
            else:
                entered = self._findings.now - self._nominal(legs[index:]) * self._fastest
            message = f"{agent} passes along road {leg >> 1} while it is closed"
            closed = any(start + SLACK_MINUTES < entered < end - SLACK_MINUTES for start, end in spells)
            self._findings.require(not closed, "blocks", message)

    def _nominal(self, legs: Sequence[int]) -> float:
        return sum(self._network.minutes[leg] for leg in legs)

    def _latest(self, trip: Trip, legs: Sequence[int]) -> float:
        return max(trip.since + self._nominal(legs) * self._slowest * self._worst_hindrance, self._opened)
