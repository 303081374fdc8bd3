"""The page shown while long work is done, from which it can be cancelled."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QPushButton, QWidget

from rallypoint.gui.errand import Errand
from rallypoint.gui.live import LivePlayer
from rallypoint.gui.setup import Past, Setup
from rallypoint.gui.widgets import column, label, row
from rallypoint.scenarios.words import clock_time
from rallypoint.simulator.live import LiveMission

T = TypeVar("T")

WARMING_MS = 500
BRANCH_MODULES = ("rallypoint.gui.setup", "rallypoint.strategies.evaluation.branching")


class WaitingPage(QWidget):
    """It has one job at a time. Starting another cancels the one under way."""

    started = Signal()
    stopped = Signal(str)
    """The job failed for this cause, or was cancelled if there is none."""

    def __init__(self, records: Path | None) -> None:
        super().__init__()
        self._records = records
        self._spare: LiveMission | None = None
        self._warming = QTimer(self, singleShot=True, interval=WARMING_MS)
        self._warming.timeout.connect(self._start_spare)
        self._abandon: Callable[[], None] | None = None
        self._label = label(scale=1.25)
        self.cancel = QPushButton("Cancel")
        self.cancel.setShortcut("Esc")
        self.cancel.clicked.connect(self._cancel)
        bar = QProgressBar(maximum=0, textVisible=False)
        bar.setFixedSize(360, 12)
        parts = (row(None, part, None) for part in (self._label, bar, self.cancel))
        self.setLayout(column(None, *parts, None, gap=16))

    def run(
        self,
        doing: str,
        work: Callable[[], T],
        done: Callable[[T], None],
        undo: Callable[[T], None] | None = None,
    ) -> None:
        errand = Errand(work, partial(self._finish, done), partial(self._finish, self.stopped.emit), self)
        self._begin(doing, partial(errand.cancel, undo))

    def launch(self, setup: Setup, done: Callable[[LivePlayer], None], past: Past | None = None) -> None:
        """Start a mission's process, and hand over its player once the mission has opened."""
        player = LivePlayer(self._take_process(), setup, self._records, past, self)

        def abandon() -> None:
            player.close()
            player.deleteLater()

        def hand_over() -> None:
            player.died.disconnect(mourn)
            self._finish(done, player)

        def mourn(cause: str) -> None:
            self.abandon()
            self.stopped.emit(f"The {'branch' if past else 'mission'} could not start: {cause}")

        player.opened.connect(hand_over)
        player.died.connect(mourn)
        if past:
            self._begin(f"Playing up to {clock_time(past.until)} again, on the same dice…", abandon)
        else:
            self._begin(f"Briefing the team for {setup.scenario.title}…", abandon)

    def expect_branch(self) -> None:
        """Have a process ready, since starting one is most of a branch's wait."""
        if not (self._spare or self._warming.isActive()):
            self._warming.start()

    def shut(self) -> None:
        self.abandon()
        self._warming.stop()
        if self._spare:
            self._spare.close()
        self._spare = None

    def _start_spare(self) -> None:
        self._spare = LiveMission(BRANCH_MODULES)

    def _take_process(self) -> LiveMission:
        self._warming.stop()
        spare, self._spare = self._spare, None
        if spare and spare.poll():  # All that it can have to report is its death.
            spare.close()
            return LiveMission()
        return spare or LiveMission()

    def abandon(self) -> None:
        if self._abandon:
            self._abandon()
        self._abandon = None

    def _begin(self, doing: str, abandon: Callable[[], None]) -> None:
        self.abandon()
        self._abandon = abandon
        self._label.setText(self._label.fontMetrics().elidedText(doing, Qt.TextElideMode.ElideMiddle, 700))
        self.started.emit()

    def _finish(self, done: Callable[[T], None], result: T) -> None:
        self._abandon = None
        done(result)

    def _cancel(self) -> None:
        self.abandon()
        self.stopped.emit("")
