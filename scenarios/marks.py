"""Put a generated exercise's sites at the points that someone has marked on a layer of the map."""

from collections.abc import Callable, Mapping, Sequence
from random import Random
from typing import NamedTuple

import numpy as np
import shapely

from rallypoint.maps.files import InputError
from rallypoint.maps.geometry import Floats
from rallypoint.maps.gis.drawing import listed
from rallypoint.maps.ground import Ground, Landmark, Travel
from rallypoint.maps.layers import Casualties, Layer
from rallypoint.maps.topology import SNAP_METRES, largest_strong_part
from rallypoint.scenarios import siting
from rallypoint.scenarios.file.layout import FARTHEST_FROM_ROAD_METRES

HOSPITAL_KINDS = ("hospital", "refuge")
FEWEST_MARKS, MOST_MARKS = 4, 60
"""So many marks, hospitals aside, are a whole exercise. Fewer get company, and of more some are chosen."""
MARGINS_METRES = (500, 2_000, 8_000)
"""The ground that is kept round the marks: the first margin in which the roads still join them all."""


class Plot(NamedTuple):
    """The ground to play on and its spots. `marked` gives the mark at some of them, by the spot's index."""

    ground: Ground
    spots: Floats
    sites: int
    marked: Mapping[int, Landmark]
    casualties: tuple[Casualties, ...]


def plot(
    layer: Layer,
    travel: Travel,
    asked: int | None,
    usual: int,
    dice: Random,
    wish: siting.Wish,
    warn: Callable[[str], object],
) -> Plot:
    """Where the exercise goes. If the layer has marks, there is a spot for each site and no more."""
    ground, sites = layer.ground, asked or usual
    has_choice = len(layer.sites) > max(sites, MOST_MARKS) or any(each is not None for each in wish)
    if has_choice or not (marks := _reachable(ground, travel, layer.sites)):
        ground, spots = siting.choose_area(ground, travel, sites, dice, wish)
    else:
        ground, spots = _round_about(layer, travel, marks, sites)
    marks = _reachable(ground, travel, layer.sites)
    index = shapely.STRtree([road.line for road in ground.roads])
    casualties = tuple(
        group
        for group in layer.casualties
        if len(index.query(shapely.Point(group.position), "dwithin", FARTHEST_FROM_ROAD_METRES))
    )
    if missed := [mark.name for mark in layer.sites if mark not in marks]:
        warn(
            f"marked points outside the area, or over {FARTHEST_FROM_ROAD_METRES:.0f} m from a road that the "
            f"team can reach and leave (travel: {travel}), are not sites: {listed(missed)}"
        )
    if not marks:
        return Plot(ground, spots, sites, {}, casualties)
    if not asked and FEWEST_MARKS <= sum(mark.kind not in HOSPITAL_KINDS for mark in marks) <= MOST_MARKS:
        sites = len(marks)
    if len(marks) > sites:
        warn(f"{sites} of the {len(marks):,} marked points are sites: --sites takes more")
    chosen = _chosen(list(marks), sites, dice)
    pins = _pinned(chosen, [marks[mark] for mark in chosen], spots, sites, dice)
    if len(pins) < (asked or 2):
        raise InputError(f"the map has too few roads for {sites:,} sites: {len(pins):,} would fit")
    if moved := [
        mark.name for mark, pin in zip(chosen, pins.tolist(), strict=False) if tuple(pin) != mark.position
    ]:
        warn(
            f"sites that would meet the road at the same point as another are moved along it: {listed(moved)}"
        )
    return Plot(ground, pins, len(pins), dict(enumerate(chosen)), casualties)


def _reachable(ground: Ground, travel: Travel, marks: Sequence[Landmark]) -> dict[Landmark, Floats]:
    """The marks that are near enough to a usable road, each with the point where it meets that road."""
    if not marks or not (roads := largest_strong_part(ground.roads, travel)):
        return {}
    index, points = (
        shapely.STRtree([road.line for road in roads]),
        shapely.points([mark.position for mark in marks]),
    )
    near, lines = index.query_nearest(points, FARTHEST_FROM_ROAD_METRES - 1, all_matches=False)
    meetings = shapely.get_coordinates(shapely.shortest_line(points[near], index.geometries[lines]))[1::2]
    return {marks[at]: meeting for at, meeting in zip(near.tolist(), meetings, strict=True)}


def _round_about(
    layer: Layer, travel: Travel, marks: Mapping[Landmark, Floats], sites: int
) -> tuple[Ground, Floats]:
    positions = [mark.position for mark in marks] + [group.position for group in layer.casualties]
    for margin in MARGINS_METRES:
        box = np.array(shapely.MultiPoint(positions).bounds) + np.array([-1, -1, 1, 1]) * margin
        part = layer.ground.clip(shapely.box(*box))
        spots = siting.spots_on(part, travel)
        is_roomy = len(spots) >= siting.SPOTS_PER_SITE * sites
        if is_roomy and len(_reachable(part, travel, list(marks))) == len(marks):
            return part, spots
    return layer.ground, siting.spots_on(layer.ground, travel)


def _chosen(marks: Sequence[Landmark], sites: int, dice: Random) -> list[Landmark]:
    if len(marks) <= sites:
        return list(marks)
    hospitals = [index for index, mark in enumerate(marks) if mark.kind in HOSPITAL_KINDS][
        : max(1, sites // 4)
    ]
    positions = np.array([mark.position for mark in marks])
    return [marks[index] for index in sorted(siting.spread(positions, sites, dice, hospitals))]


def _pinned(
    marks: Sequence[Landmark], meetings: list[Floats], spots: Floats, sites: int, dice: Random
) -> Floats:
    """A position for each mark, and then well-spread spots for as many more sites as fit."""

    def clear_of(places: Sequence[Floats], metres: float) -> Floats:
        return spots[~shapely.dwithin(shapely.MultiPoint(np.array(places)), shapely.points(spots), metres)]

    pins = np.array([mark.position for mark in marks])
    for index in range(1, len(marks)):
        # Two sites can't share one point of a road, as those beyond a dead end would.
        if np.hypot(*(meetings[:index] - meetings[index]).T).min() <= 2 * SNAP_METRES:
            if not len(free := clear_of(meetings, 2 * SNAP_METRES)):
                raise InputError(f"{marks[index].name} meets the road at the same point as another site")
            pins[index] = meetings[index] = free[siting.nearest_spot(free, meetings[index], [])]
    every = np.concatenate((pins, clear_of(meetings, siting.SITE_SPACING_METRES / 2)))
    return every[siting.spread(every, min(sites, len(every)), dice, range(len(pins)))]
