"""What one crew makes of a flood: who could be where when, and what each task is worth. All strategies share it."""

import math
import os
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from rallypoint.scenarios.flood.model import FloodBriefing
from rallypoint.simulator.facts import Whereabouts
from rallypoint.simulator.flood.facts import Call, Duty, Goal, effort_at, open_calls, priority_of
from rallypoint.simulator.picture import Picture
from rallypoint.simulator.strategy import View
from rallypoint.strategies.allocation.utilities import Deadline

MARGIN_MINUTES = float(os.environ.get("MG", 0.75))
"""Allowed on every arrival, for slow roads and for the time that it takes to agree."""
MINUTE_SHARE = float(os.environ.get("MS", 0.4))
"""What a crew's minute is worth elsewhere, as a share of the points that a minute on an average task earns."""
LEAST_SHARE = 0.1
"""Of its points, that a task is worth however long it takes."""
STAYING_MINUTES = float(os.environ.get("ST", 2.0))
"""A crew counts its present task as this much nearer, so that it does not turn for a trifle."""


@dataclass(frozen=True, slots=True)
class Job(Deadline):
    """A task whose present crews keep their edges in the spanning tree. Dropping one would send it away."""

    takers: frozenset[str] = frozenset()

    def impacts(self, agents: Collection[str]) -> dict[str, float]:
        weights = Deadline.impacts(self, agents)
        return {agent: weight * (10 if agent in self.takers else 1) for agent, weight in weights.items()}


def reckon(briefing: FloodBriefing, known: Picture, agent: str, now: float) -> tuple[float, int]:
    """When and where the agent can next take a turning, at the usual pace along its reported route."""
    where, network = known.get(Whereabouts, agent), briefing.network
    time, junction = where.since, where.junction
    for leg in where.legs:
        if time >= now:
            break
        time, junction = time + network.minutes[leg] * briefing.roads.usual, network.head[leg]
    return max(time, now), junction


class Outlook:
    """Lasts for one decision."""

    def __init__(self, view: View[FloodBriefing]) -> None:
        self.agent, self.now, self.known, self.briefing = view.agent, view.now, view.known, view.briefing
        self.calls = {call.name: call for call in open_calls(view.known, view.now)}
        self.duty = view.known.get(Duty, view.agent)
        self._junction = view.junction
        tasks = view.briefing.tasks
        self.minute = MINUTE_SHARE * tasks.points.mean / max(tasks.workload.mean, 1.0)
        """In points."""

    @cached_property
    def team(self) -> list[str]:
        return [duty.name for duty in self.known.all(Duty) if duty.on]

    @cached_property
    def goals(self) -> dict[str, str | None]:
        return {agent: self.known.get(Goal, agent).site for agent in self.team}

    @cached_property
    def _turnings(self) -> dict[str, tuple[float, int]]:
        return {}

    @property
    def pin(self) -> str | None:
        return self.duty.pin if self.duty.pin in self.calls else None

    def takers(self, site: str) -> frozenset[str]:
        return frozenset(agent for agent, goal in self.goals.items() if goal == site)

    def start(self, agent: str, site: str) -> float:
        """When the agent could start work there."""
        if agent not in self._turnings:
            self._turnings[agent] = reckon(self.briefing, self.known, agent, self.now)
        time, junction = self._turnings[agent]
        trip = self.briefing.network.minutes_between(junction, self.briefing.sites[site].junction)
        if trip or time > self.now:
            time += trip * self.briefing.roads.usual + MARGIN_MINUTES * (
                0.3 if self.goals.get(agent) == site else 1
            )
        return max(time, self.calls[site].time)

    def left(self, call: Call) -> float:
        return max(effort_at(self.known, call).left_at(self.now), 1e-3)

    def deadline(self, call: Call) -> float:
        return min(call.deadline, self.briefing.minutes)

    def reward(self, call: Call) -> float:
        """Its points, less what the work left would earn elsewhere."""
        points = call.points * priority_of(self.known, call.name)
        return max(points - self.minute * self.left(call), LEAST_SHARE * points)

    def cost(self, site: str) -> float:
        """Of this crew's way there, in points."""
        minutes = (
            self.start(self.agent, site) - self.now + STAYING_MINUTES * (self.goals.get(self.agent) != site)
        )
        return self.minute * (minutes + 0.1)

    def job(self, site: str) -> Job:
        call = self.calls[site]
        deadline = self.deadline(call)
        starts = {agent: time for agent in self.team if (time := self.start(agent, site)) < deadline}
        return Job(self.reward(call), self.left(call), deadline, starts, self.takers(site))

    def prospects(self) -> list[str]:
        """The tasks to which this crew could add something, the most promising first."""
        gains = {}
        for site, call in self.calls.items():
            time = self.deadline(call) - self.start(self.agent, site)
            if time > 0 and site not in self.duty.bans:
                crews = math.ceil(self.left(call) / time)
                if (
                    crews <= len(self.team)
                    and (gain := self.reward(call) / crews - self.cost(site)) > -self.reward(call) / 2
                ):
                    gains[site] = gain
        return sorted(gains, key=gains.__getitem__, reverse=True)
