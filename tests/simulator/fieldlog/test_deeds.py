"""What a log says in plain words becomes the exercise's events, and what it leaves out is filled in."""

import re

import pytest
from field_logs import RESCUE, imported, minutes_of, of_kind
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from rallypoint.maps.tables import BadRows
from rallypoint.scenarios.loading import load_scenario
from rallypoint.simulator.audit.referee import audit
from rallypoint.simulator.events import Arrived, SetOff
from rallypoint.simulator.facts import Score
from rallypoint.simulator.fieldlog.importing import SAMPLE, TEMPLATE, import_log
from rallypoint.simulator.fieldlog.words import Verb, read_deed
from rallypoint.simulator.records.reading import read_record
from rallypoint.simulator.rescue import events
from rallypoint.strategies.evaluation.branching import branch

START = "time,who,where,what\n09:00,command post,,exercise starts\n"
PHRASES = [
    re.sub(r" \(.*\)", "", phrase)
    for line in TEMPLATE.read_text().splitlines()
    if line.strip('"').startswith("  ")
    for phrase in line.strip('" ').split(" / ")
]


def rules_broken(exercise):
    return {each.rule for each in audit(exercise.scenario.briefing, exercise.chronicle.events)}


def test_a_rescue_is_scored_and_its_trips_and_starts_are_filled_in(tmp_path):
    exercise = imported(tmp_path, RESCUE)
    assert exercise.chronicle.score == 200
    assert minutes_of(exercise, Arrived) == [2, 2, 8, 9]
    assert minutes_of(exercise, events.Started) == [2, 3, 4, 5, 6, 8, 9]
    assert minutes_of(exercise, events.Expired) == [8]
    assert all("inferred" in event.reason for event in of_kind(exercise, SetOff | events.Started))
    assert exercise.revealed.logged[0] == "Site 1: 2 casualties; the severity of 2; the deadline of 2"
    assert "Site 2: the number of casualties" in exercise.revealed.drawn[1]
    assert not rules_broken(exercise)


def test_people_who_break_the_timings_and_the_rules_are_imported_and_audited(tmp_path):
    rows = "09:00,medic,,left for Old Barn\n09:01,medic,,arrived\n09:03,medic,,found nobody\n"
    exercise = imported(tmp_path, START + rows)
    assert [(event.time, event.site) for event in of_kind(exercise, Arrived)] == [(1, "site_02")]
    assert rules_broken(exercise) == {"travel time", "turn-offs"}


def test_a_delivery_implies_a_loading_and_a_search(tmp_path):
    exercise = imported(tmp_path, START + "09:04,medic,hospital,delivered a critical casualty from site 1\n")
    assert exercise.chronicle.score == 200
    assert len(of_kind(exercise, events.FoundCasualties | events.Loaded)) == 2
    assert sum(line.startswith("Row 3:") for line in exercise.revealed.inferred) == 2


def test_a_van_takes_two_at_once(tmp_path):
    rows = "09:02,medic,1,found 2 serious\n09:02,medic,1,loaded two casualties\n09:04,medic,,delivered\n"
    assert imported(tmp_path, START + rows).chronicle.score == 200


def test_a_repair_is_all_that_was_left_and_a_failure_is_one_attempt(tmp_path):
    rows = "09:05,surveyor,1,failed to repair gas\n09:20,surveyor,1,fixed the cracked pipe by patch\n"
    exercise = imported(tmp_path, START + rows)
    assert [(e.succeeded, e.solved) for e in of_kind(exercise, events.TriedRepair)] == [
        (False, False),
        (True, False),
        (True, True),
    ]
    assert exercise.chronicle.score == 10
    assert exercise.scenario.pins["damage/site_01/gas_substation"] == ("cracked_pipe",)


def test_a_block_lies_on_the_way_that_they_were_going_and_they_go_round(tmp_path):
    rows = "09:00,medic,,left for site 2\n09:02,medic,site 1,road blocked\n09:30,medic,site 2,found nobody\n"
    exercise = imported(tmp_path, START + rows)
    assert minutes_of(exercise, Arrived) == [2, 2 + 7 + 2]
    assert exercise.scenario.pins[f"block/{of_kind(exercise, events.FoundBlock)[0].road}"] is True


