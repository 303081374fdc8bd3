"""Lay what every kind of scenario file has on its ground, and refuse what is wrong only there."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import shapely
from shapely import Point, Polygon

from rallypoint.maps.files import InputError
from rallypoint.maps.ground import Ground, Position
from rallypoint.maps.network import Network
from rallypoint.scenarios.file.schema import LocationSection, Place, ScenarioFile, ZoneSection
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.model import Location
from rallypoint.scenarios.values import Fault, KeyPath, fold, quoted, unknown

FARTHEST_FROM_ROAD_METRES = 300.0


class Layout:
    """The network, with a junction for each site and the base. Whatever does not fit raises `Fault`."""

    def __init__(self, file: ScenarioFile, ground: Ground, usual_base: str | None = None) -> None:
        """Where the file names no base, it is at the site given, or else at the first."""
        self._file, self._ground = file, ground
        places = self.places = Places(ground, file.sites)
        positions = [places.find(site.at, "sites", name, "at") for name, site in file.sites.items()]
        base = places.find(file.base or file.sites[usual_base or next(iter(file.sites))].at, "base")
        try:
            self.network = Network(ground, file.travel, [*positions, base])
        except InputError as fault:
            raise Fault(fault.cause, "travel") from None
        self._check_stops()
        self.base = self.network.stops[-1]
        self.landmarks = {
            name: Location(
                name,
                site.title or places.title(site.at) or name.replace("_", " ").capitalize(),
                position,
                junction,
            )
            for (name, site), position, junction in zip(
                file.sites.items(), positions, self.network.stops, strict=False
            )
        }

    def briefing_fields(self) -> dict[str, Any]:
        """Those of every `Briefing`, but for its team and sites."""
        file = self._file
        zones = tuple(_zone(zone, self.places, "dead_zones", at) for at, zone in enumerate(file.dead_zones))
        return {
            "kind": file.kind,
            "minutes": file.minutes,
            "ground": self._ground,
            "network": self.network,
            "base": self.base,
            "dead_zones": zones,
            "roads": file.roads,
            "link": file.link,
        }

    def scenario_fields(self) -> dict[str, Any]:
        """Those of every `Scenario`, but for its briefing."""
        file = self._file
        return {
            "title": file.title,
            "description": file.description,
            "ground_seed": file.ground_seed,
            "source": file.as_source(),
            "guidance": Guidance(),
        }

    def road_at(self, place: Place, *path: str | int) -> int:
        position = self.places.find(place, *path)
        road = self.network.nearest_road(position)
        self._check_gap(self.network.lines[road].distance(Point(position)), path)
        return road

    def junction_at(self, place: Place, *path: str | int) -> int:
        """A site's own junction, or else the nearer end of the nearest road."""
        if place.name is not None and (site := self.landmarks.get(fold(place.name))):
            return site.junction
        network, road, position = self.network, self.road_at(place, *path), self.places.find(place, *path)
        return min(
            network.tail[2 * road : 2 * road + 2], key=lambda end: math.dist(network.positions[end], position)
        )

    def _check_stops(self) -> None:
        sites = list(self._file.sites)
        paths: list[KeyPath] = [*(("sites", name, "at") for name in sites), ("base",)]
        for path, gap in zip(paths, self.network.stop_gaps, strict=True):
            self._check_gap(gap, path)
        taken: dict[int, str] = {}
        for name, junction in zip(sites, self.network.stops, strict=False):
            if taken.setdefault(junction, name) != name:
                cause = f"this meets the road at the same point as {taken[junction]}"
                raise Fault(f"{cause}: move one, or make them one site", "sites", name, "at")

    def _check_gap(self, metres: float, path: KeyPath) -> None:
        if not metres <= FARTHEST_FROM_ROAD_METRES:
            raise Fault(
                f"this is {metres:,.0f} m from the nearest road that the team can reach and leave "
                f"(travel: {self.network.travel}), and the limit is {FARTHEST_FROM_ROAD_METRES:.0f} m",
                *path,
            )


class Places:
    """Turns each way of writing a place into local metres."""

    def __init__(self, ground: Ground, sites: Mapping[str, LocationSection]) -> None:
        self._ground, self._sites = ground, sites

    @cached_property
    def _points(self) -> Mapping[str, dict[Position, str]]:
        points: dict[str, dict[Position, str]] = {}
        for point in self._ground.points:
            points.setdefault(fold(point.name), {})[point.position] = point.name
        return points

    def find(self, place: Place, *path: str | int) -> Position:
        if place.name is not None:
            return self._named(place.name, path)
        frame = self._ground.frame
        if place.lat is not None and place.lon is not None:
            if frame is None:
                raise Fault("this map is not tied to the globe, so give [x, y] in metres", *path)
            return frame.to_local(place.lat, place.lon)
        x, y = place.x or 0.0, place.y or 0.0
        for lat, lon in ((x, y), (y, x)):
            # Degrees read as metres would pass unnoticed, as a place in the middle of the map.
            if frame and abs(lat - frame.lat) < 0.3 and abs(lon - frame.lon) < 0.3 and (x % 1 or y % 1):
                raise Fault(f"these look like degrees: write {{lat: {lat}, lon: {lon}}}", *path)
        return x, y

    def title(self, place: Place) -> str:
        return next(iter(self._points[fold(place.name)].values())) if place.name is not None else ""

    def _named(self, name: str, path: KeyPath) -> Position:
        if path[0] != "sites" and (site := self._sites.get(fold(name))):
            return self.find(site.at, "sites", fold(name), "at")
        found = self._points.get(fold(name))
        if not found:
            names = [
                *(point.name for point in self._ground.points),
                *(self._sites if path[0] != "sites" else ()),
            ]
            hint = " (write metres as [x, y], and degrees as {lat: 43.73, lon: 7.42})" if "," in name else ""
            raise Fault(unknown("point", name, dict.fromkeys(names)) + hint, *path)
        if len(found) > 1:
            choices = " or ".join(f"[{x:.0f}, {y:.0f}]" for x, y in list(found)[:3])
            raise Fault(f"the map has {len(found)} points named {quoted(name)}: write {choices}", *path)
        return next(iter(found))


def _zone(zone: ZoneSection, places: Places, *path: str | int) -> Polygon:
    if zone.at and zone.radius:
        return Point(places.find(zone.at, *path, "at")).buffer(zone.radius, quad_segs=8)
    outline = Polygon([places.find(at, *path, "corners", n) for n, at in enumerate(zone.corners or ())])
    if not shapely.is_valid(outline):
        raise Fault(
            "the outline crosses itself or holds no area: list the corners in order", *path, "corners"
        )
    return outline
