"""Patrols small enough to solve on paper."""

from rallypoint.maps.ground import Ground
from rallypoint.scenarios.loading import build_scenario

FORK = Ground.from_lines([[(0, 0), (200, 0)], [(200, 0), (400, 100)], [(200, 0), (400, -100)]])
"""From the gate, `road_1` leads to a fork. Then `road_2` and `road_3` lead to the bank and to the school."""
RING = Ground.from_lines([[(0, 0), (200, 100), (400, 0)], [(0, 0), (200, -100), (400, 0)]])
"""Two roads from the gate to the bank."""


def ring(**keys):
    sites = {"gate": {"at": [0, 0]}, "bank": {"at": [400, 0], "value": 6}}
    return build_scenario(
        {"kind": "checkpoints", "sites": sites, "entries": ["gate"], "units": 1} | keys, RING
    )


def _fork(kind, gate, keys):
    sites = {"gate": {"at": [0, 0]} | gate, "bank": {"at": [400, -100], "value": 6}}
    sites["school"] = {"at": [400, 100], "value": 3}
    return build_scenario({"kind": kind, "sites": sites, "units": 1} | keys, FORK)


def fork(**keys):
    return _fork("checkpoints", {}, {"entries": ["gate"]} | keys)


def rounds(**keys):
    """One unit covers the bank 2/3 of the time and the school 1/3, so either attack loses 2."""
    tours = {"north": ["school"], "south": ["bank"], "west": ["gate", "school"]}
    return _fork("tours", {"value": 1}, {"tours": tours} | keys)


def searches(**keys):
    """As `rounds`, but each search stops half of the attacks, and is too dear to circumvent."""
    operations = {
        f"{area}_search": {"protects": {area: {"protection": 0.5, "cost": 100}}}
        for area in ("bank", "school")
    }
    return _fork("operations", {}, {"operations": operations} | keys)
