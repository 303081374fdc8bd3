"""The wildfire's file, rules and referee."""

import math
import statistics
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import pytest
from wildfires import of_type, start, wildfire

from rallypoint.maps.files import InputError
from rallypoint.scenarios.loading import load_scenario
from rallypoint.simulator.audit.referee import audit
from rallypoint.simulator.events import Refused, Scored
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.records.reading import read_record
from rallypoint.simulator.wildfire.events import Crashed, Filed, Flew, Granted, Landed, Passed
from rallypoint.simulator.wildfire.facts import Flight, Logbook, Tasking
from rallypoint.simulator.wildfire.flights import flight_of, route_for
from rallypoint.simulator.wildfire.rules import Fly

SAMPLES = Path(__file__).parents[2] / "samples"


def test_the_sample_scenario_has_its_own_hill_and_the_sample_record_keeps_the_rules():
    briefing = load_scenario(SAMPLES / "wildfire-1.yaml").briefing
    assert briefing.elevation((1370, 1292)) == 40
    assert briefing.elevation((1370, 1592)) == pytest.approx(40 * math.exp(-1 / 2))
    record = read_record(SAMPLES / "wildfire-1.rec")
    assert any(isinstance(event, Passed) for event in record.events)
    assert audit(record.scenario.briefing, record.events) == []


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("risk_bound: 1%", "risk_bound: 0.6", "risk_bound: must be a chance from 0 to 0.5"),
        ("risk_bound: 1%", "risk_bound: 0", "risk_bound: must be at least"),
        ("role: scout", "role: bomber", "unknown role"),
        ("role: scout", "role: tanker", "a site takes one drop"),
        ("passes: [ridge]}", "passes: [rigde]}", "did you mean 'ridge'"),
        ("step_seconds: 20", "step_seconds: 1, speed: 1", "the limit is 200"),
        ("minutes: 3", "dead_zones: [{at: [1568, 1014], radius: 90}]", "covers the base"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(old, new, cause, tmp_path):
    (tmp_path / "bad.yaml").write_text((SAMPLES / "wildfire-1.yaml").read_text().replace(old, new))
    with pytest.raises(InputError, match=cause):
        load_scenario(tmp_path / "bad.yaml")


@pytest.mark.parametrize(
    ("order", "cause"),
    [
        ("set risk bound to 60%", "from 0 to 0.5"),
        ("add tanker 1", "on duty already"),
        ("withdraw tanker 4", "not on duty"),
        ("add aircraft\nadd aircraft", "no reserve is left"),
        ("move drop from site 4 to site 3", "made already"),
        ("move drop from site 3 to site 6", "no drop is planned"),
        ("move drop from site 5 to site 10", "has its drop already, from tanker 2"),
    ],
)
def test_an_order_that_makes_no_sense_is_refused_at_once(order, cause):
    with pytest.raises(InputError, match=cause):
        start().run(1).order(order)


def test_a_pass_scores_by_its_real_height():
    drop = next(each for each in of_type(start().run(), Passed) if each.site == "site_02")
    assert drop.points == pytest.approx(4 * 100 * (1 - drop.height / 80))


def test_turbulence_is_as_published_and_whoever_touches_the_ground_is_lost():
    runs = [start(seed=seed, risk_bound="50%").run() for seed in range(30)]
    gusts = []
    for mission in runs:
        for flight in mission.truth.all(Flight):
            log = mission.truth.get(Logbook, flight.name)
            astray = [flown - mean for flown, mean in zip(log.altitudes, flight.means, strict=False)]
            gusts += [after - before for before, after in pairwise(astray)]
            below = [
                flown < ground for flown, ground in zip(log.altitudes, flight.route.ground, strict=False)
            ]
            assert below == [False] * (len(below) - 1) + [log.is_lost]
        assert audit(mission.briefing, mission.events) == []
    assert statistics.pstdev(gusts, 0) == pytest.approx(5 * math.sqrt(10 / 60), rel=0.04)
    assert 4 <= sum(bool(of_type(mission, Crashed)) for mission in runs) <= 20


class Reckless:
    def decide(self, view):
        tasking = view.known.get(Tasking, view.agent)
        steps = route_for(view.briefing, tasking, None, 1).steps
        yield Fly(view.agent, 1, tasking, (0.0,) * steps, "Level, and never mind the risk")


def test_no_strategy_can_fly_without_a_share():
    mission = Mission(wildfire(), Reckless()).run()
    assert "the plan takes more than its share of the risk" in {
        each.cause for each in of_type(mission, Refused)
    }
    assert mission.score == 0


def lower(filed):
    controls = (filed.flight.controls[0] - 0.5, *filed.flight.controls[1:])
    return replace(filed, flight=flight_of(wildfire().briefing, filed.flight.route, controls))


def rerouted(filed, **changes):
    return replace(filed, flight=filed.flight._replace(route=filed.flight.route._replace(**changes)))


@pytest.mark.parametrize(
    ("kind", "doctor", "rule"),
    [
        (Filed, lower, "risk bound"),
        (Filed, lambda e: replace(e, flight=e.flight._replace(means=e.flight.route.ground)), "flight"),
        (Filed, lambda e: rerouted(e, track=e.flight.route.track[::-1]), "route"),
        (Filed, lambda e: rerouted(e, tasking=Tasking(e.agent, ("site_03",), True)), "orders"),
        (Filed, lambda e: rerouted(e, start=0), "flight"),
        (Granted, lambda e: replace(e, request=e.request._replace(bound=0.5)), "risk bound"),
        (Flew, lambda e: replace(e, altitude=e.altitude + 30), "turbulence"),
        (Passed, lambda e: replace(e, site="site_13"), "place"),
        (Passed, lambda e: Crashed(e.time, e.agent), "flight"),
        (Scored, lambda e: replace(e, points=e.points + 1), "score"),
        (Landed, lambda e: Flew(e.time, e.agent, 100.0), "flight"),
    ],
)
def test_the_referee_catches_a_doctored_record(kind, doctor, rule):
    mission = start().run()
    events, first = list(mission.events), of_type(mission, kind)[0]
    events[events.index(first)] = doctor(first)
    assert rule in {violation.rule for violation in audit(mission.briefing, events)}
