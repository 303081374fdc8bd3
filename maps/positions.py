"""Show and read a position as latitude and longitude, UTM or MGRS, all on WGS84.

The grids follow NGA's "The Universal Grids and the Transverse Mercator and Polar Stereographic Map
Projections" (2014). They stop at 80° S and 84° N, beyond which a position shows as latitude and longitude.
"""

import re
from enum import StrEnum
from functools import cache
from typing import TYPE_CHECKING

from rallypoint.maps.files import InputError
from rallypoint.maps.frame import Frame
from rallypoint.maps.geometry import Position

if TYPE_CHECKING:
    from pyproj import Proj

LatLon = tuple[float, float]

NOT_ON_EARTH = "this map has no place on Earth, so it has no latitudes, longitudes or grid references"

_BANDS = "CDEFGHJKLMNPQRSTUVWX"
_COLUMNS, _ROWS = "ABCDEFGHJKLMNPQRSTUVWXYZ", "ABCDEFGHJKLMNPQRSTUV"
_SQUARE_METRES = 100_000
_FALSE_NORTHING = 10_000_000
_BAND_SLACK_DEGREES = 0.5  # The middle of a coarse square may lie just outside its band.

_METRES = r"(\d{1,8}(?:\.\d+)?) ?M?"
_UTM = re.compile(
    rf"(?:UTM |ZONE )*(\d\d?) ?(NORTH|SOUTH|[{_BANDS}])[ ,;]+(?:E ?)?{_METRES} ?E?[ ,;]+(?:N ?)?{_METRES} ?N?"
)
_MGRS = re.compile(rf"(?:MGRS |USNG )?(\d\d?) ?([{_BANDS}]) ?([{_COLUMNS}])([{_ROWS}]) ?(\d+)(?: (\d+))?")
_PART = r"(\d{1,3}(?:\.\d+)?)"
_ANGLE = re.compile(rf"([NSEW]?) ?([+-]?){_PART}(?:[ :]{_PART}(?:[ :]{_PART})?)? ?([NSEW]?)")
_SCIENTIFIC = re.compile(r"[+-]?\d(?:[.,]\d+)?E[+-]\d\d?")
_ANGLE_SIGNS = str.maketrans({**dict.fromkeys("°º˚'\u2032’\"″”", " "), "−": "-"})
_LONGEST_TEXT = 100


class Notation(StrEnum):
    latlon = "latlon"
    utm = "utm"
    mgrs = "mgrs"


def show_position(position: Position, frame: Frame | None, notation: Notation = Notation.latlon) -> str:
    """A position on a map, to about a metre. A map with no place on Earth shows its own metres."""
    if frame is None:
        return f"x {round(position[0])} m, y {round(position[1])} m (this map has no place on Earth)"
    return show_lat_lon(*frame.to_lat_lon(position), notation)


def read_position(text: str, frame: Frame | None) -> Position:
    """Where on a map a position in any notation is. Raises `InputError`."""
    if frame is None:
        raise InputError(NOT_ON_EARTH)
    return frame.to_local(*read_lat_lon(text))


