"""What a post is in each kind of patrol: a road to close, a tour to run, or an operation to mount."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from rallypoint.maps.network import Network
from rallypoint.scenarios.file.layout import Layout
from rallypoint.scenarios.patrol.games.operations import Effect
from rallypoint.scenarios.patrol.model import Post
from rallypoint.scenarios.patrol.schema import CheckpointsFile, OperationsFile, ToursFile
from rallypoint.scenarios.values import Fault, unknown
from rallypoint.scenarios.words import sentence, spoken

MOST_OPERATIONS_AN_AREA = 12
MOST_ATTACKS = 1 << 14
"""An attacker may have to weigh them all anew in every shift."""
LONGEST_STREET = 60


def checkpoints(file: CheckpointsFile, layout: Layout, targets: Collection[str]) -> Iterator[Post]:
    """A street's stretches are numbered from west to east, so a name doesn't depend on the map's order."""
    network, uses = layout.network, Counter[str]()
    for road in sorted(range(len(network.lines)), key=lambda road: network.point_on(2 * road, 0.5)):
        street = "_".join(re.findall(r"[^\W_]+", network.names[road].lower()))[:LONGEST_STREET] or "road"
        uses[street] += 1
        while f"{street}_{uses[street]}" in layout.landmarks:
            uses[street] += 1
        yield Post(f"{street}_{uses[street]}", _stretch(network, road), (network.tail[2 * road],), road=road)


def _stretch(network: Network, road: int) -> str:
    """Such as "High Street, between Mill Lane and the Strand"."""
    own, ends = network.names[road], network.tail[2 * road : 2 * road + 2]
    crossings = ({network.names[other] for other in network.roads_at[end]} - {own, ""} for end in ends)
    corners = list(dict.fromkeys(min(names) for names in crossings if names))
    where = f", {'between' if len(corners) > 1 else 'at'} {' and '.join(corners)}" if corners else ""
    return (own or "Unnamed road") + where


def tours(file: ToursFile, layout: Layout, targets: Collection[str]) -> Iterator[Post]:
    seen: dict[tuple[str, frozenset[str]], str] = {}
    for name, tour in file.tours.items():
        if name in file.sites:
            raise Fault("a site has this name too", "tours", name)
        if not tour.by and len(file.units) > 1:
            raise Fault(f"say who runs it, such as `by: {next(iter(file.units))}`", "tours", name)
        if (crew := tour.by or next(iter(file.units))) not in file.units:
            raise Fault(unknown("crew", crew, file.units), "tours", name, "by")
        sites = tuple(dict.fromkeys(tour.stops))
        stops = _junctions(layout, targets, sites, "tours", name, "stops")
        if (twin := seen.setdefault((crew, frozenset(sites)), name)) != name:
            raise Fault(f"this has the same crew and stops as {twin}", "tours", name)
        yield Post(name, tour.title or sentence(spoken(name)), stops, crew, sites=sites)


def operations(file: OperationsFile, layout: Layout, targets: Collection[str]) -> Iterator[Post]:
    crowding = Counter(area for operation in file.operations.values() for area in operation.protects)
    for area, count in crowding.most_common(1):
        if count > MOST_OPERATIONS_AN_AREA or sum(1 << each for each in crowding.values()) > MOST_ATTACKS:
            raise Fault(
                f"{count} protect {area}, and a mission can have {MOST_OPERATIONS_AN_AREA} an area and "
                f"{MOST_ATTACKS:,} ways to circumvent them in all; `solve circumvention` takes larger games",
                "operations",
            )
    for name, operation in file.operations.items():
        sites = tuple(operation.protects)
        stops = _junctions(layout, targets, sites, "operations", name, "protects")
        effects = tuple(Effect(area, each.protection, each.cost) for area, each in operation.protects.items())
        yield Post(name, operation.title or sentence(spoken(name)), stops, sites=sites, effects=effects)


def _junctions(layout: Layout, targets: Collection[str], sites: Iterable[str], *path: str) -> tuple[int, ...]:
    for site in sites:
        if site not in targets:
            is_site = site in layout.landmarks
            raise Fault(f"{site} has no value" if is_site else unknown("target", site, targets), *path)
    return tuple(layout.landmarks[site].junction for site in sites)
