"""Picking an element's task, constraints and time bound from lists."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from rallypoint.gui.guidance.constraint_row import ConstraintRow
from rallypoint.gui.guidance.wording import task_title, tasks_on_offer, terms_in_words
from rallypoint.gui.icons import icon
from rallypoint.gui.model import MissionModel
from rallypoint.scenarios.guidance.model import Bound, Constraint, Element, Only
from rallypoint.scenarios.guidance.parsing import LARGEST_NUMBER
from rallypoint.scenarios.rescue.model import RescueBriefing, TaskKind

KINDS = {
    TaskKind.SITE: "Work at a site",
    TaskKind.STATION: "Repair one station",
    TaskKind.HOLD: "Hold in reserve",
    TaskKind.CLEAR: "Clear a road block",
    TaskKind.ANY: "Any useful work",
}
ALWAYS, UNTIL, WITHIN = "At any time", "Until the last", "Only in the last"
USUAL_BOUND_MINUTES = 10
WIDTH = 460
"""Pixels."""


class ElementDialog(QDialog):
    def __init__(self, parent: QWidget, model: MissionModel, element: Element) -> None:
        super().__init__(parent)
        self._briefing, self._element = model.briefing_as(RescueBriefing), element
        self._tasks: dict[str, list[str]] = {words: [] for words in KINDS.values()}
        # The element's own task stays on offer even if its block has been cleared.
        for task in dict.fromkeys((*tasks_on_offer(self._briefing, model.post), element.task)):
            self._tasks[KINDS[self._briefing.task(task).kind]].append(task)

        self.kind = QComboBox()
        self.kind.addItems([words for words, tasks in self._tasks.items() if tasks])
        self.kind.setCurrentText(KINDS[self._briefing.task(element.task).kind])
        self.task = QComboBox(maxVisibleItems=16, minimumContentsLength=20)
        self.task.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.rows: list[ConstraintRow] = []
        self.add = QPushButton(icon("plus"), "Add a constraint", autoDefault=False)
        self.when = QComboBox()
        self.when.addItems([ALWAYS, UNTIL, WITHIN])
        self.minutes = QDoubleSpinBox(suffix=" minutes", decimals=1, maximum=LARGEST_NUMBER)
        self.minutes.setValue(element.bound.minutes if element.bound else USUAL_BOUND_MINUTES)
        self._minutes_at_first = self.minutes.value()
        if element.bound:
            self.when.setCurrentText(UNTIL if element.bound.more else WITHIN)
        self.gist = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        self._lay_out()
        self._offer_tasks()
        for constraint in element.constraints:
            self._add_row(constraint)
        self._refresh()

        self.kind.currentIndexChanged.connect(self._offer_tasks)
        self.task.currentIndexChanged.connect(self._refresh)
        self.when.currentIndexChanged.connect(self._refresh)
        self.minutes.valueChanged.connect(self._refresh)
        self.add.clicked.connect(self._add_empty_row)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    @property
    def part(self) -> Element:
        constraints = tuple(constraint for row in self.rows for constraint in row.constraints)
        return replace(self._element, task=self._task, constraints=constraints, bound=self._bound)

    @property
    def _task(self) -> str:
        return self.task.currentData() or self._element.task

    @property
    def _bound(self) -> Bound | None:
        if self.when.currentText() == ALWAYS:
            return None
        minutes, old = self.minutes.value(), self._element.bound
        # The box rounds, which must not alter a bound that nobody touched.
        untouched = old and minutes == self._minutes_at_first
        return Bound(self.when.currentText() == UNTIL, old.minutes if old and untouched else minutes)

    def _lay_out(self) -> None:
        self.setWindowTitle("Task")
        self.setMinimumWidth(WIDTH)
        self._constraints = QVBoxLayout()
        self._constraints.addWidget(self.add, alignment=Qt.AlignmentFlag.AlignLeft)
        bound = QHBoxLayout()
        bound.addWidget(self.when, stretch=1)
        bound.addWidget(self.minutes)
        form = QFormLayout()
        form.addRow("&Task", self.kind)
        form.addRow("&Where", self.task)
        form.addRow("Work", self._constraints)
        form.addRow("When", bound)
        layout = QVBoxLayout(self)
        layout.addLayout(form)
        layout.addSpacing(6)
        layout.addWidget(self.gist, stretch=1, alignment=Qt.AlignmentFlag.AlignTop)
        layout.addWidget(self.buttons)

    def _offer_tasks(self) -> None:
        """A change of kind keeps to the same site where it can."""
        before, tasks = self._task, self._tasks[self.kind.currentText()]
        site = self._briefing.task(before).site
        self.task.clear()
        for task in tasks:
            self.task.addItem(task_title(task, self._briefing), task)
        best = max(tasks, key=lambda task: (task == before, self._briefing.task(task).site == site))
        self.task.setCurrentIndex(tasks.index(best))
        self.task.setEnabled(self.kind.currentText() != KINDS[TaskKind.ANY])

    def _add_empty_row(self) -> None:
        self._add_row(Only(()))
        self.rows[-1].work.setFocus()

    def _add_row(self, constraint: Constraint) -> None:
        row = ConstraintRow(constraint)
        self._constraints.insertWidget(len(self.rows), row)
        self.rows.append(row)
        row.changed.connect(self._refresh)
        row.remove.clicked.connect(lambda: self._remove_row(row))

    def _remove_row(self, row: ConstraintRow) -> None:
        self.rows.remove(row)
        row.hide()
        row.deleteLater()
        self._refresh()

    def _refresh(self) -> None:
        self.minutes.setEnabled(self.when.currentText() != ALWAYS)
        terms = terms_in_words(self.part) or "No constraints"
        self.gist.setText(f"{task_title(self._task, self._briefing)}\n{terms}.")
