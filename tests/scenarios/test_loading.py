import json
import math
import shutil
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rallypoint.maps.files import InputError
from rallypoint.maps.ground import Ground
from rallypoint.maps.reading import read_map
from rallypoint.scenarios.file.documents import read_yaml
from rallypoint.scenarios.guidance.printing import show
from rallypoint.scenarios.loading import build_scenario, load_scenario
from rallypoint.scenarios.rescue.model import Action, Option, Order

SAMPLE = Path(__file__).parents[1] / "samples" / "scenario-1"
TEXT = (SAMPLE / "scenario.yaml").read_text(encoding="utf-8")
LADDER = read_map(SAMPLE / "map.json.gz")
STREET = Ground.from_lines([[(0, 0), (1000, 0)]])
TWO_SITES = {"site_01": {"at": [100, 0], "population": True}, "site_02": {"at": [900, 0], "hospital": True}}


@pytest.fixture
def load(tmp_path):
    """Loads a text, or bytes, in place of the sample's scenario file."""
    shutil.copytree(SAMPLE, tmp_path, dirs_exist_ok=True)

    def load(content):
        (tmp_path / "scenario.yaml").write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_scenario(tmp_path)

    return load


@pytest.fixture(params=["file", "record"])
def sample(request):
    if request.param == "file":
        return load_scenario(SAMPLE)
    return build_scenario(json.loads((SAMPLE / "source.json").read_text()), LADDER)


def test_a_site_takes_what_it_leaves_out_from_the_defaults(sample):
    site = sample.briefing.sites["site_01"]
    assert site.population.casualties == (2, 4)
    assert site.population.critical_share == 0.25
    assert site.population.points == {"serious": 10, "critical": 45}
    assert {name: (station.points, station.damage) for name, station in site.stations.items()} == {
        "gas_substation": (5, (1, 1)),
        "power_substation": (8, (0, 1)),
        "water_substation": (5, (0, 1)),
        "gas_main": (50, (1, 1)),
    }


def test_each_way_of_writing_a_place_meets_the_road_where_it_should(sample):
    briefing = sample.briefing
    stands = [briefing.network.positions[site.junction] for site in briefing.sites.values()]
    assert stands == [(250, 0), (0, 0), (750, 400)]
    assert [site.title for site in briefing.sites.values()] == ["Gasworks", "Site 02", "Old Depot"]
    assert briefing.base == briefing.sites["site_02"].junction


def test_only_known_blocks_reach_the_briefing(sample):
    lines = sample.briefing.network.lines
    assert {name: lines[road].bounds[0] for name, road in sample.briefing.known_blocks.items()} == {
        "block_tree": 500
    }
    assert {name: lines[road].bounds[0] for name, road in sample.hidden_blocks.items()} == {
        "block_flood": 1000
    }


def test_zones_team_and_settings_are_as_written(sample):
    briefing = sample.briefing
    assert [zone.area for zone in briefing.dead_zones] == pytest.approx([math.pi * 100**2, 20_000], rel=0.01)
    assert briefing.team["fitter"].skills == {"gas_major", "power_minor"}
    assert briefing.sites["site_03"].kits == {"gas": 3}
    assert (briefing.minutes, briefing.durations.load, briefing.mishaps.breakdown) == (60, (2, 3), 0.1)
    assert (briefing.roads.slowdown, briefing.link.loss, briefing.doctrine.patience) == ((1, 1), 0.5, 5)


def test_own_problems_replace_the_standard_ones_for_their_kind_of_station(sample):
    stations = sample.briefing.sites["site_01"].stations
    assert list(stations["gas_substation"].possible) == ["leak"]
    assert stations["gas_substation"].possible["leak"].options == (
        Option("tighten", (Action("gas_minor", (2, 4), 0.2),), Order.SEQUENCE),
        Option("sleeve", (Action("gas_minor", (1, 1)),), Order.SEQUENCE, kit=True),
    )
    assert "tripped_breaker" in stations["power_substation"].possible


