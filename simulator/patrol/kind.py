"""Checkpoints, tours and operations as kinds of mission."""

from collections.abc import Iterator, Mapping
from statistics import fmean

from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.model import Scenario
from rallypoint.scenarios.orders import Phrasebook
from rallypoint.scenarios.patrol.model import PatrolBriefing
from rallypoint.scenarios.words import figure
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.kind import Kind
from rallypoint.simulator.patrol import orders, sheets
from rallypoint.simulator.patrol.arenas import ARENAS, opening_terms
from rallypoint.simulator.patrol.facts import Duty, Outcome, Plan, Shift, mean_utility
from rallypoint.simulator.patrol.mixes import coverage
from rallypoint.simulator.patrol.rules import PatrolRules
from rallypoint.simulator.picture import Fact, Picture
from rallypoint.simulator.sheets import Headline, Moment, Sheet
from rallypoint.simulator.world import World


class Patrol(Kind[PatrolBriefing]):
    score_unit = "utility"
    sheets = (
        Sheet("Posts", sheets.posts),
        Sheet("Result", sheets.result),
        Sheet("Targets", sheets.targets),
        Sheet("Further units", sheets.further_units),
    )

    def opening_facts(self, briefing: PatrolBriefing, guidance: Guidance) -> Iterator[Fact]:
        yield opening_terms(briefing)
        yield from map(Duty, briefing.team)

    def rules(self, world: World[PatrolBriefing], scenario: Scenario | None) -> PatrolRules:
        return PatrolRules(world)

    def points_earned(self, briefing: PatrolBriefing, known: Picture) -> float:
        return mean_utility(known)

    def measure(self, briefing: PatrolBriefing, chronicle: Chronicle, now: float) -> dict[str, float]:
        field = chronicle.field
        outcomes = field.all(Outcome)
        plans = list(filter(None, sheets.plans_attacked(field))) or field.all(Plan)[-1:]
        planned = [post for plan in field.all(Plan) for post in coverage(plan.solution.mix)]
        drawn = [post for shift in field.all(Shift) for _, post in shift.postings]
        stopped = sum(bool(outcome.stopped_by) for outcome in outcomes)
        return {
            "expected": fmean([plan.solution.expected for plan in plans] or [0]),
            "bound": fmean([plan.solution.bound for plan in plans] or [0]),
            "worst_tie": fmean([plan.worst_tie for plan in plans] or [0]),
            "attacks": len(outcomes),
            "attacks_stopped": stopped,
            "breaches": len(outcomes) - stopped,
            "posts_planned": len({briefing.posts[post].name for post in planned}),
            "posts_drawn": len({briefing.posts[post].name for post in drawn}),
            "posts_late": sum(outcome.late for outcome in outcomes),
        }

    def headlines(self, metrics: Mapping[str, float]) -> Iterator[Headline]:
        yield Headline("Predicted", figure(metrics["expected"]), "an attack, by a watchful attacker")
        yield Headline("Attacks", f"{metrics['attacks_stopped']}", f"of {metrics['attacks']} stopped")
        if metrics["posts_late"]:
            yield Headline("Late", f"{metrics['posts_late']}", "posts were not held when the attack came")

    def phrasebook(self, briefing: PatrolBriefing, known: Picture) -> Phrasebook:
        return orders.phrasebook(briefing, known)

    def describe_agent(self, moment: Moment[PatrolBriefing], agent: str) -> Iterator[str]:
        return sheets.describe_agent(moment, agent)

    def describe_site(self, moment: Moment[PatrolBriefing], site: str) -> Iterator[str]:
        return sheets.describe_site(moment, site)


KINDS = dict.fromkeys(ARENAS, Patrol())
