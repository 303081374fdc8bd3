"""Agents do only what their guidance allows, in its order, and nothing that is finished again."""

import math
from collections import Counter
from dataclasses import dataclass, field

import pytest
from random_exercises import GUIDED, cases, exercise, naming, played, reach

from rallypoint.scenarios.guidance.matching import match
from rallypoint.scenarios.guidance.model import Element, Limit, No, Only
from rallypoint.scenarios.rescue.capabilities import MEANING
from rallypoint.scenarios.rescue.model import TaskKind
from rallypoint.simulator.events import SignalChanged
from rallypoint.simulator.rescue.events import Started
from rallypoint.simulator.rescue.facts import Responder
from rallypoint.simulator.rescue.orders import Began, Left, Ordered, Standing, TookOrders
from rallypoint.simulator.rescue.work import Clear, DropOff, PickUp, Repair, SurveyDamage, TurnOff

pytestmark = pytest.mark.parametrize("strategy", GUIDED)

NEEDS_NO_ORDERS = {"assisted"}


@dataclass
class Entry:
    element: Element
    standing: Standing = Standing.PENDING
    uses: Counter = field(default_factory=Counter)


class Clerk:
    """Follows one agent through its queue, as docs/guidance.md says that it should go."""

    def __init__(self, agent, scenario, truth, needs_orders):
        self.truth = truth
        self.agent, self.briefing, self.needs_orders = agent, scenario.briefing, needs_orders
        self.queue = [Entry(element) for element in scenario.guidance.queue(agent)]

    @property
    def current(self):
        return next((e for e in self.queue if e.standing not in (Standing.DONE, Standing.SKIPPED)), None)

    def in_bound(self, element, now):
        bound, left = element.bound, self.briefing.minutes - now
        return not bound or (left > bound.minutes if bound.more else left <= bound.minutes)

    def took(self, event):
        elements = event.orders.guidance.queue(self.agent)
        twins = match([entry.element for entry in self.queue], elements)
        self.queue = [
            Entry(e) if twin is None else self.queue[twin] for e, twin in zip(elements, twins, strict=True)
        ]
        for entry, element in zip(self.queue, elements, strict=True):
            if entry.standing is Standing.SKIPPED and entry.element.bound != element.bound:
                entry.standing = Standing.PENDING
            entry.element = element

    def began(self, event):
        if not (entry := self.current):
            assert not self.needs_orders, event
            return
        task = self.briefing.task(entry.element.task)
        assert task.kind is TaskKind.ANY or event.site == (None if task.kind is TaskKind.HOLD else task.site)
        assert entry.standing is Standing.ACTIVE or self.in_bound(entry.element, event.time), event
        entry.standing = Standing.ACTIVE

    def left(self, event):
        if entry := self.current:
            if self.briefing.task(entry.element.task).kind is TaskKind.HOLD:
                assert not self.in_bound(entry.element, event.time) or "cuts it off" in event.reason, event
            entry.standing = event.standing

    def started(self, event, capability):
        work, entry = event.job.work, self.current
        if not entry:
            assert isinstance(work, Clear) or not self.needs_orders, event
            return
        element, task = entry.element, self.briefing.task(entry.element.task)
        entry.uses[capability] += 1
        if isinstance(work, Clear) and (work.block != task.block or entry.standing is Standing.PENDING):
            assert allowed(element, capability, by_common_sense=True) or self.must_clear(event), event
            return
        assert entry.standing is Standing.ACTIVE, event
        assert self.in_bound(element, event.time), event
        assert task.kind is not TaskKind.HOLD, event
        assert task.kind is TaskKind.ANY or event.job.site == task.site, event
        if task.station and not isinstance(work, PickUp | DropOff):
            assert isinstance(work, TurnOff | SurveyDamage | Repair), event
            hazard = isinstance(work, TurnOff) and work.station in ("gas_substation", "power_substation")
            assert work.station == task.station or hazard, event
        most = allowed(element, capability, by_common_sense=isinstance(work, DropOff))
        assert entry.uses[capability] <= most, (event, element)

    def must_clear(self, event):
        """Not even a `no` keeps an agent from delivering a casualty, or leaves anyone cut off."""
        truth, junctions = self.truth.as_of(event.time), len(self.briefing.network.positions)
        cut_off = any(len(reach(self.briefing, truth, agent)) < junctions for agent in event.job.agents)
        return cut_off or truth.get(Responder, self.agent).casualty


def allowed(element, capability, by_common_sense):
    """Only a `no` stops an agent putting down a kit to pick up a casualty, or clearing its way."""
    most = math.inf
    for constraint in element.constraints:
        names = [constraint.name] if isinstance(constraint, Limit) else constraint.names
        named = any(capability in MEANING[name] for name in names)
        if isinstance(constraint, No) and named:
            return 0
        if isinstance(constraint, Only) and not named and not by_common_sense:
            return 0
        if isinstance(constraint, Limit) and named:
            most = min(most, constraint.uses)
    return most


def test_every_action_is_within_the_element_that_the_agent_is_on(strategy):
    for case in cases(60):
        with naming(case):
            scenario, mission = exercise(case).scenario, played(case, strategy)
            clerks = {
                a: Clerk(a, scenario, mission.truth, strategy not in NEEDS_NO_ORDERS)
                for a in scenario.briefing.team
            }
            for event in mission.events:
                match event:
                    case TookOrders():
                        clerks[event.agent].took(event)
                    case Began():
                        clerks[event.agent].began(event)
                    case Left():
                        clerks[event.agent].left(event)
                    case Started():
                        for agent, capability in zip(event.job.agents, event.uses, strict=False):
                            clerks[agent].started(event, capability)


def test_an_edit_is_taken_up_as_soon_as_a_sound_link_brings_it(strategy):
    checked = 0
    for case in cases(60):
        with naming(case):
            mission = played(case, strategy)
            link, events = mission.briefing.link, mission.events
            dark = {event.agent for event in events if isinstance(event, SignalChanged)}
            for order in (event for event in events if isinstance(event, Ordered) and not link.loss):
                informed = {
                    event.agent
                    for event in events
                    if isinstance(event, TookOrders)
                    and event.orders.version >= order.orders.version
                    and event.time < order.time + link.delay_seconds / 60 + 0.001
                }
                assert informed | dark == mission.briefing.team.keys()
                checked += 1
    assert checked
