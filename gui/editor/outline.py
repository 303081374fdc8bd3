"""The tree of all that an exercise holds, from which a thing is selected."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from rallypoint.gui import theme
from rallypoint.gui.editor.session import Session
from rallypoint.gui.editor.wording import key_in_words, thing_in_words
from rallypoint.gui.icons import icon
from rallypoint.gui.widgets import unframed
from rallypoint.scenarios.editing.slots import Sort
from rallypoint.scenarios.values import KeyPath

_ORDER = (Sort.PLACE, Sort.NAMED, Sort.LISTED, Sort.SECTION)


class Outline(QTreeWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setHeaderHidden(True)
        self.setIndentation(14)
        self.setUniformRowHeights(True)
        unframed(self, "Outline of the exercise")
        self._session = session
        self._words: dict[KeyPath, str] = {}
        self._marked: list[QTreeWidgetItem] = []
        self.things: dict[KeyPath, QTreeWidgetItem] = {}
        self.currentItemChanged.connect(self._choose)
        session.changed.connect(self._fill)
        session.selected.connect(self._follow)
        session.checked.connect(self._mark_faults)
        self._fill()

    def _listed(self) -> Iterator[tuple[KeyPath, str]]:
        design = self._session.design
        yield (), "Exercise"
        tops = [(key, slot) for key, slot in design.slot.fields.items() if slot.sort in _ORDER]
        tops.sort(key=lambda top: (top[1].sort is Sort.SECTION, bool(top[1].choices)))
        for key, slot in tops:
            entries = list(slot.parts(design.data.get(key))) if slot.is_collection else []
            is_counted = slot.is_collection and not slot.choices
            yield (key,), key_in_words((key,)) + (f" ({len(entries)})" if is_counted else "")
            yield from (((key, name), thing_in_words(design, (key, name), each)) for name, each in entries)

    def _fill(self) -> None:
        words = dict(self._listed())
        if list(words.items()) != list(self._words.items()):
            opened = {path for path, item in self.things.items() if item.isExpanded()}
            scrolled = self.verticalScrollBar().value()
            self.blockSignals(True)
            self.clear()
            self._words, self.things, self._marked = words, {}, []
            for number, (path, text) in enumerate(words.items()):
                item = QTreeWidgetItem(
                    self.things[path[:1]] if path[1:] else self.invisibleRootItem(), [text]
                )
                item.setData(0, Qt.ItemDataRole.UserRole, number)
                self.things[path] = item
            for path in opened & self.things.keys():
                self.things[path].setExpanded(True)
            self.blockSignals(False)
            self.doItemsLayout()
            self.verticalScrollBar().setValue(scrolled)
        self._follow()
        self._mark_faults()

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if item:
            item.setExpanded(True)
            self._session.select(list(self._words)[item.data(0, Qt.ItemDataRole.UserRole)])

    def _follow(self) -> None:
        self.setCurrentItem(self.things[self._session.selection])

    def _mark_faults(self) -> None:
        for item in self._marked:
            item.setIcon(0, QIcon())
        things = [self._session.thing_at(each.path) for each in self._session.findings if each.is_fault]
        self._marked = [self.things[path] for thing in things for path in (thing, thing[:1])]
        for item in self._marked:
            item.setIcon(0, icon("warning", theme.current().danger))
