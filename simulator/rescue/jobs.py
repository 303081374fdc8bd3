"""How a job that has started turns out: how long it takes, and the event that ends it."""

from typing import assert_never

from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.scenarios.rescue.settings import Durations
from rallypoint.scenarios.settings import Span
from rallypoint.simulator.dice import Dice
from rallypoint.simulator.picture import Picture
from rallypoint.simulator.rescue import events
from rallypoint.simulator.rescue.facts import Fault, HiddenSite, Job, Responder, SiteState
from rallypoint.simulator.rescue.secrets import draw_minutes, draw_mishap, draw_repair
from rallypoint.simulator.rescue.work import (
    Clear,
    DropOff,
    FixVehicle,
    Load,
    PickUp,
    Recover,
    Repair,
    SurveyCasualties,
    SurveyDamage,
    TurnOff,
    Unload,
)

_SETTING = {
    TurnOff: "turn_off",
    SurveyDamage: "damage_survey",
    SurveyCasualties: "casualty_survey",
    Load: "load",
    Unload: "unload",
    PickUp: "kit",
    DropOff: "kit",
    Clear: "clear_block",
    Recover: "recover",
    FixVehicle: "fix_vehicle",
}


def published_minutes(durations: Durations, kind: type) -> Span:
    """The range for any kind of work but a repair, whose actions have their own."""
    span: Span = getattr(durations, _SETTING[kind])
    return span


def expected_end(briefing: RescueBriefing, job: Job) -> float:
    """When the job should end, by the published ranges."""
    work = job.work
    if isinstance(work, Repair):
        option = (
            briefing.sites[job.site or ""].stations[work.station].possible[work.problem].options[work.option]
        )
        return job.started + max(option.actions[index].minutes.mean for index in work.actions)
    return job.started + published_minutes(briefing.durations, type(work)).mean


def actual_end(briefing: RescueBriefing, dice: Dice, field: Picture, job: Job) -> float:
    match work := job.work:
        case Repair():
            site = briefing.sites[job.site or ""]
            return job.started + draw_repair(dice, site, work, _fault(field, job, work))[0]
        case TurnOff() | SurveyDamage():
            subject = f"{job.site}/{work.station}"
        case Load():
            subject = work.casualty
        case Clear():
            subject = work.block
        case SurveyCasualties():
            subject = f"{job.site}"
        case _:
            subject = f"{job.site}/{job.agents[0]}"
    span = published_minutes(briefing.durations, type(work))
    return job.started + draw_minutes(dice, f"{_SETTING[type(work)]}/{subject}", span)


def outcome(briefing: RescueBriefing, dice: Dice, field: Picture, job: Job, now: float) -> events.Finished:
    site = job.site or ""
    match work := job.work:
        case TurnOff():
            return events.TurnedOff(now, job, work.station)
        case SurveyDamage():
            problems = field.get(HiddenSite, site).problems[work.station]
            mishap = draw_mishap(dice, briefing, site, work.station)
            return events.FoundDamage(now, job, mishap, work.station, problems)
        case SurveyCasualties():
            mishap = draw_mishap(dice, briefing, site, "casualties")
            return events.FoundCasualties(now, job, mishap, field.get(HiddenSite, site).casualties)
        case Repair():
            fault = _fault(field, job, work)
            _, succeeded = draw_repair(dice, briefing.sites[site], work, fault)
            option = briefing.sites[site].stations[work.station].possible[work.problem].options[work.option]
            done = len(work.actions) + sum(index == work.option for index, _ in fault.done)
            return events.TriedRepair(now, job, work, succeeded, succeeded and done == len(option.actions))
        case Load():
            waiting = field.get(SiteState, site).casualties or ()
            return events.Loaded(now, job, next(each for each in waiting if each.name == work.casualty))
        case Unload():
            casualty = field.get(Responder, job.agents[0]).casualty
            assert casualty
            return events.Delivered(now, job, casualty)
        case PickUp():
            return events.PickedUp(now, job, work.trade)
        case DropOff():
            return events.DroppedOff(now, job, work.trade)
        case Clear():
            return events.Cleared(now, job, work.block)
        case Recover():
            return events.Recovered(now, job)
        case FixVehicle():
            return events.FixedVehicle(now, job)
    assert_never(work)


def _fault(field: Picture, job: Job, repair: Repair) -> Fault:
    fault = field.get(SiteState, job.site or "").stations[repair.station].fault(repair.problem)
    assert fault
    return fault
