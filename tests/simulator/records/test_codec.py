import hashlib
import importlib
import json
import pkgutil
import sys
from dataclasses import MISSING, dataclass, replace
from enum import Enum
from functools import cache
from typing import get_args

import numpy as np
import pytest
from recordings import SAMPLES, ladder, ladder_mission

import rallypoint.simulator
from rallypoint.maps.files import InputError
from rallypoint.scenarios.loading import load_scenario
from rallypoint.simulator.events import Ended, Event, Heard, Scored, SetOff
from rallypoint.simulator.records import names
from rallypoint.simulator.records.decoding import Decoder
from rallypoint.simulator.records.encoding import Encoder, digest, to_json
from rallypoint.simulator.records.names import CLASSES, NAMES, fields_of
from rallypoint.simulator.records.numbering import Renumbering, survey
from rallypoint.strategies.evaluation.running import run

_PINS = [json.loads(file.read_text()) for file in sorted(SAMPLES.glob("record-fields*.json"))]
PINNED = {
    "classes": {name: fields for pins in _PINS for name, fields in pins["classes"].items()},
    "enums": [values for pins in _PINS for values in pins["enums"]],
}


def decoder(scenario=None):
    briefing = (scenario or ladder()).briefing
    return Decoder(briefing, Renumbering(survey(briefing.network), briefing.network))


@cache
def simulator_classes():
    for found in pkgutil.walk_packages(rallypoint.simulator.__path__, "rallypoint.simulator."):
        importlib.import_module(found.name)
    modules = [module for name, module in sys.modules.items() if name.startswith("rallypoint.simulator.")]
    return [
        c for m in modules for c in vars(m).values() if isinstance(c, type) and c.__module__ == m.__name__
    ]


def within(annotation):
    yield annotation
    for part in get_args(annotation):
        yield from within(part)


def parts_of_stored_classes():
    return {part for kind in NAMES for field in fields_of(kind) for part in within(field.annotation)}


def test_every_event_fact_and_part_of_one_has_a_stored_name():
    classes = simulator_classes()
    bases = {base for kind in classes for base in kind.__mro__[1:]}
    events = {kind for kind in classes if issubclass(kind, Event)}
    tuples = {kind for kind in classes if hasattr(kind, "_fields")}
    facts = {
        kind for kind in tuples if "name" in kind._fields and kind.__module__.endswith(("facts", "orders"))
    }
    facts |= {type(fact) for fact in ladder_mission().truth}
    parts = parts_of_stored_classes() & {*tuples, *(c for c in classes if hasattr(c, "__dataclass_fields__"))}
    assert (events | facts | parts) - bases - NAMES.keys() == set()
    assert len(NAMES) == len(CLASSES)


def test_every_annotation_can_be_written_and_read():
    for kind in NAMES:
        assert len(Encoder()._plan(kind)) == len(decoder()._plan(kind)) == len(fields_of(kind))


def test_stored_names_never_change_and_later_fields_have_defaults():
    """A rename in the code goes in `RENAMED`. A new class gets a line in the sample, which never changes."""
    assert CLASSES.keys() == PINNED["classes"].keys()
    for name, pinned in PINNED["classes"].items():
        fields = {field.stored: field for field in fields_of(CLASSES[name])}
        assert set(pinned.split()) <= fields.keys(), name
        assert all(fields[later].default is not MISSING for later in fields.keys() - pinned.split()), name


def test_the_stored_values_of_enums_never_change():
    enums = [part for part in parts_of_stored_classes() if isinstance(part, type) and issubclass(part, Enum)]
    for pinned in PINNED["enums"]:
        assert any(set(pinned.split()) <= {member.value for member in kind} for kind in enums), pinned


def test_a_park_mission_comes_back_as_it_was():
    scenario = load_scenario("park-balanced")
    events = run(scenario, edits=[(30, "gas_specialist:\n (task_any, [only(survey)], <50);")]).events
    encode, decode = Encoder().encode, decoder(scenario).event
    back = [decode(json.loads(to_json(encode(event)))) for event in events]
    assert back == events
    assert repr(back) == repr(events)  # Equality takes a plain tuple or string for a named one or an enum.


def test_the_digest_is_a_hash_of_the_physical_events_less_their_reasons():
    events = [SetOff(1, "medic", (4, 6), "Because"), Heard(1.5, 0), Scored(2.25, 10, "site_01/1"), Ended(60)]
    spelt = (
        '[{"$":"set_off","agent":"medic","legs":[4,6],"time":1.0},'
        '{"$":"scored","points":10.0,"subject":"site_01/1","time":2.25},{"$":"ended","time":60.0}]'
    )
    assert digest(events) == hashlib.sha256(spelt.encode()).hexdigest()
    assert digest([replace(events[0], legs=(np.int64(4), 6), reason="Why not"), *events[2:]]) == digest(
        events
    )


@dataclass(frozen=True, slots=True)
class Earned(Event):
    """`Scored` as a later release might have it: renamed, reordered, and with one more field."""

    what: str
    points: float
    reason: str = ""
    bonus: bool = False

    physical = True


def test_an_old_event_and_its_digest_survive_renames_and_a_new_field(monkeypatch):
    old = Scored(2.0, 10, "site_01/1")
    stored, old_digest = Encoder().encode(old), digest([old])
    monkeypatch.setitem(CLASSES, "scored", Earned)
    monkeypatch.setitem(NAMES, Earned, "scored")
    monkeypatch.setitem(names.RENAMED, ("scored", "what"), "subject")
    new = decoder().event(stored)
    assert new == Earned(2.0, "site_01/1", 10, bonus=False)
    assert digest([new]) == old_digest != digest([replace(new, bonus=True)])


def test_a_class_without_a_stored_name_says_where_to_add_it():
    @dataclass(frozen=True, slots=True)
    class Flooded(Event):
        pass

    with pytest.raises(TypeError, match=r"Flooded .* a line in rallypoint.simulator.records.names"):
        Encoder().encode(Flooded(1.0))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"time": "noon"}, "set_off.time: 'noon' is not a number"),
        ({"time": float("nan")}, "nan is not a number"),
        ({"time": True}, "True is not a number"),
        ({"agent": "nobody"}, "'nobody' is not the name of any agent"),
        ({"legs": [0, 900]}, "road 450 is not among the roads"),
        ({"legs": [-1]}, "road -1 is not among the roads"),
        ({"legs": 3}, "3 is not a list"),
        ({"speed": 3}, "knows no 'speed' in set_off"),
        ({"$": "flew"}, "knows no 'flew'"),
        ({"$": "status"}, "status does not belong here"),
        ({"$": "scored"}, "scored.points is missing"),
    ],
)
def test_a_wrong_value_is_named(change, cause):
    with pytest.raises(InputError, match=cause):
        decoder().event({"$": "set_off", "time": 1, "agent": "medic", "legs": [0], "reason": "", **change})
