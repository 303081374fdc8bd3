"""A mail round small enough to work out by hand.

a ── top ── b ── end ── c      A robot takes a minute for each 100 m: 2 for `top` and 1 for `end`.
└─ bypass ──┘                  The bypass takes 4. Handling takes half a minute.
"""

from dataclasses import replace

from rallypoint.maps.ground import Ground
from rallypoint.scenarios.loading import build_scenario
from rallypoint.simulator.courier.facts import Letter
from rallypoint.simulator.mission import Mission
from rallypoint.strategies.registry import make_strategy

LINES = {
    "Top": [(0, 0), (200, 0)],
    "End": [(200, 0), (300, 0)],
    "Bypass": [(0, 0), (0, -100), (200, -100), (200, 0)],
}
_PLAIN = Ground.from_lines(LINES.values(), kmh=6)
GROUND = Ground(tuple(replace(road, name=name) for road, name in zip(_PLAIN.roads, LINES, strict=True)))


def post_room(**changes):
    data = {
        "kind": "courier",
        "minutes": 200,
        "team": 1,
        "sites": {"a": {"at": [0, 0]}, "b": {"at": [200, 0]}, "c": {"at": [300, 0]}},
        "requests": {"count": 0, "handling": 0.5},
        "roads": {"slowdown": 1, "pace": 1},
        "link": {"delay_seconds": 0, "loss": 0},
    }
    return build_scenario(data | changes, GROUND)


def mail_round(strategy="assisted", seed=0, **changes):
    scenario = post_room(**changes)
    return Mission(scenario, make_strategy(strategy, scenario.briefing), seed=seed)


def send(mission, way, minutes):
    """Add a request such as "a to c", and give the robots a moment to answer."""
    mission.order(f"add request from {way} within {minutes} minutes")
    return mission.run(mission.now + 0.001)


def letter(mission, number):
    return mission.truth.get(Letter, f"request_{number}")


def happened(mission, kind):
    return [event for event in mission.events if isinstance(event, kind)]
