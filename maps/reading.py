"""Read a map from one file or from several layers, in any format, and describe it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import shapely

from rallypoint.maps.collector import collector_paused
from rallypoint.maps.files import InputError
from rallypoint.maps.formats import Content, contents
from rallypoint.maps.gis.drawing import Drawing
from rallypoint.maps.ground import Ground, Travel
from rallypoint.maps.layers import FARTHEST_JOIN_METRES, JOIN_METRES, Layer, combine
from rallypoint.maps.mapfile import ground_from_data, ground_to_data, write_map
from rallypoint.maps.markup import Element, read_tree
from rallypoint.maps.packing import read_bytes
from rallypoint.maps.robocup import City, with_scenario

__all__ = [
    "Description",
    "describe",
    "ground_from_data",
    "ground_to_data",
    "read_layers",
    "read_map",
    "write_map",
]


@dataclass(frozen=True, slots=True)
class Description:
    """A map in figures, before anything is pruned.

    `road_km` counts each road open to the travel mode once, whichever way it runs.
    `components` is how many separate pieces those roads form, ignoring direction.
    """

    road_km: float
    components: int
    buildings: int
    points: int
    warnings: tuple[str, ...]


def read_map(path: str | Path) -> Ground:
    """Read a map, or raise `InputError` with the file, the place and the cause."""
    return read_layers([path]).ground


def read_layers(
    paths: Sequence[str | Path],
    *,
    crs: str | None = None,
    join_metres: float = JOIN_METRES,
    columns: Mapping[str, str] | None = None,
) -> Layer:
    """Read files and lay them over one another, or raise `InputError`.

    `crs` overrules a lone file's coordinate system; of several files, it serves those that have none or
    contradict theirs. A loose end joins a line within `join_metres`. `columns` maps a table's headings.
    """
    if not 0 <= join_metres <= FARTHEST_JOIN_METRES:
        raise InputError(f"--join takes 0 to {FARTHEST_JOIN_METRES:,.0f} metres, not {join_metres:g}")
    with collector_paused():  # It would take half the time on a city.
        found: list[tuple[str | Path, str, Content]] = []
        for path in paths:
            with _blaming(path):
                found += [(path, *each) for each in contents(Path(path), columns or {})]
        scenarios = [(path, each) for path, _, each in found if isinstance(each, Element)]
        if scenarios and (len(scenarios) > 1 or not any(isinstance(each, City) for _, _, each in found)):
            raise InputError("a RoboCup scenario goes with its map: give one of each", scenarios[0][0])
        layers = []
        for path, name, content in found:
            if isinstance(content, City):
                layers.append((name, _populated(content, Path(path), scenarios)))
            elif isinstance(content, Layer):
                layers.append((name, content))
            elif isinstance(content, Drawing) and content.xy:
                with _blaming(path):
                    layers.append((name, _drawn(content, crs, len(paths) == 1, join_metres)))
        return replace(_finished(layers, found, join_metres), file=Path(paths[0]))


def describe(ground: Ground, travel: Travel) -> Description:
    from rallypoint.maps.topology import count_components  # Reading alone should not wait for scipy.

    roads = [road for road in ground.roads if road.allows(travel)]
    return Description(
        road_km=round(float(shapely.length([road.line for road in roads]).sum()) / 1000, 3),
        components=count_components(roads),
        buildings=len(ground.buildings),
        points=len(ground.points),
        warnings=ground.warnings + (() if roads else (f"no road is open to travel mode '{travel}'",)),
    )


@contextmanager
def _blaming(path: str | Path) -> Iterator[None]:
    try:
        yield
    except InputError as fault:
        raise InputError(fault.cause, path, fault.line, fault.column) from None


def _drawn(drawing: Drawing, crs: str | None, is_alone: bool, join_metres: float) -> Layer:
    from rallypoint.maps.gis.assembly import assemble  # These wait for scipy and pyproj.
    from rallypoint.maps.gis.systems import place_as_stated, place_as_told

    xy = np.frombuffer(drawing.xy).reshape(-1, 2)
    if crs and (is_alone or drawing.crs is None):
        return assemble(drawing, place_as_told(xy, crs), join_metres)
    try:
        placed = place_as_stated(xy, drawing.crs)
    except InputError:
        if not crs:
            raise
        placed = place_as_told(xy, crs)
    return assemble(drawing, placed, join_metres)


def _populated(city: City, path: Path, scenarios: Sequence[tuple[str | Path, Element]]) -> Layer:
    """RoboCup's map with the scenario that was given, or else with the one that it keeps beside the map."""
    for given, scenario in scenarios:
        with _blaming(given):
            return with_scenario(city, scenario)
    beside = path.with_name("scenario.xml")
    try:
        return with_scenario(city, read_tree(read_bytes(beside))) if beside.is_file() else Layer(city.ground)
    except InputError as fault:
        return _warned(Layer(city.ground), [f"{beside.name} is not used: {fault.cause}"])


def _finished(
    layers: Sequence[tuple[str, Layer]], found: Sequence[tuple[str | Path, str, Content]], join_metres: float
) -> Layer:
    empty = [
        "; ".join((f"{name} holds no points, lines or areas", *content.warnings()))
        for _, name, content in found
        if isinstance(content, Drawing) and not content.xy
    ]
    if not layers:
        raise InputError("; ".join(empty) or "the map holds nothing", found[0][0] if found else None)
    whole = _warned(combine(layers, join_metres), empty)
    if not whole.is_drawn:
        return whole
    from rallypoint.maps.gaps import gaps_and_islands

    return _warned(whole, gaps_and_islands(whole.ground.roads, whole.ground.frame))


def _warned(layer: Layer, warnings: Sequence[str]) -> Layer:
    if not warnings:
        return layer
    return replace(layer, ground=replace(layer.ground, warnings=(*layer.ground.warnings, *warnings)))
