"""A comparison's result, finished or not, in several views. Only the one in sight is drawn."""

from PySide6.QtCore import QEvent, QSignalBlocker, QTimer, Signal
from PySide6.QtWidgets import QComboBox, QStackedWidget, QTabBar, QWidget

from rallypoint.gui.compare.breakdown import Breakdown
from rallypoint.gui.compare.plots import Curves, SweepPlot
from rallypoint.gui.compare.runs import Failures, RunTable, failures_of
from rallypoint.gui.compare.scores import Scores
from rallypoint.gui.compare.sheet import scrolling
from rallypoint.gui.compare.trial import Result
from rallypoint.gui.kinds import look_of
from rallypoint.gui.widgets import column, row, tooltip
from rallypoint.scenarios.model import Briefing
from rallypoint.simulator.kinds import kind_of
from rallypoint.strategies.evaluation.results import Sweep

TITLES = ("Sweep", "Scores", "Over time", "Time and points", "Runs", "Failed")
SWEEP, SCORES, CURVES, BREAKDOWN, RUNS, FAILED = range(len(TITLES))


class Findings(QWidget):
    run_chosen = Signal(object, int)

    def __init__(self, briefing: Briefing, *extras: QWidget) -> None:
        """The extras go at the end of the line of tabs."""
        super().__init__()
        self.result: Result | None = None
        unit, tallies = kind_of(briefing).score_unit, look_of(briefing.kind).tallies
        self.sweep, self.scores, self.curves = SweepPlot(unit), Scores(), Curves(unit)
        self.breakdown, self.runs, self.failures = Breakdown(tallies), RunTable(), Failures()
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.value = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.value.setAccessibleName("The swept value on show")
        self._pages = QStackedWidget()
        scores, breakdown = scrolling(self.scores, "Scores"), scrolling(self.breakdown, "Time and points")
        pages = (self.sweep, scores, self.curves, breakdown, self.runs, self.failures)
        for title, page in zip(TITLES, pages, strict=True):
            self.tabs.addTab(title)
            self._pages.addWidget(page)
        self.setLayout(column(row(self.tabs, self.value, None, *extras, margins=(6, 0), gap=6), self._pages))
        self.tabs.currentChanged.connect(self._redraw)
        self.value.currentIndexChanged.connect(self._redraw)
        self.scores.dots.run_chosen.connect(self.run_chosen)
        self.runs.run_chosen.connect(self.run_chosen)

    def begin(self, result: Result) -> None:
        """Show the first of a new comparison's results."""
        with QSignalBlocker(self.tabs), QSignalBlocker(self.value):
            self.value.clear()
            if isinstance(result, Sweep):
                self.value.addItems([f"at {value}" for value in result.comparisons])
                self.value.setToolTip(tooltip(f"The value of {result.setting} on show"))
            self.tabs.setTabVisible(SWEEP, isinstance(result, Sweep))
            self.tabs.setCurrentIndex(SWEEP if isinstance(result, Sweep) else SCORES)
        self.display(result)

    def display(self, result: Result) -> None:
        self.result, self._failed = result, failures_of(result)
        self.tabs.setTabText(FAILED, f"{len(self._failed):,} failed")
        self.tabs.setTabVisible(FAILED, bool(self._failed))
        self._redraw()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() is QEvent.Type.PaletteChange:
            QTimer.singleShot(0, self, self._redraw)

    def _redraw(self) -> None:
        result, page = self.result, self.tabs.currentIndex()
        if result is None:
            return
        self._pages.setCurrentIndex(page)
        self.value.setVisible(isinstance(result, Sweep) and page not in (SWEEP, FAILED))
        if page == FAILED:
            self.failures.display(self._failed)
        elif isinstance(result, Sweep) and page == SWEEP:
            self.sweep.display(result)
        else:
            if isinstance(result, Sweep):
                result = list(result.comparisons.values())[self.value.currentIndex()]
            views: dict[int, Scores | Curves | Breakdown | RunTable] = {
                SCORES: self.scores,
                CURVES: self.curves,
                BREAKDOWN: self.breakdown,
                RUNS: self.runs,
            }
            views[page].display(result)
