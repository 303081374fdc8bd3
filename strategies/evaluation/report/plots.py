"""Any `Plot` as SVG paths, which `figures.html` draws."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from rallypoint.simulator.sheets import Plot, Series, Stroke, Tone
from rallypoint.strategies.evaluation.report.charts import BOTTOM, LEFT, RIGHT, TOP, Axis, through

MOST_POINTS = 2_000
"""In one series. A longer one is thinned, since a page is narrower than that."""
WIDEST_BAR = 40
COLOURS = 6
_TONES = {Tone.PLAIN: 5, Tone.MUTED: 5, Tone.GOOD: 2, Tone.WARNING: 4, Tone.BAD: 1}


class Trace(NamedTuple):
    name: str
    stroke: Stroke
    path: str
    band: str
    colour: int


class Scale(NamedTuple):
    """What the templates need of an axis."""

    start: float
    end: float
    ticks: list[tuple[float, str]]


class Drawing(NamedTuple):
    x: Scale
    y: Scale
    traces: list[Trace]


def draw(plot: Plot) -> Drawing:
    edges = [value for each in plot.series for edge in each.band or () for value in edge]
    floor = [0.0] * any(each.stroke is Stroke.BARS for each in plot.series)
    x, across = _scale([x for each in plot.series for x in each.xs], plot.log_x, LEFT + 20, RIGHT - 20)
    y, up = _scale([*(y for each in plot.series for y in each.ys), *edges, *floor], plot.log_y, BOTTOM, TOP)
    coloured = zip(plot.series, _colours(plot.series), strict=True)
    return Drawing(x, y, [_trace(each, colour, across, up) for each, colour in coloured])


def _colours(series: Sequence[Series]) -> list[int]:
    """The series of one agent share a colour."""
    turns: dict[str | int, int] = {}
    return [
        _TONES[each.tone] if each.tone else turns.setdefault(each.agent or place, len(turns)) % COLOURS
        for place, each in enumerate(series)
    ]


def _scale(
    values: list[float], log: bool, start: float, end: float
) -> tuple[Scale, Callable[[float], float]]:
    if not log:
        axis = Axis.over(values, start, end)
        return Scale(start, end, axis.ticks), axis
    powers = [math.log10(value) for value in values if value > 0] or [0.0]
    low = math.floor(min(powers))
    high = max(math.ceil(max(powers)), low + 1)
    axis = Axis(low, high, start, end)
    ticks = [(axis(power), f"{10.0**power:g}") for power in range(low, high + 1, 1 + (high - low) // 8)]
    return Scale(start, end, ticks), lambda value: axis(math.log10(value) if value > 0 else low)


def _trace(
    series: Series, colour: int, across: Callable[[float], float], up: Callable[[float], float]
) -> Trace:
    step = 1 + len(series.xs) // MOST_POINTS

    def placed(ys: Sequence[float]) -> list[tuple[float, float]]:
        return [(across(x), up(y)) for x, y in zip(series.xs[::step], ys[::step], strict=True)]

    points = placed(series.ys)
    match series.stroke:
        case Stroke.POINTS:
            path = "".join(f"M{x} {y}h0" for x, y in points)
        case Stroke.BARS:
            half = round(min(WIDEST_BAR, 0.7 * (RIGHT - LEFT) / max(len(points), 1)) / 2, 1)
            path = "".join(f"M{x - half:.1f} {up(0)}V{y}h{2 * half}V{up(0)}z" for x, y in points)
        case Stroke.STEPS:
            path = through(points[:1]) + "".join(f"H{x}V{y}" for x, y in points[1:])
        case _:
            path = through(points)
    band = through(placed(series.band[0]) + placed(series.band[1])[::-1]) if series.band else ""
    return Trace(series.name, series.stroke, path, band, colour)
