import copy
import math
import pickle
from dataclasses import replace
from itertools import pairwise, product
from unittest.mock import patch

import networkx as nx
import pytest
import shapely
from hypothesis import assume, given
from hypothesis import strategies as st

from rallypoint.maps import routing
from rallypoint.maps.files import InputError
from rallypoint.maps.ground import Ground, Travel
from rallypoint.maps.network import Network, Route
from rallypoint.maps.reading import ground_from_data, ground_to_data

STRAIGHT = [(0, 0), (1000, 0)]
BENT = [(0, 0), (0, 500), (1000, 500), (1000, 0)]


def drive(*lines, stops=(), one_way=()):
    """At 60 km/h, so that a kilometre takes a minute."""
    roads = Ground.from_lines(lines, kmh=60).roads
    roads = [replace(road, drive_kmh=(60, 0)) if n in one_way else road for n, road in enumerate(roads)]
    return Network(Ground(tuple(roads)), Travel.drive, stops)


def test_a_closed_road_sends_traffic_along_the_parallel_one():
    network = drive(BENT, STRAIGHT)
    assert network.route(0, 1) == Route((2,), 1.0)
    assert network.route(1, 0, frozenset({1})) == Route((1,), 2.0)
    assert network.route(0, 1, frozenset({0, 1})) is None
    assert network.route(1, 1, frozenset({0, 1})) == Route((), 0.0)


def test_a_one_way_street_is_driven_one_way_and_walked_both():
    network = drive(STRAIGHT, BENT, one_way={0})
    assert network.minutes == (1, math.inf, 2, 2)
    assert (network.minutes_between(0, 1), network.minutes_between(1, 0)) == (1, 2)
    assert Network(network.ground, Travel.walk).minutes_between(1, 0) == 12


def test_stops_avoid_islands_and_streets_with_no_way_back():
    trap, island = [(1000, 0), (1000, 300)], [(0, 400), (10, 400), (20, 400)]
    network = drive(STRAIGHT, trap, island, one_way={1}, stops=[(1000, 300), (0, 400)])
    assert network.metres == (1000,)
    assert (network.stops, network.stop_gaps) == ((1, 0), (300, 400))


def test_stops_split_a_road_and_share_a_junction_when_they_are_close():
    network = drive(STRAIGHT, stops=[(700, 30), (200, 0), (701, -5), (1.5, 0)])
    assert network.metres == (200, 500, 300)
    assert [network.positions[stop] for stop in network.stops] == [(700, 0), (200, 0), (700, 0), (0, 0)]
    assert network.roads_at == ((0,), (0, 1), (1, 2), (2,))


def test_a_lone_one_way_loop_is_driven_the_long_way_round():
    network = drive([*BENT, (0, 0)], one_way={0}, stops=[(0, 250), (500, 500)])
    first, second = network.stops
    assert (network.minutes_between(first, second), network.minutes_between(second, first)) == (0.75, 2.25)


def test_a_road_of_no_length_takes_a_moment():
    network = drive(STRAIGHT, [(1000, 0), (1000, 0)])
    assert 0 < network.minutes[2] < 0.001
    assert network.point_on(2, 0.5) == (1000, 0)
    assert network.roads_at[1] == (0, 1)


@pytest.mark.parametrize("lines", [[], [STRAIGHT]])
def test_a_map_with_no_way_there_and_back_is_refused(lines):
    with pytest.raises(InputError, match="no roads on which to drive"):
        drive(*lines, one_way={0})


def test_points_on_a_leg_follow_its_bends_in_its_direction():
    network = drive(BENT)
    assert [network.point_on(0, f) for f in (0, 0.125, 0.5, 1)] == [(0, 0), (0, 250), (500, 500), (1000, 0)]
    assert [network.point_on(1, f) for f in (-1, 0.125, 2)] == [(1000, 0), (1000, 250), (0, 0)]


def test_the_nearest_road_is_the_first_of_equals():
    network = drive(BENT, STRAIGHT)
    assert [network.nearest_road((500, y)) for y in (100, 250, 400)] == [1, 0, 0]


def test_spans_merge_overlapping_zones_and_run_round_bends():
    network = drive(BENT, STRAIGHT)
    zones = [shapely.box(-9, 400, 100, 600), shapely.box(50, 400, 300, 600), shapely.box(900, 100, 1100, 300)]
    assert network.spans_within(zones) == {0: ((0.2, 0.4), (0.85, 0.95))}
    assert network.spans_within([]) == {}