def test_a_minimal_file_gets_a_team_a_base_and_a_plan(tmp_path):
    file = tmp_path / "small.yaml"
    file.write_text(
        "map: park\nsites:\n  site_01: {at: Quarry, population: yes}\n  site_02: {at: Market, hospital: yes}"
    )
    scenario = load_scenario(file)
    assert len(scenario.briefing.team) == 8
    assert scenario.briefing.base == scenario.briefing.sites["site_02"].junction
    assert scenario.guidance.queue("medical_specialist")[0].task == "task_site_01"


def test_larger_teams_repeat_the_squad_and_a_lone_agent_can_make_a_site_safe():
    names = list(build_scenario({"sites": TWO_SITES, "team": 16}, STREET).briefing.team)
    assert names[8:13] == [
        *(f"{trade}_specialist_2" for trade in ("gas", "power", "water", "medical")),
        "survey_specialist_5",
    ]
    (lone,) = build_scenario({"sites": TWO_SITES, "team": 1}, STREET).briefing.team.values()
    assert {"turn_off_gas_sub", "turn_off_power_sub"} <= lone.capabilities


def test_the_source_rebuilds_the_scenario_after_the_standard_problems_change(monkeypatch):
    first = load_scenario("park-repairs", {"loss": "20%"})
    monkeypatch.setattr("rallypoint.scenarios.rescue.schema.standard_problems", dict)
    again = build_scenario(json.loads(json.dumps(first.source)), first.briefing.ground, show(first.guidance))
    assert (again.source, again.guidance, again.hidden_blocks) == (
        first.source,
        first.guidance,
        first.hidden_blocks,
    )
    assert repr(again.briefing.sites) == repr(first.briefing.sites)
    assert again.briefing.link.loss == 0.2


def test_the_source_leaves_no_default_to_a_later_release():
    source = build_scenario({"sites": TWO_SITES}, STREET).source
    stored = json.loads((SAMPLE / "source.json").read_text())
    assert source.keys() >= stored.keys() - {"base"}
    for section in ("durations", "mishaps", "roads", "link", "doctrine", "problems"):
        assert source[section].keys() >= stored[section].keys()
    assert source["defaults"]["population"].keys() == {"casualties", "critical_share", "points", "deadlines"}


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-16"),
        TEXT.encode("utf-8-sig"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("  ", "\t"),
        TEXT.replace(": ", ":\t"),
        TEXT.replace("  ", "\u00a0\u00a0"),
        "%YAML 1.1\n---\n" + TEXT + "...\n",
        TEXT.replace("site_01:", "Site 01:")
        .replace("gas_minor", "Gas-Minor")
        .replace("hospital: yes", "HOSPITAL: True"),
        TEXT.replace("2-4", "2 to 4")
        .replace("1-3", "[1, 3]")
        .replace("40-60", "40–60")
        .replace("20-40", "20..40"),
        TEXT.replace("25%", "0,25").replace("20%", "20 %").replace("minutes: 60", 'minutes: "60.0"'),
        TEXT.replace("[gas_major, power_minor]", "gas major, power minor").replace(
            "mains: [gas]", "mains: GAS"
        ),
        TEXT.replace(
            "lift:\n        together:\n          - {", "lift:\n        together:\n          - &one {"
        ).replace("- {skill: power_minor, minutes: 1}", "- {<<: *one, skill: power_minor}"),
    ],
    ids=range(13),
)
def test_a_file_as_people_save_and_type_it_means_the_same(load, content):
    assert load(content).source == load_scenario(SAMPLE).source


