"""The referee on whole records of the shipped exercises: honest, cut short, resumed and doctored."""

import ast
import inspect
import math
import random
from dataclasses import fields, is_dataclass, replace
from functools import cache
from importlib import import_module
from pathlib import Path

import pytest

from rallypoint.scenarios.loading import load_scenario, shipped
from rallypoint.simulator.audit import referee
from rallypoint.simulator.audit.referee import audit
from rallypoint.simulator.events import Ended
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.rescue.events import FoundBlock
from rallypoint.strategies.evaluation.running import run
from rallypoint.strategies.registry import make_strategy

EVENTFUL = {"injury": "15%", "breakdown": "15%", "blocks_per_km": "0.4"}
JUNK = [None, "", "nobody", -1, 10**400, math.nan, math.inf, 0.5, (), ((),), [1], {}, True]


@cache
def played(name="park-balanced"):
    return run(load_scenario(name, EVENTFUL), seed=1)


def resumed(at):
    briefing = played().briefing
    return Mission.resume(briefing, played().picture.as_of(at), at, make_strategy("stac", briefing), seed=2)


@pytest.mark.parametrize("name", [name for name in shipped() if name.startswith("park")])
def test_an_honest_run_passes(name):
    assert audit(played(name).briefing, played(name).events) == []


def test_a_record_cut_anywhere_passes():
    events = played().events
    for length in range(0, 400, 3):
        assert audit(played().briefing, events[:length]) == []


@pytest.mark.parametrize("at", [0, 12.5, 47, 90])
def test_a_mission_opened_mid_way_passes(at):
    assert audit(played().briefing, resumed(at).run().events) == []


def test_no_deed_can_be_left_out_or_told_twice():
    events = [event for event in played().events if event.time < 45]
    # A block may be found many times, and what is still under way at the cut is not missed.
    deeds = [
        index
        for index, event in enumerate(events)
        if event.physical and event.time < 30 and not isinstance(event, FoundBlock | Ended)
    ]
    assert len(deeds) > 100
    for index in deeds[::2]:
        assert audit(played().briefing, events[:index] + events[index + 1 :]), events[index]
        assert audit(played().briefing, events[: index + 1] + events[index:]), events[index]


def spoilt(value, dice):
    """The value with junk in place of one of its parts."""
    if is_dataclass(value) and fields(value) and dice.random() < 0.9:
        name = dice.choice(fields(value)).name
        return replace(value, **{name: spoilt(getattr(value, name), dice)})
    if isinstance(value, tuple) and value and dice.random() < 0.9:
        parts = list(value)
        index = dice.randrange(len(parts))
        parts[index] = spoilt(parts[index], dice)
        return value._make(parts) if hasattr(value, "_make") else tuple(parts)
    return dice.choice(JUNK)


def test_junk_anywhere_is_a_violation_or_harmless_but_never_a_crash():
    dice, caught = random.Random(1), 0
    honest = resumed(30).run(45).events
    targets = [index for index, event in enumerate(honest) if event.physical] + [0, 1] * 20
    for _ in range(500):
        events, index = list(honest), dice.choice(targets)
        events[index] = spoilt(events[index], dice)
        violations = audit(played().briefing, events)
        assert all(math.isfinite(each.time) and each.message for each in violations), events[index]
        caught += bool(violations)
    assert caught > 300


def test_it_borrows_only_data_from_the_simulator():
    borrowed_rules = {"repaired", "in_time", "hazards", "capabilities", "mains", "leg_at"}
    for path in Path(referee.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Attribute):
                assert node.attr not in borrowed_rules, path
            if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
                assert node.func.attr != "effects", path  # A patrol's post has a field of this name.
            if (
                isinstance(node, ast.ImportFrom)
                and "rallypoint" in node.module
                and "audit" not in node.module
                and not node.module.endswith(("scenarios.values", "scenarios.words"))  # Spelling is no rule.
            ):
                module = import_module(node.module)
                assert not any(inspect.isfunction(getattr(module, name.name)) for name in node.names), path
