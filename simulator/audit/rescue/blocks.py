"""A block is found by reaching it, and closes its road until two agents have cleared it."""

from collections.abc import Sequence

from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.simulator.audit.findings import Findings, named
from rallypoint.simulator.audit.rescue.team import Agent, check_crew
from rallypoint.simulator.audit.travel import Marshal
from rallypoint.simulator.rescue.facts import Block, HiddenBlock


class Blocks:
    def __init__(self, briefing: RescueBriefing, findings: Findings, marshal: Marshal) -> None:
        self._findings, self._marshal = findings, marshal
        self._roads: dict[str, int] = {}
        self._known = set(briefing.known_blocks)
        self._cleared: set[str] = set()
        self._drawn = False
        for name, road in briefing.known_blocks.items():
            self._place(name, road)

    def open(self, block: Block) -> None:
        self._place(block.name, block.road)
        self._known.add(block.name)
        if block.cleared:
            self._cleared.add(block.name)
            self._marshal.reopen_road(block.road, since=0.0)

    def draw(self, blocks: Sequence[HiddenBlock]) -> None:
        self._drawn = True
        for block in blocks:
            self._findings.require(block.name not in self._roads, "blocks", f"{block.name} is drawn twice")
            self._place(block.name, block.road)

    def inject(self, name: str, road: int) -> None:
        is_new = name not in self._roads and road not in self._roads.values()
        self._findings.require(is_new, "blocks", f"{name} or its road has been blocked before")
        self._marshal.close_road(road, since=self._findings.now)
        self._roads[name] = road

    def find(self, name: str, road: int, agent: str) -> None:
        if name not in self._roads:
            self._findings.require(not self._drawn, "blocks", f"{agent} finds {name}, which is not there")
            self._place(name, road)
        self._findings.require(self._roads[name] == road, "blocks", f"{name} is not on road {road}")
        self._known.add(name)
        self.check_reached(name, agent)

    def check_reached(self, name: str, agent: str) -> None:
        require, road = self._findings.require, named(self._roads, name, "block")
        require(self._marshal.stands_by(agent, road), "place", f"{agent} is not at {name}")
        require(name in self._known, "blocks", f"nobody has found {name}")
        require(name not in self._cleared, "blocks", f"{name} has been cleared already")

    def check_clearing(self, name: str, crew: Sequence[Agent]) -> None:
        check_crew(self._findings, crew, 2, "blocks", f"clearing {name}")
        for agent in crew:
            self.check_reached(name, agent.name)

    def clear(self, name: str) -> None:
        self._marshal.reopen_road(named(self._roads, name, "block"), since=self._findings.now)
        self._cleared.add(name)

    def _place(self, name: str, road: int) -> None:
        self._marshal.close_road(road)
        self._findings.require(self._roads.get(name, road) == road, "blocks", f"{name} has moved")
        self._roads[name] = road
