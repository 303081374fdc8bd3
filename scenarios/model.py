"""An exercise of any kind. Times are minutes from the start, and positions are local metres."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from shapely import Polygon

from rallypoint.maps.ground import Ground, Position
from rallypoint.maps.network import Network
from rallypoint.maps.shared import Shared
from rallypoint.scenarios.experience import Experience
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.revealed import Pin, Revealed
from rallypoint.scenarios.settings import DataLink, Roads


@dataclass(frozen=True, eq=False)
class Location(Shared):
    """What every kind of mission knows of a site."""

    name: str
    title: str
    position: Position
    junction: int
    """Where agents stand when they are at the site. No other site has the same."""


@dataclass(frozen=True, eq=False)
class Unit(Shared):
    """What every kind of mission knows of an agent."""

    name: str
    start: int
    """The junction where it starts."""


@dataclass(frozen=True, eq=False)
class Briefing(Shared):
    """All that a team knows beforehand. A strategy is given this, and never the scenario.

    Each kind of mission extends it.
    """

    kind: str
    minutes: float
    ground: Ground
    network: Network
    base: int
    """The junction where the command post stands."""
    team: Mapping[str, Unit]
    """Everyone who may take part, reserves included."""
    sites: Mapping[str, Location]
    dead_zones: tuple[Polygon, ...]
    roads: Roads
    link: DataLink
    experience: Experience | None = field(default=None, kw_only=True)
    """What the team learned of these roads in earlier exercises."""

    @cached_property
    def site_at(self) -> Mapping[int, Location]:
        return {site.junction: site for site in self.sites.values()}


@dataclass(frozen=True, eq=False)
class Scenario(Shared):
    """An exercise: the briefing, the commander's starting guidance, and what only the simulator may know."""

    title: str
    description: str
    briefing: Briefing
    ground_seed: int
    source: Mapping[str, Any]
    """Plain data, with every default written out, from which `build_scenario` makes this again."""
    guidance: Guidance
    """Empty for a kind of mission that is commanded by single orders."""
    revealed: Revealed | None = field(default=None, kw_only=True)
    """What a field log showed, if the exercise was held."""

    @property
    def pins(self) -> Mapping[str, Pin]:
        return self.revealed.pins if self.revealed else {}
