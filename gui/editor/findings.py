"""The checks' findings, each of which leads to the thing at fault."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from rallypoint.gui import theme
from rallypoint.gui.editor.session import Session
from rallypoint.gui.editor.wording import finding_in_words
from rallypoint.gui.icons import icon
from rallypoint.gui.widgets import unframed


class Findings(QListWidget):
    chosen = Signal(object)
    """The path of a finding."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setWordWrap(True)
        self.setSpacing(2)
        unframed(self, "Checks")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self._session = session
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)
        session.checked.connect(self._fill)

    def _fill(self) -> None:
        findings, colours = self._session.findings, theme.current()
        self.clear()
        for finding in findings:
            picture = icon("warning", colours.danger) if finding.is_fault else icon("info", colours.warning)
            QListWidgetItem(picture, finding_in_words(finding), self)
        if not findings:
            QListWidgetItem(icon("check", colours.good), "Nothing is wrong. It is ready to play.", self)

    def _choose(self, item: QListWidgetItem) -> None:
        if self._session.findings:
            self.chosen.emit(self._session.findings[self.row(item)].path)
