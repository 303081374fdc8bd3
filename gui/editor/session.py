"""The editor's model: the design with its history, what is selected, and what the checks last found."""

from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from rallypoint.gui.errand import Errand
from rallypoint.scenarios.editing.checking import Finding, Verdict, check
from rallypoint.scenarios.editing.design import Design
from rallypoint.scenarios.editing.slots import Sort
from rallypoint.scenarios.editing.storing import Stored
from rallypoint.scenarios.values import KeyPath

CHECK_MS = 120
"""Edits that come closer than this are checked together."""


class Session(QObject):
    changed = Signal()
    """The design, or what is saved of it."""
    selected = Signal()
    checked = Signal()
    refused = Signal(str)

    def __init__(self, design: Design, stored: Stored, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.stored = stored
        self.selection: KeyPath = ()
        """A thing: the exercise, a top section, or one entry of a top collection."""
        self.verdict: Verdict | None = None
        """None while the checks are behind the design."""
        self.findings: tuple[Finding, ...] = ()
        self._history, self._now = [design], 0
        self._errand: Errand | None = None
        self._checking = QTimer(self, singleShot=True, interval=CHECK_MS)
        self._checking.timeout.connect(self._check)
        self._checking.start()

    @property
    def design(self) -> Design:
        return self._history[self._now]

    @property
    def is_saved(self) -> bool:
        saved = self.stored.design
        return saved is not None and self.design.is_same(saved)

    @property
    def can_undo(self) -> bool:
        return self._now > 0

    @property
    def can_redo(self) -> bool:
        return self._now < len(self._history) - 1

    def change(self, design: Design, select: KeyPath | None = None) -> None:
        if not design.is_same(self.design):
            self._history[self._now + 1 :] = [design]
            self._go(self._now + 1)
        if select is not None:
            self.select(select)

    def put(self, path: KeyPath, value: object) -> None:
        self.change(self.design.put(path, value))

    def undo(self) -> None:
        if self.can_undo:
            self._go(self._now - 1)

    def redo(self) -> None:
        if self.can_redo:
            self._go(self._now + 1)

    def delete(self) -> None:
        if len(self.selection) == 2:
            self.change(self.design.removed(self.selection), self.selection[:1])
        elif self.selection == ("base",):
            self.put(self.selection, None)

    def note_saved(self, stored: Stored) -> None:
        self.stored = stored
        self.changed.emit()

    def select(self, path: KeyPath) -> None:
        if (thing := self.thing_at(path)) != self.selection:
            self.selection = thing
            self.selected.emit()

    def thing_at(self, path: KeyPath) -> KeyPath:
        """The thing whose form shows that key."""
        slot = self.design.slot.at(path[:1]) if path else None
        if slot is None or slot.sort not in (Sort.SECTION, Sort.NAMED, Sort.LISTED, Sort.PLACE):
            return ()
        if slot.is_collection and path[1:] and path[1] in dict(slot.parts(self.design.get(path[:1]))):
            return path[:2]
        return path[:1]

    def shut(self) -> None:
        self._checking.stop()
        if self._errand:
            self._errand.cancel()
        self._errand = None

    def _go(self, place: int) -> None:
        self._now, self.verdict = place, None
        self.selection = self.thing_at(self.selection)
        self._checking.start()
        self.changed.emit()

    def _check(self) -> None:
        if not self._errand:
            design = self.design
            work = partial(check, self.stored.named(design), self.stored.folder)
            self._errand = Errand(work, partial(self._judge, design), partial(self._fail, design), self)

    def _fail(self, design: Design, cause: str) -> None:
        self._judge(design, Verdict(None, (Finding((), cause),)))

    def _judge(self, design: Design, verdict: Verdict) -> None:
        self._errand = None
        if design is not self.design:
            self._check()
            return
        self.verdict, self.findings = verdict, verdict.findings
        self.checked.emit()
