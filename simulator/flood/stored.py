"""The names under which records hold a flood's events and facts."""

from collections.abc import Mapping
from typing import Any

from rallypoint.simulator.flood import events, facts

STORED: Mapping[str, type[Any]] = {
    "flood.called": events.Called,
    "flood.foretold": events.Foretold,
    "flood.flooded": events.Flooded,
    "flood.detailed": events.Detailed,
    "flood.prioritised": events.Prioritised,
    "flood.chose": events.Chose,
    "flood.joined": events.Joined,
    "flood.stopped": events.Stopped,
    "flood.saved": events.Saved,
    "flood.call": facts.Call,
    "flood.effort": facts.Effort,
    "flood.duty": facts.Duty,
    "flood.priority": facts.Priority,
    "flood.goal": facts.Goal,
    "flood.bulletin": facts.Bulletin,
}
