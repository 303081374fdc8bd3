import pytest
from hypothesis import given
from hypothesis import strategies as st

from rallypoint.scenarios.guidance.lint import review
from rallypoint.scenarios.guidance.model import Bound, Element, Group, Guidance, Limit, No, Only
from rallypoint.scenarios.guidance.parsing import parse
from rallypoint.scenarios.guidance.printing import bound_in_words, constraints_in_words, show, task_in_words
from rallypoint.scenarios.guidance.words import capability_in_words
from rallypoint.scenarios.rescue.capabilities import CAPABILITIES, MEANING
from rallypoint.scenarios.words import agent_in_words, agents_in_words, site_in_words


def tuples(of, least=0, **options):
    return st.lists(of, min_size=least, max_size=3, **options).map(tuple)


def plans(briefing):
    names = st.sampled_from(sorted(MEANING))
    constraint = st.builds(Only, tuples(names, 1)) | st.builds(No, tuples(names, 1))
    constraint |= st.builds(Limit, names, st.integers(0, 1000))
    bound = st.none() | st.builds(Bound, st.booleans(), st.floats(0, 1e6))
    remark = st.text("ab é#():;", max_size=6).map(str.rstrip)
    notes = {"comments": tuples(remark), "aside": remark}
    tasks = st.sampled_from([*briefing.tasks, "task_clear_block_bridge"])
    element = st.builds(Element, tasks, tuples(constraint), bound, **notes)
    group = st.builds(
        Group, tuples(st.sampled_from(list(briefing.team)), 1, unique=True), tuples(element), **notes
    )
    return st.builds(Guidance, tuples(group, 1), tuples(remark), tuples(remark))


def comments_of(guidance):
    parts = [part for group in guidance.groups for part in (group, *group.elements)]
    return guidance.heading, [(part.comments, part.aside) for part in parts], guidance.closing


@given(st.data())
def test_parsing_undoes_printing_comments_and_all(briefing, data):
    guidance = data.draw(plans(briefing))
    again = review(show(guidance), briefing).guidance
    assert again == guidance
    assert comments_of(again) == comments_of(guidance)


def test_a_line_break_in_a_comment_does_not_turn_it_into_guidance(briefing):
    note = "first\r(task_site_01)\u2028(task_site_03)"
    guidance = Guidance((Group(("gas_specialist",), (Element("task_any", comments=(note,), aside=note),)),))
    assert parse(show(guidance), briefing) == guidance


def test_comments_alone_survive(briefing):
    assert show(parse("####\n#   later", briefing)) == "####\n#   later\n"


@pytest.mark.parametrize(
    ("task", "words"),
    [
        ("task_site_04", "site 4"),
        ("task_gas_main", "the gas main station"),
        ("task_water_substation_site_03", "the water substation at site 3"),
        ("task_hold_site_04", "hold at site 4"),
        ("task_clear_block_417", "clear block 417"),
        ("task_any", "any useful work"),
    ],
)
def test_tasks_in_words(briefing, task, words):
    assert task_in_words(task, briefing) == words


@pytest.mark.parametrize(
    ("constraints", "words"),
    [
        ((), ""),
        ((Only(("turnoffs",)),), "turn-offs only"),
        ((Only(("gas", "survey", "pickup_power_kit")),), "gas, surveys and power kit pickups only"),
        ((Limit("load_critical", 2),), "at most 2 critical loads each"),
        ((No(("water", "gas")), Limit("survey", 1)), "no water or gas; at most 1 survey of a kind each"),
        ((Limit("injured", 0),), "no casualties"),
    ],
)
def test_constraints_in_words(constraints, words):
    assert constraints_in_words(Element("task_any", constraints)) == words


def test_bounds_and_names_in_words():
    assert bound_in_words(None) == ""
    assert bound_in_words(Bound(True, 10.0)) == "until the last 10 minutes"
    assert bound_in_words(Bound(False, 1)) == "in the last minute"
    assert agent_in_words("gas_specialist") == "gas specialist"
    assert agents_in_words([f"survey_specialist_{n}" for n in range(1, 7)]) == (
        "survey 1, survey 2, survey 3 and 3 others"
    )
    assert [site_in_words(name) for name in ("site_04", "site_100")] == ["site 4", "site 100"]
    assert capability_in_words("turn_off_gas_sub") == "turn off the gas substation"


def test_every_capability_and_class_has_words_of_its_own():
    assert len({capability_in_words(name) for name in CAPABILITIES}) == len(CAPABILITIES)
    assert len({constraints_in_words(Element("task_any", (Only((name,)),))) for name in MEANING}) == len(
        MEANING
    )
