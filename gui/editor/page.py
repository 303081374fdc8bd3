"""The editor's page: tools above, the outline on the left, the map, and the form and checks on the right."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QButtonGroup,
    QComboBox,
    QInputDialog,
    QPushButton,
    QSizePolicy,
    QSplitter,
    QToolButton,
    QWidget,
)

from rallypoint.gui.editor import tools
from rallypoint.gui.editor.board import Board
from rallypoint.gui.editor.findings import Findings
from rallypoint.gui.editor.form import Form
from rallypoint.gui.editor.menu import EditorMenu
from rallypoint.gui.editor.outline import Outline
from rallypoint.gui.editor.session import Session
from rallypoint.gui.editor.tools import Tool
from rallypoint.gui.editor.wording import help_on, key_in_words, noun_for
from rallypoint.gui.icons import icon
from rallypoint.gui.preferences import Preferences
from rallypoint.gui.widgets import BUTTON_PIXELS, MainButton, column, heading, label, row, tool_for
from rallypoint.maps.ground import Position
from rallypoint.maps.positions import Notation, show_position
from rallypoint.scenarios.editing.checking import GUIDANCE
from rallypoint.scenarios.values import KeyPath, number

WIDTHS_PIXELS = (225, 771, 370)
CHECKS_PIXELS = 104
_NOTATIONS = {"Latitude, longitude": Notation.latlon, "UTM": Notation.utm, "MGRS": Notation.mgrs}


class EditorPage(QWidget):
    """`tools` holds each tool's button, by its title."""

    def __init__(self, session: Session, menu: EditorMenu, preferences: Preferences) -> None:
        super().__init__()
        self.session, self._menu = session, menu
        self.outline, self.board = Outline(session), Board(session)
        self.form, self.findings = Form(session), Findings(session)
        self.tools: dict[str, QToolButton] = {}
        self._group = QButtonGroup(self)
        self._title, self._state = label(scale=1.15, bold=True), label(muted=True)
        self._title.setMaximumWidth(420)
        self._state.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.play = MainButton("Play", "play")
        self.play.setToolTip(menu.play.toolTip())
        self.play.clicked.connect(menu.play.trigger)
        top = row(tool_for(menu.close, "Close"), self._title, margins=(8, 4))
        top.addWidget(self._state, 1)
        top.addLayout(row(*map(tool_for, (menu.undo, menu.redo)), tool_for(menu.save, "Save"), self.play))
        panes = QSplitter(childrenCollapsible=False)
        for pane in (self.outline, self._middle(preferences), self._side()):
            panes.addWidget(pane)
        panes.setStretchFactor(1, 1)
        panes.setSizes(list(WIDTHS_PIXELS))
        layout = column(top, self._tool_row())
        layout.addWidget(panes, 1)
        self.setLayout(layout)
        self._connect()
        self._describe()
        is_new_picture = session.design.picture and not session.design.ground.roads
        self.tools[tools.Scaling.title if is_new_picture else Tool.title].click()

    def commit(self) -> None:
        """Take in whatever is half typed or half drawn."""
        self.form.commit()
        self.board.tool.finish()

    def show_finding(self, path: KeyPath) -> None:
        self.session.select(path)
        self.form.reveal(path)

    def _connect(self) -> None:
        session = self.session
        for signal in (session.changed, session.selected, session.checked):
            signal.connect(self._describe)
        self.findings.chosen.connect(self.show_finding)
        self.form.pick_wanted.connect(self._pick)
        self.board.put_down.connect(self._put_down)
        self.board.pointed.connect(self._show_position)
        for widget in (self.board, self.outline):
            delete = QShortcut(QKeySequence(Qt.Key.Key_Delete), widget, session.delete)
            delete.setContext(Qt.ShortcutContext.WidgetShortcut)

    def _tool_row(self) -> QWidget:
        session = self.session
        ground = [tools.Drawing(session, "Road", "residential"), tools.Drawing(session, "Footpath", "path")]
        scaling = [tools.Scaling(session, self._ask_metres)] if session.design.picture else []
        groups = [Tool(session)], tools.placing_tools(session), [*scaling, *ground, tools.Erasing(session)]
        holder = QWidget()
        rows = (row(*map(self._button, group), gap=2) for group in groups)
        holder.setLayout(row(*rows, None, margins=(8, 3), gap=18))
        return holder

    def _button(self, tool: Tool) -> QToolButton:
        button = self.tools[tool.title] = QToolButton(autoRaise=True)
        button.setCheckable(True)
        button.setText(tool.title)
        button.setIcon(icon(tool.icon))
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setToolTip(tool.hint)
        button.setMinimumHeight(BUTTON_PIXELS - 2)
        button.clicked.connect(partial(self._take, tool))
        self._group.addButton(button)
        return button

    def _middle(self, preferences: Preferences) -> QWidget:
        self.position, self.notation = label(muted=True), QComboBox()
        self.notation.addItems(list(_NOTATIONS))
        self.notation.setAccessibleName("How positions are shown")
        self.notation.setCurrentText(preferences.text("notation"))
        self.notation.currentTextChanged.connect(partial(preferences.remember, "notation"))
        layout = column()
        layout.addWidget(self.board, 1)
        layout.addLayout(row(self.position, None, self.notation, margins=(8, 2)))
        middle = QWidget()
        middle.setLayout(layout)
        self.notation.setVisible(self.session.design.ground.frame is not None)
        return middle

    def _side(self) -> QWidget:
        self._thing, self._help = label(scale=1.15, bold=True), label(muted=True)
        self._thing.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._help.setWordWrap(True)
        self.add, self.delete = (
            _button("plus", "", self._add),
            _button("trash", "Delete", self.session.delete),
        )
        self.replan = _button("template", "Plan the guidance afresh", self._menu.replan.trigger)
        self.findings.setFixedHeight(CHECKS_PIXELS)
        top = row(gap=4)
        top.addWidget(self._thing, 1)
        top.addLayout(row(self.add, self.delete, gap=4))
        layout = column(column(top, self._help, margins=(10, 6), gap=4))
        layout.addWidget(self.form, 1)
        layout.addLayout(column(heading("Checks", self.replan), self.findings))
        side = QWidget(minimumWidth=340)
        side.setLayout(layout)
        return side

    def _describe(self) -> None:
        session = self.session
        design, thing, stored = session.design, session.selection, session.stored
        self._title.setText(design.title)
        if not stored.is_writable:
            self._state.setText("Not saved yet" if not stored.file else "Shipped: saving makes your own copy")
        else:
            self._state.setText(f"{'Saved' if session.is_saved else 'Changed'} · {stored.file}")
        top = design.slot.at(thing[:1])
        is_open = bool(thing and top and top.is_collection and not top.choices)
        self._thing.setText(key_in_words(thing) if thing else "Exercise")
        self._help.setText(help_on(thing[:1], top) or "An empty field takes the value shown in grey.")
        self.add.setVisible(is_open)
        self.add.setText(f"Add {noun_for((thing[0], 0))}" if thing else "")
        self.delete.setVisible(is_open and len(thing) == 2)
        self.replan.setVisible(any(finding.path == GUIDANCE for finding in session.findings))
        self.allow_commands()

    def allow_commands(self) -> None:
        session, menu = self.session, self._menu
        wanted: dict[QAction, bool] = {
            menu.undo: session.can_undo,
            menu.redo: session.can_redo,
            menu.replan: "guidance" in session.design.slot.fields,
        }
        for action, is_possible in wanted.items():
            action.setEnabled(is_possible and menu.is_shown)

    def _add(self) -> None:
        """A thing that needs a place is put in the middle of the map."""
        session, key = self.session, self.session.selection[0]
        for tool in tools.placing_tools(session):
            if isinstance(tool, tools.Placing) and tool.key == key:
                tool.click(self.board.camera.centre, 0)
                return
        design, path = session.design.added((key,))
        session.change(design, path)

    def _take(self, tool: Tool) -> None:
        self.board.setFocus()
        self.board.take(tool)

    def _pick(self, path: KeyPath) -> None:
        self._put_down()
        self._take(tools.Picking(self.session, path))

    def _put_down(self) -> None:
        was_scaling = isinstance(self.board.tool, tools.Scaling) and not self.session.design.ground.roads
        self.tools["Road" if was_scaling else Tool.title].click()

    def _show_position(self, position: Position | None) -> None:
        frame, notation = self.session.design.ground.frame, _NOTATIONS[self.notation.currentText()]
        self.position.setText(show_position(position, frame, notation) if position else "")

    def _ask_metres(self) -> float | None:
        question = "How many metres apart are those two points?"
        while (answer := QInputDialog.getText(self, "Set the scale", question))[1]:
            try:
                return number(answer[0].strip().removesuffix("m"), 0.01, 1e7)
            except ValueError as fault:
                question = f"The distance in metres {fault}. How far apart are they?"
        return None


def _button(picture: str, words: str, act: Callable[[], None]) -> QPushButton:
    button = QPushButton(icon(picture), words)
    button.clicked.connect(lambda: act())
    return button
