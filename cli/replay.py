"""`rallypoint replay`."""

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from rallypoint.cli.options import AsJson, print_json, read_minute
from rallypoint.cli.run import Log, RecordFile

if TYPE_CHECKING:
    from rallypoint.simulator.chronicle import Chronicle
    from rallypoint.simulator.records.reading import Record


def replay(
    file: RecordFile,
    at: Annotated[str | None, typer.Option(metavar="MIN", help="Stop here, and not at the end.")] = None,
    log: Log = False,
    as_json: AsJson = False,
) -> None:
    """Show how a recorded mission stood, from its events alone."""
    from rallypoint.cli.terminal import print_events
    from rallypoint.simulator.chronicle import Chronicle
    from rallypoint.simulator.kinds import measure
    from rallypoint.simulator.records.reading import read_record

    record = read_record(file)
    minute = record.end if at is None else min(read_minute(at, "--at"), record.end)
    chronicle = record.chronicle if minute == record.end else Chronicle(record.until(minute))
    metrics = measure(record.scenario.briefing, chronicle, minute)
    warn_if_incomplete(record)
    if log:
        print_events(chronicle.events, sys.stderr if as_json else sys.stdout)
    if not as_json:
        _print_state(record, chronicle, minute, metrics)
        return
    print_json(
        {
            "score": chronicle.score,
            "digest": chronicle.digest,
            "complete": record.complete,
            "events": len(chronicle.events),
            "sim_seconds": minute * 60,
            "metrics": metrics,
            "strategy": record.strategy,
            "seed": record.seed,
            "edits": [when for when, _ in record.edits],
            "bookmarks": [bookmark._asdict() for bookmark in record.bookmarks],
        }
    )


def warn_if_incomplete(record: "Record") -> None:
    if not record.complete:
        stop = f"it stops at minute {record.end:.2f} of {record.scenario.briefing.minutes:g}"
        print(f"warning: {record.path}: the record is incomplete: {stop}", file=sys.stderr)


def _print_state(record: "Record", chronicle: "Chronicle", minute: float, metrics: dict[str, float]) -> None:
    from rallypoint.cli.terminal import print_rows, standing
    from rallypoint.scenarios.words import clock_time
    from rallypoint.simulator.facts import Status

    rows = [
        ("Exercise", f"{record.scenario.title}, played by {record.strategy} on seed {record.seed}"),
        ("Time", f"{clock_time(minute)} of {clock_time(record.scenario.briefing.minutes)}"),
        *standing(record.scenario.briefing, chronicle.score, metrics),
        *(("Edit", clock_time(when)) for when, _ in record.edits),
        *(("Bookmark", f"{clock_time(when)} {note}") for when, note in record.bookmarks),
        *(("Agent", f"{each.name}, {each.mode}: {each.reason}") for each in chronicle.field.all(Status)),
        ("Digest", chronicle.digest),
    ]
    print_rows(rows)
