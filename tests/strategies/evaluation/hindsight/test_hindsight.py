"""The limit is never beaten, and a turning point gains what it says."""

import pytest
import random_exercises
from best_runs import tiny
from random_exercises import cases, naming
from stories import ALL_ROUND, exercise, km, start

from rallypoint.maps.files import InputError
from rallypoint.scenarios.loading import load_scenario
from rallypoint.strategies.evaluation.hindsight.limit import limit
from rallypoint.strategies.evaluation.hindsight.reviewing import review
from rallypoint.strategies.evaluation.running import run

NO_POINTS = {"gas": 0, "power": 0, "water": 0}


def village(minutes, team=("ann",), **population):
    sites = {"site_01": km(3, population={"casualties": 4, **population}, substations=NO_POINTS)}
    return exercise(dict.fromkeys(team, ALL_ROUND), sites, minutes=minutes)


@pytest.mark.parametrize(("minutes", "most"), [(10.9, 0), (11, 100), (18.9, 100), (19, 200), (90, 400)])
def test_it_counts_every_trip(minutes, most):
    """Turn-offs and the survey take 3 minutes, and each casualty 8."""
    assert limit(village(minutes), 0) == most


def test_a_critical_casualty_takes_two():
    assert limit(village(90, critical_share=1), 0) == 0
    assert limit(village(90, ("ann", "bob"), critical_share=1), 0) == 800


def test_it_is_never_below_the_best_run_and_is_often_just_that():
    pairs = [(limit(scenario, 0), best) for scenario, best in map(tiny, range(8))]
    assert all(most >= best for most, best in pairs)
    assert sum(most == best for most, best in pairs) >= 4


def test_no_strategy_beats_it_on_random_exercises():
    below_all_there_is = 0
    for case in cases(6):
        with naming(case):
            scenario = random_exercises.exercise(case).scenario
            most = limit(scenario, case)
            for strategy in ("assisted", "greedy", "radio"):
                mission = run(scenario, strategy, seed=case)
                assert mission.score <= most <= mission.metrics["points_available"]
            below_all_there_is += 0 < most < mission.metrics["points_available"]
    assert below_all_there_is


def test_a_turning_point_gains_what_it_says():
    sites = {
        "site_01": km(1, population={"casualties": 2, "deadlines": {"serious": 18}}, substations=NO_POINTS)
    }
    scenario = exercise({"ann": ALL_ROUND}, sites, "ann: (task_hold_site_00);", minutes=36)
    found = review(scenario, start(scenario).run().events, strategy="stac", seed=0, jobs=1)
    # The first is in 7 minutes after she sets off, and the second after 11.
    assert [(moment.minute, moment.gain) for moment in found.moments] == [(0, 200), (6, 200)]
    assert (found.score, found.limit) == (0, 200)
    assert run(scenario, "stac", edits=[(6, found.moments[1].guidance)]).score == 200


def test_what_it_cannot_judge_is_refused():
    scenario = village(30)
    with pytest.raises(InputError, match="played to its end"):
        review(scenario, start(scenario).run(5).events, strategy="stac", seed=0)
    injected = run(scenario, "stac", edits=[(1, "inject serious casualty at site_01")])
    with pytest.raises(InputError, match="injects"):
        review(scenario, injected.events, strategy="stac", seed=0)
    with pytest.raises(InputError, match="for rescue exercises"):
        limit(load_scenario("flood"), 0)
