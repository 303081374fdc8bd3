"""A simulated mission, exported as a log and tracks and then imported, is the same mission."""

import random
from functools import cache
from itertools import groupby

import pytest

from rallypoint.scenarios.loading import load_scenario
from rallypoint.simulator.audit.referee import audit
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.events import Scored, SetOff
from rallypoint.simulator.exports.layers import write_gpx
from rallypoint.simulator.exports.log import write_log
from rallypoint.simulator.exports.source import Source
from rallypoint.simulator.fieldlog.importing import import_log
from rallypoint.simulator.timeline import spells
from rallypoint.strategies.evaluation.running import run

MILLISECOND = 1 / 60_000


@cache
def played(name, strategy, seed):
    scenario = load_scenario(name)
    return scenario, run(scenario, strategy, seed=seed)


def timeline(chronicle, agent, end):
    """When each change of mode came. A log's times are to the millisecond."""
    lasting = [spell for spell in spells(chronicle, agent, end) if spell.end - spell.start > 2 * MILLISECOND]
    return [(mode, next(run).start) for mode, run in groupby(lasting, lambda spell: spell.mode)]


def scores(events):
    return {event.subject: (event.points, event.time) for event in events if isinstance(event, Scored)}


def export(tmp_path, scenario, mission):
    source = Source(scenario, mission.events, "stac")
    write_log(tmp_path / "log.csv", source)
    write_gpx(tmp_path / "tracks.gpx", source)
    return tmp_path / "log.csv", [("", tmp_path / "tracks.gpx")]


def assert_same(exercise, mission):
    assert exercise.chronicle.score == mission.score > 0
    assert scores(exercise.chronicle.events) == {
        subject: pytest.approx(each, abs=MILLISECOND) for subject, each in scores(mission.events).items()
    }
    original, end = Chronicle(mission.events), mission.now
    for agent in mission.briefing.team:
        was, now = timeline(original, agent, end), timeline(exercise.chronicle, agent, end)
        assert now == [(mode, pytest.approx(start, abs=3 * MILLISECOND)) for mode, start in was]


@pytest.mark.parametrize("case", [("park-balanced", "stac", 1), ("park-repairs", "radio", 2)])
def test_the_score_the_timeline_and_the_routes_come_back(tmp_path, case):
    scenario, mission = played(*case)
    exercise = import_log(scenario, *export(tmp_path, scenario, mission), seed=99)
    assert_same(exercise, mission)
    assert exercise.revealed.simulated
    assert not exercise.revealed.left_out

    def roads(events):
        return {leg for event in events if type(event).__name__ == "Paced" for leg in event.track.legs}

    taken = {leg for e in exercise.chronicle.events if isinstance(e, SetOff) for leg in e.legs}
    assert taken <= roads(mission.events)
    # Rounding to the millisecond can take a time just outside a published range, and breaks nothing else.
    assert {each.rule for each in audit(scenario.briefing, exercise.chronicle.events)} <= {
        "travel time",
        "durations",
    }


def test_the_order_of_the_rows_does_not_matter(tmp_path):
    scenario, mission = played("park-balanced", "stac", 1)
    log, tracks = export(tmp_path, scenario, mission)
    title, header, *rows = log.read_text(encoding="utf-8-sig").splitlines()
    random.Random(0).shuffle(rows)
    log.write_text("\n".join([title, header, *rows]), encoding="utf-8")
    assert_same(import_log(scenario, log, tracks), mission)
