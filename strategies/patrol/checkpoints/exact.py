"""The optimal mix, by a double oracle with a proven bound at every moment.

After Jain, Korzhyk, Vaněk, Conitzer, Pěchouček and Tambe, "A Double Oracle Algorithm for Zero-Sum Security
Games on Graphs", 2011, with the cuts and greedy oracles of Jain, Conitzer and Tambe, 2013. Unlike them, it
plays on a short list of posts, with the rest of the city contracted. Only when that game is settled are the
attacker's routes laid out in full, to prove the bound or to find posts that the list lacks.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from rallypoint.scenarios.patrol.games.checkpoints.budget import Budget
from rallypoint.scenarios.patrol.games.checkpoints.evasion import Districts, Way
from rallypoint.scenarios.patrol.games.checkpoints.graph import Edges
from rallypoint.scenarios.patrol.games.checkpoints.mixes import Listed
from rallypoint.strategies.patrol.checkpoints.covering import Covering
from rallypoint.strategies.patrol.checkpoints.ranger import Relaxation
from rallypoint.strategies.patrol.checkpoints.reduction import Core
from rallypoint.strategies.patrol.checkpoints.sampling import comb
from rallypoint.strategies.patrol.checkpoints.small_game import Equilibrium, Raid, SmallGame
from rallypoint.strategies.patrol.checkpoints.spreading import spread
from rallypoint.strategies.stopping import Stop

_TOLERANCE = 1e-9
"""As a share of the expected loss."""
_WORTH_A_FULL_SEARCH = 0.25
"""The share of the gap that a mix must seem to close before it is scored exactly."""


@dataclass(frozen=True, slots=True)
class Progress:
    """On the core's edges. The mix loses at most `loss`, and no mix loses less than `least_loss`."""

    mix: Listed
    loss: float
    least_loss: float
    rounds: int


def double_oracle(
    core: Core,
    relaxation: Relaxation,
    old_mixes: Iterable[Listed],
    budget: Budget,
    stop: Stop,
) -> Progress:
    if not (core.units and relaxation.loss):  # Nothing can be guarded, or one cut seals every target.
        loss = relaxation.loss if relaxation.is_finished else math.inf
        return Progress(comb(relaxation.marginals()), loss, relaxation.loss, 0)
    starts = [*old_mixes, comb(relaxation.marginals()), _ring_by_ring(relaxation, core.units)]
    posts = [edge for cut, _ in relaxation.cuts for edge in cut.nearest_goals]
    return _DoubleOracle(core, relaxation.loss, starts, posts, budget, stop).run()


def _ring_by_ring(relaxation: Relaxation, units: int) -> Listed:
    """Radius sampling with few deployments. It is optimal if no ring has fewer edges than there are units."""
    return Listed.weighted(
        (edges, chance * depth * len(cut.edges))
        for cut, depth in relaxation.cuts
        for edges, chance in comb(dict.fromkeys(cut.edges, min(1.0, units / len(cut.edges)))).items()
    )


