"""The arena of each kind of patrol."""

from collections.abc import Callable, Mapping
from functools import lru_cache

from rallypoint.scenarios.patrol.model import PatrolBriefing
from rallypoint.simulator.patrol.arena import Arena
from rallypoint.simulator.patrol.checkpoints import Checkpoints
from rallypoint.simulator.patrol.facts import Terms
from rallypoint.simulator.patrol.operations import Operations
from rallypoint.simulator.patrol.tours import Tours

ARENAS: Mapping[str, Callable[[PatrolBriefing, Terms], Arena]] = {
    "checkpoints": Checkpoints,
    "tours": Tours,
    "operations": Operations,
}


@lru_cache(maxsize=16)
def arena_of(briefing: PatrolBriefing, terms: Terms) -> Arena:
    return ARENAS[briefing.kind](briefing, terms)


def opening_terms(briefing: PatrolBriefing) -> Terms:
    units = tuple(unit for unit in briefing.team if unit not in briefing.reserves)
    return Terms(
        units, tuple((site, stake.value) for site, stake in briefing.targets.items()), briefing.entries
    )
