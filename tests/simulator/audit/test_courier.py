"""Doctored records of a mail round, each caught by the rule that it breaks."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from mail import mail_round, post_room, send

from rallypoint.scenarios.loading import load_scenario
from rallypoint.simulator.audit.referee import audit
from rallypoint.simulator.courier import events
from rallypoint.simulator.courier.facts import Corridor
from rallypoint.simulator.events import Paced
from rallypoint.simulator.records.reading import read_record

SAMPLES = Path(__file__).parents[2] / "samples"


@cache
def honest():
    """One letter is in time, though `end` is slowed under it, and the next is late."""
    mission = send(send(mail_round("queue"), "a to c", 6), "c to b", 6).run(1)
    mission.order("slow end by 2")
    return mission.run()


def doctored(kind, change, which=0):
    record = list(honest().events)
    at = [index for index, event in enumerate(record) if isinstance(event, kind)][which]
    record[at : at + 1] = [replace(record[at], **change)] if change else []
    return record


def test_the_honest_record_passes():
    assert audit(honest().briefing, honest().events) == []


@pytest.mark.parametrize(
    ("kind", "change", "which", "words"),
    [
        (events.Promised, None, 0, "is not robot_1's"),
        (events.Called, None, 0, "is carried when it was promised"),
        (events.Loaded, None, 0, "drives off while it handles"),
        (events.Missed, None, 0, "is late, and that is not said"),
        (events.Missed, {"letter": "request_1"}, 0, "is not missed at this time"),
        (events.Requested, {"site": "b"}, 0, "away from b"),
        (events.Requested, {"destination": "a"}, 0, "goes nowhere"),
        (events.Requested, {"added": False}, 0, "is not due"),
        (events.Requested, {"deadline": 0}, 0, "promised when already late"),
        (events.Requested, {"deadline": 4.5}, 0, "scores, but has earned nothing"),
        (events.Requested, {"letter": "request_1"}, 1, "is made twice"),
        (events.CorridorChanged, None, 0, "outside the published range"),
        (events.CorridorChanged, {"corridor": Corridor("end", True, 2)}, 0, "while it is closed"),
        (Paced, None, 1, "takes no notice of a change"),
    ],
)
def test_a_doctored_event_is_caught(kind, change, which, words):
    found = audit(honest().briefing, doctored(kind, change, which))
    assert any(words in violation.message for violation in found), found


@pytest.mark.parametrize(
    ("requests", "words"),
    [({"count": 0, "handling": 0.6}, "takes the wrong time"), ({"count": 1, "handling": 0.5}, "never comes")],
)
def test_a_record_is_held_to_what_was_published(requests, words):
    assert words in audit(post_room(requests=requests).briefing, honest().events)[0].message


def test_the_samples_of_version_1_still_open():
    assert load_scenario(SAMPLES / "courier-1.yaml").briefing.target == 0.9
    record = read_record(SAMPLES / "courier-1.rec")
    assert record.scenario.briefing.experience.cases
    assert record.chronicle.score > 0
    assert audit(record.scenario.briefing, record.events) == []
