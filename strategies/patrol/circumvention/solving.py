"""Solve a game of operations: exactly, or in one of the two forms that the paper compares.

The paper's Proposition 1, that identical operations should run equally often, fails unless the game is
zero-sum, because the defender gains what the attacker spends. A weaker symmetry does hold. While one attack
is to be the best response, nothing tells apart the identical operations that it circumvents, nor those that
it doesn't. So the exact method solves the compact form, and then each attack that might do better with its
pools split in two.
"""

import math
from collections.abc import Sequence
from enum import StrEnum

import numpy as np

from rallypoint.scenarios.patrol.games.form import Form, outlook
from rallypoint.scenarios.patrol.games.operations import Attack, Counts, Game, Plan, Pool
from rallypoint.scenarios.patrol.games.stakes import Floats
from rallypoint.scenarios.words import counted
from rallypoint.strategies.patrol.answers import Answer, settled_bound
from rallypoint.strategies.patrol.branching import Search
from rallypoint.strategies.patrol.circumvention import pools as pooling
from rallypoint.strategies.patrol.circumvention.allotting import Allotter
from rallypoint.strategies.patrol.effort import Effort, Spent
from rallypoint.strategies.stopping import Stop


class Method(StrEnum):
    EXACT = "exact"
    FULL = "full"
    COMPACT = "compact"
    UNIFORM = "uniform"


_SOLVED = {
    Method.EXACT: "the full game, by way of its compact form",
    Method.FULL: "the full game",
    Method.COMPACT: "the compact form, in which identical operations run equally often",
    Method.UNIFORM: "nothing: every set of operations is equally likely",
}


def solve(
    game: Game,
    method: Method = Method.EXACT,
    *,
    start: Plan | None = None,
    gap: float = 0.0,
    work: int | None = None,
    stop: Stop | None = None,
) -> Answer[Plan, Attack]:
    """The best plan found before the gap is proven, the work is done or the stop is due.

    `start` may be a plan for an earlier form of the game. Raises `Fault` if no plan could be valued.
    """
    effort = Effort(work, stop or Stop())
    every = pooling.identical(game)
    singly: list[Pool] = [(name,) for pool in every for name in pool]
    if method == Method.FULL and not pooling.fits(game, singly):
        method = Method.EXACT
    pools = singly if method == Method.FULL else pooling.thinned(game, every)
    solver, solved = _Solver(game, pools, start, effort, gap), _SOLVED[method]
    try:
        solver.search.hold_down()
        if method != Method.UNIFORM:
            solver.visit_leaves()
        if method == Method.EXACT and (skipped := solver.split_leaves()):
            solved = (
                f"the compact form, and the full game but for {counted(skipped, 'attack')} too large to try"
            )
    except Spent:
        solved += ", stopped early"
    plan, bound = pooling.uniform(game) if method == Method.UNIFORM else solver.plan, solver.bound
    if aside := len(singly) - sum(map(len, pools)):
        bound = _bound_by_area(game)
        if method != Method.UNIFORM:
            solved = f"a game without {counted(aside, 'weak operation')}, as the whole is too large: {solved}"
    options = outlook(game, plan)
    bound = settled_bound(bound, options.best_response.defender, solver.form.stakes.defender_scale)
    return Answer(plan, options, bound, solved, effort.done, solver.columns)


