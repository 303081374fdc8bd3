"""Tell a map's format by what the file holds rather than by its name, and hand it to that format's reader.

A reader is imported when it is needed, so that opening an exercise waits for none of their libraries.
"""

import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path, PurePath
from typing import Any

from rallypoint.maps.files import InputError
from rallypoint.maps.gis.drawing import Drawing
from rallypoint.maps.layers import Layer
from rallypoint.maps.mapfile import MOST_JSON_BYTES, ground_from_data
from rallypoint.maps.markup import Element, read_tree, root_name
from rallypoint.maps.packing import ZIP_SIGNATURES, read_bytes, unzipped
from rallypoint.maps.robocup import City, read_city
from rallypoint.maps.text import decode

MOST_GEOJSON_BYTES = 256 << 20

FORMATS = (
    "OpenStreetMap, GeoJSON, KML, KMZ, GPX, GraphML, RoboCup Rescue's GML, GeoPackage, shapefiles, "
    "points in CSV, and its own map.json.gz"
)

_PBF_SIGNATURE = b"OSMHeader"  # The type of the first block, which follows six bytes of lengths.
_GEOPACKAGE_SIGNATURE = b"SQLite format 3\x00"
_SHAPEFILE_SIGNATURE = b"\x00\x00\x27\x0a"
_SIDECARS = (".shx", ".dbf", ".prj", ".cpg")
_MAPS_IN_ARCHIVES = (
    ".kml",
    ".shp",
    ".gpkg",
    ".geojson",
    ".json",
    ".gpx",
    ".graphml",
    ".gml",
    ".osm",
    ".pbf",
    ".csv",
)
_OPENING_BYTES = 4096
_BEFORE_TEXT = b"\xef\xbb\xbf\xfe\xff\x00\x1e \t\r\n"  # Byte-order marks, UTF-16's padding and white space.
_BETWEEN_DOCUMENTS = re.compile(r"[\s\x1e\x1a]*")

Content = Layer | Drawing | City | Element
"""Finished ground, a drawing that is yet to be placed, or RoboCup's map or scenario."""


def contents(path: Path, columns: Mapping[str, str]) -> list[tuple[str, Content]]:
    """What a file holds, by name: one thing, or several if it is an archive or has layers."""
    content = read_bytes(path)
    if content.startswith(ZIP_SIGNATURES):
        return list(_archived(content, columns))
    return _read(content, path, _sidecars(path) if content.startswith(_SHAPEFILE_SIGNATURE) else {}, columns)


def _archived(content: bytes, columns: Mapping[str, str]) -> Iterator[tuple[str, Content]]:
    members = unzipped(content, (*_MAPS_IN_ARCHIVES, *_SIDECARS, ".xml"))
    maps = [
        name for name in members if name.suffix.lower() in _MAPS_IN_ARCHIVES or name.name == "scenario.xml"
    ]
    if not maps:
        raise InputError(f"this zip archive holds no map that Rallypoint reads, which are {FORMATS}")
    by_stem: dict[PurePath, dict[str, bytes]] = {}
    for name, member in members.items():
        if name.suffix.lower() in _SIDECARS:
            by_stem.setdefault(name.with_suffix(""), {})[name.suffix.lower()] = member
    for name in maps:
        try:
            yield from _read(members[name], name, by_stem.get(name.with_suffix(""), {}), columns)
        except InputError as fault:
            raise InputError(str(InputError(fault.cause, str(name), fault.line, fault.column))) from None


def _sidecars(path: Path) -> dict[str, bytes]:
    """The files that go with a shapefile, by their endings."""
    spellings = (
        (suffix, path.with_suffix(each)) for suffix in _SIDECARS for each in (suffix.upper(), suffix)
    )
    return {suffix: read_bytes(sidecar) for suffix, sidecar in spellings if sidecar.is_file()}


def _read(
    content: bytes, name: PurePath, sidecars: Mapping[str, bytes], columns: Mapping[str, str]
) -> list[tuple[str, Content]]:
    if content.startswith((_GEOPACKAGE_SIGNATURE, _SHAPEFILE_SIGNATURE)):
        from rallypoint.maps.gis.gdal import read_drawings

        if content.startswith(_GEOPACKAGE_SIGNATURE):
            return list(read_drawings({".gpkg": content}, name.stem))
        if name.suffix.lower() == ".shx" or ".shx" not in sidecars:
            raise InputError(
                "a shapefile is several files: give the .shp, with its .shx, .dbf and .prj beside it"
            )
        return list(read_drawings({".shp": content, **sidecars}, name.stem))
    opening = content[:_OPENING_BYTES].lstrip(_BEFORE_TEXT)
    if content.startswith(_PBF_SIGNATURE, 6):
        return [(name.name, _read_pbf(content))]
    if opening.startswith(b"<"):
        return [(name.name, _read_xml(content))]
    if opening.startswith((b"{", b"[")):
        return [(name.name, _read_json(content))]
    if opening.startswith((b"//", b"/*", b"```")):
        raise InputError("the file begins with a comment or a code fence, which no map may have", None, 1)
    if not opening:
        raise InputError("the file is empty")
    return [(name.name, _read_table(content, columns))]


