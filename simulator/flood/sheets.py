"""A flood's tasks and crews, in a table and in words."""

from collections.abc import Iterator

from rallypoint.scenarios.flood.model import FloodBriefing
from rallypoint.scenarios.words import agents_in_words, clock_time, counted, listed, sentence, site_in_words
from rallypoint.simulator.flood.events import Chose
from rallypoint.simulator.flood.facts import Call, Duty, Goal, effort_at, is_open, priority_of
from rallypoint.simulator.sheets import Moment, Row, Table, Tone
from rallypoint.simulator.web import explain


def tasks(moment: Moment[FloodBriefing]) -> Table:
    """Open tasks come first, the most urgent at the top."""
    known, now = moment.known, moment.now
    calls = [call for call in known.all(Call) if call.time <= now]
    calls.sort(key=lambda call: (0, call.deadline) if is_open(known, call, now) else (1, -call.deadline))
    takers = _takers(moment)
    rows = []
    for call in calls:
        state, tone = _state(moment, call, takers.get(call.name, []))
        left = round(effort_at(known, call).left_at(min(now, call.deadline)))
        cells = sentence(site_in_words(call.name)), left, clock_time(call.deadline)[:5], sentence(state)
        rows.append(Row(cells, tone, site=call.name))
    return Table(
        ("Task", "Work", "Due", "State"), rows, "Work is the minutes that one crew would still need."
    )


def describe_site(moment: Moment[FloodBriefing], site: str) -> Iterator[str]:
    call = moment.known.find(Call, site)
    if not call or call.time > moment.now:
        yield "It has not called for help"
        return
    left = effort_at(moment.known, call).left_at(min(moment.now, call.deadline))
    yield sentence(_state(moment, call, _takers(moment).get(site, []))[0])
    yield f"Called at {clock_time(call.time)}, due by {clock_time(call.deadline)}"
    yield f"{left:.0f} of {call.workload:.0f} minutes of work left, for {counted(call.points, 'point')}"
    if (priority := priority_of(moment.known, site)) != 1:
        yield f"Priority {priority:g}"


def describe_agent(moment: Moment[FloodBriefing], agent: str) -> Iterator[str]:
    known, duty = moment.known, moment.known.get(Duty, agent)
    choices = (
        event for event in reversed(moment.events) if isinstance(event, Chose) and event.agent == agent
    )
    if (choice := next(choices, None)) and choice.site and choice.site == known.get(Goal, agent).site:
        yield choice.reason
        yield from explain(moment, agent)
    if duty.pin and is_open(known, known.get(Call, duty.pin), moment.now):
        yield f"Pinned to {site_in_words(duty.pin)}"
    if duty.bans:
        yield f"Forbidden from {listed([site_in_words(site) for site in duty.bans])}"


def _takers(moment: Moment[FloodBriefing]) -> dict[str | None, list[str]]:
    takers: dict[str | None, list[str]] = {}
    for goal in moment.known.all(Goal):
        takers.setdefault(goal.site, []).append(goal.name)
    return takers


def _state(moment: Moment[FloodBriefing], call: Call, takers: list[str]) -> tuple[str, Tone]:
    if effort_at(moment.known, call).done:
        return "saved", Tone.GOOD
    if call.deadline <= moment.now:
        return "lost", Tone.MUTED
    return (agents_in_words(takers), Tone.PLAIN) if takers else ("nobody is going", Tone.WARNING)
