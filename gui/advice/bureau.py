"""Forecasts and advice, one at a time, on workers that stay warm. The window never waits for them."""

from collections.abc import Callable
from contextlib import ExitStack
from threading import Event, Lock
from typing import Any

from PySide6.QtCore import QObject, QTimer

from rallypoint.gui.errand import Errand
from rallypoint.scenarios.model import Briefing
from rallypoint.strategies.evaluation.forecast.forecasting import workers_for
from rallypoint.strategies.evaluation.pool import Pool, count_workers

REDRAW_MS = 100

Note = Callable[[Any], None]
Work = Callable[[Pool, Note], Any]
"""It runs on another thread, and notes its progress."""


class Job(QObject):
    """`progressed`, and then `done` or `failed`, are called on the window's thread."""

    def __init__(
        self,
        work: Callable[[Note], Any],
        cancel: Event,
        progressed: Note,
        done: Note,
        failed: Callable[[str], None],
        parent: QObject,
    ) -> None:
        super().__init__(parent)
        self.is_running = True
        self._cancel, self._progressed, self._done, self._failed = cancel, progressed, done, failed
        self._latest = self._told = None
        self._timer = QTimer(self, interval=REDRAW_MS)
        self._timer.timeout.connect(self._tell)
        self._timer.start()
        self._errand = Errand(lambda: work(self._note), self._finish, self._fail, self)

    def abandon(self) -> None:
        """Stop it, and say no more."""
        if self.is_running:
            self._cancel.set()
            self._errand.cancel()
            self._end()

    def _note(self, progress: Any) -> None:
        self._latest = progress

    def _tell(self) -> None:
        if (latest := self._latest) is not self._told:
            self._told = latest
            self._progressed(latest)

    def _finish(self, result: Any) -> None:
        self._end()
        self._done(result)

    def _fail(self, message: str) -> None:
        self._end()
        self._failed(message)

    def _end(self) -> None:
        self.is_running = False
        self._timer.stop()
        self.deleteLater()


class Bureau(QObject):
    def __init__(self, briefing: Briefing, parent: QObject) -> None:
        super().__init__(parent)
        self._briefing = briefing
        self._job: Job | None = None
        self._pool: Pool | None = None
        self._open, self._turn, self._is_shut = ExitStack(), Lock(), False

    @property
    def is_busy(self) -> bool:
        return bool(self._job and self._job.is_running)

    def start(
        self, work: Work, cancel: Event, progressed: Note, done: Note, failed: Callable[[str], None]
    ) -> None:
        """In place of whatever is under way."""
        self.abandon()
        self._job = Job(lambda note: self._do(work, note), cancel, progressed, done, failed, self)

    def abandon(self) -> None:
        if self._job:
            self._job.abandon()

    def shut_down(self) -> None:
        """End the processes."""
        self.abandon()
        with self._turn:
            self._is_shut = True
            self._open.close()

    def _do(self, work: Work, note: Note) -> Any:
        with self._turn:
            if self._is_shut:
                return None
            if not self._pool:
                # Even on one core the runs must be elsewhere, or they would hold up the window's painting.
                jobs = max(count_workers(None), 2)
                self._pool = self._open.enter_context(workers_for(self._briefing, jobs))
            return work(self._pool, note)
