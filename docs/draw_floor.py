"""Draw the floor on which the mail robots work: `python docs/draw_floor.py` rewrites its file.

The building is invented: two long wings and two courtyards, in metres, with x east and y north.
"""

from collections.abc import Iterator
from pathlib import Path

import shapely
from shapely import LineString, Point, Polygon, affinity

from rallypoint.maps.geometry import Position, polygons_of, rounded_shape
from rallypoint.maps.ground import Ground, Landmark, Road, split_at_junctions
from rallypoint.maps.reading import write_map

FILE = Path(__file__).parents[1] / "scenarios" / "exercises" / "floor.json.gz"
ROBOT_KMH = (4.0, 4.0)
WALL = 0.25
HALF_CORRIDOR = 2.0
ROOM_DEPTH = 10.0

CORRIDORS = {
    "Library Corridor": ((0, 48), (56, 48)),
    "Laboratory Corridor": ((56, 48), (112, 48)),
    "Entrance Corridor": ((0, 0), (56, 0)),
    "Workshop Corridor": ((56, 0), (112, 0)),
    "West Gallery": ((0, 0), (0, 48)),
    "Central Hall": ((56, 0), (56, 48)),
    "East Gallery": ((112, 0), (112, 48)),
    "Garden Passage": ((56, 24), (112, 24)),
}
ROWS = (
    # The corridor's y, the side that the rooms are on, and each room's west and east wall.
    (48, 1, "-2 Library 24 - 33 Archive 46 - 54 Seminar_room 72 - 81 Vision_lab 98 Robotics_lab 114"),
    (48, -1, "2 - 12 Reading_room 28 - 38 Print_room 54"),
    (48, -1, "58 - 68 Server_room 82 - 94 Electronics_lab 110"),
    (0, 1, "2 Accounts 18 - 28 - 38 Mail_room 54"),
    (0, 1, "58 - 70 Stores 86 - 98 - 110"),
    (0, -1, "-2 Dean's_office 14 - 23 Reception 42 - 50 Cafeteria 76 - 86 Workshop 104 - 114"),
)
"""A dash is a room that gets no mail."""
COURTYARDS = ((3, 13, 53, 35), (59, 27, 109, 35), (59, 13, 109, 21))


def rooms() -> Iterator[tuple[str, Polygon, Position, Position]]:
    """Each with its name, its walls, its door on the corridor, and where a robot stops inside."""
    for y, side, row in ROWS:
        words = row.split()
        for west, name, east in zip(words[::2], words[1::2], words[2::2], strict=False):
            near, middle = y + side * HALF_CORRIDOR, (float(west) + float(east)) / 2
            walls = shapely.box(float(west), near, float(east), near + side * ROOM_DEPTH)
            inside = (middle, near + side * ROOM_DEPTH / 2)
            yield name.replace("_", " ").strip("-"), walls.buffer(-WALL), (middle, y), inside


def draw_roads() -> tuple[Road, ...]:
    doors = [(name, door, inside) for name, _, door, inside in rooms() if name]
    knots = {*(door for _, door, _ in doors), *(end for ends in CORRIDORS.values() for end in ends)}
    paths: list[list[Position]] = [
        sorted(knot for knot in knots if LineString(ends).intersects(Point(knot)))
        for ends in CORRIDORS.values()
    ]
    paths += [[door, inside] for _, door, inside in doors]
    labels = [(name, "service") for name in CORRIDORS] + [(f"{name} door", "footway") for name, _, _ in doors]
    return tuple(
        Road(LineString(vertices), start, end, labels[path][1], labels[path][0], ROBOT_KMH, ROBOT_KMH)
        for path, vertices, start, end in split_at_junctions(paths)
    )


def draw_floor() -> Ground:
    pond = rounded_shape(affinity.scale(Point(28, 24).buffer(5), 1.9, 1))
    lawns = shapely.union_all([shapely.box(*yard).buffer(-2).buffer(2) for yard in COURTYARDS]) - pond
    return Ground(
        roads=draw_roads(),
        buildings=tuple(rounded_shape(walls) for _, walls, _, _ in rooms()),
        water=(pond,),
        parks=tuple(polygons_of(lawns)),
        points=tuple(Landmark(name, inside, "office") for name, _, _, inside in rooms() if name),
    )


if __name__ == "__main__":
    write_map(draw_floor(), FILE)
