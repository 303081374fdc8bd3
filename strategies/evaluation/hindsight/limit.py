"""A proven upper limit on what any team could have scored on one set of dice.

Every real run is a solution of this program. It keeps the rules of scoring, the skills, the kits in stock,
each job's true length, and every agent's time, travel included. It forgets the order of the work, so nobody
waits, and it forgets blocks, mishaps and the fetching of kits. Nothing is hidden from it.
"""

import math
from collections import defaultdict

import pulp

from rallypoint.maps.files import InputError
from rallypoint.scenarios.model import Scenario
from rallypoint.scenarios.rescue.capabilities import (
    ASSIST_LOAD_CRITICAL,
    LOAD_CRITICAL,
    LOAD_SERIOUS,
    SURVEY_INJURED,
    Trade,
)
from rallypoint.scenarios.rescue.model import RescueScenario, Severity, Site, Station
from rallypoint.simulator.rescue.facts import Casualty
from rallypoint.simulator.rescue.work import Load, SurveyCasualties, SurveyDamage, TurnOff
from rallypoint.strategies.evaluation.hindsight.labour import Labour, Term
from rallypoint.strategies.evaluation.hindsight.luck import Luck, Remedy
from rallypoint.strategies.programs import minimise
from rallypoint.strategies.stopping import Stop

MOST_SITES = 300
MOST_NODES = 200
"""Of the solver's search. Its bound holds wherever it stops."""
ROUNDING = 1e-6
"""Of minutes, and as a share of points. It always goes in the team's favour."""


def checked(scenario: Scenario) -> RescueScenario:
    """The scenario, or `InputError` if no limit can be worked out for it."""
    if not isinstance(scenario, RescueScenario):
        raise InputError(f"hindsight is for rescue exercises, and this is a {scenario.briefing.kind} mission")
    if scenario.revealed:
        raise InputError(
            "hindsight is for simulated missions: a field log does not show all that its dice held"
        )
    if len(scenario.briefing.sites) > MOST_SITES:
        raise InputError(f"hindsight takes at most {MOST_SITES} sites, not {len(scenario.briefing.sites)}")
    return scenario


def limit(scenario: Scenario, seed: int) -> int:
    """No run of the scenario on this seed scores more."""
    relaxation = _Relaxation(Luck(checked(scenario), seed))
    if not relaxation.available:
        return 0
    bound = minimise(relaxation.program, Stop(), mip_max_nodes=MOST_NODES).bound
    return math.floor(min(-bound * (1 + ROUNDING) + ROUNDING, relaxation.available))


