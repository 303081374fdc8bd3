"""The attacker's oracle: the safest way to each target, by a best-first search that drops dominated paths.

Only edges that may be guarded count, so all else is contracted first, and a city becomes a few dozen nodes.
Jain and others (2011) use an integer program here. The problem is NP-hard, so the search has a limit on work.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any

from rallypoint.strategies.patrol.checkpoints.graph import Edges, Graph
from rallypoint.strategies.patrol.checkpoints.tallies import Tally
from rallypoint.strategies.stopping import Stop

_STEPS_BETWEEN_LOOKS_AT_THE_CLOCK = 100_000

_Trail = tuple[int, "_Trail"] | None


@dataclass(frozen=True, slots=True)
class Way:
    crossed: Edges
    """Only the posts."""
    caught: float


@dataclass(frozen=True, slots=True)
class Findings:
    ways: dict[int, Way]
    """By goal."""
    floor: float
    """Of a full search: every path to a goal that has no way is caught at least this often."""


class Districts:
    """The parts of a graph between its posts, to be searched for goals, each a node with its loss."""

    def __init__(
        self, graph: Graph, posts: Iterable[int], sources: Iterable[int], losses: Mapping[int, float]
    ) -> None:
        self._losses = losses
        watched = sorted(posts)
        part = graph.parts(~graph.flags(watched))
        self._starts = sorted({int(part[source]) for source in sources})
        self._goals_in: dict[int, list[int]] = defaultdict(list)
        for goal in losses:
            self._goals_in[int(part[goal])].append(goal)
        self._exits: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for edge, (one, other) in zip(watched, part[graph.ends[watched]].tolist(), strict=True):
            if one != other:
                self._exits[one].append((edge, other))
                self._exits[other].append((edge, one))

    def good_ways(self, tally: Tally[Any]) -> dict[int, Way]:
        """A good way to every goal that has one, from keeping only the safest path to each node."""
        return self._search(tally, lambda *_: True, -1.0, None, Stop()).ways

    def best_ways(self, tally: Tally[Any], steps: int, stop: Stop, above: float = -1.0) -> Findings:
        """The best ways, leaving out goals whose expected loss can't be `above` this."""
        return self._search(tally, tally.no_worse, above, steps, stop)

    def _search(
        self,
        tally: Tally[Any],
        no_worse: Callable[[Any, Any], bool],
        above: float,
        most_steps: int | None,
        stop: Stop,
    ) -> Findings:
        order = count()
        frontier: list[tuple[float, int, int, Any, _Trail]]
        frontier = [(0.0, next(order), node, tally.start, None) for node in self._starts]
        kept: dict[int, list[Any]] = defaultdict(list)
        ways: dict[int, Way] = {}
        wanted = sorted(self._losses, key=self._losses.__getitem__)
        steps, next_look = 0, _STEPS_BETWEEN_LOOKS_AT_THE_CLOCK
        while frontier and wanted:
            caught, _, node, state, trail = heapq.heappop(frontier)
            if self._losses[wanted[-1]] * (1 - caught) <= above:
                return Findings(ways, caught)
            if most_steps is not None and steps >= min(next_look, most_steps):
                if steps >= most_steps or stop.due:
                    return Findings(ways, caught)
                next_look += _STEPS_BETWEEN_LOOKS_AT_THE_CLOCK
            steps += 1 + len(kept[node])
            if any(no_worse(other, state) for other in kept[node]):
                continue
            if not kept[node] and node in self._goals_in:
                ways |= dict.fromkeys(self._goals_in[node], Way(_unwound(trail), caught))
                wanted = [goal for goal in wanted if goal not in ways]
            kept[node].append(state)
            for edge, beyond in self._exits[node]:
                if not (kept[beyond] and no_worse(kept[beyond][0], state)):
                    after, risk = tally.cross(state, caught, edge)
                    heapq.heappush(frontier, (risk, next(order), beyond, after, (edge, trail)))
                    steps += 10  # A path on the frontier takes memory, and as long as ten comparisons.
        return Findings(ways, 1.0)


def _unwound(trail: _Trail) -> Edges:
    edges = []
    while trail:
        edge, trail = trail
        edges.append(edge)
    return tuple(sorted(edges))
