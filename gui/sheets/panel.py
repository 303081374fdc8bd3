"""One of a kind's sheets, filled afresh a few times a second while it is in sight."""

from typing import TYPE_CHECKING, Any

from PySide6.QtGui import QPalette

from rallypoint.gui.model import MissionModel
from rallypoint.gui.panels.panel import Panel
from rallypoint.gui.sheets.table import TableView
from rallypoint.gui.widgets import column, heading, label
from rallypoint.simulator.sheets import Sheet, Table

if TYPE_CHECKING:
    from rallypoint.gui.sheets.plot import PlotView


class SheetPanel(Panel):
    """A sheet may be a table at one time and a plot at another. Each view is made when it is first needed."""

    def __init__(self, model: MissionModel, sheet: Sheet[Any], *, headed: bool = False) -> None:
        super().__init__(model, period_ms=370 if headed else 470)
        self.sheet = sheet
        self.table: TableView | None = None
        self.plot: PlotView | None = None
        self.note = label(scale=0.9, muted=True)
        self.note.setWordWrap(True)
        self.note.setContentsMargins(8, 3, 8, 3)
        self.note.setBackgroundRole(QPalette.ColorRole.Base)
        self.note.setAutoFillBackground(True)
        self._views = column()
        layout = column(heading(sheet.title)) if headed else column()
        layout.addLayout(self._views, stretch=1)
        layout.addWidget(self.note)
        self.setLayout(layout)
        model.selected.connect(self._refresh_soon)

    def refresh(self) -> None:
        content = self.sheet.fill(self.model.moment)
        is_table = isinstance(content, Table)
        if isinstance(content, Table):
            self._table().display(content)
        else:
            self._plot().display(content)
        for view, is_wanted in ((self.table, is_table), (self.plot, not is_table)):
            if view:
                view.setVisible(is_wanted)
        self.note.setText(content.note)
        self.note.setVisible(bool(content.note))

    def _table(self) -> TableView:
        if not self.table:
            self.table = TableView(self.model, self.sheet.title)
            self._views.addWidget(self.table)
        return self.table

    def _plot(self) -> "PlotView":
        if not self.plot:
            from rallypoint.gui.sheets.plot import PlotView  # Slow to import.

            self.plot = PlotView(self.model.briefing, self.sheet.title)
            self._views.addWidget(self.plot)
        return self.plot
