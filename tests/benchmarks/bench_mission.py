"""Whole exercises without the window, and a fork, each beside bare SimPy events timed in the same run.

With `RALLYPOINT_DATA` set it plays a city too. The argument `huge` adds a city with ten times the team.
"""

import os
import resource
import statistics
import sys
import tempfile
import time
from pathlib import Path

import simpy

from rallypoint.scenarios.generating import generate
from rallypoint.scenarios.loading import load_scenario, shipped
from rallypoint.simulator.mission import Mission
from rallypoint.strategies.evaluation.running import run
from rallypoint.strategies.registry import make_strategy

RUNS = 30


def seconds(work, *arguments, **options):
    started = time.process_time()
    work(*arguments, **options)
    return time.process_time() - started


def bare_event_seconds(events=200_000):
    def tick(environment):
        for _ in range(events):
            yield environment.timeout(1)

    environment = simpy.Environment()
    environment.process(tick(environment))
    return seconds(environment.run) / events


def parks():
    print("exercise under assisted    first run    median     worst  bare events      fork")
    for name in [name for name in shipped() if name.startswith("park")]:
        scenario, unit = load_scenario(name), bare_event_seconds()
        runs = [seconds(run, scenario, seed=seed) for seed in range(RUNS)]
        midway = Mission(scenario, make_strategy("assisted", scenario.briefing)).run(45)
        fork = statistics.median(seconds(midway.fork) for _ in range(RUNS))
        usual = statistics.median(runs)
        milliseconds = "".join(f"{each * 1e3:7.0f} ms" for each in (runs[0], usual, max(runs)))
        print(f"{name:26}{milliseconds}{usual / unit:13,.0f}{fork * 1e3:7.1f} ms")


def city(ground, agents, sites):
    with tempfile.TemporaryDirectory() as folder:
        generate(folder, ground, sites=sites, agents=agents, seed=1)
        scenario = load_scenario(folder)
    before = bare_event_seconds()
    an_hour = seconds(run, scenario, seed=1) * 60 / scenario.briefing.minutes
    unit = (before + bare_event_seconds()) / 2
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{agents:6}{sites:7}{3600 / an_hour:17,.0f}{an_hour / unit:21,.0f}{megabytes:10,.0f} MB")


def main():
    parks()
    if data := os.environ.get("RALLYPOINT_DATA"):
        print("\nagents  sites  times real time  bare events an hour  peak memory")
        for scale in (1, 10) if "huge" in sys.argv else (1,):
            city(Path(data, "maps", "porto-alegre.osm.pbf"), 200 * scale, 300 * scale)


if __name__ == "__main__":
    main()
