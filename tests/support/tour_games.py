"""Random games of tours, and their values by listing every shift."""

from random import Random

import numpy as np
from scipy.optimize import linprog

from rallypoint.scenarios.patrol.games.tours import Game, Resource, Target, Tour


def payoffs(rng):
    return [sign * rng.randint(1, 20) for sign in (1, -1, -1, 1)]


def flights(seed, targets, schedules, units, length=2):
    """As in the paper, a schedule of two is a departure and a return. Longer ones are any targets."""
    rng = Random(seed)
    names = [f"t{number}" for number in range(targets)]
    rows = tuple(Target(name, *payoffs(rng)) for name in names)
    tours = {}
    while len(tours) < schedules:
        halves = rng.choice(names[::2]), rng.choice(names[1::2])
        tours[halves if length == 2 else tuple(sorted(rng.sample(names, length)))] = None
    return Game(rows, (Resource("marshals", units, tuple(tours)),))


def small_game(rng):
    names = [f"t{number}" for number in range(rng.randint(3, 8))]
    resources = tuple(
        Resource(
            f"r{kind}",
            rng.randint(0, 3),
            tuple(tuple(rng.sample(names, rng.randint(1, 3))) for _ in range(rng.randint(1, 7))),
        )
        for kind in range(rng.randint(1, 3))
    )
    return Game(tuple(Target(name, *payoffs(rng)) for name in names), resources)


def covered(shift):
    return [name for tour in shift for name in tour.targets]


def keeps_orders(game, shift):
    def holds(post):
        if isinstance(post, Tour):
            return any(t.resource == post.resource and set(t.targets) == set(post.targets) for t in shift)
        return post in covered(shift)

    return all(map(holds, game.pinned)) and not any(map(holds, game.forbidden))


def can_run(game, shift):
    staffed = all(sum(tour.resource == r.id for tour in shift) <= r.count for r in game.resources)
    listed = all(any(t.resource == r.id and t.targets in r.schedules for r in game.resources) for t in shift)
    return staffed and listed and len(covered(shift)) == len(set(covered(shift)))


def every_shift(game):
    shifts = [()]
    for tour in (Tour(r.id, schedule) for r in game.resources for schedule in r.schedules):
        shifts += [(*shift, tour) for shift in shifts if can_run(game, (*shift, tour))]
    return [shift for shift in shifts if keeps_orders(game, shift)]


def matrices(game, shifts):
    """The defender's payoffs and the attacker's: a row a shift, and a column a target."""
    cover = np.array([[target.id in covered(shift) for target in game.targets] for shift in shifts])
    table = np.array([target.payoffs for target in game.targets], float).T
    return np.where(cover, table[0], table[1]), np.where(cover, table[2], table[3])


def stackelberg(defender, attacker):
    """One linear program for each of the attacker's columns."""
    rows, columns = defender.shape
    programs = (
        linprog(-defender[:, j], attacker.T - attacker[:, j], np.zeros(columns), np.ones((1, rows)), [1])
        for j in range(columns)
    )
    return max(-program.fun for program in programs if program.status == 0)


def response(chances, defender, attacker):
    """The defender's utility against a best response."""
    gains = np.dot(chances, attacker)
    return np.dot(chances, defender)[gains >= gains.max() - 1e-7].max()
