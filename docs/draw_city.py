"""Draw the city and its airport, on which the shipped patrols are played: `python docs/draw_city.py`.

Both are invented. The plan's units are ten metres, as for the park.
"""

import math
from collections.abc import Iterator, Sequence
from random import Random

import shapely
from draw_park import FILE, Street, curve, plots
from shapely import LineString, Polygon

from rallypoint.maps.geometry import Position, polygons_of, rounded_shape
from rallypoint.maps.ground import Ground, Road, split_at_junctions
from rallypoint.maps.reading import write_map
from rallypoint.maps.speeds import WALKING_KMH

KMH = {"primary": 50.0, "secondary": 40.0, "residential": 30.0, "service": 25.0}
AVENUES = (
    *("West Wall", "Tanner Street", "Abbey Road", "King Street", "Corn Street", "West Quay"),
    *("East Quay", "Foundry Street", "Union Street", "Linden Avenue", "East Wall"),
)
STREETS = (
    *("South Wall", "Rope Walk", "Mill Street", "Market Street"),
    *("High Street", "Castle Street", "College Road", "North Wall"),
)
LAST_ON_WEST_BANK = 5
BRIDGES = {1: "Rope Bridge", 4: "Old Bridge", 6: "College Bridge"}
GREENS = {(1, 5), (3, 1), (8, 3), (7, 5)}
"""Blocks, by the corner at their south-west."""
CLOSED = {
    ((1, 3), (2, 3)),
    ((3, 5), (3, 6)),
    ((8, 1), (9, 1)),
    ((9, 5), (9, 6)),
    ((2, 1), (2, 2)),
    ((7, 2), (7, 3)),
}
APPROACHES = {
    "Coast Road": ((0, 2), (-330, -70)),
    "Moor Road": ((0, 6), (-300, 150)),
    "North Road": ((3, 7), (-50, 260)),
    "Ferry Road": ((2, 0), (-90, -250)),
    "Airport Road": ((10, 4), (340, 40)),
    "Hill Road": ((8, 7), (120, 250)),
    "Dock Road": ((8, 0), (100, -240)),
}

AIRPORT_ROADS = {
    "primary": {"Airport Road": "100,0 100,18 100,34"},
    "secondary": {
        "Terminal Loop": "100,34 122,38 138,52 126,68 100,72 74,68 62,52 78,38 100,34",
        "Cargo Road": "138,52 164,50 190,58 204,78",
        "Fuel Road": "62,52 38,50 14,58 2,78",
    },
    "service": {
        "Perimeter Track": "2,78 -8,104 0,146 50,152 100,152 150,152 204,146 212,104 204,78",
        "Apron Way": "2,78 24,96 60,102 100,102 140,102 180,96 204,78",
        "West Link": "74,68 62,82 60,102",
        "East Link": "126,68 138,82 140,102",
        "Car Park Lane": "78,38 86,52 114,52 122,38",
        "Station Approach": "100,18 128,16 152,28 164,50",
        "Hotel Drive": "100,18 72,16 48,28 38,50",
    },
}
AIRPORT_BUILDINGS = (
    "70,75 130,75 130,85 124,85 124,98 120,98 120,85 102,85 102,98 98,98 98,85 80,85 80,98 76,98 76,85 70,85",
    "88,55 112,55 112,66 88,66",
    "160,58 182,64 179,76 157,70",
    "150,78 172,80 171,91 149,90",
    "116,20 136,22 135,28 115,26",
    "58,26 74,21 76,28 60,33",
    "38,78 54,80 53,93 37,91",
    "170,102 175,102 175,107 170,107",
)
FUEL_TANKS = ((200, 660), (290, 630), (240, 745), (330, 715))
RUNWAY = shapely.box(60, 1250, 1980, 1310) | shapely.box(200, 1120, 1840, 1145)


