"""The kinds of mission, by name."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import Any

from rallypoint.scenarios.model import Briefing
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.facts import Mode
from rallypoint.simulator.kind import Kind
from rallypoint.simulator.timeline import spells

_MODULES: Mapping[str, str] = {
    "rescue": "rescue.kind",
    "flood": "flood.kind",
    "checkpoints": "patrol.kind",
    "tours": "patrol.kind",
    "operations": "patrol.kind",
    "wildfire": "wildfire.kind",
    "courier": "courier.kind",
}
"""The module that holds each one, in its `KINDS`. It is imported when it is first wanted."""


def kind_of(briefing: Briefing) -> Kind[Any]:
    return _named(briefing.kind)


@cache
def _named(name: str) -> Kind[Any]:
    kinds: Mapping[str, Kind[Any]] = import_module(f"rallypoint.simulator.{_MODULES[name]}").KINDS
    return kinds[name]


def measure(briefing: Briefing, chronicle: Chronicle, now: float) -> dict[str, float]:
    """The kind's own figures, and how the team spent its time."""
    minutes = dict.fromkeys(Mode, 0.0)
    for agent in briefing.team:
        for spell in spells(chronicle, agent, now):
            minutes[spell.mode] += spell.end - spell.start
    own = kind_of(briefing).measure(briefing, chronicle, now)
    return own | {f"minutes_{mode}": spent for mode, spent in minutes.items()}
