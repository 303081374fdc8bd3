"""Prints the table in results.md: `python docs/make_results.py [RUNS]`."""

import sys

from rallypoint.scenarios import load_scenario
from rallypoint.scenarios.rescue.templates import TEMPLATES
from rallypoint.strategies import Entrant, compare
from rallypoint.strategies.sandbox.repair.manager import Objective, RepairManager
from rallypoint.strategies.sandbox.rescue import RescueManager
from rallypoint.strategies.stac.allocation import MostPointsAMinute
from rallypoint.strategies.stac.owner import Owners
from rallypoint.strategies.stac.strategy import Stac
from rallypoint.strategies.stac.walker import Walker

PARKS = ("park-balanced", "park-repairs", "park-casualties")
FIRST_SEED = 1000
"""Well clear of the seeds that the guidance and the reasoners were tuned on."""
RADIOS = {"as assumed": "1", "doubled": "2", "halved": "0.5", "zero": "0"}


def stac_scoring_by_idle_time(briefing):
    owners = Owners(RescueManager(), lambda seed: RepairManager(Objective.IDLE))
    return Stac(Walker(MostPointsAMinute(), allocates_the_unguided=False), owners)


def lead(better, worse):
    difference = better.against(worse)
    return f"{difference.lead:+.1%} ± {difference.ci95 / worse.mean:.1%}"


def column(park, runs):
    radios = [
        Entrant(name, "radio", settings={"radio.delay_factor": factor}) for name, factor in RADIOS.items()
    ]
    idle = Entrant("idle", stac_scoring_by_idle_time)
    entrants = ["stac", "stac-simple", idle, "assisted", "greedy", *radios, *TEMPLATES]
    rows = {row.name: row for row in compare(load_scenario(park), entrants, runs=runs, seed=FIRST_SEED).rows}
    stac, assisted = rows["stac"], rows["assisted"]
    best = max((rows[name] for name in TEMPLATES), key=lambda row: row.mean)
    return [
        f"{stac.mean:,.0f} ± {stac.ci95:.0f} ({stac.mean / stac.metrics['points_available']:.0%})",
        lead(stac, rows["stac-simple"]),
        lead(stac, rows["idle"]),
        f"{lead(assisted, best)} (`{best.name}`)",
        lead(assisted, rows["greedy"]),
        *(lead(stac, rows[name]) for name in RADIOS),
    ]


def main(runs=60):
    labels = [
        ("`stac`: score, and share of the points there were", "not given"),
        ("`stac` over `stac-simple`", "+5.8%, +8.4%, +24.8%"),
        ("`stac` over itself with repair policies scored by idle time", ""),
        ("shipped guidance over the best of nine templates", "ahead of all nine"),
        ("shipped guidance over `greedy`", ""),
        *(
            (f"`stac` over `radio`, delays {name}", "ahead" if factor == "1" else "")
            for name, factor in RADIOS.items()
        ),
    ]
    columns = [column(park, runs) for park in PARKS]
    print(f"| | {' | '.join(f'`{park}`' for park in PARKS)} | the paper |\n|---|---|---|---|---|")
    for (label, paper), *cells in zip(labels, *columns, strict=True):
        print(f"| {label} | {' | '.join(cells)} | {paper} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
