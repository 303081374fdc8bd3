"""Every export of a mission that needs no window, by the name of its option."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from rallypoint.simulator.exports import forms, layers, log, table
from rallypoint.simulator.exports.source import Source


class Export(NamedTuple):
    title: str
    suffix: str
    write: Callable[[Path, Source], None]


EXPORTS: Mapping[str, Export] = {
    "events": Export("Events as CSV", "csv", table.write_events),
    "log": Export("Field log as CSV", "csv", log.write_log),
    "geojson": Export("Sites, routes and tracks as GeoJSON", "geojson", layers.write_geojson),
    "gpx": Export("Sites, routes and tracks as GPX", "gpx", layers.write_gpx),
    "kml": Export("Sites, routes and tracks as KML", "kml", layers.write_kml),
    "ics204": Export("ICS 204, assignment list", "html", forms.write_ics204),
    "ics214": Export("ICS 214, activity log", "html", forms.write_ics214),
    "ics309": Export("ICS 309, communications log", "html", forms.write_ics309),
}
