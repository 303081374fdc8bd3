"""Warnings about work that can't be done, for want of a skill, a partner, a kit or an earlier step.

Each is certain from the briefing alone. Where the dice or the agents' own choices could make a plan work,
nothing is said.
"""

from collections.abc import Iterable, Iterator

from rallypoint.scenarios.guidance.model import Limit, No
from rallypoint.scenarios.guidance.roster import KIT_HANDLING, Job, Roster
from rallypoint.scenarios.guidance.words import block_in_words, capability_in_words, station_in_words
from rallypoint.scenarios.rescue.capabilities import (
    ASSIST_LOAD_CRITICAL,
    CLEAR_BLOCK,
    LOAD_CRITICAL,
    MEANING,
    MEDICAL,
    SURVEY_INJURED,
    Trade,
)
from rallypoint.scenarios.rescue.model import Site, Station, TaskKind
from rallypoint.scenarios.words import agents_in_words, listed, site_in_words

_LOADS = MEANING["injured"] - {SURVEY_INJURED}


def obstacles(roster: Roster) -> Iterator[tuple[Job, str]]:
    """Each job that can't be done as written, and why. A missing step is reported once, where first met."""
    reported: set[str] = set()
    carriers: dict[Trade, set[str]] = {trade: set() for trade in Trade}
    for job in roster.jobs:
        if (
            cause := _no_kit_here(job, roster)
            or _no_kit_carried(job, carriers)
            or _nothing_to_do(job, roster)
        ):
            yield job, cause
        for cause in _missing_steps(job, roster):
            if cause not in reported:
                reported.add(cause)
                yield job, cause
        for trade in Trade:
            if _may_pick_up(job, trade, roster):
                carriers[trade].update(job.subteam)


def _named(job: Job) -> set[str]:
    """The names that the constraints ask for."""
    wanted = (c for c in job.element.constraints if not isinstance(c, No))
    return {name for c in wanted for name in ([c.name] if isinstance(c, Limit) else c.names)}


def _kits_asked_for(job: Job, handling: str) -> list[list[Trade]]:
    """A choice of trades for each pickup or dropoff that is named: the class is content with any one."""
    choices = (
        [trade for trade in Trade if f"{handling}_{trade}_kit" in MEANING[name] & job.doable]
        for name in sorted(_named(job))
        if name == handling or name in MEANING[handling]
    )
    return [trades for trades in choices if trades]


def _has_kits(site: Site, trade: Trade, roster: Roster) -> bool:
    return bool(site.kits.get(trade) or roster.sent(site.name, f"dropoff_{trade}_kit"))


def _may_pick_up(job: Job, trade: Trade, roster: Roster) -> bool:
    """A pickup that is asked for in vain counts, as it has a warning of its own."""
    pickup = f"pickup_{trade}_kit"
    if pickup not in job.doable:
        return False
    return job.site is None or job.element.asks_for(pickup) or _has_kits(job.site, trade, roster)


def _no_kit_here(job: Job, roster: Roster) -> str | None:
    for trades in _kits_asked_for(job, "pickup"):
        if job.site and not any(_has_kits(job.site, trade, roster) for trade in trades):
            lack = f"no {listed(trades, 'or')} kits in its warehouse" if job.site.kits else "no warehouse"
            return f"{site_in_words(job.site.name)} has {lack}, and nobody is sent to drop such a kit there"
    return None


def _no_kit_carried(job: Job, carriers: dict[Trade, set[str]]) -> str | None:
    for trades in _kits_asked_for(job, "dropoff"):
        if job.site and all(carriers[trade].isdisjoint(job.subteam) for trade in trades):
            agents, kit = agents_in_words(job.subteam), f"{listed(trades, 'or')} kit"
            return f"{agents} will have no {kit} to drop off: no earlier element picks one up"
    return None


def _nothing_to_do(job: Job, roster: Roster) -> str | None:
    if job.task.kind is TaskKind.HOLD or job.doable - KIT_HANDLING:
        return None
    if any(map(job.element.asks_for, job.doable)):
        return None
    work = job.work - KIT_HANDLING
    if job.site and not work:
        work = frozenset(f"pickup_{trade}_kit" for trade in Trade if _has_kits(job.site, trade, roster))
        if not work:
            name = job.site.name
            return f"there is no work at {site_in_words(name)}: to wait there, use task_hold_{name}"
        if work & job.doable:
            return None
    if allowed := sorted(work.intersection(job.element.allowance)):
        lacking = listed([capability_in_words(capability) for capability in allowed[:3]], "or")
        return f"{agents_in_words(job.subteam)} can do nothing here, having no skill to {lacking}"
    return "the constraints rule out all the work that this task has"


