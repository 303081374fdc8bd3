"""Whatever an instructor adds to a random exercise, and whenever, every team copes and keeps the rules."""

import random
from functools import cache

import pytest
from random_exercises import GUIDED, cases, exercise, injects, naming

from rallypoint.simulator.audit.referee import audit
from rallypoint.simulator.events import Refused
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.rescue.events import Delivered
from rallypoint.simulator.rescue.facts import SiteState
from rallypoint.simulator.rescue.incidents import INJECTED, CalledIn
from rallypoint.strategies.registry import make_strategy

pytestmark = pytest.mark.parametrize("strategy", [*GUIDED, "radio"])


@cache
def played(case, strategy):
    mission = exercise(case).start(strategy)
    mission.order("\n".join(injects(case)))
    return exercise(case).play(mission)


def check_clean(mission):
    assert audit(mission.briefing, mission.events) == []
    assert [event for event in mission.events if isinstance(event, Refused)] == []


def test_no_rule_is_broken_and_no_intent_refused(strategy):
    events = []
    for case in cases(30):
        with naming(case):
            check_clean(mission := played(case, strategy))
            events += mission.events
    assert {type(event).__name__ for event in events} >= {"Hurt", "CalledIn", "Blocked", "Injured", "Lapsed"}
    assert any(isinstance(event, Delivered) and INJECTED in event.casualty.name for event in events)


def test_the_command_post_never_forgets_a_casualty_who_was_called_in(strategy):
    for case in cases(30):
        with naming(case):
            mission = played(case, strategy)
            for call in (event for event in mission.events if isinstance(event, CalledIn)):
                site = call.casualty.site
                if call.casualty in mission.truth.get(SiteState, site).casualties:
                    assert call.casualty in mission.picture.get(SiteState, site).casualties


def test_a_mission_resumed_amid_injects_keeps_the_rules(strategy):
    for case in cases(15):
        with naming(case):
            mission = played(case, strategy)
            at, team = (
                random.Random(case).uniform(0, mission.now / 2),
                make_strategy(strategy, mission.briefing),
            )
            check_clean(Mission.resume(mission.briefing, mission.picture.as_of(at), at, team, seed=1).run())
