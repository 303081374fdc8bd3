"""Titles for generated sites, from what the map calls the places near them."""

from collections import Counter
from collections.abc import Sequence

import shapely

from rallypoint.maps.geometry import Floats
from rallypoint.maps.ground import Ground

NAMING_METRES = 120.0
STREET_METRES = 600.0
"""A site takes the name of a point within the first distance, and else of a street within the second."""


def titles_at(ground: Ground, positions: Floats, given: Sequence[str] = ()) -> list[str]:
    """A different title for each site: the one given, or else that of a point or street nearby."""
    points = [point for point in ground.points if point.name and point.kind not in ("hospital", "clinic")]
    streets = [road for road in ground.roads if road.name]
    titles = list(given) or [""] * len(positions)
    for site, point in _nearest(positions, [shapely.Point(p.position) for p in points], NAMING_METRES):
        if not titles[site] and points[point].name not in titles:
            titles[site] = points[point].name
    for site, street in _nearest(positions, [street.line for street in streets], STREET_METRES):
        titles[site] = titles[site] or streets[street].name
    uses: Counter[str] = Counter()
    for site, title in enumerate(titles):
        title = " ".join(title.split())[:60].strip()
        uses[title] += 1
        titles[site] = f"{title} ({uses[title]})" if title and uses[title] > 1 else title
    return titles


def _nearest(positions: Floats, shapes: Sequence[shapely.Geometry], metres: float) -> list[list[int]]:
    """Pairs of a position's index and its nearest shape's, where one is so near."""
    return sorted(shapely.STRtree(shapes).query_nearest(shapely.points(positions), metres).T.tolist())
