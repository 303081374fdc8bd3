"""What a crew can expect to earn at a site in the time that is left, and the time that it would spend."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.scenarios.rescue.estimates import casualties_at
from rallypoint.scenarios.rescue.model import Order, RescueBriefing, Station
from rallypoint.simulator.rescue.facts import SiteState, is_supplied
from rallypoint.strategies.stac.crew import Hand
from rallypoint.strategies.stac.needs import CASUALTIES, Stage
from rallypoint.strategies.stac.worksite import Live, Worksite

MINUTE_SHARE = 0.5
"""What an agent's minute is worth elsewhere, as a share of the points there are for each one."""
LAST_MINUTES = 20.0
"""Over these a minute loses its worth, since there is less and less else to do with it."""
MAIN_SHARE = 0.3
"""Of the points of a trade's substations, credited to the main station that they all wait for."""
UNSUPPLIED_SHARE = 0.7
"""Of a substation's points, credited while its main is down and there is time to mend that."""
MAIN_MINUTES = 15.0
"""With less time than this, a main that nobody is working on will stay down."""
CLINIC_FACTOR = 1.5
"""On the substations of a site where a clinic would open."""
SPREAD = 0.35
"""How far the time for a piece of work may be out, as a share of it."""


class Worth(NamedTuple):
    points: float
    minutes: float
    """Of all the agents together, on the site's work."""
    shares: dict[str, float]
    """For each agent, the points of all the work in which it could take a part."""


def minute_worth(briefing: RescueBriefing, now: float) -> float:
    """In points."""
    return MINUTE_SHARE * points_a_minute(briefing) * min((briefing.minutes - now) / LAST_MINUTES, 1.0)


@lru_cache(maxsize=8)
def points_a_minute(briefing: RescueBriefing) -> float:
    """The points there are for each minute of each agent. Work that earns less earns nothing to speak of."""
    points = 0.0
    for site in briefing.sites.values():
        points += sum(station.points for station in site.stations.values())
        if site.population:
            points += sum(site.population.points[s] * n for s, n in casualties_at(site.population, 0).items())
    return points / (len(briefing.team) * briefing.minutes)


@lru_cache(maxsize=32)
def _fed_points(briefing: RescueBriefing, trade: Trade) -> float:
    fed = f"{trade}_substation"
    return sum(site.stations[fed].points for site in briefing.sites.values() if fed in site.stations)


def worth(worksite: Worksite, hands: Sequence[Hand]) -> Worth:
    """List scheduling: each need in turn goes to whichever of its servers is free first."""
    return _Schedule(worksite, hands).fill()


