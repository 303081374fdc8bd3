"""Patrol scenarios, their spreadsheets, and the roster that comes out."""

import csv
import shutil
from collections import Counter
from pathlib import Path

import pytest
from patrols import fork, rounds, searches

from rallypoint.cli.export import export
from rallypoint.maps.files import InputError
from rallypoint.scenarios.loading import build_scenario, load_scenario
from rallypoint.scenarios.patrol.games.operations import Effect
from rallypoint.scenarios.patrol.tables import name_for
from rallypoint.scenarios.values import name
from rallypoint.simulator.audit.referee import audit
from rallypoint.simulator.patrol.facts import latest_plan
from rallypoint.simulator.patrol.mixes import coverage
from rallypoint.simulator.records.reading import read_record
from rallypoint.strategies.evaluation.running import run

SAMPLE = Path(__file__).parents[2] / "samples" / "patrol-1"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(SAMPLE, tmp_path / "patrol")


def roster(source, to, shifts, seed=None):
    export(Path(source), roster_to=to, shifts=shifts, seed=seed)
    return list(csv.DictReader(to.read_text(encoding="utf-8-sig").splitlines()))


def test_spreadsheets_give_targets_tours_and_operations():
    tours = load_scenario(SAMPLE / "tours.yaml").briefing
    assert tours.targets == {
        "cafe_central": (8, 6.5, 1, 2),
        "opera": (4, 4, 0, 0),
        "old_market": (2.5, 3, 0, 1),
    }
    assert tours.sites["cafe_central"].title == "Café Central"
    assert tours.posts["morning_line"].sites == ("cafe_central", "opera")
    dogs = load_scenario(SAMPLE / "operations.yaml").briefing.posts["dogs"]
    assert dogs.effects == (Effect("opera", 0.5, 1.5), Effect("cafe_central", 1, 4))
    assert load_scenario(SAMPLE / "checkpoints.yaml").briefing.targets["cafe_central"] == (8, 8, 0, 0)


def test_a_scenario_stands_alone_once_it_is_loaded():
    scenario = load_scenario(SAMPLE / "operations.yaml")
    again = build_scenario(scenario.source, scenario.briefing.ground).briefing
    assert (again.targets, again.posts) == (scenario.briefing.targets, scenario.briefing.posts)


def test_tours_may_have_a_row_a_stop_in_another_spelling(folder):
    (folder / "tours.csv").write_text("Schedule;Stop\nA;CAFE CENTRAL\n;\nA;opera\n", encoding="utf-16")
    assert load_scenario(folder / "tours.yaml").briefing.posts["a"].sites == ("cafe_central", "opera")


@pytest.mark.parametrize(
    "title", ["Café", "東京駅", "12 High St.", "Straße", "№ 7 ℃", "—", "x" * 300, "Площадь 5"]
)
def test_any_title_gives_a_name_that_orders_can_use(title):
    assert name(name_for(title)) == name_for(title) != name_for(f"{title} east")


@pytest.mark.parametrize(
    ("kind", "file", "old", "new", "cause"),
    [
        ("tours", "tours", "walk,Old Market", "walk,Old Markt", "row 3: unknown target.*old_market"),
        ("tours", "targets", "6.5,1,2", "6.5,1,-2", "row 2: penalty .* reward being caught"),
        ("tours", "targets", "Old Market", "OPERA", "row 4: 'OPERA' is already in row 3"),
        ("tours", "targets", "Old Market", "Total", "row 4: .*looks like a sum"),
        ("tours", "targets", "1250,1175", ",", "row 3: .*needs lat and lon"),
        ("operations", "operations", "80%", "80", "row 2: protection must be a chance"),
        ("operations", "operations", "Dogs,Café Central", "Dogs,Opera", "row 4: an earlier row"),
    ],
)
def test_a_bad_row_is_named(folder, kind, file, old, new, cause):
    path = folder / f"{file}.csv"
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=f"{file}.csv.*{cause}"):
        load_scenario(folder / f"{kind}.yaml")


@pytest.mark.parametrize(
    ("make", "keys", "cause"),
    [
        (fork, {"entries": ["gat"]}, "did you mean 'gate'"),
        (fork, {"shift_minutes": 1}, "before units are in place"),
        (fork, {"minutes": 1}, "less than one shift"),
        (fork, {"attacker_error": 0}, "attacker_error"),
        (fork, {"sites": {"gate": {"at": [0, 0]}}}, "there is no target"),
        (rounds, {"tours": {"a": "bank", "b": "bank"}}, "same crew and stops as a"),
        (rounds, {"units": {"police": 1, "dogs": 1}}, "say who runs it"),
        (searches, {"operations": {"a": {"protects": {"gate": {"cost": 1}}}}}, "gate has no value"),
        (
            searches,
            {"operations": {f"a{n}": {"protects": {"bank": {"cost": n}}} for n in range(13)}},
            "13 protect",
        ),
    ],
)
def test_a_scenario_that_makes_no_sense_is_refused(make, keys, cause):
    with pytest.raises(InputError, match=cause):
        make(**keys)


def test_a_roster_has_street_names_and_matches_the_plan(tmp_path):
    rows = roster("city-checkpoints", tmp_path / "roster.csv", 1000, seed=1)
    mission = run(load_scenario("city-checkpoints", {"shifts": "1"}))
    shares = {
        post: count / 1000 for post, count in Counter(row["post"] for row in rows if row["post"]).items()
    }
    assert shares == pytest.approx(coverage(latest_plan(mission.picture).solution.mix), abs=0.05)
    assert {row["streets"] for row in rows if row["post"] == "ferry_road_1"} == {"Ferry Road"}


def test_only_a_seed_repeats_a_roster(tmp_path):
    def drawn(seed):
        return roster(SAMPLE / "tours.yaml", tmp_path / "roster.csv", 300, seed)

    assert drawn(5) == drawn(5) != drawn(None) != drawn(None)


def test_an_old_record_opens_and_its_roster_keeps_its_orders(tmp_path):
    record = read_record(SAMPLE / "tours.rec")
    assert audit(record.scenario.briefing, record.events) == []
    assert {row["title"] for row in roster(record.path, tmp_path / "roster.csv", 20)} == {"Market walk"}


@pytest.mark.parametrize(
    ("source", "shifts", "cause"), [("flood", 3, "a roster is for"), ("transit-tours", 0, "--shifts must be")]
)
def test_a_roster_that_cannot_be_drawn_is_refused(tmp_path, source, shifts, cause):
    with pytest.raises(InputError, match=cause):
        roster(source, tmp_path / "roster.csv", shifts)
