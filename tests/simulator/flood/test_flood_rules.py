from dataclasses import replace

import pytest
from floods import flood
from stories import happenings, times

from rallypoint.maps.files import InputError
from rallypoint.scenarios.loading import load_scenario
from rallypoint.simulator.audit.referee import audit
from rallypoint.simulator.events import Refused, Scored, SetOff
from rallypoint.simulator.flood.events import Called, Flooded, Joined, Saved, Stopped
from rallypoint.simulator.flood.facts import Call, Duty
from rallypoint.simulator.flood.rules import Stop, Work
from rallypoint.simulator.strategy import Alarm, Travel


class Drill:
    """Everyone drives straight to site 4 and works there. Ann may stop at some minute."""

    def __init__(self, ann_stops=None):
        self.ann_stops, self.began = ann_stops, set()

    def decide(self, view):
        agent, goal = view.agent, view.briefing.sites["site_4"].junction
        if not view.company or agent == "reserve_1":
            return
        if view.junction != goal:
            yield Travel(agent, view.briefing.network.route(view.junction, goal).legs, "to work")
        elif agent not in self.began and view.known.find(Call, "site_4"):
            self.began.add(agent)
            yield Work(agent, "as drilled")
            if agent == "ann" and self.ann_stops:
                yield Alarm(agent, self.ann_stops)
        elif agent == "ann" and view.now == self.ann_stops:
            yield Stop(agent)


def drilled(workload, deadline, **drill):
    return flood({"ann": 3, "bob": 9}, {4: (workload, deadline)}, Drill(**drill)).run()


def test_crews_share_a_workload_from_when_each_arrives():
    mission = drilled(10, 20)  # Ann does 4 alone from minute 1, and from minute 5 the two do the other 6.
    assert times(mission, Saved) == [8]
    assert (mission.score, mission.metrics["minutes_working"]) == (1, pytest.approx(10))


def test_work_that_ends_on_the_deadline_counts_and_any_more_is_lost():
    assert drilled(10, 8).score == 1
    late = drilled(10.1, 8)
    assert (late.score, times(late, Flooded), times(late, Stopped)) == (0, [8], [8, 8])
    assert late.metrics["points_lost_unfinished"] == 1


def test_work_stays_done_when_its_crew_leaves():
    assert times(drilled(10, 20, ann_stops=3), Saved) == [13]  # Ann did 2, and Bob does 8 from minute 5.


def test_a_crew_that_comes_after_the_water_finds_no_task():
    (refusal,) = happenings(drilled(10, 4), Refused)
    assert (refusal.agent, refusal.cause) == ("bob", "there is no task here")


def test_later_calls_come_at_the_published_times_and_are_secret_until_then():
    mission = flood({"ann": 0}, {2: (5, 9), 4: (5, 9), 6: (5, 9)}, later=2).run(7)
    assert [call.name for call in mission.truth.all(Call)] == ["site_2", "site_4"]
    assert times(mission.run(), Called) == [0, 5, 10]


def test_more_tasks_than_sites_are_refused():
    with pytest.raises(InputError, match="51 tasks for 50 sites"):
        load_scenario("flood", {"later": "39"})


@pytest.mark.parametrize(
    ("orders", "cause"),
    [
        ("forbid ann from site 4\npin ann to site 4", "ann is forbidden from site 4"),
        ("pin ann to site 4\nforbid ann from site 4", "ann is pinned to site 4"),
        ("pin ann to site 4\npin ann to site 6", "ann is pinned to site 4: unpin it first"),
        ("withdraw ann\npin ann to site 4", "ann is not on duty"),
        ("add crew\nadd crew", "no reserve is left"),
        ("add crew\npin ann to site 2", "site 2 is already lost"),
        ("add crew\npin ann to site 8", "site 8 has not called"),
        ("add crew\npin anne to site 4", "did you mean 'ann'"),
        ("add crew\nset priority of site 4 to -1", "the priority must be from 0 to 100"),
        ("add crew\npinn ann", "write `pin AGENT to SITE`"),
    ],
)
def test_orders_that_contradict_are_refused_whole_and_the_mission_goes_on(orders, cause):
    mission = flood({"ann": 0}, {2: (5, 1), 4: (9, 30), 6: (9, 30), 8: (5, 9)}, "greedy", later=1).run(2)
    untouched = mission.fork()
    with pytest.raises(InputError, match=cause) as refusal:
        mission.order(orders)
    assert refusal.value.line == 2
    assert mission.run().events == untouched.run().events


@pytest.mark.parametrize(
    "typed", ["PIN Ann to Site 04.", "  pin  ann to site_4  # the school\r\n\r\n", "pin ann to site-4;"]
)
def test_an_order_may_be_typed_as_people_type(typed):
    mission = flood({"ann": 0}, {4: (9, 30)}, "greedy").run(1)
    mission.order(typed)
    assert mission.picture.get(Duty, "ann").pin == "site_4"


def doctored(kind, change):
    events = list(drilled(10, 20).events)
    at = next(number for number, event in enumerate(events) if isinstance(event, kind))
    events[at : at + 1] = change(events[at])
    return events


@pytest.mark.parametrize(
    ("kind", "change", "message"),
    [
        (Called, lambda call: [replace(call, workload=12)], "saved with 2.00 minutes of work to go"),
        (Called, lambda call: [replace(call, deadline=7)], "saved too late"),
        (Called, lambda call: [replace(call, workload=600)], "out of range"),
        (Called, lambda call: [call, call], "calls twice"),
        (Called, lambda call: [], "a call that is due never comes"),
        (Joined, lambda joined: [replace(joined, agent="bob")], "from somewhere else"),
        (Joined, lambda joined: [joined, joined], "at work already"),
        (Joined, lambda joined: [joined, SetOff(1, "ann", (0,), "")], "drives off at work"),
        (Saved, lambda saved: [replace(saved, agents=("ann",))], "others than worked there"),
        (Saved, lambda saved: [Flooded(saved.time, saved.site)], "another time than its deadline"),
        (Saved, lambda saved: [], "neither saved nor lost"),
        (Scored, lambda scored: [replace(scored, points=2)], "is worth 1"),
    ],
)
def test_the_referee_catches_a_doctored_flood(kind, change, message):
    briefing = drilled(10, 20).briefing
    assert any(message in each.message for each in audit(briefing, doctored(kind, change)))


def test_the_referee_names_the_yardstick_that_is_told_the_future():
    mission = flood({"ann": 0}, {1: (2, 9), 9: (3, 4)}, "bms-opt", later=1)
    assert [each.rule for each in audit(mission.briefing, mission.run().events)] == ["foresight"]
