"""What to compare: who takes part, on which seeds, and any setting to sweep."""

import re
from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QLineEdit, QSpinBox, QWidget

from rallypoint.gui.compare.entrants import EntrantPicker
from rallypoint.gui.compare.trial import Request
from rallypoint.gui.kinds import look_of
from rallypoint.gui.widgets import row
from rallypoint.scenarios.model import Briefing

USUAL_RUNS = 20
MOST_RUNS = 10_000
LAST_SEED = 999_999_999
NO_SWEEP = "No sweep"


class Form(QWidget):
    def __init__(self, briefing: Briefing, draft: Callable[[], str]) -> None:
        super().__init__()
        self._sweeps = look_of(briefing.kind).sweeps
        self.picker = EntrantPicker(briefing, draft)
        self.runs = QSpinBox(minimum=1, maximum=MOST_RUNS, value=USUAL_RUNS, suffix=" runs")
        self.seed = QSpinBox(maximum=LAST_SEED, prefix="from seed ")
        self.seed.setFixedWidth(self.fontMetrics().horizontalAdvance("from seed 0000") + 24)
        self.setting = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.setting.addItems([NO_SWEEP, *self._sweeps])
        self.values = QLineEdit(placeholderText="Values")
        self.values.hide()
        self.values.setMinimumWidth(90)
        self.values.setMaximumWidth(170)
        self.setting.currentTextChanged.connect(self._suggest_values)
        for field, name, tip in (
            (self.runs, "Runs", "How many seeds each plays. Four times the runs halve an interval."),
            (self.seed, "First seed", "On one seed, all meet the same troubles and the same luck."),
            (self.setting, "Sweep", "Compare at several values of a setting. Pick one, or type its name."),
            (self.values, "Values to sweep", "The setting's values, with commas between them."),
        ):
            field.setAccessibleName(name)
            field.setToolTip(tip)
        layout = row(self.picker, self.runs, self.seed, self.setting, self.values, None, gap=6)
        layout.setStretchFactor(self.picker, 3)
        layout.setStretchFactor(self.values, 2)
        self.setLayout(layout)

    def request(self) -> Request:
        """Raises `InputError` if the entrants can't play."""
        values = tuple(filter(None, map(str.strip, re.split("[,;]", self.values.text()))))
        return Request(self.picker.entrants(), self.runs.value(), self.seed.value(), self._swept(), values)

    def _swept(self) -> str | None:
        text = self.setting.currentText().strip()
        if text in self._sweeps:
            return self._sweeps[text][0]
        return None if text in ("", NO_SWEEP) else text

    def _suggest_values(self, text: str) -> None:
        self.values.setVisible(self._swept() is not None)
        if text in self._sweeps:
            self.values.setText(self._sweeps[text][1])
            self.values.setCursorPosition(0)
