"""The strategies by name."""

from collections.abc import Mapping
from importlib import import_module

from rallypoint.maps.files import InputError
from rallypoint.scenarios.model import Briefing
from rallypoint.scenarios.revealed import FIELD_TEAM
from rallypoint.scenarios.text import nearest
from rallypoint.simulator.strategy import BringsGuidance, Strategy
from rallypoint.strategies import plugins
from rallypoint.strategies.catalogue.entry import Entry

DEFAULT = "assisted"
"""All that we have. Where a kind of mission has no strategy of this name, it stands for the first."""

_MODULES: Mapping[str, str] = {
    "rescue": "rescue",
    "flood": "flood",
    "checkpoints": "patrol",
    "tours": "patrol",
    "operations": "patrol",
    "wildfire": "wildfire",
    "courier": "courier",
}
"""The module of the catalogue that holds each kind's `ENTRIES`. It is imported when it is first wanted."""


def _built_in(kind: str) -> Mapping[str, Entry]:
    module = import_module(f"rallypoint.strategies.catalogue.{_MODULES[kind]}")
    entries: Mapping[str, Entry] = module.ENTRIES[kind]
    return entries


def strategies(kind: str = "rescue") -> Mapping[str, str]:
    """The name of each strategy for a kind of mission, with a line on what it is. Plugins come last."""
    own = _built_in(kind)
    added = {name: line for name, line in plugins.descriptions().items() if name not in own}
    return {name: entry.line for name, entry in own.items()} | added


def successor(name: str) -> str:
    """The strategy that goes on from a record: its own, unless people played it."""
    return DEFAULT if name == FIELD_TEAM else name


def proper_name(name: str, briefing: Briefing) -> str:
    key, own = name.strip().lower(), _built_in(briefing.kind)
    return next(iter(own)) if key == DEFAULT and key not in own else key


def make_strategy(name: str, briefing: Briefing) -> Strategy:
    """A fresh strategy, for one mission."""
    key, own = proper_name(name, briefing), _built_in(briefing.kind)
    make = own[key].make if key in own else plugins.maker(key)
    if not make:
        known = list(dict.fromkeys([*own, *plugins.installed()]))
        close = nearest(name, known)
        hint = f"did you mean {close}?" if close else f"choose from {', '.join(known)}"
        raise InputError(f"there is no strategy named {name!r} for a {briefing.kind} mission; {hint}")
    return make(briefing)


def check_follows_guidance(name: str, briefing: Briefing) -> None:
    """Refuse guidance for a strategy that would ignore it, because it starts with its own."""
    strategy = make_strategy(name, briefing)
    if isinstance(strategy, BringsGuidance) and strategy.guidance is not None:
        raise InputError(f"{name} starts with its own guidance: to play yours, use {DEFAULT}")
