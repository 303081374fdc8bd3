"""The draft as cards: showing it, and what the mouse does to it."""

from PySide6.QtCore import QModelIndex, QPoint, QRect, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QListView

from rallypoint.gui import theme
from rallypoint.gui.guidance.changes import Place
from rallypoint.gui.guidance.commands import Commands
from rallypoint.gui.guidance.draft import Draft
from rallypoint.gui.guidance.dragging import Drag
from rallypoint.gui.guidance.painting import CardPainter, edit_button, fold_button
from rallypoint.gui.guidance.rows import Kind, Row, Rows
from rallypoint.gui.guidance.standings import Standings
from rallypoint.gui.model import MissionModel, Selection
from rallypoint.scenarios.rescue.model import RescueBriefing

WHEEL_STEP = 16
"""Pixels."""

PROGRESS_MS = 370
"""At high speed, progress comes in every frame, and is shown no more often than this."""


class CardView(QListView):
    """Only a change of the draft rebuilds the rows. The mission's progress merely repaints them."""

    def __init__(self, model: MissionModel, draft: Draft, standings: Standings) -> None:
        super().__init__()
        self._mission, self._draft, self._standings = model, draft, standings
        self._folded: set[tuple[str, ...]] = set()
        """By subteam, which outlasts moves and undoing where a group's number would not."""
        self._pressed: QPoint | None = None
        self._drag: Drag | None = None
        self._own_selection: Selection | None = None
        self.rows = Rows(model.briefing_as(RescueBriefing), draft, standings, self)
        self.commands = Commands(self, model, draft)
        self.setModel(self.rows)
        self.setItemDelegate(CardPainter(self, self.rows, model, draft, standings))
        self.setAccessibleName("Guidance as cards")
        self.setFrameShape(QListView.Shape.NoFrame)
        self.setSelectionMode(QListView.SelectionMode.NoSelection)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        # Heights depend on the width, so a scroll bar that came and went could do so for ever.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setWordWrap(True)
        self.verticalScrollBar().setSingleStep(WHEEL_STEP)
        self.viewport().setAutoFillBackground(False)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover)
        self._rebuild()
        draft.reviewed.connect(self._rebuild)
        self._repaint = QTimer(self, singleShot=True, interval=PROGRESS_MS)
        self._repaint.timeout.connect(self.viewport().update)
        standings.changed.connect(self._repaint_soon)
        model.selected.connect(self._follow_selection)

    @property
    def current(self) -> Row | None:
        return self.rows.at(self.currentIndex())

    @property
    def is_all_folded(self) -> bool:
        return all(row.kind is not Kind.GROUP for row in self.rows.rows)

    def rect_of(self, place: Place) -> QRect:
        return self.visualRect(self.rows.index_of(place))

    def reveal(self, place: Place) -> None:
        """Make it the current row and scroll to it, unfolding its card if need be."""
        row = self.rows.at(self.rows.index_of(place))
        if row and row.place != place and row.kind is Kind.FOLDED:
            self._folded.discard(row.subteam)
            self._rebuild()
        self._set_current_in_place(self.rows.index_of(place))
        self._scroll_to(place)

    def toggle_fold(self) -> None:
        if (row := self.current) and row.subteam:
            self._folded ^= {row.subteam}
            self._rebuild()
            self.reveal(Place(row.place.group))

    def toggle_all_folds(self) -> None:
        self._folded = set() if self.is_all_folded else {row.subteam for row in self.rows.rows}
        self._rebuild()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        self._end_drag()
        self._set_current_in_place(self.indexAt(point))
        self._pressed = point if event.button() is Qt.MouseButton.LeftButton else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, row = event.position().toPoint(), self.current
        if self._drag:
            self._drag.point = point
            self.viewport().update()
        elif self._pressed is None or not row or not row.is_part:
            return
        elif (point - self._pressed).manhattanLength() >= QApplication.startDragDistance():
            self._drag = Drag(self, self.rows, row.place, point)
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, pressed, row, point = self._drag, self._pressed, self.current, event.position().toPoint()
        self._end_drag()
        if drag and 0 <= point.x() < self.width():
            drag.point = point
            self.commands.move(drag.place, drag.gap())
        elif not drag and pressed is not None and row and self.indexAt(point) == self.currentIndex():
            self._click(row, point)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point, row = event.position().toPoint(), self.current
        if row and fold_button(row, self.rect_of(row.place)).contains(point):
            self.mousePressEvent(event)
        elif event.button() is Qt.MouseButton.LeftButton and self.indexAt(point) == self.currentIndex():
            self.commands.edit.trigger()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if event.reason() is QContextMenuEvent.Reason.Mouse:
            self._set_current_in_place(self.indexAt(event.pos()))
        self.commands.menu.popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._drag:
            self._end_drag()
        elif event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            event.ignore()
        else:
            before = self.current
            super().keyPressEvent(event)
            if self.current and self.current is not before:
                self._select(self.current)

    def _repaint_soon(self) -> None:
        if not self._repaint.isActive():
            self._repaint.start()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            if self._drag:
                self._drag.paint(painter)
            elif not any(row.is_part for row in self.rows.rows):
                painter.setPen(theme.current().muted)
                words = "Nobody has orders yet.\nAdd a group to begin."
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, words)

    def _click(self, row: Row, point: QPoint) -> None:
        rect = self.rect_of(row.place)
        if fold_button(row, rect).contains(point):
            self.toggle_fold()
        elif row.kind is Kind.FOOT or (row.is_part and edit_button(row, rect).contains(point)):
            self.commands.edit.trigger()
        else:
            self._select(row)

    def _select(self, row: Row) -> None:
        if row.is_part:
            self._own_selection = Selection(row.subteam, row.site)
            self._mission.select(self._own_selection)

    def _follow_selection(self) -> None:
        """Bring into sight what an agent chosen in another panel is on."""
        selection = self._mission.selection
        self.viewport().update()
        if selection is self._own_selection or self._drag or not selection.agents:
            return
        if place := self._standings.current(selection.agents[0]):
            self._scroll_to(place)

    def _scroll_to(self, place: Place) -> None:
        """What is out of sight comes to the middle, where its neighbours show too."""
        if not self.viewport().rect().contains(self.rect_of(place)):
            self.scrollTo(self.rows.index_of(place), QListView.ScrollHint.PositionAtCenter)

    def _set_current_in_place(self, index: QModelIndex) -> None:
        self.setAutoScroll(False)
        self.setCurrentIndex(index)
        self.setAutoScroll(True)

    def _end_drag(self) -> None:
        if self._drag:
            self._drag.end()
            self.viewport().unsetCursor()
            self.viewport().update()
        self._drag = self._pressed = None

    def _rebuild(self) -> None:
        self._end_drag()
        before, number, groups = self.current, self.currentIndex().row(), self.commands.guidance.groups
        self.rows.rebuild({n for n, group in enumerate(groups) if group.subteam in self._folded})
        if before:
            index = self.rows.index_of(before.place)
            nearest = self.rows.index(min(number, len(self.rows.rows) - 1))
            self._set_current_in_place(index if index.isValid() else nearest)
