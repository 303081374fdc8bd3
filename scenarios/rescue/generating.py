"""Generate a playable rescue exercise on any map.

As in the shipped exercises, site_01 is populated and has the gas main, site_02 is the hospital and the base,
site_03 and site_04 are populated, and site_06 is a warehouse.
"""

import math
from collections import Counter
from collections.abc import Sequence
from random import Random
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from rallypoint.maps.geometry import Floats, Position
from rallypoint.maps.ground import Ground
from rallypoint.maps.layers import Casualties
from rallypoint.scenarios import siting
from rallypoint.scenarios.file.saving import GUIDANCE_FILE
from rallypoint.scenarios.guidance.printing import show
from rallypoint.scenarios.kinds import Draft, Request
from rallypoint.scenarios.marks import HOSPITAL_KINDS
from rallypoint.scenarios.naming import titles_at
from rallypoint.scenarios.rescue.building import build
from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.scenarios.rescue.estimates import travel_minutes
from rallypoint.scenarios.rescue.model import RescueBriefing, RescueScenario
from rallypoint.scenarios.rescue.planning import plan
from rallypoint.scenarios.rescue.schema import RescueFile

SITES_PER_HOSPITAL = 14
SITES_PER_WAREHOUSE = 12
SITES_PER_CLINIC = 6
RESCUE_LOAD = 1.15
"""Carrying every casualty to a hospital would take this many times the team's time."""
USUAL_CASUALTIES = (2.0, 12.0)
"""The limits on a site's mean number."""
HOSPITAL_METRES = 250.0
"""A real hospital is used if a road comes this near."""

_SHOWN_SETTINGS = ("defaults", "durations", "mishaps", "roads", "link", "doctrine")


def draft(request: Request) -> Draft:
    ground, dice = request.ground, request.dice
    data: dict[str, Any] = {
        "guidance": GUIDANCE_FILE,
        "minutes": 90,
        "base": "site_02",
        "team": request.agents,
        "sites": _sites(request),
    }

    def built() -> RescueScenario:
        return build(RescueFile.checked({**data, "travel": request.travel.value}), ground)

    plain = built()
    data["team"] = plain.source["team"]
    _add_stakes(data["sites"], _casualties_a_site(plain.briefing), dice)
    _add_stated_casualties(data["sites"], request.casualties)
    data["dead_zones"] = _dead_zones(plain.briefing, dice)
    data |= {section: plain.source[section] for section in _SHOWN_SETTINGS}
    return Draft(data, show(plan(built().briefing)))


