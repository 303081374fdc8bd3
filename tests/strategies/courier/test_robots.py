"""What the mail robots promise, and how they keep it."""

import pytest
from mail import happened, letter, mail_round, send

from rallypoint.maps.files import InputError
from rallypoint.scenarios.loading import load_scenario
from rallypoint.simulator.audit.referee import audit
from rallypoint.simulator.courier.events import Adjusted, Missed
from rallypoint.simulator.courier.facts import DESK, Desk, Letter, Stage
from rallypoint.simulator.events import Refused
from rallypoint.simulator.facts import Mode, Status, Whereabouts
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.promises import Prospect, Slipped
from rallypoint.strategies.evaluation.running import run
from rallypoint.strategies.registry import make_strategy

both = pytest.mark.parametrize("strategy", ["assisted", "queue"])


def delivered_at(mission, number):
    assert letter(mission.run(), number).stage is Stage.DELIVERED
    assert audit(mission.briefing, mission.events) == happened(mission, Refused) == []
    return pytest.approx(letter(mission, number).since, abs=0.01)


@both
def test_a_letter_is_loaded_carried_and_handed_over(strategy):
    mission = send(mail_round(strategy), "a to c", 5)
    assert delivered_at(mission, 1) == 0.5 + 3 + 0.5
    assert (mission.score, mission.metrics["committed"], mission.metrics["fulfilled"]) == (1, 1, 1)


def test_what_cant_be_done_is_refused_with_the_reason_where_the_queue_breaks_a_promise():
    careful, plain = (send(mail_round(name), "a to c", 3.5).run() for name in ("assisted", "queue"))
    assert letter(careful, 1).stage is Stage.REFUSED
    assert "at about minute 4.0 and is due at 3.5" in dict(letter(careful, 1).refusals)["robot_1"]
    assert [event.time for event in happened(plain, Missed)] == [3.5]
    assert (plain.score, plain.metrics["committed"], plain.metrics["broken"]) == (0, 1, 1)


def test_the_queue_holds_five_and_the_next_robot_takes_the_sixth():
    alone, pair = mail_round("queue"), mail_round("queue", team={"near": {}, "far": {"at": "c"}})
    for _ in range(11):
        send(alone, "a to b", 100), send(pair, "a to b", 100)
    assert (alone.metrics["committed"], pair.metrics["committed"]) == (5, 10)
    assert letter(alone, 6).refusals == (("robot_1", "its queue of 5 is full"),)


def test_a_letter_on_the_way_is_taken_along():
    mission = send(send(mail_round(), "a to c", 6), "a to b", 4)
    assert delivered_at(mission, 2) == 1 + 2 + 0.5
    assert delivered_at(mission, 1) == 3.5 + 1 + 0.5


def test_a_request_that_would_break_an_earlier_promise_is_refused():
    mission = send(send(mail_round(), "a to c", 4.2), "a to b", 4)
    assert letter(mission, 2).stage is Stage.REFUSED
    assert delivered_at(mission, 1) == 4


def test_the_confidence_decides_an_even_chance():
    """The trip takes from 2.4 to 3.6 minutes, and 3 are allowed for it."""
    bold, careful = (mail_round(roads={"slowdown": 1, "pace": "0.8-1.2"}) for _ in range(2))
    bold.order("set confidence to 40")
    assert letter(send(bold, "a to c", 4), 1).quoted == pytest.approx(0.5, abs=0.03)
    assert letter(send(careful, "a to c", 4), 1).stage is Stage.REFUSED


@both
def test_a_robot_goes_round_a_corridor_that_closes_ahead_of_it(strategy):
    mission = send(mail_round(strategy, base="c"), "c to a", 20).run(1)
    mission.order("close top")
    assert delivered_at(mission, 1) == 0.5 + 1 + 4 + 0.5


def test_a_robot_finishes_the_stretch_that_closes_under_it():
    mission = send(mail_round(), "a to c", 20).run(1)
    mission.order("close top")
    assert delivered_at(mission, 1) == 4


@both
def test_a_robot_waits_where_no_way_is_open_and_goes_on_at_the_reopening(strategy):
    mission = send(mail_round(strategy), "a to c", 20).run(1)
    mission.order("close end")
    assert mission.run(10).truth.get(Status, "robot_1").mode is Mode.WAITING
    mission.order("reopen end")
    assert delivered_at(mission, 1) == 10 + 1 + 0.5


