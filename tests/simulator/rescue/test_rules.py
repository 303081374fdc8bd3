"""Each row of the rules, played by scripted agents who try both what is allowed and what is not."""

import pytest
from stories import ALL_ROUND, Script, act, exercise, happenings, km, times

from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.simulator.events import Arrived, Refused, Scored
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.rescue import events
from rallypoint.simulator.rescue.work import (
    Do,
    DropOff,
    FixVehicle,
    Load,
    OfferToClear,
    PickUp,
    Recover,
    Repair,
    SurveyCasualties,
    SurveyDamage,
    TurnOff,
    Unload,
)
from rallypoint.simulator.strategy import Alarm, Pause, Travel

MAKE_SAFE = [TurnOff("gas_substation"), TurnOff("power_substation")]
FIND_CASUALTIES = ["site_02", *MAKE_SAFE, SurveyCasualties()]
"""Ends at minute 5."""
FIND_DAMAGE = ["site_02", TurnOff("gas_main"), SurveyDamage("gas_main")]
"""Ends at minute 4."""
FIRST, SECOND = Load("site_02/1"), Load("site_02/2")


def refusals(mission):
    return [event.cause for event in happenings(mission, Refused)]


def village(team=None, **population):
    return exercise(team or {"ana": ALL_ROUND}, {"site_02": km(2, population=population or True)})


def gas_works(option, team=None):
    sites = {"site_01": km(1, warehouse={"gas": 1}), "site_02": km(2, mains={"gas": {"damage": 1}})}
    return exercise(team or {"ana": ALL_ROUND}, sites, problems={"gas_main": {"leak": {"mend": option}}})


def mend(*actions):
    return Repair("gas_main", "leak", 0, actions or (0,))


def step(skill="gas_minor", minutes=2, **more):
    return {"skill": skill, "minutes": minutes, **more}


def test_a_survey_needs_the_gas_and_the_power_off():
    mission = act(
        village(), ana=["site_02", MAKE_SAFE[0], SurveyCasualties(), MAKE_SAFE[1], SurveyCasualties()]
    )
    assert refusals(mission) == ["the gas and power must be off"]
    assert times(mission, events.FoundCasualties) == [5]


def test_a_main_station_must_be_off_for_its_own_survey():
    mission = act(gas_works(step()), ana=["site_02", SurveyDamage("gas_main")])
    assert refusals(mission) == ["the main station must be off"]


def test_turning_off_takes_a_skill_in_that_trade():
    mission = act(village({"ana": ["gas_minor", "survey"]}), ana=["site_02", *MAKE_SAFE])
    assert refusals(mission) == ["ana lacks the skill for turn_off_power_sub"]


@pytest.mark.parametrize(("deadline", "score"), [(9, 100), (8.9, 0)])
def test_points_come_on_delivery_before_the_deadline(deadline, score):
    scenario = village(casualties=1, deadlines={"serious": deadline})
    mission = act(scenario, ana=[*FIND_CASUALTIES, FIRST, "site_00", Unload()])
    assert times(mission, events.Delivered) == [9]
    assert mission.score == score


def test_an_agent_carries_one_casualty_at_a_time():
    mission = act(village(casualties=2), ana=[*FIND_CASUALTIES, FIRST, SECOND])
    assert refusals(mission) == ["it carries something already"]


def test_a_critical_casualty_takes_two_at_once():
    scenario = village({"ana": ALL_ROUND, "ben": []}, casualties=1, critical_share=1)
    together = Do("ana", FIRST, "", partners=("ben",))
    mission = act(scenario, ana=[*FIND_CASUALTIES, FIRST, together, "site_00", Unload()], ben=["site_02"])
    assert refusals(mission) == ["this takes 2 agent(s)"]
    assert mission.score == 200


def test_a_partner_must_be_there():
    scenario = village({"ana": ALL_ROUND, "ben": []}, casualties=1, critical_share=1)
    mission = act(scenario, ana=[*FIND_CASUALTIES, Do("ana", FIRST, "", partners=("ben",))])
    assert refusals(mission) == ["a partner is not here"]


def test_the_medical_specialist_loads_a_critical_casualty_alone():
    scenario = village({"ana": [*ALL_ROUND, "medical"]}, casualties=1, critical_share=1)
    assert act(scenario, ana=[*FIND_CASUALTIES, FIRST, "site_00", Unload()]).score == 200


def test_an_injured_agent_must_recover_at_a_medical_facility_before_anything_else():
    script = [*FIND_CASUALTIES, FIRST, Recover(), "site_00", Recover(), "site_02", FIRST]
    mission = act(village(casualties=1), {"injury/site_02/casualties": True}, ana=script)
    assert refusals(mission) == ["ana must recover first", "there is no working medical facility here"]
    assert times(mission, events.Loaded) == [5 + 2 + 3 + 2 + 1]


def test_a_broken_vehicle_must_be_repaired_before_the_agent_leaves():
    pins = {"breakdown/site_02/casualties": True}
    stuck = act(village(), pins, ana=[*FIND_CASUALTIES, "site_00"])
    assert refusals(stuck) == ["its vehicle must be repaired first"]
    mended = act(village(), pins, ana=[*FIND_CASUALTIES, FixVehicle(), "site_00"])
    assert times(mended, Arrived) == [2, 5 + 4 + 2]


def test_a_failed_repair_can_be_tried_again():
    pins = {"failure/site_02/gas_main/leak/mend/1/1": True}
    mission = act(gas_works(step()), pins, ana=[*FIND_DAMAGE, mend(), mend()])
    assert [event.succeeded for event in happenings(mission, events.TriedRepair)] == [False, True]
    assert times(mission, Scored) == [8]


