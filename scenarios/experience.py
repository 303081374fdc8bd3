"""Stored experience of a map's roads, and its file.

A case names its road by where it runs, never by number, so it outlasts cropping, renumbering and new stops.
"""

import json
import zlib
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from math import dist
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import numpy as np
import shapely
from pydantic import BaseModel, ConfigDict, Field, ValidationError
from shapely import LineString

from rallypoint.maps.files import InputError, write_atomically
from rallypoint.maps.geometry import CENTIMETRES_PER_METRE
from rallypoint.maps.ground import Frame, Travel
from rallypoint.maps.mapfile import FARTHEST_CENTIMETRES, first_fault
from rallypoint.maps.network import Network
from rallypoint.maps.shared import Shared
from rallypoint.scenarios.text import read_text
from rallypoint.scenarios.values import number, quoted

FORMAT = "rallypoint-cases"
VERSION = 1
MOST_BYTES = 64 << 20
MOST_CASES = 200_000
SHAPE_BANDS = 10
LEAST_MISFIT = 1e-4
TOLERANCE_METRES = 0.05
LEAST_SHARE_ON_ROADS = 0.9
"""Of the cases within a map's extent. The rest may be roads that were redrawn, or cut at its edge."""

_Course = tuple[tuple[int, int], ...]


class Average(NamedTuple):
    mean: float
    weight: float


@dataclass(frozen=True, slots=True)
class Lore(Shared):
    """What is believed of the ground as a whole.

    `level` is the usual road's time over the map's. `roads` and `trips` are the relative variances between
    roads and between trips on one, and `together` the share of the latter that holds along a whole trip.
    `misfit` is the squared error of past forecasts over their variance, and `shape` counts the trips that
    fell in each tenth of their forecast.
    """

    level: float
    level_variance: float
    roads: Average
    trips: Average
    together: Average
    misfit: Average
    shape: tuple[float, ...]


class RoadCase(NamedTuple):
    """A road's time over the map's, worth `weight` timings. `course` is its vertices, in centimetres."""

    name: str
    slowness: float
    weight: float
    trips: int
    successes: int
    course: _Course

    @property
    def metres(self) -> float:
        return sum(dist(*ends) for ends in pairwise(self.course)) / CENTIMETRES_PER_METRE


@dataclass(frozen=True, slots=True, repr=False)
class Experience(Shared):
    """`frame` is that of the map on which it was gained. The stalest case comes first."""

    frame: Frame | None
    travel: Travel
    lore: Lore
    cases: tuple[RoadCase, ...]

    def cases_on(self, network: Network) -> tuple[tuple[int, RoadCase], ...]:
        """The network's roads that have a case, stalest first, or `InputError` if this is another map's."""
        if self.frame != network.ground.frame:
            here, there = describe_frame(network.ground.frame), describe_frame(self.frame)
            raise InputError(f"the cases are from another map: theirs is {there}, and this is {here}")
        if self.travel != network.travel:
            raise InputError(f"the cases are for travel '{self.travel}', and this is '{network.travel}'")
        return _match(self.cases, network)


def course_of(line: LineString) -> _Course:
    vertices = np.rint(shapely.get_coordinates(line) * CENTIMETRES_PER_METRE).astype(np.int64)
    return tuple((x, y) for x, y in vertices.tolist())


def describe_frame(frame: Frame | None) -> str:
    return f"centred on {frame.lat:.6f}, {frame.lon:.6f}" if frame else "an invented place"


def confidence(value: object) -> float:
    """A confidence as people type it: 0.8, 80 and `80%` are the same. Anything else raises `ValueError`."""
    text = str(value).strip()
    try:
        amount = number(text.removesuffix("%"))
    except ValueError:
        amount = 0.0
    share = amount / 100 if text.endswith("%") or amount > 1 else amount
    if not 0 < share < 1:
        raise ValueError(f"must be above 0% and below 100%, such as 0.8, 80 or 80%, not {quoted(value)}")
    return share


@lru_cache(maxsize=2)
def _match(cases: tuple[RoadCase, ...], network: Network) -> tuple[tuple[int, RoadCase], ...]:
    """Cached, since every run of a batch starts from the same experience."""
    if not cases:
        return ()
    owners = np.repeat(np.arange(len(cases)), [len(case.course) for case in cases])
    vertices = np.array([vertex for case in cases for vertex in case.course])
    lines = np.asarray(shapely.linestrings(vertices / CENTIMETRES_PER_METRE, indices=owners))
    _check_ground(lines, np.array([road.line for road in network.ground.roads]))
    found = _lying_on(np.array(network.lines), lines).tolist()
    pairs = sorted((index, road) for road, index in enumerate(found) if index >= 0)
    return tuple((road, cases[index]) for index, road in pairs)


def _lying_on(lines: np.ndarray, others: np.ndarray) -> np.ndarray:
    """For each line, which of the others runs under it, or -1. Asking at two points rules out a crossing."""
    tree = shapely.STRtree(others)
    found = np.full((2, len(lines)), -1)
    for row, fraction in zip(found, (0.41, 0.59), strict=True):
        points = shapely.line_interpolate_point(lines, fraction, normalized=True)
        asked, nearest = tree.query_nearest(points, max_distance=TOLERANCE_METRES, all_matches=False)
        row[asked] = nearest
    return np.where(found[1] >= 0, found[0], -1)


