"""The strategies for checkpoints, tours and operations."""

from rallypoint.strategies.catalogue.entry import Entry
from rallypoint.strategies.patrol.missions.planning import BEST
from rallypoint.strategies.patrol.missions.strategy import Patrols

_LINES = {
    "checkpoints": {
        "planned": "The optimal mix of checkpoints, by a double oracle.",
        "uniform": "Every road is as likely.",
        "radius": "RANGER's marginals, by guarding one ring round the entries.",
        "comb": "RANGER's marginals, met exactly.",
        "independent": "Each unit draws a road for itself, by RANGER's marginals.",
        "minimum-cut": "Evenly over the fewest roads that part the entries from the targets.",
        "entry-incident": "Evenly over the roads at the entries.",
        "weighted-target": "The roads at the targets, in proportion to their values.",
    },
    "tours": {
        "planned": "The optimal mix of tours, by ASPEN.",
        "uniform": "The tours take even turns.",
        "branch-and-price": "ASPEN without its bounds, and with the same budget of work.",
        "eraser-c": "ERASER-C's marginals, then the nearest mix that can be run.",
    },
    "operations": {
        "planned": "The optimal mix of operations.",
        "uniform": "Every set of operations is as likely.",
        "compact": "The paper's compact form: identical operations run equally often.",
        "full": "The full game, solved with every operation told apart.",
    },
}


def _entry(line: str, method: str) -> Entry:
    return Entry(line, lambda _: Patrols(method))


ENTRIES = {
    kind: {name: _entry(line, BEST[kind] if name == "planned" else name) for name, line in lines.items()}
    for kind, lines in _LINES.items()
}
