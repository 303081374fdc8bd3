"""A sheet's table. Only the rows in sight are put into words, so thousands cost no more than ten."""

from dataclasses import replace
from itertools import islice

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QTableView, QWidget

from rallypoint.gui import theme
from rallypoint.gui.model import MissionModel
from rallypoint.gui.panels.panel import Index
from rallypoint.gui.panels.rows import GrowingRows, as_plain_rows
from rallypoint.gui.widgets import LEFT, RIGHT, tooltip, unframed
from rallypoint.scenarios.words import figure
from rallypoint.simulator.sheets import Row, Table

ROWS_MEASURED = 40
PADDING_PIXELS = 12
NARROW_PIXELS = 70
"""To fit the panel, a column of words is cut short as far as this. Then the table scrolls sideways."""


class TableView(QTableView):
    def __init__(self, mission: MissionModel, title: str) -> None:
        super().__init__()
        self._mission, self._rows = mission, _Rows(mission, self)
        self._wanted: list[int] = []
        """The width of each column. It only grows, so that the columns don't jitter."""
        self.setModel(self._rows)
        as_plain_rows(unframed(self, title))
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setMinimumHeight(60)
        self.clicked.connect(self._select)
        self.activated.connect(self._select)
        mission.selected.connect(self.viewport().update)

    def display(self, table: Table) -> None:
        measure = self.fontMetrics().horizontalAdvance
        if table.columns != self._rows.table.columns:
            self._wanted = [measure(title) + PADDING_PIXELS for title in table.columns]
        self._rows.show(table)
        first = max(self.rowAt(0), 0)
        for row in islice(table.rows, first, first + ROWS_MEASURED):
            for place, cell in enumerate(row.cells[: len(self._wanted)]):
                self._wanted[place] = max(self._wanted[place], measure(_in_words(cell)) + PADDING_PIXELS)
        self._fit_columns()
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _fit_columns(self) -> None:
        """The widest columns give way first, and any room to spare is shared."""
        room, most = self.viewport().width(), max(self._wanted, default=0)
        while most > NARROW_PIXELS and sum(min(width, most) for width in self._wanted) > room:
            most = most * 19 // 20
        widths = [min(width, most) for width in self._wanted]
        for place, width in enumerate(widths):
            self.setColumnWidth(place, width + min(max(room - sum(widths), 0) // len(widths), NARROW_PIXELS))

    def _select(self, index: Index) -> None:
        row, selection = self._rows.table.rows[index.row()], self._mission.selection
        if row.agent:
            selection = replace(selection, agents=(row.agent,), site=None)
        self._mission.select(replace(selection, site=row.site) if row.site else selection)


def _in_words(cell: str | float) -> str:
    return cell if isinstance(cell, str) else figure(cell)


class _Rows(GrowingRows):
    def __init__(self, mission: MissionModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._mission = mission
        self.table = Table((), ())

    def show(self, table: Table) -> None:
        if table.columns != self.table.columns:
            self.beginResetModel()
            self.table, self._count = table, len(table.rows)
            self.endResetModel()
        else:
            self._show_first(min(self._count, len(table.rows)))
            self.table = table
            self._show_first(len(table.rows))

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.table.columns)

    def headerData(
        self, section: int, way: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> object:
        if way is not Qt.Orientation.Horizontal:
            return None
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return _alignment(_cell(self.table.rows[0], section) if self.table.rows else "")
        return self.table.columns[section] if role == Qt.ItemDataRole.DisplayRole else None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        row = self.table.rows[index.row()]
        match role:
            case Qt.ItemDataRole.DisplayRole:
                return _in_words(_cell(row, index.column()))
            case Qt.ItemDataRole.TextAlignmentRole:
                return _alignment(_cell(row, index.column()))
            case Qt.ItemDataRole.ForegroundRole:
                return theme.tone_colour(row.tone)
            case Qt.ItemDataRole.BackgroundRole:
                return self._ground(row)
            case Qt.ItemDataRole.ToolTipRole:
                cells = zip(self.table.columns, map(_in_words, row.cells), strict=False)
                return tooltip(*(f"{title}: {words}" if title else words for title, words in cells if words))
        return None

    def _ground(self, row: Row) -> QColor | None:
        chosen = self._mission.selection
        is_chosen = (row.site and row.site == chosen.site) or row.agent in chosen.agents
        return theme.current().highlight if is_chosen else None


def _cell(row: Row, place: int) -> str | float:
    return row.cells[place] if place < len(row.cells) else ""


def _alignment(cell: str | float) -> Qt.AlignmentFlag:
    return LEFT if isinstance(cell, str) else RIGHT
