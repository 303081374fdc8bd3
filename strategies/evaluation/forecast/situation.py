"""What the command post knows at one moment, and the worlds that agree with it.

Forecasts and advice are given a situation and the briefing, and nothing else. So they can't depend on the
mission's seed, the ground's seed, the blocks that the author hid, or anything that is yet to be reported.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from hashlib import blake2b
from typing import Self

from rallypoint.maps.files import InputError
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.model import Briefing, Scenario
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.kinds import kind_of
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.picture import Fact, Ledger, Picture
from rallypoint.simulator.records.reading import Record
from rallypoint.strategies.registry import DEFAULT, make_strategy, successor

Orders = Guidance | str | None
"""Whole guidance, or single orders one a line, or None to go on as things stand."""


@dataclass(frozen=True, slots=True)
class Situation:
    facts: tuple[Fact, ...]
    at: float
    strategy: str
    is_before_start: bool = False
    """If so, new guidance is the team's first. Otherwise it is an edit, and takes time to reach them."""

    def __hash__(self) -> int:
        return hash((self.at, len(self.facts)))  # Shallow, since facts hold dictionaries.

    @classmethod
    def before(cls, scenario: Scenario, strategy: str = DEFAULT) -> Self:
        opened = Mission(scenario, make_strategy(strategy, scenario.briefing))
        return cls(tuple(opened.picture), 0.0, strategy, is_before_start=True)

    @classmethod
    def of(cls, mission: Mission, strategy: str = DEFAULT) -> Self:
        return cls(tuple(mission.picture), mission.now, strategy)

    @classmethod
    def recorded(cls, record: Record, at: float) -> Self:
        if not (first := record.events[0].time) <= at <= record.end:
            what = "the record" if record.complete else "the record is incomplete, and"
            raise InputError(
                f"{what} runs from minute {first:g} to {record.end:g}, not to {at:g}", record.path
            )
        return cls(tuple(Chronicle(record.until(at)).post), at, successor(record.strategy))

    @property
    def known(self) -> Picture:
        return _picture_of(self.facts)

    def imagine(self, briefing: Briefing, orders: Orders, world: str) -> Mission:
        """One way that the mission could go on. Worlds of one name have the same dice."""
        facts: Iterable[Fact] = self.facts
        if self.is_before_start and isinstance(orders, Guidance):
            facts, orders = (*facts, *kind_of(briefing).opening_facts(briefing, orders)), None
        strategy = make_strategy(successor(self.strategy), briefing)
        mission = Mission.resume(briefing, _picture_of(facts), self.at, strategy, seed=_seed_of(world))
        if orders is not None:
            mission.edit(orders)
        return mission


def _picture_of(facts: Iterable[Fact]) -> Picture:
    ledger = Ledger()
    for fact in facts:
        ledger.write(fact, 0, 0.0)
    return Picture(ledger)


def _seed_of(world: str) -> int:
    """Far from any seed that people type: a world on the mission's own seed would be its true future."""
    return int.from_bytes(blake2b(world.encode(), digest_size=8).digest())
