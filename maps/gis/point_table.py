"""Read points from a CSV table, placed by latitude and longitude, UTM, MGRS, or x and y."""

from collections.abc import Callable, Mapping

from rallypoint.maps.files import InputError
from rallypoint.maps.gis.drawing import MOST_CASUALTIES, WGS84, Drawing
from rallypoint.maps.gis.meaning import tags_of
from rallypoint.maps.positions import from_utm, read_degrees, read_lat_lon
from rallypoint.maps.tables import Column, Row, Table

COLUMNS = (
    Column(
        "name", ("title", "site", "site name", "label", "place", "waypoint", "point", "id"), required=False
    ),
    Column("kind", ("type", "category", "class", "symbol"), required=False),
    Column("casualties", ("civilians", "victims", "patients"), required=False),
    Column("latitude", ("lat", "lat dd", "decimal latitude", "stop lat"), required=False),
    Column("longitude", ("lon", "long", "lng", "lon dd", "decimal longitude", "stop lon"), required=False),
    Column(
        "position",
        (
            "mgrs",
            "usng",
            "utm",
            "coordinates",
            "coords",
            "lat lon",
            "lat long",
            "grid ref",
            "grid reference",
            "grid",
            "location",
        ),
        required=False,
    ),
    Column("zone", ("utm zone",), required=False),
    Column("x", ("easting", "east", "utm easting", "utm e", "point x"), required=False),
    Column("y", ("northing", "north", "utm northing", "utm n", "point y"), required=False),
)

_LonLat = tuple[float, float]


class NotPoints(InputError):
    """Text that has no columns of coordinates."""


def read_points(text: str, mapping: Mapping[str, str]) -> Drawing:
    table = Table(text, COLUMNS, mapping)
    locate = _locator(table)
    drawing = Drawing(None if locate is _by_x_and_y else WGS84)

    def add(row: Row) -> None:
        casualties = row.whole("casualties", 0, MOST_CASUALTIES) if row["casualties"] else None
        tags = tags_of([("name", row["name"]), ("kind", row["kind"]), ("casualties", casualties)])
        drawing.add_point(locate(row), tags)

    table.convert(add)
    return drawing


def _locator(table: Table) -> Callable[[Row], _LonLat]:
    if "latitude" in table and "longitude" in table:
        return _by_degrees
    if "x" in table and "y" in table:
        return _by_utm if "zone" in table else _by_x_and_y
    if "position" in table:
        return _by_position
    raise NotPoints(
        "a table of points needs columns of latitude and longitude, of x and y, "
        "or of positions in UTM or MGRS (--column latitude=HEADING names one)"
    )


def _by_degrees(row: Row) -> _LonLat:
    if row["position"] and not (row["latitude"] or row["longitude"]):
        return _by_position(row)
    return read_degrees(row.text("longitude"), "EW"), read_degrees(row.text("latitude"), "NS")


def _by_position(row: Row) -> _LonLat:
    return read_lat_lon(row.text("position"))[::-1]


def _by_utm(row: Row) -> _LonLat:
    return from_utm(row.text("zone"), row.real("x", 100_000, 900_000), row.real("y", 0, 10_000_000))[::-1]


def _by_x_and_y(row: Row) -> _LonLat:
    return row.real("x"), row.real("y")
