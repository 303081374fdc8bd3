"""The score over time, with the commander's edits marked."""

from bisect import bisect_right
from operator import itemgetter
from typing import Any

import numpy as np
from PySide6.QtCore import Qt

from rallypoint.gui import theme
from rallypoint.gui.model import MissionModel
from rallypoint.gui.panels.panel import Panel
from rallypoint.gui.replay.marks import edit_times
from rallypoint.gui.widgets import column
from rallypoint.simulator.facts import SCORE, Score


def scores_until(model: MissionModel, until: float) -> list[tuple[float, float]]:
    """The time and the new total for each change in the score on show, and then the score at that time."""
    scores = model.journal.scores
    if model.shows_truth:
        scores, entry = [], model.ledger[Score].get(SCORE)
        while entry:
            scores.append((entry.time, entry.fact.points))
            entry = entry.earlier
        scores.reverse()
    scores = [score for score in scores if score[0] <= until]
    return [*scores, (until, scores[-1][1])]


def _draw_steps(curve: Any, scores: list[tuple[float, float]]) -> None:
    times, totals = np.repeat(scores, 2, axis=0).T
    curve.setData(times[1:], totals[:-1])


class ScorePanel(Panel):
    """Of a branch, it shows the original's score too: all of it, to say what there is to beat."""

    def __init__(self, model: MissionModel, original: MissionModel | None = None) -> None:
        super().__init__(model, period_ms=430)
        self.plot: Any = None
        self._original = original
        self._theme: theme.Theme | None = None
        if original:
            original.extended.connect(self._refresh_soon)
            original.view_changed.connect(self._refresh_soon)

    def refresh(self) -> None:
        if not self.plot:
            self._build()
        if self._theme is not theme.current():
            self._colour(theme.current())
        model = self.model
        scores, edits = scores_until(model, model.now), [at for at in edit_times(model) if at <= model.now]
        _draw_steps(self.curve, scores)
        self._edits.setData(
            edits, [scores[bisect_right(scores, at, key=itemgetter(0)) - 1][1] for at in edits]
        )
        self._clock.setValue(model.now)
        in_range = scores_until(model, model.edge)
        if self._original:
            _draw_steps(self.original_curve, theirs := scores_until(self._original, self._original.edge))
            in_range += theirs
        least, most = (pick(0.0, *(total for _, total in in_range)) for pick in (min, max))
        self.plot.setYRange(1.1 * least, 1.1 * max(most, least + model.look.least_score_shown), padding=0)

    def _build(self) -> None:
        import pyqtgraph  # It is slow to import, and many an exercise is played without this tab.

        self.plot = pyqtgraph.PlotWidget(enableMenu=False)
        self.plot.setAccessibleName("Score over time")
        self.plot.setToolTip("The score against minutes. A diamond marks each of your edits.")
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.showGrid(x=True, y=True, alpha=0.25)
        self.plot.setXRange(0, self.model.briefing.minutes, padding=0.015)
        self.plot.getPlotItem().setContentsMargins(4, 10, 10, 2)
        for side, name in (("left", self.model.kind.score_unit), ("bottom", "minutes")):
            axis = self.plot.getAxis(side)
            axis.setLabel(name)
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=1)
        self.original_curve = self.plot.plot()
        self.curve = self.plot.plot([0], [0], fillLevel=0)
        self._swatch = self.plot.plot()  # In a key, the filled curve would be drawn as a wedge.
        self._clock = self.plot.addLine(x=0)
        self._key = self.plot.addLegend(offset=(-10, -1), colCount=2)
        self._edits = pyqtgraph.ScatterPlotItem(symbol="d", size=12, pen=None)
        self.plot.addItem(self._edits)
        self.setLayout(column(self.plot))

    def _colour(self, colours: theme.Theme) -> None:
        self._theme = colours
        self.plot.setBackground(colours.surface)
        self.curve.setPen(colours.accent, width=2)
        self.curve.setFillBrush(theme.faded(colours.accent, 0.15))
        self._edits.setBrush(colours.text)
        self._swatch.setPen(colours.accent, width=2)
        self._clock.setPen(colours.text)
        self.original_curve.setPen(colours.muted, width=2, style=Qt.PenStyle.DotLine)
        if self._original:
            self._key.clear()
            self._key.setLabelTextColor(colours.text)
            self._key.addItem(self.original_curve, "original")
            self._key.addItem(self._swatch, "branch")
        for side in ("left", "bottom"):
            self.plot.getAxis(side).setPen(colours.muted)
            self.plot.getAxis(side).setTextPen(colours.muted)