@pytest.mark.parametrize("title", ["No", "007", "1:30", "2024-01-01"])
def test_a_title_stays_text(load, title):
    assert load(TEXT.replace("Gasworks", title)).briefing.sites["site_01"].title == title


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("clinic: yes", "clinc: yes", "sites.site_01.clinc: unknown key 'clinc'; did you mean 'clinic'?"),
        ("patience: 5", "patiense: 5", "did you mean 'patience'?"),
        ("minutes: 60", "minutes: .nan", "minutes: must be a number, not '.nan'"),
        ("minutes: 60", "minutes: 1e999", "must be a number"),
        ("minutes: 60", "minutes: 1,000", "no mark between thousands"),
        ("minutes: 60", "minutes: -5", "must be from 1 to 10,080"),
        ("ground_seed: 7", "Minutes: 7", "minutes: this key is given twice, first on line 10"),
        ("casualties: 1-3", "casualties: 3-1", "the range is reversed: write 1-3"),
        ("casualties: 1-3", "casualties: 1,3", "a range such as"),
        ("casualties: 1-3", "casualties: 1.5", "must be a whole number"),
        ("critical_share: 25%", "critical_share: 25", "0% to 100%"),
        ("failure: 20%", "failure: 100%", "problems.gas_substation.leak.tighten.failure: must be a chance"),
        ("kit: yes", "kit: yes, failure: 1%", "can't fail"),
        ("gas_major, minutes: 2", "gas_majr, minutes: 2", "sequence.2.skill: unknown repair skill"),
        ("[medical, survey]", "[medical, servey]", "did you mean 'survey'?"),
        ("problems: [leak]", "problems: [leek]", "did you mean 'leak'?"),
        ("damage: 1, problems", "damage: 2, problems", "only 1 possible"),
        ("hospital: yes", "hospital: maybe", "must be yes or no"),
        ("warehouse: {gas: 3}", "mains: [gas]", "there is one gas main, and site_01 has it"),
        ("warehouse: {gas: 3}", "substations: {gas: 3}", "only a site with a population"),
        ("warehouse: {gas: 3}", "warehouse: {gaz: 3}", "did you mean 'gas'?"),
        ("at: Old Depot", "at: [251, 30]", "at the same point as site_01"),
        ("at: Old Depot", "at: [500, 1400]", "1,000 m from the nearest road"),
        ("at: Old Depot", "at: Old Depo", "did you mean 'Old Depot'?"),
        ("at: Old Depot", "at: [50.002, 8.01]", "write {lat: 50.002, lon: 8.01}"),
        ("at: Old Depot", "at: {x: 1, lat: 2}", "a place is"),
        ("site_03:", "depot:", "such as site_01"),
        ("block_flood", "block_12", "numbers are the dice's"),
        ("at: [1000, 200]", "at: [500, 100]", "the same road as block_tree"),
        ("[200, 500]]", "[0, 500], [200, 500]]", "dead_zones.2.corners: the outline crosses itself"),
        (", radius: 100", "", "either `at` and `radius`"),
        ("base: site_02", "base: site_2", "did you mean 'site_02'?"),
        ("version: 1", "version: 2\nnovelty: 1", "this is version 2"),
        ("kind: rescue", "kind: picnic", "unknown kind 'picnic'"),
        ("travel: drive", "travel: fly", "choose from drive, walk, all"),
        ("map: map.json.gz", "map: gone.osm", "there is no file 'gone.osm'"),
        ("guidance: guidance.stac", "guidance: gone.stac", "there is no file 'gone.stac'"),
        ("title: Gasworks", "title: Gas: works", "put quotes round"),
        ("{load: 2-3}", "{load:2-3}", "a colon needs a space"),
        ("    clinic: yes", "\tclinic: yes", "indented with a tab"),
    ],
)
def test_a_mistake_is_refused_with_its_line_and_cause(load, old, new, said):
    with pytest.raises(InputError) as caught:
        load(TEXT.replace(old, new, 1))
    assert said in caught.value.cause
    assert caught.value.file.name == "scenario.yaml"
    assert caught.value.line == TEXT[: TEXT.index(old)].count("\n") + 1


