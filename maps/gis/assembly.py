"""Make a layer of ground from a drawing."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from shapely import LineString, Polygon

from rallypoint.maps.frame import frame_amid, scale_warnings
from rallypoint.maps.geometry import Floats, polygons_of, rounded, rounded_shape
from rallypoint.maps.gis.drawing import MOST_CASUALTIES, Drawing, Feature, listed
from rallypoint.maps.gis.meaning import NOT_ROADS, as_area, as_line, is_off_the_ground, point_kind
from rallypoint.maps.gis.systems import Placed
from rallypoint.maps.ground import Ground, Landmark, Road
from rallypoint.maps.joining import Indexes, Lines, Way, join
from rallypoint.maps.layers import Casualties, Layer
from rallypoint.maps.osm.extract import Tags
from rallypoint.maps.osm.tags import (
    PLACE_KEYS,
    Cover,
    cover_of,
    is_open_stream,
    place_kind,
    road_speeds,
    word,
)

USUAL_FOOTPRINT_M2 = 5_000
LARGEST_FOOTPRINT_M2 = 200_000
"""Areas of no stated kind are buildings if most are below the first size, but for any above the second."""


def assemble(drawing: Drawing, placed: Placed, join_metres: float) -> Layer:
    frame = frame_amid(placed.coordinates) if placed.on_earth else None
    positions = rounded(frame.project(placed.coordinates) if frame else placed.coordinates)
    lines = [Feature(as_line(tags), runs) for tags, runs in drawing.lines]
    areas = [Feature(as_area(tags), runs) for tags, runs in drawing.areas]
    # A square or a roundabout that is saved as an area is a road round its edge.
    ways = [each for each in (*lines, *areas) if "highway" in each.tags]
    streams = [line for line in lines if "highway" not in line.tags and is_open_stream(line.tags)]
    if drawing.junctions:
        roads, warnings = _linked(ways, drawing.junctions, positions), list[str]()
    else:
        roads, warnings = join(_lines(ways, positions), join_metres)
    if others := sum("highway" not in line.tags for line in lines) - len(streams):
        warnings.append(f"lines that are neither roads nor streams are left out: {others:,}")

    covers, places = _covers([area for area in areas if "highway" not in area.tags], positions, warnings)
    points, casualties = _points(drawing.points, positions, warnings)
    ground = Ground(
        roads=roads,
        buildings=tuple(covers[Cover.building]),
        water=(*covers[Cover.water], *_shapes(streams, positions)),
        parks=tuple(covers[Cover.park]),
        woods=tuple(covers[Cover.wood]),
        points=(*points, *places),
        frame=frame,
        credit=drawing.credit,
        warnings=(
            *placed.warnings,
            *drawing.warnings(),
            *warnings,
            *(scale_warnings(positions) if frame else ()),
        ),
    )
    sites = tuple(point for point in points if point.name)
    return Layer(ground, sites, tuple(casualties), is_drawn=not drawing.junctions)


def _gathered(runs: Sequence[range], positions: Floats) -> tuple[Floats, Indexes]:
    """The vertices of the runs, and for each the run that it is in."""
    starts, sizes = np.array([(run.start, len(run)) for run in runs], dtype=np.intp).reshape(-1, 2).T
    rows = np.arange(sizes.sum()) + np.repeat(starts - (sizes.cumsum() - sizes), sizes)
    return positions[rows], np.repeat(np.arange(len(runs)), sizes)


def _shapes(lines: Sequence[Feature], positions: Floats) -> list[LineString]:
    vertices, owners = _gathered([line.runs[0] for line in lines], positions)
    return list(np.asarray(shapely.linestrings(vertices, indices=owners))) if lines else []


def _way_of(tags: Tags) -> Way:
    return Way(word(tags, "highway"), tags.get("name") or tags.get("ref", ""), *road_speeds(tags))


def _lines(ways: Sequence[Feature], positions: Floats) -> Lines:
    vertices, owners = _gathered([way.runs[0] for way in ways], positions)
    is_raised = np.array([is_off_the_ground(way.tags) for way in ways], dtype=bool)
    return Lines(vertices, owners, [_way_of(way.tags) for way in ways], is_raised)


def _linked(
    ways: Sequence[Feature], junctions: Sequence[tuple[int, int]], positions: Floats
) -> tuple[Road, ...]:
    return tuple(
        Road(line, start, end, *_way_of(way.tags))
        for way, line, (start, end) in zip(ways, _shapes(ways, positions), junctions, strict=True)
    )


def _covers(
    areas: Sequence[Feature], positions: Floats, warnings: list[str]
) -> tuple[dict[Cover | None, list[Polygon]], list[Landmark]]:
    """The polygons of each cover, and a point for each area that is a named place, such as a hospital."""
    covers: dict[Cover | None, list[Polygon]] = defaultdict(list)
    places: list[Landmark] = []
    if not areas:
        return covers, places
    vertices, ring_of_vertex = _gathered([run for area in areas for run in area.runs], positions)
    owners = np.repeat(np.arange(len(areas)), [len(area.runs) for area in areas])
    polygons = np.asarray(
        shapely.polygons(np.asarray(shapely.linearrings(vertices, indices=ring_of_vertex)), indices=owners)
    )
    sizes = shapely.area(polygons)
    is_unknown = np.array(
        [not any(key in tags for key in (*NOT_ROADS, "segment", "place")) for tags, _ in areas]
    )
    are_footprints = is_unknown.any() and np.median(sizes[is_unknown]) <= USUAL_FOOTPRINT_M2
    is_footprint = is_unknown & are_footprints & (sizes <= LARGEST_FOOTPRINT_M2)
    left_out = []
    for (tags, _), polygon, is_valid, is_building in zip(
        areas, polygons, shapely.is_valid(polygons), is_footprint, strict=True
    ):
        parts = [polygon] if is_valid else polygons_of(polygon)
        cover = Cover.building if is_building else cover_of(tags)
        covers[cover] += parts
        if parts and "name" in tags and word(tags, *PLACE_KEYS) and (kind := place_kind(tags)):
            middle = rounded_shape(parts[0].representative_point())
            places.append(Landmark(tags["name"], (middle.x, middle.y), kind))
        elif not (cover and parts):
            left_out.append(tags.get("name", "")[:40])
    if left_out:
        names = listed([name for name in left_out if name])
        warnings.append(
            f"areas that are flat, or not buildings, water, parks or woods, are left out: {len(left_out):,}"
            + f" ({names})" * bool(names)
        )
    return covers, places


def _points(
    features: Sequence[Feature], positions: Floats, warnings: list[str]
) -> tuple[list[Landmark], list[Casualties]]:
    points, casualties, uncounted = [], [], []
    for (tags, _), (x, y) in zip(
        features, positions[[runs[0].start for _, runs in features]].tolist(), strict=True
    ):
        points.append(Landmark(tags.get("name", ""), (x, y), point_kind(tags)))
        if count := tags.get("casualties"):
            if count.isdecimal() and int(count) <= MOST_CASUALTIES:
                casualties.append(Casualties((x, y), int(count)))
            else:
                uncounted.append(repr(count[:20]))
    if uncounted:
        warnings.append(
            f"casualties that are not a count up to {MOST_CASUALTIES:,} are ignored: {listed(uncounted)}"
        )
    return points, casualties
