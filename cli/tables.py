"""A comparison as lines of text, and a bar while it is played."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

from rallypoint.scenarios.revealed import Revealed
from rallypoint.scenarios.words import counted, figure
from rallypoint.strategies.evaluation.results import Comparison, Row, Sweep, with_margin

MOST_FAILURES_TOLD = 10
"""For each strategy. The JSON and the CSV have them all."""


@contextmanager
def progress_bar() -> Iterator[Callable[[Comparison | Sweep], None] | None]:
    """What to call with each partial result, or None if standard error is not a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    columns = ("Runs", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as progress:
        bar = progress.add_task("", total=None)
        yield lambda result: progress.update(bar, completed=result.done, total=result.total)


def _parts(result: Comparison | Sweep) -> dict[str, Comparison]:
    """Each comparison, under the words that tell it from the others."""
    if isinstance(result, Comparison):
        return {"": result}
    return {f" at {result.setting}={value}": part for value, part in result.comparisons.items()}


def rows_of(result: Comparison | Sweep) -> list[tuple[str, Row]]:
    return [(f"{row.name}{where}", row) for where, part in _parts(result).items() for row in part.rows]


def print_field_team(revealed: Revealed, result: Comparison | Sweep) -> None:
    print(f"\nThe field team scored {figure(revealed.score)} in the {'simulated ' * revealed.simulated}log.")
    for name, row in rows_of(result):
        above = sum(score > revealed.score for score in row.scores)
        print(f"On the log's facts, {name} scored more in {above:,} of {counted(len(row.scores), 'run')}.")
    print("--report lists which facts came from the log, and which were drawn.")


def print_result(title: str, result: Comparison | Sweep) -> None:
    parts = _parts(result)
    seeds = next(iter(parts.values())).seeds
    print(f"{title}: {counted(len(seeds), 'run')} each from seed {seeds.start}, with 95% intervals")
    for where, part in parts.items():
        scores = [[row.name, with_margin(row.mean, row.ci95), f"{len(row.seeds):,}"] for row in part.rows]
        _print_table([f"Score{where}", "mean", "runs"], scores)
        if sentences := [difference.sentence for difference in part.differences]:
            print("", *sentences, sep="\n")
    rows = rows_of(result)
    _print_breakdown("Agent-minutes a run", [(name, row.minutes) for name, row in rows])
    _print_breakdown("Points lost a run", [(name, row.points_lost) for name, row in rows])
    if isinstance(result, Comparison):
        _print_metrics(result.rows)


def _print_breakdown(heading: str, rows: Sequence[tuple[str, Mapping[str, float]]]) -> None:
    if causes := list(dict.fromkeys(cause for _, parts in rows for cause in parts if parts[cause])):
        lines = [[name, *(_cell(parts.get(cause)) for cause in causes)] for name, parts in rows]
        _print_table([heading, *causes], lines)


def _print_metrics(rows: Sequence[Row]) -> None:
    if names := list(dict.fromkeys(name for row in rows for name in row.other_metrics)):
        lines = [[name.replace("_", " "), *(_cell(row.metrics.get(name)) for row in rows)] for name in names]
        _print_table(["Means", *(row.name for row in rows)], lines)


def _cell(value: float | None) -> str:
    return "-" if value is None else figure(value)


def _print_table(heading: list[str], lines: list[list[str]]) -> None:
    first, *widths = (max(map(len, column)) for column in zip(heading, *lines, strict=True))
    print()
    for name, *cells in (heading, *lines):
        print(name.ljust(first), *map(str.rjust, cells, widths), sep="  ")


def print_failures(result: Comparison | Sweep) -> None:
    for name, row in rows_of(result):
        for seed, cause in row.failures[:MOST_FAILURES_TOLD]:
            print(f"warning: {name} failed on seed {seed}: {cause}", file=sys.stderr)
        if (more := len(row.failures) - MOST_FAILURES_TOLD) > 0:
            print(f"warning: {name} failed on {counted(more, 'more seed')}", file=sys.stderr)
