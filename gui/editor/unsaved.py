"""Each edit is copied to a folder that a lock marks as in use. One that nobody holds was left by a crash."""

import shutil
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from uuid import uuid4

from PySide6.QtCore import QLockFile, QObject, Signal

from rallypoint.gui.editor.session import Session
from rallypoint.maps.files import InputError
from rallypoint.scenarios.editing.design import Design
from rallypoint.scenarios.editing.recovery import WORK_FILE, Safe
from rallypoint.scenarios.editing.storing import Stored


class Holding:
    """A folder of unsaved work, which no other window may take while this one holds it."""

    def __init__(self, folder: Path) -> None:
        self.safe = Safe(folder)
        self._lock = QLockFile(str(folder.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # It goes stale only when its process has gone.

    def take(self) -> bool:
        return self._lock.tryLock(0)

    def leave(self) -> None:
        self._lock.unlock()

    def discard(self) -> None:
        shutil.rmtree(self.safe.folder, ignore_errors=True)
        self.leave()


def abandoned(root: Path) -> Iterator[Holding]:
    """Newest first. Each comes held."""
    for file in sorted(root.glob(f"*/{WORK_FILE}"), key=lambda file: -file.stat().st_mtime):
        if (holding := Holding(file.parent)).take():
            yield holding


class Copier(QObject):
    """It writes on a thread of its own, since a city's map takes seconds."""

    failed = Signal(str)

    def __init__(self, session: Session, root: Path, recovered: Holding | None) -> None:
        super().__init__(session)
        self._session, self._holding = session, recovered or Holding(root / uuid4().hex)
        self._is_held, self._has_failed = recovered is not None, False
        self._scribe = ThreadPoolExecutor(1, "unsaved")
        self._last: Future[None] | None = None
        session.changed.connect(self._copy)

    def shut(self, *, discard: bool) -> None:
        self._scribe.shutdown()
        if discard or self._session.is_saved:
            self._holding.discard()
        self._holding.leave()

    def _copy(self) -> None:
        session = self._session
        if self._last:
            self._last.cancel()
        self._last = self._scribe.submit(self._write, session.design, session.stored, session.is_saved)

    def _write(self, design: Design, stored: Stored, is_saved: bool) -> None:
        safe = self._holding.safe
        try:
            safe.folder.mkdir(parents=True, exist_ok=True)
            self._is_held = self._is_held or self._holding.take()
            safe.empty() if is_saved else safe.keep(design, stored)
        except (InputError, OSError) as fault:
            if not self._has_failed:
                self.failed.emit(f"Unsaved work would not survive a crash, so save often. {fault}")
            self._has_failed = True
