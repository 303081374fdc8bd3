"""The shipped patrols under each strategy and attacker: `python tests/benchmarks/bench_patrols.py [RUNS]`."""

import math
import statistics
import sys
import time

from rallypoint.scenarios.loading import load_scenario
from rallypoint.scenarios.patrol.model import Habit
from rallypoint.strategies.evaluation.running import run
from rallypoint.strategies.registry import strategies


def main(runs):
    print("exercise | strategy | predicted | worst tie |", " | ".join(Habit), "| seconds a run")
    for name in ("city-checkpoints", "transit-tours", "airport-operations"):
        scenarios = [load_scenario(name, {"attacker": habit}) for habit in Habit]
        for strategy in strategies(scenarios[0].briefing.kind):
            metrics = run(scenarios[0], strategy).metrics
            cells, start = [f"{metrics['expected']:.2f}", f"{metrics['worst_tie']:.2f}"], time.process_time()
            if strategy in ("planned", "uniform"):
                for scenario in scenarios:
                    scores = [run(scenario, strategy, seed=seed).score for seed in range(runs)]
                    error = statistics.stdev(scores) / math.sqrt(runs)
                    cells.append(f"{statistics.fmean(scores):.2f} ± {2 * error:.2f}")
                cells.append(f"{(time.process_time() - start) / runs / len(scenarios):.2f}")
            print(name, strategy, *cells, sep=" | ", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 20)
