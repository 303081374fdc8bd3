"""A map's layers, and laying them over one another: roads from one file, sites from another."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from rallypoint.maps.files import InputError
from rallypoint.maps.geometry import Floats, Position, Shape, polygons_of, rounded
from rallypoint.maps.ground import Frame, Ground, Landmark, Road

JOIN_METRES = 2.0
"""A loose end this near another line is taken to meet it."""
FARTHEST_JOIN_METRES = 1000.0
FARTHEST_APART_KM = 100

_NEVER_CROSSED = ("motorway", "motorway_link")


class Casualties(NamedTuple):
    position: Position
    number: int


@dataclass(frozen=True, slots=True)
class Layer:
    """Ground, and what its file says about an exercise.

    `sites` are points that someone marked, unlike a town's shops and schools. `is_drawn` says that its roads
    were joined by where they lie, so that they may have gaps. `file` is the first that it was read from.
    """

    ground: Ground
    sites: tuple[Landmark, ...] = ()
    casualties: tuple[Casualties, ...] = ()
    is_drawn: bool = False
    file: Path | None = field(default=None, compare=False)


def combine(named: Sequence[tuple[str, Layer]], join_metres: float) -> Layer:
    """One layer, in the frame of the first that has roads. Roads of different layers join where they meet."""
    if len(named) == 1:
        return named[0][1]
    base_name, base = next((each for each in named if each[1].ground.roads), named[0])
    layers = [_moved(layer, base.ground, name, base_name) for name, layer in named]
    grounds = [layer.ground for layer in layers]
    networks = [ground.roads for ground in grounds if ground.roads]
    ground = Ground(
        roads=_joined(networks, join_metres) if len(networks) > 1 else base.ground.roads,
        buildings=tuple(shape for ground in grounds for shape in ground.buildings),
        water=tuple(shape for ground in grounds for shape in ground.water),
        parks=tuple(shape for ground in grounds for shape in ground.parks),
        woods=tuple(shape for ground in grounds for shape in ground.woods),
        points=tuple(dict.fromkeys(point for ground in grounds for point in ground.points)),
        frame=base.ground.frame,
        credit="; ".join(dict.fromkeys(ground.credit for ground in grounds if ground.credit)),
        warnings=tuple(f"{name}: {warning}" for name, layer in named for warning in layer.ground.warnings),
    )
    return Layer(
        ground,
        tuple(dict.fromkeys(site for layer in layers for site in layer.sites)),
        tuple(group for layer in layers for group in layer.casualties),
        is_drawn=len(networks) > 1 or base.is_drawn,
    )


def _moved(layer: Layer, base: Ground, name: str, base_name: str) -> Layer:
    old, new = layer.ground.frame, base.frame
    if old == new:
        return layer
    if old is None or new is None:
        nowhere, somewhere = (name, base_name) if old is None else (base_name, name)
        raise InputError(
            f"{nowhere} has no place on Earth and {somewhere} has one, so they can't be combined"
        )
    moved = _transformed(layer, lambda positions: rounded(new.project(old.unproject(positions))), new)
    apart_km = shapely.box(*moved.ground.bounds).envelope.distance(shapely.box(*base.bounds).envelope) / 1000
    if apart_km > FARTHEST_APART_KM:
        raise InputError(
            f"{name} lies {apart_km:,.0f} km from {base_name}, at {old.lat:g}, {old.lon:g}: "
            "see whether its latitudes and longitudes are swapped, or it needs --crs"
        )
    return moved


def _transformed(layer: Layer, move: Callable[[Floats], Floats], frame: Frame) -> Layer:
    def shapes(old: Sequence[Shape]) -> tuple[Shape, ...]:
        return tuple(shapely.transform(np.array(old, dtype=object), move))

    def areas(old: Sequence[shapely.Polygon]) -> tuple[shapely.Polygon, ...]:
        return tuple(
            part for area in shapes(old) for part in ([area] if area.is_valid else polygons_of(area))
        )

    ground = layer.ground
    old = [each.position for each in (*ground.points, *layer.sites)] + [at for at, _ in layer.casualties]
    new = {at: (x, y) for at, (x, y) in zip(old, move(np.array(old).reshape(-1, 2)).tolist(), strict=True)}
    lines = shapes([road.line for road in ground.roads])
    ground = replace(
        ground,
        roads=tuple(replace(road, line=line) for road, line in zip(ground.roads, lines, strict=True)),
        buildings=areas(ground.buildings),
        water=(
            *areas([shape for shape in ground.water if isinstance(shape, shapely.Polygon)]),
            *shapes([shape for shape in ground.water if isinstance(shape, shapely.LineString)]),
        ),
        parks=areas(ground.parks),
        woods=areas(ground.woods),
        points=tuple(replace(point, position=new[point.position]) for point in ground.points),
        frame=frame,
    )
    sites = tuple(replace(site, position=new[site.position]) for site in layer.sites)
    casualties = tuple(Casualties(new[position], number) for position, number in layer.casualties)
    return Layer(ground, sites, casualties, layer.is_drawn)


def _joined(networks: Sequence[Sequence[Road]], metres: float) -> tuple[Road, ...]:
    from rallypoint.maps.joining import Lines, Way, join  # One layer alone should not wait for scipy.

    roads = [road for network in networks for road in network]
    vertices, owners = shapely.get_coordinates([road.line for road in roads], return_index=True)
    lines = Lines(
        vertices,
        owners,
        [Way(road.kind, road.name, road.drive_kmh, road.walk_kmh) for road in roads],
        is_raised=np.array([road.kind in _NEVER_CROSSED for road in roads]),
        layer=np.repeat(np.arange(len(networks)), [len(network) for network in networks]),
    )
    return join(lines, metres)[0]
