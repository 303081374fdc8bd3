"""`rallypoint forecast`."""

import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rallypoint.cli.compare import NO_RESULT, Jobs, Scheduler
from rallypoint.cli.options import AsJson, print_json, read_minute
from rallypoint.cli.run import RecordFile
from rallypoint.maps.files import InputError

if TYPE_CHECKING:
    from rallypoint.scenarios.model import Briefing
    from rallypoint.strategies.evaluation.forecast.fates import Outlook
    from rallypoint.strategies.evaluation.forecast.forecasting import Forecast
    from rallypoint.strategies.evaluation.forecast.situation import Orders, Situation

MOST_RISKS_TOLD = 10
"""The JSON has them all."""

FirstWorld = Annotated[int, typer.Option("--seed", metavar="N", help="The dice of the imagined worlds.")]


def forecast(
    file: RecordFile,
    at: Annotated[str, typer.Option(metavar="MIN", help="Use what the command post knew at this minute.")],
    guidance: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Set this beside the guidance in force. Repeatable."),
    ] = None,
    orders: Annotated[
        list[str] | None,
        typer.Option("--order", metavar="ORDER", help="Or this single order. Several are given together."),
    ] = None,
    runs: Annotated[int, typer.Option(metavar="N", help="How many worlds to imagine.")] = 40,
    seed: FirstWorld = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Say how a recorded mission was likely to end, from what was known at some minute."""
    from rallypoint.cli.tables import print_failures, progress_bar
    from rallypoint.simulator.records.reading import read_record
    from rallypoint.strategies.evaluation.forecast import forecasting
    from rallypoint.strategies.evaluation.forecast.situation import Situation

    minute, record = read_minute(at, "--at"), read_record(file)
    briefing, situation = record.scenario.briefing, Situation.recorded(record, minute)
    forecasting.check_time_is_left(briefing, situation)
    drafts = {**_drafts(briefing, situation, guidance or (), orders or ()), forecasting.IN_FORCE: None}
    with (
        forecasting.workers_for(briefing, jobs, scheduler) as pool,
        progress_bar() as show,
        redirect_stdout(sys.stderr),
    ):
        tell = (lambda so_far: show(so_far.comparison)) if show else None
        result = forecasting.forecast(
            briefing, situation, drafts, pool, runs=runs, seed=seed, on_progress=tell
        )
    if as_json:
        print_json(_as_data(result))
    else:
        _print(result, minute)
    print_failures(result.comparison)
    if not all(row.seeds for row in result.comparison.rows):
        raise typer.Exit(NO_RESULT)


def _drafts(
    briefing: "Briefing", situation: "Situation", files: Sequence[Path], orders: Sequence[str]
) -> dict[str, "Orders"]:
    """Each is tried once here, so that a fault is told with the file that it is in."""
    from rallypoint.scenarios.guidance.parsing import MOST_BYTES
    from rallypoint.scenarios.text import read_text
    from rallypoint.strategies.evaluation.forecast.forecasting import IN_FORCE

    given = [(str(file), file, read_text(file, MOST_BYTES)) for file in files]
    given += [("; ".join(orders), Path("--order"), "\n".join(orders))] if orders else []
    drafts: dict[str, Orders] = {}
    for name, source, text in given:
        try:
            situation.imagine(briefing, text, "trial")
        except InputError as fault:
            raise InputError(fault.cause, source, fault.line, fault.column) from None
        is_taken = name in drafts or name == IN_FORCE
        drafts[f"{name} ({len(drafts) + 1})" if is_taken else name] = text
    return drafts


def _as_data(result: "Forecast") -> dict[str, Any]:
    from rallypoint.strategies.evaluation.exporting import as_data

    data = as_data(result.comparison)
    for row, likely, outlook in zip(data["strategies"], result.ranges, result.outlooks, strict=True):
        row["range80"] = likely
        row["risks"] = [risk._asdict() for risk in outlook.risks]
        row["arrivals"] = [arrival._asdict() for arrival in outlook.arrivals]
    return data


def _print(result: "Forecast", minute: float) -> None:
    from rallypoint.scenarios.words import clock_time, counted, figure
    from rallypoint.strategies.evaluation.results import with_margin

    rows = result.comparison.rows
    worlds = counted(len(result.comparison.seeds), "world")
    print(f"The final score, over {worlds} that agree with what was known at {clock_time(minute)}\n")
    width = max(len(row.name) for row in rows)
    for row, likely in zip(rows, result.ranges, strict=True):
        spread = f"; four times in five from {figure(likely[0])} to {figure(likely[1])}" if likely else ""
        print(f"{row.name:{width}}  mean {with_margin(row.mean, row.ci95)}{spread}")
    if rows[:-1]:
        print("", *(row.against(rows[-1]).sentence for row in rows[:-1]), sep="\n")
    _print_outlook(rows[0].name, result.outlooks[0])


def _print_outlook(name: str, outlook: "Outlook") -> None:
    from itertools import groupby

    from rallypoint.scenarios.words import agents_in_words, site_in_words

    if outlook.risks:
        print(f"\nMost at risk ({name})")
    for risk in outlook.risks[:MOST_RISKS_TOLD]:
        print(f"{risk.chance:5.0%} {risk.points:6,.0f} points  {site_in_words(risk.site)}: {risk.what}")
    if outlook.arrivals:
        print(f"\nLikely minutes of arrival ({name})")
    for subteam, arrivals in groupby(outlook.arrivals, lambda arrival: arrival.subteam):
        stops = ", ".join(f"{site_in_words(each.site)} at {each.minute:.0f}" for each in arrivals)
        print(f"  {agents_in_words(subteam)}: {stops}")
