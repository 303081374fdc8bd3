"""The Orders panel: a new order, why the last was refused, and those given so far."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QPalette
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QPushButton

from rallypoint.gui import theme
from rallypoint.gui.icons import icon
from rallypoint.gui.model import MissionModel
from rallypoint.gui.orders.composer import Composer
from rallypoint.gui.orders.phrasing import BLANK
from rallypoint.gui.panels.panel import Panel
from rallypoint.gui.widgets import BUTTON_PIXELS, Banner, column, heading, row, tooltip, unframed
from rallypoint.scenarios.words import clock_time, spoken
from rallypoint.simulator.events import Commanded

LONGEST_NOTICE = 300
"""Characters."""


class OrdersPanel(Panel):
    apply_requested = Signal(str)
    """Each must be answered with `accept`, `refuse` or `offer_branch`."""
    needs_attention = Signal()

    def __init__(self, model: MissionModel, branch: QAction, *, wide: bool = False) -> None:
        """A wide one is for a tab below the map."""
        super().__init__(model, period_ms=610)
        self.for_branch = ""
        """An order that was given in the past. A branch starts with it."""
        self._listed: object = None
        self.composer, self.notice = Composer(model), Banner()
        self.branch = QPushButton(icon("branch"), "Branch here, and give it")
        self.branch.setMinimumHeight(BUTTON_PIXELS)
        self.branch.hide()
        self.history = unframed(QListWidget(), "Orders given")
        self.history.setUniformItemSizes(True)
        self.history.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.history.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.history.setMinimumHeight(24)
        self.history.setViewportMargins(5, 3, 5, 0)
        self.history.setBackgroundRole(QPalette.ColorRole.Base)
        self.history.setAutoFillBackground(True)
        outcome = column(self.notice, self.branch, gap=4)
        outcome.addWidget(self.history, stretch=1)
        if wide:
            layout = row(column(self.composer, None, margins=(0, 4)), outcome, gap=0)
            layout.setStretch(0, 3)
            layout.setStretch(1, 2)
            self.setLayout(layout)
        else:
            upright = column(heading("Orders"), self.composer)
            upright.addSpacing(4)
            upright.addLayout(outcome, stretch=1)
            self.setLayout(upright)
        self.composer.given.connect(self.give)
        self.composer.line.textChanged.connect(self._forget_outcome)
        self.branch.clicked.connect(branch.trigger)

    def give(self, text: str) -> None:
        """An order that still has a blank waits in the line, for the commander to finish."""
        self._forget_outcome()
        if blank := BLANK.search(text):
            self.composer.hold(text.partition("\n")[0])
            self.notice.tell(f"Fill in the {spoken(blank[1])}, and press Return.")
            self.needs_attention.emit()
        else:
            self.apply_requested.emit(text)

    def accept(self, text: str) -> None:
        if self.composer.line.text().strip() == text:
            self.composer.line.clear()
        self.refresh()

    def refuse(self, message: str) -> None:
        self.notice.warn(f"Not given: {message[:LONGEST_NOTICE]}")
        self.needs_attention.emit()

    def offer_branch(self, why: str, text: str) -> None:
        self.for_branch = text
        self.notice.tell(f"{why} To give this order, take command from here.")
        self.branch.show()
        self.needs_attention.emit()

    def follow_jump(self) -> None:
        super().follow_jump()
        if not self.model.is_past:
            self._forget_outcome()

    def refresh(self) -> None:
        self.composer.refresh()
        model, colours = self.model, theme.current()
        given = [edit for edit in model.edits if isinstance(edit, Commanded)]
        listed = len(given), sum(each.time <= model.now for each in given), colours.dark
        if listed == self._listed:
            return
        self._listed = listed
        self.history.clear()
        for event in reversed(given):
            for words in event.text.splitlines():
                item = QListWidgetItem(f"{clock_time(event.time)}   {words}", self.history)
                item.setToolTip(tooltip(words))
                item.setForeground(colours.text if event.time <= model.now else colours.muted)
        if not given:
            QListWidgetItem("Your orders are listed here.", self.history).setFlags(Qt.ItemFlag.NoItemFlags)

    def _forget_outcome(self) -> None:
        self.for_branch = ""
        self.notice.hide()
        self.branch.hide()
