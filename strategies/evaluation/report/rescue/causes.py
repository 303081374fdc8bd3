"""The causes of lost points, and the one that casualties and stations share: no survey was made."""

from collections.abc import Iterable, Sequence
from enum import StrEnum
from typing import NamedTuple

from rallypoint.scenarios.guidance.words import station_in_words
from rallypoint.scenarios.rescue.capabilities import SURVEY_INJURED
from rallypoint.scenarios.rescue.model import Site, Station, TaskKind
from rallypoint.scenarios.words import agent_in_words, agents_in_words, clock_time, listed, sentence
from rallypoint.simulator.facts import Status
from rallypoint.simulator.rescue.facts import SiteState
from rallypoint.simulator.rescue.orders import Progress
from rallypoint.simulator.rescue.work import SurveyCasualties, SurveyDamage
from rallypoint.strategies.evaluation.report.rescue.history import History, Posting


class Cause(StrEnum):
    NOBODY_SENT = "nobody was sent"
    NOT_REACHED = "the crew had not arrived"
    NOT_MADE_SAFE = "not made safe"
    NOT_SURVEYED = "not surveyed"
    CREW_LEFT = "the crew left or gave it up"
    OTHER_WORK = "the crew was on other work"
    FOUND_TOO_LATE = "found too late"
    NO_CARE = "nowhere to deliver to"
    NO_PARTNER = "critical, with no partner"
    CARRIERS_BUSY = "the carriers were all busy"
    DELIVERED_LATE = "delivered late"
    ON_THE_ROAD = "still on the road"
    STILL_WAITING = "still waiting"
    NO_SUPPLY = "its main station is down"
    UNDER_REPAIR = "still under repair"
    REPAIRS_FAILED = "repairs failed"


class Reason(NamedTuple):
    cause: Cause
    story: str
    """The facts behind the cause, in whole sentences."""


def names(postings: Iterable[Posting]) -> str:
    return agents_in_words(list(dict.fromkeys(posting.agent for posting in postings)))


def last_word(history: History, crew: Sequence[Posting], time: float) -> str:
    """What the last of the crew said on leaving or, if it had not left by then, was doing."""
    last = max(crew, key=lambda each: (each.end > time, min(each.end, time), bool(each.stays), each.start))
    who = agent_in_words(last.agent)
    if last.end > time:
        doing = history.truth.as_of(time).get(Status, last.agent).reason
        return f"At {clock_time(time)}, {who}: “{doing}”."
    why = f": “{last.parting}”" if last.parting else ""
    return f"{sentence(who)} {'left' if last.stays else 'gave it up'} at {clock_time(last.end)}{why}."


def why_unsurveyed(history: History, site: Site, station: Station | None, time: float) -> Reason:
    """Why that station, or else the site's casualties, had not been surveyed by that time."""
    state = history.truth.as_of(time).get(SiteState, site.name)
    survey = SurveyDamage(station.name) if station else SurveyCasualties()
    if job := next((job for job in state.jobs if job.work == survey), None):
        return Reason(Cause.NOT_SURVEYED, f"The survey began only at {clock_time(job.started)}.")
    work = (station.survey, station.name) if station else (SURVEY_INJURED, None)
    sent = [posting for posting in history.postings[site.name] if posting.start <= time]
    crew = [posting for posting in sent if history.allows(posting.element, *work)]
    if not crew:
        return nobody_sent(history, site, sent, work, time)
    came = [posting for posting in crew if posting.stays_within(0, time)]
    if not came:
        coming = [posting for posting in crew if posting.end > time]
        if not coming:
            return Reason(Cause.CREW_LEFT, last_word(history, crew, time))
        story = f"{sentence(names(coming))} had not arrived, first sent at {clock_time(coming[0].start)}."
        return Reason(Cause.NOT_REACHED, f"{story} {last_word(history, coming, time)}")
    first = [*site.hazards, *([station] if station and station.main else [])]
    if live := [station_in_words(each.name) for each in first if not state.stations[each.name].off]:
        story = f"{sentence(names(came))} came, but {listed(live)} had not been turned off."
        return Reason(Cause.NOT_MADE_SAFE, f"{story} {last_word(history, came, time)}")
    story = f"The site was safe and {names(came)} had come, but no survey was made."
    return Reason(Cause.NOT_SURVEYED, f"{story} {last_word(history, came, time)}")


def nobody_sent(
    history: History, site: Site, others: Sequence[Posting], work: tuple[str, str | None], time: float
) -> Reason:
    """`others` were at the site under guidance that rules the work out."""
    story = f"Nobody had been sent for this by {clock_time(time)}."
    if others:
        story += f" The guidance gave {names(others)} other work there."
    then = history.truth.as_of(time)
    queued = [
        agent
        for agent in history.briefing.team
        if any(
            not step.finished
            and (task := history.briefing.task(step.element.task)).site == site.name
            and task.kind is not TaskKind.HOLD
            and history.allows(step.element, *work)
            for step in then.get(Progress, agent).steps
        )
    ]
    if queued:
        story += f" It was further down the guidance of {agents_in_words(queued)}."
    return Reason(Cause.NOBODY_SENT, story)