def test_a_team_keeps_its_own_names_and_words(tmp_path):
    own = RESCUE.replace("medic", "Alpha").replace("site 1", "the hut").replace("delivered", "evac")
    aliases = {"alpha": "medic", "The Hut": "site 1", "evac": "delivered"}
    assert (
        imported(tmp_path, own, aliases=aliases).chronicle.digest
        == imported(tmp_path, RESCUE).chronicle.digest
    )
    cast = imported(tmp_path, "time,name,role,what\n09:00,Alpha,,waiting\n09:01,Alpha,medic,idle\n")
    assert cast.revealed.people == {"medic": "Alpha"}


def test_every_bad_row_is_listed_and_none_is_dropped_silently(tmp_path):
    bad = "soon,medic,,waiting\n09:20,Alpha,,waiting\n09:20,medic,Mars,waiting\n09:20,medic,,sang\n"
    bad += "09:21,medic,hospital,found 3 casualties\n"
    with pytest.raises(BadRows) as refusal:
        imported(tmp_path, RESCUE + bad)
    assert [row.number for row in refusal.value.rows] == [9, 10, 11, 12, 13]
    assert "--alias 'Alpha=" in str(refusal.value)
    exercise = imported(tmp_path, RESCUE + bad, skip_bad=True)
    assert (exercise.chronicle.score, len(exercise.revealed.left_out)) == (200, 5)


@pytest.mark.parametrize(
    ("words", "verb", "hurt"),
    [
        ("Found 2 casualties", Verb.SEARCH, [None, None]),
        ("located three victims, one critical", Verb.SEARCH, ["critical", None, None]),
        ("found 2 casualties, both serious", Verb.SEARCH, ["serious", "serious"]),
        ("found 2 injured at site 3", Verb.SEARCH, [None, None]),
        ("Triage: 1 red, 2 yellow", Verb.SEARCH, ["critical", "serious", "serious"]),
        ("searched, found no one", Verb.SEARCH, []),
        ("no casualties", Verb.SEARCH, []),
        ("searched", Verb.SEARCH, None),
        ("picked up a patient", Verb.LOAD, [None]),
        ("took casualty to hospital", Verb.DELIVER, [None]),
        ("could not load the casualty", Verb.NOTE, [None]),
        ("took a break", Verb.PAUSE, None),
        ("need to repair the gas", Verb.NOTE, None),
        ("gas off", Verb.TURN_OFF, None),
        ("en route to hospital with casualty", Verb.LEAVE, [None]),
    ],
)
def test_plain_words(words, verb, hurt):
    deed = read_deed(words, {}, {})
    assert (deed.verb, deed.hurt) == (verb, hurt)


def test_the_template_shows_every_deed_and_can_be_filled_in(tmp_path):
    assert {read_deed(phrase, {}, {}).verb for phrase in PHRASES} == set(Verb)
    exercise = imported(tmp_path, TEMPLATE.read_text() + "09:00,medic,,1,found 2 casualties\n")
    assert exercise.scenario.pins["casualties/site_01"] == 2
    assert not exercise.revealed.simulated


def test_the_sample_is_marked_as_simulated():
    revealed = import_log(load_scenario("park-balanced"), SAMPLE).revealed
    assert revealed.simulated
    assert not revealed.left_out


ROWS = st.tuples(
    st.integers(0, 25),
    st.sampled_from(["medic", "surveyor", "medic and surveyor", "command post"]),
    st.sampled_from(["", "1", "1", "2", "hospital", "x 3000 m y 0 m"]),
    st.sampled_from([*PHRASES, "loaded 2 casualties", "left for site 2", "found 1 more casualty"]),
)


@settings(
    derandomize=True,
    max_examples=30,
    deadline=None,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)
@given(st.lists(ROWS, min_size=8, max_size=25), st.floats(0, 25))
def test_any_jumble_of_deeds_makes_a_record_that_opens_and_branches(tmp_path, rows, at):
    text = "".join(f'09:{minute:02},{who},{where},"{what}"\n' for minute, who, where, what in rows)
    exercise = imported(tmp_path, START + text, skip_bad=True)
    exercise.save(tmp_path / "day.rec")
    record = read_record(tmp_path / "day.rec")
    assert record.chronicle.digest == exercise.chronicle.digest
    assert not rules_broken(exercise) & {"nonsense", "route", "time", "jobs"}
    before = record.chronicle.field.as_of(at).get(Score, "score").points
    assert branch(record, at, "medic, surveyor: (task_site_01, [], 0);").score >= before