def test_a_zone_over_a_loops_junction_holds_both_its_ends():
    network = drive([(0, 0), (100, 0), (100, 100), (0, 100), (0, 0)])
    assert network.spans_within([shapely.box(-20, -20, 20, 20)]) == {0: ((0.0, 0.05), (0.95, 1.0))}


def test_a_network_is_shared_by_copies_and_pickled_without_its_caches():
    network = drive(BENT, STRAIGHT, stops=[(300, 0)])
    fresh = pickle.dumps(network)
    route = network.route(0, 1, frozenset({1}))
    assert pickle.dumps(network) == fresh
    assert pickle.loads(fresh).route(0, 1, frozenset({1})) == route
    assert copy.deepcopy(network) is network


corners = st.tuples(st.integers(0, 3), st.integers(0, 3)).map(lambda at: (100 * at[0], 100 * at[1]))


@st.composite
def towns(draw):
    """Tangles on a small grid, full of loops, parallel roads, islands and ties."""
    lines = draw(st.lists(st.lists(corners, min_size=2, max_size=4), min_size=1, max_size=10))
    speeds = st.sampled_from([(30.0, 30.0), (60.0, 60.0), (30.0, 0.0), (0.0, 60.0)])
    ground = Ground(tuple(replace(road, drive_kmh=draw(speeds)) for road in Ground.from_lines(lines).roads))
    assume(any(all(road.drive_kmh) and road.line.length for road in ground.roads))
    stops = draw(st.lists(st.tuples(st.floats(0, 300), st.floats(0, 300)), max_size=3))
    network = Network(ground, Travel.drive, stops)
    return network, stops, draw(st.frozensets(st.integers(0, len(network.lines) - 1), max_size=3))


def as_networkx(network, closed):
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(range(len(network.positions)))
    for leg, minutes in enumerate(network.minutes):
        if minutes < math.inf and leg // 2 not in closed:
            graph.add_edge(network.tail[leg], network.head[leg], weight=minutes)
    return graph


@pytest.mark.parametrize("share", [0, 0.5, 100], ids=["by trees", "by both", "by searches"])
@given(towns())
def test_routes_are_as_quick_as_those_of_networkx(share, town):
    network, _, closed = town
    assert nx.is_strongly_connected(as_networkx(network, ()))
    quickest = dict(nx.all_pairs_dijkstra_path_length(as_networkx(network, closed)))
    for origin, goal in product(quickest, repeat=2):
        with patch.object(routing, "SEARCH_SHARE", share):
            route = network.route(origin, goal, closed)
        assert network.minutes_between(origin, goal) == network.route(origin, goal).minutes
        if goal not in quickest[origin]:
            assert route is None
            continue
        assert math.isclose(route.minutes, quickest[origin][goal])
        assert math.isclose(route.minutes, sum(network.minutes[leg] for leg in route.legs))
        visited = [origin, *(network.head[leg] for leg in route.legs)]
        assert [(network.tail[leg], network.head[leg]) for leg in route.legs] == list(pairwise(visited))
        assert visited[-1] == goal
        assert closed.isdisjoint(leg // 2 for leg in route.legs)


@given(towns())
def test_stops_lie_at_the_nearest_point_and_legs_start_at_their_junctions(town):
    network, stops, _ = town
    for stop, gap in zip(stops, network.stop_gaps, strict=True):
        assert gap <= shapely.distance(shapely.Point(stop), network.lines).min() + 2.001
    for leg, junction in enumerate(network.tail):
        assert math.dist(network.point_on(leg, 0), network.positions[junction]) < 1e-6


@given(towns())
def test_answers_depend_neither_on_the_caches_nor_on_a_save(town):
    network, stops, closed = town
    with pytest.MonkeyPatch.context() as limits:
        for limit in ("ROUTES_KEPT", "OPEN_TREE_BYTES", "DETOUR_TREE_BYTES"):
            limits.setattr(routing, limit, 0)
        forgetful = Network(ground_from_data(ground_to_data(network.ground)), Travel.drive, stops)
    junctions = range(min(len(network.positions), 5))
    questions = list(product(junctions, junctions, [closed, frozenset()]))
    answers = [network.route(*question) for question in questions]
    assert [forgetful.route(*question) for question in reversed(questions)] == answers[::-1]
