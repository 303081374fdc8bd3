import pytest
from stories import ALL_ROUND, exercise, km

from rallypoint.scenarios.guidance.parsing import parse
from rallypoint.scenarios.guidance.printing import show
from rallypoint.scenarios.loading import load_scenario
from rallypoint.scenarios.rescue.templates import TEMPLATES, template

SITES = {
    "site_01": km(1, population={"casualties": 1}, clinic=True),
    "site_03": km(3, mains=["gas"]),
    "site_05": km(5, population={"casualties": 3}),
    "site_08": km(8, population={"casualties": 2}, clinic=True),
    "site_09": km(9, population={"casualties": 4}),
}
TEAM = dict.fromkeys(("ana", "ben", "cai", "dee"), ALL_ROUND)


def queues(name):
    guidance = template(exercise(TEAM, SITES).briefing, name)
    return [
        " ".join(element.task.removeprefix("task_") for element in group.elements)
        for group in guidance.groups
    ]


def test_subteams_take_turns_to_pick_the_most_valuable_site():
    assert queues("clinics-0-teams-2") == ["site_09 site_08 any", "site_05 site_01 any"]


def test_mains_come_first_and_then_the_clinic_nearest_the_casualties():
    assert queues("clinics-1-teams-1") == ["gas_main site_08 site_09 site_05 site_08 site_01 any"]
    assert queues("clinics-2-teams-1")[0].startswith("gas_main site_08 site_01 site_09")


def test_with_no_clinic_nothing_is_repaired():
    guidance = template(exercise(TEAM, SITES).briefing, "clinics-0-teams-1")
    assert not any("gas_minor" in element.allowance for element in guidance.queue("ana"))


@pytest.mark.parametrize("name", TEMPLATES)
def test_each_is_ordinary_guidance_that_uses_everyone_once(name):
    briefing = load_scenario("park-balanced").briefing
    guidance = template(briefing, name)
    assert parse(show(guidance), briefing) == guidance
    assert len(guidance.groups) == int(name[-1])
    assert sorted(agent for group in guidance.groups for agent in group.subteam) == sorted(briefing.team)
