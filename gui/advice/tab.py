"""The forecast tab's place on the desk. The tab starts processes, so it is built when first shown."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from rallypoint.gui.guidance.draft import Draft
from rallypoint.gui.model import MissionModel
from rallypoint.gui.widgets import column

if TYPE_CHECKING:
    from rallypoint.gui.advice.panel import ForecastPanel


class ForecastTab(QWidget):
    previewed = Signal(object)
    """The `Guidance` for the map to show, or None."""
    wants_room = Signal()

    def __init__(self, model: MissionModel, strategy: str, draft: Draft | None) -> None:
        super().__init__()
        self._model, self._strategy, self._draft = model, strategy, draft
        self.panel: ForecastPanel | None = None

    def shut_down(self) -> None:
        if self.panel:
            self.panel.shut_down()

    def showEvent(self, event: QShowEvent) -> None:
        if not self.panel:
            from rallypoint.gui.advice.panel import ForecastPanel

            self.panel = ForecastPanel(self._model, self._strategy, self._draft)
            self.setLayout(column(self.panel))
            if self.panel.advice:
                self.panel.advice.previewed.connect(self.previewed)
                self.wants_room.emit()
