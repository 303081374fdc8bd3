import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from rallypoint.maps.files import InputError
from rallypoint.maps.ground import Ground
from rallypoint.maps.layers import Layer
from rallypoint.scenarios.editing import paths, storing
from rallypoint.scenarios.editing.checking import check, planned, playable
from rallypoint.scenarios.editing.recovery import Safe
from rallypoint.scenarios.editing.storing import open_design, save, start
from rallypoint.scenarios.loading import EXERCISES, load_scenario, shipped

SAMPLES = Path(__file__).parents[2] / "samples"
HAND_WRITTEN = """\
# Saturday's drill.
map: park
team: 4   # all we have
base: Site 02
sites:
  site_01: {at: High Heath, population: yes, mains: [gas]}
  site_02: {at: Park Centre, hospital: yes}
"""


@pytest.fixture
def drill(tmp_path):
    (tmp_path / "drill").mkdir()
    (tmp_path / "drill/scenario.yaml").write_text(HAND_WRITTEN)
    return tmp_path / "drill"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def with_road(design):
    return paths.with_path(design, [(100, 100), (900, 900)], "residential")


@pytest.mark.parametrize("name", shipped())
def test_a_shipped_exercise_is_copied_with_only_its_edit_changed(name, tmp_path):
    design, stored = open_design(EXERCISES / name)
    assert not stored.is_writable
    save(design.put(("title",), "Ours"), stored, tmp_path / "ours")
    assert (tmp_path / "ours/scenario.yaml").read_text() == stored.text.replace(design.title, "Ours", 1)
    assert load_scenario(tmp_path / "ours").title == "Ours"


def test_short_forms_are_written_out_only_where_they_are_edited(drill):
    design, stored = open_design(drill)
    design = design.put(("sites", "site_01", "population", "casualties"), "7")
    design = design.put(("sites", "site_01", "mains", "water"), {})
    save(design.put(("team", "gas_specialist"), ["medical"]), stored)
    briefing = load_scenario(drill).briefing
    assert briefing.sites["site_01"].population.casualties == (7, 7)
    assert set(briefing.mains) == {"gas", "water"}
    assert (len(briefing.team), briefing.team["gas_specialist"].skills) == (4, {"medical"})
    assert "# all we have" in (drill / "scenario.yaml").read_text()


def test_what_names_a_site_follows_its_renaming_and_stays_put_when_it_goes(drill):
    design, _ = open_design(drill)
    assert design.renamed(("sites", "site_02"), "Site Centre").data["base"] == "site_centre"
    assert design.removed(("sites", "site_02")).data["base"] == "Park Centre"
    for name, cause in (("centre", "site_ and then"), ("site 01", "another"), ("", "a name is")):
        with pytest.raises(ValueError, match=cause):
            design.renamed(("sites", "site_02"), name)


@pytest.mark.parametrize("name", ["city-checkpoints", "transit-tours", "airport-operations", "wildfire"])
def test_every_site_of_another_kind_can_be_renamed(name):
    design, stored = open_design(EXERCISES / name)
    for site in design.data["sites"]:
        design = design.renamed(("sites", site), f"new_{site}")
    assert all(site.startswith("new_") for site in playable(design, stored.folder).briefing.sites)


def test_a_fault_names_its_key_and_stale_guidance_is_planned_afresh_beside_the_old(drill):
    (drill / "guidance.stac").write_text(old := "gas_specialist: (task_site_01);  # mine\n")
    design, stored = open_design(drill)
    far = design.put(("sites", "site_01", "at"), [-5000, 0])
    assert check(far, drill).findings[0].path == ("sites", "site_01", "at")
    design = design.renamed(("sites", "site_01"), "site_heath")
    assert check(design, drill).findings[0].path == ("guidance",)
    save(replace(design, guidance=planned(design, drill)), stored)
    assert load_scenario(drill).guidance.queue("gas_specialist")
    assert (drill / "guidance.stac").read_text() == old


