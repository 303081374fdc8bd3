"""Rescue with the case-based reasoner: learned times and routes, and a chance for each casualty carried."""

from collections.abc import Iterator
from dataclasses import replace
from math import hypot, inf, sqrt

from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.simulator.facts import Whereabouts
from rallypoint.simulator.promises import Prospect, news_of
from rallypoint.simulator.rescue.facts import Casualty, Responder
from rallypoint.simulator.rescue.words import casualty_in_words
from rallypoint.simulator.strategy import Declare, Intent, View
from rallypoint.strategies.cbr.charts import Chart, Charts
from rallypoint.strategies.cbr.routes import Legs
from rallypoint.strategies.stac.sight import Sight

CONFIDENCE = 0.8
"""A casualty with less chance than this is slipping."""


class Learning:
    """Gives each agent its `Sight`: a learned one, unless the scenario switches experience off."""

    def __init__(self) -> None:
        self._charts: Charts | None = None

    def __call__(self, view: View[RescueBriefing]) -> Sight:
        if not view.briefing.reasoners.experience:
            return Sight(view)
        self._charts = self._charts or Charts(view.briefing)
        return LearnedSight(view, self._charts.held_with(view.known, view.now))


class LearnedSight(Sight):
    def __init__(self, view: View[RescueBriefing], chart: Chart) -> None:
        super().__init__(view)
        self._chart = chart
        self.least = chart.navigator.least_slowness

    def minutes(self, origin: int, goal: int) -> float:
        if origin == goal:
            return 0.0
        if (minutes := self._chart.minutes(origin, goal, self.closed)) < inf:
            return minutes
        return self._chart.minutes(origin, goal, frozenset()) + self.briefing.durations.clear_block.mean

    def minutes_along(self, legs: Legs) -> float:
        return self._chart.minutes_along(legs)

    def best_way(self, goal: int, by_map: Legs) -> Legs:
        """A traveller keeps to a way that is still open, since little is gained by turning."""
        legs, head = self.known.get(Whereabouts, self.agent).legs, self.network.head
        if legs and head[legs[-1]] == goal:
            ahead = next((legs[at + 1 :] for at, leg in enumerate(legs) if head[leg] == self.junction), legs)
            if self.closed.isdisjoint([leg >> 1 for leg in ahead]):
                return ahead
        return self._chart.way(self.junction, goal, self.closed) or by_map

    def remarks(self) -> Iterator[Intent]:
        responder = self.known.get(Responder, self.agent)
        if (casualty := responder.casualty) and self.now < casualty.deadline:
            prospect = self._prospect(responder, casualty)
            if prospect and (news := news_of(prospect, casualty_in_words(casualty), self.known, self.now)):
                yield Declare(self.agent, news)

    def _prospect(self, responder: Responder, casualty: Casualty) -> Prospect | None:
        """It allows for the roads and the unloading, but not for a block that nobody has found."""
        where, unload = self.known.get(Whereabouts, self.agent), self.briefing.durations.unload
        if where.legs and where.since < self.now:
            return None  # It spoke as it set off.
        end = self.network.head[where.legs[-1]] if where.legs else where.junction
        care = self.nearest_care(end)[1].junction
        if end == care and not where.legs:
            return None
        onward = self._chart.way(end, care, self.closed) or self._chart.way(end, care, frozenset()) or ()
        travel = self._chart.navigator.estimate((*where.legs, *onward))
        if where.legs:
            start, minutes = (
                where.since,
                self.minutes_along(where.legs) + self.minutes(end, care) + unload.mean,
            )
        else:
            start, minutes = self.now, self.frees(responder, where)[0] - self.now
        spread = hypot(travel.spread, (unload.high - unload.low) / sqrt(12))
        deadline = min(casualty.deadline, self.briefing.minutes)
        chance = replace(travel, minutes=minutes, spread=spread).chance(deadline - start)
        return Prospect(casualty.name, self.agent, deadline, chance, start + minutes, CONFIDENCE)
