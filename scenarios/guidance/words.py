"""The names of agents, sites and capabilities as a commander would say them."""

from rallypoint.scenarios.rescue.capabilities import (
    ASSIST_LOAD_CRITICAL,
    CLEAR_BLOCK,
    LOAD_CRITICAL,
    LOAD_SERIOUS,
    SURVEY_INJURED,
    Trade,
)
from rallypoint.scenarios.words import counted, spoken


def _phrases_in(trade: Trade) -> dict[str, tuple[str, str]]:
    return {
        f"{trade}_major": (f"do a major {trade} repair", f"major {trade} repair"),
        f"{trade}_minor": (f"do a minor {trade} repair", f"minor {trade} repair"),
        f"survey_{trade}_main": (f"survey the {trade} main station", f"{trade} main survey"),
        f"survey_{trade}_sub": (f"survey the {trade} substation", f"{trade} substation survey"),
        f"turn_off_{trade}_main": (f"turn off the {trade} main station", f"{trade} main turn-off"),
        f"turn_off_{trade}_sub": (f"turn off the {trade} substation", f"{trade} substation turn-off"),
        f"pickup_{trade}_kit": (f"pick up a {trade} kit", f"{trade} kit pickup"),
        f"dropoff_{trade}_kit": (f"drop off a {trade} kit", f"{trade} kit drop-off"),
    }


_PHRASES = {
    **{capability: phrases for trade in Trade for capability, phrases in _phrases_in(trade).items()},
    LOAD_CRITICAL: ("load a critical casualty", "critical load"),
    ASSIST_LOAD_CRITICAL: ("help load a critical casualty", "critical assist"),
    LOAD_SERIOUS: ("load a serious casualty", "serious load"),
    SURVEY_INJURED: ("survey the casualties", "casualty survey"),
    CLEAR_BLOCK: ("clear a road block", "road clearance"),
}
"""Each capability as a verb phrase and as a noun."""

_CLASSES = {
    **{trade.value: (trade.value, f"{trade} action") for trade in Trade},
    **{f"{trade}_main": (f"{trade} main work", f"{trade} main action") for trade in Trade},
    "survey": ("surveys", "survey"),
    "turnoffs": ("turn-offs", "turn-off"),
    "pickup": ("kit pickups", "kit pickup"),
    "dropoff": ("kit drop-offs", "kit drop-off"),
    "injured": ("casualties", "casualty action"),
    "critical": ("critical casualties", "critical casualty action"),
    "serious": ("serious casualties", "serious load"),
    "roads": ("road clearing", "road clearance"),
}
"""Each class as a kind of work, and as a noun for one use of it."""


def block_in_words(name: str) -> str:
    """Such as "block 417"."""
    return spoken(name)


def station_in_words(name: str) -> str:
    """Such as "the gas main station" or "the water substation"."""
    return f"the {spoken(name)}{' station' if name.endswith('_main') else ''}"


def capability_in_words(capability: str) -> str:
    """A verb phrase, such as "turn off the gas substation"."""
    return _PHRASES[capability][0]


def work_in_words(name: str) -> str:
    """A capability or a class as a kind of work, such as "critical loads" or "turn-offs"."""
    return _CLASSES[name][0] if name in _CLASSES else f"{_PHRASES[name][1]}s"


def uses_in_words(name: str, uses: int) -> str:
    """So many uses of a capability or a class, such as "2 critical loads"."""
    return counted(uses, (_CLASSES.get(name) or _PHRASES[name])[1])
