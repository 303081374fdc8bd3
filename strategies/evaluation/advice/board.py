"""What is left to do in a rescue exercise, as plain lists that the estimate can read quickly.

Sites and stations are known by their numbers in `sites` and `stations`. Everything is an expected value,
worked out from the briefing and the command post's picture.
"""

import math
from collections.abc import Sequence
from itertools import accumulate
from statistics import fmean, pstdev
from typing import NamedTuple

from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.scenarios.rescue.model import RescueBriefing, Severity, Site
from rallypoint.simulator.facts import Whereabouts
from rallypoint.simulator.rescue.facts import Block, Responder, SiteState, gives_care, is_supplied
from rallypoint.simulator.rescue.jobs import expected_end
from rallypoint.simulator.rescue.work import Load, Unload
from rallypoint.strategies.evaluation.forecast.situation import Situation

DETOUR_MINUTES = 3.0
"""What a block that nobody knows of costs those who meet it."""
CLINICS_WEIGHED = 4
LEAST_SPREAD_MINUTES = 2.0


class Crowd(NamedTuple):
    """The casualties of one severity at a site, as a fluid that is spread evenly over their deadlines."""

    first: float
    last: float
    density: float
    """Casualties for each minute of deadline."""
    points: float


NOBODY = Crowd(0.0, 0.0, 1.0, 0.0)


class Board:
    def __init__(self, briefing: RescueBriefing, situation: Situation) -> None:
        self.briefing, self.now, self.known = briefing, situation.at, situation.known
        known, sites = self.known, list(briefing.sites.values())
        self.sites, self.number = sites, {site.name: number for number, site in enumerate(sites)}
        self.states = [known.get(SiteState, site.name) for site in sites]
        self._closed = frozenset(block.road for block in known.all(Block) if not block.cleared)
        network = briefing.network
        km_a_minute = sum(network.metres) / 1000 / sum(map(min, network.minutes[::2], network.minutes[1::2]))
        self._slowness = briefing.roads.usual + briefing.roads.blocks_per_km * km_a_minute * DETOUR_MINUTES
        self.travel = [self.minutes_from(site.junction) for site in sites]

        self.critical = [self._crowd(site, Severity.CRITICAL) for site in sites]
        self.serious = [self._crowd(site, Severity.SERIOUS) for site in sites]
        self.safe_from = [
            _since(all(state.stations[hazard.name].off for hazard in site.hazards))
            for site, state in zip(sites, self.states, strict=True)
        ]
        self.surveyed_from = [_since(state.casualties is not None) for state in self.states]
        self.open_from = [_since(gives_care(briefing, known, site)) for site in sites]
        self.cares = [self._cares_for(number) for number in range(len(sites))]

        self.stations = [(n, station) for n, site in enumerate(sites) for station in site.stations.values()]
        self.repaired = [float(self.states[n].stations[each.name].repaired) for n, each in self.stations]
        self.stations_at: list[list[int]] = [[] for _ in sites]
        for number, (site, _) in enumerate(self.stations):
            self.stations_at[site].append(number)
        self.supplied_from = {trade: _since(is_supplied(briefing, known, trade)) for trade in Trade}
        self.shut_clinics = {
            n: [each for each in self.stations_at[n] if not self.stations[each][1].main]
            for n, site in enumerate(sites)
            if site.clinic and self.open_from[n] == math.inf
        }
        """Each with the substations that it needs."""
        self.broken_mains = {
            station.trade: number
            for number, (_, station) in enumerate(self.stations)
            if station.main and not self.repaired[number]
        }
        self.key_sites = {*self.shut_clinics, *(self.stations[n][0] for n in self.broken_mains.values())}
        """Where a repair may open a clinic."""
        self.awaiting_supply = [
            number
            for number, (_, station) in enumerate(self.stations)
            if self.repaired[number] and self.supplied_from[station.trade] == math.inf
        ]
        self.kits = {
            (n, trade): kits for n, state in enumerate(self.states) for trade, kits in state.kits.items()
        }

    def minutes_from(self, junction: int) -> list[float]:
        """To each site: round the known blocks, or through one if that is much quicker."""
        network, doctrine = self.briefing.network, self.briefing.doctrine
        clearing = self.briefing.durations.clear_block.mean + doctrine.patience / 4
        minutes = []
        for site in self.sites:
            direct = network.minutes_between(junction, site.junction) * self._slowness
            if self._closed:
                around = network.route(junction, site.junction, self._closed)
                direct = min(around.minutes * self._slowness if around else math.inf, direct + clearing)
            minutes.append(direct)
        return minutes

    def arrivals_of(self, agent: str) -> list[float]:
        """When the agent could be at each site, once it has finished its job and brought in its casualty."""
        responder, where = self.known.get(Responder, agent), self.known.get(Whereabouts, agent)
        network, durations = self.briefing.network, self.briefing.durations
        free, junction = self.now, where.junction
        ends = accumulate(network.minutes[leg] * self.briefing.roads.usual for leg in where.legs)
        for leg, end in zip(where.legs, ends, strict=True):
            free, junction = max(where.since + end, self.now), network.head[leg]
            if free > self.now:
                break
        work = responder.job.work if responder.job else None
        if responder.job:
            free = max(expected_end(self.briefing, responder.job), free)
        minutes = self.minutes_from(junction)
        is_loading = isinstance(work, Load) and responder.job and responder.job.agents[0] == agent
        if responder.injured or is_loading or (responder.casualty and not isinstance(work, Unload)):
            haul, care = min((minutes[n], n) for n, since in enumerate(self.open_from) if since < math.inf)
            free += haul + (durations.recover if responder.injured else durations.unload).mean
            minutes = self.travel[care]
        return [free + each for each in minutes]

    def _cares_for(self, site: int) -> list[tuple[float, int]]:
        """The haul to each place that may give care, the nearest first, as far as one that does already."""
        places = sorted((self.travel[site][n], n) for n, s in enumerate(self.sites) if s.hospital or s.clinic)
        sure = next(rank for rank, (_, n) in enumerate(places) if self.open_from[n] < math.inf)
        return [*places[: min(sure, CLINICS_WEIGHED)], places[sure]]

    def _crowd(self, site: Site, severity: Severity) -> Crowd:
        state, population = self.known.get(SiteState, site.name), site.population
        if state.casualties is None and population:
            share = population.critical_share
            count = population.casualties.mean * (share if severity is Severity.CRITICAL else 1 - share)
            span = population.deadlines[severity]
            return _spread(count, span.mean, (span.high - span.low) / 2, population.points[severity])
        loading = [job.work.casualty for job in state.jobs if isinstance(job.work, Load)]
        waiting = [
            each
            for each in state.casualties or ()
            if each.severity is severity and each.deadline > self.now and each.name not in loading
        ]
        deadlines: Sequence[float] = [each.deadline for each in waiting]
        if not waiting:
            return NOBODY
        return _spread(len(waiting), fmean(deadlines), math.sqrt(3) * pstdev(deadlines), waiting[0].points)


def _spread(count: float, middle: float, reach: float, points: float) -> Crowd:
    reach = max(reach, LEAST_SPREAD_MINUTES)
    return Crowd(middle - reach, middle + reach, count / (2 * reach), points) if count else NOBODY


def _since(holds: bool) -> float:
    return 0.0 if holds else math.inf
