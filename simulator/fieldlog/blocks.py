"""Which road a row about a block stands for."""

import re

from rallypoint.maps.files import InputError
from rallypoint.scenarios.rescue.model import RescueScenario
from rallypoint.simulator.fieldlog.diary import Diary
from rallypoint.simulator.fieldlog.reading import Entry
from rallypoint.simulator.rescue.events import FoundBlock
from rallypoint.simulator.rescue.work import Clear


class Blocks:
    """A row names a block of the scenario, a road at its place, or else only the place."""

    def __init__(self, scenario: RescueScenario, diary: Diary) -> None:
        self._network, self._diary = scenario.briefing.network, diary
        self._roads = {**scenario.briefing.known_blocks, **scenario.hidden_blocks}
        self._found = dict.fromkeys(scenario.briefing.known_blocks, 0.0)
        self._cleared: set[str] = set()
        self.new: list[int] = []
        """The roads of those that the scenario does not have."""
        diary.closed = frozenset(self._roads.values())

    def find(self, entry: Entry) -> None:
        name = self._named(entry)
        for agent in entry.agents:
            self._reach(agent, name, entry, entry.time)
        if name not in self._cleared:
            self._found.setdefault(name, entry.time)
            self._diary.closed |= {self._roads[name]}
            self._diary.acts.append(FoundBlock(entry.time, entry.agents[0], name, self._roads[name]))

    def clear(self, entry: Entry) -> None:
        name, diary = self._named(entry), self._diary
        if name in self._cleared:
            raise InputError("that block has been cleared already")
        for agent in entry.agents:
            self._reach(agent, name, entry, entry.time if entry.started is None else entry.started)
        first = diary.walkers[entry.agents[0]]
        if name not in self._found:
            self._found[name] = first.free
            diary.acts.append(FoundBlock(first.free, entry.agents[0], name, self._roads[name]))
        diary.work(
            [Clear(name)], entry.agents, first.junction, (entry.started, entry.time), self._found[name]
        )
        self._cleared.add(name)
        diary.closed -= {self._roads[name]}

    def _reach(self, agent: str, name: str, entry: Entry, by: float) -> None:
        """Either end of the road will do."""
        network, here = self._network, self._diary.walkers[agent].junction
        ends = network.tail[2 * self._roads[name] : 2 * self._roads[name] + 2]
        if here not in ends:
            nearer = min(ends, key=lambda end: network.minutes_between(here, end))
            self._diary.be_at(agent, next((end for end in ends if end == entry.place), nearer), by)

    def _named(self, entry: Entry) -> str:
        deed, network = entry.deed, self._network
        for name in self._roads:
            if deed.names(name) or (not name[-1].isdigit() and deed.names(name.removeprefix("block_"))):
                return name
        walker = self._diary.walkers[entry.agents[0]]
        junction = walker.junction if entry.place is None else entry.place
        roads = network.roads_at[junction]
        number = re.search(r"\bblock (\d{1,9})\b", deed.whole)
        fitting = [road for road in roads if number and road == int(number[1])]
        fitting += [road for name, road in self._roads.items() if road in roads and name not in self._cleared]
        fitting += [road for road in roads if network.names[road] and deed.names(network.names[road])]
        if not fitting and walker.goal not in (None, junction):
            onward = network.route(junction, walker.goal or 0, self._diary.closed)
            fitting += [onward.legs[0] >> 1] if onward else []
        if not fitting:
            raise InputError(
                "it is not clear which road is blocked: name a block of the scenario or a road that meets "
                "at that place, or log first where they had left for"
            )
        name = next((name for name, road in self._roads.items() if road == fitting[0]), f"block_{fitting[0]}")
        if name not in self._roads:
            self._roads[name] = fitting[0]
            self.new.append(fitting[0])
        return name