def test_a_minor_skill_does_no_major_repair_but_a_major_one_does_both():
    assert refusals(act(gas_works(step("gas_major")), ana=[*FIND_DAMAGE, mend()]))
    assert act(gas_works(step("gas_minor"), {"ana": ["gas_major"]}), ana=[*FIND_DAMAGE, mend()]).score == 50


@pytest.mark.parametrize(("order", "refused"), [("sequence", 1), ("any_order", 0)])
def test_only_a_sequence_minds_the_order(order, refused):
    mission = act(gas_works({order: [step(), step()]}), ana=[*FIND_DAMAGE, mend(1), mend(0)])
    assert len(refusals(mission)) == refused
    assert mission.score == (0 if refused else 50)


def test_actions_done_together_take_an_agent_each_for_as_long_as_the_longest():
    scenario = gas_works(
        {"together": [step(), step("water_minor", 5)]}, {"ana": ALL_ROUND, "ben": ["water_minor"]}
    )
    both = Do("ana", mend(0, 1), "", partners=("ben",))
    mission = act(scenario, ana=[*FIND_DAMAGE, mend(0), mend(0, 1), both], ben=["site_02"])
    assert len(refusals(mission)) == 2
    assert times(mission, Scored) == [4 + 5]


def test_a_kit_is_fetched_used_up_and_cannot_fail():
    pins = {"failure/site_02/gas_main/leak/mend/1/1": True}
    fetch = ["site_01", PickUp(Trade.GAS), "site_02"]
    mission = act(
        gas_works(step(kit=True)), pins, ana=[*FIND_DAMAGE, mend(), *fetch, mend(), DropOff(Trade.GAS)]
    )
    assert refusals(mission) == ["there is no gas kit here", "it carries no such kit"]
    assert times(mission, Scored) == [4 + 3 + 2]


def test_a_dropped_kit_serves_another_and_a_warehouse_runs_out():
    scenario = gas_works(step(kit=True), {"ana": ALL_ROUND, "ben": []})
    ben = ["site_01", PickUp(Trade.GAS), "site_02", DropOff(Trade.GAS), "site_01", PickUp(Trade.GAS)]
    mission = act(scenario, ana=[*FIND_DAMAGE[:2], "site_01", "site_02", FIND_DAMAGE[2], mend()], ben=ben)
    assert mission.score == 50
    assert refusals(mission) == ["there is no such kit here"]


def test_a_substation_scores_and_a_clinic_works_only_once_the_main_is_repaired():
    sites = {"site_02": km(2, population={"casualties": 1}, clinic=True), "site_03": km(3, mains=["gas"])}
    surveys = [SurveyDamage(f"{trade}_substation") for trade in Trade]
    main = ["site_03", TurnOff("gas_main"), SurveyDamage("gas_main"), "site_02"]
    mission = act(
        exercise({"ana": ALL_ROUND}, sites),
        ana=[*FIND_CASUALTIES, *surveys, FIRST, Unload(), *main, Unload()],
    )
    assert refusals(mission) == ["there is no working medical facility here"]
    assert [(round(event.time), event.subject) for event in happenings(mission, Scored)] == [
        (7, "site_02/power_substation"),
        (8, "site_02/water_substation"),
        (12, "site_03/gas_main"),
        (12, "site_02/gas_substation"),
        (14, "site_02/1"),
    ]


def test_a_block_is_found_on_reaching_it_and_takes_two_to_clear():
    scenario = exercise({"ana": [], "ben": []}, {"site_05": km(5)}, blocks={"block_tree": km(2.5)})
    alone = act(scenario, ana=["site_05", OfferToClear("ana", "block_tree")])
    assert (times(alone, events.FoundBlock), times(alone, events.Cleared)) == ([2], [])
    scripts = {agent: ["site_05", OfferToClear(agent, "block_tree")] for agent in ("ana", "ben")}
    assert times(act(scenario, **scripts), events.Cleared) == [4]


def test_slow_downs_come_from_the_ground_seed_and_not_the_run():
    def arrival(ground_seed, seed):
        scenario = exercise(
            {"ana": []}, {"site_05": km(5)}, roads={"slowdown": [1, 2]}, ground_seed=ground_seed
        )
        return times(Mission(scenario, Script(ana=["site_05"]), seed=seed).run(), Arrived)[0]

    assert 5 < arrival(1, 1) == arrival(1, 2) < 10
    assert arrival(2, 1) != arrival(1, 1)


def test_nothing_scores_after_the_end():
    scenario = exercise({"ana": ALL_ROUND}, {"site_02": km(2, population={"casualties": 1})}, minutes=8.5)
    assert act(scenario, ana=[*FIND_CASUALTIES, FIRST, "site_00", Unload()]).score == 0


@pytest.mark.parametrize(
    "intent",
    [
        Travel("ana", (), ""),
        Travel("ana", (4,), ""),
        Travel("ana", (0, 4), ""),
        Travel("ana", (999,), ""),
        Alarm("ana", 0),
    ],
)
def test_a_senseless_intent_is_refused_and_the_mission_goes_on(intent):
    mission = act(village(), ana=[intent, "site_02"])
    assert len(refusals(mission)) == 1
    assert times(mission, Arrived) == [2]


def test_a_strategy_that_never_stops_deciding_fails_and_does_not_hang():
    class Ditherer:
        def decide(self, view):
            while True:
                yield Pause(view.agent, "idle", "thinking")

    with pytest.raises(RuntimeError, match="never stops deciding"):
        Mission(village(), Ditherer()).run()