class _Relaxation:
    def __init__(self, luck: Luck) -> None:
        self._luck, self._labour = luck, Labour(luck)
        labour, self._end = self._labour, luck.briefing.minutes + ROUNDING
        self.program = labour.program
        self._earnings: list[tuple[int, Term]] = []
        self._kits: defaultdict[Trade, list[Term]] = defaultdict(list)
        self._rescues: list[tuple[float, Term]] = []
        """Each one's deadline, and the least time that its carrier spends on it."""
        starts = {place for gang in labour.gangs for place in gang.starts}
        self._safe: list[Term] = []
        self._safe_from: list[float] = []
        for place, site in enumerate(luck.sites):
            turn_offs = [luck.minutes(site, TurnOff(hazard.name)) for hazard in site.hazards]
            self._safe.append(labour.choice())
            self._safe_from.append(min(luck.travel[s][place] for s in starts) + max(turn_offs, default=0.0))
            for hazard, minutes in zip(site.hazards, turn_offs, strict=True):
                labour.share_out(self._safe[place], place, hazard.turn_off, minutes)
        care = self._add_stations()
        for place, site in enumerate(luck.sites):
            self._add_casualties(place, site, care)
        for trade, used in self._kits.items():
            labour.require(pulp.lpSum(used) <= sum(site.kits.get(trade, 0) for site in luck.sites))
        self._add_deadlines()
        labour.close({place: len(self._rescues) * is_open for place, (is_open, _) in care.items()})
        self.program += -pulp.lpSum(points * earned for points, earned in self._earnings)
        self.available = sum(points for points, _ in self._earnings)

    def _add_stations(self) -> dict[int, tuple[Term, float]]:
        """Returns, for each place that may give care, whether it does and the earliest that it could."""
        labour, sites = self._labour, self._luck.sites
        repairs = {
            (place, station): self._add_repair(place, site, station)
            for place, site in enumerate(sites)
            for station in site.stations.values()
        }
        mains = {station.trade: repair for (_, station), repair in repairs.items() if station.main}
        needs: defaultdict[int, list[tuple[Term, float]]] = defaultdict(list)
        for (place, station), repair in repairs.items():
            both, restored = [repair, mains.get(station.trade, repair)], labour.choice()
            for repaired, _ in both:
                labour.require(restored <= repaired)
            self._earnings.append((station.points, restored))
            needs[place] += [] if station.main or sites[place].hospital else both
        care = {}
        for place, site in enumerate(sites):
            if site.hospital or site.clinic:
                is_open = labour.choice(whole=True)
                for repaired, _ in needs[place]:
                    labour.require(is_open <= repaired)
                care[place] = is_open, max((earliest for _, earliest in needs[place]), default=0.0)
        return care

    def _add_repair(self, place: int, site: Site, station: Station) -> tuple[Term, float]:
        """Whether the station is repaired, and the earliest that it could be."""
        luck, labour = self._luck, self._labour
        repaired, surveyed_from = labour.choice(whole=station.main), self._safe_from[place]
        labour.require(repaired <= self._safe[place])
        if station.main:
            labour.share_out(repaired, place, station.turn_off, luck.minutes(site, TurnOff(station.name)))
        surveyed_from += (survey := luck.minutes(site, SurveyDamage(station.name)))
        labour.share_out(repaired, place, station.survey, survey)
        earliest = surveyed_from
        for problem in luck.hidden[place].problems[station.name]:
            remedies = luck.remedies(site, station, problem)
            taken = [self._add_remedy(place, station.trade, remedy) for remedy in remedies]
            labour.require(pulp.lpSum(taken) >= repaired)
            quickest = min(max(minutes for _, minutes in remedy.actions) for remedy in remedies)
            earliest = max(earliest, surveyed_from + quickest)
        labour.require(repaired <= int(earliest <= self._end))
        return repaired, earliest

    def _add_remedy(self, place: int, trade: Trade, remedy: Remedy) -> Term:
        labour = self._labour
        taken = labour.choice()
        shares = [labour.share_out(taken, place, *action) for action in remedy.actions]
        for gang in labour.gangs if remedy.together else ():
            labour.require(pulp.lpSum(each.get(gang, 0) for each in shares) <= gang.starts.total() * taken)
        if remedy.kit:
            self._kits[trade].append(taken)
        return taken

    def _add_casualties(self, place: int, site: Site, care: dict[int, tuple[Term, float]]) -> None:
        luck, labour = self._luck, self._labour
        surveyed, survey = labour.choice(), luck.minutes(site, SurveyCasualties())
        labour.require(surveyed <= self._safe[place])
        labour.share_out(surveyed, place, SURVEY_INJURED, survey)
        for casualty in luck.hidden[place].casualties:
            due, load = min(casualty.deadline + ROUNDING, self._end), luck.minutes(site, Load(casualty.name))
            loaded = self._safe_from[place] + survey + load
            in_reach = [
                (luck.travel[place][there], is_open)
                for there, (is_open, opens) in care.items()
                if max(loaded + luck.travel[place][there], opens) + luck.unloading <= due
            ]
            if in_reach:
                saved = self._add_load(place, casualty, load)
                labour.require(saved <= surveyed)
                labour.require(saved <= pulp.lpSum(is_open for _, is_open in in_reach))
                least = load + min(haul for haul, _ in in_reach) + luck.unloading
                self._rescues.append((due, least * saved))
                self._earnings.append((casualty.points, saved))

    def _add_load(self, place: int, casualty: Casualty, minutes: float) -> Term:
        labour, is_critical = self._labour, casualty.severity is Severity.CRITICAL
        saved, capability = labour.choice(), LOAD_CRITICAL if is_critical else LOAD_SERIOUS
        carriers = labour.share_out(saved, place, capability, minutes + self._luck.unloading)
        for gang, share in carriers.items():
            gang.loads[place].append(share)
        if is_critical:
            helped = {gang: share for gang, share in carriers.items() if not gang.is_medical}
            helpers = labour.share_out(pulp.lpSum(helped.values()), place, ASSIST_LOAD_CRITICAL, minutes)
            for gang, share in helped.items():
                labour.require(share + helpers[gang] <= gang.starts.total())
        return saved

    def _add_deadlines(self) -> None:
        """By each deadline, the team has had time for all the rescues that were due by then."""
        spent: Term = 0
        for number, (due, minutes) in enumerate(sorted(self._rescues, key=lambda rescue: rescue[0])):
            total = self.program.add_variable(f"by{number}", 0, due * len(self._luck.briefing.team))
            self._labour.require(total >= spent + minutes)
            spent = total
