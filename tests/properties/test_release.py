"""No agent is let go whom a remaining demand needs, judged by brute force on what the decider knew."""

from itertools import permutations
from typing import NamedTuple

import pytest
from random_exercises import GUIDED, cases, exercise, naming

from rallypoint.scenarios.rescue.model import Order, Severity
from rallypoint.simulator.rescue.facts import Block, Responder, SiteState
from rallypoint.simulator.rescue.orders import Dismiss, Leave, Progress
from rallypoint.simulator.rescue.work import Load, PickUp, Repair, SurveyCasualties, SurveyDamage, TurnOff
from rallypoint.strategies.registry import make_strategy

pytestmark = pytest.mark.parametrize("strategy", GUIDED)


class Worker(NamedTuple):
    can: frozenset
    medic: bool
    station: str | None
    kit: str | None


def worker(view, progress):
    member, step = view.briefing.team[progress.name], progress.step
    can, station = member.capabilities, None
    if step:
        can = {each for each in can if step.uses.get(each, 0) < step.element.allowance.get(each, 0)}
        station = view.briefing.task(step.element.task).station
    return Worker(
        frozenset(can), "medical" in member.skills, station, view.known.get(Responder, member.name).kit
    )


def can_supply(crew, capabilities, part):
    """Try every way to give each capability to a different worker."""
    able = [each for each in crew if part is None or each.station in (None, part)]
    choices = permutations(able, len(capabilities))
    return any(all(c in each.can for c, each in zip(capabilities, choice, strict=True)) for choice in choices)


def station_work(crew, station, state, kits, running, safe):
    known = state.stations[station.name]
    off = known.off or not station.main or TurnOff(station.name) in running
    if not off and (off := can_supply(crew, [station.turn_off], station.name)):
        yield "turn off", station.name
    if known.faults is None:
        if SurveyDamage(station.name) not in running:
            if not (safe and off and can_supply(crew, [station.survey], station.name)):
                return
            yield "survey", station.name
        problems = list(station.possible) if station.damage.high else []
    else:
        busy = [work.problem for work in running if isinstance(work, Repair) and work.station == station.name]
        problems = [fault.problem for fault in known.faults if not fault.solved and fault.problem not in busy]
    for problem in problems:
        fault = known.fault(problem)
        for number, option in enumerate(station.possible[problem].options):
            skills = [
                a.skill for n, a in enumerate(option.actions) if not fault or (number, n) not in fault.done
            ]
            demands = [skills] if option.order is Order.TOGETHER else [[skill] for skill in skills]
            has_kit = not option.kit or station.trade in kits or (fault and number in fault.kitted)
            if has_kit and all(can_supply(crew, demand, station.name) for demand in demands):
                yield "repair", station.name, problem


def work_within(crew, view, site, in_time):
    """All that this crew could do at the site. `in_time` says whether a deadline can surely be met."""
    state = view.known.get(SiteState, site.name)
    running = [job.work for job in state.jobs]
    kits = {trade for trade, count in state.kits.items() if count > running.count(PickUp(trade))}
    kits |= {each.kit for each in crew}
    live = [s for s in site.hazards if not state.stations[s.name].off and TurnOff(s.name) not in running]
    work = {("turn off", s.name) for s in live if can_supply(crew, [s.turn_off], None)}
    safe = len(work) == len(live)
    for station in site.stations.values():
        work.update(station_work(crew, station, state, kits, running, safe))
    if state.casualties is None and SurveyCasualties() not in running:
        soonest = min(span.high for span in site.population.deadlines.values())
        if safe and in_time(soonest) and can_supply(crew, ["survey_injured"], "casualties"):
            work.add(("survey", "casualties"))
    for casualty in state.casualties or ():
        if casualty.severity is Severity.SERIOUS:
            liftable = can_supply(crew, ["load_serious"], "casualties")
        else:
            alone = can_supply([each for each in crew if each.medic], ["load_critical"], "casualties")
            liftable = alone or can_supply(crew, ["load_critical", "assist_load_critical"], "casualties")
        if liftable and in_time(casualty.deadline) and Load(casualty.name) not in running:
            work.add(("load", casualty.name))
    return work


def lost_without(view, agent, site):
    """What the agent could do with those who stand at the site, and the whole rest of the crew could not."""
    briefing, known = view.briefing, view.known
    crew = [
        progress for progress in known.all(Progress) if progress.site == site.name and progress.name != agent
    ]
    newest = max(progress.orders.version for progress in known.all(Progress))
    if any(progress.orders.version < newest for progress in [*crew, known.get(Progress, agent)]):
        return set()  # The crew is changing under new orders.
    present = [
        progress
        for progress in crew
        if progress.name in view.company
        and view.junction == site.junction
        and not (responder := known.get(Responder, progress.name)).casualty
        and not responder.injured
        and not responder.kit
    ]
    at_site = agent in view.company and view.junction == site.junction
    responder = known.get(Responder, agent)
    roads = sum(minutes for minutes in briefing.network.minutes if minutes < float("inf")) / 2
    delays = 15 * any(not block.cleared for block in known.all(Block)) + 5
    margin = (roads * briefing.roads.usual + delays) * (1 if at_site else 3)

    def in_time(deadline):
        return not responder.kit and view.now + margin < min(deadline, briefing.minutes)

    with_it = [worker(view, progress) for progress in [known.get(Progress, agent), *present]]
    others = [worker(view, progress) for progress in crew]
    return work_within(with_it, view, site, in_time) - work_within(others, view, site, in_time)


class Overseer:
    """Plays a strategy, and checks each decision to take an agent off a site as it is made."""

    def __init__(self, strategy):
        self.strategy = strategy
        self.releases = 0

    def decide(self, view):
        for intent in self.strategy.decide(view):
            if isinstance(intent, Dismiss):
                self.check(view, intent, intent.release.name, intent.release.site)
            elif isinstance(intent, Leave) and intent.site and not self.has_other_cause(view, intent):
                self.check(view, intent, intent.agent, intent.site)
            yield intent

    def has_other_cause(self, view, leave):
        step = view.known.get(Progress, leave.agent).step
        bound = step and step.element.bound
        is_a_choice = "would score in time" in leave.reason or "for better work" in leave.reason
        return (
            is_a_choice
            or "cuts it off" in leave.reason
            or (bound and not bound.holds(view.now, view.briefing.minutes))
        )

    def check(self, view, intent, agent, site):
        self.releases += 1
        assert not lost_without(view, agent, view.briefing.sites[site]), (view.now, intent)


def test_nobody_is_let_go_whom_a_demand_needs(strategy):
    releases = 0
    for case in cases(35):
        with naming(case):
            overseer = Overseer(make_strategy(strategy, exercise(case).briefing))
            exercise(case).play(exercise(case).start(overseer))
            releases += overseer.releases
    assert releases > 200
