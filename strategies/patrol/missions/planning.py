"""Plan for the commander's terms with one of the solvers, under a live mission's budget of work."""

from collections import Counter
from functools import lru_cache

from rallypoint.scenarios.patrol.games.checkpoints.budget import Budget
from rallypoint.scenarios.patrol.model import PatrolBriefing
from rallypoint.simulator.patrol.arena import Arena, Strength
from rallypoint.simulator.patrol.arenas import arena_of
from rallypoint.simulator.patrol.checkpoints import SEARCH, Checkpoints
from rallypoint.simulator.patrol.facts import Solution, Terms
from rallypoint.simulator.patrol.mixes import Mix
from rallypoint.simulator.patrol.operations import Operations
from rallypoint.simulator.patrol.tours import Tours
from rallypoint.strategies.patrol.checkpoints import solving as checkpoints
from rallypoint.strategies.patrol.circumvention import solving as circumvention
from rallypoint.strategies.patrol.schedules import solving as schedules

BEST = {"checkpoints": "exact", "tours": "aspen", "operations": "exact"}
WORK = 3_000
"""Linear programs and nodes of integer ones, for a plan."""
WORK_A_PRICE = 600
WORK_A_ROUND = 20
"""A round of the double oracle takes about as long as this much work."""
PRICE_GAP = 0.005
FURTHER_UNITS = 3
MOST_TARGETS_PRICED = 30
"""Unless the commander asks."""


@lru_cache(maxsize=32)
def plan(briefing: PatrolBriefing, terms: Terms, method: str, old: Mix | None = None) -> Solution:
    """It depends on nothing else, so the runs of a comparison share one solve."""
    arena = arena_of(briefing, terms)
    solution = _solve(arena, arena.strength, method, old, WORK, 0.0)
    is_cheap = len(arena.stakes) <= MOST_TARGETS_PRICED and solution.is_best
    if method != BEST[briefing.kind] or not (is_cheap or terms.priced):
        return solution
    crews = dict.fromkeys(briefing.crews.values())
    return solution._replace(prices=tuple((crew, _prices(arena, crew, solution.mix)) for crew in crews))


def _prices(arena: Arena, crew: str, mix: Mix) -> tuple[float, ...]:
    utilities = []
    for more in range(1, FURTHER_UNITS + 1):
        strength = arena.strength + Counter({crew: more})
        mix, utility, *_ = _solve(arena, strength, BEST[arena.briefing.kind], mix, WORK_A_PRICE, PRICE_GAP)
        utilities.append(utility)
    return tuple(utilities)


def _solve(arena: Arena, strength: Strength, method: str, old: Mix | None, work: int, gap: float) -> Solution:
    if isinstance(arena, Checkpoints):
        budget = Budget(work // WORK_A_ROUND, work, SEARCH.steps, gap)
        start = arena.plan(old) if old else None
        found = checkpoints.solve(
            arena.game(strength), checkpoints.Method(method), start=start, budget=budget
        )
        solved = (
            f"the whole game, for {found.rounds} rounds"
            if method == "exact"
            else f"nothing: the {method} rule"
        )
        return Solution(arena.declared(found.mix), float(found.utility), float(found.bound), solved)
    if isinstance(arena, Tours):
        tours = schedules.solve(
            arena.game(strength),
            schedules.Method(method),
            start=arena.plan(old) if old else None,
            gap=gap,
            work=work,
        )
        return Solution(arena.declared(tours.plan), tours.defender_utility, tours.bound, tours.solved)
    assert isinstance(arena, Operations)
    answer = circumvention.solve(
        arena.game(strength),
        circumvention.Method(method),
        start=arena.plan(old) if old else None,
        gap=gap,
        work=work,
    )
    return Solution(arena.declared(answer.plan), answer.defender_utility, answer.bound, answer.solved)
