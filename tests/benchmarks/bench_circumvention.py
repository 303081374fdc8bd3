"""The full game timed against the compact form and the exact method, on the paper's three experiments.

With no argument it runs everything. `paper` runs only those, and `speed` only larger games and the peer.
Times are seconds of one core.
"""

import sys
from math import comb
from pathlib import Path
from statistics import fmean
from time import process_time

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

from operation_games import airport, every_shift, many_areas, matrices, one_area

from rallypoint.strategies.patrol.circumvention.pools import fits
from rallypoint.strategies.patrol.circumvention.solving import Method, solve

GAMES = 20
"""For each size, as in the paper."""
EXPERIMENTS = {
    **{f"1 area, {n} operations, 1 type": (one_area, n, 1) for n in (7, 10, 12, 20)},
    **{f"1 area, {n} operations, 2 types": (one_area, n, 2) for n in (10, 20)},
    **{f"1 area, {n} operations, 4 types": (one_area, n, 4) for n in (10,)},
    **{f"{n} areas, 3 operations each": (many_areas, n) for n in (4, 5, 10)},
    **{f"{n} areas, {3 * n} scattered": (many_areas, n, True) for n in (4, 5)},
}
LARGE = (6, 14, 5), (10, 40, 10), (100, 300, 40)
PEER_SIZES = (3, 8, 3), (4, 12, 4), (6, 15, 4)
"""Areas, operations and units."""


def timed(games, method):
    began = process_time()
    answers = [solve(game, method) for game in games]
    return (process_time() - began) / len(games), answers


def paper():
    print(f"\n5 units, mean of {GAMES} games{'full':>18}   compact     exact  compact falls short in")
    for name, (make, *size) in EXPERIMENTS.items():
        games = [make(seed, *size) for seed in range(GAMES)]
        (compact, even), (exact, best) = timed(games, Method.COMPACT), timed(games, Method.EXACT)
        values = [answer.defender_utility for answer in best]
        full = "too large"
        if all(fits(game, [(operation.id,) for operation in game.operations]) for game in games):
            seconds, answers = timed(games, Method.FULL)
            assert all(
                abs(a.defender_utility - value) < 1e-5 for a, value in zip(answers, values, strict=True)
            )
            full = f"{seconds:.3f} s"
        short = sum(a.defender_utility < value - 1e-5 for a, value in zip(even, values, strict=True))
        print(f"{name:33} {full:>9} {compact:7.3f} s {exact:7.3f} s  {short}", flush=True)


def speed():
    print("\nDifferent operations that protect in part, mean of 5 games")
    for areas, count, units in LARGE:
        seconds, answers = timed([airport(seed, areas, count, units) for seed in range(5)], Method.EXACT)
        size = f"{areas} areas, {count} operations, {units} units ({comb(count, units):.1e} shifts)"
        print(f"{size}: {seconds:.2f} s, {sum(answer.optimal for answer in answers)} proven", flush=True)
    peer()


def peer():
    try:
        import pyspiel
        from open_spiel.python.algorithms.stackelberg_lp import solve_stackelberg
    except ImportError:
        print("\nOpenSpiel or cvxpy is not installed, so there is no peer: install the `bench` extra")
        return
    print("\n shifts attacks  OpenSpiel      ours   ratio  difference in value")
    for size in PEER_SIZES:
        game = airport(0, *size)
        defender, attacker = matrices(game, every_shift(game))
        table = pyspiel.create_matrix_game(defender.tolist(), attacker.tolist())
        began = process_time()
        value = solve_stackelberg(table)[2]
        theirs = process_time() - began
        ours, answers = timed([game] * 3, Method.EXACT)
        difference = value - fmean(answer.defender_utility for answer in answers)
        figures = f"{theirs:8.2f} s {ours:7.3f} s {theirs / ours:7.0f}  {difference:.1e}"
        print(f"{defender.shape[0]:7,} {defender.shape[1]:7} {figures}", flush=True)


if __name__ == "__main__":
    for part in (paper, speed):
        if not sys.argv[1:] or part.__name__ in sys.argv:
            part()
