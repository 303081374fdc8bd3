"""Simulated annealing on the estimate, from several unlike starts, in stretches that any worker can take."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from random import Random
from typing import NamedTuple

from rallypoint.scenarios.guidance.model import Element, Guidance, No, Only
from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.scenarios.rescue.planning import pairs_up, plan
from rallypoint.scenarios.rescue.templates import template
from rallypoint.strategies.evaluation.advice.board import Board
from rallypoint.strategies.evaluation.advice.estimate import Estimate
from rallypoint.strategies.evaluation.advice.moves import Moves
from rallypoint.strategies.evaluation.advice.plans import Plan, Repertoire, Subteam, Visit
from rallypoint.strategies.evaluation.forecast.situation import Situation

HOTTEST, COLDEST = 0.04, 0.005
"""Temperatures, as shares of what an average site still has to give."""
ELEMENT_COST, BOUND_COST, REWRITE_COST = 0.01, 0.03, 0.03
"""In the same unit: what an element, a bound and new orders for a subteam must earn to be worth reading."""
CLINICS_TRIED = 3
AS_ORDERED = "as ordered"
"""The chain that starts from the commander's own guidance."""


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
        self._as_ordered = frozenset(self.repertoire.start)
        self.starts = self._starts()

    def merit(self, plan: Plan) -> float:
        cost = 0.0
        for subteam in plan:
            cost += ELEMENT_COST * len(subteam.queue)
            if subteam not in self._as_ordered:
                cost += REWRITE_COST + BOUND_COST * sum([until < math.inf for _, until in subteam.queue])
        return self.estimate.points(plan) - cost * self.unit

    def _starts(self) -> list[Chain]:
        """A clinic pays only when every step towards it is taken, so each choice has a start of its own."""
        briefing, repertoire = self.board.briefing, self.repertoire
        plans = {AS_ORDERED: repertoire.start, "planned": repertoire.read(plan(briefing))}
        plans["rescues"] = repertoire.read(template(briefing, "clinics-0-teams-4"))
        useful = sorted(self.board.shut_clinics, key=self._hauls_with)[:CLINICS_TRIED]
        for clinics in ((), *combinations(useful, 1), *combinations(useful, 2)):
            plans[f"clinics {clinics}"] = self._opening(clinics)
        return [
            Chain(name, each, each, self.merit(each))
            for name, each in ((name, tuple(sorted(each))) for name, each in plans.items())
            if repertoire.keeps_locks(each)
        ]

    def _hauls_with(self, clinic: int) -> float:
        board = self.board
        return sum(
            min(trips[clinic], cares[-1][0]) * site.population.casualties.mean
            for site, trips, cares in zip(board.sites, board.travel, board.cares, strict=True)
            if site.population
        )

    def _opening(self, clinics: tuple[int, ...]) -> Plan:
        """Pairs with nothing to do but the mains, with kits where that is quicker, and then these clinics."""
        board, number = self.board, self.repertoire.number
        team = list(board.briefing.team)
        pairs = pairs_up(board.briefing.team.values())
        queues: dict[tuple[str, ...], list[Visit]] = {
            tuple(sorted((member.name for member in pair), key=team.index)): [] for pair in pairs
        }
        for trade, site in board.briefing.mains.items():
            if board.supplied_from[trade] == math.inf:
                members = max(queues, key=lambda members: _fitness(board, members, trade, queues[members]))
                way = self.estimate.arrivals[members[0]]
                goal = board.number[site.name]
                stores = [(way[n] + board.travel[n][goal], n) for n, of in board.kits if of is trade]
                if stores and min(stores)[0] < way[goal] + board.briefing.durations.load.mean:
                    store = f"task_{board.sites[min(stores)[1]].name}"
                    queues[members].append(Visit(number(Element(store, (Only((f"pickup_{trade}_kit",)),)))))
                queues[members].append(Visit(number(Element(f"task_{trade}_main"))))
        for queue in queues.values():
            tasks = [f"task_{board.sites[clinic].name}" for clinic in clinics] if queue else []
            queue += [Visit(number(Element(task, (No(("injured",)),)))) for task in tasks]
        return tuple(Subteam(members, tuple(queue)) for members, queue in queues.items())


def _fitness(board: Board, members: tuple[str, ...], trade: str, queue: list[Visit]) -> tuple[int, ...]:
    skills = [skill for member in members for skill in board.briefing.team[member].capabilities]
    return f"{trade}_major" in skills, f"{trade}_minor" in skills, -len(queue)


@lru_cache(maxsize=2)
def study(briefing: RescueBriefing, question: Question) -> Study:
    return Study(briefing, question)


def anneal(briefing: RescueBriefing, stretch: Stretch) -> Chain:
    work, chain, dice = study(briefing, stretch.question), stretch.chain, Random(stretch.dice)
    moves = Moves(work.estimate, dice, sets_bounds=chain.sets_bounds)
    temperature = work.unit * HOTTEST * (COLDEST / HOTTEST) ** stretch.cooled
    plan, best, most = chain.plan, chain.best, chain.merit
    merit = work.merit(plan)
    for _ in range(stretch.steps):
        if (changed := moves.change(plan)) != plan:
            new = work.merit(changed)
            if new - merit >= temperature * math.log(1 - dice.random()):
                plan, merit = changed, new
                if merit > most:
                    best, most = plan, merit
    return chain._replace(plan=plan, best=best, merit=most)
