"""The base of a table whose rows come and go at its end, as the time on show moves."""

from PySide6.QtCore import QAbstractTableModel, QModelIndex
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from rallypoint.gui.panels.panel import Index


class GrowingRows(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._count = 0

    def _show_first(self, count: int) -> None:
        old = self._count
        if count > old:
            self.beginInsertRows(QModelIndex(), old, count - 1)
            self._count = count
            self.endInsertRows()
        elif count < old:
            self.beginRemoveRows(QModelIndex(), count, old - 1)
            self._count = count
            self.endRemoveRows()

    def rowCount(self, parent: Index | None = None) -> int:
        return self._count


def as_plain_rows(table: QTableView) -> None:
    """Close rows of one height, which the view needn't measure."""
    table.setShowGrid(False)
    table.setWordWrap(False)
    table.setAlternatingRowColors(True)
    table.setTabKeyNavigation(False)
    table.horizontalHeader().setStretchLastSection(True)
    sides = table.verticalHeader()
    sides.hide()
    sides.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
    sides.setMinimumSectionSize(1)
    sides.setDefaultSectionSize(table.fontMetrics().height() + 5)
