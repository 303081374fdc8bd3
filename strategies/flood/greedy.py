"""The baseline: each crew chooses for itself, from the same values and what the others have declared."""

import math
from collections.abc import Iterator

from rallypoint.scenarios.flood.model import FloodBriefing
from rallypoint.simulator.flood.facts import Call, Duty, Goal, is_open
from rallypoint.simulator.strategy import Alarm, Intent, View
from rallypoint.strategies.flood.crew import serve
from rallypoint.strategies.flood.outlook import Outlook

LOOK_MINUTES = 1.0


class Greedy:
    """Crews take turns within each minute, or all who hear the same news would make the same choice."""

    def __init__(self) -> None:
        self._turns: dict[str, float] = {}

    def decide(self, view: View[FloodBriefing]) -> Iterator[Intent]:
        agent, known, team = view.agent, view.known, list(view.briefing.team)
        if agent not in self._turns:
            self._turns[agent] = view.now + LOOK_MINUTES * (team.index(agent) + 0.01) / len(team)
            yield Alarm(agent, self._turns[agent])
        site, duty = known.get(Goal, agent).site, known.get(Duty, agent)
        is_free = site and not is_open(known, known.get(Call, site), view.now)
        is_ordered = not duty.on or duty.pin not in (None, site) or site in duty.bans
        if is_turn := view.now >= self._turns[agent]:
            self._turns[agent] += LOOK_MINUTES
            yield Alarm(agent, self._turns[agent])
        # Crews who finish together hear each other choose, since they stand together.
        if is_turn or is_free or is_ordered:
            site = own_choice(Outlook(view))
        yield from serve(view, site, "Chose")


def own_choice(outlook: Outlook) -> str | None:
    """The task with the best share of a reward, for the cost of getting there."""
    if outlook.pin or not outlook.duty.on:
        return outlook.pin
    kept = outlook.kept()
    gains = {site: _share(outlook, site) + outlook.own_value(site) for site in (*kept, *outlook.prospects())}
    best = max(gains, key=gains.__getitem__, default=None)
    return best if best and gains[best] > 0 else None


def _share(outlook: Outlook, site: str) -> float:
    """The reward, split among the crews that are still wanted. Only those with no task can be hoped for."""
    job, me = outlook.job(site), outlook.agent
    others = job.takers - {me}
    # Of too many takers, those who would start last give way.
    ahead = frozenset(
        each
        for each in others
        if (job.arrivals.get(each, math.inf), each) < (job.arrivals.get(me, math.inf), me)
    )
    if job.value(ahead if me in job.takers else others):
        return 0.0
    idle = sorted(
        (a for a in job.arrivals if a != me and outlook.goals[a] not in outlook.calls),
        key=job.arrivals.__getitem__,
    )
    for wanted in range(len(idle) + 1):
        if job.value(others.union(idle[:wanted], [me])):
            return job.reward / (1 + wanted)
    return 0.0
