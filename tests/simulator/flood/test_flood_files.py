from commands import ask, call
from recordings import SAMPLES

from rallypoint.scenarios.loading import load_scenario
from rallypoint.simulator.audit.referee import audit
from rallypoint.simulator.records.reading import read_record


def test_a_flood_and_its_record_of_version_1_open_whole():
    briefing = load_scenario(SAMPLES / "flood-1.yaml").briefing
    assert list(briefing.team) == ["crew_1", "crew_2", "reserve_1"]
    assert [briefing.tasks.time_of(number) for number in range(3)] == [0, 0, 3]
    record = read_record(SAMPLES / "flood-1.rec")
    assert record.complete
    assert record.edits == [(2, "add crew")]
    assert audit(record.scenario.briefing, record.events) == []


def test_after_a_refused_order_the_run_is_still_played_and_reported():
    run = ("run", SAMPLES / "flood-1.yaml", "--order", "2=add crew")
    done = call(*run, "--order", "3=add crew", status=2)
    assert "--order: at minute 3, no reserve is left" in done.stderr
    assert ask(*run)["digest"] in done.stdout
