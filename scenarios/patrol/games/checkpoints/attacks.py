"""The attacker's best route to each target, given what he believes about the checkpoints."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from rallypoint.scenarios.patrol.games.checkpoints.budget import AMPLE, Budget, Deadline
from rallypoint.scenarios.patrol.games.checkpoints.evasion import Districts
from rallypoint.scenarios.patrol.games.checkpoints.graph import Edges, Graph
from rallypoint.scenarios.patrol.games.checkpoints.mixes import Belief
from rallypoint.scenarios.patrol.games.checkpoints.problem import Problem

_TIE_DIGITS = 9


@dataclass(frozen=True, slots=True)
class Attack:
    """A route, with its chance of capture and expected loss as the attacker believes them to be."""

    target: int
    """Its index among the problem's targets."""
    source: int
    path: Edges
    """In order, from the source. It is empty if the source is the target."""
    caught: float
    loss: float
    most_loss: float
    """No route to this target does better. It is above `loss` only if the search was cut short."""


def best_attacks(
    problem: Problem, belief: Belief, budget: Budget = AMPLE, stop: Deadline | None = None
) -> tuple[Attack, ...]:
    """One for each target that can be reached, the most harmful first. Ties go to the dearer target."""
    graph, tally = Graph(problem.size, problem.edges), belief.tally()
    nodes = {target.node: 1.0 for target in problem.targets}
    districts = Districts(graph, tally, problem.sources, nodes)
    best = districts.best_ways(budget.steps, stop)
    ways = best.ways if len(best.ways) == len(nodes) else districts.good_ways() | best.ways

    goals_by_crossing: dict[Edges, list[int]] = defaultdict(list)
    for goal, way in ways.items():
        goals_by_crossing[way.crossed].append(goal)
    lengths, watched = np.array(problem.lengths or [1.0] * len(problem.edges)), graph.flags(tally.watched)
    routes: dict[int, tuple[int, Edges]] = {}
    for crossed, goals in goals_by_crossing.items():
        costs = np.where(watched & ~graph.flags(crossed), np.inf, lengths)
        routes.update(zip(goals, graph.routes(problem.sources, goals, costs), strict=True))

    attacks = []
    for index, target in enumerate(problem.targets):
        if target.node in routes:
            source, path = routes[target.node]
            caught = belief.caught(path)
            least = caught if target.node in best.ways else min(caught, best.floor)
            attacks.append(
                Attack(index, source, path, caught, target.loss * (1 - caught), target.loss * (1 - least))
            )
    attacks.sort(key=lambda attack: -problem.targets[attack.target].loss)
    return tuple(sorted(attacks, key=lambda attack: -float(f"{attack.loss:.{_TIE_DIGITS}g}")))
