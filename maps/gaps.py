"""Tell where a network of drawn lines fails to hang together."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from rallypoint.maps.frame import Frame
from rallypoint.maps.ground import Road
from rallypoint.maps.positions import show_lat_lon
from rallypoint.maps.topology import numbered_ends, parts_of_roads

GAP_METRES = 25.0
"""A loose end this near a road that it has no way to reach was probably meant to meet it."""
MOST_SHOWN = 3


def gaps_and_islands(roads: Sequence[Road], frame: Frame | None) -> list[str]:
    if not roads or not (parts := parts_of_roads(roads)).any():
        return []
    lines = np.array([road.line for road in roads], dtype=object)
    part_km = np.bincount(parts, shapely.length(lines)) / 1000
    islands = np.argsort(-part_km, kind="stable")[1:]
    firsts = shapely.get_point(lines[np.unique(parts, return_index=True)[1]], 0)
    longest = [f"{part_km[part]:,.2f} km at {_show(firsts[part], frame)}" for part in islands[:MOST_SHOWN]]
    warnings = [
        f"islands that no road joins to the main network: {len(islands):,}, "
        f"with {part_km[islands].sum():,.2f} of {part_km.sum():,.2f} km ({'; '.join(longest)})"
    ]

    ends = numbered_ends(roads)
    loose, sides = np.nonzero(np.bincount(ends.ravel())[ends] == 1)
    tips = shapely.get_point(lines[loose], -sides)
    tip, near = shapely.STRtree(lines).query(tips, "dwithin", GAP_METRES)
    gaps: dict[frozenset[int], tuple[float, int]] = {}
    is_apart = parts[loose[tip]] != parts[near]
    tip, near = tip[is_apart], near[is_apart]
    for metres, at, road in sorted(
        zip(shapely.distance(tips[tip], lines[near]).tolist(), tip, near, strict=True)
    ):
        gaps.setdefault(frozenset((parts[loose[at]], parts[road])), (metres, at))
    if gaps:
        found = list(gaps.values())
        narrowest = [f"{metres:.1f} m at {_show(tips[at], frame)}" for metres, at in found[:MOST_SHOWN]]
        warnings.append(
            f"gaps between a loose end and another piece of the network: {len(found):,} "
            f"({'; '.join(narrowest)}). --join {math.floor(found[-1][0]) + 1} closes them"
        )
    return warnings


def _show(point: shapely.Point, frame: Frame | None) -> str:
    x, y = point.x, point.y
    return show_lat_lon(*frame.to_lat_lon((x, y))) if frame else f"x {x:.0f}, y {y:.0f}"