def _missing_steps(job: Job, roster: Roster) -> Iterator[str]:
    if job.site:
        yield from _missing_turn_offs(job, job.site, roster)
        yield from _missing_surveys(job, job.site, roster)
        yield from _missing_partner(job, job.site, roster)
        yield from _missing_mains(job, roster)
    elif job.task.block and job.doable and len(roster.sent(job.place, CLEAR_BLOCK)) < 2:
        yield f"it takes two agents to clear {block_in_words(job.task.block)}, and only one is sent"


def _unmet(job: Job, site: Site, needs: Iterable[str], roster: Roster) -> str | None:
    """Says which of these steps nobody takes in time for the job."""
    missing, late = [], []
    for need in needs:
        sent = roster.sent(site.name, need)
        if not sent:
            missing.append(capability_in_words(need))
        elif len(sent) == 1 and tuple(sent) == job.subteam and sent[job.subteam[0]] > job.number:
            late.append(capability_in_words(need))
    where = site_in_words(site.name)
    if missing:
        return f"nobody who can is sent to {listed(missing, 'or')} at {where}"
    if late:
        return f"{agents_in_words(job.subteam)} is sent to {listed(late)} at {where} only after this"
    return None


def _may_repair(job: Job, station: Station, roster: Roster) -> bool:
    """Whether it can repair in the station's own trade, and not merely lend a hand from another."""
    return bool(job.doable & roster.repairs(station) & MEANING[station.trade])


def _missing_turn_offs(job: Job, site: Site, roster: Roster) -> Iterator[str]:
    work = job.doable - KIT_HANDLING - MEANING["turnoffs"]
    if work and (unmet := _unmet(job, site, (hazard.turn_off for hazard in site.hazards), roster)):
        yield f"{unmet}, so nothing there can be surveyed"
    for main in (station for station in job.stations if station.main and station.survey in work):
        # A surveyor who came for other work loses nothing by leaving the main station alone.
        meant = work == {main.survey} or main.survey in _named(job) or _may_repair(job, main, roster)
        if meant and (unmet := _unmet(job, site, [main.turn_off], roster)):
            yield f"{unmet}, so it can't be surveyed"


def _missing_surveys(job: Job, site: Site, roster: Roster) -> Iterator[str]:
    if job.doable & _LOADS and (unmet := _unmet(job, site, [SURVEY_INJURED], roster)):
        yield f"{unmet}, so none can be loaded"
    for trade in Trade:
        # A main station and a substation take the same skills, so the repairs may be meant for either.
        surveys = [s.survey for s in job.stations if s.trade is trade and _may_repair(job, s, roster)]
        if surveys and all(_unmet(job, site, [survey], roster) for survey in surveys):
            yield f"{_unmet(job, site, surveys, roster)}, so there will be nothing known to repair"


def _missing_partner(job: Job, site: Site, roster: Roster) -> Iterator[str]:
    # A lone agent sent for casualties of any kind still has the serious ones.
    asked = any(MEANING[name] <= MEANING["critical"] and MEANING[name] & job.doable for name in _named(job))
    only_work = job.doable & _LOADS and job.doable - KIT_HANDLING - {SURVEY_INJURED} <= MEANING["critical"]
    if not (asked or only_work) or roster.sent(site.name, MEDICAL):
        return
    loaders, helpers = roster.sent(site.name, LOAD_CRITICAL), roster.sent(site.name, ASSIST_LOAD_CRITICAL)
    if not any(loader != helper for loader in loaders for helper in helpers):
        lacking = ASSIST_LOAD_CRITICAL if loaders else LOAD_CRITICAL
        yield (
            "a critical casualty takes two agents or a medical specialist, "
            f"and no second agent is sent to {site_in_words(site.name)} with {lacking} allowed"
        )


def _missing_mains(job: Job, roster: Roster) -> Iterator[str]:
    for station in job.stations:
        site = roster.briefing.mains.get(station.trade)
        if site is None or station.main or not _may_repair(job, station, roster):
            continue
        main = site.stations[f"{station.trade}_main"]
        enough = roster.repairs(main) | (set() if main.damage.low else {main.survey})
        if main.damage.high and not any(roster.sent(site.name, need) for need in enough):
            yield (
                f"nobody who can is sent to repair {station_in_words(main.name)} "
                f"at {site_in_words(site.name)}, so no {station.trade} substation will score"
            )
