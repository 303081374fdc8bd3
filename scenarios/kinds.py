"""The kinds of mission that a scenario file may describe, and how each is built and generated."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from random import Random
from types import MappingProxyType
from typing import Any, NamedTuple

from rallypoint.maps.geometry import Floats
from rallypoint.maps.ground import Ground, Landmark, Travel
from rallypoint.maps.layers import Casualties
from rallypoint.scenarios.file.schema import VERSION, ScenarioFile
from rallypoint.scenarios.file.sections import folded
from rallypoint.scenarios.model import Scenario
from rallypoint.scenarios.values import Fault, fold, unknown

KINDS: Mapping[str, str] = {
    "rescue": "rescue.genre",
    "flood": "flood.genre",
    "checkpoints": "patrol.genre",
    "tours": "patrol.genre",
    "operations": "patrol.genre",
    "wildfire": "wildfire.genre",
    "courier": "courier.genre",
}
"""The module that holds each kind's `GENRES`. It is imported when it is first wanted."""


class Request(NamedTuple):
    """What a generator is asked for. The ground is already cut to the area."""

    ground: Ground
    spots: Floats
    """Every position where a site could be. There are at least as many as `sites`."""
    travel: Travel
    sites: int
    agents: int
    dice: Random
    marked: Mapping[int, Landmark] = MappingProxyType({})
    """The points that the user marked, by their spots' indexes. If there are any, every spot is a site."""
    casualties: tuple[Casualties, ...] = ()


class Draft(NamedTuple):
    data: dict[str, Any]
    """The keys of a scenario file, but for those that the request settles."""
    guidance: str | None = None


@dataclass(frozen=True, slots=True)
class Genre:
    """All that this layer knows of one kind of mission."""

    title: str
    """Such as "Rescue", as in "Rescue in Monaco"."""
    file: type[ScenarioFile]
    build: Callable[[Any, Ground], Scenario]
    """From its checked file. It raises `Fault`."""
    draft: Callable[[Request], Draft]
    sites: int
    agents: int
    """How many of each `new` makes, unless it is told."""
    comments: Mapping[str, str] = field(default_factory=dict)
    """What a generated file says above each of its top keys."""
    ranges: frozenset[str] = frozenset()
    """The keys whose pairs of numbers are written as ranges."""


def genre_of(kind: object) -> Genre:
    if fold(kind) not in KINDS:
        raise Fault(unknown("kind", kind, KINDS), "kind")
    genres: Mapping[str, Genre] = import_module(f"rallypoint.scenarios.{KINDS[fold(kind)]}").GENRES
    return genres[fold(kind)]


def checked(data: object) -> ScenarioFile:
    """The file of whatever kind, or `Fault`. Version and kind come first, as they explain unknown keys."""
    return kind_of(data).file.checked(folded(data))


def kind_of(data: object) -> Genre:
    """That of a file's data, or `Fault` if its version or its kind is not known."""
    entries = folded(data)
    version = str(entries.get("version"))
    if re.fullmatch(r"\d+(\.\d+)?", version) and float(version) > VERSION:
        cause = f"this is version {version[:20]}, and this Rallypoint reads up to {VERSION}: upgrade it"
        raise Fault(cause, "version")
    return genre_of(entries.get("kind") or "rescue")
