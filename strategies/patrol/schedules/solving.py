"""Solve a game of tours: by ASPEN, or by what its paper compares it with."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from enum import StrEnum

import numpy as np

from rallypoint.scenarios.patrol.games.tours import Game, Plan
from rallypoint.scenarios.values import Fault, unknown
from rallypoint.strategies.patrol.answers import Answer, settled_bound
from rallypoint.strategies.patrol.branching import Search
from rallypoint.strategies.patrol.effort import Effort, Spent, Unsolved
from rallypoint.strategies.patrol.schedules.marginals import Matcher, peel
from rallypoint.strategies.patrol.schedules.packing import Packer
from rallypoint.strategies.patrol.schedules.relaxation import Relaxation
from rallypoint.strategies.patrol.schedules.tours import Packing, Tours
from rallypoint.strategies.stopping import Stop

FEWEST_TURNS = 60
MOST_TURNS_TIMES_TOURS = 4_000_000


class Method(StrEnum):
    ASPEN = "aspen"
    BRANCH_AND_PRICE = "branch-and-price"
    ERASER_C = "eraser-c"
    UNIFORM = "uniform"


_SOLVED = {
    Method.ASPEN: "the whole game, by ASPEN",
    Method.BRANCH_AND_PRICE: "the whole game, by plain branch and price",
    Method.ERASER_C: "ERASER-C's marginals, then the nearest mix that can be run",
    Method.UNIFORM: "nothing: the schedules take even turns",
}


def solve(
    game: Game,
    method: Method = Method.ASPEN,
    *,
    start: Plan | None = None,
    gap: float = 0.0,
    work: int | None = None,
    stop: Stop | None = None,
) -> Answer[Plan, str]:
    """The best plan found before the gap is proven, the work is done or the stop is due.

    `start` may be a plan for an earlier form of the game. Raises `Fault` if the pins can't be kept.
    """
    effort = Effort(work, stop or Stop())
    solver = _Solver(game, effort)
    search = Search(solver.stakes, solver.packer, solver.adapted(start), effort, gap)
    solved = _SOLVED[method]
    try:
        match method:
            case Method.ASPEN:
                solver.aspen(search)
            case Method.BRANCH_AND_PRICE:
                for leaf in search.open_leaves():
                    search.visit(leaf, proving=True)
            case Method.ERASER_C:
                solver.eraser(search)
            case Method.UNIFORM:
                search.mix = solver.rota()
                search.raise_floor(Relaxation(solver.tours, solver.stakes, effort).floor()[0])
    except Spent:
        solved += ", stopped early"
    except Unsolved:
        solved += ", as far as rounding allowed"
    plan = solver.tours.plan(search.mix)
    outlook = game.outlook(plan.coverage)
    bound = settled_bound(search.bound, outlook.best_response.defender, solver.stakes.defender_scale)
    return Answer(plan, outlook, bound, solved, effort.done, len(search.master.columns))


def nearest_plan(
    game: Game, coverage: Mapping[str, float], *, work: int | None = None, stop: Stop | None = None
) -> Plan:
    """The plan whose coverage differs least from this, summed over the targets."""
    solver = _Solver(game, Effort(work, stop or Stop()))
    names = solver.tours.names
    for name in sorted(coverage.keys() - names):
        raise Fault(unknown("target", name, names), "coverage")
    first = solver.adapted(None)
    wanted = np.array([coverage.get(name, 0.0) for name in names], float)
    matcher = Matcher(solver.packer, wanted, first, solver.effort)
    with suppress(Spent, Unsolved):
        matcher.run()
    return solver.tours.plan(matcher.master.mix or first)


class _Solver:
    def __init__(self, game: Game, effort: Effort) -> None:
        self.effort, self.stakes, self.tours = effort, game.stakes, Tours(game)
        self.packer = Packer(self.tours)
        # There is no plan at all without this, so it is not charged to the work.
        self._pins = self.packer.meet_pins(game, Effort(stop=effort.stop))

    def adapted(self, old: Plan | None) -> dict[Packing, float]:
        """An old plan's shifts, less what can no longer run. With none, the tours that save the most."""
        if old is None:
            order = np.argsort(-(self.tours.covers @ self.stakes.saving), kind="stable").tolist()
            return {self.packer.fill_pinned(order, self._pins): 1.0}
        mix: dict[Packing, float] = {}
        for shift, chance in zip(old.shifts, old.chances, strict=True):
            packing = self.packer.fill_pinned(self.tours.numbers(shift), self._pins)
            mix[packing] = mix.get(packing, 0.0) + chance
        return mix

    def aspen(self, search: Search[Packing]) -> None:
        """Proofs are slow, so they wait until every leaf that might be best has been priced quickly."""
        relaxation = Relaxation(self.tours, self.stakes, self.effort)
        search.raise_floor(relaxation.floor()[0])
        chances: dict[int, dict[int, float]] = {}
        waiting = np.ones(len(self.stakes), bool)
        while waiting.any():
            leaf = int(np.flatnonzero(waiting)[search.ceilings[waiting].argmax()])
            if not search.is_open(leaf):
                break
            if leaf in chances:
                waiting[leaf] = False
                runs = np.zeros(len(self.tours))
                runs[list(chances[leaf])] = list(chances[leaf].values())
                search.master.add(peel(self.tours, self.packer, runs, self.effort))
                search.visit(leaf, proving=False)
            elif relaxed := relaxation.leaf(leaf):
                search.cap(leaf, relaxed[0])
                chances[leaf] = {int(tour): relaxed[1][tour] for tour in np.flatnonzero(relaxed[1])}
            else:
                search.close(leaf)
        for leaf in search.open_leaves():
            search.visit(leaf, proving=True)

    def eraser(self, search: Search[Packing]) -> None:
        target, bound = Relaxation(self.tours, self.stakes, self.effort).erase()
        np.minimum(search.ceilings, bound, out=search.ceilings)
        # The integer program's own marginals are too rough to keep the attacker's ties.
        relaxed = None if target is None else Relaxation(self.tours, self.stakes, self.effort).leaf(target)
        if relaxed is None:
            raise Spent if self.effort.spent else Unsolved
        start = [*search.mix, *peel(self.tours, self.packer, relaxed[1], self.effort)]
        matcher = Matcher(self.packer, self.tours.covered_by @ relaxed[1], start, self.effort)
        try:
            matcher.run()
        finally:
            search.mix = matcher.master.mix or search.mix
            search.master.add(matcher.master.columns)

    def rota(self) -> dict[Packing, float]:
        """Equally likely shifts, each filled with the tours that have run least so far."""
        size = max(len(self.tours), 1)
        turns = min(size * -(-FEWEST_TURNS // size), max(MOST_TURNS_TIMES_TOURS // size, FEWEST_TURNS))
        rng, runs = np.random.default_rng(0), np.zeros(len(self.tours))
        shifts: Counter[Packing] = Counter()
        for _ in range(turns):
            order = np.argsort(runs + rng.random(len(runs)), kind="stable").tolist()
            packing = self.packer.fill_pinned(order, self._pins)
            runs[list(packing)] += 1
            shifts[packing] += 1
        return {packing: count / turns for packing, count in shifts.items()}
