import pytest
from shapely import LineString

from rallypoint.maps.ground import Ground, Road, Travel
from rallypoint.maps.network import Network
from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.scenarios.rescue.model import (
    Action,
    Member,
    Option,
    Population,
    Problem,
    RescueBriefing,
    Severity,
    Site,
    Station,
)
from rallypoint.scenarios.rescue.settings import BlockedRoads, Doctrine, Durations, Mishaps
from rallypoint.scenarios.settings import Count, DataLink, Radio, Span

SKILLS = {
    "gas_specialist": {"gas_major"},
    "power_specialist": {"power_major"},
    "water_specialist": {"water_major"},
    "medical_specialist": {"medical"},
    "survey_specialist_1": {"survey", "gas_minor", "power_minor"},
    "survey_specialist_2": {"survey"},
}
PEOPLE = Population(Count(2, 4), 0.3, dict.fromkeys(Severity, 100), dict.fromkeys(Severity, Span(30, 60)))


def station(trade, main):
    ways = tuple(Option(level, (Action(f"{trade}_{level}", Span(1, 2)),)) for level in ("major", "minor"))
    return Station(trade, main, 100, {"leak": Problem("leak", ways)}, Count(1, 1))


def site(number, network, *, populated=False, main=None, kits=None, hospital=False):
    stations = [station(trade, False) for trade in Trade if populated]
    stations += [station(main, True)] if main else []
    junction = network.stops[number - 1]
    return Site(
        name=f"site_{number:02}",
        title=f"Site {number}",
        position=network.positions[junction],
        junction=junction,
        population=PEOPLE if populated else None,
        stations={each.name: each for each in stations},
        hospital=hospital,
        clinic=False,
        kits=kits or {},
    )


@pytest.fixture(scope="session")
def briefing():
    """Ninety minutes on one street. Sites 1, 3 and 4 are populated, 2 is a hospital and 6 a warehouse.

    The gas main is at site 1 and the power main at site 5. Water has no main.
    """
    street = Road(LineString([(0, 0), (700, 0)]), 0, 1, "residential", "High Street", (30, 30), (5, 5))
    ground = Ground(roads=(street,))
    network = Network(ground, Travel.drive, [(100 * number, 0) for number in range(1, 7)])
    sites = [
        site(1, network, populated=True, main=Trade.GAS),
        site(2, network, hospital=True),
        site(3, network, populated=True),
        site(4, network, populated=True),
        site(5, network, main=Trade.POWER),
        site(6, network, kits={Trade.GAS: 2, Trade.POWER: 2}),
    ]
    return RescueBriefing(
        kind="rescue",
        minutes=90,
        ground=ground,
        network=network,
        base=sites[1].junction,
        team={name: Member(name, 0, frozenset(skills)) for name, skills in SKILLS.items()},
        sites={each.name: each for each in sites},
        known_blocks={"block_bridge": 0},
        dead_zones=(),
        durations=Durations(),
        mishaps=Mishaps(),
        roads=BlockedRoads(),
        link=DataLink(),
        doctrine=Doctrine(),
        radio=Radio(),
    )
