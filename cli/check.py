"""`rallypoint check`."""

import sys
from collections.abc import Sequence
from dataclasses import asdict

import typer

from rallypoint.cli.options import AsJson, GuidanceFile, ScenarioName, Settings, load, print_json


def check(
    source: ScenarioName, guidance: GuidanceFile = None, settings: Settings = None, as_json: AsJson = False
) -> None:
    """Validate a scenario and its guidance. Warnings leave the exit status 0."""
    from rallypoint.scenarios.guidance.lint import review
    from rallypoint.scenarios.guidance.parsing import MOST_BYTES
    from rallypoint.scenarios.guidance.printing import show
    from rallypoint.scenarios.guidance.syntax import Remark
    from rallypoint.scenarios.loading import guidance_file
    from rallypoint.scenarios.rescue.model import guided
    from rallypoint.scenarios.text import read_text
    from rallypoint.scenarios.words import counted
    from rallypoint.simulator.kinds import kind_of

    scenario = load(source, None, settings)
    file = guidance or guidance_file(source)
    remarks: dict[str, Sequence[Remark]] = {"errors": (), "warnings": ()}
    if file or kind_of(scenario.briefing).takes_guidance:
        text = read_text(file, MOST_BYTES) if file else show(scenario.guidance)
        found = review(text, guided(scenario.briefing))
        remarks = {"errors": found.errors, "warnings": found.warnings}
    for kind, each in remarks.items():
        for remark in each:
            place = f"{file or 'planned guidance'}:{remark.line}:{remark.column}"
            print(f"{kind.removesuffix('s')}: {place}: {remark.cause}", file=sys.stderr)
    if as_json:
        print_json({kind: [asdict(remark) for remark in each] for kind, each in remarks.items()})
    elif not remarks["errors"]:
        briefing = scenario.briefing
        sizes = {
            "agent": len(briefing.team),
            "site": len(briefing.sites),
            "warning": len(remarks["warnings"]),
        }
        print(f"{scenario.title}: {', '.join(counted(number, noun) for noun, number in sizes.items())}")
    if remarks["errors"]:
        raise typer.Exit(2)
