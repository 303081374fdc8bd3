"""Find where on Earth a file's coordinates are, and notice when they contradict their stated system."""

import re
import warnings
from typing import NamedTuple

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from rallypoint.maps.files import InputError
from rallypoint.maps.geometry import Floats
from rallypoint.maps.gis.drawing import WGS84

LOCAL, SWAPPED = "local", "latlon"
"""What `--crs` takes besides a system: metres with no place on Earth, and degrees with latitude first."""

SLACK_DEGREES = 10.0
"""How far beyond its official area a system is still used, as one UTM zone is for a whole country."""
WIDEST_LOCAL_METRES = 20_000_000

_EPSG_CODE = re.compile(
    r"(?:(?:urn:|https?:|\+init=|\{'init': ').*?)??epsg[:/](?:[\d.]*[:/])?(\d+)(?!\d).*|(\d+)", re.I
)
_ADVICE = (
    "Name their true system with --crs, such as --crs EPSG:32632, or give --crs local for plain metres "
    "with no place on Earth"
)


class Placed(NamedTuple):
    """Rows of longitude and latitude on WGS84, or of plain metres if they are not `on_earth`."""

    coordinates: Floats
    on_earth: bool
    warnings: tuple[str, ...] = ()


def place_as_stated(xy: Floats, stated: str | None) -> Placed:
    if stated is None:
        if not _could_be_degrees(xy):
            raise InputError(f"the file doesn't say what system its coordinates are in. {_ADVICE}")
        return Placed(
            xy, True, ("the file names no coordinate system, so it is read as longitude and latitude",)
        )
    try:
        system = _system(stated)
    except InputError as fault:
        raise InputError(f"the file's crs {fault.cause}. {_ADVICE}") from None
    lon_lats = _transform(xy, system, "the file")
    if doubt := _doubt(xy, lon_lats, system):
        raise InputError(f"the file says that its coordinates are in {system.name}, but {doubt}. {_ADVICE}")
    return Placed(lon_lats, True)


def place_as_told(xy: Floats, told: str) -> Placed:
    """The user's word holds wherever it is possible at all."""
    word = told.strip().lower()
    if word == LOCAL:
        if np.abs(xy).max() > WIDEST_LOCAL_METRES:
            raise InputError("the coordinates are too large to be metres on the ground")
        return Placed(xy, False)
    if word == SWAPPED:
        xy, told = xy[:, ::-1], WGS84
    try:
        system = _system(told)
    except InputError as fault:
        raise InputError(
            f"--crs {fault.cause}: give a code such as EPSG:32632, {LOCAL} or {SWAPPED}"
        ) from None
    lon_lats = _transform(xy, system, "--crs")
    doubt = _doubt(xy, lon_lats, system)
    return Placed(
        lon_lats, True, (f"the coordinates are read as {system.name}, though {doubt}",) if doubt else ()
    )


def _system(name: str) -> CRS:
    name = name.strip()
    code = _EPSG_CODE.fullmatch(name[:200])
    try:
        with warnings.catch_warnings(action="ignore"):  # About old spellings, which we accept.
            system = CRS.from_user_input(f"EPSG:{code[1] or code[2]}" if code else name)
    except (ProjError, ValueError):
        raise InputError(f"{name[:60]!r} is not a known system") from None
    if not (system.is_geographic or system.is_projected):
        raise InputError(f"{system.name[:60]!r} is not a system for maps")
    return system


def _transform(xy: Floats, system: CRS, source: str) -> Floats:
    try:
        # Every format that we read puts east first, whatever order the system's definition has.
        transformer = Transformer.from_crs(system, WGS84, always_xy=True)
    except ProjError:
        raise InputError(f"{system.name} can't be turned into latitude and longitude. {_ADVICE}") from None
    lon_lats = np.column_stack(transformer.transform(xy[:, 0].tolist(), xy[:, 1].tolist()))
    is_off = ~(np.abs(lon_lats) <= (360, 90)).all(axis=1)
    if not is_off.any():
        return lon_lats
    x, y = xy[np.argmax(is_off)]
    meaning = "longitude and latitude" if system.is_geographic else system.name
    advice = _ADVICE
    if system.is_geographic and _could_be_degrees(xy[:, ::-1]):
        advice = f"If latitude comes first, give --crs {SWAPPED}"
    raise InputError(
        f"according to {source} the coordinates are in {meaning}, but that puts {is_off.sum():,} of the "
        f"{len(xy):,} positions off the globe, such as ({x:.10g}, {y:.10g}). {advice}"
    )


def _doubt(xy: Floats, lon_lats: Floats, system: CRS) -> str:
    if system.is_projected and _could_be_degrees(xy):
        return f"they are as small as degrees (which are --crs {WGS84})"
    if not (area := system.area_of_use):
        return ""
    lon, lat = lon_lats[len(lon_lats) // 2]
    width = (area.east - area.west) % 360 or 360
    is_beside = (lon - area.west + SLACK_DEGREES) % 360 <= width + 2 * SLACK_DEGREES
    if is_beside and area.south - SLACK_DEGREES <= lat <= area.north + SLACK_DEGREES:
        return ""
    return f"that puts them at latitude {lat:.1f}, longitude {lon:.1f}, far from where that system is used"


def _could_be_degrees(xy: Floats) -> bool:
    return bool((np.abs(xy) <= (180, 90)).all())
