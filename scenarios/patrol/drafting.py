"""Make up a patrol on any ground. Its values are drawn by the dice, for the commander to replace."""

import math
from random import Random
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from rallypoint.maps.geometry import Floats
from rallypoint.scenarios import siting
from rallypoint.scenarios.kinds import Draft, Request
from rallypoint.scenarios.naming import titles_at

SHIFTS = 30
SHARE_OF_ENTRIES = 0.4
INNER_SHARE = 0.6
"""Of the spots, the share nearest the middle, among which a checkpoint game's targets are placed."""
LONGEST_TOUR = 3

Sites = dict[str, dict[str, Any]]


def checkpoints(request: Request) -> Draft:
    """Entries lie round the rim, and targets inside it. Points that the user marked are targets first."""
    spots, count = request.spots, math.ceil(SHARE_OF_ENTRIES * request.sites)
    offsets = spots - spots.mean(axis=0)
    unmarked = [spot for spot in range(len(spots)) if spot not in request.marked]
    free = unmarked or list(range(len(spots)))
    rim = []
    for angle in np.linspace(0, math.tau, min(count, len(free)), endpoint=False) + request.dice.random():
        rim.append(free.pop(int((offsets[free] @ (math.cos(angle), math.sin(angle))).argmax())))
    inner = [spot for spot in np.hypot(*offsets.T).argsort(kind="stable").tolist() if spot not in rim]
    wanted = request.sites - len(rim)
    inner = inner[: max(wanted, round(INNER_SHARE * len(inner)))]
    targets = _sites(request, [inner[n] for n in siting.spread(spots[inner], wanted, request.dice)], "site")
    for site in targets.values():
        site["value"] = request.dice.randint(2, 10)
    entries = _sites(request, rim, "entry")
    return Draft(_common(request, targets) | {"entries": list(entries), "sites": targets | entries})


def tours(request: Request) -> Draft:
    """Each tour goes from a site to its neighbours. They are short enough that not all can be covered."""
    sites = _targets(request)
    names, places = list(sites), _places(sites)
    longest = min(LONGEST_TOUR, max(len(names) // (2 * request.agents), 1))
    nearest = KDTree(places).query(places, range(1, min(longest + 2, len(names)) + 1))[1].tolist()
    found: dict[frozenset[int], list[str]] = {}
    for first, *others in nearest:
        for stops in (
            [first, *others[: longest - 1]],
            [first, *others[1:longest]],
            [first, *others[2:longest]],
        ):
            found.setdefault(frozenset(stops), [names[stop] for stop in stops])
    listed = {f"tour_{number:02}": stops for number, stops in enumerate(found.values(), 1)}
    return Draft(_common(request, sites) | {"sites": sites, "tours": listed})


def operations(request: Request) -> Draft:
    """Each area has a search and a guard, and a patrol that it shares with its neighbour."""
    sites, dice = _targets(request), request.dice
    names, places = list(sites), _places(sites)
    listed = {}
    for number, (name, (_, neighbour)) in enumerate(
        zip(names, KDTree(places).query(places, 2)[1], strict=True), 1
    ):
        for sort, areas, protection in (
            ("search", [name], 0.9),
            ("guard", [name], 0.7),
            ("patrol", [name, names[neighbour]], 0.5),
        ):
            protects = {area: {"protection": protection, "cost": _cost(sites[area], dice)} for area in areas}
            listed[f"{sort}_{number:02}"] = {"protects": protects}
    return Draft(_common(request, sites) | {"sites": sites, "operations": listed})


def _cost(site: dict[str, Any], dice: Random) -> float:
    return round(float(site["gain"]) * dice.uniform(0.25, 0.6), 1)


def _targets(request: Request) -> Sites:
    dice = request.dice
    sites = _sites(request, siting.spread(request.spots, request.sites, dice), "site")
    for site in sites.values():
        value = dice.randint(2, 20)
        site |= {"value": value, "gain": max(value + dice.randint(-3, 3), 1)}
        site |= {"reward": dice.randint(1, 4), "penalty": dice.randint(1, 6)}
    return sites


def _sites(request: Request, spots: list[int], noun: str) -> Sites:
    spots = sorted(spots, key=lambda spot: -request.spots[spot][1])
    given = [request.marked[spot].name if spot in request.marked else "" for spot in spots]
    titles = titles_at(request.ground, request.spots[spots], given)
    return {
        f"{noun}_{number:02}": ({"title": title} if title else {}) | {"at": request.spots[spot].tolist()}
        for number, (spot, title) in enumerate(zip(spots, titles, strict=True), 1)
    }


def _places(sites: Sites) -> Floats:
    return np.array([site["at"] for site in sites.values()])


def _common(request: Request, targets: Sites) -> dict[str, Any]:
    middle = _places(targets).mean(axis=0)
    return {
        "base": min(targets, key=lambda name: math.dist(targets[name]["at"], middle)),
        "shifts": SHIFTS,
        "units": request.agents,
        "reserves": 2,
        "attacker": "watchful",
    }