class _Solver:
    def __init__(
        self, game: Game, pools: Sequence[Pool], start: Plan | None, effort: Effort, gap: float
    ) -> None:
        self._game, self._effort, self._gap = game, effort, gap
        self.form = form = Form(game, pools)
        self.search = self._search(form, start)
        self._attacks = form.attacks()
        needs = np.concatenate([front.units_to_tempt() for front in form.fronts])
        self._idle = needs > game.resources + 1e-6
        self.search.ceilings[self._idle] = -math.inf
        self._split_ceilings = np.full(len(needs), math.inf)
        self._best: Plan | None = None
        self._split_columns = 0

    @property
    def plan(self) -> Plan:
        return self._best or _plan(self.form, self.search)

    @property
    def columns(self) -> int:
        return len(self.search.master.columns) + self._split_columns

    @property
    def bound(self) -> float:
        return float(self._ceilings().max())

    def visit_leaves(self) -> None:
        for leaf in self.search.open_leaves():
            self.search.visit(leaf, proving=True)

    def split_leaves(self) -> int:
        """Solve each attack that might gain by uneven pools. Returns how many of those were too large."""
        ceilings, skipped = self._ceilings(), []
        for leaf in np.argsort(-ceilings, kind="stable").tolist():
            if ceilings[leaf] <= self.search.enough:
                break
            pools = pooling.split(self.form.pools, self._attacks[leaf].circumvented)
            if not pooling.fits(self._game, pools):
                skipped.append(leaf)
            elif len(pools) > len(self.form.pools):
                self._visit_split(leaf, Form(self._game, pools), ceilings[leaf])
        return int((ceilings[skipped] > self.search.enough).sum())

    def _visit_split(self, leaf: int, form: Form, ceiling: float) -> None:
        search = self._search(form, _plan(self.form, self.search))
        search.rival = max(self.search.value, self.search.rival)
        twin = form.number_of(self._attacks[leaf])
        search.ceilings[twin] = ceiling
        try:
            search.visit(twin, proving=True)
        finally:
            self._split_ceilings[leaf] = search.ceilings[twin]
            self._split_columns += len(search.master.columns)
            if search.value > search.rival:
                self._best, self.search.rival = _plan(form, search), search.value

    def _ceilings(self) -> Floats:
        """The compact form's floor holds in the full game, but its leaves only if they split no pool."""
        shared = [frozenset(pool) for pool in self.form.pools if len(pool) > 1]
        splits = [
            any(0 < len(pool.intersection(attack.circumvented)) < len(pool) for pool in shared)
            for attack in self._attacks
        ]
        loose = np.minimum(self.form.stakes.ceilings(self.search.floor), self._split_ceilings)
        return np.where(splits & ~self._idle, loose, self.search.ceilings)

    def _search(self, form: Form, start: Plan | None) -> Search[Counts]:
        allotter = Allotter(form, self._game.resources, self._game.pinned)
        old = start or Plan.observed([])
        mix: dict[Counts, float] = {}
        for counts, chance in zip(old.counts, old.chances, strict=True):
            running = {name for pool, count in zip(old.pools, counts, strict=True) for name in pool[:count]}
            column = allotter.nearest(running)
            mix[column] = mix.get(column, 0.0) + chance
        return Search(form.stakes, allotter, mix, self._effort, self._gap)


def _plan(form: Form, search: Search[Counts]) -> Plan:
    likeliest = sorted(search.mix, key=lambda counts: (-search.mix[counts], counts))
    return Plan(form.pools, tuple(likeliest), tuple(search.mix[counts] for counts in likeliest))


def _bound_by_area(game: Game) -> float:
    """A bound that lists no attacks: the attacker gives up only so much, to capture and to its costs."""
    names = set(pooling.allowed(game))
    costs = dict.fromkeys((area.id for area in game.areas), 0.0)
    for effect in (effect for op in game.operations if op.id in names for effect in op.effects):
        costs[effect.area] += effect.cost
    floor = max(max(area.attacker_defended, area.attacker_attacked - costs[area.id]) for area in game.areas)
    bound = -math.inf
    for area in game.areas:
        room, deterrent = area.attacker_attacked - floor, area.attacker_attacked - area.attacker_defended
        for spent in (0, min(room, costs[area.id])) if room >= 0 else ():
            stopped = (room - spent) / deterrent if deterrent else 1.0
            saving = stopped * (area.defender_defended - area.defender_attacked)
            bound = max(bound, area.defender_attacked + saving + spent)
    return bound
