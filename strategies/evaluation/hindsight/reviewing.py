"""A finished mission against its limit, with the moments at which other orders would have gained most.

The orders are the advisor's, made from what the command post knew at the time. Each is then played on the
mission's own dice, so its gain is exact for those dice, and owes something to luck.
"""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from threading import Event as Flag
from typing import NamedTuple

from rallypoint.maps.files import InputError
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.guidance.printing import show
from rallypoint.scenarios.model import Scenario
from rallypoint.scenarios.rescue.model import RescueScenario
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.events import Ended, Event, Injected
from rallypoint.simulator.records.reading import edits_in
from rallypoint.simulator.rescue.orders import ORDERS, Orders
from rallypoint.strategies.evaluation.advice.advising import Advisor
from rallypoint.strategies.evaluation.advice.annealing import Question
from rallypoint.strategies.evaluation.advice.budget import Budget
from rallypoint.strategies.evaluation.advice.changes import steps_to, summary_of, taken
from rallypoint.strategies.evaluation.branching import mission_at
from rallypoint.strategies.evaluation.forecast.situation import Situation
from rallypoint.strategies.evaluation.hindsight.limit import checked, limit
from rallypoint.strategies.evaluation.pool import InProcess, count_workers, open_pool
from rallypoint.strategies.evaluation.tasks import Failed

TIMES_TRIED = 6
"""Evenly spaced from the start, and the last is as far from the end."""
MOST_MOMENTS = 3
SEARCH_WORK = 40
"""At each time."""


class Played(NamedTuple):
    scenario: RescueScenario
    strategy: str
    seed: int
    events: Sequence[Event]


@dataclass(frozen=True, slots=True)
class TurningPoint:
    minute: float
    guidance: Guidance
    summary: str
    gain: float
    """Of a branch that sends this guidance then, in place of all later edits."""


@dataclass(frozen=True, slots=True)
class Review:
    score: float
    limit: int
    moments: tuple[TurningPoint, ...]
    """The greatest gain first. They are alternatives, so their gains don't add up."""


def review(
    scenario: Scenario,
    events: Sequence[Event],
    *,
    strategy: str,
    seed: int,
    jobs: int | None = None,
    cancel: Flag | None = None,
) -> Review | None:
    """None if it is cancelled. Raises `InputError` for a mission that is unfinished or can't be branched."""
    played = Played(checked(scenario), strategy, seed, events)
    if not isinstance(events[-1], Ended):
        raise InputError("hindsight needs a mission that was played to its end")
    if any(isinstance(event, Injected) for event in events):
        raise InputError("hindsight judges the dice, and this mission also had an instructor's injects")
    mission_at(scenario, strategy, seed, edits_in(events), events, events[-1].time)
    end = scenario.briefing.minutes
    minutes = [round(end * step / TIMES_TRIED, 1) for step in range(TIMES_TRIED)]
    found: list[TurningPoint] = []
    most = None
    workers = min(count_workers(jobs), len(minutes))
    with closing(InProcess(played)) if jobs == 1 else open_pool(played, jobs=workers) as pool:
        for _, result in pool.map(_look_back, [None, *minutes], cancel):
            if isinstance(result, Failed):
                raise InputError(f"hindsight failed: {result.cause}")
            if isinstance(result, int):
                most = result
            elif result:
                found.append(result)
    if most is None or (cancel and cancel.is_set()):
        return None
    found.sort(key=lambda moment: (-moment.gain, moment.minute))
    return Review(Chronicle(events).score, most, tuple(found[:MOST_MOMENTS]))


def _look_back(played: Played, minute: float | None) -> TurningPoint | int | None:
    """The limit is a task too, so that it is worked out beside the rest."""
    return limit(played.scenario, played.seed) if minute is None else _best_order(played, minute)


def _best_order(played: Played, minute: float) -> TurningPoint | None:
    scenario, strategy, seed, events = played
    mission = mission_at(scenario, strategy, seed, edits_in(events), events, minute)
    in_force = mission.picture.get(Orders, ORDERS).guidance
    question = Question(Situation.of(mission, strategy), in_force, show(in_force))
    advisor = Advisor(scenario.briefing, question, InProcess(scenario.briefing), Budget(work=SEARCH_WORK), 0)
    start, score, best = advisor.study.repertoire.start, Chronicle(events).score, None
    goals = advisor.search(1.0)
    first_steps = [taken(start, steps_to(advisor.study, goal)[0]) for goal in goals]
    for plan in dict.fromkeys([*first_steps, *goals]):
        branch, guidance = mission.fork(), advisor.written(plan)
        branch.edit(guidance)
        if (gain := branch.run().score - score) > (best.gain if best else 0):
            changed = tuple(subteam for subteam in plan if subteam not in start)
            best = TurningPoint(minute, guidance, summary_of(advisor.study, changed), gain)
    return best
