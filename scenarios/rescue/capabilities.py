"""What agents can do, in the words that guidance uses.

The capabilities and their classes are those of section 4.1.1 of Maheswaran, Rogers, Sanchez and Szekely,
"Human-Agent Collaborative Optimization of Real-Time Distributed Dynamic Multi-Agent Coordination".
Its `generic` is our `load_serious`, and `clear_block` is our own.
"""

from collections.abc import Iterable, Mapping
from enum import StrEnum


class Trade(StrEnum):
    GAS = "gas"
    POWER = "power"
    WATER = "water"


LOAD_SERIOUS = "load_serious"
LOAD_CRITICAL = "load_critical"
ASSIST_LOAD_CRITICAL = "assist_load_critical"
SURVEY_INJURED = "survey_injured"
CLEAR_BLOCK = "clear_block"

MEDICAL = "medical"
"""The skill of loading a critical casualty alone."""
SURVEY = "survey"
"""The skill of surveying a station of any trade."""
SKILLS = (*(f"{trade}_{level}" for trade in Trade for level in ("major", "minor")), MEDICAL, SURVEY)

ALIASES = {"generic": LOAD_SERIOUS}


def _classes_in(trade: Trade) -> dict[str, tuple[str, ...]]:
    own, main = trade.value, f"{trade}_main"
    return {
        f"{trade}_major": (own, main),
        f"{trade}_minor": (own, main),
        f"survey_{trade}_main": (own, main, "survey"),
        f"survey_{trade}_sub": (own, "survey"),
        f"turn_off_{trade}_main": (own, main, "turnoffs"),
        f"turn_off_{trade}_sub": (own, "turnoffs"),
        f"pickup_{trade}_kit": (own, "pickup"),
        f"dropoff_{trade}_kit": (own, "dropoff"),
    }


CAPABILITIES: Mapping[str, tuple[str, ...]] = {
    **{capability: classes for trade in Trade for capability, classes in _classes_in(trade).items()},
    LOAD_CRITICAL: ("critical", "injured"),
    ASSIST_LOAD_CRITICAL: ("critical", "injured"),
    SURVEY_INJURED: ("injured", "survey"),
    LOAD_SERIOUS: ("serious", "injured"),
    CLEAR_BLOCK: ("roads",),
}
"""Each capability, with the classes that it belongs to."""

MEANING: Mapping[str, frozenset[str]] = {
    name: frozenset(each for each, classes in CAPABILITIES.items() if name == each or name in classes)
    for capability, own_classes in CAPABILITIES.items()
    for name in (capability, *own_classes)
}
"""Each name of a capability or a class, with the capabilities that it stands for."""


def capabilities_of(skills: Iterable[str]) -> frozenset[str]:
    """Anyone can carry, load and clear. Stations take a skill, and a major one includes the minor."""
    held = set(skills)
    able = set().union(*(MEANING[name] for name in ("injured", "pickup", "dropoff", "roads")))
    if SURVEY in held:
        able |= MEANING["survey"]
    for trade in Trade:
        if f"{trade}_major" in held:
            able |= MEANING[trade]
        elif f"{trade}_minor" in held:
            able |= MEANING[trade] - {f"{trade}_major"}
    return frozenset(able)
