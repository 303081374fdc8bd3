"""A solver's value and bound over its cycles: as a line that updates, and as a drawing."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from html import escape
from typing import TextIO

from rallypoint.strategies.dcop.solving import Standing

SECONDS_A_LINE = 0.2
SECONDS_A_LOGGED_LINE = 5.0
"""Where the stream is not a terminal, and each line stays."""
WIDTH, HEIGHT = 960, 340
STYLE = (
    "text{font:13px sans-serif;fill:#222}path{fill:none;stroke-width:2}.grid{stroke:#ddd;stroke-width:1}"
    ".value{stroke:#0072b2}.bound{stroke:#d55e00;stroke-dasharray:7 4}"
)


@contextmanager
def progress(stream: TextIO) -> Iterator[Callable[[Standing], None]]:
    live = stream.isatty()
    pause = SECONDS_A_LINE if live else SECONDS_A_LOGGED_LINE
    due, shown = time.monotonic() + pause, ""

    def watch(standing: Standing) -> None:
        nonlocal due, shown
        if time.monotonic() >= due:
            due, shown = time.monotonic() + pause, _told(standing).ljust(len(shown))
            print(shown, end="\r" if live else "\n", file=stream, flush=True)

    try:
        yield watch
    finally:
        if live and shown:
            print(" " * len(shown), end="\r", file=stream, flush=True)


def drawing(runs: Sequence[tuple[str, Sequence[Standing]]]) -> bytes:
    """SVG, with a chart for each titled history."""
    charts = (
        f'<g transform="translate(0 {HEIGHT * n + 36})">{_chart(*run)}</g>' for n, run in enumerate(runs)
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT * len(runs)}">'
        f'<style>{STYLE}</style><rect width="100%" height="100%" fill="white"/>{"".join(charts)}</svg>\n'
    ).encode(errors="replace")


def _told(standing: Standing) -> str:
    cycle, value, bound = standing
    return f"cycle {cycle:,}: value {value:,.7g}, bound {bound:,.7g}, gap {standing.relative_gap:.2%}"


def _chart(title: str, history: Sequence[Standing]) -> str:
    from rallypoint.strategies.evaluation.report.charts import BOTTOM, LEFT, RIGHT, TOP, Axis

    # Before the first cycle nothing has been searched, and that value would flatten the rest.
    history = [standing for standing in history if standing.cycle] or history
    x = Axis(0, max(history[-1].cycle, 10), LEFT, RIGHT)
    y = Axis.over(filter(math.isfinite, (n for _, *both in history for n in both)), BOTTOM, TOP)
    shown = "".join(filter(str.isprintable, title))
    parts = [f'<text x="{LEFT}" y="-12" font-weight="bold">{escape(shown)}</text>']
    parts.append(f'<text x="{LEFT}" y="10">At {_told(history[-1])}</text>')
    parts.append(f'<text x="{LEFT - 60}" y="{BOTTOM + 20}">cycle</text>')
    for at, label in x.ticks:
        parts.append(f'<path class="grid" d="M{at} {TOP}V{BOTTOM}"/>')
        parts.append(f'<text x="{at}" y="{BOTTOM + 20}" text-anchor="middle">{label}</text>')
    for at, label in y.ticks:
        parts.append(f'<path class="grid" d="M{LEFT} {at}H{RIGHT}"/>')
        parts.append(f'<text x="{LEFT - 8}" y="{at + 4}" text-anchor="end">{label}</text>')
    for column, name in enumerate(("value", "bound"), 1):
        key = RIGHT - 280 + 95 * column
        parts.append(f'<path class="{name}" d="M{key} 6h30"/><text x="{key + 36}" y="10">{name}</text>')
        if points := {x(each.cycle): y(each[column]) for each in history if math.isfinite(each[column])}:
            steps = "".join(f"H{across}V{down}" for across, down in points.items())
            parts.append(f'<path class="{name}" d="M{min(points)} {points[min(points)]}{steps}h2"/>')
    return "".join(parts)