def test_an_error_gives_the_column_of_its_key(load):
    with pytest.raises(InputError) as caught:
        load(TEXT.replace("loss: 0.5", "loss: 5"))
    assert caught.value.column == len("link: {delay_seconds: 2, ") + 1


ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 40))


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("# nothing\n", "the file is empty"),
        ("- 1\n", "must be a set of keys"),
        ("[" * 50_000, "nested more than 20 deep"),
        (ALIASES, "counting its aliases"),
        ("a: &a [*a]", "no finished anchor"),
        ("a: 1\n---\nb: 2", "a second document"),
        ("[a]: 1", "a key must be a plain name"),
        ("title: \x7f", "isn't text"),
        (bytes(range(256)), "not a text file"),
        ("#" * 5_000_000, "too large"),
        ("map: park", "sites: this key is missing"),
        (TEXT.replace("hospital: yes", "hospital: no"), "no site has a hospital"),
    ],
    ids=range(12),
)
def test_a_file_that_is_no_scenario_is_refused(load, content, said):
    with pytest.raises(InputError, match=f"scenario.yaml.*{said}"):
        load(content)


def test_an_unknown_source_suggests_a_shipped_name(tmp_path):
    with pytest.raises(InputError, match="did you mean 'park-balanced'"):
        load_scenario("park-balance")
    with pytest.raises(InputError, match=r"this folder has no scenario\.yaml"):
        load_scenario(tmp_path)


def test_settings_override_by_path_or_by_a_unique_ending():
    settings = {
        "link.loss": "80%",
        "Patience": "2",
        "sites.site_01.title": "Gas: #1",
        "main.points": "70",
        "sites.site_03.population.casualties": "[5, 6]",
        "dead_zones.1.radius": "10",
    }
    briefing = load_scenario(SAMPLE, settings).briefing
    assert (briefing.link.loss, briefing.link.delay_seconds, briefing.doctrine.patience) == (0.8, 2, 2)
    assert briefing.sites["site_01"].title == "Gas: #1"
    assert briefing.sites["site_01"].stations["gas_main"].points == 70
    assert briefing.sites["site_03"].population.casualties == (5, 6)
    assert briefing.dead_zones[0].bounds == (740, 390, 760, 410)


@pytest.mark.parametrize(
    ("key", "value", "said"),
    [
        ("patiense", "1", "did you mean 'patience'"),
        ("link.los", "1", "did you mean 'loss'"),
        ("damage", "1", "could be defaults.substation.damage or defaults.main.damage"),
        ("loss", "2", "must be a chance"),
        ("loss", "", "needs a value"),
        ("sites.site_1.title", "x", "did you mean 'site_01'"),
        ("sites.site_01.at", "[0, 9000]", "from the nearest road"),
        ("minutes.low", "1", "a single value"),
        ("dead_zones.3.radius", "1", "a list of 2"),
    ],
)
def test_a_bad_override_is_blamed_and_not_the_file(key, value, said):
    with pytest.raises(InputError, match=f"^--set {key}: .*{said}"):
        load_scenario(SAMPLE, {key: value})


def paths_in(value, path=()):
    children = (
        value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    )
    return [each for key, inner in children for each in [(*path, key), *paths_in(inner, (*path, key))]]


scalars = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5)
words = st.sampled_from(["yes", "no", "gas", "site_01", "0", "1-2", "at", "x", "kit", "points"])
oddities = st.recursive(
    scalars | words, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(words, inner, max_size=2)
)


@given(st.sampled_from(paths_in(read_yaml(TEXT).data)), oddities)
def test_any_value_anywhere_is_refused_or_survives_a_record(path, value):
    data = holder = read_yaml(TEXT).data
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    try:
        source = build_scenario(data, LADDER).source
    except InputError:
        return
    assert build_scenario(json.loads(json.dumps(source, allow_nan=False)), LADDER).source == source


@given(
    st.lists(
        st.sampled_from([*"[]{}:,-?&*!|>'\"%@`#\\ \n\ta1", "<<", "---", ": ", "\\U", "%YAML ", "%TAG "])
    ).map("".join)
)
def test_any_text_is_read_or_refused_with_its_line(text):
    lines = [1]
    try:
        read_yaml(text)
    except InputError as fault:
        lines.append(fault.line)
    assert 1 <= lines[-1] <= text.count("\n") + 1
