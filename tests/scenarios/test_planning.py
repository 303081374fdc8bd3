import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rallypoint.maps.ground import Ground
from rallypoint.scenarios.guidance.lint import review
from rallypoint.scenarios.guidance.printing import show
from rallypoint.scenarios.loading import build_scenario
from rallypoint.scenarios.rescue.capabilities import SKILLS, capabilities_of
from rallypoint.scenarios.rescue.estimates import repair_minutes
from rallypoint.scenarios.rescue.planning import plan

ROAD = Ground.from_lines([[(-6000, 0), (6000, 0)]], kmh=30)
PAIR = {"ann": ["gas_major", "water_minor"], "bob": ["power_major"]}
HOSPITAL = {"site_h": {"at": [0, 0], "hospital": True}}
NO_REPAIRS = {"substation": {"points": 0}}


def briefing_of(sites, **more):
    return build_scenario({"team": PAIR, "sites": HOSPITAL | sites, **more}, ROAD).briefing


def tasks(sites, **more):
    return [element.task for element in plan(briefing_of(sites, **more)).queue("ann")]


def test_of_two_sites_alike_the_one_with_earlier_deadlines_comes_first():
    def site(x, deadlines):
        return {"at": [x, 0], "population": {"deadlines": {"serious": deadlines, "critical": deadlines}}}

    sites = {"site_calm": site(900, "80-90"), "site_urgent": site(-1000, "20-30")}
    assert tasks(sites, defaults=NO_REPAIRS)[:2] == ["task_site_urgent", "task_site_calm"]


def test_a_main_comes_before_its_substations():
    sites = {
        "site_a": {"at": [500, 0], "population": {"casualties": 0}},
        "site_b": {"at": [900, 0], "mains": ["gas"]},
    }
    queue = plan(briefing_of(sites)).queue("ann")
    gas_work = [element.task for element in queue if "gas_minor" in element.allowance]
    assert gas_work[:2] == ["task_gas_main", "task_site_a"]


@pytest.mark.parametrize(("warehouse", "first"), [(500, "task_site_w"), (-5000, "task_gas_main")])
def test_kits_are_fetched_only_where_they_pay(warehouse, first):
    sites = {
        "site_m": {"at": [1000, 0], "mains": ["gas"]},
        "site_w": {"at": [warehouse, 0], "warehouse": True},
    }
    assert tasks(sites)[0] == first


@pytest.mark.parametrize(("x", "is_opened"), [(5000, True), (-5000, False)])
def test_a_clinic_is_opened_only_where_it_shortens_rescues(x, is_opened):
    sites = {
        "site_clinic": {"at": [x, 0], "population": {"casualties": 0}, "clinic": True},
        "site_crowd": {"at": [5500, 0], "population": {"casualties": 10}},
    }
    assert (tasks(sites, defaults=NO_REPAIRS)[0] == "task_site_clinic") == is_opened


def test_repair_time_counts_retries_kits_and_second_hands():
    options = {
        "alone": {"skill": "gas_minor", "minutes": "4-8", "failure": 0.5},
        "pair": {"together": [{"skill": "gas_minor", "minutes": 2}, {"skill": "power_minor", "minutes": 3}]},
        "kit": {"skill": "gas_minor", "minutes": 1, "kit": True},
    }
    sites = {"site_m": {"at": [500, 0], "mains": {"gas": {"damage": 1}}}}
    main = briefing_of(sites, problems={"gas_main": {"leak": options}}).sites["site_m"].stations["gas_main"]
    both, power = capabilities_of(["gas_minor", "power_minor"]), capabilities_of(["power_minor"])
    assert repair_minutes(main, (both,), False) == 6 / 0.5
    assert repair_minutes(main, (both, power), False) == 2 * 3
    assert repair_minutes(main, (both,), True) == 1
    assert repair_minutes(main, (power,), True) == math.inf


a_site = st.fixed_dictionaries({key: st.booleans() for key in ("population", "clinic", "warehouse")})


@settings(max_examples=60)
@given(
    st.lists(st.lists(st.sampled_from(SKILLS), max_size=3), min_size=1, max_size=7),
    st.lists(a_site, min_size=1, max_size=6),
    st.lists(st.integers(0, 7), min_size=3, max_size=3),
)
def test_any_team_on_any_sites_gets_a_plan_for_everyone_without_warnings(skills, kinds, mains):
    sites = {
        f"site_{n}": {
            "at": [400 * (n + 1), 0],
            "mains": [t for t, at in zip(("gas", "power", "water"), mains, strict=True) if at == n],
            **kind,
        }
        for n, kind in enumerate(kinds)
    }
    briefing = briefing_of(sites, team={f"agent_{n}": each for n, each in enumerate(skills)})
    guidance = plan(briefing)
    seen = review(show(guidance), briefing)
    assert (seen.guidance, seen.warnings) == (guidance, ())
    assert all(guidance.queue(agent) for agent in briefing.team)
