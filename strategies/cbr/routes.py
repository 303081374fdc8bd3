"""Retrieve and reuse: compose a route from remembered roads, the map's own first and better ones after.

The paper maximises a product of trusts with a heuristic that can miss the best route. Here distrust is a
margin in minutes, so costs add up, and the search is anytime weighted A* (Hansen and Zhou, 2007).
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from math import inf

from rallypoint.strategies.cbr.knowledge import Knowledge

Legs = tuple[int, ...]

JUNCTIONS_A_STEP = 8
_NO_BETTER = 1 - 1e-9


def cheaper_routes(knowledge: Knowledge, legs: Legs, closed: frozenset[int]) -> Iterator[Legs]:
    """After each step, the way of least cost so far between the ends of these legs. The last is the best."""
    if not legs:
        return
    network, cost = knowledge.network, knowledge.cost
    origin, goal = network.tail[legs[0]], network.head[legs[-1]]
    least, usual = knowledge.least_slowness, knowledge.lore.level
    bound = sum(map(cost, legs)) * _NO_BETTER
    reached, came_by = {origin: 0.0}, {origin: -1}
    frontier = [(0.0, 0.0, origin)]
    opened = 0
    while frontier:
        _, so_far, here = heappop(frontier)
        if (opened := opened + 1) % JUNCTIONS_A_STEP == 0:
            yield legs
        if so_far > reached[here]:
            continue
        for road in network.roads_at[here]:
            leg = 2 * road + (network.tail[2 * road] != here)
            there = network.head[leg]
            total = inf if road in closed else so_far + cost(leg)
            ahead = network.minutes_between(there, goal)
            if total >= reached.get(there, inf) or total + least * ahead >= bound:
                continue
            reached[there], came_by[there] = total, leg
            if there == goal:
                legs = _trace(came_by, network.tail, goal)
                bound = sum(map(cost, legs)) * _NO_BETTER
            else:
                heappush(frontier, (total + usual * ahead, total, there))
    yield legs


def _trace(came_by: dict[int, int], tail: tuple[int, ...], junction: int) -> Legs:
    legs = []
    while (leg := came_by[junction]) >= 0:
        legs.append(leg)
        junction = tail[leg]
    return tuple(reversed(legs))