def _check_ground(lines: np.ndarray, roads: np.ndarray) -> None:
    """Cases beyond the edge of a cropped map say nothing against it."""
    extent = LineString(shapely.get_coordinates(roads)).convex_hull.buffer(TOLERANCE_METRES)
    shapely.prepare(extent)
    on_roads = _lying_on(lines, roads) >= 0
    fitting, within = int(on_roads.sum()), int((on_roads | shapely.covers(extent, lines)).sum())
    if not fitting or fitting < LEAST_SHARE_ON_ROADS * within:
        raise InputError(f"the cases are from another map: {fitting:,} of {len(lines):,} lie on its roads")


_Real = Annotated[float, Field(strict=True, ge=-1e30, le=1e30)]
_Positive = Annotated[float, Field(strict=True, ge=1e-30, le=1e30)]
_Centimetres = Annotated[int, Field(strict=True, ge=-FARTHEST_CENTIMETRES, le=FARTHEST_CENTIMETRES)]
_Count = Annotated[int, Field(strict=True, ge=0, le=2**53)]
_Vertices = Annotated[tuple[tuple[_Centimetres, _Centimetres], ...], Field(min_length=2, fail_fast=True)]
_Case = tuple[Annotated[str, Field(max_length=10_000)], _Positive, _Positive, _Count, _Count, _Vertices]


class _Stored(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)

    format: str
    version: int
    checksum: _Count
    frame: tuple[_Real, _Real] | None
    travel: Travel
    level: tuple[_Positive, _Positive]
    roads: tuple[_Real, _Positive]
    trips: tuple[_Real, _Positive]
    together: tuple[_Real, _Positive]
    misfit: tuple[_Positive, _Positive]
    shape: tuple[Annotated[_Real, Field(ge=0)], ...] = Field(min_length=SHAPE_BANDS, max_length=SHAPE_BANDS)
    cases: list[_Case] = Field(max_length=MOST_CASES, fail_fast=True)


def experience_to_data(experience: Experience) -> dict[str, Any]:
    """As plain data for JSON. The checksum is of the values, so the file's layout and encoding are free."""
    lore, frame = experience.lore, experience.frame
    averages = {"roads": lore.roads, "trips": lore.trips, "together": lore.together, "misfit": lore.misfit}
    content = {
        "frame": frame and [float(frame.lat), float(frame.lon)],
        "travel": str(experience.travel),
        "level": [float(lore.level), float(lore.level_variance)],
        **{key: [float(mean), float(weight)] for key, (mean, weight) in averages.items()},
        "shape": [float(count) for count in lore.shape],
        "cases": [
            [name, float(slowness), float(weight), trips, successes, [list(vertex) for vertex in course]]
            for name, slowness, weight, trips, successes, course in experience.cases
        ],
    }
    checksum = zlib.crc32(json.dumps(content).encode())
    return {"format": FORMAT, "version": VERSION, "checksum": checksum, **content}


def experience_from_data(data: object) -> Experience:
    """Undo `experience_to_data`, trusting nothing. The `InputError` names no file, which the caller knows."""
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f'this is not a Rallypoint case base, whose "format" is "{FORMAT}"')
    version = data.get("version")
    if type(version) is not int or version < 1:
        raise InputError("version: should be a whole number from 1")
    if version > VERSION:
        raise InputError(
            f"the case base is of version {version}, newer than this Rallypoint reads: upgrade it"
        )
    try:
        stored = _Stored.model_validate(data)
    except ValidationError as fault:
        raise InputError(f"the case base is damaged: {first_fault(fault)}") from None
    roads, trips, together, misfit = (
        Average(*pair) for pair in (stored.roads, stored.trips, stored.together, stored.misfit)
    )
    experience = Experience(
        Frame(*stored.frame) if stored.frame else None,
        stored.travel,
        Lore(*stored.level, roads, trips, together, misfit, stored.shape),
        tuple(RoadCase(*case) for case in stored.cases),
    )
    for index, case in enumerate(experience.cases):
        if case.trips < max(case.successes, 1):
            raise InputError(f"the case base is damaged: cases[{index}] has too few trips")
    if not any(stored.shape):
        raise InputError("the case base is damaged: shape counts no trips")
    if experience_to_data(experience)["checksum"] != stored.checksum:
        raise InputError("the case base is damaged or was edited: its values don't match its checksum")
    return experience


def write_experience(experience: Experience, path: str | Path) -> None:
    content = json.dumps(experience_to_data(experience), separators=(",", ":")).encode() + b"\n"
    if len(content) > MOST_BYTES:
        raise InputError(f"the case base would take over {MOST_BYTES >> 20} MB", path)
    write_atomically(Path(path), content)


def read_experience(path: str | Path, network: Network | None = None) -> Experience:
    """The file's case base, or `InputError`. Given a network, one from another map is refused too."""
    text = read_text(path, MOST_BYTES)
    if not text.strip():
        raise InputError("the file is empty", path)
    try:
        data = json.loads(text)
    except json.JSONDecodeError as fault:
        cause = (
            f"this is not a case base, or is damaged or cut short: {fault.msg.removesuffix(' at').lower()}"
        )
        raise InputError(cause, path, fault.lineno, fault.colno) from None
    except (RecursionError, ValueError):
        raise InputError(
            "this is not a case base: it is nested too deep or has a huge number", path
        ) from None
    try:
        experience = experience_from_data(data)
        if network:
            experience.cases_on(network)
    except InputError as fault:
        raise InputError(fault.cause, path) from None
    return experience
