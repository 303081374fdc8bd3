"""The form of the selected thing, laid out from its schema."""

from collections.abc import Iterator
from enum import Enum, auto
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication, QGridLayout, QLabel, QScrollArea, QWidget

from rallypoint.gui import theme
from rallypoint.gui.editor import fields
from rallypoint.gui.editor.fields import Field, small_button
from rallypoint.gui.editor.session import Session
from rallypoint.gui.editor.wording import help_on, key_in_words, noun_for
from rallypoint.gui.widgets import label, row, styled, tooltip, unframed
from rallypoint.scenarios.editing.design import SITE_LISTS
from rallypoint.scenarios.editing.slots import Slot, Sort
from rallypoint.scenarios.values import KeyPath
from rallypoint.scenarios.words import sentence

INDENT_PIXELS = 12
_HOLDERS = (Sort.SECTION, Sort.NAMED, Sort.LISTED)


class Part(Enum):
    VALUE = auto()
    NAME = auto()
    HEADING = auto()
    SWITCH = auto()
    STRAY = auto()
    """A key that the schema doesn't know, which can only be removed."""


class Row(NamedTuple):
    part: Part
    path: KeyPath
    depth: int
    is_removable: bool = False


class Form(QScrollArea):
    """`widgets` holds each value's, and each switch's, by its path."""

    pick_wanted = Signal(object)
    """The path of a place to pick on the map."""

    def __init__(self, session: Session) -> None:
        super().__init__(widgetResizable=True)
        unframed(self, "Form")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._session = session
        self._rows: list[Row] | None = None
        self._fields: list[Field] = []
        self._labels: dict[KeyPath, QWidget] = {}
        self.widgets: dict[KeyPath, QWidget] = {}
        session.changed.connect(self._show)
        session.selected.connect(self._show)
        session.checked.connect(self._mark_fault)
        self._show()

    def commit(self) -> None:
        """Take in what is being typed, as leaving its field would."""
        if (focus := QApplication.focusWidget()) and self.isAncestorOf(focus):
            focus.clearFocus()

    def reveal(self, path: KeyPath) -> None:
        if widget := self.widgets.get(self._nearest(path)):
            self.ensureWidgetVisible(widget)
            widget.setFocus()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() is QEvent.Type.PaletteChange and self.widget():
            self._mark_fault()

    def _show(self) -> None:
        rows = list(self._rows_of_selection())
        if rows != self._rows:
            self._lay_out(rows)
        for field in self._fields:
            field.show()
        self._mark_fault()

    def _rows_of_selection(self) -> Iterator[Row]:
        session = self._session
        path, root = session.selection, session.design.slot
        slot, value = root.at(path), session.design.get(path)
        assert slot
        if not path:
            yield from (each for each in _inside(root, value, (), 0, True) if not session.thing_at(each.path))
        elif len(path) == 2 or not slot.is_collection:
            if isinstance(path[-1], str) and path[1:] and not root.fields[str(path[0])].choices:
                yield Row(Part.NAME, path, 0)
            yield from _inside(slot, value, path, 0) if slot.sort in _HOLDERS else [Row(Part.VALUE, path, 0)]
            if path[1:] and slot.is_collection:
                yield Row(Part.HEADING, path, 0)

    def _lay_out(self, rows: list[Row]) -> None:
        same_thing = bool(rows and self._rows) and self._rows is not None and rows[0] == self._rows[0]
        scrolled = self.verticalScrollBar().value() if same_thing else 0
        self._rows, self._fields, self._labels, self.widgets = rows, [], {}, {}
        page = QWidget()
        grid = QGridLayout(page)
        grid.setContentsMargins(10, 2, 8, 8)
        grid.setVerticalSpacing(4)
        grid.setColumnStretch(1, 1)
        for number, each in enumerate(rows):
            self._add(grid, number, each)
        grid.setRowStretch(len(rows), 1)
        if old := self.takeWidget():
            old.deleteLater()  # The edit may have come from one of its widgets, which is still at work.
        self.setWidget(page)
        self.verticalScrollBar().setValue(scrolled)

    def _add(self, grid: QGridLayout, number: int, this: Row) -> None:
        session, path = self._session, this.path
        slot, words = session.design.slot.at(path), self._title(this)
        field = self._field(this, slot, words)
        name = field.widget if field and this.part is Part.SWITCH else label(words)
        if this.part is Part.HEADING or (this.part in (Part.SWITCH, Part.NAME) and not this.depth):
            name.setFont(styled(name.font(), bold=True))
        tip = help_on(path, slot) if this.part is not Part.NAME else ""
        indented = row(name)
        indented.setContentsMargins(this.depth * INDENT_PIXELS, 0, 0, 0)
        buttons = row(*self._buttons(this, slot), gap=0)
        if field and field.widget is not name:
            field.widget.setAccessibleName(words)
            buttons.insertWidget(0, field.widget, 1)
            if isinstance(name, QLabel):
                name.setBuddy(field.widget)
            grid.addLayout(indented, number, 0)
            grid.addLayout(buttons, number, 1)
        else:
            indented.addStretch()
            indented.addLayout(buttons)
            grid.addLayout(indented, number, 0, 1, 2)
        for widget in (name, field.widget) if field else (name,):
            widget.setToolTip(tooltip(tip) if tip else "")
        if field:
            self._fields.append(field)
            self.widgets[(*path, "") if this.part is Part.NAME else path] = field.widget
        self._labels[path] = name

    def _title(self, this: Row) -> str:
        path, is_thing = this.path, this.path == self._session.selection
        if this.part is Part.NAME:
            return "Name" if is_thing else sentence(noun_for(path))
        if is_thing and path[1:]:
            if this.part is Part.HEADING:
                return f"Another {noun_for((*path, 0))}"
            return "Skills" if path[0] == "team" else "Number"
        return f"Unknown: {path[-1]}" if this.part is Part.STRAY else key_in_words(path)

    def _field(self, this: Row, slot: Slot | None, words: str) -> Field | None:
        if this.part is Part.NAME:
            return fields.name_field(self._session, this.path)
        if this.part is Part.SWITCH:
            return fields.switch_for(self._session, this.path, words)
        return fields.field_for(self._session, this.path, slot) if slot and this.part is Part.VALUE else None

    def _buttons(self, this: Row, slot: Slot | None) -> Iterator[QWidget]:
        session, path = self._session, this.path
        if slot and slot.sort is Sort.PLACE:
            yield small_button("target", "Pick it on the map", partial(self.pick_wanted.emit, path))
        if path[-1] in SITE_LISTS and this.part is not Part.NAME:
            yield fields.site_adder(session, path)
        elif slot and slot.is_collection and not slot.choices and this.part is not Part.VALUE:
            words = f"Add one {noun_for((*path, 0))}"
            yield small_button("plus", words, lambda: session.change(session.design.added(path)[0]))
        if this.is_removable:
            yield small_button("trash", "Remove this", partial(session.put, path, None))

    def _nearest(self, path: KeyPath) -> KeyPath:
        while path and path not in self._labels:
            path = path[:-1]
        return path

    def _mark_fault(self) -> None:
        faults = {self._nearest(each.path) for each in self._session.findings if each.is_fault}
        for path, name in self._labels.items():
            palette = QPalette()
            if path in faults:
                palette.setColor(QPalette.ColorRole.WindowText, theme.current().danger)
            name.setPalette(palette)


def _inside(slot: Slot, value: Any, path: KeyPath, depth: int, is_shallow: bool = False) -> Iterator[Row]:
    held = dict(slot.parts(value))
    keys = dict.fromkeys([*slot.fields, *slot.choices, *held])
    holders = {key for key, inner in slot.fields.items() if inner.sort in _HOLDERS}
    for key in sorted(keys, key=lambda key: (key not in ("title", "at"), key in holders)):
        inner, here = slot.inner(key), (*path, key)
        is_free = slot.is_collection and not slot.choices
        if inner is None or (slot.choices and key not in slot.choices):
            yield Row(Part.STRAY, here, depth, is_removable=True)
        elif inner.sort in _HOLDERS and not is_shallow:
            is_switched = (inner.is_optional and not inner.is_collection) or bool(slot.choices)
            part = Part.SWITCH if is_switched else Part.NAME if is_free and key == str(key) else Part.HEADING
            yield Row(part, here, depth, is_free or (inner.is_optional and not is_switched and key in held))
            if not is_switched or fields.is_given(held.get(key)):
                yield from _inside(inner, held.get(key), here, depth + 1)
        elif inner.sort is not Sort.OPAQUE:
            yield Row(Part.VALUE, here, depth, is_free)
