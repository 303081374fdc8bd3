"""Whether a design is an exercise that can be played, and if not, which part of it is at fault."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from rallypoint.maps.files import InputError
from rallypoint.maps.gaps import gaps_and_islands
from rallypoint.scenarios.editing.design import Design
from rallypoint.scenarios.guidance.lint import review
from rallypoint.scenarios.guidance.printing import show
from rallypoint.scenarios.kinds import checked, genre_of
from rallypoint.scenarios.model import Scenario
from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.scenarios.rescue.planning import plan
from rallypoint.scenarios.values import Fault, KeyPath

GUIDANCE: KeyPath = ("guidance",)
MAP: KeyPath = ("map",)


class Finding(NamedTuple):
    path: KeyPath
    cause: str
    is_fault: bool = True
    """Or else a warning, which doesn't stop play."""


class Verdict(NamedTuple):
    scenario: Scenario | None
    """As it would load, but for guidance that is yet to be planned. None if there is a fault."""
    findings: tuple[Finding, ...]


def check(design: Design, folder: Path) -> Verdict:
    """`folder` holds any other files that it names. It stops at the first fault."""
    ground = design.ground
    warnings = gaps_and_islands(ground.roads, None) if design.picture and ground.roads else ground.warnings
    notes = tuple(Finding(MAP, warning, is_fault=False) for warning in warnings)
    notes += tuple(
        Finding((), f"what {design.data[key]} lists is played too, but edited only there", is_fault=False)
        for key in genre_of(design.kind).file.file_keys
        if key.endswith("_file") and design.data.get(key)
    )
    try:
        scenario = _built(design, folder)
    except Fault as fault:
        return Verdict(None, (Finding(fault.path, fault.cause), *notes))
    except InputError as fault:
        return Verdict(None, (Finding((), str(fault)), *notes))
    if design.guidance is None or not isinstance(scenario.briefing, RescueBriefing):
        return Verdict(scenario, notes)
    found = review(design.guidance, scenario.briefing)
    remarks = tuple(
        Finding(GUIDANCE, f"line {remark.line}: {remark.cause}", is_fault=bool(found.errors))
        for remark in found.errors[:1] or found.warnings
    )
    playable = None if found.guidance is None else replace(scenario, guidance=found.guidance)
    return Verdict(playable, remarks + notes)


def playable(design: Design, folder: Path) -> Scenario:
    """The exercise with its guidance, or `InputError` for its first fault."""
    scenario, findings = check(design, folder)
    if scenario is None:
        raise InputError(str(Fault(findings[0].cause, *findings[0].path)))
    if design.guidance is None and isinstance(scenario.briefing, RescueBriefing):
        return replace(scenario, guidance=plan(scenario.briefing))
    return scenario


def planned(design: Design, folder: Path) -> str:
    """The planner's guidance for a rescue as it now is, or `InputError`."""
    return show(playable(replace(design, guidance=None), folder).guidance)


def _built(design: Design, folder: Path) -> Scenario:
    if not design.ground.roads:
        raise Fault("there are no paths yet: draw some", *MAP)
    if not (design.data.get("sites") or design.data.get("targets_file")):
        raise Fault("there are none yet: choose a tool above the map, and click beside a road", "sites")
    return genre_of(design.kind).build(checked(design.data).inlined(folder), design.ground)
