"""An instructor's injects, on a street where a kilometre takes a minute."""

from dataclasses import replace

import pytest
from stories import ALL_ROUND, BYPASS, STREET, exercise, happenings, km, times

from rallypoint.maps.files import InputError
from rallypoint.simulator.audit.referee import audit
from rallypoint.simulator.events import Arrived, Injected, SignalChanged
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.records.reading import read_record
from rallypoint.simulator.records.writing import Recorder
from rallypoint.simulator.rescue import events, incidents
from rallypoint.simulator.rescue.facts import Block, SiteState
from rallypoint.strategies.evaluation.branching import branch
from rallypoint.strategies.evaluation.report.pages import write_run_report
from rallypoint.strategies.evaluation.running import play
from rallypoint.strategies.registry import make_strategy

SEED = 1
"""It leaves nobody hurt in the village."""
RESCUE = "ana: (task_site_04, [only(turnoffs, injured)], 0);"
"""She arrives at minute 4, makes it safe by 6, and has surveyed it by 7."""
ALL_FOUR = [
    (1.5, "inject block ahead of ana\ninject outage for 2 minutes at minute 3"),
    (5.0, "Inject CRITICAL casualty at Site 4 due in 3"),
    (12.5, "inject injury to ana"),
    (40.0, "inject serious casualty at site_04"),
]


def village():
    return exercise(
        {"ana": ALL_ROUND}, {"site_04": km(4, population={"casualties": "0-1"})}, RESCUE, STREET + BYPASS
    )


def start(strategy="stac"):
    scenario = village()
    return Mission(scenario, make_strategy(strategy, scenario.briefing), seed=SEED)


def played(*edits, strategy="stac"):
    mission = play(start(strategy), edits)
    assert audit(mission.briefing, mission.events) == []
    return mission


def test_a_casualty_at_an_unsurveyed_site_is_found_by_the_survey():
    mission = played((1, "inject serious casualty at site_04"))
    assert mission.picture.as_of(6.9).get(SiteState, "site_04").casualties is None
    assert (times(mission, events.Delivered), mission.score) == ([13], 100)
    assert happenings(mission, incidents.Hurt)[0].casualty.deadline == 1 + 80


def test_one_at_a_surveyed_site_is_called_in_and_can_be_fetched():
    mission = played((20, "inject serious casualty at site_04 due in 9"), strategy="assisted")
    assert [each.deadline for each in mission.picture.as_of(20).get(SiteState, "site_04").casualties] == [29]
    assert mission.metrics["casualties_saved"] == 1


def test_a_traveller_meets_a_new_block_and_nobody_knows_of_it_sooner():
    mission = played((1.5, "inject block at 2500, 0"))
    assert not mission.picture.as_of(1.99).all(Block)
    assert times(mission, events.FoundBlock) == [2]
    assert times(mission, Arrived)[:2] == [2, 2 + 7 + 1]


def test_one_who_is_on_the_road_as_it_closes_gets_through():
    assert times(played((2.5, "inject block at 2500, 0")), Arrived)[0] == 4


def test_reports_wait_for_the_end_of_overlapping_outages():
    mission = played((0, "inject outage for 5 at minute 3\ninject outage of ana for 4 at minute 6"))
    assert times(mission, SignalChanged) == [3, 10]
    assert mission.picture.as_of(9.9).get(SiteState, "site_04").casualties is None
    assert mission.picture.as_of(10.1).get(SiteState, "site_04").casualties == ()


def test_an_injury_waits_for_the_job_in_hand_and_sends_the_agent_to_care():
    mission = played((4.5, "inject injury to ana"))
    assert (times(mission, incidents.Injured), times(mission, events.Recovered)) == ([5], [5 + 4 + 3])


def test_an_inject_that_is_still_to_come_changes_nothing_and_is_in_no_picture():
    plain, told = start().run(5), start().run(2)
    told.order("inject serious casualty at site_04 at minute 6\ninject injury to ana at minute 6")
    told.run(5)
    assert [event for event in told.events if event.physical] == [e for e in plain.events if e.physical]
    assert list(told.picture) == list(plain.picture)
    resumed = Mission.resume(told.briefing, told.picture, 5, make_strategy("stac", told.briefing)).run()
    assert not happenings(resumed, incidents.Incident)
    assert len(happenings(told.fork().run(), incidents.Incident)) == 2


@pytest.mark.parametrize(
    ("order", "cause"),
    [
        ("inject serious casualty at site_00", "unknown site"),
        ("inject grave casualty at site_04", "unknown severity"),
        ("inject outage for -1", "must be from 0.1"),
        ("inject injury to ana at minute 5", "minute 5 has passed"),
        ("inject injury to ana at minute 91", "must be from 0 to 90"),
        ("inject injury to ana\ninject injury to ana", "injured already"),
        ("inject block at 0, 9000", "over 300 m"),
        ("inject block at the mill", "whole metres"),
        ("inject block ahead of ana", "not on the road"),
        ("inject flood", "is no order"),
    ],
)
def test_a_refused_inject_leaves_no_trace(order, cause):
    mission = start().run(20)
    before = list(mission.events)
    with pytest.raises(InputError, match=cause):
        mission.edit(order)
    assert list(mission.events) == before


def test_injects_are_recorded_replayed_reported_and_kept_by_a_branch(tmp_path):
    with Recorder(tmp_path / "drill.rec", village(), "stac", SEED) as recorder:
        mission = play(start(), ALL_FOUR, recorder)
    record = read_record(tmp_path / "drill.rec")
    assert branch(record, 2).digest == mission.digest
    other = branch(record, 2, "ana: (task_hold_site_00);")
    assert times(other, incidents.Hurt | incidents.Injured | incidents.LinkFailed) == [3, 5, 12.5, 40]
    assert audit(other.briefing, other.events) == []
    write_run_report(tmp_path / "report.html", record.scenario, record.events, strategy="stac", seed=SEED)
    report = (tmp_path / "report.html").read_text()
    assert "Instructor: inject injury to ana" in report
    assert "Called in at 00:40:00" in report


@pytest.mark.parametrize(
    ("asked", "forged"),
    [
        ("block ahead of ana", "outage for 2"),
        ("at minute 3", "at minute 4"),
        ("CRITICAL", "serious"),
        ("injury to ana", "injury to ana at minute 80"),
        ("site_04", "site_00"),
    ],
)
def test_the_audit_catches_what_no_inject_asked_for(asked, forged):
    mission = played(*ALL_FOUR)
    doctored = [
        replace(event, text=event.text.replace(asked, forged)) if isinstance(event, Injected) else event
        for event in mission.events
    ]
    assert {violation.rule for violation in audit(mission.briefing, doctored)} == {"injects"}
