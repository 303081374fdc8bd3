"""Forecasts follow from what the command post knows, and from nothing else."""

from dataclasses import replace
from threading import Event

import pytest
from stories import ALL_ROUND, exercise, km, start

from rallypoint.maps.files import InputError
from rallypoint.simulator.mission import Mission
from rallypoint.strategies.evaluation.forecast.fates import Arrival, Risk, likely_range
from rallypoint.strategies.evaluation.forecast.forecasting import forecast, workers_for
from rallypoint.strategies.evaluation.forecast.situation import Situation
from rallypoint.strategies.registry import make_strategy

NEAR = "ann: (task_site_01, [only(turnoffs, injured)]);"
FAR = "ann: (task_site_02, [only(turnoffs, injured)]);"
SITES = {
    "site_01": km(2, population={"casualties": 1}),
    "site_02": km(5, population={"casualties": 2, "deadlines": {"serious": 20}}),
}


def foresee(scenario, situation, orders, runs=2, jobs=1, **how):
    with workers_for(scenario.briefing, jobs) as pool:
        return forecast(scenario.briefing, situation, orders, pool, runs=runs, **how)


def chancy(**more):
    sites = {"site_01": km(4, population={"casualties": [0, 9]})}
    return exercise({"ann": ALL_ROUND}, sites, NEAR, minutes=60, **more)


def test_a_certain_exercise_is_foreseen_exactly_and_the_mission_is_left_alone():
    scenario = exercise({"ann": ALL_ROUND}, SITES, NEAR)
    mission = start(scenario).run(0)
    events = len(mission.events)
    result = foresee(scenario, Situation.of(mission, "stac"), {"far": FAR, "near": None})
    # At the far site by 5, surveyed by 8, and one casualty is in by 15. The second would be in at 27.
    assert [row.scores for row in result.comparison.rows] == [(100, 100), (100, 100)]
    far, near = result.outlooks
    assert far.risks[:2] == (
        Risk("site_01", "casualties yet to be found", 1, 100),
        Risk("site_02", "casualties yet to be found", 0.5, 100),
    )
    assert Risk("site_01", "gas substation", 1, 10) in near.risks
    assert near.arrivals == (Arrival(("ann",), "site_01", 1, *[pytest.approx(2)] * 3),)
    assert len(mission.events) == events


def test_a_known_casualty_who_will_be_too_late_is_at_risk():
    scenario = exercise({"ann": ALL_ROUND}, SITES, FAR)
    result = foresee(scenario, Situation.of(start(scenario).run(16), "stac"), {"": None})
    assert Risk("site_02", "serious casualty, due 00:20:00", 1, 100) in result.outlooks[0].risks


def test_missions_that_differ_only_in_secrets_get_the_same_forecast():
    plain = chancy(roads={"slowdown": [1, 2]})
    other = replace(plain, ground_seed=99, hidden_blocks={"block_far": 3})
    missions = [
        Mission(scenario, make_strategy("stac", scenario.briefing), seed=seed, pins={"casualties/site_01": n})
        for scenario, seed, n in ((plain, 0, 9), (other, 1, 0))
    ]
    one, two = (foresee(plain, Situation.of(each.run(1), "stac"), {"": None}, 12) for each in missions)
    assert one == two
    assert len(set(one.comparison.rows[0].scores)) > 2
    assert missions[0].run().score != missions[1].run().score


def test_no_imagined_world_is_the_mission_of_the_same_seed():
    scenario = chancy()
    imagined = foresee(scenario, Situation.before(scenario, "stac"), {"": None}, 12).comparison.rows[0].scores
    real = [
        Mission(scenario, make_strategy("stac", scenario.briefing), seed=n).run().score for n in range(12)
    ]
    assert sum(one == other for one, other in zip(imagined, real, strict=True)) < 8


def test_what_a_survey_found_holds_in_every_world():
    scenario = chancy()
    mission = start(scenario, pins={"casualties/site_01": 3}).run(8)
    assert foresee(scenario, Situation.of(mission, "stac"), {"": None}, 5).ranges == ((300, 300),)


def test_processes_give_what_one_does():
    scenario = chancy()
    one, two = (foresee(scenario, Situation.before(scenario), {"": None}, 6, jobs) for jobs in (1, 2))
    assert one == two


def test_cancelling_keeps_the_runs_so_far():
    scenario, cancel = chancy(), Event()
    how = {"cancel": cancel, "on_progress": lambda _: cancel.set()}
    assert foresee(scenario, Situation.before(scenario), {"": None}, 50, **how).comparison.done == 1


def test_the_range_of_nine_values_runs_from_the_least_to_the_greatest():
    """A tenth value is as likely to fall in each of the ten gaps, so eight of them are 80%."""
    assert likely_range(range(1, 10)) == (1, 9)


@pytest.mark.parametrize(
    ("minute", "orders", "runs", "cause"),
    [(0, "ann: (task_site_09);", 1, "task_site_09"), (60, None, 1, "is over"), (0, None, 0, "runs")],
)
def test_bad_input_is_refused(minute, orders, runs, cause):
    scenario = chancy()
    with pytest.raises(InputError, match=cause):
        foresee(scenario, Situation.of(start(scenario).run(minute)), {"": orders}, runs)
