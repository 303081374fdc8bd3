"""The name under which each event, fact and part of one is stored.

Old records hold these names, so a name never changes, whatever becomes of its class. To store a new class,
give it a line here or in its kind's table, where its name starts with the kind's, as in `flood.appeared`.
Its fields' annotations say the rest. A field that is added later needs a default.
"""

from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from typing import Any, NamedTuple, get_type_hints

from rallypoint.simulator import events, facts, promises, web
from rallypoint.simulator.courier import stored as courier
from rallypoint.simulator.fieldlog.events import Noted
from rallypoint.simulator.flood import stored as flood
from rallypoint.simulator.patrol import stored as patrol
from rallypoint.simulator.rescue import stored as rescue
from rallypoint.simulator.wildfire import stored as wildfire

TAG = "$"
"""The key under which a stored object has its class's name."""

CLASSES: Mapping[str, type[Any]] = {
    "opened": events.Opened,
    "ended": events.Ended,
    "commanded": events.Commanded,
    "injected": events.Injected,
    "scored": events.Scored,
    "set_off": events.SetOff,
    "paced": events.Paced,
    "turned": events.Turned,
    "arrived": events.Arrived,
    "paused": events.Paused,
    "refused": events.Refused,
    "signal_changed": events.SignalChanged,
    "heard": events.Heard,
    "messaged": events.Messaged,
    "whereabouts": facts.Whereabouts,
    "status": facts.Status,
    "track": facts.Track,
    "contact": facts.Contact,
    "score": facts.Score,
    "queued": events.Queued,
    "aired": events.Aired,
    "proof": web.Proof,
    "node": web.Node,
    "settled": web.Settled,
    "proved": web.Proved,
    "prospect": promises.Prospect,
    "reckoned": promises.Reckoned,
    "slipped": promises.Slipped,
    "noted": Noted,
    **rescue.STORED,
    **flood.STORED,
    **patrol.STORED,
    **wildfire.STORED,
    **courier.STORED,
}
NAMES: Mapping[type[Any], str] = {kind: name for name, kind in CLASSES.items()}

RENAMED: dict[tuple[str, str], str] = {}
"""For a field that is renamed in the code: its stored name, by its class's stored name and its new name."""


class Field(NamedTuple):
    name: str
    stored: str
    annotation: Any
    default: Any
    """`dataclasses.MISSING` if it has none."""


@cache
def fields_of(kind: Any) -> tuple[Field, ...]:
    """The fields of a dataclass or a named tuple in the table."""
    if kind not in NAMES:
        raise TypeError(f"{kind.__name__} can't be stored: give it a line in {__name__}")
    if is_dataclass(kind):
        defaults = {
            field.name: field.default if field.default_factory is MISSING else field.default_factory()
            for field in fields(kind)
        }
    else:
        defaults = {name: kind._field_defaults.get(name, MISSING) for name in kind._fields}
    hints = get_type_hints(kind)
    return tuple(
        Field(name, RENAMED.get((NAMES[kind], name), name), hints[name], default)
        for name, default in defaults.items()
    )
