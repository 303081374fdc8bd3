"""Where the team's time went, and where the points did, as a divided bar for each entrant."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect
from PySide6.QtGui import QColor, QPainter

from rallypoint.gui import theme
from rallypoint.gui.compare.sheet import MARGIN, Sheet, entrant_colour
from rallypoint.gui.widgets import CENTRE, styled, write
from rallypoint.scenarios.words import figure
from rallypoint.simulator.facts import Mode
from rallypoint.strategies.evaluation.results import Comparison, Row

BAR_PIXELS = 22


class Part(NamedTuple):
    name: str
    colour: QColor
    amount: float
    brief: str
    story: str


def time_spent(row: Row) -> list[Part]:
    whole = sum(row.minutes.values()) or 1
    spent = {mode: row.minutes.get(mode, 0.0) for mode in Mode}
    return [
        Part(mode, theme.mode_colour(mode), each, f"{each / whole:.0%}", f"{each:,.1f} agent-minutes a run")
        for mode, each in spent.items()
    ]


def points_gone(row: Row) -> list[Part]:
    hues = theme.current()
    inks = (hues.danger, hues.warning, hues.muted, hues.truth)
    lost = [(name, inks[turn % len(inks)], each) for turn, (name, each) in enumerate(row.points_lost.items())]
    return [
        Part(name, colour, max(each, 0.0), figure(each), f"{figure(each)} points a run")
        for name, colour, each in [("earned", hues.good, row.mean or 0.0), *lost]
    ]


CHARTS: dict[str, Callable[[Row], list[Part]]] = {"Time": time_spent, "Points": points_gone}


class Breakdown(Sheet):
    def __init__(self, tallies: Mapping[str, str]) -> None:
        """`tallies` are the metrics to list below the charts, each with its words."""
        super().__init__()
        self._tallies = tallies

    def display(self, comparison: Comparison) -> None:
        self.rows = comparison.rows
        self.setMinimumHeight(self._top(len(CHARTS)) + (len(self.rows) + 1) * self.line + MARGIN)
        self.update()

    def pieces(self) -> Iterator[tuple[Row, Part, QRect]]:
        left = MARGIN + self.name_width()
        for chart, parts_of in enumerate(CHARTS.values()):
            longest = max(sum(part.amount for part in parts_of(row)) for row in self.rows) or 1
            scale = (self.width() - left - MARGIN) / longest
            for place, row in enumerate(self.rows):
                x, y = float(left), self._top(chart) + self.line + place * BAR_PIXELS
                for part in parts_of(row):
                    start, x = round(x), x + part.amount * scale
                    if round(x) > start:
                        yield row, part, QRect(start, y + 1, max(round(x) - start - 1, 1), BAR_PIXELS - 3)

    def draw(self, painter: QPainter) -> None:
        for chart, (title, parts_of) in enumerate(CHARTS.items()):
            self._draw_names(painter, title, self._top(chart), BAR_PIXELS)
            key = {part.name: part.colour for row in self.rows for part in parts_of(row) if part.amount}
            self._draw_key(painter, key, self._top(chart))
        for _, part, box in self.pieces():
            painter.fillRect(box, part.colour)
            for words in (f"{part.name} {part.brief}", part.brief):
                if self.fontMetrics().horizontalAdvance(words) + 4 < box.width():
                    write(painter, box, words, theme.ink_on(part.colour), CENTRE)
                    break
        if self._tallies:
            self._draw_tallies(painter)

    def _draw_tallies(self, painter: QPainter) -> None:
        top, left = self._top(len(CHARTS)), MARGIN + self.name_width()
        self._draw_names(painter, "A run had", top, self.line)
        for place, row in enumerate(self.rows, 1):
            box = QRect(left, top + place * self.line, self.width() - left, self.line)
            had = (
                f"{row.metrics[key]:,.1f} {words}"
                for key, words in self._tallies.items()
                if key in row.metrics
            )
            write(painter, box, ", ".join(had), theme.current().text)

    def story_at(self, point: QPoint) -> list[str]:
        under = [(row, part) for row, part, box in self.pieces() if box.contains(point)]
        return [f"{row.name}, {part.name}: {part.story}" for row, part in under]

    def _top(self, chart: int) -> int:
        return 4 + chart * (self.line + len(self.rows) * BAR_PIXELS + 8)

    def _draw_names(self, painter: QPainter, title: str, top: int, step: int) -> None:
        painter.setFont(styled(self.font(), bold=True))
        write(painter, QRect(MARGIN, top, self.width(), self.line), title, theme.current().text)
        painter.setFont(self.font())
        for place, row in enumerate(self.rows):
            box = QRect(MARGIN, top + self.line + place * step, self.name_width() - 4, step)
            write(painter, box, row.name, entrant_colour(place))

    def _draw_key(self, painter: QPainter, key: dict[str, QColor], top: int) -> None:
        x = MARGIN + max(self.name_width(), self.fontMetrics().horizontalAdvance("Points") + 2 * MARGIN)
        for name, colour in key.items():
            painter.fillRect(x, top + self.line // 2 - 5, 10, 10, colour)
            write(painter, QRect(x + 14, top, self.width(), self.line), name, theme.current().muted)
            x += self.fontMetrics().horizontalAdvance(name) + 26