def _sites(request: Request) -> dict[str, dict[str, Any]]:
    ground, spots, count, dice = request.ground, request.spots, request.sites, request.dice
    hospitals = dict.fromkeys(_marked(request, range(count), *HOSPITAL_KINDS)[: count - 1], "")
    if not hospitals:
        wanted = max(1, round(count / SITES_PER_HOSPITAL))
        spare = _spare(request, range(len(spots)), wanted)
        hospitals = {spare[at]: name for at, name in _hospitals(ground, spots[spare], wanted, dice).items()}
    others = siting.spread(spots, count, dice, list(hospitals))[len(hospitals) :]
    wanted = min(max(1, count // SITES_PER_WAREHOUSE) if count >= 6 else 0, len(others) - 1)
    warehouses = _marked(request, others, "warehouse")[: len(others) - 1]
    warehouses = warehouses or _among(spots, _spare(request, others, wanted), wanted, dice)
    towns = sorted(set(others).difference(warehouses), key=lambda spot: (-spots[spot, 1], spot))
    mains = dict(zip(dice.sample(towns, min(len(towns), len(Trade))), Trade, strict=False))
    # The farther a clinic is from every hospital, the more there is to gain by opening it.
    remoteness = dict(zip(towns, KDTree(spots[list(hospitals)]).query(spots[towns])[0], strict=True))
    remote = sorted(towns, key=remoteness.__getitem__)[len(towns) // 3 :]
    clinics = set(
        _marked(request, towns, "clinic")
        or _among(spots, remote, min(count // SITES_PER_CLINIC, len(remote)), dice)
    )

    gas_main, (base, *more_hospitals) = next(iter(mains)), hospitals
    order = [gas_main, base, *(spot for spot in towns if spot != gas_main), *more_hospitals, *warehouses[1:]]
    order[5:5] = warehouses[:1]
    names = hospitals | {spot: mark.name for spot, mark in request.marked.items()}
    titles = titles_at(ground, spots[order], [names.get(spot, "") for spot in order])
    sites = {}
    for number, (spot, title) in enumerate(zip(order, titles, strict=True), 1):
        site = {
            "title": title,
            "at": spots[spot].tolist(),
            "hospital": spot in hospitals,
            "warehouse": spot in warehouses and {trade.value: 2 for trade in Trade},
            "clinic": spot in clinics,
            "mains": spot in mains and [mains[spot].value],
            "population": spot in remoteness,
        }
        sites[f"site_{number:02}"] = {key: value for key, value in site.items() if value}
    return sites


def _marked(request: Request, choices: Sequence[int], *kinds: str) -> list[int]:
    return [spot for spot in choices if spot in request.marked and request.marked[spot].kind in kinds]


def _spare(request: Request, choices: Sequence[int], count: int) -> list[int]:
    """Where so many facilities may go: off the marked points if they can, or else off stated casualties."""
    stated = {group.position for group in request.casualties if group.number}
    unmarked = [spot for spot in choices if spot not in request.marked]
    empty = [
        spot for spot in choices if spot not in request.marked or request.marked[spot].position not in stated
    ]
    return next((spots for spots in (unmarked, empty) if len(spots) >= count), list(choices))


def _among(spots: Floats, choices: Sequence[int], count: int, dice: Random) -> list[int]:
    return [choices[index] for index in siting.spread(spots[list(choices)], count, dice)] if count else []


def _hospitals(ground: Ground, spots: Floats, count: int, dice: Random) -> dict[int, str]:
    """Well-spread spots, the most central first, each moved to a real hospital nearby and given its name."""
    wanted = spots[siting.spread(spots, count, dice)]
    middle = spots.mean(axis=0)
    share_metres = float(np.sqrt(np.square(spots - middle).sum(axis=1).mean() / count))
    neighbours = KDTree(spots)
    real = [
        p for p in ground.points if p.kind == "hospital" and neighbours.query(p.position)[0] < HOSPITAL_METRES
    ]
    hospitals: dict[int, str] = {}
    for position in sorted(wanted.tolist(), key=lambda position: math.dist(position, middle)):
        near = min(real, key=lambda point: math.dist(point.position, position), default=None)
        if near and (count == 1 or math.dist(near.position, position) < share_metres):
            real.remove(near)
            hospitals[siting.nearest_spot(spots, near.position, list(hospitals))] = near.name or "Hospital"
        else:
            hospitals[siting.nearest_spot(spots, position, list(hospitals))] = "Field hospital"
    return hospitals


def _casualties_a_site(briefing: RescueBriefing) -> float:
    """As many as keep the team short of time, whether the hospitals are near or far."""
    sites, durations = briefing.sites.values(), briefing.durations
    hospitals = [site for site in sites if site.hospital]
    minutes = 0.0
    for site in (site for site in sites if site.population):
        hospital = min(hospitals, key=lambda hospital: math.dist(hospital.position, site.position))
        haul = travel_minutes(briefing, site.junction, hospital.junction)
        minutes += durations.load.mean + 2 * haul + durations.unload.mean
    return float(np.clip(RESCUE_LOAD * len(briefing.team) * briefing.minutes / minutes, *USUAL_CASUALTIES))


def _add_stakes(sites: dict[str, dict[str, Any]], casualties: float, dice: Random) -> None:
    """Make the populated sites differ, so that the order of work matters."""
    for site in sites.values():
        if site.get("population"):
            mean = casualties * dice.uniform(0.6, 1.4)
            site["population"] = {
                "casualties": [round(0.7 * mean), math.ceil(1.2 * mean)],
                "critical_share": dice.choice((0.2, 0.35, 0.35, 0.5)),
            }
            site["substations"] = {trade.value: dice.randrange(50, 160, 10) for trade in Trade}


def _add_stated_casualties(sites: dict[str, dict[str, Any]], casualties: Sequence[Casualties]) -> None:
    """Give each group that the map states to the nearest populated site, in place of a drawn number."""
    towns = [site for site in sites.values() if site.get("population")]
    neighbours, totals = KDTree([site["at"] for site in towns]), Counter[int]()
    for position, number in casualties:
        metres, town = neighbours.query(position)
        if (
            number or metres < siting.SITE_SPACING_METRES / 2
        ):  # A hospital's zero says nothing of its neighbour.
            totals[int(town)] += number
    for town, number in totals.items():
        towns[town]["population"]["casualties"] = number


def _dead_zones(briefing: RescueBriefing, dice: Random) -> list[dict[str, Any]]:
    """One or two, each about an outlying site, and clear of the base."""
    base: Position = briefing.network.positions[briefing.base]
    distances = {site: math.dist(site.position, base) for site in briefing.sites.values() if site.population}
    outlying = sorted(distances, key=distances.__getitem__)[len(distances) // 2 :]
    return [
        {"at": site.name, "radius": round(min(distances[site] / 4, 400))}
        for site in dice.sample(outlying, 1 if len(distances) < SITES_PER_HOSPITAL else 2)
    ]
