"""One widget for each sort of value. Each writes to the session, and is told when to read it again."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QMenu, QToolButton, QWidget

from rallypoint.gui.editor.session import Session
from rallypoint.gui.editor.wording import place_in_words, thing_in_words, typed_place
from rallypoint.gui.icons import icon
from rallypoint.gui.widgets import Tick
from rallypoint.scenarios.editing.slots import Slot, Sort
from rallypoint.scenarios.values import KeyPath, as_flag, fold
from rallypoint.scenarios.words import spoken


class Field(NamedTuple):
    widget: QWidget
    show: Callable[[], None]
    """Puts the design's value into the widget."""


def field_for(session: Session, path: KeyPath, slot: Slot) -> Field:
    if slot.sort is Sort.FLAG:
        return _flag(session, path)
    if slot.sort is Sort.PLACE:
        return _line(session, path, place_in_words, lambda words: typed_place(words, session.design.ground))
    if slot.sort is Sort.WORDS:
        return _ticks(session, path, slot) if slot.choices else _line(session, path, _commas, _words)
    if slot.choices:
        return _choice(session, path, slot)
    return _line(session, path, _text, lambda words: words or None)


def switch_for(session: Session, path: KeyPath, words: str) -> Field:
    """A tick for a section that may be left out."""
    tick = Tick(words)
    tick.clicked.connect(lambda is_on: session.put(path, {} if is_on else None))
    return Field(tick, lambda: tick.setChecked(is_given(session.design.get(path))))


def name_field(session: Session, path: KeyPath) -> Field:
    line = QLineEdit()

    def rename() -> None:
        if not line.isModified():
            return
        line.setModified(False)
        try:
            renamed = session.design.renamed(path, line.text())
        except ValueError as fault:
            line.setText(str(path[-1]))
            session.refused.emit(f"That name won't do: {fault}.")
            return
        session.change(renamed, (*path[:-1], fold(line.text())))

    line.editingFinished.connect(rename)
    return Field(line, lambda: line.setText(str(path[-1])))


def small_button(picture: str, words: str, act: Callable[[], None]) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setIcon(icon(picture))
    button.setToolTip(words)
    button.setAccessibleName(words)
    button.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    button.clicked.connect(lambda: act())
    return button


def site_adder(session: Session, path: KeyPath) -> QToolButton:
    """It offers every site, for a key that lists some."""

    def add(site: str) -> None:
        session.change(session.design.listing(path, site))

    def offer() -> None:
        menu, design = QMenu(button), session.design
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.setStyleSheet("QMenu { menu-scrollable: 1; }")
        for name, site in design.opened(("sites",)).items():
            menu.addAction(
                thing_in_words(design, ("sites", name), site).replace("&", "&&"), partial(add, name)
            )
        menu.popup(button.mapToGlobal(button.rect().bottomLeft()))

    button = small_button("plus", "Add a site", offer)
    return button


def is_given(value: Any) -> bool:
    return value is not None and as_flag(value) is not False


def _line(session: Session, path: KeyPath, write: Callable[[Any], str], read: Callable[[str], Any]) -> Field:
    line = QLineEdit()

    def commit() -> None:
        if line.isModified():
            line.setModified(False)
            session.put(path, read(line.text().strip()))

    def show() -> None:
        line.setPlaceholderText(write(session.design.usual(path)))
        line.setText(write(session.design.get(path)))
        line.setCursorPosition(0)

    line.editingFinished.connect(commit)
    return Field(line, show)


def _text(value: Any) -> str:
    return "-".join(map(str, value)) if isinstance(value, list) else str(value or "")


def _commas(value: Any) -> str:
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value or "")


def _words(text: str) -> list[str] | None:
    return [word.strip() for word in text.split(",") if word.strip()] or None


def _flag(session: Session, path: KeyPath) -> Field:
    tick = Tick()

    def is_usual() -> bool:
        return bool(as_flag(session.design.usual(path)))

    def show() -> None:
        written = as_flag(session.design.get(path))
        tick.setChecked(is_usual() if written is None else written)

    tick.clicked.connect(lambda is_on: session.put(path, None if is_on == is_usual() else is_on))
    return Field(tick, show)


class _Choice(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling down a form must not change it.


def _choice(session: Session, path: KeyPath, slot: Slot) -> Field:
    box = _Choice()
    for choice in slot.choices:
        box.addItem(spoken(choice), choice)
    box.activated.connect(lambda: session.put(path, box.currentData()))
    return Field(
        box, lambda: box.setCurrentIndex(box.findData(fold(session.design.get(path) or slot.default)))
    )


def _ticks(session: Session, path: KeyPath, slot: Slot) -> Field:
    holder, ticks = QWidget(), {choice: Tick(spoken(choice)) for choice in slot.choices}
    grid = QGridLayout(holder)
    grid.setContentsMargins(0, 3, 0, 3)

    def commit() -> None:
        session.put(path, [choice for choice, tick in ticks.items() if tick.isChecked()])

    def show() -> None:
        held = set(map(fold, slot.opened(session.design.get(path))))
        for choice, tick in ticks.items():
            tick.setChecked(choice in held)

    for place, tick in enumerate(ticks.values()):
        grid.addWidget(tick, *divmod(place, 2))
        tick.clicked.connect(commit)
    return Field(holder, show)