def show_lat_lon(lat: float, lon: float, notation: Notation = Notation.latlon) -> str:
    """As `43.73800, 7.42400`, `32T 373090 4843980` or `32T LP 73090 43980`."""
    if notation == Notation.latlon or not -80 <= lat <= 84:
        return f"{lat:z.5f}, {lon:z.5f}"
    zone, band = _zone(lat, lon), _BANDS[min(int(lat // 8) + 10, len(_BANDS) - 1)]
    x, y = _projection(zone)(lon, lat)
    # A grid reference names the square that holds the point, so it is cut short and never rounded up.
    east, north = (int(round(metres, 4)) for metres in (x, y + _FALSE_NORTHING * (lat < 0)))
    if notation == Notation.utm:
        return f"{zone}{band} {east} {north}"
    (column, east), (row, north) = divmod(east, _SQUARE_METRES), divmod(north, _SQUARE_METRES)
    return f"{zone}{band} {_columns(zone)[column - 1]}{_rows(zone)[row % len(_ROWS)]} {east:05} {north:05}"


def read_lat_lon(text: str) -> LatLon:
    """The latitude and longitude of a position in any notation. Raises `InputError`."""
    plain = " ".join(text[:_LONGEST_TEXT].upper().strip("()[] ").split())
    if found := _MGRS.fullmatch(plain):
        return _from_mgrs(found)
    if found := _UTM.fullmatch(plain):
        return from_utm(found[1] + found[2], float(found[3]), float(found[4]))
    first, second = _halves(plain)
    if "E" in first or "W" in first:
        first, second = second, first
    lat, lon = _angle(first, "NS"), _angle(second, "EW")
    if lat is None or lon is None:
        raise InputError(
            f"{text[:60]!r} is not a position: give latitude and longitude (43.738, 7.424), "
            "UTM (32T 373090 4843980) or MGRS (32T LP 73090 43980)"
        )
    if abs(lat) > 90 or abs(lon) > 180:
        raise InputError(
            f"{text!r} is off the globe: latitude comes first, up to 90, then longitude, up to 180"
        )
    return lat, lon


def read_degrees(text: str, hemispheres: str) -> float:
    """A latitude (`hemispheres` is "NS") or longitude ("EW"), perhaps with minutes and seconds."""
    what, most = ("latitude", 90) if hemispheres == "NS" else ("longitude", 180)
    degrees = _angle(text[:_LONGEST_TEXT].upper(), hemispheres)
    if degrees is None or abs(degrees) > most:
        raise InputError(f"{text[:40]!r} is not a {what}, which is from -{most} to {most} degrees")
    return degrees


def from_utm(zone: str, east: float, north: float) -> LatLon:
    """`zone` is a number and then a latitude band, `north` or `south`. N also serves for the whole north."""
    found = re.fullmatch(rf"(\d\d?) ?(NORTH|SOUTH|[{_BANDS}])", zone.strip().upper())
    if not found:
        raise InputError(
            f"a UTM zone has a number and a band, such as 32T or '32 north', unlike {zone[:20]!r}"
        )
    if not (0 < east < 1_000_000 and 0 <= north <= _FALSE_NORTHING):
        raise InputError("a UTM easting has six digits, and comes before the northing, which has up to seven")
    number, band = int(found[1]), found[2]
    is_south = band == "SOUTH" or band < "N"
    lat, lon = _unproject(number, east, north - _FALSE_NORTHING * is_south)
    if band in ("NORTH", "SOUTH", "N") or _is_in_band(lat, band):
        return lat, lon
    hint = f": for the southern hemisphere, write '{number} south' or the band's letter" * (band == "S")
    raise InputError(f"northing {north:.0f} is not in band {band}{hint}")


def _from_mgrs(found: re.Match[str]) -> LatLon:
    """The middle of the square that the reference names."""
    zone, band, column, row = int(found[1]), found[2], found[3], found[4]
    digits = found[5] + (found[6] or "")
    half = len(digits) // 2
    if len(digits) % 2 or half > 5 or (found[6] and len(found[6]) != half):
        raise InputError(f"{found[0]!r} should have as many digits north as east, and at most five of each")
    if column in _columns(zone):
        east, north = ((int(part) + 0.5) * 10 ** (5 - half) for part in (digits[:half], digits[half:]))
        east += (_columns(zone).index(column) + 1) * _SQUARE_METRES
        north += _rows(zone).index(row) * _SQUARE_METRES
        # The rows' letters repeat every 2,000 km, and the band says which turn is meant.
        for turn in range(-_FALSE_NORTHING, _FALSE_NORTHING, len(_ROWS) * _SQUARE_METRES):
            lat, lon = _unproject(zone, east, north + turn)
            if abs(north + turn) < 0.95 * _FALSE_NORTHING and _is_in_band(lat, band):
                return lat, lon
    raise InputError(f"zone {zone}{band} has no square {column}{row}")


def _zone(lat: float, lon: float) -> int:
    if 56 <= lat < 64 and 3 <= lon < 12:  # South-western Norway.
        return 32
    if lat >= 72 and 0 <= lon < 42:  # Svalbard.
        return 31 + 2 * int((lon + 3) // 12)
    return int((lon + 180) // 6) % 60 + 1


def _columns(zone: int) -> str:
    return _COLUMNS[(zone - 1) % 3 * 8 :][:8]


def _rows(zone: int) -> str:
    return _ROWS if zone % 2 else _ROWS[5:] + _ROWS[:5]


def _is_in_band(lat: float, band: str) -> bool:
    south = _BANDS.index(band) * 8 - 80
    return -_BAND_SLACK_DEGREES <= lat - south <= (12 if band == "X" else 8) + _BAND_SLACK_DEGREES


def _unproject(zone: int, east: float, north_of_equator: float) -> LatLon:
    if not 1 <= zone <= 60:
        raise InputError(f"zones are numbered from 1 to 60, not {zone}")
    lon, lat = _projection(zone)(east, north_of_equator, inverse=True)
    return lat, lon


@cache
def _projection(zone: int) -> "Proj":
    from pyproj import Proj  # Slow to import.

    return Proj(proj="utm", zone=zone, ellps="WGS84")


def _halves(text: str) -> tuple[str, str]:
    """Cut a text between its two angles."""
    for mark in (";", "/", ", ", ","):
        if text.count(mark) == 1:
            first, _, second = text.partition(mark)
            return first, second
    if lettered := re.fullmatch(r"([NSEW].+)([NSEW].+)|(.+[NSEW])(.+[NSEW])", text):
        return lettered[1] or lettered[3], lettered[2] or lettered[4]
    words = text.translate(_ANGLE_SIGNS).split()
    middle, is_odd = divmod(len(words), 2)
    return ("", "") if is_odd else (" ".join(words[:middle]), " ".join(words[middle:]))


def _angle(text: str, hemispheres: str) -> float | None:
    if _SCIENTIFIC.fullmatch(text.strip()):
        return float(text.replace(",", "."))
    found = _ANGLE.fullmatch(" ".join(text.translate(_ANGLE_SIGNS).replace(",", ".").split()))
    if not found:
        return None
    before, sign, *given, after = found.groups()
    parts, letter = [part for part in given if part], before + after
    if letter not in ("", *hemispheres) or (letter and sign):
        return None
    if any("." in part for part in parts[:-1]) or any(float(part) >= 60 for part in parts[1:]):
        return None
    degrees = sum(float(part) / 60.0**place for place, part in enumerate(parts))
    return -degrees if sign == "-" or letter == hemispheres[1] else degrees
