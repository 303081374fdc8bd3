"""Plays a mission in its own process, feeds its events to the model once a frame, and records them."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from rallypoint.gui.model import MissionModel
from rallypoint.gui.player import MOST_MINUTES_A_FRAME, Player
from rallypoint.gui.replay.recording import Recording
from rallypoint.gui.setup import Edit, Past, Setup, open_mission
from rallypoint.simulator.live import Answer, Batch, Died, LiveMission
from rallypoint.strategies.registry import successor


class LivePlayer(Player):
    """`model` exists once `opened` has fired. One batch is asked for at a time, so none can pile up."""

    opened = Signal()
    answered = Signal(Answer)
    ended = Signal()
    died = Signal(str)
    recorded = Signal(Path)
    """Its record has been started."""

    def __init__(
        self, mission: LiveMission, setup: Setup, records: Path | None, past: Past | None, parent: QObject
    ) -> None:
        """It records into the folder `records`, if there is one. With a past, it is a branch."""
        super().__init__(replace(setup, strategy=successor(setup.strategy)), parent)
        self.edits = list(past.edits) if past else []
        self.is_dead = False
        self.mission = mission
        mission.open(partial(open_mission, setup.scenario, setup.strategy, setup.seed, past))
        self._recording = Recording(records, self.setup, "branch" if past else "") if records else None
        self._batches_due = 1
        self.answers_due = 0
        self._runs_out = False

    @property
    def can_go_on(self) -> bool:
        return not (self.is_dead or self.model.is_complete)

    @property
    def is_resting(self) -> bool:
        if not self.is_dead and (self._batches_due or self.answers_due):
            return False
        return not self.can_go_on if self._runs_out else super().is_resting

    def record_file(self) -> Path | None:
        return self._recording.file() if self._recording else None

    def edit(self, text: str) -> None:
        """Send guidance or orders. `answered` says what became of it, unless the mission dies."""
        self.mission.edit(text)
        self._batches_due += 1
        self.answers_due += 1
        self._wake()

    def run_out(self) -> None:
        """Play to the end at full speed, with no more edits, and leave the time on show to others."""
        self.pause()
        self._runs_out = True
        self._wake()

    def close(self) -> None:
        super().close()
        self._stop()

    def _stop(self) -> None:
        self.mission.close()
        if self._recording:
            self._recording.close()

    def _frame(self) -> None:
        for report in [] if self.is_dead else self.mission.poll():
            match report:
                case Batch():
                    self._take(report)
                case Answer():
                    self.answers_due -= 1
                    if report.changed:
                        self.edits.append(Edit(report.minute, report.text))
                    self.answered.emit(report)
                case Died():
                    self._mourn(report.cause)
        if self._recording and (failure := self._recording.new_failure()):
            self.record_failed.emit(failure)
        if hasattr(self, "model"):
            super()._frame()

    def _move_on(self) -> None:
        model = self.model
        if model.is_past and not self._runs_out:
            super()._move_on()
        elif not self._batches_due and self.can_go_on:
            self._batches_due += 1
            until = min(self._target, model.now + MOST_MINUTES_A_FRAME)
            self.mission.advance(model.briefing.minutes if self._runs_out else until)

    def _take(self, batch: Batch) -> None:
        self._batches_due -= 1
        if not hasattr(self, "model"):
            self.model = MissionModel(self.setup.scenario, batch.events, self, self.setup.seed)
            self.model.advance(batch.now)
            self.model.bookmarked.connect(self._save_bookmarks)
            self.opened.emit()
        elif self.model.is_past or self._runs_out:
            self.model.extend(batch.now, batch.events)
        else:
            self.model.advance(batch.now, batch.events)
        self._record()
        if batch.events and self.model.is_complete:
            self.pause()
            self.ended.emit()

    def _record(self) -> None:
        if not (recording := self._recording) or self.model.edge == 0:
            return
        if not recording.has_begun and (path := recording.begin()):
            self.recorded.emit(path)
            if self.model.bookmarks:
                self._save_bookmarks()
        recording.catch_up(self.model.chronicle.events)

    def _save_bookmarks(self) -> None:
        if self._recording:
            self._recording.save_bookmarks(self.model.bookmarks)

    def _mourn(self, cause: str) -> None:
        self.is_dead, self.is_playing = True, False
        self._stop()
        self.pace_changed.emit()
        self.died.emit(cause)
