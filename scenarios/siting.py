"""Choose the part of a map on which to hold an exercise, and where its sites go."""

import math
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from rallypoint.maps.files import InputError
from rallypoint.maps.geometry import Floats, Position
from rallypoint.maps.ground import Ground, Road, Travel
from rallypoint.maps.topology import largest_strong_part

SITE_SPACING_METRES = 80.0
"""Sites any closer would cover each other on the map."""
MINUTES_PER_SITE = 1.6
"""The side of the square of ground that each site gets, as time on the road. It is about the park's."""
WIDEST_MINUTES = 20.0
"""Everyone starts at one base, so the edge of even a large exercise must be in easy reach."""
SPOTS_PER_SITE = 3
"""An area is widened until it offers this much choice."""

_SAMPLE_METRES = 20.0
_MOST_SAMPLES = 400_000
_CENTRES_TRIED = 30
_HOSPITAL_MERIT = 1.25
_WIDEST_KM = 10_000
_WIDENING = 1.4
_SPREADING_ROUNDS = 6
_NO_STOPPING = frozenset({"motorway", "motorway_link", "trunk_link", "steps"})

Box = tuple[float, float, float, float]


class Wish(NamedTuple):
    """The area that the user asked for, if any."""

    around: tuple[float, float] | None
    radius_km: float | None
    box: Box | None


def spots_on(ground: Ground, travel: Travel) -> Floats:
    """Every place that could be a site: well apart, and on roads that can be reached and left."""
    samples = _along(largest_strong_part(ground.roads, travel))
    neighbours, is_free = KDTree(samples), np.ones(len(samples), dtype=bool)
    spots = []
    for index in range(len(samples)):
        if is_free[index]:
            spots.append(index)
            is_free[neighbours.query_ball_point(samples[index], SITE_SPACING_METRES)] = False
    return samples[spots]


def _along(roads: Sequence[Road]) -> Floats:
    """Points at even steps along the roads on which one may stop."""
    lines = np.array([road.line for road in roads if road.kind not in _NO_STOPPING], dtype=object)
    metres = shapely.length(lines)
    counts = np.ceil(metres / max(_SAMPLE_METRES, metres.sum() / _MOST_SAMPLES)).astype(int)
    steps = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    shares = (steps + 0.5) / np.repeat(counts, counts)
    points = shapely.line_interpolate_point(np.repeat(lines, counts), shares, normalized=True)
    return shapely.get_coordinates(points).round()


def choose_area(
    ground: Ground, travel: Travel, sites: int, dice: Random, wish: Wish
) -> tuple[Ground, Floats]:
    """The part of the ground to play on, and its spots, of which there are enough. Raises `InputError`."""
    _check(wish)
    roads = largest_strong_part(ground.roads, travel)
    if not roads:
        hint = ". Try another travel mode" if ground.roads else ". Add a layer that has some"
        raise InputError(f"the map has no roads that lead somewhere and back (travel: {travel})" + hint)
    if wish.box:
        part = ground.clip(shapely.box(*wish.box))
    else:
        reach = wish.radius_km * 1000 if wish.radius_km else _usual_reach(roads, travel, sites)
        centre = _local(wish.around, ground) if wish.around else _centre(roads, ground, reach, dice)
        if wish.radius_km:
            part = ground.clip(shapely.Point(centre).buffer(reach))
        else:
            part = _widened(ground, travel, centre, reach, SPOTS_PER_SITE * sites)
    spots = spots_on(part, travel)
    if len(spots) < sites:
        where, wider = ("that area", ", a larger area") if wish.box or wish.radius_km else ("the map", "")
        raise InputError(
            f"{where} has too few roads for {sites:,} sites: {len(spots):,} would fit, "
            f"{SITE_SPACING_METRES:.0f} m apart (travel: {travel}). "
            f"Try fewer sites{wider} or another travel mode"
        )
    return part, spots


