from pathlib import Path

import networkx as nx
import pytest
import shapely
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from map_files import collection, feature, robocup_city, robocup_scenario, village_features

from rallypoint.maps import joining
from rallypoint.maps.files import InputError
from rallypoint.maps.ground import Travel
from rallypoint.maps.reading import describe, ground_from_data, ground_to_data, read_map

HAMLET = Path(__file__).parents[1] / "samples" / "hamlet.osm"
MAIN = [(0, 0), (100, 0)]


@pytest.fixture
def drawn(layers):
    def read(*lines, **options):
        features = [line if isinstance(line, dict) else feature("LineString", line) for line in lines]
        return layers(collection(*features), crs="local", **options).ground

    return read


def lengths(ground):
    return sorted(road.line.length for road in ground.roads)


def pieces(ground):
    return describe(ground, Travel.all).components


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        ([(30, -10), (30, 50)], [10, 30, 50, 70]),
        ([(30, 0), (30, 50)], [30, 50, 70]),
        ([(30, 1.5), (30, 50)], [30, 50, 70]),
        ([(30, 50), (30, -1)], [1, 30, 50, 70]),
        ([(101, 0), (150, 0)], [1, 49, 100]),
        ([(100, 0), (0, 0)], [100]),
    ],
    ids=["crossing", "touching", "short", "overshooting", "end to end", "a copy"],
)
def test_lines_join_where_they_meet(other, expected, drawn):
    ground = drawn(MAIN, other)
    assert (lengths(ground), pieces(ground), ground.warnings) == (expected, 1, ())


def test_a_loop_that_all_but_closes_is_closed(drawn):
    ground = drawn([(0, 0), (100, 0), (100, 50), (50, 50), (50, 1)])
    assert [(road.line.length, road.start == road.end) for road in ground.roads] == [(50, False), (200, True)]


def test_a_line_for_each_direction_makes_one_two_way_road(drawn):
    lines = (
        feature("LineString", line, oneway="yes", maxspeed=kmh)
        for line, kmh in ((MAIN, 50), (MAIN[::-1], 20))
    )
    assert [road.drive_kmh for road in drawn(*lines).roads] == [(50, 20)]


def test_a_bridge_is_not_joined_to_the_road_beneath_it(drawn):
    assert pieces(drawn(MAIN, feature("LineString", [(30, -40), (30, 50)], bridge="yes"))) == 2


def test_where_junctions_are_drawn_as_shared_points_a_bare_crossing_is_a_bridge(drawn):
    spine = [(x, 0) for x in range(0, 600, 100)]
    ground = drawn(spine, *([at, (at[0], 90)] for at in spine), [(50, -40), (50, 50)])
    assert pieces(ground) == 2
    assert ground.warnings[0].endswith("bridges or tunnels: 1")


def test_gaps_and_islands_are_reported_with_the_option_that_closes_them(drawn):
    lines = MAIN, [(30, 7.5), (30, 57.5)], [(500, 0), (520, 0)]
    islands, gaps = drawn(*lines).warnings
    assert islands.endswith(": 2, with 0.07 of 0.17 km (0.05 km at x 30, y 8; 0.02 km at x 500, y 0)")
    assert gaps.endswith(": 1 (7.5 m at x 30, y 8). --join 8 closes them")
    assert pieces(drawn(*lines, join_metres=8)) == 2


def test_a_hopeless_tangle_is_refused(drawn, monkeypatch):
    monkeypatch.setattr(joining, "MOST_CROSSINGS", 10)
    with pytest.raises(InputError, match="too often"):
        drawn(*([(x, 0), (-x * x, 100)] for x in range(9)))


CORNERS = st.tuples(st.integers(0, 6), st.integers(0, 6)).map(lambda at: (100 * at[0], 100 * at[1]))


@settings(suppress_health_check=list(HealthCheck), max_examples=60)
@given(st.lists(st.lists(CORNERS, min_size=2, max_size=2, unique=True), min_size=1, max_size=4))
def test_straight_lines_form_the_pieces_and_the_length_that_geos_finds(drawn, lines):
    shapes = [shapely.LineString(line) for line in lines]
    touching = nx.Graph(
        (a, b) for a, one in enumerate(shapes) for b, other in enumerate(shapes) if one.intersects(other)
    )
    ground = drawn(*lines)
    assert pieces(ground) == nx.number_connected_components(touching)
    assert sum(lengths(ground)) == pytest.approx(shapely.union_all(shapes).length, abs=0.2)
    assert ground_from_data(ground_to_data(ground)) == ground


def test_a_path_from_another_layer_joins_a_towns_roads(layers):
    town = read_map(HAMLET)
    road = max(town.roads, key=lambda road: road.line.length)
    x, y = road.line.interpolate(0.4, normalized=True).coords[0]
    path = [town.frame.to_lat_lon(at)[::-1] for at in ((x + 0.5, y + 0.5), (x + 20, y + 20))]
    both = layers(HAMLET.read_bytes(), collection(feature("LineString", path))).ground
    assert (len(both.roads), pieces(both), both.credit) == (len(town.roads) + 2, pieces(town), town.credit)
    assert ground_from_data(ground_to_data(both)) == both


def test_layers_that_cannot_be_of_one_place_are_refused(layers):
    village = collection(*village_features())
    with pytest.raises(InputError, match=r"layer2 lies 1,4\d\d km from layer1.*swapped"):
        layers(village, "name,lat,lon\nWell,9.002,0.003")
    with pytest.raises(InputError, match="layer1 has no place on Earth and layer2 has one"):
        layers(robocup_city(3), village)


def test_robocups_road_areas_become_lines_and_its_scenario_gives_sites_and_casualties(layers, tmp_path):
    scenario = robocup_scenario(refuge=["1_1"], civilian=["3_3", "3_3", "0_0"], firebrigade=["0_0"])
    layer = layers(scenario, robocup_city(5))
    found = describe(layer.ground, Travel.drive)
    assert (found.road_km, found.components, found.buildings) == (1.2, 1, 4)
    assert [(site.name, site.position) for site in layer.sites] == [("Refuge 1_1", (75, 75))]
    assert layer.casualties == (((175, 175), 2), ((25, 25), 1))

    (tmp_path / "scenario.xml").write_text(scenario)
    assert layers(robocup_city(5)) == layer
    assert "no building or road 3_3" in layers(robocup_city(3)).ground.warnings[0]
    with pytest.raises(InputError, match="goes with its map"):
        layers(scenario)
