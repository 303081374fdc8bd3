"""Why each casualty who was not saved was lost, worked out from the events.

A rescue is a chain: send, arrive, make safe, survey, load, deliver. The cause names where it stopped.
"""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from rallypoint.scenarios.rescue.capabilities import (
    ASSIST_LOAD_CRITICAL,
    LOAD_CRITICAL,
    LOAD_SERIOUS,
    MEDICAL,
)
from rallypoint.scenarios.rescue.model import Severity
from rallypoint.scenarios.words import (
    agent_in_words,
    agents_in_words,
    clock_time,
    counted,
    sentence,
    site_in_words,
)
from rallypoint.simulator.facts import Status
from rallypoint.simulator.rescue.events import FoundCasualties, Loaded, Started
from rallypoint.simulator.rescue.facts import Casualty, Delivery, everyone_hurt, gives_care
from rallypoint.simulator.rescue.work import Load
from rallypoint.strategies.evaluation.report.rescue.causes import (
    Cause,
    Reason,
    last_word,
    names,
    nobody_sent,
    why_unsurveyed,
)
from rallypoint.strategies.evaluation.report.rescue.history import History, Posting


class LostCasualty(NamedTuple):
    casualty: Casualty
    cause: Cause
    story: str


def lost_casualties(history: History) -> list[LostCasualty]:
    """Everyone who was not delivered in time, by site and then by deadline."""
    saved = {delivery.name for delivery in history.truth.all(Delivery) if delivery.in_time}
    lost = [casualty for casualty in everyone_hurt(history.truth) if casualty.name not in saved]
    lost.sort(key=lambda casualty: (casualty.site, casualty.deadline))
    return [LostCasualty(casualty, *_why(history, casualty)) for casualty in lost]


def _why(history: History, casualty: Casualty) -> Reason:
    site = history.briefing.sites[casualty.site]
    call = history.calls.get(casualty.name)
    survey = call or next(iter(history.at(site.name, FoundCasualties)), None)
    if not survey:
        return why_unsurveyed(history, site, None, min(casualty.deadline, history.end))
    found = f"{'Called in' if call else 'Found'} at {clock_time(survey.time)}"
    if load := next((e for e in history.at(site.name, Started) if e.job.work == Load(casualty.name)), None):
        cause, story = _why_not_delivered(history, casualty, load)
        return Reason(cause, f"{found}. {story}")
    spare, haul = casualty.deadline - survey.time, _haul_minutes(history, casualty)
    if spare <= 0:
        earlier = why_unsurveyed(history, site, None, casualty.deadline).story
        return Reason(Cause.FOUND_TOO_LATE, f"{found}, {_span(-spare)} after the deadline. {earlier}")
    if haul == math.inf:
        return Reason(Cause.NO_CARE, f"{found}, but there was no hospital and no clinic had opened.")
    if spare < haul:
        story = f"{found} with {_span(spare)} left, and a delivery from there takes about {_span(haul)}."
        return Reason(Cause.FOUND_TOO_LATE, story)
    last_call = casualty.deadline - haul
    cause, story = _why_not_loaded(history, casualty, survey.time, min(last_call, history.end))
    if casualty.deadline > history.end:
        return Reason(Cause.STILL_WAITING, f"{found}. {story}")
    return Reason(cause, f"{found}, and had to be picked up by about {clock_time(last_call)}. {story}")


def _why_not_delivered(history: History, casualty: Casualty, load: Started) -> Reason:
    carrier = load.job.agents[0]
    story = f"{sentence(agent_in_words(carrier))} began to load at {clock_time(load.time)}"
    if delivery := history.truth.find(Delivery, casualty.name):
        late = _span(delivery.time - casualty.deadline)
        return Reason(
            Cause.DELIVERED_LATE, f"{story} and delivered to {site_in_words(delivery.site)}, {late} late."
        )
    time = min(casualty.deadline, history.end)
    doing = history.truth.as_of(time).get(Status, carrier).reason
    return Reason(Cause.ON_THE_ROAD, f"{story} and had not delivered by {clock_time(time)}: “{doing}”.")


