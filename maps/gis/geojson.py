"""Read GeoJSON (RFC 7946), the `crs` of its 2008 form, and what CalTopo adds to it."""

from collections.abc import Iterator, Sequence
from typing import Any

from rallypoint.maps.files import InputError
from rallypoint.maps.gis.drawing import WGS84, Drawing
from rallypoint.maps.gis.meaning import tags_of
from rallypoint.maps.osm.extract import Tags

MOST_FAULTS_LISTED = 100
DEEPEST_COLLECTION = 20

_CALTOPO_AREAS = ("Shape", "Assignment")


def read_geojson(documents: Sequence[Any]) -> Drawing:
    """`documents` are collections, features or bare geometries: one, or several from a sequence."""
    drawing = Drawing(_stated_crs(documents[0]) if documents else WGS84)
    features = list(_features(documents))
    folders = {
        str(feature.get("id")): _properties(feature).get("title")
        for feature, _ in features
        if _properties(feature).get("class") == "Folder"
    }
    faults = []
    for number, (feature, layer) in enumerate(features, 1):
        place, properties = f"feature {number}", _properties(feature)
        if not isinstance(feature, dict):
            faults.append(f"{place}: it should be an object")
        elif (
            geometry := feature
            if "coordinates" in feature or "geometries" in feature
            else feature.get("geometry")
        ):
            layer = folders.get(str(properties.get("folderId")), layer)
            try:
                add_geometry(drawing, geometry, _tags(properties, layer), place)
            except InputError as fault:
                faults.append(f"{place}: {fault.cause}")
        elif properties.get("class") not in ("Folder", "OperationalPeriod"):
            drawing.omit("features without a geometry", place)
    if len(faults) > 1:
        faults = [f"{len(faults):,} features can't be used:", *faults[:MOST_FAULTS_LISTED]]
    if faults:
        raise InputError("\n  ".join(faults))
    return drawing


def add_geometry(drawing: Drawing, geometry: object, tags: Tags, place: str, depth: int = 0) -> None:
    if not isinstance(geometry, dict):
        raise InputError("its geometry should be an object")
    kind = str(geometry.get("type")).lower()
    key = "geometries" if kind == "geometrycollection" else "coordinates"
    if not isinstance(content := geometry.get(key), list):
        raise InputError(f"its geometry should have a list of {key}")
    if not content:
        drawing.omit("features without a geometry", place)
        return
    if depth > DEEPEST_COLLECTION:
        raise InputError("its geometries are nested too deeply")
    for part in content if kind.startswith(("multi", "geometry")) else [content]:
        match kind.removeprefix("multi"):
            case "geometrycollection":
                add_geometry(drawing, part, tags, place, depth + 1)
            case "point":
                drawing.add_point(part, tags)
            case "linestring":
                drawing.add_line(part, tags, place)
            case "polygon":
                drawing.add_area(part if isinstance(part, list) else [part], tags, place)
            case _:
                raise InputError(f"GeoJSON has no geometry of type {str(geometry.get('type'))[:40]!r}")


def _features(documents: Sequence[Any]) -> Iterator[tuple[Any, object]]:
    """Each feature, with the name of its collection."""
    for document in documents:
        if not isinstance(document, dict) or "features" not in document:
            yield document, None
        elif isinstance(document["features"], list):
            yield from ((feature, document.get("name")) for feature in document["features"])
        else:
            raise InputError("features: should be a list")


def _properties(feature: object) -> dict[str, Any]:
    properties = feature.get("properties") if isinstance(feature, dict) else None
    return properties if isinstance(properties, dict) else {}


def _tags(properties: dict[str, Any], layer: object) -> Tags:
    attributes = {"layer": layer, **properties}
    if isinstance(nested := properties.get("tags"), dict):  # As osmtogeojson writes them.
        attributes = {**attributes, "type": None, **nested}
    # CalTopo's class says which of its tools drew the feature. Its areas are search segments and the like.
    if properties.get("class") in ("Marker", *_CALTOPO_AREAS):
        del attributes["class"]
        if properties["class"] in _CALTOPO_AREAS:
            return {**tags_of(attributes.items()), "segment": "yes"}
    return tags_of(attributes.items())


def _stated_crs(document: object) -> str | None:
    crs = document.get("crs") if isinstance(document, dict) else None
    if not isinstance(crs, dict):
        return crs if isinstance(crs, str) else WGS84
    properties = _properties(crs)
    if "code" in properties:
        return f"EPSG:{properties['code']}"
    # A link is never followed, but its address usually holds the system's code.
    return str(properties.get("name") or properties.get("href") or "") or None