def _read_pbf(content: bytes) -> Layer:
    from rallypoint.maps.osm.assembly import assemble
    from rallypoint.maps.osm.pbf_reader import read_pbf

    return Layer(assemble(read_pbf(content)))


def _read_xml(content: bytes) -> Content:
    from rallypoint.maps.gis.gpx import read_gpx
    from rallypoint.maps.gis.graphml import read_graphml
    from rallypoint.maps.gis.kml import read_kml
    from rallypoint.maps.osm.assembly import assemble
    from rallypoint.maps.osm.xml_reader import read_xml

    match root_name(content):
        case "osm":
            return Layer(assemble(read_xml(content)))
        case "kml" | "document" | "folder":
            return read_kml(read_tree(content))
        case "gpx":
            return read_gpx(read_tree(content))
        case "graphml":
            return read_graphml(read_tree(content))
        case "map":
            return read_city(read_tree(content))
        case "scenario":
            return read_tree(content)
        case other:
            raise InputError(
                f"this XML is <{other[:40]}>, not a map that Rallypoint reads, which are {FORMATS}"
            )


def _read_json(content: bytes) -> Content:
    documents = _parsed_json(content)
    first = documents[0] if documents and isinstance(documents[0], dict) else {}
    if first.get("type") == "Topology" or "spatialReference" in first:
        raise InputError("this is TopoJSON or Esri's JSON: export the layer as GeoJSON")
    if first.keys() & {"features", "geometry", "geometries", "coordinates"}:
        from rallypoint.maps.gis.geojson import read_geojson

        return read_geojson(documents)
    if len(content) > MOST_JSON_BYTES:
        raise InputError(f"a map in this JSON may hold {MOST_JSON_BYTES >> 20} MB, and this holds more")
    if len(documents) == 1 and isinstance(elements := first.get("elements"), list):
        from rallypoint.maps.osm.assembly import assemble
        from rallypoint.maps.osm.json_reader import read_json

        return Layer(assemble(read_json(elements, first.get("remark"))))
    if len(documents) == 1 and "format" in first:
        return Layer(ground_from_data(first))
    raise InputError(f"this JSON is not a map that Rallypoint reads, which are {FORMATS}")


def _parsed_json(content: bytes) -> list[Any]:
    """The file's one document, or all of a list or of a sequence with one a line."""
    if len(content) > MOST_GEOJSON_BYTES:
        raise InputError(f"a map in JSON may hold {MOST_GEOJSON_BYTES >> 20} MB, and this holds more")
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:
        text = decode(content, exact=True)
    documents, at, decoder = [], 0, json.JSONDecoder(strict=False)
    try:
        while (gap := _BETWEEN_DOCUMENTS.match(text, at)) and gap.end() < len(text):
            document, at = decoder.raw_decode(text, gap.end())
            documents += document if isinstance(document, list) else [document]
    except json.JSONDecodeError as fault:
        raise InputError(f"broken JSON: {fault.msg}", None, fault.lineno, fault.colno) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply to be a map") from None
    except ValueError:
        raise InputError("the JSON holds a number too long to be part of a map") from None
    return documents


def _read_table(content: bytes, columns: Mapping[str, str]) -> Drawing:
    from rallypoint.maps.gis.point_table import NotPoints, read_points
    from rallypoint.maps.tables import MOST_BYTES

    unknown = f"this is not a map that Rallypoint reads, which are {FORMATS}"
    if len(content) > MOST_BYTES:
        raise InputError(f"{unknown}; a table may hold {MOST_BYTES >> 20} MB")
    try:
        text = decode(content, exact=True)
    except InputError as fault:
        raise InputError(f"{unknown}; if it is a table, it {fault.cause}", None, fault.line) from None
    try:
        return read_points(text, columns)
    except NotPoints as fault:
        raise InputError(f"{unknown}; {fault.cause}") from None
