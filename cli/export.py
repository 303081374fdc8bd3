"""`rallypoint export`."""

from pathlib import Path
from typing import Annotated

import typer

from rallypoint.cli.outputs import check_outputs
from rallypoint.cli.run import RecordFile, ReportTo, write_cases
from rallypoint.maps.files import InputError

CasesTo = Annotated[
    Path | None, typer.Option("--cases", metavar="FILE", help="Write what its trips teach, as a case base.")
]


def export(file: RecordFile, report_to: ReportTo = None, cases_to: CasesTo = None) -> None:
    """Write a record's after-action report, or a case base of its roads."""
    from rallypoint.cli.replay import warn_if_incomplete
    from rallypoint.simulator.records.reading import read_record
    from rallypoint.strategies.evaluation.report.pages import write_run_report

    if not (report_to or cases_to):
        raise InputError("say what to export: --report FILE or --cases FILE")
    check_outputs([report_to, cases_to], [file])
    record = read_record(file)
    warn_if_incomplete(record)
    write_cases(cases_to, record.scenario.briefing, record.chronicle.field)
    if not report_to:
        return
    write_run_report(
        report_to,
        record.scenario,
        record.events,
        strategy=record.strategy,
        seed=record.seed,
        bookmarks=record.bookmarks,
    )
