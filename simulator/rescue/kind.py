"""Rescue as a kind of mission."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.model import Scenario
from rallypoint.scenarios.orders import Phrasebook
from rallypoint.scenarios.rescue.model import RescueBriefing, RescueScenario
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.events import Event
from rallypoint.simulator.kind import Kind
from rallypoint.simulator.picture import Fact, Key, Picture
from rallypoint.simulator.radio import Net
from rallypoint.simulator.rescue import calls, facts, injects, metrics, sheets
from rallypoint.simulator.rescue.events import Cleared
from rallypoint.simulator.rescue.facts import Block, Responder, SiteState
from rallypoint.simulator.rescue.incidents import CalledIn
from rallypoint.simulator.rescue.orders import Progress
from rallypoint.simulator.rescue.rules import RescueRules, opening_facts
from rallypoint.simulator.sheets import Headline, Moment, Sheet
from rallypoint.simulator.strategy import Message
from rallypoint.simulator.web import explain, value_and_bound
from rallypoint.simulator.world import World


class Rescue(Kind[RescueBriefing]):
    takes_guidance = True
    sheets = (Sheet("Promises", sheets.promises), Sheet("Proven quality", value_and_bound))
    looks = (Responder, Progress)

    def opening_facts(self, briefing: RescueBriefing, guidance: Guidance) -> Iterable[Fact]:
        return opening_facts(briefing, guidance)

    def rules(self, world: World[RescueBriefing], scenario: Scenario | None) -> RescueRules:
        return RescueRules(world, scenario.hidden_blocks if isinstance(scenario, RescueScenario) else {})

    def points_earned(self, briefing: RescueBriefing, known: Picture) -> float:
        return facts.points_earned(briefing, known)

    def measure(self, briefing: RescueBriefing, chronicle: Chronicle, now: float) -> dict[str, float]:
        return metrics.measure(briefing, chronicle, now)

    def headlines(self, metrics: Mapping[str, float]) -> Iterator[Headline]:
        saved, restored = metrics["casualties_saved"], metrics["stations_restored"]
        yield Headline("Casualties", f"{saved}", f"of {metrics['casualties']} delivered in time")
        yield Headline("Stations", f"{restored}", f"of {metrics['stations']} restored")

    def describe_agent(self, moment: Moment[RescueBriefing], agent: str) -> Iterator[str]:
        yield from sheets.describe_agent(moment, agent)
        yield from explain(moment, agent)

    def phrasebook(self, briefing: RescueBriefing, known: Picture) -> Phrasebook:
        return injects.phrasebook(briefing)

    def net(self, world: World[RescueBriefing], deliver: Callable[[str, Message], None]) -> Net:
        return Net(world, world.briefing.radio, calls.items_to_say, deliver)

    def sights(self, briefing: RescueBriefing, field: Picture, junction: int) -> Iterator[Key]:
        roads = briefing.network.roads_at[junction]
        yield from ((Block, block.name) for block in field.all(Block) if block.road in roads)
        if site := briefing.site_at.get(junction):
            yield SiteState, site.name

    def revealed(self, briefing: RescueBriefing, field: Picture, event: Event) -> Iterator[tuple[int, Key]]:
        if isinstance(event, Cleared):
            leg = 2 * field.get(Block, event.block).road
            yield from ((end, (Block, event.block)) for end in briefing.network.tail[leg : leg + 2])
        elif isinstance(event, CalledIn):
            yield briefing.sites[event.casualty.site].junction, (SiteState, event.casualty.site)

    def misfit(self, briefing: RescueBriefing, opening: Picture) -> str | None:
        for site in opening.all(SiteState):
            if site.stations.keys() != briefing.sites[site.name].stations.keys():
                return f"it and the scenario disagree about the stations of {site.name}"
        return None


KINDS = {"rescue": Rescue()}
