"""Kits come from warehouses, and each is at one site or in one agent's hands until a repair uses it up."""

from collections import Counter
from collections.abc import Iterable

from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.scenarios.rescue.model import RescueBriefing, Site
from rallypoint.simulator.audit.findings import Findings
from rallypoint.simulator.audit.rescue.team import Agent
from rallypoint.simulator.rescue.facts import SiteState


class Kits:
    def __init__(self, briefing: RescueBriefing, findings: Findings) -> None:
        self._sites, self._findings = briefing.sites, findings
        self._stocks = {name: Counter(site.kits) for name, site in briefing.sites.items()}
        self._in_hand: Counter[Trade] = Counter()
        """Those that are just being picked up."""

    def open(self, state: SiteState) -> None:
        self._stocks[state.name] = Counter(state.kits)
        owes = any(count < 0 for count in state.kits.values())
        self._findings.require(not owes, "kits", f"{state.name} holds fewer kits than none")

    def check_total(self, trade: Trade, team: Iterable[Agent], used: int) -> None:
        issued = sum(site.kits.get(trade, 0) for site in self._sites.values())
        lying = sum(stock[trade] for stock in self._stocks.values())
        counted = lying + self._in_hand[trade] + sum(agent.kit == trade for agent in team) + used
        message = f"the warehouses had {issued} {trade} kits, and {counted} are accounted for"
        self._findings.require(counted == issued, "kits", message)

    def start_pickup(self, site: Site, trade: Trade, agent: Agent) -> None:
        """The kit is spoken for from the start, so that nobody else can take or use it."""
        agent.check_hands_free(self._findings)
        self.take(site, trade)
        self._in_hand[trade] += 1

    def finish_pickup(self, trade: Trade, agent: Agent) -> None:
        self._in_hand[trade] -= 1
        agent.kit = trade

    def take(self, site: Site, trade: Trade) -> None:
        stock = self._stocks[site.name]
        if self._findings.require(stock[Trade(trade)] > 0, "kits", f"there is no {trade} kit at {site.name}"):
            stock[trade] -= 1

    def check_carries(self, trade: Trade, agent: Agent) -> None:
        self._findings.require(agent.kit == trade, "kits", f"{agent.name} carries no {trade} kit")

    def drop(self, site: Site, trade: Trade, agent: Agent) -> None:
        self.check_carries(trade, agent)
        self._stocks[site.name][trade] += 1
        agent.kit = None
