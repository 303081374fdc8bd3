"""The arguments and options that several commands share, and how their values are read."""

import json
import math
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rallypoint.maps.files import InputError

if TYPE_CHECKING:
    from rallypoint.scenarios.model import Scenario

ScenarioName = Annotated[
    str,
    typer.Argument(metavar="SCENARIO", help="A shipped name, a scenario.yaml, or a folder that holds one."),
]
StrategyName = Annotated[str, typer.Option("--strategy", metavar="NAME", help="See `rallypoint list`.")]
GuidanceFile = Annotated[
    Path | None,
    typer.Option("--guidance", metavar="FILE", help="Use this in place of the scenario's guidance."),
]
Seed = Annotated[
    int, typer.Option("--seed", metavar="N", help="The dice. One seed always gives the same luck.")
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a setting, such as link.loss=0.2. Repeatable."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print only JSON on standard output.")]

DEFAULT_STRATEGY = "assisted"
"""As in the registry, which is too slow to import for `--help`."""


def print_json(data: object) -> None:
    print(json.dumps(data, allow_nan=False))


def split_pair(text: str, option: str, shape: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise InputError(f"{option} takes {shape}, not {text!r}")
    return key.strip(), value.strip()


def read_settings(settings: list[str] | None) -> dict[str, str]:
    return dict(split_pair(text, "--set", "KEY=VALUE") for text in settings or ())


def read_minute(text: str, option: str) -> float:
    try:
        minute = float(text.replace(",", "."))
    except ValueError:
        minute = math.nan
    if not 0 <= minute < math.inf:
        raise InputError(f"{option} takes minutes from the start, such as 20 or 17.5, not {text!r}")
    return minute


def load(source: str, guidance: Path | None, settings: list[str] | None) -> "Scenario":
    from rallypoint.scenarios.guidance.parsing import read_guidance
    from rallypoint.scenarios.loading import load_scenario
    from rallypoint.simulator.records.frames import is_record

    if is_record(source):
        scenario = _as_logged(source, read_settings(settings))
    else:
        scenario = load_scenario(source, read_settings(settings))
    return replace(scenario, guidance=read_guidance(guidance, scenario.briefing)) if guidance else scenario


def _as_logged(source: str, settings: dict[str, str]) -> "Scenario":
    """A field log's record stands for its exercise, with the facts that the log revealed."""
    from rallypoint.simulator.records.reading import read_record
    from rallypoint.strategies.evaluation.entrants import with_settings

    if not (scenario := read_record(source).scenario).revealed:
        raise InputError("this is a record, not a scenario: try `replay`, `branch` or `open`", source)
    return with_settings(scenario, settings)
