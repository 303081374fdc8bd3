"""A site's task tree: what may still need doing there, from what is known of it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import lru_cache
from operator import attrgetter

from rallypoint.scenarios.rescue.capabilities import (
    ASSIST_LOAD_CRITICAL,
    LOAD_CRITICAL,
    LOAD_SERIOUS,
    SURVEY_INJURED,
)
from rallypoint.scenarios.rescue.model import Order, RescueBriefing, Severity, Site, Station
from rallypoint.simulator.rescue.facts import Casualty, Fault, SiteState, StationState
from rallypoint.simulator.rescue.work import Load, Repair, SurveyCasualties, SurveyDamage, TurnOff, Work
from rallypoint.strategies.stac.tcr import Act, Way

LOAD_ALONE = "load_critical_alone"
"""What `load_critical` is to someone with the medical skill. Guidance counts it as `load_critical`."""

CASUALTIES = "casualties"

BRANCHES_KEPT = 1 << 13


class Stage(Enum):
    TURN_OFF = auto()
    SURVEY = auto()
    RESCUE = auto()
    REPAIR = auto()


@dataclass(frozen=True, slots=True, eq=False)
class Need:
    stage: Stage
    part: str | None
    """A station's name, or `CASUALTIES`. None for a turn-off that every task at the site includes."""
    subject: str
    """The name of the station, casualty or problem."""
    ways: tuple[Way, ...]
    """Empty if all that is left is under way."""
    after: tuple[Work, ...] = ()
    """The turn-offs and the survey that must come first."""
    work: Work | None = None
    """For a turn-off or a survey."""
    casualty: Casualty | None = None
    likelihood: float | None = None
    """None for what is known to be there. Otherwise the chance that a survey finds it."""
    deadline: float = math.inf
    running: tuple[Work, ...] = ()
    """The part of it that is under way."""


@dataclass(frozen=True, slots=True, eq=False)
class Branch:
    """The needs of one part of a site, in an order in which they can be done, the more urgent first.

    Most events change one branch. The others stay the same objects, so what is cached about them holds.
    """

    part: str | None
    needs: tuple[Need, ...]
    hazards: tuple[Work, ...] = ()
    """The turn-offs in another branch that its survey waits for."""


def branches_at(briefing: RescueBriefing, site: Site, state: SiteState) -> list[Branch]:
    """The hazards first, then the casualties and each station. One with no needs is left out."""
    running: dict[str | None, tuple[Work, ...]] = {}
    for job in state.jobs:
        part = _part_of(site, job.work)
        running[part] = (*running.get(part, ()), job.work)
    on = tuple([station for station in site.hazards if not state.stations[station.name].off])
    branches = [
        _hazards(briefing, on, running.get(None, ())),
        _population(briefing, site, state.casualties, on, running.get(CASUALTIES, ())),
    ]
    for name, station in site.stations.items():
        branches.append(_station(briefing, station, state.stations[name], on, running.get(name, ())))
    return [branch for branch in branches if branch.needs]


def _part_of(site: Site, work: Work) -> str | None:
    if isinstance(work, Load | SurveyCasualties):
        return CASUALTIES
    if isinstance(work, Repair | SurveyDamage):
        return work.station
    return work.station if isinstance(work, TurnOff) and site.stations[work.station].main else None


def _under_way(needs: Iterable[Need], running: tuple[Work, ...]) -> tuple[Need, ...]:
    return tuple(
        replace(need, ways=(), running=(need.work,)) if need.work and need.work in running else need
        for need in needs
    )


@lru_cache(maxsize=BRANCHES_KEPT)
def _hazards(briefing: RescueBriefing, on: tuple[Station, ...], running: tuple[Work, ...]) -> Branch:
    return Branch(None, _under_way((_turn_off(briefing, station) for station in on), running))


@lru_cache(maxsize=BRANCHES_KEPT)
def _population(
    briefing: RescueBriefing,
    site: Site,
    casualties: tuple[Casualty, ...] | None,
    on: tuple[Station, ...],
    running: tuple[Work, ...],
) -> Branch:
    if casualties is None:
        hazards = tuple(TurnOff(station.name) for station in on)
        return Branch(
            CASUALTIES, _under_way(_unsurveyed_population(briefing, site, hazards), running), hazards
        )
    loading = [work.casualty for work in running if isinstance(work, Load)]
    waiting = sorted(casualties, key=attrgetter("deadline"))
    return Branch(
        CASUALTIES, tuple([_rescue(briefing, each) for each in waiting if each.name not in loading])
    )


