"""What must be so before each kind of work starts, and how long the briefing says that it takes."""

from collections.abc import Sequence
from typing import NamedTuple

from rallypoint.scenarios.rescue.model import Site
from rallypoint.scenarios.settings import Span
from rallypoint.simulator.audit.findings import Nonsense
from rallypoint.simulator.audit.rescue.scene import Scene
from rallypoint.simulator.audit.rescue.team import Agent, check_crew
from rallypoint.simulator.rescue.facts import Job
from rallypoint.simulator.rescue.work import (
    Clear,
    DropOff,
    FixVehicle,
    Load,
    PickUp,
    Recover,
    Repair,
    SurveyCasualties,
    SurveyDamage,
    TurnOff,
    Unload,
    Work,
)


class Terms(NamedTuple):
    minutes: Span
    exclusive: bool
    """Whether nobody else may do the same work at the same place meanwhile."""


def admit(scene: Scene, job: Job, crew: Sequence[Agent]) -> Terms:
    work, findings, durations = job.work, scene.findings, scene.briefing.durations
    if not isinstance(work, Clear | Load | Repair):
        check_crew(findings, crew, 1, "one thing at a time", type(work).__name__)
    if isinstance(work, Clear):
        scene.blocks.check_clearing(work.block, crew)
        return Terms(durations.clear_block, exclusive=True)
    if isinstance(work, FixVehicle):
        findings.require(crew[0].broken_down, "mishaps", f"{crew[0].name}'s vehicle is not broken")
        standing = scene.marshal.junction_of(crew[0].name) is not None
        findings.require(standing, "place", f"{crew[0].name} fixes a vehicle on the move")
        return Terms(durations.fix_vehicle, exclusive=False)
    site = scene.site(job.site)
    for agent in crew:
        scene.check_at(agent.name, site)
    if isinstance(work, Unload | Recover | PickUp | DropOff):
        return Terms(_admit_errand(scene, site, work, crew[0]), exclusive=False)
    return Terms(_admit_site_work(scene, site, work, crew), exclusive=True)


def _admit_site_work(scene: Scene, site: Site, work: Work, crew: Sequence[Agent]) -> Span:
    stations, durations = scene.stations, scene.briefing.durations
    match work:
        case TurnOff():
            stations.check_turn_off(stations.plant(site, work.station), crew[0])
            return durations.turn_off
        case SurveyDamage():
            stations.check_safe(site)
            stations.check_survey(stations.plant(site, work.station), crew[0])
            return durations.damage_survey
        case SurveyCasualties():
            stations.check_safe(site)
            scene.casualties.check_survey(site)
            return durations.casualty_survey
        case Load():
            scene.casualties.check_load(site, work.casualty, crew)
            return durations.load
        case Repair():
            plant = stations.plant(site, work.station)
            stations.check_repair(plant, work, crew)
            # Actions done together end when the slowest does.
            spans = [plant.option_of(work).actions[number].minutes for number in work.actions]
            return Span(max(span.low for span in spans), max(span.high for span in spans))
    raise Nonsense(f"{type(work).__name__} is no kind of work")


def _admit_errand(scene: Scene, site: Site, work: Unload | Recover | PickUp | DropOff, agent: Agent) -> Span:
    require, durations = scene.findings.require, scene.briefing.durations
    if isinstance(work, Unload | Recover):
        require(scene.stations.gives_care(site), "care", f"{site.name} has no hospital or working clinic")
    match work:
        case Unload():
            require(agent.casualty, "casualties", f"{agent.name} has nobody to unload")
            return durations.unload
        case Recover():
            require(agent.injured, "mishaps", f"{agent.name} is not injured")
            return durations.recover
        case PickUp():
            scene.kits.start_pickup(site, work.trade, agent)
        case DropOff():
            scene.kits.check_carries(work.trade, agent)
    return durations.kit
