"""Routes and travel times come from experience, and the chances given for them come true."""

import copy
import pickle
from math import inf
from statistics import fmean

import networkx as nx
import pytest
from towns import Town, bands, end_to_end, grid

from rallypoint.maps.ground import Ground, Travel
from rallypoint.maps.network import Network
from rallypoint.scenarios.settings import Span
from rallypoint.strategies.cbr.budget import Work
from rallypoint.strategies.cbr.learning import Timing, first_lore, published_lore, timings
from rallypoint.strategies.cbr.navigator import Navigator

ROUGH = {"slowdown": (1, 3), "pace": (0.8, 1.3), "jitter": 0.15}
FORK = Network(Ground.from_lines([[(0, 0), (600, 0)], [(0, 0), (300, 400), (600, 0)]], kmh=6), Travel.drive)
DIRECT, ROUND = 0, 2
"""Two legs from junction 0 to junction 1, of 6 and 10 minutes by the map."""


def drive(navigator, leg, *minutes, at=0):
    for each in minutes:
        navigator.report([Timing((leg,), each, at)])
    navigator.learn()


def test_without_experience_it_guesses_from_the_map():
    way = Navigator(FORK, first_lore(level=1.5, roads=0.2)).route(0, 1)
    assert (way.legs, way.estimate.guessed) == ((DIRECT,), 1)
    assert (way.estimate.minutes, way.cost) == pytest.approx((9, 9 * 1.2))


def test_one_timing_is_weighed_against_the_usual_road():
    navigator = Navigator(FORK, first_lore(level=1, doubt=0, roads=0.2, trips=0.1))
    drive(navigator, DIRECT, 6 * (1 + 0.05**0.5))  # One standard deviation out, so the spreads stand.
    (road,) = navigator.roads()
    assert road.known == pytest.approx(0.04 / 0.05)
    assert navigator.minutes(1, 0) == pytest.approx(6 * (1 + 0.8 * 0.05**0.5))


def test_doubt_about_a_road_doubles_with_a_second_use_but_noise_does_not():
    navigator = Navigator(FORK, first_lore(level=1, doubt=0, roads=0.2, trips=0.1))
    assert navigator.estimate([DIRECT], [DIRECT ^ 1]).spread ** 2 == pytest.approx(2.4**2 + 2 * 0.6**2)


def test_the_level_and_the_pace_are_shared_along_a_route():
    navigator = Navigator(FORK, first_lore(level=1, doubt=0.1, roads=0.2, trips=0.05, together=1))
    assert navigator.estimate([DIRECT, ROUND ^ 1]).spread ** 2 == pytest.approx(
        1.2**2 + 2.0**2 + 1.6**2 + 0.8**2
    )


def test_it_goes_round_a_slow_road_and_a_closed_one():
    navigator = Navigator(FORK)
    drive(navigator, ROUND, 12, 12, 12)
    assert navigator.estimate([DIRECT, ROUND ^ 1]).guessed == pytest.approx(6 / 16)
    drive(navigator, DIRECT, 20, 20, 20)
    assert navigator.route(0, 1).legs == (ROUND,)
    assert navigator.route(0, 1, budget=Work(0)).legs == (DIRECT,)
    assert navigator.route(0, 1, frozenset({1})).legs == (DIRECT,)
    assert navigator.route(0, 1, frozenset({0, 1})) is None
    assert navigator.minutes(0, 1, frozenset({0, 1})) == inf


def test_a_trusted_road_beats_an_unknown_one_that_looks_a_little_quicker():
    navigator = Navigator(FORK, first_lore(level=1.6, doubt=0, roads=0.2))
    drive(navigator, ROUND, *[10] * 5)
    assert navigator.estimate([DIRECT]).minutes < navigator.estimate([ROUND]).minutes
    assert navigator.route(0, 1).legs == (ROUND,)


def test_staying_put_is_certain():
    estimate = Navigator(FORK).route(0, 0).estimate
    assert (estimate.chance(0), estimate.chance(-1)) == (1, 0)


