"""A comparison or a sweep as JSON for programs, and as CSV for spreadsheets."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from rallypoint.maps.files import write_atomically
from rallypoint.maps.tables import write_table
from rallypoint.strategies.evaluation.results import Comparison, Row, Sweep

FORMAT = "rallypoint-comparison"
VERSION = 1


def as_data(result: Comparison | Sweep) -> dict[str, Any]:
    """Plain data for JSON. A figure for which there are too few runs is None."""
    if isinstance(result, Comparison):
        body = _comparison(result)
    else:
        parts = [{"value": value, **_comparison(part)} for value, part in result.comparisons.items()]
        body = {"setting": result.setting, "sweep": parts}
    return {"format": FORMAT, "version": VERSION, **body, "wall_seconds": result.wall_seconds}


def _comparison(comparison: Comparison) -> dict[str, Any]:
    return {
        "strategies": [
            {
                "name": row.name,
                "scores": list(row.scores),
                "mean": row.mean,
                "ci95": row.ci95,
                "metrics": dict(row.metrics),
                "seeds": list(row.seeds),
                "curve": {key: list(values) for key, values in asdict(row.curve).items()},
                "failures": [failure._asdict() for failure in row.failures],
            }
            for row in comparison.rows
        ],
        "differences": [
            {**asdict(each), "within_noise": each.within_noise, "sentence": each.sentence}
            for each in comparison.differences
        ],
    }


def write_json(path: str | Path, result: Comparison | Sweep) -> None:
    write_atomically(Path(path), json.dumps(as_data(result), allow_nan=False).encode() + b"\n")


def write_csv(path: str | Path, result: Comparison | Sweep) -> None:
    """One line a run: the swept value if any, the strategy, seed and score, each metric, and any failure."""
    if isinstance(result, Comparison):
        swept: list[str] = []
        rows = [(swept, row) for row in result.rows]
    else:
        swept = [result.setting]
        rows = [([value], row) for value, part in result.comparisons.items() for row in part.rows]
    metrics = list(dict.fromkeys(name for _, row in rows for name in row.metrics))
    lines = ([*value, row.name, *line] for value, row in rows for line in _lines(row, metrics))
    write_table(path, [*swept, "strategy", "seed", "score", *metrics, "failure"], lines)


def _lines(row: Row, metrics: list[str]) -> Iterator[list[str | float]]:
    columns = [row.metrics_by_run.get(name) for name in metrics]
    for index, (seed, score) in enumerate(zip(row.seeds, row.scores, strict=True)):
        yield [seed, score, *(column[index] if column else "" for column in columns), ""]
    for seed, cause in row.failures:
        yield [seed, "", *("" for _ in metrics), cause]