def _why_not_loaded(history: History, casualty: Casualty, found: float, last_call: float) -> Reason:
    """What kept the carriers from a casualty between the survey and the last useful moment to load."""
    site, critical = history.briefing.sites[casualty.site], casualty.severity is Severity.CRITICAL
    parts = (LOAD_CRITICAL, ASSIST_LOAD_CRITICAL) if critical else (LOAD_SERIOUS,)
    sent = [each for each in history.postings[site.name] if each.start <= last_call]
    crew = [each for each in sent if any(history.allows(each.element, part) for part in parts)]
    if not crew:
        return nobody_sent(history, site, sent, (parts[0], None), last_call)
    ending = last_word(history, crew, last_call)
    if critical and (alone := _left_alone(history, crew, found, last_call)):
        return Reason(
            Cause.NO_PARTNER, f"It takes two or a medic, and {names(alone)} had no partner. {ending}"
        )
    if not any(_is_kept_until(history, each, last_call) for each in crew):
        return Reason(Cause.CREW_LEFT, ending)
    if taken := [each for each in history.at(site.name, Loaded) if each.job.started <= last_call]:
        carriers = agents_in_words(list(dict.fromkeys(each.job.agents[0] for each in taken)))
        story = f"{sentence(carriers)} took {counted(len(taken), 'other')} from there first."
        return Reason(Cause.CARRIERS_BUSY, f"{story} {ending}")
    if not any(each.stays_within(found, last_call) for each in crew if each.end > last_call):
        return Reason(Cause.NOT_REACHED, ending)
    return Reason(Cause.OTHER_WORK, ending)


def _left_alone(history: History, crew: Sequence[Posting], start: float, end: float) -> list[Posting]:
    """Those who stood by a critical casualty and could not lift: all along, or as the last one there."""

    def is_medic(posting: Posting) -> bool:
        return MEDICAL in history.briefing.team[posting.agent].skills

    stays = [(posting, stay) for posting in crew for stay in posting.stays_within(start, end)]
    met = any(
        one.agent != other.agent and max(first[0], second[0]) <= min(first[1], second[1])
        for (one, first), (other, second) in combinations(stays, 2)
    )
    if not met and not any(is_medic(posting) for posting, _ in stays):
        return [posting for posting, _ in stays]
    last = max(crew, key=lambda posting: posting.end)
    time = min(last.end, end)
    outstayed = all(each.end < time for each in crew if each.agent != last.agent)
    stood_by = time >= start and last.stays_within(time, time)
    return [last] if outstayed and stood_by and not is_medic(last) else []


def _is_kept_until(history: History, posting: Posting, time: float) -> bool:
    """Whether the agent was still on the site's work then, or ended a delivery too late to be back."""
    if posting.end > time:
        return True
    carried = [
        load.casualty
        for load in history.at(posting.site, Loaded)
        if load.job.agents[0] == posting.agent and posting.start <= load.job.started <= posting.end
    ]
    if not carried:
        return False
    if not (delivery := history.truth.find(Delivery, carried[-1].name)):
        return True
    briefing, sites = history.briefing, history.briefing.sites
    back = briefing.network.minutes_between(sites[delivery.site].junction, sites[posting.site].junction)
    return delivery.time + back * briefing.roads.usual > time


def _haul_minutes(history: History, casualty: Casualty) -> float:
    """To load, drive to the nearest care that was open by the deadline, and unload, at the usual pace."""
    briefing, then = history.briefing, history.truth.as_of(casualty.deadline)
    origin = briefing.sites[casualty.site].junction
    care = [site.junction for site in briefing.sites.values() if gives_care(briefing, then, site)]
    drive = min((briefing.network.minutes_between(origin, goal) for goal in care), default=math.inf)
    return briefing.durations.load.mean + drive * briefing.roads.usual + briefing.durations.unload.mean


def _span(minutes: float) -> str:
    if minutes < 1:
        return counted(max(round(minutes * 60), 1), "second")
    return counted(round(minutes, 1), "minute")