@lru_cache(maxsize=BRANCHES_KEPT)
def _station(
    briefing: RescueBriefing,
    station: Station,
    state: StationState,
    on: tuple[Station, ...],
    running: tuple[Work, ...],
) -> Branch:
    if state.faults is None:
        hazards = tuple(TurnOff(hazard.name) for hazard in on)
        needs = _unsurveyed_station(briefing, station, state.off, hazards)
        return Branch(station.name, _under_way(needs, running), hazards)
    repairs = []
    for fault in state.faults:
        if not fault.solved:
            mine = tuple(
                [work for work in running if isinstance(work, Repair) and work.problem == fault.problem]
            )
            repairs.append(_repair(station, fault._replace(failed=()), mine))
    return Branch(station.name, tuple(repairs))


@lru_cache(maxsize=256)
def _single(capability: str, minutes: float) -> tuple[Way, ...]:
    return (Way((Act(capability, minutes),)),)


@lru_cache(maxsize=64)
def _loading(severity: Severity, minutes: float) -> tuple[Way, ...]:
    if severity is Severity.SERIOUS:
        return _single(LOAD_SERIOUS, minutes)
    pair = (Act(LOAD_CRITICAL, minutes), Act(ASSIST_LOAD_CRITICAL, minutes))
    return (*_single(LOAD_ALONE, minutes), Way(pair, Order.TOGETHER))


def _turn_off(briefing: RescueBriefing, station: Station) -> Need:
    ways = _single(station.turn_off, briefing.durations.turn_off.mean)
    return Need(
        Stage.TURN_OFF, station.name if station.main else None, station.name, ways, (), TurnOff(station.name)
    )


@lru_cache(maxsize=BRANCHES_KEPT)
def _rescue(briefing: RescueBriefing, casualty: Casualty) -> Need:
    ways = _loading(casualty.severity, briefing.durations.load.mean)
    return Need(Stage.RESCUE, CASUALTIES, casualty.name, ways, casualty=casualty, deadline=casualty.deadline)


def _unsurveyed_population(
    briefing: RescueBriefing, site: Site, hazards: tuple[Work, ...]
) -> tuple[Need, ...]:
    population = site.population
    assert population
    share = population.critical_share
    severities = [each for each, odds in ((Severity.SERIOUS, 1 - share), (Severity.CRITICAL, share)) if odds]
    ways = tuple(way for severity in severities for way in _loading(severity, briefing.durations.load.mean))
    last = max(population.deadlines[severity].high for severity in severities)
    survey, most = SurveyCasualties(), population.casualties.high
    if not most:
        return ()
    looking = _single(SURVEY_INJURED, briefing.durations.casualty_survey.mean)
    odds = population.casualties.mean / most
    possible = Need(Stage.RESCUE, CASUALTIES, "", ways, (survey,), likelihood=odds, deadline=last)
    return (Need(Stage.SURVEY, CASUALTIES, "", looking, hazards, survey, deadline=last), *[possible] * most)


@lru_cache(maxsize=1 << 15)
def _unsurveyed_station(
    briefing: RescueBriefing, station: Station, off: bool, before: tuple[Work, ...]
) -> tuple[Need, ...]:
    needs = []
    if station.main and not off:
        needs.append(_turn_off(briefing, station))
        before = (*before, TurnOff(station.name))
    name, survey = station.name, SurveyDamage(station.name)
    looking = _single(station.survey, briefing.durations.damage_survey.mean)
    needs.append(Need(Stage.SURVEY, name, name, looking, before, survey))
    for problem in station.possible if station.damage.high else ():
        odds = min(station.damage.mean / len(station.possible), 1.0)
        ways = _repair(station, Fault(problem), ()).ways
        needs.append(Need(Stage.REPAIR, name, problem, ways, (survey,), likelihood=odds))
    return tuple(needs)


@lru_cache(maxsize=1 << 15)
def _repair(station: Station, fault: Fault, running: tuple[Repair, ...]) -> Need:
    return Need(
        Stage.REPAIR, station.name, fault.problem, _repairing(station, fault, running), running=running
    )


def _repairing(station: Station, fault: Fault, running: tuple[Repair, ...]) -> tuple[Way, ...]:
    """The ways that are open. While one option is being worked on, it is the only one."""
    ways = []
    taken = {*fault.done, *((work.option, action) for work in running for action in work.actions)}
    for number, option in enumerate(station.possible[fault.problem].options):
        actions = [action for index, action in enumerate(option.actions) if (number, index) not in taken]
        if not actions or (running and running[0].option != number):
            continue
        odds = [1.0 if option.kit else 1 - action.failure for action in actions]
        if option.order is Order.TOGETHER:
            odds = [math.prod(odds)] * len(odds)
        acts = tuple(Act(a.skill, a.minutes.mean / chance) for a, chance in zip(actions, odds, strict=True))
        kit = station.trade if option.kit and number not in fault.kitted else None
        ways.append(_way(acts, option.order, min(odds) == 1, kit, option.name))
    return tuple(ways)


_way = lru_cache(maxsize=1 << 12)(Way)
"""Equal ways are one object, so that all stations share what is cached about them."""
