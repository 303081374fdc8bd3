"""Hindsight in the summary: the limit on these dice, and the moments to try again as branches."""

from functools import partial
from threading import Event, Lock
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QWidget

from rallypoint.gui.errand import Errand
from rallypoint.gui.icons import icon
from rallypoint.gui.model import MissionModel
from rallypoint.gui.setup import Setup
from rallypoint.gui.widgets import BUTTON_PIXELS, column, label, row, tooltip
from rallypoint.scenarios.guidance.printing import show
from rallypoint.scenarios.words import clock_time, figure

if TYPE_CHECKING:
    from rallypoint.strategies.evaluation.hindsight.reviewing import Review

INVITATION = "Find where another order would have gained most. It takes up to a minute."


class LookingBack(QWidget):
    branch_wanted = Signal(float, str)
    """The minute, and the guidance to send then."""

    def __init__(self, model: MissionModel, setup: Setup) -> None:
        super().__init__()
        self._model, self._setup = model, setup
        self._cancel: Event | None = None
        self._errand: Errand | None = None
        self._at_work = Lock()
        self.button, self.words = QPushButton(icon("clock"), "Look back"), label(INVITATION)
        self.button.setMinimumHeight(BUTTON_PIXELS)
        self.button.clicked.connect(self._start_or_stop)
        self.words.setWordWrap(True)
        self.branches: list[QPushButton] = []
        self._buttons = row(None)
        top = row(self.button)
        top.addWidget(self.words, stretch=1)
        self.setLayout(column(top, self._buttons, gap=6))

    def shut_down(self) -> None:
        self._stop()
        with self._at_work:
            pass

    def _start_or_stop(self) -> None:
        if self._errand:
            self._stop()
            return
        self._cancel = Event()
        self._errand = Errand(partial(self._review, self._cancel), self._show, self._end, self)
        self.button.setText("Stop")
        self.words.setText("Playing other orders on the same dice…")

    def _stop(self) -> None:
        if self._errand and self._cancel:
            self._cancel.set()
            self._errand.cancel()
            self._end(INVITATION)

    def _review(self, cancel: Event) -> "Review | None":
        """On the errand's thread."""
        from rallypoint.strategies.evaluation.hindsight.reviewing import review

        setup, events = self._setup, self._model.chronicle.events
        with self._at_work:
            return review(setup.scenario, events, strategy=setup.strategy, seed=setup.seed, cancel=cancel)

    def _end(self, words: str) -> None:
        self._errand = None
        self.button.setText("Look back")
        self.words.setText(words)

    def _show(self, review: "Review | None") -> None:
        assert review
        better = "Other orders that would have gained:" if review.moments else "No better order was found."
        self._end(f"On these dice no team could have scored more than {figure(review.limit)}. {better}")
        self.button.hide()
        for moment in review.moments:
            button = QPushButton(
                icon("branch"), f"Branch at {clock_time(moment.minute)}: +{figure(moment.gain)}"
            )
            button.setMinimumHeight(BUTTON_PIXELS)
            button.setToolTip(tooltip(moment.summary))
            wanted = moment.minute, show(moment.guidance)
            button.clicked.connect(lambda _=False, wanted=wanted: self.branch_wanted.emit(*wanted))
            self._buttons.insertWidget(len(self.branches), button)
            self.branches.append(button)
