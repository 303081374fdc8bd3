"""The editor's words for a scenario's keys and things, and places as a commander reads and types them."""

import re
from typing import Any

from rallypoint.maps.files import InputError
from rallypoint.maps.ground import Ground
from rallypoint.maps.positions import read_position
from rallypoint.scenarios.editing.checking import Finding
from rallypoint.scenarios.editing.design import Design, place_at, singular
from rallypoint.scenarios.editing.slots import Slot
from rallypoint.scenarios.values import KeyPath, fold
from rallypoint.scenarios.words import sentence, spoken

_TITLES = {
    "at": "Place",
    "link": "Data link",
    "defaults": "Site defaults",
    "problems": "Repair problems",
    "substations": "Substations that differ",
    "mains": "Main stations",
    "warehouse": "Warehouse kits",
    "radio": "Radio team",
}
_HELP = {
    "at": "A point's name, metres east and north, or a latitude and longitude, UTM or MGRS",
    "base": "Where the command post stands and the team starts. Left empty, it is at a site.",
    "blocks": "A block closes the road nearest its place.",
    "casualties": "The team is told this range, and the dice draw from it.",
    "clinic": "It works once the site's substations and their mains are repaired.",
    "damage": "How many of its possible problems it has",
    "dead_zones": "The data link doesn't reach into a dead zone. It is a circle, or else has corners.",
    "deadlines": "Minutes from the start",
    "defaults": "What a site leaves empty comes from here.",
    "durations": "In minutes. A range such as 2-4 is what the team is told.",
    "entries": "The sites where an attacker can come in",
    "ground_seed": "Fixes each road's hidden slow-down, the same in every run",
    "known": "The team is told of it beforehand.",
    "minutes": "How long it lasts",
    "mishaps": "The chance of each on any one survey, such as 3%.",
    "population": "It brings casualties, and gas, power and water substations.",
    "problems": "What can be wrong with each kind of station, and the ways to repair it.",
    "radius": "In metres",
    "substations": "Every populated site has all three. Tick one to give it values of its own.",
    "travel": "drive keeps to roads, walk takes footpaths too, and all does either",
}
_METRES = re.compile(r"\[?\s*(-?\d+(?:\.\d)?)\s*[,; ]\s*(-?\d+(?:\.\d)?)\s*m?\s*\]?")
"""Degrees have more decimals than this."""
_ANY_METRES = re.compile(r"\[?\s*(-?\d+(?:\.\d+)?)\s*[,; ]\s*(-?\d+(?:\.\d+)?)\s*m?\s*\]?")


def noun_for(path: KeyPath) -> str:
    """What an entry of a collection is."""
    if path[0] == "problems":
        return {3: "problem", 4: "option"}.get(len(path), "action")
    return {"protects": "site", "units": "crew"}.get(str(path[-2]), spoken(singular(str(path[-2]))))


def key_in_words(path: KeyPath) -> str:
    key = path[-1]
    if isinstance(key, int):
        return sentence(f"{noun_for(path)} {key + 1}")
    return _TITLES.get(key, sentence(spoken(key)))


def thing_in_words(design: Design, path: KeyPath, value: Any) -> str:
    """Such as "Site 4: Fernside"."""
    if not path:
        return design.title
    title = (value.get("title") or value.get("at")) if isinstance(value, dict) and path[1:] else None
    is_titled = path[0] == "sites" and isinstance(title, str)
    return key_in_words(path) + (f": {title}" if is_titled else "")


def finding_in_words(finding: Finding) -> str:
    path = finding.path
    steps = [key_in_words(path[: end + 1]) for end in range(len(path))]
    where = ", ".join(steps[1:] or steps)
    cause = re.sub(r"`(\w+): yes`", r"the tick for “\1”", finding.cause).replace("`", "")
    cause = cause.replace("this key is missing", "this must be filled in")
    return f"{where}: {cause}" if where else sentence(cause)


def help_on(path: KeyPath, slot: Slot | None) -> str:
    return (slot and slot.help.replace("`", "")) or (_HELP.get(str(path[-1]), "") if path else "")


def place_in_words(place: Any) -> str:
    if isinstance(place, dict):
        place = [place["lat"], place["lon"]] if place.keys() == {"lat", "lon"} else list(place.values())
        return ", ".join(map(str, place))
    return f"{', '.join(map(str, place))} m" if isinstance(place, list) else place or ""


def typed_place(words: str, ground: Ground) -> Any:
    """What a file holds for those words. Any that are no position are taken for a name."""
    is_metres = words.endswith("m") or not ground.frame
    if metres := (_ANY_METRES if is_metres else _METRES).fullmatch(words):
        return list(metres.groups())
    if any(fold(point.name) == fold(words) for point in ground.points):
        return words
    try:
        return place_at(read_position(words, ground.frame))
    except InputError:
        return words or None
