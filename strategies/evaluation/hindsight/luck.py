"""What one set of dice holds for a rescue exercise: who is hurt, what is broken, and how long all takes."""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from rallypoint.scenarios.rescue.model import Order, RescueScenario, Site, Station
from rallypoint.simulator.dice import Dice
from rallypoint.simulator.movement import Terrain
from rallypoint.simulator.picture import Ledger, Picture
from rallypoint.simulator.rescue.facts import Fault, Job, SiteState, StationState
from rallypoint.simulator.rescue.jobs import actual_end
from rallypoint.simulator.rescue.secrets import draw_repair, draw_site
from rallypoint.simulator.rescue.work import Repair, Unload, Work


class Remedy(NamedTuple):
    """One option for a problem, with every failed attempt counted in."""

    actions: tuple[tuple[str, float], ...]
    """The capability that each takes, and the minutes of its agent."""
    together: bool
    kit: bool


class Luck:
    """Places are the sites, in order, and then any other junctions where agents start."""

    def __init__(self, scenario: RescueScenario, seed: int) -> None:
        briefing = self.briefing = scenario.briefing
        self._dice, self.sites = Dice(seed), list(briefing.sites.values())
        self.hidden = [draw_site(self._dice, site, _unseen(site)) for site in self.sites]
        starts = (member.start for member in briefing.team.values())
        self.junctions = list(dict.fromkeys([*(site.junction for site in self.sites), *starts]))
        self.travel = self._quickest_trips(Terrain(briefing, Dice(scenario.ground_seed)))
        self.unloading = min(
            self.minutes(site, Unload(), agent)
            for site in self.sites
            if site.hospital or site.clinic
            for agent in briefing.team
        )

    def minutes(self, site: Site, work: Work, agent: str = "") -> float:
        """For any work but a repair."""
        return actual_end(self.briefing, self._dice, Picture(Ledger()), Job(work, (agent,), site.name, 0.0))

    def remedies(self, site: Site, station: Station, problem: str) -> list[Remedy]:
        remedies = []
        for number, option in enumerate(station.possible[problem].options):
            together, every = option.order is Order.TOGETHER, tuple(range(len(option.actions)))
            actions = tuple(
                (
                    action.skill,
                    self._trying(site, Repair(station.name, problem, number, every if together else (n,))),
                )
                for n, action in enumerate(option.actions)
            )
            remedies.append(Remedy(actions, together, option.kit))
        return remedies

    def _trying(self, site: Site, repair: Repair) -> float:
        """Until it succeeds, or for longer than the exercise."""
        total, fault = 0.0, Fault(repair.problem)
        while total <= self.briefing.minutes:
            minutes, succeeded = draw_repair(self._dice, site, repair, fault)
            total += minutes
            if succeeded:
                break
            fault = fault._replace(failed=(*fault.failed, (repair.option, repair.actions[0])))
        return total

    def _quickest_trips(self, terrain: Terrain) -> list[list[float]]:
        """At the best pace and through any block, which no real trip beats."""
        network = self.briefing.network
        quickest: dict[tuple[int, int], float] = {}
        for leg, ends in enumerate(zip(network.tail, network.head, strict=True)):
            if (minutes := terrain.minutes(leg)) < quickest.get(ends, math.inf):
                quickest[ends] = minutes
        size = len(network.positions)
        roads = csr_array((list(quickest.values()), np.array(list(quickest), np.int32).T), shape=(size, size))
        trips = dijkstra(roads, indices=self.junctions)[:, self.junctions] * self.briefing.roads.pace.low
        return list(trips.tolist())


def _unseen(site: Site) -> SiteState:
    stations = dict.fromkeys(site.stations, StationState())
    return SiteState(site.name, stations, {}, None if site.population else ())
