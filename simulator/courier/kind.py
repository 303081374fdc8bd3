"""The mail round as a kind of mission."""

from collections.abc import Iterator, Mapping

from rallypoint.scenarios.courier.model import CourierBriefing
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.model import Scenario
from rallypoint.scenarios.orders import Phrasebook
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.courier import orders, sheets
from rallypoint.simulator.courier.facts import Corridor, Desk, Letter, Round, Stage
from rallypoint.simulator.courier.rules import CourierRules
from rallypoint.simulator.kind import Kind
from rallypoint.simulator.picture import Fact, Picture
from rallypoint.simulator.sheets import Headline, Moment, Sheet
from rallypoint.simulator.world import World


class Courier(Kind[CourierBriefing]):
    sheets = (
        Sheet("Promises", sheets.promises),
        Sheet("Refusals", sheets.refusals),
        Sheet("Promises kept", sheets.record_of_promises),
    )

    def opening_facts(self, briefing: CourierBriefing, guidance: Guidance) -> Iterator[Fact]:
        yield Desk(briefing.confidence, briefing.target)
        yield from map(Round, briefing.team)

    def rules(self, world: World[CourierBriefing], scenario: Scenario | None) -> CourierRules:
        return CourierRules(world)

    def points_earned(self, briefing: CourierBriefing, known: Picture) -> float:
        return sum(letter.is_kept for letter in known.all(Letter))

    def measure(self, briefing: CourierBriefing, chronicle: Chronicle, now: float) -> dict[str, float]:
        field = chronicle.field
        letters = field.all(Letter)
        # A record that names a place which the exercise lacks is found out here, and refused.
        for corridor in field.all(Corridor):
            briefing.corridors[corridor.name]
        for letter in letters:
            briefing.sites[letter.destination]
        fulfilled, broken = sum(each.is_kept for each in letters), sum(each.late for each in letters)
        refused = sum(letter.stage is Stage.REFUSED for letter in letters)
        return {
            "points_available": len(letters),
            "points_lost_refused": refused,
            "points_lost_late": broken,
            "points_lost_still_open": len(letters) - fulfilled - broken - refused,
            "requests": len(letters),
            "committed": sum(letter.robot is not None for letter in letters),
            "fulfilled": fulfilled,
            "broken": broken,
        }

    def headlines(self, metrics: Mapping[str, float]) -> Iterator[Headline]:
        yield Headline("Requests", f"{metrics['committed']}", f"of {metrics['requests']} accepted")
        yield Headline("Promises", f"{metrics['fulfilled']}", f"of {metrics['committed']} kept")

    def phrasebook(self, briefing: CourierBriefing, known: Picture) -> Phrasebook:
        return orders.phrasebook(briefing)

    def describe_agent(self, moment: Moment[CourierBriefing], agent: str) -> Iterator[str]:
        return sheets.describe_agent(moment, agent)

    def describe_site(self, moment: Moment[CourierBriefing], site: str) -> Iterator[str]:
        return sheets.describe_site(moment, site)


KINDS = {"courier": Courier()}
