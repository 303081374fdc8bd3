"""Lay a checked rescue file on its ground, and refuse what is wrong only there or between sections."""

from collections.abc import Mapping

from rallypoint.maps.ground import Ground
from rallypoint.scenarios.file.layout import Layout
from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.scenarios.rescue.model import (
    Action,
    Member,
    Option,
    Population,
    Problem,
    RescueBriefing,
    RescueScenario,
    Severity,
    Site,
    Station,
)
from rallypoint.scenarios.rescue.schema import (
    OptionSection,
    PopulationSection,
    RescueFile,
    SiteSection,
    StationSection,
)
from rallypoint.scenarios.settings import Count
from rallypoint.scenarios.values import Fault, KeyPath, unknown


def build(file: RescueFile, ground: Ground) -> RescueScenario:
    """The exercise, with no guidance yet. Raises `Fault`."""
    _check_facilities(file.sites)
    layout = Layout(file, ground, usual_base=next(name for name, site in file.sites.items() if site.hospital))
    stations = _Stations(file)
    sites = {
        name: Site(
            **vars(layout.landmarks[name]),
            population=_population(site.population.over(file.defaults.population))
            if site.population
            else None,
            stations=stations.at(name, site),
            hospital=site.hospital,
            clinic=site.clinic,
            kits={trade: site.warehouse[trade] for trade in Trade if trade in site.warehouse},
        )
        for name, site in file.sites.items()
    }
    blocks = _blocks(file, layout)
    briefing = RescueBriefing(
        **layout.briefing_fields(),
        team={name: Member(name, layout.base, frozenset(skills)) for name, skills in file.team.items()},
        sites=sites,
        experience=file.experience_on(layout.network),
        known_blocks={name: road for name, road in blocks.items() if file.blocks[name].known},
        durations=file.durations,
        mishaps=file.mishaps,
        doctrine=file.doctrine,
        reasoners=file.reasoners,
        radio=file.radio,
    )
    hidden = {name: road for name, road in blocks.items() if not file.blocks[name].known}
    return RescueScenario(**layout.scenario_fields(), briefing=briefing, hidden_blocks=hidden)


class _Stations:
    """Makes each site's stations, which share the catalogue's problems."""

    def __init__(self, file: RescueFile) -> None:
        self._defaults = file.defaults
        self._catalogue = {
            station: {name: _problem(name, options) for name, options in problems.items()}
            for station, problems in file.problems.items()
        }

    def at(self, name: str, site: SiteSection) -> dict[str, Station]:
        if site.substations and site.population is None:
            raise Fault("only a site with a population has substations", "sites", name, "substations")
        stations = [
            self._station(trade, False, site.substations.get(trade), ("sites", name, "substations", trade))
            for trade in (Trade if site.population else ())
        ] + [
            self._station(trade, True, site.mains[trade], ("sites", name, "mains", trade))
            for trade in Trade
            if trade in site.mains
        ]
        return {station.name: station for station in stations}

    def _station(self, trade: Trade, main: bool, own: StationSection | None, path: KeyPath) -> Station:
        level, defaults = ("main", self._defaults.main) if main else ("substation", self._defaults.substation)
        section = own.over(defaults) if own else defaults
        possible = self._catalogue[f"{trade}_{level}"]
        if section.problems is not None:
            for index, name in enumerate(section.problems):
                if name not in possible:
                    where = path if own and own.problems else ("defaults", level)
                    raise Fault(
                        unknown(f"{trade}_{level} problem", name, possible), *where, "problems", index
                    )
            possible = {name: possible[name] for name in section.problems}
        if own and "damage" in own.model_fields_set and own.damage.high > len(possible):
            raise Fault(f"this station has only {len(possible)} possible problems", *path, "damage")
        damage = Count(*(min(end, len(possible)) for end in section.damage))
        return Station(trade, main, section.points, possible, damage)


def _problem(name: str, options: Mapping[str, OptionSection]) -> Problem:
    return Problem(
        name,
        tuple(
            Option(key, tuple(Action(a.skill, a.minutes, a.failure) for a in way.actions), way.order, way.kit)
            for key, way in options.items()
        ),
    )


def _population(section: PopulationSection) -> Population:
    return Population(
        section.casualties,
        section.critical_share,
        points={severity: getattr(section.points, severity) for severity in Severity},
        deadlines={severity: getattr(section.deadlines, severity) for severity in Severity},
    )


def _check_facilities(sites: Mapping[str, SiteSection]) -> None:
    if not any(site.hospital for site in sites.values()):
        raise Fault("no site has a hospital: give one `hospital: yes`", "sites")
    mains: dict[str, str] = {}
    for name, site in sites.items():
        for trade in site.mains:
            if mains.setdefault(trade, name) != name:
                raise Fault(
                    f"there is one {trade} main, and {mains[trade]} has it", "sites", name, "mains", trade
                )


def _blocks(file: RescueFile, layout: Layout) -> dict[str, int]:
    closers: dict[int, str] = {}
    for name, block in file.blocks.items():
        road = layout.road_at(block.at, "blocks", name, "at")
        if closers.setdefault(road, name) != name:
            raise Fault(f"this closes the same road as {closers[road]}", "blocks", name, "at")
    return {name: road for road, name in closers.items()}
