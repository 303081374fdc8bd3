"""Deal out an exercise's work among crews, on expected times and points alone.

Whichever crew comes free first takes the job that earns most a minute, travel included.
"""

import heapq
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from rallypoint.scenarios.rescue.capabilities import MEDICAL, Trade
from rallypoint.scenarios.rescue.estimates import (
    Hands,
    can,
    casualties_at,
    hands_of,
    repair_minutes,
    travel_minutes,
)
from rallypoint.scenarios.rescue.model import Member, RescueBriefing, Severity, Site, Station

SITES_WEIGHED = 25
"""A crew weighs the work at this many of the nearest sites that have any."""
FACILITIES_WEIGHED = 3
OVERTIME = 1.25
"""Work is dealt out for this multiple of the exercise, since a lucky crew gets further."""
LATER_MINUTES = 30.0
"""Urgency is what a rescue would lose by waiting this long."""
SECOND_HAND = 0.6
"""What a second agent adds to the speed of repairs, since they don't always divide."""
PRESSING = 4.0
"""The weight on all that a main feeds, since other crews can plan nothing there until it is taken."""


class Work(Enum):
    RESCUE = auto()
    SUBSTATIONS = auto()
    MAIN = auto()


class Priorities(NamedTuple):
    urgency: float
    """The weight on the points that a rescue would lose by waiting."""
    clinics: float
    """The weight on the points that opening a clinic would make time for."""


class Job(NamedTuple):
    work: Work
    site: Site
    start: float
    end: float
    points: float
    worth: float
    """The points, with what is added for urgency and for the work that this opens."""
    leaves_from: int
    stations: tuple[Station, ...] = ()
    kits_from: Site | None = None


@dataclass(slots=True)
class Crew:
    members: tuple[Member, ...]
    hands: Hands
    junction: int
    minute: float = 0.0
    jobs: list[Job] = field(default_factory=list)


