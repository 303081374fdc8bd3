"""The baseline: each crew chooses for itself, knowing the same values and where the others have said they go."""

import math
from collections.abc import Iterator

from rallypoint.scenarios.flood.model import FloodBriefing
from rallypoint.simulator.strategy import Alarm, Intent, View
from rallypoint.strategies.flood.crew import serve
from rallypoint.strategies.flood.outlook import Outlook

LOOK_MINUTES = 1.0


class Greedy:
    def decide(self, view: View[FloodBriefing]) -> Iterator[Intent]:
        # Crews take turns within each minute, or those who hear the same news would all make the same choice.
        team = list(view.briefing.team)
        turn = LOOK_MINUTES * team.index(view.agent) / len(team)
        yield from serve(view, own_choice(Outlook(view)), "Chose")
        yield Alarm(
            view.agent, turn + LOOK_MINUTES * (math.floor((view.now - turn) / LOOK_MINUTES + 1e-9) + 1)
        )


def own_choice(outlook: Outlook) -> str | None:
    """The task with the best share of a reward, for the cost of getting there."""
    if outlook.pin or not outlook.duty.on:
        return outlook.pin
    gains = {site: _share(outlook, site) - outlook.cost(site) for site in outlook.prospects()}
    best = max(gains, key=gains.__getitem__, default=None)
    return best if best and gains[best] > 0 else None


def _share(outlook: Outlook, site: str) -> float:
    """The reward, split among the crews that are still wanted. Only those with no task can be hoped for."""
    job, me = outlook.job(site), outlook.agent
    others = job.takers - {me}
    # Of too many takers, those who would start last give way.
    ahead = frozenset(
        each for each in others if (job.arrivals.get(each, math.inf), each) < (job.arrivals[me], me)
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
