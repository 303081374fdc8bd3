"""The scenario file, version 1: the keys that every kind of mission has, with their limits and defaults."""

import os
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from rallypoint.maps.ground import Travel
from rallypoint.scenarios import values
from rallypoint.scenarios.file.sections import Section, listed, named, settings_of
from rallypoint.scenarios.settings import LONGEST_MINUTES, DataLink, Roads, between
from rallypoint.scenarios.values import Fault, one_of, quoted

VERSION = 1
MOST_SITES = 10_000
MOST_AGENTS = 5_000
FARTHEST_METRES = 40_000_000
LONGEST_TEXT = 2_000
LARGEST_SEED = 10**15


def whole_between(least: int, most: int) -> BeforeValidator:
    return BeforeValidator(partial(values.whole, least=least, most=most))


def count_up_to(most: int) -> BeforeValidator:
    return BeforeValidator(partial(values.ends, read=partial(values.whole, least=0, most=most)))


def _short_text(text: str) -> str:
    if len(text) > LONGEST_TEXT:
        raise Fault(f"must be at most {LONGEST_TEXT:,} characters long")
    return text.strip()


Text = Annotated[str, AfterValidator(_short_text)]
Name = Annotated[str, BeforeValidator(values.name)]
Flag = Annotated[bool, BeforeValidator(values.flag)]
Metres = Annotated[float, between(-FARTHEST_METRES, FARTHEST_METRES)]


class Place(Section):
    """Local metres, a latitude and longitude, or the name of a point on the map."""

    x: Metres | None = None
    y: Metres | None = None
    lat: Annotated[float, between(-90, 90)] | None = None
    lon: Annotated[float, between(-180, 180)] | None = None
    name: Text | None = None

    @classmethod
    def long_form(cls, value: Any) -> Any:
        if isinstance(value, str):
            return {"name": value}
        if isinstance(value, list | tuple) and len(value) == 2:
            return {"x": value[0], "y": value[1]}
        return value if isinstance(value, Mapping) else {}

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.model_fields_set not in ({"x", "y"}, {"lat", "lon"}, {"name"}):
            raise Fault("a place is [x, y] in metres, {lat: 43.73, lon: 7.42}, or the name of a map point")
        return self


class ZoneSection(Section):
    at: Place | None = None
    radius: Annotated[float, between(1, FARTHEST_METRES)] | None = None
    corners: Annotated[list[Place], listed("corners", 1_000, least=3)] | None = None

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        if self.model_fields_set not in ({"at", "radius"}, {"corners"}):
            raise Fault("a dead zone has either `at` and `radius`, or `corners`")
        return self


class LocationSection(Section):
    title: Text = ""
    at: Place


class ScenarioFile(Section):
    """Each kind of mission extends it."""

    version: Annotated[int, whole_between(1, VERSION)] = VERSION
    kind: Name = "rescue"
    title: Text = "Exercise"
    description: Text = ""
    map: Text | None = None
    travel: Annotated[Travel, BeforeValidator(one_of("travel mode", [*Travel.__members__]))] = Travel.drive
    minutes: Annotated[float, between(1, LONGEST_MINUTES)] = 90.0
    base: Place | None = None
    ground_seed: Annotated[int, whole_between(-LARGEST_SEED, LARGEST_SEED)] = 1
    sites: Annotated[Mapping[str, LocationSection], named("sites", MOST_SITES, least=1)]
    dead_zones: Annotated[list[ZoneSection], listed("dead zones", 1_000)] = Field([])
    roads: Annotated[Roads, settings_of(Roads)] = Roads()
    link: Annotated[DataLink, settings_of(DataLink)] = DataLink()

    named_sections: ClassVar[tuple[str, ...]] = ("sites", "team", "dead_zones")
    """Their keys are the author's, so `--set` never finds a key in them by its last name alone."""
    file_keys: ClassVar[tuple[str, ...]] = ("map",)
    """The keys that name a file beside this one. A record holds the files' content, and not these keys."""

    def inlined(self, folder: Path) -> Self:
        """With the content of the files that it names, other than map and guidance, under keys of its own."""
        return self

    def as_data(self) -> dict[str, Any]:
        """Plain data with every default written out, but for what a site takes from the file's defaults."""
        dump = partial(self.model_dump, mode="json", exclude_none=True)
        return dump(exclude={"sites"}) | dump(exclude_unset=True, include={"sites"})

    def as_source(self) -> dict[str, Any]:
        return {key: value for key, value in self.as_data().items() if key not in self.file_keys}


def beside(folder: Path, name: str, key: str) -> Path:
    """The file that a scenario names under that key, or `Fault`."""
    path = folder / name.replace("\\", "/")
    if not os.path.isfile(path):  # noqa: PTH113, since pathlib's raises for a name that is too long.
        raise Fault(f"there is no file {quoted(name)}, looking from the scenario's folder", key)
    return path
