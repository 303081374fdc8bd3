"""Lay a patrol on its ground, with shifts long enough for any unit to reach any post."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import pairwise
from typing import Any

from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from rallypoint.maps.ground import Ground
from rallypoint.maps.network import Network
from rallypoint.scenarios.file.layout import Layout
from rallypoint.scenarios.model import Scenario, Unit
from rallypoint.scenarios.patrol.model import MUSTER_SHARE, UNIT, Attacker, PatrolBriefing, Post, Stake
from rallypoint.scenarios.patrol.schema import (
    CheckpointsFile,
    OperationsFile,
    PlaceSection,
    TargetSection,
    ToursFile,
)
from rallypoint.scenarios.settings import LONGEST_MINUTES
from rallypoint.scenarios.values import Fault, unknown

SPARE_MINUTES = 1.0
"""For a shift's orders to get through, though the link drops a few tries."""

File = CheckpointsFile | ToursFile | OperationsFile
Posts = Callable[[Any, Layout, Collection[str]], Iterable[Post]]


def build(posts_of: Posts, file: File, ground: Ground) -> Scenario:
    targets = {name: _stake(site, site.value) for name, site in file.sites.items() if site.value is not None}
    if not targets:
        raise Fault("there is no target: give a site a `value`, or name a `targets_file`", "sites")
    entries = file.entries if isinstance(file, CheckpointsFile) else []
    for row, entry in enumerate(entries):
        if entry not in file.sites:
            raise Fault(unknown("site", entry, file.sites), "entries", row)
    layout = Layout(file, ground)
    posts = {post.name: post for post in posts_of(file, layout, targets)}
    crews, reserves = _team(file.units if isinstance(file, ToursFile) else {UNIT: file.units}, file.reserves)
    if shared := crews.keys() & file.sites.keys():
        raise Fault("a unit has this name too", "sites", min(shared))
    shifts, length = _shifts(file, _longest_muster(layout.network, layout.base, posts.values()))
    common: dict[str, Any] = {**layout.briefing_fields(), "minutes": shifts * length}
    briefing = PatrolBriefing(
        **common,
        team={name: Unit(name, layout.base) for name in crews},
        sites=layout.landmarks,
        targets=targets,
        entries=tuple(dict.fromkeys(entries)),
        posts=posts,
        crews=crews,
        reserves=reserves,
        shifts=shifts,
        shift_minutes=length,
        attacker=Attacker(file.attacker, file.shifts_watched, file.attacker_error),
    )
    return Scenario(**layout.scenario_fields(), briefing=briefing)


def _stake(site: PlaceSection, value: float) -> Stake:
    if isinstance(site, TargetSection):
        return Stake(value, value if site.gain is None else site.gain, site.reward, site.penalty)
    return Stake(value, value)


def _team(units: Mapping[str, int], reserves: int) -> tuple[dict[str, str], frozenset[str]]:
    crews = {f"{crew}_{n + 1}": crew for crew, count in units.items() for n in range(count + reserves)}
    spare = (f"{crew}_{count + n + 1}" for crew, count in units.items() for n in range(reserves))
    if not crews:
        raise Fault("with no units there must be a reserve, whom an order can call up", "reserves")
    return crews, frozenset(spare)


def _shifts(file: File, muster: float) -> tuple[int, float]:
    """How many there are, and the minutes of each."""
    slowest = muster * file.roads.slowdown.high * file.roads.pace.high
    least = math.ceil((slowest + file.link.delay_seconds / 60 + SPARE_MINUTES) / MUSTER_SHARE)
    length = file.shift_minutes or float(least)
    if length < least:
        raise Fault(
            f"must be at least {least}, or the attack may come before units are in place", "shift_minutes"
        )
    shifts = min(file.shifts, int(file.minutes / length)) if file.minutes else file.shifts
    if not shifts:
        raise Fault(f"is less than one shift, which takes {length:g} minutes", "minutes")
    if shifts * length > LONGEST_MINUTES:
        most = int(LONGEST_MINUTES / length)
        raise Fault(
            f"an exercise lasts up to a week, which holds {most} shifts of {length:g} minutes", "shifts"
        )
    return shifts, length


def _longest_muster(network: Network, base: int, posts: Collection[Post]) -> float:
    """No unit needs more minutes on empty roads to take up a post, for it could go by way of the base."""
    quickest: dict[tuple[int, int], float] = {}
    for tail, head, minutes in zip(network.tail, network.head, network.minutes, strict=True):
        if minutes < quickest.get((tail, head), math.inf):
            quickest[tail, head] = minutes
    ends = tuple(zip(*quickest, strict=True))
    outward = dijkstra(
        csr_array((list(quickest.values()), ends), shape=(len(network.positions),) * 2), indices=base
    )
    back = (network.minutes_between(post.stops[-1], base) for post in posts)
    out = (
        outward[post.stops[0]] + sum(network.minutes_between(*hop) for hop in pairwise(post.stops))
        for post in posts
    )
    return float(max(back, default=0.0) + max(out, default=0.0))
