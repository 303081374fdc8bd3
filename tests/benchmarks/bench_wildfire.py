"""The wildfire mission's own plans through a million sampled flights, and the time of a sale in mid-run.

Usage: python tests/benchmarks/bench_wildfire.py [flights | speed]
"""

import statistics
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

from wildfires import commanded, flown_again, of_type, planned_risk, start

from rallypoint.simulator.wildfire.events import Declined, Granted
from rallypoint.simulator.wildfire.facts import TERMS, Terms

FLIGHTS = 1_000_000


def flights():
    print("strategy    orders  bound   planned risk  failure rate  95% interval")
    for strategy in ("mira", "equal-risk"):
        ordered = commanded(start(strategy, risk_bound="0.12%"), "0.1%")
        assert not of_type(ordered, Declined), of_type(ordered, Declined)
        for orders, mission in ((0, start(strategy).run()), (4, ordered)):
            trial, bound = flown_again(mission, FLIGHTS), mission.truth.get(Terms, TERMS).bound
            figures = f"{planned_risk(mission):<14.6f}{trial.rate:<14.6f}"
            print(
                f"{strategy:12}{orders:<8}{bound:<8g}{figures}" + "{:.6f} to {:.6f}".format(*trial.interval)
            )


def speed():
    print("strategy    ms from an order to its grant, for all six aircraft together")
    for strategy in ("mira", "equal-risk"):
        before, times = start(strategy).run(0.5), []
        for number in range(7):  # Each has its own bound, so that no answer is remembered.
            mission = before.fork()
            mission.order(f"set risk bound to {0.002 + 0.0003 * number}")
            began = time.process_time()
            while len(of_type(mission, Granted)) < 2:
                mission.run(mission.now + 0.002)
            times.append(1000 * (time.process_time() - began))
        print(f"{strategy:12}{statistics.median(times):.0f}")


if __name__ == "__main__":
    for part in sys.argv[1:] or ("flights", "speed"):
        {"flights": flights, "speed": speed}[part]()