def test_paths_join_where_they_cross_or_end_on_another_or_on_themselves():
    design, _ = start("rescue", Layer(Ground()))
    design = paths.with_path(design, [(0, 0), (100, 0)], "path")
    design = paths.with_path(design, [(50, -50), (50, 50)], "path")
    design = paths.with_path(design, [paths.snapped(design.ground, (75, 4), 10), (75, 80)], "path")
    assert sorted(road.line.length for road in design.ground.roads) == [25, 25, 50, 50, 50, 80]
    loop = paths.with_path(
        start("rescue", Layer(Ground()))[0], [(0, 0), (90, 0), (90, 30), (30, 30), (30, -30)], "path"
    )
    assert sum((30, 0) in (road.line.coords[0], road.line.coords[-1]) for road in loop.ground.roads) >= 3


def test_no_name_or_link_in_a_scenario_leads_a_write_outside_its_folder(drill, tmp_path):
    shutil.copy(EXERCISES / "park.json.gz", tmp_path / "shared.json.gz")
    (tmp_path / "plan.stac").write_text("gas_specialist: (task_site_01);")
    (drill / "scenario.yaml").write_text(
        HAND_WRITTEN.replace("park", "../shared.json.gz\nguidance: ../plan.stac")
    )
    (drill / "map.json.gz").symlink_to(tmp_path / "trap.json.gz")
    before = {path: content for path, content in contents(tmp_path).items() if drill not in path.parents}
    design, stored = open_design(drill)
    save(replace(with_road(design), guidance=planned(design, drill)), stored)
    assert {path: each for path, each in contents(tmp_path).items() if drill not in path.parents} == before
    assert len(load_scenario(drill).briefing.ground.roads) > len(design.ground.roads)

    (drill / "scenario.yaml").rename(tmp_path / "theirs.yaml")
    (drill / "scenario.yaml").symlink_to(tmp_path / "theirs.yaml")
    with pytest.raises(InputError, match="link to a file outside"):
        save(*open_design(drill))


def test_a_save_that_fails_leaves_the_folder_as_it_was(drill, monkeypatch):
    def full(path, content):
        raise InputError("can't be written: No space left on device", path)

    design, stored = open_design(drill)
    before = contents(drill)
    monkeypatch.setattr(storing, "write_atomically", full)
    with pytest.raises(InputError, match="No space"):
        save(with_road(design), stored)
    assert contents(drill) == before


def test_another_programs_change_is_not_overwritten(drill):
    design, stored = open_design(drill)
    (drill / "scenario.yaml").write_text(HAND_WRITTEN + "minutes: 30\n")
    with pytest.raises(InputError, match="changed since"):
        save(design, stored)
    with pytest.raises(InputError, match="already has"):
        save(design, stored, drill)


def test_an_undone_map_is_saved_too_and_only_the_last_is_kept(drill):
    design, stored = open_design(drill)
    save(design, save(with_road(design), stored))
    assert load_scenario(drill).briefing.ground.roads == design.ground.roads
    assert sorted(path.name for path in drill.iterdir()) == ["map-2.json.gz", "scenario.yaml"]


def test_recovered_work_saves_in_place_unless_its_file_has_gone(drill, tmp_path):
    design, stored = open_design(drill)
    (tmp_path / "safe").mkdir()
    Safe(tmp_path / "safe").keep(design.put(("minutes",), 33), stored)
    save(*Safe(tmp_path / "safe").recover())
    assert (drill / "scenario.yaml").read_text() == HAND_WRITTEN + "minutes: 33\n"
    shutil.rmtree(drill)
    design, stored = Safe(tmp_path / "safe").recover()
    assert stored.file is None
    save(design, stored, drill)
    assert load_scenario(drill).briefing.minutes == 33


def test_the_first_versions_unsaved_work_opens_and_a_newer_or_damaged_one_is_refused(tmp_path):
    shutil.copytree(SAMPLES / "unsaved-1", tmp_path / "safe")
    safe, work = Safe(tmp_path / "safe"), json.loads((tmp_path / "safe/work.json").read_text())
    assert list(playable(safe.recover()[0], tmp_path).briefing.sites) == ["site_01"]
    for content, cause in (
        (work | {"version": 2}, "version 2"),
        ([], "damaged"),
        ({"version": 1}, "damaged"),
    ):
        (tmp_path / "safe/work.json").write_text(json.dumps(content))
        with pytest.raises(InputError, match=cause):
            safe.recover()