class Rota:
    """`crews` hold their jobs in order, and `points` is what those should earn in time."""

    def __init__(
        self, briefing: RescueBriefing, subteams: Sequence[tuple[Member, ...]], priorities: Priorities
    ) -> None:
        self._briefing, self._priorities = briefing, priorities
        sites = briefing.sites.values()
        self._unrescued = {
            site: None for site in sites if site.population and site.population.casualties.high
        }
        self._unrepaired = {site: list(site.stations.values()) for site in sites if site.stations}
        self._safe_from: dict[Site, float] = {}
        self._supplied_from = {trade: 0.0 for trade in Trade if trade not in briefing.mains}
        self._open_from = {
            site: 0.0 for site in sites if site.hospital or (site.clinic and not site.population)
        }
        self._fed = Counter[Trade]()
        for station in (s for site in sites for s in site.stations.values() if not s.main):
            self._fed[station.trade] += station.points
        self._stock = {(site, trade): kits for site in sites for trade, kits in site.kits.items()}
        self._facilities_near = cache(self._find_facilities)
        self._sites_near = cache(self._find_sites)
        self.crews = [Crew(members, hands_of(members), briefing.base) for members in subteams]
        self._deal()
        self.points = sum(self._in_time(job) for crew in self.crews for job in crew.jobs)

    def _deal(self) -> None:
        queue = [(0.0, index) for index in range(len(self.crews))]
        while queue and queue[0][0] < OVERTIME * self._briefing.minutes:
            _, index = heapq.heappop(queue)
            crew = self.crews[index]
            jobs = (job for job in self._jobs_for(crew) if job.worth > 0)
            if job := max(jobs, key=lambda job: job.worth / max(job.end - crew.minute, 0.1), default=None):
                self._take(crew, job)
                heapq.heappush(queue, (crew.minute, index))

    def _in_time(self, job: Job) -> float:
        if job.end <= self._briefing.minutes:
            return job.points
        return job.points * max(self._briefing.minutes - job.start, 0) / max(job.end - job.start, 0.1)

    def _jobs_for(self, crew: Crew) -> Iterator[Job]:
        for trade, site in self._briefing.mains.items():
            if trade not in self._supplied_from:
                yield from self._mains(crew, site, site.stations[f"{trade}_main"])
        weighed = 0
        for site in self._sites_near(crew.junction):
            if site not in self._unrescued and site not in self._unrepaired:
                continue
            start = self._start(crew, site, crew.minute + self._travel(crew.junction, site.junction))
            jobs = (
                [*self._rescue(crew, site, start), *self._substations(crew, site, start)]
                if start < math.inf
                else []
            )
            yield from jobs
            weighed += bool(jobs)
            if weighed == SITES_WEIGHED:
                return

    def _start(self, crew: Crew, site: Site, arrival: float) -> float:
        """When surveys could begin. Never, if the crew can't make the site safe and nobody has."""
        if not site.hazards or self._safe_from.get(site, math.inf) <= arrival:
            return arrival
        if all(can(crew.hands, hazard.turn_off) for hazard in site.hazards):
            return arrival + self._briefing.durations.turn_off.mean * len(site.hazards) / len(crew.members)
        return math.inf

    def _rescue(self, crew: Crew, site: Site, start: float) -> Iterator[Job]:
        if site not in self._unrescued or not (population := site.population):
            return
        durations, hands = self._briefing.durations, len(crew.members)
        surveyed = start + durations.casualty_survey.mean
        haul, facility = next(
            near for near in self._facilities_near(site) if self._is_open(near[1], surveyed)
        )
        trip = durations.load.mean + haul + durations.unload.mean
        back = self._travel(facility.junction, site.junction)
        can_lift = hands > 1 or MEDICAL in crew.members[0].skills
        severities = list(Severity) if can_lift else [Severity.SERIOUS]
        waiting = casualties_at(population, surveyed + trip)
        further_trips = max(sum(waiting[each] for each in severities) / hands - 0.75, 0) * (back + trip)

        def points_at(minute: float) -> float:
            saved = casualties_at(population, minute)
            return sum(saved[each] * population.points[each] for each in severities)

        delivery = surveyed + trip + further_trips / 2
        points = points_at(delivery)
        worth = points + self._priorities.urgency * (points - points_at(delivery + LATER_MINUTES))
        yield Job(Work.RESCUE, site, start, surveyed + trip + further_trips, points, worth, facility.junction)

    def _substations(self, crew: Crew, site: Site, start: float) -> Iterator[Job]:
        left = [station for station in self._unrepaired.get(site, ()) if not station.main]
        minutes = {s: self._minutes(crew, s) for s in left if s.trade in self._supplied_from}
        stations = tuple(station for station in minutes if minutes[station] < math.inf)
        if not stations:
            return
        end = start + sum(minutes[s] for s in stations) / (1 + SECOND_HAND * (len(crew.members) - 1))
        points = sum(station.points for station in stations)
        opens_clinic = site.clinic and len(stations) == len(left)
        worth = points + (self._priorities.clinics * self._clinic_worth(site, end) if opens_clinic else 0)
        yield Job(Work.SUBSTATIONS, site, start, end, points, worth, site.junction, stations)

    def _mains(self, crew: Crew, site: Site, main: Station) -> Iterator[Job]:
        if not can(crew.hands, main.turn_off):
            return
        durations = self._briefing.durations
        direct = self._travel(crew.junction, site.junction)
        ways: list[tuple[Site | None, float]] = [(None, direct)]
        for (warehouse, trade), kits in self._stock.items():
            if trade is main.trade and kits >= len(crew.members):
                there = self._travel(crew.junction, warehouse.junction) + durations.kit.mean
                ways.append((warehouse, there + self._travel(warehouse.junction, site.junction)))
        worth = PRESSING * (main.points + self._fed[main.trade])
        for store, travel in ways:
            start = self._start(crew, site, crew.minute + travel)
            end = start + durations.turn_off.mean + self._minutes(crew, main, with_kit=store is not None)
            if end < math.inf:
                yield Job(Work.MAIN, site, start, end, main.points, worth, site.junction, (main,), store)

    def _minutes(self, crew: Crew, station: Station, *, with_kit: bool = False) -> float:
        if not can(crew.hands, station.survey):
            return math.inf
        return self._briefing.durations.damage_survey.mean + repair_minutes(station, crew.hands, with_kit)

    def _clinic_worth(self, clinic: Site, minute: float) -> float:
        """The share of the remaining rescues' points for which the shorter trips would free time."""
        worth, durations = 0.0, self._briefing.durations
        for site in self._sites_near(clinic.junction)[:SITES_WEIGHED]:
            if site in self._unrescued and (population := site.population):
                haul = next(
                    haul for haul, facility in self._facilities_near(site) if facility in self._open_from
                )
                saved = haul - self._travel(site.junction, clinic.junction)
                if saved > 0:
                    waiting = casualties_at(population, minute + haul)
                    points = sum(waiting[each] * population.points[each] for each in Severity)
                    worth += points * saved / (haul + durations.load.mean + durations.casualty_survey.mean)
        return worth

    def _take(self, crew: Crew, job: Job) -> None:
        site = job.site
        crew.jobs.append(job)
        crew.minute, crew.junction = job.end, job.leaves_from
        self._safe_from[site] = min(self._safe_from.get(site, math.inf), job.start)
        if job.work is Work.RESCUE:
            del self._unrescued[site]
            return
        left = [station for station in self._unrepaired.pop(site) if station not in job.stations]
        if left:
            self._unrepaired[site] = left
        if job.work is Work.MAIN:
            self._supplied_from[job.stations[0].trade] = job.end
        elif site.clinic and all(station.main for station in left):
            self._open_from.setdefault(site, max(job.end, *self._supplied_from.values()))
        if job.kits_from:
            self._stock[job.kits_from, job.stations[0].trade] -= len(crew.members)

    def _is_open(self, facility: Site, minute: float) -> bool:
        return self._open_from.get(facility, math.inf) <= minute

    def _travel(self, origin: int, goal: int) -> float:
        return travel_minutes(self._briefing, origin, goal)

    def _find_sites(self, junction: int) -> list[Site]:
        here = self._briefing.network.positions[junction]
        populated = (site for site in self._briefing.sites.values() if site.population)
        return sorted(populated, key=lambda site: math.dist(site.position, here))

    def _find_facilities(self, site: Site) -> list[tuple[float, Site]]:
        """The nearest few hospitals and clinics, each with the time to it, quickest first."""
        sites = self._briefing.sites.values()
        near = [
            facility
            for kind in ([s for s in sites if s.hospital], [s for s in sites if s.clinic and not s.hospital])
            for facility in heapq.nsmallest(
                FACILITIES_WEIGHED, kind, lambda s: math.dist(s.position, site.position)
            )
        ]
        return sorted(((self._travel(site.junction, s.junction), s) for s in near), key=lambda pair: pair[0])
