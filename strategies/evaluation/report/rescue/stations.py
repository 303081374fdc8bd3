"""Why each station that earned nothing was not restored, worked out from the events."""

from typing import NamedTuple

from rallypoint.scenarios.rescue.model import Site, Station
from rallypoint.scenarios.words import clock_time, counted, listed, site_in_words
from rallypoint.simulator.rescue.facts import SiteState, is_restored, is_supplied
from rallypoint.simulator.rescue.words import problem_in_words
from rallypoint.simulator.rescue.work import Repair
from rallypoint.strategies.evaluation.report.rescue.causes import (
    Cause,
    Reason,
    last_word,
    nobody_sent,
    why_unsurveyed,
)
from rallypoint.strategies.evaluation.report.rescue.history import History


class LostStation(NamedTuple):
    site: str
    station: str
    points: int
    cause: Cause
    story: str


def lost_stations(history: History) -> list[LostStation]:
    """In the scenario's order."""
    return [
        LostStation(site.name, station.name, station.points, *_why(history, site, station))
        for site in history.briefing.sites.values()
        for station in site.stations.values()
        if not is_restored(history.briefing, history.truth, site, station)
    ]


def _why(history: History, site: Site, station: Station) -> Reason:
    state = history.truth.get(SiteState, site.name).stations[station.name]
    if state.repaired:
        main = site_in_words(history.briefing.mains[station.trade].name)
        return Reason(Cause.NO_SUPPLY, f"It is sound, but the {station.trade} main station at {main} is not.")
    if state.faults is None:
        cause, story = why_unsurveyed(history, site, station, history.end)
    else:
        cause, story = _why_unrepaired(history, site, station)
    if not station.main and not is_supplied(history.briefing, history.truth, station.trade):
        story += " Its main station is down too."
    return Reason(cause, story)


def _why_unrepaired(history: History, site: Site, station: Station) -> Reason:
    state = history.truth.get(SiteState, site.name)
    faults = [fault for fault in state.stations[station.name].faults or () if not fault.solved]
    failed = sum(len(fault.failed) for fault in faults)
    story = f"Still to mend: {listed([problem_in_words(fault.problem) for fault in faults])}"
    story += f", after {counted(failed, 'failed attempt')}." if failed else "."
    for job in state.jobs:
        if isinstance(job.work, Repair) and job.work.station == station.name:
            return Reason(Cause.UNDER_REPAIR, f"{story} The last repair began at {clock_time(job.started)}.")
    skills = [
        action.skill
        for fault in faults
        for option in station.possible[fault.problem].options
        for action in option.actions
    ]
    sent = history.postings[site.name]
    crew = [
        each for each in sent if any(history.allows(each.element, skill, station.name) for skill in skills)
    ]
    if not crew:
        cause, ending = nobody_sent(history, site, sent, (skills[0], station.name), history.end)
        return Reason(cause, f"{story} {ending}")
    staying = [each for each in crew if each.end > history.end]
    if failed:
        cause = Cause.REPAIRS_FAILED
    elif not staying:
        cause = Cause.CREW_LEFT
    else:
        cause = Cause.OTHER_WORK if any(each.stays for each in staying) else Cause.NOT_REACHED
    return Reason(cause, f"{story} {last_word(history, crew, history.end)}")
