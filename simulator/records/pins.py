"""Store what a field log revealed, and check its pins as a record is read."""

from dataclasses import fields, replace
from typing import Any

from rallypoint.maps.files import InputError
from rallypoint.scenarios.model import Briefing
from rallypoint.scenarios.revealed import Pin, Revealed
from rallypoint.simulator.records.numbering import Renumbering

MOST_PINNED = 10_000
"""Of anything that a pin counts."""


def revealed_data(revealed: Revealed) -> dict[str, Any]:
    data = {field.name: getattr(revealed, field.name) for field in fields(revealed)}
    return data | {"began": revealed.began and revealed.began.isoformat()}


def checked(revealed: Revealed, briefing: Briefing, renumbering: Renumbering) -> Revealed:
    """With its roads under this release's numbers, or `InputError` for a pin that can't be played."""
    pins = {}
    for key, pin in revealed.pins.items():
        kind, _, subject = key.partition("/")
        if not _fits(kind, subject, pin, briefing):
            raise InputError(f"the record pins {key[:60]!r} to something that it can't be")
        if kind in ("block", "slowdown"):
            key = f"{kind}/{renumbering.road(int(subject))}"
        pins[key] = pin
    return replace(revealed, pins=pins)


def _fits(kind: str, subject: str, pin: Pin, briefing: Briefing) -> bool:
    if kind == "damage":
        site, _, name = subject.partition("/")
        station = getattr(briefing.sites.get(site), "stations", {}).get(name)
        return isinstance(pin, tuple) and station is not None and set(pin) <= station.possible.keys()
    if isinstance(pin, tuple):
        return False
    if kind in ("block", "slowdown"):
        return subject.isdecimal() and len(subject) < 10 and (kind == "block" or 0 < pin <= MOST_PINNED)
    return 0 <= pin <= MOST_PINNED if kind == "casualties" else abs(pin) < 1e18
