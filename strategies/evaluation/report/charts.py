"""The geometry of a report's charts, in SVG units. The templates draw it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.events import Event, Scored
from rallypoint.simulator.facts import Mode
from rallypoint.simulator.timeline import Spell, spells
from rallypoint.strategies.evaluation.results import Comparison, Row

LEFT, RIGHT, TOP, BOTTOM = 170, 940, 26, 270
"""The plot within a chart 960 wide. All share the left edge, so that a timeline lines up with the score."""
TICKS = 6
MOST_SPELLS_EXPLAINED = 4000
"""A larger timeline has no tooltips, which would be most of the file."""


def round_step(rough: float) -> float:
    """The least of 1, 2, 5, 10, 20 and so on, at any power of ten, that is at least this."""
    power = 10.0 ** math.floor(math.log10(rough))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)


@dataclass(frozen=True, slots=True)
class Axis:
    """Call it to place a value."""

    low: float
    high: float
    start: float
    end: float

    @classmethod
    def over(cls, values: Iterable[float], start: float, end: float) -> Self:
        """From one round number to another, with all the values between."""
        found = list(values) or [0.0]
        low, high = min(found), max(found)
        if math.isclose(low, high, abs_tol=1e-9):
            high = low + max(abs(low) / 10, 1)
        step = round_step((high - low) / TICKS)
        return cls(math.floor(low / step) * step, math.ceil(high / step) * step, start, end)

    def __call__(self, value: float) -> float:
        return round(self.start + (self.end - self.start) * (value - self.low) / (self.high - self.low), 1)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        step = round_step((self.high - self.low) / (TICKS + 4))
        numbers = range(math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9) + 1)
        return [(self(number * step), f"{number * step:,.10g}") for number in numbers]


class Series(NamedTuple):
    name: str
    line: str
    band: str = ""


class Chart(NamedTuple):
    x: Axis
    y: Axis
    series: list[Series]


class Strip(NamedTuple):
    """One entrant's scores along an axis."""

    row: Row
    dots: str


def time_axis(minutes: float) -> Axis:
    return Axis(0, minutes, LEFT, RIGHT)


def score_chart(events: Sequence[Event], minutes: float, available: float) -> Chart:
    scores = [(0.0, 0.0)]
    for event in events:
        if isinstance(event, Scored):
            scores.append((event.time, scores[-1][1] + event.points))
    x, y = time_axis(minutes), Axis.over([available, *(score for _, score in scores)], BOTTOM, TOP)
    steps = "".join(f"H{x(time)}V{y(score)}" for time, score in scores)
    line = f"M{LEFT} {y(0)}{steps}H{x(events[-1].time)}"
    return Chart(x, y, [Series("Score", line, f"{line}V{y(0)}Z")])


def curves_chart(rows: Sequence[Row], minutes: float) -> Chart:
    curves = [row.curve for row in rows]
    x = time_axis(max([minutes, *(minute for curve in curves for minute in curve.minutes)]))
    y = Axis.over([0, *(v for curve in curves for v in (*curve.low, *curve.mean, *curve.high))], BOTTOM, TOP)

    def points(times: Sequence[float], values: Sequence[float]) -> list[tuple[float, float]]:
        return [(x(time), y(value)) for time, value in zip(times, values, strict=True)]

    series = [
        Series(
            row.name,
            through(points(curve.minutes, curve.mean)),
            through(points(curve.minutes, curve.low) + points(curve.minutes, curve.high)[::-1]),
        )
        for row, curve in zip(rows, curves, strict=True)
    ]
    return Chart(x, y, series)


def sweep_chart(parts: Sequence[Comparison]) -> Chart:
    """Each entrant's mean and interval at each value. The values may be words, so they are evenly spaced."""
    rows = [row for part in parts for row in part.rows]
    ends = [row.mean + side * (row.ci95 or 0) for row in rows if row.mean is not None for side in (-1, 1)]
    x, y = Axis(-0.5, len(parts) - 0.5, LEFT, RIGHT), Axis.over(ends, BOTTOM, TOP)
    series = []
    for index, entrant in enumerate(parts[0].rows):
        aside = 5 * index - 2.5 * (len(parts[0].rows) - 1)  # Or equal intervals would hide each other.
        found = [
            (x(number) + aside, row.mean, row.ci95 or 0)
            for number, part in enumerate(parts)
            if (row := part.rows[index]).mean is not None
        ]
        bars = "".join(f"M{at} {y(mean - ci)}h-4h8h-4V{y(mean + ci)}h-4h8" for at, mean, ci in found)
        series.append(Series(entrant.name, through([(at, y(mean)) for at, mean, _ in found]), bars))
    return Chart(x, y, series)


def strips(rows: Sequence[Row]) -> tuple[Axis, list[Strip]]:
    """Scores that land on one spot share a dot, so any number of runs stays small."""
    ends = [row.mean + side * (row.ci95 or 0) for row in rows if row.mean is not None for side in (-1, 1)]
    x = Axis.over([*ends, *(score for row in rows for score in row.scores)], LEFT, RIGHT)
    found = []
    for row in rows:
        spots = {(round(x(score)), seed % 5 * 3) for seed, score in zip(row.seeds, row.scores, strict=True)}
        found.append(Strip(row, "".join(f"M{across} {down}h0" for across, down in sorted(spots))))
    return x, found


def lanes(chronicle: Chronicle, agents: Iterable[str], x: Axis) -> dict[str, Mapping[tuple[Mode, str], str]]:
    """For each agent, a path along its lane for each mode and reason."""
    spent = {agent: spells(chronicle, agent, chronicle.events[-1].time) for agent in agents}
    explained = sum(map(len, spent.values())) <= MOST_SPELLS_EXPLAINED
    return {agent: _lane(its, x, explained) for agent, its in spent.items()}


def _lane(spent: Sequence[Spell], x: Axis, explained: bool) -> dict[tuple[Mode, str], str]:
    bars: dict[tuple[Mode, str], list[list[int]]] = defaultdict(list)
    for spell in spent:
        start, end = round(x(spell.start)), round(x(spell.end))
        if start < end:
            alike = bars[spell.mode, spell.reason if explained else ""]
            if alike and alike[-1][1] == start:
                alike[-1][1] = end
            else:
                alike.append([start, end])
    return {key: "".join(f"M{start} 0H{end}" for start, end in spans) for key, spans in bars.items()}


def through(points: Sequence[tuple[float, float]]) -> str:
    return "M" + " ".join(f"{x} {y}" for x, y in points) if points else ""
