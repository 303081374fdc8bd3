"""The facts of a rescue exercise, and what follows from them in anyone's picture."""

from collections.abc import Mapping
from operator import attrgetter
from typing import NamedTuple

from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.scenarios.rescue.model import RescueBriefing, Severity, Site, Station
from rallypoint.simulator.picture import Picture
from rallypoint.simulator.rescue.work import Clear, Work


class Casualty(NamedTuple):
    name: str
    site: str
    severity: Severity
    deadline: float
    points: int


class Job(NamedTuple):
    """Work under way."""

    work: Work
    agents: tuple[str, ...]
    site: str | None
    started: float


class Fault(NamedTuple):
    """A problem that a survey found, and how far its repair has come."""

    problem: str
    solved: bool = False
    done: tuple[tuple[int, int], ...] = ()
    """The (option, action) pairs that have succeeded."""
    failed: tuple[tuple[int, int], ...] = ()
    """The (option, first action) of each failed attempt."""
    kitted: tuple[int, ...] = ()
    """The options that have used up their kit."""


_is_solved = attrgetter("solved")


class StationState(NamedTuple):
    off: bool = False
    faults: tuple[Fault, ...] | None = None
    """None until it is surveyed."""

    @property
    def repaired(self) -> bool:
        return self.faults is not None and all(map(_is_solved, self.faults))

    def fault(self, problem: str) -> Fault | None:
        return next((fault for fault in self.faults or () if fault.problem == problem), None)

    def with_fault(self, new: Fault) -> "StationState":
        faults = tuple(new if old.problem == new.problem else old for old in self.faults or ())
        return StationState(self.off, faults)


class SiteState(NamedTuple):
    """What has been uncovered at a site. Anyone who stands there can see it."""

    name: str
    stations: Mapping[str, StationState]
    kits: Mapping[Trade, int]
    casualties: tuple[Casualty, ...] | None
    """Those who still lie there, in time or not. None until a survey."""
    jobs: tuple[Job, ...] = ()
    last_worked: float = 0.0

    def with_station(self, name: str, station: StationState) -> "SiteState":
        return self._replace(stations={**self.stations, name: station})

    def with_kits(self, trade: Trade, change: int) -> "SiteState":
        return self._replace(kits={**self.kits, trade: self.kits.get(trade, 0) + change})


class Responder(NamedTuple):
    name: str
    job: Job | None = None
    free_since: float = 0.0
    casualty: Casualty | None = None
    kit: Trade | None = None
    injured: bool = False
    broken_down: bool = False

    @property
    def is_free(self) -> bool:
        """Whether it has no job, and no duty that comes before its guidance."""
        return not (self.job or self.casualty or self.injured or self.broken_down)

    @property
    def filed_under(self) -> str | None:
        """The block that it is clearing."""
        return self.job.work.block if self.job and isinstance(self.job.work, Clear) else None


class Block(NamedTuple):
    name: str
    road: int
    cleared: bool = False
    offers: tuple[tuple[str, float], ...] = ()
    """Who has offered to clear it, and when. An offer lapses when the agent moves or starts other work."""


class Delivery(NamedTuple):
    name: str
    casualty: Casualty
    site: str
    time: float

    @property
    def in_time(self) -> bool:
        return self.time <= self.casualty.deadline


class HiddenSite(NamedTuple):
    """What surveys of a site would find. It is the field's secret: no agent or report carries it."""

    name: str
    casualties: tuple[Casualty, ...]
    problems: Mapping[str, tuple[str, ...]]


class HiddenBlock(NamedTuple):
    """A block that nobody knew of at the start, and likewise a secret."""

    name: str
    road: int


def is_supplied(briefing: RescueBriefing, known: Picture, trade: Trade) -> bool:
    """Whether the trade's main station is repaired."""
    site = briefing.mains.get(trade)
    return site is None or known.get(SiteState, site.name).stations[f"{trade}_main"].repaired


def is_restored(briefing: RescueBriefing, known: Picture, site: Site, station: Station) -> bool:
    """Whether the station has scored: it is repaired, and so is its main station."""
    state = known.get(SiteState, site.name).stations[station.name]
    return state.repaired and is_supplied(briefing, known, station.trade)


def gives_care(briefing: RescueBriefing, known: Picture, site: Site) -> bool:
    """Whether the site has a hospital or a working clinic."""
    if site.hospital or not site.clinic:
        return site.hospital
    states = known.get(SiteState, site.name).stations
    for name, station in site.stations.items():
        if not station.main and not (states[name].repaired and is_supplied(briefing, known, station.trade)):
            return False
    return True


def points_earned(briefing: RescueBriefing, known: Picture) -> int:
    rescues = sum(delivery.casualty.points for delivery in known.all(Delivery) if delivery.in_time)
    stations = ((site, station) for site in briefing.sites.values() for station in site.stations.values())
    return rescues + sum(
        station.points for site, station in stations if is_restored(briefing, known, site, station)
    )


def everyone_hurt(truth: Picture) -> list[Casualty]:
    """Every casualty in the exercise, found or not, wherever they are now."""
    places: list[HiddenSite | SiteState] = [*truth.all(HiddenSite), *truth.all(SiteState)]
    casualties = {casualty for place in places for casualty in place.casualties or ()}
    casualties |= {responder.casualty for responder in truth.all(Responder) if responder.casualty}
    return sorted(casualties | {delivery.casualty for delivery in truth.all(Delivery)})