def corner(avenue: int, street: int) -> Position:
    """The grid leans with the river, and is wider apart across it."""
    x = 250 * avenue + 90 * (avenue > LAST_ON_WEST_BANK) + 75 * math.sin(0.8 * street + 0.25 * avenue)
    return round(x), round(235 * street + 55 * math.sin(0.55 * avenue + 0.3 * street))


def city_streets() -> Iterator[Street]:
    for a, avenue in enumerate(AVENUES):
        for s in range(len(STREETS) - 1):
            if ((a, s), (a, s + 1)) not in CLOSED:
                yield Street(_class_of(avenue), avenue, [corner(a, s), corner(a, s + 1)])
    for s, street in enumerate(STREETS):
        for a in range(len(AVENUES) - 1):
            name = BRIDGES.get(s) if a == LAST_ON_WEST_BANK else street
            if name and ((a, s), (a + 1, s)) not in CLOSED:
                yield Street(_class_of(name), name, [corner(a, s), corner(a + 1, s)])
    for name, (gate, (east, north)) in APPROACHES.items():
        x, y = corner(*gate)
        yield Street("primary", name, [(x, y), (x + east, y + north)])


def _class_of(name: str) -> str:
    is_main = name.endswith(("Wall", "Bridge")) or name in ("High Street", "King Street", "Union Street")
    return "secondary" if is_main else "residential"


def joined(streets: Sequence[Street]) -> tuple[Road, ...]:
    roads = []
    for index, vertices, start, end in split_at_junctions([street.vertices for street in streets]):
        kind, name, _ = streets[index]
        roads.append(Road(LineString(vertices), start, end, kind, name, (KMH[kind],) * 2, (WALKING_KMH,) * 2))
    return tuple(roads)


def draw_city() -> Ground:
    roads, dice = joined(list(city_streets())), Random(3)
    banks = [
        (corner(LAST_ON_WEST_BANK, s), corner(LAST_ON_WEST_BANK + 1, s)) for s in range(-1, len(STREETS) + 1)
    ]
    river = LineString(
        curve(" ".join(f"{(w[0] + e[0]) / 20},{(w[1] + e[1]) / 20}" for w, e in banks))
    ).buffer(95)
    blocks = (
        Polygon([corner(a, s), corner(a + 1, s), corner(a + 1, s + 1), corner(a, s + 1)])
        for a, s in sorted(GREENS)
    )
    greens = [rounded_shape(block.buffer(-16)) for block in blocks]
    obstacles = shapely.GeometryCollection([river, *greens, *(road.line for road in roads)])
    houses: list[Polygon] = []
    for house in (house for road in roads if road.kind != "primary" for house in plots(road, dice)):
        if house.distance(obstacles) > 11 and not shapely.dwithin(house, houses[-400:], 3).any():
            houses.append(rounded_shape(house))
    return Ground(roads, tuple(houses), (rounded_shape(river.simplify(1)),), tuple(greens))


def draw_airport() -> Ground:
    streets = [
        Street(kind, name, curve(knots))
        for kind, named in AIRPORT_ROADS.items()
        for name, knots in named.items()
    ]
    buildings = [
        Polygon([[10 * int(n) for n in at.split(",")] for at in each.split()]) for each in AIRPORT_BUILDINGS
    ]
    tanks = [rounded_shape(shapely.Point(at).buffer(32, 4)) for at in FUEL_TANKS]
    exits = (shapely.box(x - 12, 1080, x + 12, 1260) for x in (212, 750, 1290, 1828))
    grass = Polygon([*curve("-2,108 4,143 50,148 150,148 200,143 207,108"), (1800, 1090), (240, 1090)])
    meadows = polygons_of(grass.buffer(0) - shapely.union_all([RUNWAY, *exits]))
    return Ground(joined(streets), (*buildings, *tanks), parks=tuple(map(rounded_shape, meadows)))


if __name__ == "__main__":
    write_map(draw_city(), FILE.with_name("city.json.gz"))
    write_map(draw_airport(), FILE.with_name("airport.json.gz"))
