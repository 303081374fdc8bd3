"""ASPEN beside its paper's figures and OpenSpiel's Stackelberg LP.

With no argument it runs everything. Otherwise name parts: `speed`, `peer`, `methods`, `lengths`, or `paper`
for the last two. Times are seconds of one core.
"""

import sys
from math import inf
from pathlib import Path
from statistics import fmean
from time import process_time

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

from tour_games import every_shift, flights, matrices

from rallypoint.strategies.patrol.schedules.solving import Method, solve
from rallypoint.strategies.stopping import Stop

GAMES, MOST_SECONDS = 3, 10
"""For each size in the paper's experiments. It had 10 to 15 games, and 30 minutes."""
SIZES = {
    (200, 600, 10): "126, 204, 1532",
    (200, 600, 30): "263, 314, 1976",
    (200, 600, 50): "327, 426, 1393",
    (200, 1000, 10): "5.34 s, 29.26 s, over 30 min",
    (400, 600, 10): "",
}
"""Targets, schedules and units, with the paper's columns or times for the three methods."""
COLUMNS = {5: (456, 518, 658), 10: (510, 733, 941), 15: (649, 920, 1092), 20: (937, 1114, 1124)}
"""The paper's, by units, for schedules of three, four and five targets."""
PEER_SIZES = (10, 20, 2), (20, 40, 3), (30, 50, 3), (40, 70, 3), (60, 120, 3)
PEER_SECONDS = 10
"""The peer gets no larger game after one that took this long."""


class ProcessorStop(Stop):
    def __init__(self, seconds):
        super().__init__()
        self._end = process_time() + seconds

    @property
    def due(self):
        return process_time() >= self._end


def timed(game, method=Method.ASPEN, seconds=inf, **options):
    began = process_time()
    answer = solve(game, method, stop=ProcessorStop(seconds), **options)
    return process_time() - began, answer


def cell(games, method):
    times, answers = zip(*(timed(game, method, MOST_SECONDS) for game in games), strict=True)
    proven = sum(answer.optimal for answer in answers)
    return f"{fmean(times):6.2f} s {fmean(a.columns for a in answers):5.0f} col {proven}/{len(games)}"


def speed():
    print("\n200 targets and 1,000 schedules, over 10 games")
    for length, units, gap in ((2, 10, 0), (5, 20, 0.01)):
        runs = [timed(flights(seed, 200, 1000, units, length), seconds=60, gap=gap) for seed in range(10)]
        times = [seconds for seconds, _ in runs]
        figures = f"mean {fmean(times):.2f} s, longest {max(times):.2f} s"
        print(f"{length} targets a schedule, {units} units: {figures}, gap {max(a.gap for _, a in runs):.2%}")


def peer():
    try:
        import pyspiel
        from open_spiel.python.algorithms.stackelberg_lp import solve_stackelberg
    except ImportError:
        print("\nOpenSpiel or cvxpy is not installed, so there is no peer: install the `bench` extra")
        return
    print("\ntargets schedules units   shifts  OpenSpiel      ours   ratio  difference in value")
    for size in PEER_SIZES:
        game = flights(0, *size)
        shifts = {frozenset(name for t in shift for name in t.targets): shift for shift in every_shift(game)}
        table = pyspiel.create_matrix_game(*(side.tolist() for side in matrices(game, shifts.values())))
        began = process_time()
        value = solve_stackelberg(table)[2]
        theirs = process_time() - began
        ours, answer = timed(game)
        figures = f"{theirs:8.2f} s {ours:7.3f} s {theirs / ours:7.0f}  {value - answer.defender_utility:.1e}"
        print(f"{size[0]:7} {size[1]:9} {size[2]:5} {len(shifts):8,} {figures}", flush=True)
        if theirs > PEER_SECONDS:
            break


def methods():
    compared = Method.ASPEN, Method.ERASER_C, Method.BRANCH_AND_PRICE
    print(f"\nMean time, columns and games proven in {MOST_SECONDS} s: {', '.join(compared)}, and the paper")
    for size, paper in SIZES.items():
        games = [flights(seed, *size) for seed in range(GAMES)]
        print(f"{size!s:16}", *(cell(games, method) for method in compared), paper, sep=" | ", flush=True)


def lengths():
    print("\nASPEN on 200 targets and 1,000 schedules of 3, 4 and 5 targets, with the paper's columns")
    for units, paper in COLUMNS.items():
        samples = ([flights(seed, 200, 1000, units, length) for seed in range(GAMES)] for length in (3, 4, 5))
        print(
            f"{units:2} units",
            *(cell(games, Method.ASPEN) for games in samples),
            paper,
            sep=" | ",
            flush=True,
        )


if __name__ == "__main__":
    asked = " ".join(sys.argv[1:]).replace("paper", "methods lengths").split()
    for part in (speed, peer, methods, lengths):
        if not asked or part.__name__ in asked:
            part()
