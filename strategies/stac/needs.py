"""A site's task tree: what may still need doing there, from what is known of it."""

import math
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from rallypoint.scenarios.rescue.capabilities import (
    ASSIST_LOAD_CRITICAL,
    LOAD_CRITICAL,
    LOAD_SERIOUS,
    SURVEY_INJURED,
)
from rallypoint.scenarios.rescue.model import Order, RescueBriefing, Severity, Site, Station
from rallypoint.simulator.rescue.facts import Casualty, Fault, SiteState, StationState
from rallypoint.simulator.rescue.jobs import expected_end
from rallypoint.simulator.rescue.work import Load, Repair, SurveyCasualties, SurveyDamage, TurnOff, Work
from rallypoint.strategies.stac.tcr import Act, Way

LOAD_ALONE = "load_critical_alone"
"""What `load_critical` is to someone with the medical skill. Guidance counts it as `load_critical`."""

CASUALTIES = "casualties"


class Stage(Enum):
    TURN_OFF = auto()
    SURVEY = auto()
    RESCUE = auto()
    REPAIR = auto()


class Need(NamedTuple):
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
    busy_until: float = 0.0
    """When the part of it that is under way should end."""


_latest: WeakKeyDictionary[Site, tuple[SiteState, Sequence[Need]]] = WeakKeyDictionary()
"""A site is looked at several times for each time that it changes."""


def needs_at(briefing: RescueBriefing, site: Site, state: SiteState) -> Sequence[Need]:
    """In an order in which they can be done, the more urgent first."""
    latest = _latest.get(site)
    if not latest or latest[0] is not state:
        latest = _latest[site] = state, _needs_at(briefing, site, state)
    return latest[1]


def _needs_at(briefing: RescueBriefing, site: Site, state: SiteState) -> list[Need]:
    ends = {job.work: expected_end(briefing, job) for job in state.jobs}
    hazards = tuple(TurnOff(station.name) for station in site.hazards if not state.stations[station.name].off)
    needs = [_turn_off(briefing, site.stations[work.station]) for work in hazards]
    if state.casualties is None:
        needs += _unsurveyed_population(briefing, site, hazards)
    else:
        waiting = sorted(state.casualties, key=lambda casualty: casualty.deadline)
        needs += [_rescue(briefing, casualty) for casualty in waiting if Load(casualty.name) not in ends]
    for name, station in site.stations.items():
        needs += _at_station(briefing, station, state.stations[name], hazards, ends)
    if not ends:
        return needs
    return [
        need._replace(ways=(), busy_until=ends[need.work]) if need.work in ends else need for need in needs
    ]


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


def _rescue(briefing: RescueBriefing, casualty: Casualty) -> Need:
    ways = _loading(casualty.severity, briefing.durations.load.mean)
    return Need(Stage.RESCUE, CASUALTIES, casualty.name, ways, casualty=casualty, deadline=casualty.deadline)


@lru_cache(maxsize=1 << 14)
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


def _at_station(
    briefing: RescueBriefing,
    station: Station,
    state: StationState,
    hazards: tuple[Work, ...],
    ends: dict[Work, float],
) -> Iterator[Need]:
    if state.faults is None:
        yield from _unsurveyed_station(briefing, station, state.off, hazards)
        return
    for fault in state.faults:
        if not fault.solved:
            running = tuple(
                work
                for work in ends
                if isinstance(work, Repair) and (work.station, work.problem) == (station.name, fault.problem)
            )
            ways = _repairing(station, fault._replace(failed=()), running)
            busy_until = max((ends[work] for work in running), default=0.0)
            yield Need(Stage.REPAIR, station.name, fault.problem, ways, busy_until=busy_until)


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
        needs.append(
            Need(
                Stage.REPAIR,
                name,
                problem,
                _repairing(station, Fault(problem), ()),
                (survey,),
                likelihood=odds,
            )
        )
    return tuple(needs)


@lru_cache(maxsize=1 << 15)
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
