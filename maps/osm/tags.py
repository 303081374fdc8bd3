"""What OpenStreetMap's tags mean for us: who may go which way and how fast, and what an area or place is."""

import re
from enum import Enum, auto
from functools import lru_cache

from rallypoint.maps.ground import Speeds
from rallypoint.maps.osm.extract import Tags
from rallypoint.maps.speeds import DRIVING_KMH, FOOTPATHS, WALKABLE, WALKING_KMH, walking_kmh

SHARED_PATH_KMH = 10.0
"""Driving on a footpath or pedestrian street that is signed as open to cars."""

HIGHEST_LIMIT_KMH = 200.0

_CARS = ("motorcar", "motor_vehicle", "vehicle")  # The most specific tag wins.
TRAVEL_KEYS = ("highway", "junction", "oneway", "maxspeed", "access", "foot", "sidewalk", "motorroad", *_CARS)
"""How every tag that bears on a road's speeds begins."""

_DIRECTIONS = (":forward", ":backward")
_BARRED = {"no", "private", "agricultural", "forestry", "military", "restricted", "permit", "use_sidepath"}
_INVITED = {"yes", "designated", "permissive", "destination"}
_ONE_WAY = {
    **dict.fromkeys(("yes", "true", "1"), (True, False)),
    **dict.fromkeys(("-1", "reverse"), (False, True)),
    **dict.fromkeys(("no", "false", "0", "alternating"), (True, True)),
    "reversible": (False, False),  # It runs one way for hours at a time, and we can't know which.
}
_KMH_PER_UNIT = {"mph": 1.609344, "knots": 1.852}
_LIMIT = re.compile(r"(?:[a-z]{2}:zone:?)?([0-9]+(?:[.,][0-9]+)?) *(mph|knots)?")

_STREAMS = {"river", "stream", "canal"}
PLACE_KEYS = ("amenity", "healthcare", "emergency", "tourism", "leisure", "historic", "shop", "place")


class Cover(Enum):
    building = auto()
    water = auto()
    park = auto()
    wood = auto()


_COVERS = {
    "natural": {"water": Cover.water, "wood": Cover.wood}
    | dict.fromkeys(("grassland", "heath", "scrub"), Cover.park),
    "waterway": dict.fromkeys(("riverbank", "dock"), Cover.water),
    "landuse": {"reservoir": Cover.water, "basin": Cover.water, "forest": Cover.wood}
    | dict.fromkeys(("grass", "meadow", "recreation_ground", "village_green", "cemetery"), Cover.park),
    "leisure": dict.fromkeys(("park", "garden", "common", "golf_course", "pitch", "playground"), Cover.park),
}


def word(tags: Tags, *keys: str) -> str:
    """The value of the first of these tags that is there, in lower case. Of a list, its first item."""
    for key in keys:
        if key in tags:
            return tags[key].partition(";")[0].strip().lower()
    return ""


def road_speeds(tags: Tags) -> tuple[Speeds, Speeds]:
    """Driving and walking. A city's roads have few different sets of rules, so each is worked out once."""
    return _speeds_under(tuple(tag for tag in tags.items() if tag[0].startswith(TRAVEL_KEYS)))


@lru_cache(maxsize=4096)
def _speeds_under(rules: tuple[tuple[str, str], ...]) -> tuple[Speeds, Speeds]:
    return driving_speeds(dict(rules)), walking_speeds(dict(rules))


def driving_speeds(tags: Tags) -> Speeds:
    kind = word(tags, "highway")
    usual = DRIVING_KMH.get(kind, 0.0)
    if kind in FOOTPATHS - {"steps"} and word(tags, *_CARS) in _INVITED:
        usual = SHARED_PATH_KMH
    if not usual:
        return 0.0, 0.0
    is_implied = kind == "motorway" or word(tags, "junction") in ("roundabout", "circular")
    signed = word(tags, *(f"oneway:{cars}" for cars in _CARS), "oneway")
    forward, backward = (
        _speed_limit(word(tags, f"maxspeed{direction}", "maxspeed")) or usual
        if is_open and not _is_barred(tags, (*_CARS, "access"), direction)
        else 0.0
        for direction, is_open in zip(_DIRECTIONS, _ONE_WAY.get(signed, (True, not is_implied)), strict=True)
    )
    return forward, backward


def walking_speeds(tags: Tags) -> Speeds:
    kind = word(tags, "highway")
    is_usual = kind in WALKABLE and word(tags, "motorroad") != "yes"
    has_sidewalk = word(tags, "sidewalk") in ("both", "left", "right", "yes")
    is_unbuilt = kind in ("proposed", "construction", "abandoned", "razed")
    if is_unbuilt or not (is_usual or has_sidewalk or word(tags, "foot") in _INVITED):
        return 0.0, 0.0
    forward, backward = (
        walking_kmh(kind) if is_open and not _is_barred(tags, ("foot", "access"), direction) else 0.0
        for direction, is_open in zip(
            _DIRECTIONS, _ONE_WAY.get(word(tags, "oneway:foot"), (True, True)), strict=True
        )
    )
    return forward, backward


def cover_of(tags: Tags) -> Cover | None:
    """What covers an area with these tags."""
    if word(tags, "building") not in ("", "no"):
        return Cover.building
    return next(
        (covers[value] for key, covers in _COVERS.items() if (value := word(tags, key)) in covers), None
    )


def is_open_stream(tags: Tags) -> bool:
    return word(tags, "waterway") in _STREAMS and word(tags, "tunnel") in ("", "no")


def place_kind(tags: Tags) -> str:
    """The kind of named place that the tags describe, or nothing if they describe none."""
    if not tags.get("name"):
        return ""
    if word(tags, "railway") in ("station", "halt"):
        return "station"
    for key in (*PLACE_KEYS, "building"):
        if (kind := word(tags, key)) not in ("", "no"):
            return key if kind == "yes" else kind
    return ""


def _is_barred(tags: Tags, keys: tuple[str, ...], direction: str) -> bool:
    return word(tags, *(spelling for key in keys for spelling in (key + direction, key))) in _BARRED


def _speed_limit(text: str) -> float | None:
    """In km/h. None for words such as `none` or `FR:urban`, and for numbers that must be slips."""
    if text == "walk":
        return WALKING_KMH
    match = _LIMIT.match(text)
    if not match:
        return None
    kmh = float(match[1].replace(",", ".")) * _KMH_PER_UNIT.get(match[2], 1.0)
    return kmh if 1 <= kmh <= HIGHEST_LIMIT_KMH else None
