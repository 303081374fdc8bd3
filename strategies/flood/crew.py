"""What a crew does about the task that it has been given, however that was decided."""

from collections.abc import Iterator

from rallypoint.scenarios.flood.model import FloodBriefing
from rallypoint.scenarios.words import agents_in_words, clock_time, site_in_words
from rallypoint.simulator.facts import Mode, Status
from rallypoint.simulator.flood.events import Chose
from rallypoint.simulator.flood.facts import Call, Duty, Effort, Goal, effort_at, is_open
from rallypoint.simulator.flood.rules import Stop, Work
from rallypoint.simulator.strategy import Declare, Intent, Pause, View
from rallypoint.strategies.driving import go

_NOTHING = "No task is within its power"


def serve(
    view: View[FloodBriefing], site: str | None, how: str, *, agreeing: bool = False
) -> Iterator[Intent]:
    """Go to the site and work there. `how` says how it was chosen, and `agreeing` that one is to come."""
    agent, known = view.agent, view.known
    call = known.get(Call, site) if site else None
    if call and not is_open(known, call, view.now):
        site = call = None
    before, duty = known.get(Goal, agent).site, known.get(Duty, agent)
    if site != before:
        if before and (effort := known.find(Effort, before)) and agent in effort.agents:
            yield Stop(agent)
        yield Declare(agent, Chose(view.now, agent, site, _reason(view, call, before, how)))
    if call:
        yield from _work_at(view, call)
    elif duty.on and agreeing and view.company and known.get(Status, agent).reason != _NOTHING:
        yield Pause(agent, Mode.WAITING, "Agreeing its next task with the others")
    elif duty.on:
        yield from go(view, view.junction, _NOTHING, Mode.IDLE)
    else:
        yield from go(view, view.briefing.base, "In reserve", Mode.HOLDING)


def _work_at(view: View[FloodBriefing], call: Call) -> Iterator[Intent]:
    place, junction = site_in_words(call.name), view.briefing.sites[call.name].junction
    if not view.company or view.junction != junction:
        yield from go(view, junction, f"Heading for {place}", Mode.WAITING)
    elif call.time > view.now:
        yield Pause(view.agent, Mode.WAITING, f"Waiting for {place} to call")
    elif view.agent not in effort_at(view.known, call).agents:
        yield Work(view.agent, f"Holding back the water at {place}")


def _reason(view: View[FloodBriefing], call: Call | None, before: str | None, how: str) -> str:
    known, duty = view.known, view.known.get(Duty, view.agent)
    left = site_in_words(before) if before and is_open(known, known.get(Call, before), view.now) else None
    if not call:
        if left and (not duty.on or before in duty.bans):
            return f"Leaves {left}, as ordered"
        return f"Leaves {left}, where it adds nothing" if left else ""
    others = [goal.name for goal in known.all(Goal) if goal.site == call.name]
    work = effort_at(known, call).left_at(view.now)
    return "".join(
        (
            f"{'Pinned to' if duty.pin == call.name else how} {site_in_words(call.name)}",
            f" in place of {left}" if left else "",
            f", joining {agents_in_words(others)}" if others else "",
            f": {work:.0f} minutes of work by {clock_time(call.deadline)}",
        )
    )
