"""Which needs of one branch of a site's task tree a crew can meet, and who could take a part in them."""

from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.strategies.stac.needs import Branch, Need
from rallypoint.strategies.stac.tcr import Abilities, Way, asked_by, cover

Means = tuple[str, Abilities, str | None, Trade | None]
"""What a member brings: its name, its abilities, the one station that it keeps to if any, and its kit."""


class Live(NamedTuple):
    """A need that a crew can meet."""

    need: Need
    ways: tuple[Way, ...]
    servers: frozenset[str]
    """Who could take a part in it, or carries the kit for it."""


class Prospect(NamedTuple):
    part: str | None
    live: tuple[Live, ...]
    servers: frozenset[str]
    """Of any live need."""
    wanting: Abilities
    """All that is asked by the needs which the crew can't meet."""


@lru_cache(maxsize=1 << 14)
def prospect(
    branch: Branch, crew: tuple[Means, ...], lying: frozenset[Trade], unsafe: bool, missed: tuple[int, ...]
) -> Prospect:
    """`lying` are the kits on the ground, and a site is `unsafe` if the crew can't turn its hazards off.

    `missed` says for how many of the first needs each member comes too late. It is empty if none does.
    """
    part, live = branch.part, []
    servers: frozenset[str] = frozenset()
    wanting: Abilities = frozenset()
    stuck = list(branch.hazards) if unsafe else []
    for number, need in enumerate(branch.needs):
        if not (stuck and any(work in stuck for work in need.after)):
            if not need.ways:
                continue
            late = tuple([number < count for count in missed])
            ways, members = _served(need.ways, part, crew, lying, late)
            if ways:
                live.append(Live(need, ways, members))
                servers |= members
                continue
        wanting |= asked_by(need.ways)
        if need.work:
            stuck.append(need.work)
    return Prospect(part, tuple(live), servers, wanting)


@lru_cache(maxsize=1 << 14)
def _served(
    ways: tuple[Way, ...],
    part: str | None,
    crew: tuple[Means, ...],
    lying: frozenset[Trade],
    late: tuple[bool, ...],
) -> tuple[tuple[Way, ...], frozenset[str]]:
    asked = asked_by(ways)
    useful = {
        name: able & asked
        for (name, able, station, _), is_late in zip_longest(crew, late)
        if not is_late and (part is None or station in (None, part)) and not able.isdisjoint(asked)
    }
    carried = {name: kit for name, _, _, kit in crew if kit and kit not in lying}
    open_ways, members = cover(ways, tuple(useful.values()), lying.union(carried.values()))
    names = list(useful)
    bringers = [name for name, kit in carried.items() if any(way.kit == kit for way in open_ways)]
    return open_ways, frozenset([names[member] for member in members] + bringers)
