"""The score over time with its spread, and the mean score against a swept setting."""

import math
from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from rallypoint.gui import theme
from rallypoint.gui.compare.sheet import entrant_colour, scrolling
from rallypoint.gui.widgets import label, row
from rallypoint.strategies.evaluation.results import Comparison, Sweep

DASHES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine, Qt.PenStyle.DashDotLine)
NUDGE = 0.008
"""The share of a sweep's axis between one entrant's interval and the next, so that none hides another."""
LONGEST_NAME = 24
"""Characters, in a legend."""


def _pen(place: int) -> QPen:
    pen = QPen(entrant_colour(place), 2, DASHES[place % len(DASHES)])
    pen.setCosmetic(True)
    return pen


class _Plot(QWidget):
    """Pyqtgraph is slow to import, so nothing is built until there is something to show."""

    def __init__(self, name: str, about: str, unit: str) -> None:
        super().__init__()
        self.plot: Any = None
        self._name, self._about, self._unit = name, about, unit
        self._layout = row(gap=0)
        self.setLayout(self._layout)

    def _blank(self, across: str) -> None:
        if not self.plot:
            self._build()
        colours = theme.current()
        self.plot.clear()
        self.legend.clear()
        self.plot.setBackground(colours.surface)
        self.legend.setLabelTextColor(colours.text)
        for side, name in (("left", self._unit), ("bottom", across)):
            axis = self.plot.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=1)
            axis.setLabel(escape(name))
            axis.setPen(colours.muted)
            axis.setTextPen(colours.muted)

    def _line(self, place: int, name: str, xs: Sequence[float], ys: Sequence[float], **style: object) -> None:
        """Pyqtgraph reads a name as markup."""
        short = name if len(name) <= LONGEST_NAME else f"…{name[1 - LONGEST_NAME :]}"
        self.legend.addItem(self.plot.plot(xs, ys, pen=_pen(place), antialias=True, **style), escape(short))

    def _build(self) -> None:
        import pyqtgraph

        self.plot = pyqtgraph.PlotWidget(enableMenu=False)
        self.plot.setAccessibleName(self._name)
        self.plot.setToolTip(self._about)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.showGrid(x=True, y=True, alpha=0.2)
        self.plot.getPlotItem().setContentsMargins(4, 8, 0, 2)
        self.legend = pyqtgraph.LegendItem(verSpacing=-6, frame=False)
        self.legend.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Maximum)
        self.legend.setMinimumHeight(1)
        # Beside the plot, where it hides nothing.
        self.plot.getPlotItem().layout.addItem(self.legend, 2, 3, Qt.AlignmentFlag.AlignTop)
        self._layout.insertWidget(0, self.plot, stretch=3)


class Curves(_Plot):
    def __init__(self, unit: str) -> None:
        super().__init__(
            "Score over time", "A line is the mean score. Four runs in five lie within its band.", unit
        )

    def display(self, comparison: Comparison) -> None:
        import pyqtgraph

        self._blank("minutes (four runs in five lie within a band)")
        for place, each in enumerate(comparison.rows):
            if (curve := each.curve).minutes:
                minutes = np.array(curve.minutes)
                edges = (pyqtgraph.PlotCurveItem(minutes, np.array(ys)) for ys in (curve.low, curve.high))
                self.plot.addItem(pyqtgraph.FillBetweenItem(*edges, theme.faded(entrant_colour(place), 0.18)))
                self._line(place, each.name, curve.minutes, curve.mean)


class SweepPlot(_Plot):
    def __init__(self, unit: str) -> None:
        super().__init__("Score against the setting", "Each mean score, with its 95% interval.", unit)
        self.verdicts = label()
        self.verdicts.setWordWrap(True)
        self.verdicts.setMargin(8)
        self.verdicts.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._layout.addWidget(scrolling(self.verdicts, "Differences at each value"), stretch=2)

    def display(self, sweep: Sweep) -> None:
        import pyqtgraph

        self._blank(sweep.setting)
        places = dict(zip(sweep.comparisons, positions(list(sweep.comparisons)), strict=True))
        self.plot.getAxis("bottom").setTicks([[(x, value) for value, x in places.items()]])
        self.plot.setXRange(min(places.values()), max(places.values()), padding=0.08)
        ordered = sorted(places, key=places.__getitem__)
        nudge = NUDGE * (places[ordered[-1]] - places[ordered[0]])
        for place, rows in enumerate(zip(*(sweep.comparisons[value].rows for value in ordered), strict=True)):
            points = [
                (places[value] + place * nudge, each.mean, each.ci95 or 0)
                for value, each in zip(ordered, rows, strict=True)
                if each.scores
            ]
            if points:
                (xs, means, margins), ink = np.array(points).T, entrant_colour(place)
                self.plot.addItem(pyqtgraph.ErrorBarItem(x=xs, y=means, height=2 * margins, pen=ink))
                dots = {"symbol": "osdt"[place % 4], "symbolSize": 8, "symbolBrush": ink, "symbolPen": None}
                self._line(place, rows[0].name, xs, means, **dots)
        verdicts = (
            f"At {value}: {difference.sentence}"
            for value, part in sweep.comparisons.items()
            for difference in part.differences
        )
        self.verdicts.setText("\n\n".join(verdicts) or "Add a second strategy to see a difference.")


def positions(values: Sequence[str]) -> list[float]:
    """Along the axis: to scale if all are numbers or percentages, and otherwise evenly, as given."""
    try:
        numbers = [float(value[:-1]) / 100 if value.endswith("%") else float(value) for value in values]
    except ValueError:
        numbers = [math.nan]
    return numbers if all(map(math.isfinite, numbers)) else list(range(len(values)))
