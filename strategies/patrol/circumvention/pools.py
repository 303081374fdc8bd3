"""Ways to pool a game's operations."""

from collections.abc import Collection, Sequence

from rallypoint.scenarios.patrol.games.form import count_attacks
from rallypoint.scenarios.patrol.games.operations import Effect, Game, Plan, Pool
from rallypoint.scenarios.values import Fault, quoted

MOST_ATTACKS_SOLVED = 1 << 14


def fits(game: Game, pools: Sequence[Pool]) -> bool:
    return sum(count_attacks(game, pools).values()) <= MOST_ATTACKS_SOLVED


def allowed(game: Game) -> list[str]:
    """The operations that may run. Where the pins take every unit, no others can."""
    if len(set(game.pinned)) == game.resources:
        return list(dict.fromkeys(game.pinned))
    return [operation.id for operation in game.operations if operation.id not in game.forbidden]


def identical(game: Game) -> list[Pool]:
    """The compact form's pools: operations with the same effects and the same orders."""
    effects = {operation.id: tuple(sorted(operation.effects)) for operation in game.operations}
    pools: dict[tuple[tuple[Effect, ...], bool], list[str]] = {}
    for name in allowed(game):
        pools.setdefault((effects[name], name in game.pinned), []).append(name)
    return [tuple(pool) for pool in pools.values()]


def split(pools: Sequence[Pool], apart: Collection[str]) -> list[Pool]:
    """Each pool as two: these operations, and the rest."""
    halves = (
        tuple(name for name in pool if (name in apart) == side) for pool in pools for side in (True, False)
    )
    return [half for half in halves if half]


def thinned(game: Game, pools: Sequence[Pool]) -> list[Pool]:
    """Set aside the weakest pools of the busiest areas, until the rest can be solved."""
    effects = {operation.id: operation.effects for operation in game.operations}
    deterrents = {area.id: area.attacker_attacked - area.attacker_defended for area in game.areas}
    hindrance = {
        pool: len(pool) * sum(min(e.cost, e.protection * deterrents[e.area]) for e in effects[pool[0]])
        for pool in pools
    }
    kept = list(pools)
    while sum((sizes := count_attacks(game, kept)).values()) > MOST_ATTACKS_SOLVED:
        busiest = max(sizes, key=sizes.__getitem__)
        spare = sum(map(len, kept)) - game.resources
        there = (pool for pool in kept if any(effect.area == busiest for effect in effects[pool[0]]))
        choices = [pool for pool in there if pool[0] not in game.pinned and len(pool) <= spare]
        if not choices:
            cause = f"so many different operations must run in {quoted(busiest)} that the attacker has"
            raise Fault(
                f"{cause} more than the {MOST_ATTACKS_SOLVED:,} attacks that can be weighed", "operations"
            )
        kept.remove(min(choices, key=hindrance.__getitem__))
    return kept


def uniform(game: Game) -> Plan:
    """Every set of operations that keeps the orders is equally likely."""
    pools = split([tuple(allowed(game))], game.pinned)
    free = game.resources - len(set(game.pinned))
    counts = tuple(len(pool) if pool[0] in game.pinned else min(free, len(pool)) for pool in pools)
    return Plan(tuple(pools), (counts,), (1.0,))
