"""A wildfire's scenario file: its keys, and how it is laid on the ground."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from random import Random
from typing import Annotated

import shapely
from pydantic import BeforeValidator

from rallypoint.maps.ground import Ground, Position
from rallypoint.scenarios.file.layout import Layout
from rallypoint.scenarios.file.schema import (
    FARTHEST_METRES,
    MOST_SITES,
    Flag,
    LocationSection,
    Name,
    Place,
    ScenarioFile,
    Text,
)
from rallypoint.scenarios.file.sections import Section, listed, named, settings_of
from rallypoint.scenarios.kinds import Genre
from rallypoint.scenarios.model import Scenario
from rallypoint.scenarios.settings import LONGEST_MINUTES, between
from rallypoint.scenarios.values import Fault, one_of, unknown
from rallypoint.scenarios.wildfire.generating import COMMENTS, draft
from rallypoint.scenarios.wildfire.model import (
    MOST_STEPS,
    Aircraft,
    Blaze,
    Flying,
    Hill,
    Jobs,
    Role,
    WildfireBriefing,
    read_bound,
)

MOST_AIRCRAFT = 2_000
HILLS_ACROSS = 3
"""Drawn terrain has a hill in each square of a grid over the sites, so many squares a side."""
LEAST_SQUARE_STEPS = 3
"""A square is at least so many steps of flight wide, so that no hill hides between two steps."""

Height = Annotated[float, between(0, 9_000)]


class BlazeSection(LocationSection):
    worth: Annotated[float, between(0.001, 1_000)] = 1.0


class AircraftSection(Section):
    role: Annotated[Role, BeforeValidator(one_of("role", [role.value for role in Role]))] = Role.TANKER
    passes: Annotated[list[Name], listed("sites", MOST_STEPS, least=1)]
    reserve: Flag = False


class HillSection(Section):
    at: Place
    height: Height
    radius: Annotated[float, between(1, FARTHEST_METRES)]


class WildfireFile(ScenarioFile):
    title: Text = "Wildfire exercise"
    minutes: Annotated[float, between(1, LONGEST_MINUTES)] = 10.0
    sites: Annotated[Mapping[str, BlazeSection], named("sites", MOST_SITES, least=1)]
    team: Annotated[dict[str, AircraftSection], named("aircraft", MOST_AIRCRAFT, least=1)]
    risk_bound: Annotated[float, BeforeValidator(read_bound)] = 0.001
    flying: Annotated[Flying, settings_of(Flying)] = Flying()
    jobs: Annotated[Jobs, settings_of(Jobs)] = Jobs()
    relief: Height = 70.0
    """The height of the tallest hill that the ground seed may draw, where the file lists none."""
    hills: Annotated[list[HillSection], listed("hills", 200)] | None = None


def build(file: WildfireFile, ground: Ground) -> Scenario:
    layout = Layout(file, ground)
    sites = {
        name: Blaze(name, site.title, site.position, site.junction, file.sites[name].worth)
        for name, site in layout.landmarks.items()
    }
    if file.hills is None:
        hills = _drawn_hills(file, [site.position for site in sites.values()])
    else:
        hills = [
            Hill(layout.places.find(hill.at, "hills", number, "at"), hill.height, hill.radius)
            for number, hill in enumerate(file.hills)
        ]
    briefing = WildfireBriefing(
        **layout.briefing_fields(),
        team={
            name: Aircraft(name, layout.base, each.role, tuple(each.passes), each.reserve)
            for name, each in file.team.items()
        },
        sites=sites,
        risk_bound=file.risk_bound,
        flying=file.flying,
        jobs=file.jobs,
        hills=tuple(hills),
    )
    _check_routes(briefing)
    for number, zone in enumerate(briefing.dead_zones):
        if shapely.intersects_xy(zone, *briefing.airfield):
            raise Fault("this covers the base, so no aircraft could be given a plan", "dead_zones", number)
    return Scenario(**layout.scenario_fields(), briefing=briefing)


def _check_routes(briefing: WildfireBriefing) -> None:
    taken: dict[tuple[Role, str], str] = {}
    for name, aircraft in briefing.team.items():
        if name in briefing.sites:
            raise Fault("a site has this name too", "team", name)
        for site in aircraft.sites:
            if site not in briefing.sites:
                raise Fault(unknown("site", site, briefing.sites), "team", name, "passes")
            if other := taken.get((aircraft.role, site)):
                cause = f"a site takes one {aircraft.role.job}, and {site} has one from {other} already"
                raise Fault(cause, "team", name, "passes")
            taken[aircraft.role, site] = name
        stops = briefing.airfield, *(briefing.sites[s].position for s in aircraft.sites), briefing.airfield
        if (steps := sum(briefing.flying.steps_between(*leg) for leg in pairwise(stops))) > MOST_STEPS:
            cause = f"this flight takes {steps:,} steps, and the limit is {MOST_STEPS}"
            raise Fault(f"{cause}: shorten it, or raise flying.step_seconds", "team", name, "passes")


def _drawn_hills(file: WildfireFile, sites: Sequence[Position]) -> list[Hill]:
    dice = Random(f"hills {file.ground_seed}")
    west, south, east, north = shapely.MultiPoint(sites).bounds
    stride = file.flying.speed * file.flying.step_seconds
    side = max(max(east - west, north - south) / HILLS_ACROSS, LEAST_SQUARE_STEPS * stride)
    left, foot = (west + east - HILLS_ACROSS * side) / 2, (south + north - HILLS_ACROSS * side) / 2
    return [
        Hill(
            (left + (column + dice.random()) * side, foot + (row + dice.random()) * side),
            file.relief * dice.random(),
            side * (0.35 + 0.25 * dice.random()),
        )
        for column in range(HILLS_ACROSS)
        for row in range(HILLS_ACROSS)
    ]


GENRES = {"wildfire": Genre("Wildfire", WildfireFile, build, draft, sites=15, agents=6, comments=COMMENTS)}
