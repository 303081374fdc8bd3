"""Load an exercise by its shipped name, from its files, or from plain data."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import MappingProxyType
from typing import Any

from rallypoint.maps.files import InputError
from rallypoint.maps.ground import Ground
from rallypoint.maps.reading import read_map
from rallypoint.scenarios.file.documents import Document, read_yaml
from rallypoint.scenarios.file.overrides import blame, overridden
from rallypoint.scenarios.file.saving import GUIDANCE_FILE, SCENARIO_FILE
from rallypoint.scenarios.file.schema import ScenarioFile, beside
from rallypoint.scenarios.guidance.parsing import parse, read_guidance
from rallypoint.scenarios.kinds import KINDS, checked, genre_of
from rallypoint.scenarios.model import Scenario
from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.scenarios.rescue.planning import plan
from rallypoint.scenarios.rescue.schema import RescueFile
from rallypoint.scenarios.text import nearest, read_text
from rallypoint.scenarios.values import Fault

EXERCISES = Path(__file__).with_name("exercises")
MOST_BYTES = 4 << 20

NO_SETTINGS: Mapping[str, str] = MappingProxyType({})


@cache
def shipped() -> Mapping[str, str]:
    """The name of each exercise that comes with Rallypoint, with its description. They go kind by kind."""
    names = [path.parent.name for path in EXERCISES.glob(f"*/{SCENARIO_FILE}")]
    names.sort(key=lambda name: (list(KINDS).index(shipped_kind(name)), name))
    return MappingProxyType({name: _shipped_line(name, "description") for name in names})


def shipped_kind(name: str) -> str:
    return _shipped_line(name, "kind")


def _shipped_line(name: str, key: str) -> str:
    """Parsing whole files would slow the start page, and ours keep these keys on one line."""
    text = (EXERCISES / name / SCENARIO_FILE).read_text(encoding="utf-8")
    return str(re.findall(f"^{key}: (.+)", text, re.MULTILINE)[0])


def scenario_file(source: str | Path) -> Path:
    """The file that a shipped name or a path stands for. What is on the disk comes first."""
    path = Path(os.path.expanduser(source))  # noqa: PTH111, since pathlib's raises for an unknown user.
    name = str(source).strip().lower().replace("_", "-")
    try:
        for file in (path / SCENARIO_FILE, path / "scenario.yml", path):
            if file.is_file():
                return file
        is_folder = path.is_dir()
    except OSError as fault:
        raise InputError(f"can't be read: {fault.strerror}", source) from None
    if name in shipped():
        return EXERCISES / name / SCENARIO_FILE
    if is_folder:
        raise InputError(f"this folder has no {SCENARIO_FILE}", source)
    guess = nearest(name, shipped())
    hint = f"did you mean '{guess}'?" if guess else f"the shipped ones are {', '.join(shipped())}"
    raise InputError(f"no such file, folder or shipped scenario; {hint}", source)


def load_scenario(source: str | Path, settings: Mapping[str, str] = NO_SETTINGS) -> Scenario:
    """Load a shipped exercise, a scenario file or a folder that holds one, or raise `InputError`.

    `settings` override the file. A key is a dotted path, such as `link.loss`, or as much of its end as is
    unique, such as `patience`. A value is written as in the file.
    """
    path = scenario_file(source)
    document = read_yaml(read_text(path, MOST_BYTES, exact=True), path)
    file, changed = overridden(_checked(document), settings)
    try:
        scenario = genre_of(file.kind).build(file.inlined(path.parent), _ground(file, path.parent))
        guidance_path = _guidance_file(file, path.parent)
    except Fault as fault:
        raise blame(fault, changed) or document.error(fault) from None
    if not isinstance(briefing := scenario.briefing, RescueBriefing):
        return scenario
    return replace(
        scenario, guidance=read_guidance(guidance_path, briefing) if guidance_path else plan(briefing)
    )


def build_scenario(
    data: Mapping[str, Any], ground: Ground, guidance: str = "", settings: Mapping[str, str] = NO_SETTINGS
) -> Scenario:
    """Make an exercise from the data that a scenario file holds, or raise `InputError`.

    It reads no file, but for a case base that `settings` name.
    """
    document = Document(data, None, {})
    file, changed = overridden(_checked(document), settings)
    try:
        scenario = genre_of(file.kind).build(file.inlined(Path()) if ("cases",) in changed else file, ground)
    except Fault as fault:
        raise blame(fault, changed) or document.error(fault) from None
    return replace(scenario, guidance=parse(guidance, scenario.briefing)) if guidance.strip() else scenario


def _checked(document: Document) -> ScenarioFile:
    if document.data is None:
        raise InputError("the file is empty; a scenario needs at least `map` and `sites`", document.file)
    try:
        return checked(document.data)
    except Fault as fault:
        raise document.error(fault if fault.path else Fault(f"a scenario {fault.cause}")) from None


def _ground(file: ScenarioFile, folder: Path) -> Ground:
    if not file.map:
        raise Fault("this key is missing: name a map file, or a shipped one such as `park`", "map")
    if (name := file.map.lower()) in shipped_maps():
        return _shipped_ground(name)
    return read_map(beside(folder, file.map, "map"))


@cache
def shipped_maps() -> frozenset[str]:
    return frozenset(path.name.removesuffix(".json.gz") for path in EXERCISES.glob("*.json.gz"))


@cache
def _shipped_ground(name: str) -> Ground:
    return read_map(EXERCISES / f"{name}.json.gz")


def _guidance_file(file: ScenarioFile, folder: Path) -> Path | None:
    if not isinstance(file, RescueFile) or not (file.guidance or (folder / GUIDANCE_FILE).exists()):
        return None
    return beside(folder, file.guidance or GUIDANCE_FILE, "guidance")


def guidance_file(source: str | Path) -> Path | None:
    """Where a scenario that loads keeps its starting guidance. None if that is planned from the briefing."""
    path = scenario_file(source)
    return _guidance_file(_checked(read_yaml(read_text(path, MOST_BYTES, exact=True), path)), path.parent)


def files_of(source: str | Path) -> list[Path]:
    """The files that a scenario that loads is made from."""
    path = scenario_file(source)
    file = _checked(read_yaml(read_text(path, MOST_BYTES, exact=True), path))
    names = (GUIDANCE_FILE, *(getattr(file, key) for key in file.file_keys))
    return [path, *(path.parent / name.replace("\\", "/") for name in names if name)]
