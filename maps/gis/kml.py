"""Read KML's placemarks, as Google Earth, Google My Maps and CalTopo save them."""

import re
from collections.abc import Iterator

from rallypoint.maps.gis.drawing import WGS84, Drawing
from rallypoint.maps.gis.meaning import tags_of
from rallypoint.maps.markup import Element
from rallypoint.maps.osm.extract import Tags

_SPACED_COMMA = re.compile(r" ?, ?")  # The standard forbids these spaces, and Google Earth forgives them.


def read_kml(root: Element) -> Drawing:
    drawing = Drawing(WGS84)
    _add_contents(drawing, root, "")
    return drawing


def _add_contents(drawing: Drawing, container: Element, folder: str) -> None:
    for element in container.children:
        place = f"line {element.line}"
        if element.name in ("document", "folder"):
            _add_contents(drawing, element, element.text_of("name") if element.name == "folder" else folder)
        elif element.name == "placemark":
            tags = tags_of([("layer", folder), ("name", element.text_of("name")), *_data(element)])
            if not _add_geometries(drawing, element, tags):
                drawing.omit("placemarks without a geometry", place)
        elif element.name == "networklink":
            drawing.omit("links to other files, which are never fetched,", place)
        elif element.name == "groundoverlay":
            drawing.omit("pictures laid over the ground", place)


def _data(placemark: Element) -> Iterator[tuple[str, str]]:
    for extended in placemark.all("extendeddata"):
        for data in extended.within("data"):
            yield data.attributes.get("name", ""), data.text_of("value")
        for data in extended.within("simpledata"):
            yield data.attributes.get("name", ""), data.text


def _add_geometries(drawing: Drawing, parent: Element, tags: Tags) -> int:
    """Add the geometries in a placemark or a collection, and say how many there were."""
    count = 0
    for element in parent.children:
        place = f"line {element.line}"
        match element.name:
            case "multigeometry" | "multitrack":
                count += _add_geometries(drawing, element, tags)
                continue
            case "point" if vertices := _vertices(element):
                drawing.add_point(vertices[0], tags)
            case "linestring" | "linearring":
                drawing.add_line(_vertices(element), tags, place)
            case "track":
                fixes = [fix for fix in element.all("coord") if fix.text]
                drawing.add_line(
                    [_lon_lat(fix, fix.text.replace(",", " ").split()) for fix in fixes], tags, place
                )
            case "polygon":
                sides = element.all("outerboundaryis") + element.all("innerboundaryis")
                drawing.add_area([_vertices(ring) for side in sides for ring in side.children], tags, place)
            case _:
                continue
        count += 1
    return count


def _vertices(geometry: Element) -> list[tuple[float, float]]:
    return [
        _lon_lat(element, vertex.split(","))
        for element in geometry.all("coordinates")
        for vertex in _SPACED_COMMA.sub(",", " ".join(element.text.split())).split()
    ]


def _lon_lat(element: Element, numbers: list[str]) -> tuple[float, float]:
    if len(numbers) < 2 or any(numbers[3:]):
        found = ",".join(numbers)[:40]
        raise element.fault(f"a position should be longitude,latitude and perhaps a height, not {found!r}")
    return element.number(numbers[0]), element.number(numbers[1])
