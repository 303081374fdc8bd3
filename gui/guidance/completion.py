"""Offering the names that fit where the caret is, each with its meaning."""

import re

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QStandardItem, QStandardItemModel, QTextCursor
from PySide6.QtWidgets import QCompleter, QPlainTextEdit, QTreeView

from rallypoint.gui import theme
from rallypoint.gui.guidance.highlighting import role_at_start
from rallypoint.gui.guidance.scanning import Role, qt_length, scan
from rallypoint.gui.guidance.wording import CLASSES, skills_in_words, task_title, tasks_on_offer
from rallypoint.gui.model import MissionModel
from rallypoint.scenarios.guidance.words import capability_in_words, work_in_words
from rallypoint.scenarios.rescue.capabilities import CAPABILITIES
from rallypoint.scenarios.rescue.model import RescueBriefing

MOST_OFFERS = 300
WIDEST_POPUP = 520
"""Pixels."""
_REST_OF_NAME = re.compile(r"[\w-]*")


def names_for(role: Role, model: MissionModel) -> dict[str, str]:
    briefing = model.briefing_as(RescueBriefing)
    match role:
        case Role.AGENT:
            return {agent: skills_in_words(agent, briefing) for agent in briefing.team}
        case Role.TASK:
            return {task: task_title(task, briefing) for task in tasks_on_offer(briefing, model.post)}
        case Role.OPERATOR:
            return {"only": "allow just this work", "no": "rule this work out"}
        case Role.CAPABILITY:
            classes = {name: f"all work on {work_in_words(name)}" for name in CLASSES}
            return classes | {name: capability_in_words(name) for name in CAPABILITIES}
        case _:
            return {}


def matching(typed: str, names: dict[str, str]) -> list[str]:
    """Names that start so come first. The meaning counts too, so that a site's title finds its tasks."""
    typed = typed.casefold()
    found = [name for name, meaning in names.items() if typed in f"{name} {meaning}".casefold()]
    return sorted(found, key=lambda name: not name.casefold().startswith(typed))


class Completer(QCompleter):
    def __init__(self, editor: QPlainTextEdit, model: MissionModel) -> None:
        super().__init__(editor)
        self._editor, self._mission = editor, model
        self._offers = QStandardItemModel(self)
        self.list = QTreeView(headerHidden=True, rootIsDecorated=False, uniformRowHeights=True)
        self.setModel(self._offers)
        self.setPopup(self.list)
        self.setWidget(editor)
        self.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.list.clicked.connect(self._insert)

    @property
    def offered(self) -> list[str]:
        shown = self._offers.rowCount() if self.list.isVisible() else 0
        return [self._offers.item(row).text() for row in range(shown)]

    def offer(self) -> None:
        """Show what fits at the caret, or close the list if nothing does or the name is whole."""
        typed, role = self._name_before_caret()
        names = names_for(role, self._mission)
        found = [] if typed.casefold() in names else matching(typed, names)[:MOST_OFFERS]
        if not found:
            self.list.hide()
            return
        self._offers.clear()
        for name in found:
            meaning = QStandardItem(names[name])
            meaning.setForeground(theme.current().muted)
            self._offers.appendRow([QStandardItem(name), meaning])
        self.list.setColumnWidth(0, self.list.sizeHintForColumn(0) + 12)
        width = self.list.columnWidth(0) + self.list.sizeHintForColumn(1)
        box = self._editor.cursorRect().translated(self._editor.viewport().pos())
        box.setWidth(min(width + self.list.verticalScrollBar().sizeHint().width() + 8, WIDEST_POPUP))
        self.complete(box)
        self.list.setCurrentIndex(self.completionModel().index(0, 0))

    def accept(self) -> None:
        self._insert(self.list.currentIndex())

    def _insert(self, index: QModelIndex) -> None:
        self.list.hide()
        if not index.isValid():
            return
        cursor = self._editor.textCursor()
        caret, rest = (
            cursor.position(),
            _REST_OF_NAME.match(self._caret_to(QTextCursor.MoveOperation.EndOfBlock)),
        )
        cursor.setPosition(caret - qt_length(self._name_before_caret()[0]))
        cursor.setPosition(caret + qt_length(rest[0] if rest else ""), QTextCursor.MoveMode.KeepAnchor)
        cursor.insertText(index.siblingAtColumn(0).data(Qt.ItemDataRole.DisplayRole))
        self._editor.setTextCursor(cursor)

    def _name_before_caret(self) -> tuple[str, Role]:
        before = self._caret_to(QTextCursor.MoveOperation.StartOfBlock)
        words, role = scan(before, role_at_start(self._editor.textCursor().block()))
        if words and words[-1].end == len(before):
            return before[words[-1].start :], words[-1].role
        return "", role

    def _caret_to(self, end: QTextCursor.MoveOperation) -> str:
        cursor = self._editor.textCursor()
        cursor.clearSelection()
        cursor.movePosition(end, QTextCursor.MoveMode.KeepAnchor)
        return cursor.selectedText()
