"""Random games of operations, and their full normal form."""

from itertools import combinations, product
from math import prod
from random import Random

import numpy as np
from tour_games import payoffs

from rallypoint.scenarios.patrol.games.operations import Area, Effect, Game, Operation


def game_of(rng, areas, effects, units):
    rows = tuple(Area(f"a{number}", *payoffs(rng)) for number in range(areas))
    return Game(rows, tuple(Operation(f"o{n}", tuple(each)) for n, each in enumerate(effects)), units)


def one_area(seed, operations, kinds, units=5):
    """The paper's first experiment."""
    rng = Random(seed)
    costs = [cost / 2 for cost in rng.sample(range(1, 13), kinds)]
    return game_of(rng, 1, [[Effect("a0", 1.0, costs[n % kinds])] for n in range(operations)], units)


def many_areas(seed, areas, scattered=False, units=5):
    """Its second and third: three operations an area, or as many in all with at least one in each."""
    rng = Random(seed)
    costs = [rng.randint(1, 12) / 2 for _ in range(areas)]
    places = [rng.randrange(areas) if scattered and n >= areas else n % areas for n in range(3 * areas)]
    return game_of(rng, areas, [[Effect(f"a{place}", 1.0, costs[place])] for place in places], units)


def airport(seed, areas, kinds, units, copies=(1, 1)):
    """Operations that protect in part, and often a second area too."""
    rng = Random(seed)
    effects = []
    for kind in range(kinds):
        reach = sorted({kind % areas, rng.choice([kind % areas, rng.randrange(areas)])})
        each = [Effect(f"a{place}", rng.randint(3, 10) / 10, rng.randint(0, 12) / 2) for place in reach]
        effects += [each] * rng.randint(*copies)
    return game_of(rng, areas, effects, units)


def every_shift(game):
    names = [operation.id for operation in game.operations if operation.id not in game.forbidden]
    shifts = combinations(names, min(game.resources, len(names)))
    return [shift for shift in shifts if set(game.pinned) <= set(shift)]


def spelt_out(plan):
    """A plan's shifts, and their chances."""
    shifts, chances = [], []
    for counts, chance in zip(plan.counts, plan.chances, strict=True):
        picks = [sum(pick, ()) for pick in product(*map(combinations, plan.pools, counts))]
        shifts += picks
        chances += [chance / len(picks)] * len(picks)
    return shifts, chances


def matrices(game, shifts):
    """The defender's payoffs and the attacker's: a row a shift, and a column an attack."""
    defender, attacker = [], []
    for area in game.areas:
        near = {op.id: effect for op in game.operations for effect in op.effects if effect.area == area.id}
        for avoided in (names for size in range(len(near) + 1) for names in combinations(near, size)):
            cost = sum(near[name].cost for name in avoided)
            met = [[near[name] for name in shift if name in near and name not in avoided] for shift in shifts]
            success = np.array([prod(1 - effect.protection for effect in effects) for effects in met])
            defender.append(success * area.defender_attacked + (1 - success) * area.defender_defended + cost)
            attacker.append(success * area.attacker_attacked + (1 - success) * area.attacker_defended - cost)
    return np.array(defender).T, np.array(attacker).T