class _DoubleOracle:
    """Losses are in multiples of RANGER's, which keeps the programs' tolerances relative."""

    def __init__(
        self, core: Core, scale: float, starts: list[Listed], posts: list[int], budget: Budget, stop: Stop
    ) -> None:
        self._core, self._scale, self._budget, self._stop = core, scale, budget, stop
        self._losses = {node: loss / scale for node, loss in core.losses.items()}
        self._mix, self._loss, self._least_loss = starts[0], math.inf, 1.0
        self._posts = set(posts)
        self._start_game([edges for mix in starts for edges in mix.deployments], [])
        for mix in starts:
            self._add_raids(self._score(mix, 1.0), mix, 0.0)

    def run(self) -> Progress:
        rounds = 0
        while rounds < self._budget.rounds and not self._is_close_enough() and not self._stop.due:
            rounds += 1
            if (play := self._game.solve(self._stop)) is None or not self._grow(play):
                break
        loss, least_loss = self._loss * self._scale, self._least_loss * self._scale
        return Progress(self._mix, loss, least_loss, rounds)

    def _is_close_enough(self) -> bool:
        return self._least_loss >= self._loss * (1 - max(self._budget.gap, 2 * _TOLERANCE))

    def _start_game(self, deployments: list[Edges], raids: Iterable[Raid]) -> None:
        self._posts.update(edge for edges in deployments for edge in edges)
        self._game = SmallGame(self._losses)
        self._game.add_deployments(deployments)
        self._game.add_raids((goal, self._posts_on(path)) for goal, path in raids)

    def _grow(self, play: Equilibrium) -> bool:
        """Ask the oracles for better moves, the quick ones first. Whether the game has any that are new."""
        defended = self._defend(play)
        # If the small game is no better than the best mix, its raids suffice, and only the proof is left.
        if play.loss < self._loss * (1 - _TOLERANCE):
            ways = self._districts(play.mix).good_ways()
            attacked = self._add_raids(ways, play.mix, play.loss)
            hoped = self._loss - _WORTH_A_FULL_SEARCH * (self._loss - self._least_loss)
            if not (attacked or defended) or max(self._harms(ways).values()) < hoped:
                attacked |= self._add_raids(self._score(play.mix, play.loss), play.mix, play.loss)
            if attacked:
                return True
        return defended or (not self._is_close_enough() and self._look_further(play))

    def _score(self, mix: Listed, at_least: float) -> dict[int, Way]:
        """Keep the mix if it is the best yet. Gives the best ways through it that may do more harm."""
        best = self._districts(mix).best_ways(self._budget.steps, self._stop, above=at_least)
        unseen = (loss * (1 - best.floor) for goal, loss in self._losses.items() if goal not in best.ways)
        if (loss := max([*self._harms(best.ways).values(), *unseen, at_least])) < self._loss * (
            1 - _TOLERANCE
        ):
            self._mix, self._loss = mix, loss
        return best.ways

    def _add_raids(self, ways: Mapping[int, Way], mix: Listed, above: float) -> bool:
        """Add the ways that do more harm than this, each crossing as few idle posts as it can."""
        graph, raids = self._core.graph, []
        for goal, harm in self._harms(ways).items():
            if harm > above * (1 + _TOLERANCE) and not self._stop.due:
                costs = np.where(graph.flags(self._posts), 1.0, 1 / len(graph.ends))
                costs[list(mix.marginals().keys() - ways[goal].crossed)] = math.inf
                [(_, path)] = graph.routes([self._core.source], [goal], costs)
                raids.append((goal, self._posts_on(path)))
        return self._game.add_raids(raids)

    def _posts_on(self, path: Edges) -> Edges:
        return tuple(sorted(self._posts.intersection(path)))

    def _districts(self, mix: Listed) -> Districts:
        return Districts(self._core.graph, mix.tally(), [self._core.source], self._losses)

    def _harms(self, ways: Mapping[int, Way]) -> dict[int, float]:
        return {goal: self._losses[goal] * (1 - way.caught) for goal, way in ways.items()}

    def _defend(self, play: Equilibrium) -> bool:
        """Whether the listed posts hold a new deployment that does better against the attacker's mix."""
        if play.loss <= self._least_loss * (1 + _TOLERANCE):
            return False
        found = Covering(_by_path(play.raids), self._core.units).greedily(self._stop)
        return self._game.add_deployments(_better(found, play))

    def _look_further(self, play: Equilibrium) -> bool:
        """Try every edge against the attacker's mix, and raise the bound. Whether the game has grown."""
        if (raids := spread(self._core, self._posts, play.raids, self._stop)) is None:
            return False
        covering = Covering(_by_path(raids), self._core.units)
        found = covering.greedily(self._stop)
        # A proof is slow, so it waits until it could halve the gap or there is nothing else.
        if not _better(found, play) or (found[0][0] >= (self._least_loss + self._loss) / 2):
            least_loss, best = covering.fully(play.loss, self._budget.nodes, self._stop)
            self._least_loss = max(self._least_loss, least_loss)
            found += best
        better = _better(found, play)
        if all(self._posts.issuperset(edges) for edges in better):
            return self._game.add_deployments(better)
        self._start_game([*self._game.deployments, *better], raids)
        return True


def _by_path(raids: Mapping[Raid, float]) -> dict[Edges, float]:
    weights: dict[Edges, float] = defaultdict(float)
    for (_, path), weight in raids.items():
        weights[path] += weight
    return weights


def _better(found: Iterable[tuple[float, Edges]], play: Equilibrium) -> list[Edges]:
    return [edges for missed, edges in found if missed < play.loss * (1 - _TOLERANCE)]
