"""The wildfire as a kind of mission."""

from collections.abc import Iterator, Mapping, Sequence

from rallypoint.maps.ground import Position
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.model import Scenario
from rallypoint.scenarios.orders import Phrasebook
from rallypoint.scenarios.wildfire.model import WildfireBriefing
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.events import Messaged
from rallypoint.simulator.kind import Kind
from rallypoint.simulator.picture import Fact, Picture
from rallypoint.simulator.sheets import Headline, Moment, Sheet
from rallypoint.simulator.wildfire import orders, plots, sheets
from rallypoint.simulator.wildfire.events import Passed
from rallypoint.simulator.wildfire.facts import TERMS, Flight, Logbook, Request, Share, Tasking, Terms
from rallypoint.simulator.wildfire.rules import WildfireRules
from rallypoint.simulator.wildfire.words import percent
from rallypoint.simulator.world import World


class Wildfire(Kind[WildfireBriefing]):
    sheets = (
        Sheet("Shares of the risk", sheets.shares),
        Sheet("Altitude", plots.altitude),
        Sheet("Market", plots.market),
        Sheet("What risk buys", plots.frontier),
    )

    def opening_facts(self, briefing: WildfireBriefing, guidance: Guidance) -> Iterator[Fact]:
        yield Terms(briefing.risk_bound)
        yield Request(1, briefing.risk_bound)
        for name, aircraft in briefing.team.items():
            yield from (Tasking(name, aircraft.sites, not aircraft.is_reserve), Share(name), Logbook(name))

    def rules(self, world: World[WildfireBriefing], scenario: Scenario | None) -> WildfireRules:
        return WildfireRules(world)

    def points_earned(self, briefing: WildfireBriefing, known: Picture) -> float:
        return sum(sum(log.points) for log in known.all(Logbook))

    def measure(self, briefing: WildfireBriefing, chronicle: Chronicle, now: float) -> dict[str, float]:
        field = chronicle.field
        made = missed = 0.0
        for tasking in field.all(Tasking):
            passes = len(field.get(Logbook, tasking.name).points)
            full = [briefing.full_points(tasking.name, site) for site in tasking.sites]
            made += sum(full[:passes])
            missed += sum(full[passes:]) if tasking.on or field.find(Flight, tasking.name) else 0
        drops = [each.height for each in chronicle.events if isinstance(each, Passed) and each.job == "drop"]
        return {
            "points_available": made + missed,
            "points_lost_flown_high": made - self.points_earned(briefing, field),
            "points_lost_not_flown": missed,
            "drops": len(drops),
            "drop_height": sum(drops) / max(len(drops), 1),
            "aircraft_lost": sum(log.is_lost for log in field.all(Logbook)),
            "risk_planned": sum(flight.risk for flight in field.all(Flight)),
            "risk_bound": field.get(Terms, TERMS).bound,
            "messages": sum(isinstance(event, Messaged) for event in chronicle.events),
        }

    def headlines(self, metrics: Mapping[str, float]) -> Iterator[Headline]:
        height = f"from {metrics['drop_height']:.0f} m on average" if metrics["drops"] else ""
        yield Headline("Drops", f"{metrics['drops']}", height)
        yield Headline(
            "Risk", percent(metrics["risk_planned"]), f"of {percent(metrics['risk_bound'])} allowed"
        )
        yield Headline("Lost", f"{metrics['aircraft_lost']}", "aircraft")

    def phrasebook(self, briefing: WildfireBriefing, known: Picture) -> Phrasebook:
        return orders.phrasebook(briefing, known)

    def describe_agent(self, moment: Moment[WildfireBriefing], agent: str) -> Iterator[str]:
        return sheets.describe_agent(moment, agent)

    def describe_site(self, moment: Moment[WildfireBriefing], site: str) -> Iterator[str]:
        return sheets.describe_site(moment, site)

    def tracks(self, briefing: WildfireBriefing, field: Picture) -> Mapping[str, Sequence[Position]]:
        return {
            flight.name: flight.route.track[: len(field.get(Logbook, flight.name).altitudes)]
            for flight in field.all(Flight)
        }


KINDS = {"wildfire": Wildfire()}
