"""The numbers of a rescue exercise, with their defaults. Each class is a section of the scenario file."""

from typing import Annotated

from pydantic.dataclasses import dataclass

from rallypoint.scenarios.file.schema import Flag
from rallypoint.scenarios.settings import Chance, Duration, Minutes, Roads, Span, between


@dataclass(frozen=True, slots=True)
class Durations:
    turn_off: Duration = Span(0.5, 1.0)
    casualty_survey: Duration = Span(1.0, 2.0)
    damage_survey: Duration = Span(1.0, 2.0)
    load: Duration = Span(1.0, 1.5)
    unload: Duration = Span(0.3, 0.7)
    kit: Duration = Span(0.3, 0.5)
    clear_block: Duration = Span(2.0, 4.0)
    recover: Duration = Span(3.0, 5.0)
    fix_vehicle: Duration = Span(2.0, 4.0)


@dataclass(frozen=True, slots=True)
class Mishaps:
    """The chance of each mishap on any one survey."""

    injury: Chance = 0.03
    breakdown: Chance = 0.03


@dataclass(frozen=True, slots=True)
class BlockedRoads(Roads):
    blocks_per_km: Annotated[float, between(0, 100)] = 0.1


@dataclass(frozen=True, slots=True)
class Doctrine:
    """How a team follows guidance."""

    patience: Minutes = 8.0
    """How long an agent stands idle for someone who is due to unblock its work."""
    release_slack: Minutes = 2.0
    """How much later a site's work may end for an agent to be released from it."""


@dataclass(frozen=True, slots=True)
class Reasoners:
    """The parts of `assisted`, each of which can be switched off to see what it adds."""

    release: Flag = True
    """Owners send on an agent whom the rest of the crew can do without."""
    sandboxes: Flag = True
    """Without them, the paper's simple reasoners hand out the work at a site."""
    allocation: Flag = True
    """Without it, an agent under `task_any` chooses as in `stac`, and one with no guidance idles."""
    experience: Flag = True
    """Travel times, routes and chances from the trips that the team has made."""
