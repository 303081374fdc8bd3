"""Floods small enough to work out by hand, on the street where a kilometre takes a minute."""

from stories import STREET, km

from rallypoint.maps.ground import Ground
from rallypoint.scenarios.loading import build_scenario
from rallypoint.simulator.mission import Mission
from rallypoint.strategies.registry import make_strategy


def flood(crews, tasks, strategy="assisted", *, later=0, **more):
    """`crews` maps a name to its kilometre, and `tasks` maps a kilometre to a workload and a deadline.

    The last `later` of the tasks call in one by one, five minutes apart.
    """
    names = {east: f"site_{east}" for east in tasks}
    data = {
        "kind": "flood",
        "minutes": 60,
        "base": [0, 0],
        "team": {name: km(east) for name, east in crews.items()},
        "reserves": 1,
        "sites": {name: km(east) for east, name in names.items()},
        "tasks": {
            "at_start": len(tasks) - later,
            "later": later,
            "every": 5,
            "workload": "1-59",
            "deadline": "1-60",
        },
        "roads": {"slowdown": 1, "pace": 1},
        "link": {"delay_seconds": 0.1, "loss": 0},
        **more,
    }
    pins = {}
    for turn, (east, (workload, deadline)) in enumerate(tasks.items()):
        site = names[east]
        pins |= {
            f"call/{site}": turn / len(tasks),
            f"workload/{site}": workload,
            f"deadline/{site}": deadline,
        }
    scenario = build_scenario(data, Ground.from_lines(STREET, kmh=60))
    made = make_strategy(strategy, scenario.briefing) if isinstance(strategy, str) else strategy
    return Mission(scenario, made, pins=pins)
