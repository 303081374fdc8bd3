"""Write sites, routes and tracks as GeoJSON, GPX or KML."""

import json
import re
from collections.abc import Iterator
from datetime import UTC
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from rallypoint.maps.files import write_atomically
from rallypoint.simulator.exports.features import ROUTE, SITE, TRACK, Feature, features
from rallypoint.simulator.exports.source import Source, frame_of

DECIMALS = 7
"""Of a degree: about a centimetre."""

_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def write_geojson(path: Path, source: Source) -> None:
    """A track's times are in `coordTimes`, where converters from GPX put them."""
    written = [
        {
            "type": "Feature",
            "properties": {"layer": each.layer, "name": each.name, "description": each.description}
            | ({"coordTimes": times} if times else {}),
            "geometry": {"type": "Point", "coordinates": points[0]}
            if each.layer == SITE
            else {"type": "LineString", "coordinates": points},
        }
        for each, points, times in _on_earth(source)
    ]
    whole = {"type": "FeatureCollection", "description": _about(source), "features": written}
    write_atomically(path, json.dumps(whole, separators=(",", ":")).encode() + b"\n")


def write_gpx(path: Path, source: Source) -> None:
    root = Element("gpx", version="1.1", creator="Rallypoint", xmlns="http://www.topografix.com/GPX/1/1")
    _add(root, "metadata", name=source.scenario.title, desc=_about(source))
    for each, points, times in _on_earth(source):
        tag = {SITE: "wpt", ROUTE: "rte", TRACK: "trk"}[each.layer]
        element = _add(root, tag, name=each.name, desc=each.description)
        if each.layer == SITE:
            placed = [element]
        elif each.layer == ROUTE:
            placed = [_add(element, "rtept") for _ in points]
        else:
            segment = _add(element, "trkseg")
            placed = [_add(segment, "trkpt", time=time) for time in times]
        for point, (lon, lat) in zip(placed, points, strict=True):
            point.attrib.update(lat=f"{lat:.{DECIMALS}f}", lon=f"{lon:.{DECIMALS}f}")
    _write_xml(path, root)


def write_kml(path: Path, source: Source) -> None:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = _add(root, "Document", name=source.scenario.title, description=_html(_about(source)))
    folders = {layer: _add(document, "Folder", name=f"{layer}s") for layer in (SITE, ROUTE, TRACK)}
    for each, points, times in _on_earth(source):
        mark = _add(folders[each.layer], "Placemark", name=each.name, description=_html(each.description))
        if times:
            _add(mark, "TimeSpan", begin=times[0], end=times[-1])
        coordinates = " ".join(f"{lon:.{DECIMALS}f},{lat:.{DECIMALS}f}" for lon, lat in points)
        if each.layer == SITE:
            _add(mark, "Point", coordinates=coordinates)
        else:
            _add(mark, "LineString", tessellate="1", coordinates=coordinates)
    _write_xml(path, root)


def _on_earth(source: Source) -> Iterator[tuple[Feature, list[list[float]], list[str]]]:
    frame = frame_of(source.scenario.briefing)
    for each in features(source):
        moments = (source.moment(minute).astimezone(UTC) for minute in each.minutes)
        times = [moment.isoformat(timespec="milliseconds").replace("+00:00", "Z") for moment in moments]
        yield each, frame.unproject(each.points).round(DECIMALS).tolist(), times


def _about(source: Source) -> str:
    ground = source.scenario.briefing.ground
    invented = "" if ground.frame else "The map is invented, and is put at latitude 0, longitude 0"
    return ". ".join(filter(None, (source.origin, invented, ground.credit)))


def _html(text: str) -> str:
    """KML viewers read a description as HTML."""
    return text.replace("&", "&amp;").replace("<", "&lt;")


def _add(parent: Element, tag: str, **children: str) -> Element:
    element = SubElement(parent, tag)
    for name, text in children.items():
        SubElement(element, name).text = _NOT_XML.sub("\ufffd", text)
    return element


def _write_xml(path: Path, root: Element) -> None:
    indent(root, " ")
    write_atomically(path, tostring(root, "utf-8", xml_declaration=True) + b"\n")