def _check(wish: Wish) -> None:
    if wish.box and (wish.around or wish.radius_km is not None):
        raise InputError("give either a box, or a centre and radius, but not both")
    if wish.box and not (
        np.isfinite(wish.box).all() and wish.box[0] < wish.box[2] and wish.box[1] < wish.box[3]
    ):
        raise InputError("a box is west, south, east, north in metres, and must hold some ground")
    if wish.radius_km is not None and not 0 < wish.radius_km <= _WIDEST_KM:
        raise InputError(f"the radius must be above 0 and at most {_WIDEST_KM:,} km, not {wish.radius_km:g}")
    if wish.around and not (abs(wish.around[0]) <= 90 and abs(wish.around[1]) <= 180):
        raise InputError("the centre is a latitude from -90 to 90, and then a longitude from -180 to 180")


def _local(lat_lon: tuple[float, float], ground: Ground) -> Position:
    if ground.frame is None:
        raise InputError("this map is not tied to the globe, so it has no latitudes and longitudes")
    position = ground.frame.to_local(*lat_lon)
    sheet = shapely.box(*ground.bounds)
    if not shapely.intersects_xy(sheet, *position):
        lat, lon = ground.frame.to_lat_lon((sheet.centroid.x, sheet.centroid.y))
        asked = f"latitude {lat_lon[0]:g}, longitude {lat_lon[1]:g}"
        raise InputError(f"{asked} is off the map, whose middle is at {lat:.4f},{lon:.4f}")
    return position


def _usual_reach(roads: Sequence[Road], travel: Travel, sites: int) -> float:
    """Metres from the middle to the edge of a square that suits so many sites."""
    metres = shapely.length([road.line for road in roads])
    hours = (metres / 1000 / [max(road.kmh(travel)) for road in roads]).sum()
    minutes_across = min(MINUTES_PER_SITE * math.sqrt(max(sites, 4)), WIDEST_MINUTES)
    return float(metres.sum() / (hours * 60) * minutes_across / 2)


def _centre(roads: Sequence[Road], ground: Ground, reach: float, dice: Random) -> Position:
    """Of some places picked by the dice, the one with most road around it. A hospital nearby counts too."""
    lines = [road.line for road in roads]
    metres, middles = shapely.length(lines), shapely.get_coordinates(shapely.centroid(lines))
    hospitals = [point.position for point in ground.points if point.kind == "hospital"]

    def merit(centre: Position) -> float:
        is_served = any(math.dist(centre, hospital) < reach / 2 for hospital in hospitals)
        road_metres = float(metres[np.abs(middles - centre).max(axis=1) < reach].sum())
        return road_metres * (_HOSPITAL_MERIT if is_served else 1)

    return max(((x, y) for x, y in dice.choices(middles.tolist(), k=_CENTRES_TRIED)), key=merit)


def _widened(ground: Ground, travel: Travel, centre: Position, reach: float, spots: int) -> Ground:
    """The least square about the centre, of at least this reach, that has so many spots; or the whole map."""
    (x, y), (west, south, east, north) = centre, ground.bounds
    while reach < max(x - west, east - x, y - south, north - y):
        part = ground.clip(shapely.box(x - reach, y - reach, x + reach, y + reach))
        if len(spots_on(part, travel)) >= spots:
            return part
        reach *= _WIDENING
    return ground


def spread(spots: Floats, count: int, dice: Random, kept: Sequence[int] = ()) -> list[int]:
    """So many of the spots, each in the middle of its share of them, starting with those to be kept.

    This is Lloyd's algorithm, stopped early so that the result doesn't look like a grid.
    """
    others = sorted(set(range(len(spots))).difference(kept))
    centres = spots[[*kept, *dice.sample(others, count - len(kept))]]
    for _ in range(_SPREADING_ROUNDS):
        owners = KDTree(centres).query(spots)[1]
        shares = np.bincount(owners, minlength=count)
        sums = np.column_stack([np.bincount(owners, spots[:, axis], count) for axis in (0, 1)])
        moves = (shares > 0) & (np.arange(count) >= len(kept))
        centres[moves] = sums[moves] / shares[moves, None]
    chosen = list(kept)
    for centre in centres[len(kept) :]:
        chosen.append(nearest_spot(spots, centre, chosen))
    return chosen


def nearest_spot(spots: Floats, position: Position | Floats, taken: Sequence[int]) -> int:
    distances = np.square(spots - position).sum(axis=1)
    distances[list(taken)] = np.inf
    return int(distances.argmin())
