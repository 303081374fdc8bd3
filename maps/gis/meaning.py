"""Put a feature's attributes into OpenStreetMap's words, whichever program or agency named them."""

import re
from collections.abc import Iterable
from functools import lru_cache

from rallypoint.maps.osm.extract import Tags, tidy_tags
from rallypoint.maps.osm.tags import PLACE_KEYS, TRAVEL_KEYS, cover_of, word
from rallypoint.maps.speeds import DRIVING_KMH, FOOTPATHS, walking_kmh

NOT_ROADS = (
    *("waterway", "natural", "railway", "barrier", "boundary", "power", "route", "aerialway", "aeroway"),
    *("man_made", "building", "landuse", "leisure", "amenity", "ele_contour"),
)
"""A line with one of these tags, and no `highway`, is something other than a road."""

_SYNONYMS = {
    "name": ("title", "label", "fullname", "full_name", "street", "streetname", "street_name", "st_name"),
    "kind": ("fclass", "type", "class", "category", "road_type", "roadtype", "marker_symbol", "sym"),
    "maxspeed": ("speed_kph", "speed_kmh", "kmh", "speed_limit", "speedlimit", "speed_mph"),
    "oneway": ("one_way",),
    "casualties": ("civilians", "victims", "patients"),
}
_OWN_KEYS = {*NOT_ROADS, *PLACE_KEYS, *_SYNONYMS, "ref", "bridge", "tunnel", "layer", "other_tags"}
_KEPT = _OWN_KEYS.union(*_SYNONYMS.values())
_OTHER_TAG = re.compile(r'"([^"]{1,255})"=>"([^"]{0,255})"')  # As GDAL keeps the tags that have no column.
_ITEM = re.compile(r"'([^']*)'|\"([^\"]*)\"")
_WORD = re.compile(r"[a-z]+")
_NOTHING = {"", "null", "none", "nan", "<null>"}
_ONE_WAY = {"ft": "yes", "y": "yes", "t": "yes", "tf": "-1", "b": "no", "n": "no", "f": "no"}
_GEOFABRIK_ONE_WAY = {"f": "yes", "t": "-1", "b": "no"}

_MEANINGS = {
    **{kind: ("highway", kind) for kind in (*DRIVING_KMH, *FOOTPATHS)},
    **dict.fromkeys(("trail", "footpath", "sidewalk", "walkway"), ("highway", "path")),
    **dict.fromkeys(("stairs", "stairway"), ("highway", "steps")),
    **dict.fromkeys(("street", "highway"), ("highway", "road")),
    **dict.fromkeys(("river", "stream", "creek", "canal", "waterway"), ("waterway", "stream")),
    **dict.fromkeys(("water", "lake", "pond", "reservoir"), ("natural", "water")),
    **dict.fromkeys(("wood", "woodland", "forest"), ("natural", "wood")),
    **dict.fromkeys(("park", "grass", "meadow", "garden"), ("leisure", "park")),
    **dict.fromkeys(("building", "footprint", "house"), ("building", "yes")),
    **dict.fromkeys(("boundary", "boundaries", "perimeter", "fence"), ("boundary", "yes")),
    **dict.fromkeys(("rail", "railway", "railroad"), ("railway", "rail")),
    "contour": ("ele_contour", "yes"),
}
del _MEANINGS["track"]  # To a GPS receiver a track is any recorded line, and not a farm road.


def tags_of(attributes: Iterable[tuple[str, object]]) -> Tags:
    """The attributes that matter to us, under our names for them."""
    given = tidy_tags(
        (key, text) for name, value in attributes if (key := _key(name)) and (text := _text(key, value))
    )
    if "other_tags" in given:
        given = tidy_tags(_OTHER_TAG.findall(given["other_tags"])) | given
    for key, synonyms in _SYNONYMS.items():
        if key not in given and (synonym := next(filter(given.__contains__, synonyms), None)):
            given[key] = given[synonym] + " mph" * (synonym == "speed_mph")
    if "oneway" in given:
        spellings = _GEOFABRIK_ONE_WAY if "fclass" in given else _ONE_WAY
        given["oneway"] = spellings.get(given["oneway"].lower(), given["oneway"])
    return given


def as_line(tags: Tags) -> Tags:
    """A line is a road unless something says otherwise."""
    if "highway" in tags or any(word(tags, key) not in ("", "no") for key in NOT_ROADS):
        return tags
    if word(tags, "kind").startswith("track") and "fclass" in tags:
        return {**tags, "highway": "track"}
    key, value = _meaning(tags) or ("highway", "road")
    if key in ("leisure", "natural"):  # Lines in a layer called "Park" or "Lake" are the ways round it.
        key, value = ("waterway", "stream") if word(tags, "kind") == "water" else ("highway", "road")
    return {**tags, key: value}


def as_area(tags: Tags) -> Tags:
    if cover_of(tags) or not (meaning := _meaning(tags)) or meaning[0] == "highway":
        return tags
    return {meaning[0]: meaning[1], **tags}


def point_kind(tags: Tags) -> str:
    kind = word(tags, *PLACE_KEYS, "kind")
    return kind if kind not in ("", "yes", "no", "marker") else "point"


def is_off_the_ground(tags: Tags) -> bool:
    return any(word(tags, key) not in ("", "no", "f", "n", "0", "false") for key in ("bridge", "tunnel"))


def _meaning(tags: Tags) -> tuple[str, str] | None:
    """What the feature's own kind says that it is, or else the name of its folder or layer."""
    return _meaning_of(word(tags, "kind")) or _meaning_of(word(tags, "layer"))


@lru_cache(maxsize=1024)
def _meaning_of(text: str) -> tuple[str, str] | None:
    if text in _MEANINGS:
        return _MEANINGS[text]
    # The last word names the thing, as in "river trails".
    words = reversed(_WORD.findall(text))
    return next(
        filter(None, (_MEANINGS.get(each) or _MEANINGS.get(each[:-1] * (each[-1] == "s")) for each in words)),
        None,
    )


@lru_cache(maxsize=4096)
def _key(name: str) -> str:
    key = name.strip().lower().replace("-", "_").replace(" ", "_")
    return key if key in _KEPT or key.startswith(TRAVEL_KEYS) else ""


def _one_of(key: str, values: Iterable[object]) -> str:
    """OSMnx lists the values of ways that it has merged, in no fixed order. The slowest class counts."""
    texts = sorted(map(str, values))
    if key == "highway":
        texts.sort(key=lambda kind: (DRIVING_KMH.get(kind, 0.0), walking_kmh(kind)))
    return next(iter(texts), "")


def _text(key: str, value: object) -> str:
    if isinstance(value, str) and value.startswith(("['", '["')):
        value = ["".join(groups) for groups in _ITEM.findall(value)]
    if isinstance(value, list):
        value = _one_of(key, value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    text = str(value).removesuffix(".0") if isinstance(value, int | float) else value
    if not isinstance(text, str) or text.strip().lower() in _NOTHING:
        return ""
    return text if text.isascii() else text.encode(errors="replace").decode()
