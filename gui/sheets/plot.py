"""A sheet's plot. Its curves are kept from one filling to the next, and only their data is replaced."""

from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np
import pyqtgraph
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QWidget

from rallypoint.gui import theme
from rallypoint.gui.widgets import column, label
from rallypoint.maps.geometry import Floats
from rallypoint.scenarios.model import Briefing
from rallypoint.simulator.sheets import Plot, Series, Stroke

BAND_OPACITY = 0.2
BARS_SHARE = 0.8
"""Of the room between one x and the next."""
MOST_IN_KEY = 12
MOST_WIDE_POINTS = 2_000
"""A longer curve is a hairline, which Qt draws many times faster."""
_SWATCHES = {Stroke.LINE: "━", Stroke.STEPS: "━", Stroke.DASHES: "╍", Stroke.POINTS: "●", Stroke.BARS: "■"}


class PlotView(QWidget):
    """The key stands above the plot, where it hides no data. The y axis is named there, as a tab is low."""

    def __init__(self, briefing: Briefing, title: str) -> None:
        super().__init__(autoFillBackground=True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self._briefing = briefing
        self._outline: object = None
        self.traces: list[Trace] = []
        self.key = label(scale=0.9)
        self.key.setTextFormat(Qt.TextFormat.RichText)
        self.key.setWordWrap(True)
        self.key.setContentsMargins(10, 3, 8, 0)
        self.canvas = pyqtgraph.PlotWidget(enableMenu=False)
        self.canvas.setAccessibleName(title)
        self.canvas.setMouseEnabled(False, False)
        self.canvas.hideButtons()
        self.canvas.showGrid(x=True, y=True, alpha=0.2)
        self.canvas.getPlotItem().setContentsMargins(4, 8, 12, 2)
        self.canvas.setMinimumHeight(80)
        layout = column(self.key)
        layout.addWidget(self.canvas, stretch=1)
        self.setLayout(layout)

    def display(self, plot: Plot) -> None:
        looks = [(each.name, each.stroke, each.band is None, each.agent, each.tone) for each in plot.series]
        outline = theme.current().dark, plot.x_label, plot.y_label, plot.log_x, plot.log_y, looks
        if outline != self._outline:
            self._outline = outline
            self._start_afresh(plot)
        bars = [place for place, each in enumerate(plot.series) if each.stroke is Stroke.BARS]
        for place, (trace, series) in enumerate(zip(self.traces, plot.series, strict=True)):
            trace.draw(series, plot, (bars.index(place) if place in bars else 0, len(bars)))

    def _start_afresh(self, plot: Plot) -> None:
        colours = theme.current()
        self.canvas.clear()
        self.canvas.setBackground(colours.surface)
        for side, is_log in (("bottom", plot.log_x), ("left", plot.log_y)):
            axis = self.canvas.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setLogMode(is_log)
            axis.setStyle(maxTickLevel=1)
            axis.setPen(colours.muted)
            axis.setTextPen(colours.muted)
        self.canvas.getAxis("bottom").setLabel(escape(plot.x_label))
        inks = [self._ink(place, series) for place, series in enumerate(plot.series)]
        self.traces = [Trace(self.canvas, *each) for each in zip(plot.series, inks, strict=True)]
        entries = [
            f'<span style="color: {ink.name()}">{_SWATCHES[series.stroke]}</span>&nbsp;'
            + escape(series.name).replace(" ", "&nbsp;")
            for series, ink in zip(plot.series, inks, strict=True)
            if series.name
        ]
        if len(entries) > MOST_IN_KEY:
            entries[MOST_IN_KEY - 1 :] = [f"and {len(entries) - MOST_IN_KEY + 1} more"]
        upward = f'<span style="color: {colours.muted.name()}">↑ {escape(plot.y_label)}</span>'
        self.key.setText(" &nbsp; ".join((upward, *entries)))

    def _ink(self, place: int, series: Series) -> QColor:
        if series.agent and series.agent in self._briefing.team:
            return theme.agent_colour(self._briefing, series.agent)
        if series.tone:
            return theme.tone_colour(series.tone)
        hues = theme.current()
        inks = hues.accent, hues.danger, hues.good, hues.truth, hues.warning, hues.muted, hues.medic
        return inks[place % len(inks)]


class Trace:
    """One series on the canvas, with its band."""

    def __init__(self, canvas: Any, series: Series, ink: QColor) -> None:
        self._ink = ink
        self.edges = [pyqtgraph.PlotCurveItem(pen=None) for _ in series.band or ()]
        if self.edges:
            canvas.addItem(pyqtgraph.FillBetweenItem(*self.edges, brush=theme.faded(ink, BAND_OPACITY)))
        if series.stroke is Stroke.BARS:
            self.item = pyqtgraph.BarGraphItem(x=[], height=[], width=1, brush=ink, pen=pyqtgraph.mkPen(None))
        elif series.stroke is Stroke.POINTS:
            self.item = pyqtgraph.ScatterPlotItem(size=7, brush=ink, pen=None)
        else:
            self.item = pyqtgraph.PlotCurveItem()
        canvas.addItem(self.item)

    def draw(self, series: Series, plot: Plot, among_bars: tuple[int, int]) -> None:
        """`among_bars` is its place among the plot's series of bars, and their number."""
        xs, ys = _scaled(series.xs, plot.log_x), _scaled(series.ys, plot.log_y)
        if series.band is not None:
            edges = [_scaled(edge, plot.log_y) for edge in series.band]
            known = np.isfinite([xs, *edges]).all(axis=0)
            for curve, edge in zip(self.edges, edges, strict=True):
                curve.setData(*_stroked(xs[known], edge[known], series.stroke))
        known = np.isfinite(xs) & np.isfinite(ys)
        if series.stroke is Stroke.BARS:
            self._draw_bars(xs[known], ys[known], plot.log_y, *among_bars)
        elif series.stroke is Stroke.POINTS:
            self.item.setData(xs[known], ys[known])
        else:
            style = Qt.PenStyle.DashLine if series.stroke is Stroke.DASHES else Qt.PenStyle.SolidLine
            pen = pyqtgraph.mkPen(self._ink, width=2 if len(xs) <= MOST_WIDE_POINTS else 1, style=style)
            if not known.any():  # Such a curve has no bounds.
                xs, ys = xs[known], ys[known]
            self.item.setData(*_stroked(xs, ys, series.stroke), pen=pen, connect="finite", antialias=True)

    def _draw_bars(self, xs: Floats, ys: Floats, is_log: bool, place: int, count: int) -> None:
        self.item.setVisible(len(xs) > 0)
        if len(xs):
            width = BARS_SHARE * min(np.diff(np.unique(xs)), default=1.0) / count
            foot = np.ceil(ys.min()) - 1 if is_log else 0.0
            self.item.setOpts(
                x=xs + (place - (count - 1) / 2) * width, y0=foot, height=ys - foot, width=width
            )


def _scaled(values: Sequence[float], is_log: bool) -> Floats:
    """What an axis can't show becomes a gap."""
    with np.errstate(divide="ignore", invalid="ignore"):
        scaled = np.log10(np.asarray(values, dtype=float)) if is_log else np.asarray(values, dtype=float)
    return np.where(np.isfinite(scaled), scaled, np.nan)


def _stroked(xs: Floats, ys: Floats, stroke: Stroke) -> tuple[Floats, Floats]:
    """A step holds its value until the next x."""
    return (np.repeat(xs, 2)[1:], np.repeat(ys, 2)[:-1]) if stroke is Stroke.STEPS else (xs, ys)
