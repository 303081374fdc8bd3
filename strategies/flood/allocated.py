"""Crews that divide the tasks by messages, with any method of allocation."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from rallypoint.scenarios.flood.model import FloodBriefing
from rallypoint.simulator.flood.facts import BULLETIN, Bulletin, Call, Goal, is_open
from rallypoint.simulator.flood.rules import Foresee
from rallypoint.simulator.strategy import Alarm, Intent, View
from rallypoint.strategies.allocation.hosting import Tablet, by_lot, is_silent
from rallypoint.strategies.allocation.methods import Method
from rallypoint.strategies.allocation.problem import Agent, Task
from rallypoint.strategies.flood.crew import serve
from rallypoint.strategies.flood.greedy import own_choice
from rallypoint.strategies.flood.outlook import STAYING_MINUTES, Job, Outlook, reckon

LOOK_MINUTES = 1.0
"""How often a crew looks again at its options and at the tasks that it hosts, when there is no news."""
OPTIONS = 4
"""How many tasks a crew lists. More give it more choice, and the spanning tree more to drop."""
STALE_MINUTES = 2.0
"""An estimate is sent anew only once it is this far out, so the passing of time costs few messages."""


@dataclass(slots=True)
class _Crew:
    """What one crew remembers. It can do without all of it."""

    tablet: Tablet
    bulletin: int = -1
    next_look: float = 0.0
    agent: Agent | None = None
    hosted: dict[str, Task] = field(default_factory=dict)
    rankings: dict[str, tuple[str, ...]] = field(default_factory=dict)
    alone: str | None = None


class Allocated:
    def __init__(self, method: Method, *, foresees: bool = False) -> None:
        self._method, self._foresees = method, foresees
        self._crews: dict[str, _Crew] = {}

    def decide(self, view: View[FloodBriefing]) -> Iterator[Intent]:
        agent, known = view.agent, view.known
        if agent not in self._crews:
            self._crews[agent] = _Crew(Tablet(agent, view.briefing, self._method))
            if self._foresees:
                yield Foresee(agent)
        crew, goal = self._crews[agent], known.get(Goal, agent).site
        bulletin = known.get(Bulletin, BULLETIN).number
        is_free = goal and not is_open(known, known.get(Call, goal), view.now)
        if bulletin != crew.bulletin or view.now >= crew.next_look or is_free:
            crew.bulletin, crew.next_look = bulletin, (view.now // LOOK_MINUTES + 1) * LOOK_MINUTES
            _think(view, crew, Outlook(view))
            yield Alarm(agent, crew.next_look)
        yield from crew.tablet.exchange(view)
        if is_silent(known, agent):
            yield from serve(view, crew.alone, "Out of contact, chose")
        else:
            yield from serve(view, crew.tablet.task, "Allotted", agreeing=crew.tablet.is_deciding)


def _think(view: View[FloodBriefing], crew: _Crew, outlook: Outlook) -> None:
    me = view.agent
    if is_silent(view.known, me):
        crew.alone = own_choice(outlook)
    crew.rankings = {
        site: crew.rankings.get(site) or _ranking(outlook, call) for site, call in outlook.calls.items()
    }
    # A crew that is withdrawn still carries its tablet, so only silence moves a task to another host.
    hosts = {
        site: next((each for each in ranking if not is_silent(view.known, each)), me)
        for site, ranking in crew.rankings.items()
    }
    crew.hosted = {
        site: _task(outlook, site, crew.hosted.get(site)) for site, host in hosts.items() if host == me
    }
    crew.agent = _agent(outlook, crew.agent) if outlook.duty.on else None
    crew.tablet.brief(view, crew.agent, outlook.goals.get(me), hosts, [*crew.hosted.values()], outlook.goals)


def _ranking(outlook: Outlook, call: Call) -> tuple[str, ...]:
    """Who hosts the task: the nearest when it was called in, by the log, which all have alike."""
    briefing, goal = outlook.briefing, outlook.briefing.sites[call.name].junction
    time = call.time if call.time <= outlook.now else 0.0
    log = outlook.known.as_of(time)

    def minutes(agent: str) -> float:
        return briefing.network.minutes_between(reckon(briefing, log, agent, time)[1], goal)

    return tuple(sorted(by_lot(call.name, briefing.team), key=minutes))


def _task(outlook: Outlook, site: str, before: Task | None) -> Task:
    job = outlook.job(site)
    if before and isinstance(old := before.utility, Job) and _is_fresh(old, job, outlook.minute):
        return before
    return Task(site, job)


def _is_fresh(old: Job, new: Job, minute: float) -> bool:
    is_met = bool(new.value(new.takers))
    if old.takers != new.takers or is_met != bool(old.value(old.takers)):
        return False
    if is_met:  # Nobody else lists it, so only what it is worth matters.
        return abs(new.reward - old.reward) < STAYING_MINUTES * minute
    drifts = (
        new.arrivals.get(each, new.deadline) - old.arrivals.get(each, new.deadline)
        for each in new.arrivals.keys() | old.arrivals.keys()
    )
    return new.reward == old.reward and all(abs(drift) < STALE_MINUTES for drift in drifts)


def _agent(outlook: Outlook, before: Agent | None) -> Agent:
    old = before.options if before else {}
    options = {}
    for site in [outlook.pin] if outlook.pin else _listed(outlook, old):
        value = outlook.own_value(site)
        is_fresh = abs(value - old.get(site, math.inf)) < STALE_MINUTES * outlook.minute
        options[site] = old[site] if is_fresh else value
    return Agent(outlook.agent, options, pin=outlook.pin)


def _listed(outlook: Outlook, before: Collection[str]) -> list[str]:
    kept, prospects = outlook.kept(), outlook.prospects()
    if kept:
        # No task can draw a crew away for less than it adds where it is, shared among those who would go.
        job = outlook.job(kept[0])
        stake = (job.value(job.takers) - job.value(job.takers - {outlook.agent})) / len(job.takers)
        stake += outlook.own_value(kept[0])
        prospects = [site for site in prospects if outlook.reward(site) + outlook.own_value(site) > stake]
    # A task that is listed stays so until it has fallen two places past the end of the list.
    return kept + [site for rank, site in enumerate(prospects) if rank < OPTIONS + 2 * (site in before)]
