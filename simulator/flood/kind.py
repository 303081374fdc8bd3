"""The flood as a kind of mission."""

from collections import Counter
from collections.abc import Iterator, Mapping

from rallypoint.scenarios.flood.model import FloodBriefing
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.model import Scenario
from rallypoint.scenarios.orders import Phrasebook
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.events import Messaged
from rallypoint.simulator.flood import orders, sheets
from rallypoint.simulator.flood.events import Chose
from rallypoint.simulator.flood.facts import Bulletin, Call, Duty, Effort, Goal, effort_at, is_open
from rallypoint.simulator.flood.rules import FloodRules
from rallypoint.simulator.kind import Kind
from rallypoint.simulator.picture import Fact, Key, Picture
from rallypoint.simulator.sheets import Headline, Moment, Sheet
from rallypoint.simulator.web import value_and_bound
from rallypoint.simulator.world import World


class Flood(Kind[FloodBriefing]):
    sheets = (Sheet("Tasks", sheets.tasks), Sheet("Proven quality", value_and_bound))
    looks = (Goal,)

    def opening_facts(self, briefing: FloodBriefing, guidance: Guidance) -> Iterator[Fact]:
        yield Bulletin()
        for agent in briefing.team:
            yield Duty(agent, on=agent not in briefing.reserves)
            yield Goal(agent)

    def rules(self, world: World[FloodBriefing], scenario: Scenario | None) -> FloodRules:
        return FloodRules(world)

    def points_earned(self, briefing: FloodBriefing, known: Picture) -> float:
        return sum(call.points for call in known.all(Call) if effort_at(known, call).done)

    def measure(self, briefing: FloodBriefing, chronicle: Chronicle, now: float) -> dict[str, float]:
        field = chronicle.field
        calls = [call for call in field.all(Call) if call.time <= now]
        unsaved = [call for call in calls if not effort_at(field, call).done]
        lost = [call for call in unsaved if call.deadline <= now]
        begun = sum(call.points for call in lost if field.find(Effort, call.name))
        return {
            "points_available": sum(call.points for call in calls),
            "points_lost_never_begun": sum(call.points for call in lost) - begun,
            "points_lost_unfinished": begun,
            "points_lost_still_open": sum(call.points for call in unsaved if call.deadline > now),
            "tasks": len(calls),
            "tasks_completed": len(calls) - len(unsaved),
            "messages": Counter(map(type, chronicle.events))[Messaged],
            "switches": _switches(chronicle),
        }

    def headlines(self, metrics: Mapping[str, float]) -> Iterator[Headline]:
        yield Headline("Tasks", f"{metrics['tasks_completed']}", f"of {metrics['tasks']} completed in time")
        yield Headline("Messages", f"{metrics['messages']:,}", "sent between crews")

    def phrasebook(self, briefing: FloodBriefing, known: Picture) -> Phrasebook:
        return orders.phrasebook(briefing, known)

    def describe_agent(self, moment: Moment[FloodBriefing], agent: str) -> Iterator[str]:
        return sheets.describe_agent(moment, agent)

    def describe_site(self, moment: Moment[FloodBriefing], site: str) -> Iterator[str]:
        return sheets.describe_site(moment, site)

    def sights(self, briefing: FloodBriefing, field: Picture, junction: int) -> Iterator[Key]:
        if site := briefing.site_at.get(junction):
            yield Effort, site.name


def _switches(chronicle: Chronicle) -> int:
    """How often a crew turned from a task that was still open."""
    goals: dict[str, str | None] = {}
    count = 0
    for event in chronicle.events:
        if isinstance(event, Chose):
            if left := goals.get(event.agent):
                then = chronicle.field.as_of(event.time)
                count += is_open(then, then.get(Call, left), event.time)
            goals[event.agent] = event.site
    return count


KINDS = {"flood": Flood()}
