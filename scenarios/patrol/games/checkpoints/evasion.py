"""The attacker's oracle: the safest way to each target, by a best-first search that drops dominated paths.

Only edges that may be guarded count, so all else is contracted first, and a city becomes a few dozen nodes.
Jain and others (2011) use an integer program here. The problem is NP-hard, so the search has a limit on work.
"""

import heapq
import sys
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any

from rallypoint.scenarios.patrol.games.checkpoints.budget import Deadline
from rallypoint.scenarios.patrol.games.checkpoints.graph import Edges, Graph
from rallypoint.scenarios.patrol.games.checkpoints.tallies import Tally

_STEPS_BETWEEN_LOOKS_AT_THE_CLOCK = 500_000
_STEPS_TO_EXTEND_A_PATH = 50
_PATHS_KEPT_BY_A_QUICK_SEARCH = 3

_Trail = tuple[int, "_Trail"] | None


@dataclass(frozen=True, slots=True)
class Way:
    crossed: Edges
    """Only the edges that may be guarded."""
    caught: float


@dataclass(frozen=True, slots=True)
class Findings:
    ways: dict[int, Way]
    """By goal."""
    floor: float
    """Of a full search: every path to a goal that has no way is caught this often, or was left out."""


class Districts:
    """The parts of a graph between its watched edges, to be searched for goals: nodes with losses."""

    def __init__(
        self, graph: Graph, tally: Tally[Any], sources: Iterable[int], losses: Mapping[int, float]
    ) -> None:
        self._tally, self._losses = tally, losses
        watched = sorted(tally.watched)
        part = graph.parts(~graph.flags(watched))
        self._starts = sorted({int(part[source]) for source in sources})
        self._district_of = {goal: int(part[goal]) for goal in losses}
        self._goals_in: dict[int, list[int]] = defaultdict(list)
        for goal, district in self._district_of.items():
            self._goals_in[district].append(goal)
        self._exits: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for edge, (one, other) in zip(watched, part[graph.ends[watched]].tolist(), strict=True):
            if one != other:
                self._exits[one].append((edge, other))
                self._exits[other].append((edge, one))

    def good_ways(self) -> dict[int, Way]:
        """A good way to every goal that has one, from keeping only the safest few paths to each district."""
        return self._search(_PATHS_KEPT_BY_A_QUICK_SEARCH, -1.0, sys.maxsize, None).ways

    def best_ways(self, steps: int, stop: Deadline | None, above: float = -1.0) -> Findings:
        """The best ways, leaving out paths whose expected loss can't be `above` this."""
        return self._search(sys.maxsize, above, steps, stop)

    def _search(self, width: int, above: float, most_steps: int, stop: Deadline | None) -> Findings:
        tally, order = self._tally, count()
        frontier: list[tuple[float, int, int, Any, _Trail]]
        frontier = [(0.0, next(order), node, tally.start, None) for node in self._starts]
        kept: dict[int, list[Any]] = defaultdict(list)
        ways: dict[int, Way] = {}
        wanted = sorted(self._losses, key=self._losses.__getitem__)
        steps, next_look = 0, _STEPS_BETWEEN_LOOKS_AT_THE_CLOCK
        while frontier and wanted:
            caught, _, node, state, trail = heapq.heappop(frontier)
            if self._losses[wanted[-1]] * (1 - caught) <= above or steps >= most_steps:
                return Findings(ways, caught)
            if steps >= next_look:
                if stop and stop.due:
                    return Findings(ways, caught)
                next_look += _STEPS_BETWEEN_LOOKS_AT_THE_CLOCK
            steps += len(kept[node])
            if len(kept[node]) == width or tally.is_beaten(state, kept[node]):
                continue
            if node in self._goals_in and self._goals_in[node][0] not in ways:
                ways |= dict.fromkeys(self._goals_in[node], Way(_unwound(trail), caught))
                wanted = [goal for goal in wanted if goal not in ways]
            if above > 0 and not self._has_hope(state, caught, wanted, above):
                continue
            kept[node].append(state)
            for edge, beyond in self._exits[node]:
                if len(kept[beyond]) < width and not (trail and edge == trail[0]):
                    after, risk = tally.cross(state, caught, edge)
                    heapq.heappush(frontier, (risk, next(order), beyond, after, (edge, trail)))
                    steps += _STEPS_TO_EXTEND_A_PATH
        return Findings(ways, 1.0)

    def _has_hope(self, state: Any, caught: float, goals: list[int], above: float) -> bool:
        """A path must yet enter its goal's district, and that is where most units stand."""
        return any(
            self._losses[goal] * (1 - self._tally.cross(state, caught, gate)[1]) > above
            for goal in reversed(goals)
            if self._losses[goal] * (1 - caught) > above
            for gate, _ in self._exits[self._district_of[goal]]
        )


def _unwound(trail: _Trail) -> Edges:
    edges = []
    while trail:
        edge, trail = trail
        edges.append(edge)
    return tuple(sorted(edges))
