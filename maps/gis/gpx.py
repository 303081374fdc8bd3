"""Read GPX 1.0 and 1.1: as a map of points and lines, or as tracks with their times."""

from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from rallypoint.maps.collector import collector_paused
from rallypoint.maps.files import InputError
from rallypoint.maps.gis.drawing import WGS84, Drawing
from rallypoint.maps.gis.meaning import tags_of
from rallypoint.maps.markup import Element, read_tree
from rallypoint.maps.osm.extract import Tags
from rallypoint.maps.packing import read_bytes


class Fix(NamedTuple):
    """A point of a track, and its line in the file. `time` is None if the file gives none."""

    lat: float
    lon: float
    time: datetime | None
    line: int


@dataclass(frozen=True, slots=True)
class Track:
    """A receiver starts a new segment when it has lost its signal or been switched off."""

    name: str
    segments: tuple[tuple[Fix, ...], ...]

    @property
    def fixes(self) -> list[Fix]:
        return [fix for segment in self.segments for fix in segment]


def read_tracks(path: str | Path) -> list[Track]:
    """The file's tracks, or `InputError`. A time keeps its offset, and one without is UTC, as GPX says."""
    try:
        with collector_paused():
            root = read_tree(read_bytes(Path(path)))
            if root.name != "gpx":
                raise root.fault(f"this XML is <{root.name[:40]}>, and a GPS track is <gpx>")
            return [
                Track(
                    _tags(track).get("name", ""),
                    tuple(tuple(map(_fix, segment.all("trkpt"))) for segment in track.all("trkseg")),
                )
                for track in root.all("trk")
            ]
    except InputError as fault:
        raise InputError(fault.cause, path, fault.line, fault.column) from None


def read_gpx(root: Element) -> Drawing:
    """Waypoints are points. Routes and tracks are lines, since someone has found a way along them."""
    drawing = Drawing(WGS84)
    for waypoint in root.all("wpt"):
        drawing.add_point(_lon_lat(waypoint), _tags(waypoint))
    for route in root.all("rte"):
        # Garmin's programs keep the road between two of a route's points in the first one's extensions.
        points = [each for point in route.all("rtept") for each in (point, *point.within("rpt"))]
        drawing.add_line([_lon_lat(point) for point in points], _tags(route), f"line {route.line}")
    for track in root.all("trk"):
        tags = _tags(track)
        for segment in track.all("trkseg"):
            drawing.add_line(
                [_lon_lat(point) for point in segment.all("trkpt")], tags, f"line {segment.line}"
            )
    return drawing


def _tags(element: Element) -> Tags:
    return tags_of((key, element.text_of(key)) for key in ("name", "type", "sym"))


def _lon_lat(point: Element) -> tuple[float, float]:
    # Some programs write these with their country's decimal comma.
    lon, lat = (point.number(point.attribute(axis).replace(",", ".")) for axis in ("lon", "lat"))
    if abs(lat) > 90 or abs(lon) > 180:
        raise point.fault(f"latitude {lat} and longitude {lon} are not a place on the globe")
    return lon, lat


def _fix(point: Element) -> Fix:
    lon, lat = _lon_lat(point)
    if not (text := point.text_of("time")):
        return Fix(lat, lon, None, point.line)
    try:
        time = datetime.fromisoformat(text.upper())
    except ValueError:
        raise point.fault(f"a time should be like 2024-05-18T09:30:00Z, not {text[:40]!r}") from None
    return Fix(lat, lon, time if time.tzinfo else time.replace(tzinfo=UTC), point.line)
