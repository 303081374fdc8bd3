"""The names under which records hold a mail round's events and facts."""

from collections.abc import Mapping
from typing import Any

from rallypoint.simulator.courier import events, facts

STORED: Mapping[str, type[Any]] = {
    "courier.requested": events.Requested,
    "courier.turned_away": events.TurnedAway,
    "courier.adjusted": events.Adjusted,
    "courier.corridor_changed": events.CorridorChanged,
    "courier.promised": events.Promised,
    "courier.declined": events.Declined,
    "courier.called": events.Called,
    "courier.loaded": events.Loaded,
    "courier.delivered": events.Delivered,
    "courier.missed": events.Missed,
    "courier.letter": facts.Letter,
    "courier.round": facts.Round,
    "courier.desk": facts.Desk,
    "courier.corridor": facts.Corridor,
}