class _Schedule:
    def __init__(self, worksite: Worksite, hands: Sequence[Hand]) -> None:
        self._worksite, self._live = worksite, worksite.live(hands)
        self._now, self._end = worksite.sight.now, worksite.sight.briefing.minutes
        self._free = {hand.name: hand.ready for hand in hands}
        self._safe, self._minute = self._now, minute_worth(worksite.sight.briefing, self._now)
        self._points = self._minutes = 0.0
        self._shares = dict.fromkeys(self._free, 0.0)

    def fill(self) -> Worth:
        preparers: frozenset[str] = frozenset()
        for part, group in groupby(self._live, key=lambda live: live.need.part):
            needs = list(group)
            if part is None:
                self._safe = max(self._book(live, self._now) for live in needs)
                preparers = preparers.union(*(live.servers for live in needs))
            elif part == CASUALTIES:
                self._rescue(needs)
            else:
                self._restore(self._worksite.site.stations[part], needs)
        return Worth(self._points, self._minutes, self._shares | dict.fromkeys(preparers, self._points))

    def _book(self, live: Live, start: float, minutes: float | None = None) -> float:
        """Returns when the need would be met. An uncertain one takes its share of the time."""
        way = min(live.ways, key=lambda way: way.minutes)
        minutes = (way.minutes if minutes is None else minutes) * _odds(live)
        team = sorted(live.servers, key=lambda name: (self._free[name], name))
        team = team[: len(way.acts) if way.order is Order.TOGETHER and live.need.stage is Stage.REPAIR else 1]
        start = max(start, self._free[team[-1]])
        for name in team:
            self._free[name] = start + minutes
        self._minutes += len(team) * max(min(minutes, self._end - start), 0.0)
        return start + minutes

    def _earn(self, points: float, needs: Sequence[Live]) -> None:
        self._points += points
        for name in frozenset[str]().union(*(live.servers for live in needs)):
            self._shares[name] += points

    def _in_time(self, done: float, limit: float) -> float:
        spread = 0.5 + SPREAD * (done - self._now)
        return min(max(0.5 + (limit - done) / (2 * spread), 0.0), 1.0)

    def _rescue(self, needs: Sequence[Live]) -> None:
        worksite, start = self._worksite, self._safe
        surveys, carriers = [live for live in needs if live.need.work], set()
        for live in sorted(
            needs,
            key=lambda live: (not live.need.work, -live.need.casualty.points if live.need.casualty else 0),
        ):
            if live.need.work:
                start = self._book(live, start)
                continue
            carrier = min(live.servers, key=lambda name: (self._free[name], name))
            odds, points = self._outlook(live, max(start, self._free[carrier]) + worksite.delivery_minutes)
            # A carrier chooses again after each delivery, so the way back counts only before a further one.
            minutes = worksite.round_trip_minutes if carrier in carriers else worksite.delivery_minutes
            if odds and (carrier not in carriers or points > self._minute * minutes):
                carriers.add(carrier)
                self._book(live, start, odds * worksite.round_trip_minutes)
                self._minutes -= odds * _odds(live) * (worksite.round_trip_minutes - minutes)
                self._earn(odds * points * _odds(live), [live, *surveys])

    def _outlook(self, live: Live, done: float) -> tuple[float, float]:
        """The chance that a casualty who is delivered then still scores, and what that is worth."""
        if casualty := live.need.casualty:
            return self._in_time(done, min(casualty.deadline, self._end)), casualty.points
        population = self._worksite.site.population
        assert population
        odds = points = 0.0
        for severity, number in casualties_at(population, done).items():
            share = number / population.casualties.mean
            odds += share
            points += share * population.points[severity]
        return odds * self._in_time(done, self._end), points / odds if odds else 0.0

    def _restore(self, station: Station, needs: Sequence[Live]) -> None:
        start = done = self._safe
        for live in needs:
            done = max(done, self._book(live, start))
            start = done if live.need.work else start
        met = {live.need for live in needs}
        unmet = [
            need
            for need in self._worksite.needs
            if need.part == station.name and need.ways and need not in met
        ]
        # What this crew can't finish, another may, so the work is not all in vain.
        odds = math.prod(1 - (need.likelihood or 1.0) for need in unmet)
        later = 0.4 * len(needs) / (len(needs) + len(unmet)) * min(max(self._end - done - 10, 0) / 30, 1.0)
        self._earn(
            self._points_of(station) * (odds + (1 - odds) * later) * self._in_time(done, self._end), needs
        )

    def _points_of(self, station: Station) -> float:
        sight = self._worksite.sight
        briefing, known = sight.briefing, sight.known
        if station.main:
            fed = f"{station.trade}_substation"
            waiting = sum(
                s.stations[fed].points
                for name, s in briefing.sites.items()
                if fed in s.stations and known.get(SiteState, name).stations[fed].repaired
            )
            ahead = min((self._end - self._now) / briefing.minutes, 1.0)
            return (
                station.points
                + waiting
                + MAIN_SHARE * ahead * (_fed_points(briefing, station.trade) - waiting)
            )
        opens_clinic = self._worksite.site.clinic and self._end - self._now > 2 * MAIN_MINUTES
        points = station.points * (CLINIC_FACTOR if opens_clinic else 1.0)
        if is_supplied(briefing, known, station.trade):
            return points
        is_hopeless = self._end - self._now < MAIN_MINUTES and not sight.active_at(
            briefing.mains[station.trade]
        )
        return 0.0 if is_hopeless else UNSUPPLIED_SHARE * points


def _odds(live: Live) -> float:
    return 1.0 if live.need.likelihood is None else live.need.likelihood
