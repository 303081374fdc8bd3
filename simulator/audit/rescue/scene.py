"""All that the referee knows of a rescue exercise, and how it is set from the opening and the dice."""

from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.scenarios.rescue.model import RescueBriefing, Site
from rallypoint.simulator.audit.findings import Findings, named
from rallypoint.simulator.audit.rescue.blocks import Blocks
from rallypoint.simulator.audit.rescue.casualties import Casualties, Stage
from rallypoint.simulator.audit.rescue.kits import Kits
from rallypoint.simulator.audit.rescue.stations import Stations
from rallypoint.simulator.audit.rescue.team import Agent
from rallypoint.simulator.audit.scoring import Scorer
from rallypoint.simulator.audit.travel import Marshal
from rallypoint.simulator.events import Opened
from rallypoint.simulator.picture import Fact
from rallypoint.simulator.rescue.events import Drawn
from rallypoint.simulator.rescue.facts import Block, Delivery, Responder, SiteState


class Scene:
    def __init__(
        self, briefing: RescueBriefing, findings: Findings, marshal: Marshal, scorer: Scorer
    ) -> None:
        self.briefing, self.findings, self.marshal = briefing, findings, marshal
        self.team = {name: Agent(name, member.skills) for name, member in briefing.team.items()}
        self.stations = Stations(briefing, findings, scorer)
        self.casualties = Casualties(briefing, findings, scorer)
        self.kits = Kits(briefing, findings)
        self.blocks = Blocks(briefing, findings, marshal)

    def agent(self, name: str) -> Agent:
        return named(self.team, name, "agent")

    def site(self, name: str | None) -> Site:
        return named(self.briefing.sites, name, "site")

    def check_at(self, agent: str, site: Site) -> None:
        there = self.marshal.junction_of(agent) == site.junction
        self.findings.require(there, "place", f"{agent} is not at {site.name}")

    def open(self, opened: Opened) -> None:
        # Sites come last, because their counts include the casualties who have left them.
        for fact in sorted(opened.facts, key=lambda fact: isinstance(fact, SiteState)):
            if opened.time == 0 and not self._is_untouched(fact):
                self.findings.note("opening", f"{fact.name} has been worked on before the start")
            match fact:
                case Responder():
                    self._open_agent(fact)
                case Delivery():
                    self.casualties.admit(fact.casualty, Stage.DELIVERED)
                    self.casualties.award(fact.casualty, fact.time)
                case Block():
                    self.blocks.open(fact)
                case SiteState():
                    self._open_site(fact)
        self.casualties.note_opened()

    def check_kits(self) -> None:
        for trade in Trade:
            self.kits.check_total(trade, self.team.values(), self.stations.kits_used(trade))

    def draw(self, drawn: Drawn) -> None:
        self.blocks.draw(drawn.blocks)
        for hidden in drawn.sites:
            site = self.site(hidden.name)
            self.casualties.draw(site, hidden.casualties)
            for station, problems in hidden.problems.items():
                self.stations.draw(self.stations.plant(site, station), problems)

    def _open_agent(self, known: Responder) -> None:
        agent = self.agent(known.name)
        agent.kit, agent.injured, agent.broken_down = known.kit, known.injured, known.broken_down
        if known.casualty:
            agent.check_hands_free(self.findings)
            agent.casualty = known.casualty.name
            self.casualties.admit(known.casualty, Stage.CARRIED)

    def _open_site(self, known: SiteState) -> None:
        site = self.site(known.name)
        self.stations.open(site, known)
        self.kits.open(known)
        if known.casualties is not None:
            self.casualties.open(site, known.casualties)

    def _is_untouched(self, fact: Fact) -> bool:
        match fact:
            case Responder():
                return not (fact.casualty or fact.kit or fact.injured or fact.broken_down)
            case SiteState():
                worked = any(state.off or state.faults is not None for state in fact.stations.values())
                return not (worked or fact.casualties) and fact.kits == self.site(fact.name).kits
            case Block():
                return not fact.cleared
        return not isinstance(fact, Delivery)