@pytest.mark.parametrize("seed", range(10))
def test_more_budget_is_never_worse_and_ends_at_dijkstras_answer(seed):
    network, closed = grid(8), frozenset({3, 20, 60, 75})
    town, navigator = Town(network, seed, **ROUGH), Navigator(network)
    town.wander(navigator, 30)
    graph = nx.DiGraph()
    for leg, ends in enumerate(zip(network.tail, network.head, strict=True)):
        if leg >> 1 not in closed:
            graph.add_edge(*ends, weight=navigator._knowledge.cost(leg))
    origin, goal = town.places()
    ways = [navigator.route(origin, goal, closed, Work(steps)) for steps in (0, 1, 2, 4, 8, 1000)]
    costs = [way.cost for way in ways]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] == pytest.approx(nx.dijkstra_path_length(graph, origin, goal))
    for way in ways:
        assert [origin, *(network.head[leg] for leg in way.legs)] == [
            *(network.tail[leg] for leg in way.legs),
            goal,
        ]
        assert closed.isdisjoint(leg >> 1 for leg in way.legs)


@pytest.mark.parametrize(("told", "left"), [(timings, 0.25), (end_to_end, 0.6)])
def test_estimates_improve_with_experience(told, left):
    town, navigator = Town(grid(5), 1, told=told), Navigator(grid(5))
    errors = []
    for trips in 0, 20, 300:
        town.wander(navigator, trips)
        misses = (navigator.estimate([2 * road]).minutes - 1.025 * f for road, f in enumerate(town.factors))
        errors.append(fmean(map(abs, misses)))
    assert errors[0] > errors[1] > errors[2]
    assert errors[2] < left * errors[0]


@pytest.mark.parametrize(("change", "trips"), [(3, 2), (1.2, 6), (0.5, 2)])
def test_it_recovers_after_a_road_changes(change, trips):
    town, navigator = Town(grid(4), 2), Navigator(grid(4))
    town.wander(navigator, 400)
    others = navigator.estimate(range(2, 48, 2)).minutes
    town.factors[0] *= change
    for _ in range(trips):
        town.travel(navigator, (0,))
    navigator.learn()
    assert navigator.estimate([0]).minutes == pytest.approx(1.025 * town.factors[0], rel=0.08)
    assert navigator.estimate(range(2, 48, 2)).minutes == pytest.approx(others, rel=0.01)


def test_late_news_of_a_road_before_it_changed_is_ignored():
    navigator = Navigator(FORK)
    drive(navigator, DIRECT, *[7] * 20, at=10)
    drive(navigator, DIRECT, 21, 21, at=50)
    drive(navigator, DIRECT, 7, at=20)
    assert navigator.minutes(0, 1) > 18


@pytest.mark.parametrize(
    ("ground", "lore", "towns", "trips"),
    [
        ({}, published_lore(Span(1, 1.5), Span(0.95, 1.1)), 600, 10),
        ({}, None, 40, 150),
        (ROUGH, None, 40, 150),
        ({"told": end_to_end}, None, 40, 150),
    ],
    ids=["first trips", "usual", "rough", "whole trips only"],
)
def test_chances_come_true_within_five_points(ground, lore, towns, trips):
    outcomes = []
    for seed in range(5000, 5000 + towns):
        outcomes += Town(grid(6), seed, **ground).forecasts(Navigator(grid(6), lore), trips)
    filled = bands(outcomes, 1000)
    assert len(filled) == 10
    assert max(abs(chance - share) for chance, share, _ in filled) < 0.05


def test_the_case_base_stays_within_its_capacity():
    navigator = Navigator(grid(5), capacity=7)
    Town(grid(5), 0).wander(navigator, 50)
    assert len(navigator.roads()) == 7


@pytest.mark.parametrize("fork", [copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))])
def test_a_fork_learns_apart_and_alike(fork):
    navigator = Navigator(FORK)
    drive(navigator, DIRECT, 7)
    navigator.report([Timing((ROUND,), 15, 20)])
    twin = fork(navigator)
    twin.learn()
    assert (len(navigator.roads()), navigator.waiting, len(twin.roads())) == (1, 1, 2)
    navigator.learn()
    assert navigator.experience() == twin.experience()


@pytest.mark.parametrize("timing", [Timing((0,), -1, 0), Timing((0,), float("nan"), 0), Timing((9,), 1, 0)])
def test_an_impossible_timing_is_refused(timing):
    with pytest.raises(ValueError, match=r"can't take|does not allow"):
        Navigator(FORK).report([timing])
