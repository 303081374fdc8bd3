"""Exports are read back by other people's libraries: GDAL for layers, and Python's own for the rest."""

import csv
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache
from html.parser import HTMLParser

import pytest
import shapely
from pyogrio import raw
from pyproj import Geod
from stories import ALL_ROUND, CERTAIN, STREET, km

from rallypoint.maps.ground import Frame, Ground
from rallypoint.maps.positions import Notation
from rallypoint.scenarios.loading import build_scenario, load_scenario, shipped, shipped_kind
from rallypoint.simulator.exports.catalogue import EXPORTS
from rallypoint.simulator.exports.source import Source
from rallypoint.simulator.mission import Mission
from rallypoint.strategies.evaluation.running import run
from rallypoint.strategies.registry import DEFAULT, make_strategy

TITLE = '=1+1 <b>Barn</b> & "yard"'
START = datetime(2024, 5, 18, 9, tzinfo=UTC)
EARTH = Geod(ellps="WGS84")


@cache
def rescue(strategy="stac"):
    """From 45° north on the middle of UTM zone 32, two kilometres east for one casualty, and back."""
    sites = {"site_00": km(0, hospital=True), "site_01": km(2, population={"casualties": 1}, title=TITLE)}
    ground = replace(Ground.from_lines(STREET, kmh=60), frame=Frame(45, 9))
    data = {"title": TITLE, "team": {"medic": ALL_ROUND}, "sites": sites, **CERTAIN}
    scenario = build_scenario(data, ground, "medic: (task_site_01, [only(injured, turnoffs)], >5);")
    return Source(scenario, run(scenario, strategy).events, strategy, start=START)


def written(tmp_path, name, source):
    EXPORTS[name].write(path := tmp_path / f"{name}.{EXPORTS[name].suffix}", source)
    return path


def layer(path, name=None):
    meta, _, shapes, columns = raw.read(path, layer=name, datetime_as_string=True)
    return dict(zip(map(str.lower, meta["fields"]), columns, strict=True)), shapely.from_wkb(shapes)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.text = ""
        self.feed(path.read_text())

    def handle_data(self, data):
        self.text += data + " "


@pytest.mark.parametrize(
    ("form", "layers"),
    [("geojson", [None]), ("gpx", ["waypoints", "routes", "tracks"]), ("kml", ["sites", "routes", "tracks"])],
)
def test_gdal_finds_the_sites_the_routes_and_the_track(tmp_path, form, layers):
    path, found = written(tmp_path, form, rescue()), {}
    for fields, shapes in (layer(path, each) for each in layers):
        found |= zip(fields["name"], shapes, strict=True)
    lon, lat, _ = EARTH.fwd(9, 45, 90, 2000)
    assert found[f"Site 1, {TITLE}"].coords[0][:2] == pytest.approx((lon, lat), abs=1e-6)
    lengths = [EARTH.geometry_length(shape) for shape in found.values() if shape.geom_type != "Point"]
    assert lengths == pytest.approx([2000, 2000, 4000], abs=0.1)


def test_a_gpx_track_has_the_times(tmp_path):
    fields, points = layer(written(tmp_path, "gpx", rescue()), "track_points")
    at_site = [time for time, point in zip(fields["time"], points, strict=True) if point.x > 9.025]
    assert [time[:16] for time in at_site] == ["2024-05-18T09:02", "2024-05-18T09:06"]


@pytest.mark.parametrize(
    ("notation", "base"),
    [("latlon", "45.00000, 9.00000"), ("utm", "32T 500000 4982950"), ("mgrs", "32T NQ 00000 82950")],
)
def test_events_are_a_table_with_positions_in_any_notation(tmp_path, notation, base):
    path = written(tmp_path, "events", replace(rescue(), positions=Notation(notation)))
    rows = {row["event"]: row for row in csv.DictReader(path.read_text("utf-8-sig").splitlines())}
    delivery = [rows["delivered"][column] for column in ("minute", "time", "agents", "site", "position")]
    assert delivery == ["9", "2024-05-18T09:09:00.000+00:00", "medic", "site_00", base]
    assert rows["ended"]["score"] == "100"


def test_a_title_is_no_formula_in_a_log(tmp_path):
    assert (
        next(csv.reader(written(tmp_path, "log", rescue()).read_text("utf-8-sig").splitlines()))[0][:2]
        == "'="
    )


@pytest.mark.parametrize(
    ("form", "strategy", "phrases"),
    [
        ("ics204", "stac", ["6. Work Assignments", "9. Prepared by", "while more than 5 minutes remain"]),
        ("ics214", "stac", ["5. Home Agency (and Unit)", "2024-05-18 09:09:00", "Delivered a serious"]),
        ("ics309", "stac", ["4. Radio Operator", "09:05:00", "Found 1 serious at site 1"]),
        ("ics309", "radio", ["Voice channel", "Found 1 serious at site 1"]),
    ],
)
def test_a_form_has_its_fields_and_keeps_text_as_text(tmp_path, form, strategy, phrases):
    text = Page(written(tmp_path, form, rescue(strategy))).text
    assert not [each for each in (TITLE, "Time To: 10:30:00", "Simulated", *phrases) if each not in text]


@pytest.mark.parametrize("name", {shipped_kind(name): name for name in shipped()}.values())
def test_every_kind_of_mission_exports(tmp_path, name):
    scenario = load_scenario(name)
    mission = Mission(scenario, make_strategy(DEFAULT, scenario.briefing)).run(2)
    source = Source(scenario, mission.events, DEFAULT)
    paths = {form: written(tmp_path, form, source) for form in EXPORTS if form != "log"}
    assert list(layer(paths["gpx"], "tracks")[0]["name"]) == list(scenario.briefing.team)
    assert len(layer(paths["kml"], "sites")[1]) == len(scenario.briefing.sites) + 1
    assert "Resources Assigned" in Page(paths["ics204"]).text
