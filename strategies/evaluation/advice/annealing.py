"""Simulated annealing on the estimate, from several unlike starts, in stretches that any worker can take."""

import math
from dataclasses import dataclass
from functools import lru_cache
from random import Random
from typing import NamedTuple

from rallypoint.scenarios.guidance.model import Element, Guidance
from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.strategies.evaluation.advice.board import Board
from rallypoint.strategies.evaluation.advice.estimate import Estimate, Rehearsal
from rallypoint.strategies.evaluation.advice.moves import Moves
from rallypoint.strategies.evaluation.advice.openings import openings
from rallypoint.strategies.evaluation.advice.plans import Plan, Repertoire, Subteam, Visit
from rallypoint.strategies.evaluation.forecast.situation import Situation

HOTTEST, COLDEST = 0.04, 0.005
"""Temperatures, as shares of what an average site still has to give."""
ELEMENT_COST, BOUND_COST, REWRITE_COST = 0.01, 0.03, 0.03
"""In the same unit: what an element, a bound and new orders for a subteam must earn to be worth reading."""
UNPAIRED_COST = 0.2
"""The estimate flatters any subteam but a pair, which alone keeps together in real runs."""
HELD_FROM = 0.4
"""The head start that calls for a hold, as a share of an agent's patience."""
LAGGING = 0.3
"""The last of a subteam comes later than the estimate has it, by about this share of the head start."""
MERITS_KEPT = 20_000
STEPS_AN_AIM = 50
AS_ORDERED = "as ordered"
"""The chain that starts from the commander's own guidance."""
GENTLY = 0.4
"""That chain is cooler by this factor, so that it keeps most of what the commander wrote."""


@dataclass(frozen=True, slots=True)
class Question:
    """How might this guidance be bettered, in this situation?"""

    situation: Situation
    guidance: Guidance
    text: str
    """The guidance with its comments, which hold the locks and take no part in its equality."""


class Chain(NamedTuple):
    name: str
    plan: Plan
    best: Plan
    merit: float
    """Of the best."""
    sets_bounds: bool = False


class Stretch(NamedTuple):
    question: Question
    chain: Chain
    steps: int
    cooled: float
    """From 0 at the start of the search to 1 at its end."""
    dice: str


class Study:
    """All that the search works out once for a question."""

    def __init__(self, briefing: RescueBriefing, question: Question) -> None:
        board = self.board = Board(briefing, question.situation)
        self.repertoire = Repertoire(board, question.guidance)
        self.estimate = Estimate(board, self.repertoire)
        crowds = (*board.critical, *board.serious)
        points = sum(max(c.last - max(c.first, board.now), 0) * c.density * c.points for c in crowds)
        points += sum(
            s.points for (_, s), done in zip(board.stations, board.repaired, strict=True) if not done
        )
        self.unit = max(points / max(sum(map(bool, self.repertoire.choices)), 1), 1.0)
        # This numbers the last of the elements, and so must come first in every process.
        self._openings = list(openings(board, self.repertoire))
        self._as_ordered = frozenset(self.repertoire.start)
        self.merit = lru_cache(MERITS_KEPT)(self._weigh)
        """A plan's points, less what it costs to read and to trust."""

    def _weigh(self, plan: Plan) -> float:
        cost = 0.0
        for subteam in plan:
            cost += ELEMENT_COST * len(subteam.queue)
            if subteam not in self._as_ordered:
                cost += REWRITE_COST + BOUND_COST * sum([until < math.inf for _, until in subteam.queue])
                cost += UNPAIRED_COST * (len(subteam.members) != 2)
        return self.estimate.points(plan) - cost * self.unit

    def starts(self) -> list[Chain]:
        plans = [(AS_ORDERED, self.repertoire.start), *self._openings]
        return [
            Chain(name, plan, plan, self.merit(plan))
            for name, plan in plans
            if self.repertoire.keeps_locks(plan)
        ]

    def steadied(self, plan: Plan) -> Plan:
        """With a hold wherever one member would run ahead, so that it is still there when the others come."""
        board, repertoire = self.board, self.repertoire
        queues = {subteam: list(subteam.queue) for subteam in plan}
        for subteam, place, site, arrival, minutes in reversed(Rehearsal(self.estimate, plan).head_starts):
            remain = math.ceil(board.briefing.minutes - arrival - LAGGING * minutes)
            if minutes > HELD_FROM * board.briefing.doctrine.patience and remain > 0:
                hold = repertoire.number(Element(f"task_hold_{board.sites[site].name}"))
                queues[subteam].insert(place, Visit(hold, board.briefing.minutes - remain))
        held = tuple(
            each if each in self._as_ordered else Subteam(each.members, tuple(queues[each])) for each in plan
        )
        return held if repertoire.keeps_locks(held) else plan


@lru_cache(maxsize=2)
def study(briefing: RescueBriefing, question: Question) -> Study:
    return Study(briefing, question)


def anneal(briefing: RescueBriefing, stretch: Stretch) -> Chain:
    work, chain, dice = study(briefing, stretch.question), stretch.chain, Random(stretch.dice)
    moves = Moves(work.estimate, dice, sets_bounds=chain.sets_bounds)
    temperature = work.unit * HOTTEST * (COLDEST / HOTTEST) ** stretch.cooled
    temperature *= GENTLY if chain.name.startswith(AS_ORDERED) else 1
    plan, best, most = chain.plan, chain.best, chain.merit
    merit = work.merit(plan)
    for step in range(stretch.steps):
        if not step % STEPS_AN_AIM:
            moves.aim_from(plan)
        if (changed := moves.change(plan)) != plan:
            new = work.merit(changed)
            if new - merit >= temperature * math.log(1 - dice.random()):
                plan, merit = changed, new
                if merit > most:
                    best, most = plan, merit
    return chain._replace(plan=plan, best=best, merit=most)
