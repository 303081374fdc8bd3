"""Make the ground from OpenStreetMap's elements. Their order in the file makes no difference."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, groupby

import numpy as np
import shapely
from shapely import LineString, Polygon

from rallypoint.maps.files import InputError
from rallypoint.maps.frame import frame_amid, scale_warnings
from rallypoint.maps.geometry import parts_of, polygons_of, rounded, rounded_shape
from rallypoint.maps.ground import Ground, Landmark, Road, split_at_junctions
from rallypoint.maps.osm.coast import sea_within
from rallypoint.maps.osm.extract import Extract, Relation, Tags, Way
from rallypoint.maps.osm.tags import (
    Cover,
    cover_of,
    is_open_stream,
    place_kind,
    road_speeds,
    word,
)

CREDIT = "© OpenStreetMap contributors"
MARGIN_METRES = 200
"""How far beyond the roads and buildings the rest is kept. An extract may hold a whole forest or river."""

_REMARK = "the server left a remark in the file, as it does when it stops early"
_CUT_ROADS = "roads cut short where their nodes are missing, as at the edge of an extract"
_BROKEN_AREAS = "buildings and other areas left out because their outlines are incomplete"


def assemble(extract: Extract) -> Ground:
    if extract.rows:
        return _Assembly(extract).ground()
    if extract.ways:
        raise InputError("the ways come without their nodes: ask Overpass for `out geom`")
    raise InputError("the map holds nothing" + (f": {_REMARK}" if extract.has_remark else ""))


class _Assembly:
    def __init__(self, extract: Extract) -> None:
        self._extract = extract
        self._ways = [extract.ways[way] for way in sorted(extract.ways)]
        self._highways = [way for way in self._ways if "highway" in way.tags]
        lon_lats = np.frombuffer(extract.lon_lats).reshape(-1, 2)
        on_roads = [
            extract.rows[node] for way in self._highways for node in way.nodes if node in extract.rows
        ]
        self._frame = frame_amid(lon_lats[np.unique(on_roads)] if on_roads else lon_lats)
        self._positions = rounded(self._frame.project(lon_lats))
        self._warnings = [_REMARK] if extract.has_remark else []
        self._flaws: Counter[str] = Counter()

    def ground(self) -> Ground:
        roads = self._roads()
        covers: dict[Cover, list[Polygon]] = {cover: [] for cover in Cover}
        points = list(self._named_nodes())
        for tags, polygons in self._areas():
            if cover := cover_of(tags):
                covers[cover] += polygons
            if kind := place_kind(tags):
                middle = rounded_shape(max(polygons, key=lambda part: part.area).representative_point())
                points.append(Landmark(tags["name"], (middle.x, middle.y), kind))

        lines = [road.line for road in roads]
        streams = self._lines([way for way in self._ways if is_open_stream(way.tags)])
        scenery = Ground(
            water=(*covers[Cover.water], *streams),
            parks=tuple(covers[Cover.park]),
            woods=tuple(covers[Cover.wood]),
            points=tuple(points),
        )
        built = [*lines, *covers[Cover.building]]
        bounds = shapely.total_bounds(built) if built else np.array(scenery.bounds)
        sheet = shapely.box(*(bounds + np.array([-1, -1, 1, 1]) * MARGIN_METRES))
        scenery = scenery.clip(sheet)
        sea = self._sea(sheet, lines)
        return Ground(
            roads=roads,
            buildings=tuple(covers[Cover.building]),
            water=(*sea, *scenery.water),
            parks=scenery.parks,
            woods=scenery.woods,
            points=scenery.points,
            frame=self._frame,
            credit=CREDIT,
            warnings=(
                *self._warnings,
                *(f"{flaw}: {count}" for flaw, count in self._flaws.items() if count),
                *scale_warnings(bounds),
            ),
        )

    def _roads(self) -> tuple[Road, ...]:
        paths, descriptions = [], []
        for way in self._highways:
            runs = self._runs(way)
            self._flaws[_CUT_ROADS] += not self._is_whole(way)
            name = way.tags.get("name") or way.tags.get("ref", "")
            description = word(way.tags, "highway"), name, *road_speeds(way.tags)
            paths += runs
            descriptions += [description] * len(runs)
        pieces = list(split_at_junctions(paths))
        lines = self._draw([rows for _, rows, _, _ in pieces])
        return tuple(
            Road(line, start, end, *descriptions[path])
            for line, (path, _, start, end) in zip(lines, pieces, strict=True)
        )

    def _named_nodes(self) -> Iterator[Landmark]:
        for node, tags in sorted(self._extract.named_nodes.items()):
            if kind := place_kind(tags):
                x, y = self._positions[self._extract.rows[node]].tolist()
                yield Landmark(tags["name"], (x, y), kind)

    def _areas(self) -> Iterator[tuple[Tags, list[Polygon]]]:
        """Each closed way and multipolygon that is a cover or a place, with its polygons."""
        relations = [relation for _, relation in sorted(self._extract.multipolygons.items())]
        areas: list[Way | Relation] = [*self._ways, *relations]
        for area in areas:
            cover = cover_of(area.tags)
            if cover or place_kind(area.tags):
                polygons = self._enclosed(area) if isinstance(area, Way) else self._multipolygon(area)
                if polygons:
                    yield area.tags, polygons
                elif cover:
                    self._flaws[_BROKEN_AREAS] += 1

    def _enclosed(self, way: Way) -> list[Polygon]:
        if len(way.nodes) < 4 or way.nodes[0] != way.nodes[-1] or not self._is_whole(way):
            return []
        polygon = Polygon(self._positions[[self._extract.rows[node] for node in way.nodes]])
        return [polygon] if polygon.is_valid else polygons_of(polygon)

    def _multipolygon(self, relation: Relation) -> list[Polygon]:
        ways = self._extract.ways
        members = [member for member in dict.fromkeys(relation.members) if member.way in ways]
        outer = self._lines([ways[way] for way, role in members if role != "inner"])
        inner = self._lines([ways[way] for way, role in members if role == "inner"])
        # Rings alternate between area and hole, but a hole whose outer ring was cut off is not an area.
        within_outer = shapely.union_all(parts_of(shapely.polygonize([shapely.union_all(outer)]), Polygon))
        alternating = shapely.make_valid(shapely.build_area(shapely.union_all(outer + inner)))
        return polygons_of(shapely.union_all(parts_of(alternating, Polygon)) & within_outer)

    def _sea(self, sheet: Polygon, roads: list[LineString]) -> Sequence[Polygon | LineString]:
        coast = self._lines([way for way in self._ways if word(way.tags, "natural") == "coastline"])
        coast = [line for line in coast if line.length and sheet.intersects(line)]
        sea = sea_within(sheet, coast, roads) if coast else []
        if sea is None:
            self._warnings.append("the coastline is broken, so it is drawn as a line and the sea is left out")
            return Ground(water=tuple(coast)).clip(sheet).water
        return sea

    def _is_whole(self, way: Way) -> bool:
        return all(map(self._extract.rows.__contains__, way.nodes))

    def _runs(self, way: Way) -> list[list[int]]:
        """The rows of each unbroken stretch of a way's nodes, less those repeated at once."""
        rows = [row for row, _ in groupby(map(self._extract.rows.get, way.nodes))]
        runs = ([row for row in run if row is not None] for _, run in groupby(rows, lambda row: row is None))
        return [run for run in runs if len(run) > 1]

    def _lines(self, ways: Sequence[Way]) -> list[LineString]:
        return self._draw([run for way in ways for run in self._runs(way)])

    def _draw(self, paths: Sequence[Sequence[int]]) -> list[LineString]:
        if not paths:
            return []
        owners = np.repeat(np.arange(len(paths)), [len(rows) for rows in paths])
        vertices = self._positions[list(chain.from_iterable(paths))]
        return list(np.asarray(shapely.linestrings(vertices, indices=owners)))