def test_a_closure_raises_one_alert_and_a_reopening_restores_the_chance():
    mission = send(mail_round(), "a to c", 20).run(1)
    mission.order("close end")
    (slipped,) = happened(mission.run(5), Slipped)
    assert slipped.alarming
    assert slipped.words().endswith("0% chance of delivery by 00:20:00; no way is open")
    mission.order("reopen end")
    assert mission.run(5.1).picture.get(Prospect, "request_1").chance > 0.99


def test_a_slowed_corridor_holds_up_a_robot_on_its_way_which_says_so_before_the_deadline():
    mission = send(mail_round(), "a to c", 5.1).run(1)
    mission.order("slow end by 10")
    assert delivered_at(mission, 1) == 0.5 + 2 + 10 + 0.5
    assert happened(mission, Slipped)[0].time < happened(mission, Missed)[0].time


def test_robots_learn_of_a_slowed_corridor_from_each_other_and_go_round():
    mission = mail_round(team=2, roads={"slowdown": "1-1.1", "pace": 1})
    send(mission, "a to b", 20).run(10)
    mission.order("slow top by 5")
    send(mission, "b to a", 20).run(30)
    assert letter(mission, 2).robot == "robot_1"
    send(send(mission, "a to b", 30), "a to b", 30)
    for robot in mission.run(60).briefing.team:
        assert mission.truth.get(Whereabouts, robot).trail[-1] == (4,)  # The bypass, forwards.


def test_with_a_target_the_confidence_falls_after_a_kept_promise_and_rises_after_a_broken_one():
    mission = send(mail_round(target="90%"), "a to b", 10).run(20)
    send(mission, "b to a", 10).order("close top\nclose bypass")
    levels = [event.confidence for event in happened(mission.run(), Adjusted)]
    assert levels == pytest.approx([0.8 - 0.05 * 0.1, 0.795 + 0.05 * 0.9])


@pytest.mark.parametrize("typed", ["0.9", "90", "90%", "90 %", "0,9"])
def test_a_confidence_is_read_as_people_type_it(typed):
    mission = mail_round(target=0.7)
    mission.order(f"Set confidence to {typed}")
    assert mission.truth.get(Desk, DESK)[:2] == (0.9, None)
    assert load_scenario("courier", {"confidence": typed}).briefing.confidence == 0.9


@pytest.mark.parametrize(
    ("order", "cause"),
    [
        ("add request from a to b by minute 4", "already late: it is due at minute 4"),
        ("add request from a to b within 0 minutes", "already late"),
        ("add request from a to b by minute 201", "after the exercise ends"),
        ("add request from a to a by minute 20", "from one site to another"),
        ("set confidence to 100%", "below 100%"),
        ("reopen top", "top is open already"),
        ("close top\nclose top", "top is closed already"),
        ("close bypas", "did you mean 'bypass'"),
        ("slow top by 0.5", "from 1 to 100"),
    ],
)
def test_a_bad_order_is_refused_with_its_reason_and_leaves_no_trace(order, cause):
    mission = mail_round().run(5)
    before = len(mission.events)
    with pytest.raises(InputError, match=cause):
        mission.order(order)
    assert len(mission.events) == before


@pytest.mark.parametrize("at", [0.2, 0.7, 2, 3.2, 4.7])
def test_a_resumed_round_keeps_its_order_of_calls(at):
    mission = send(send(mail_round(), "a to c", 6), "a to b", 4).run(at)
    briefing = mission.briefing
    resumed = Mission.resume(briefing, mission.picture, at, make_strategy("assisted", briefing), seed=1)
    assert (delivered_at(resumed, 2), delivered_at(resumed, 1), resumed.score) == (3.5, 5, 2)


@both
def test_on_a_bad_link_with_a_dead_zone_no_letter_is_promised_twice_or_forgotten(strategy):
    settings = {"link.loss": "60%", "delay_seconds": "5", "dead_zones": "[{at: library, radius: 30}]"}
    edits = [(5, "slow central hall by 3"), (9, "close library corridor"), (14, "reopen library corridor")]
    mission = run(load_scenario("courier", settings), strategy, seed=2, edits=edits)
    assert audit(mission.briefing, mission.events) == happened(mission, Refused) == []
    assert all(each.late or each.is_kept for each in mission.truth.all(Letter) if each.robot)
    assert mission.metrics["committed"] >= 10
