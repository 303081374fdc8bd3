"""The dialog that imports a field log of the exercise on the desk. It stays open until the log is right."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QWidget,
)

from rallypoint.gui.errand import Errand
from rallypoint.gui.replay.files import RECORD_FILES
from rallypoint.gui.widgets import ask_where_to_save, column, label, row
from rallypoint.maps.files import InputError, write_atomically
from rallypoint.scenarios.model import Scenario
from rallypoint.simulator.fieldlog.clocks import DateOrder
from rallypoint.simulator.fieldlog.importing import TEMPLATE, Hints, import_log
from rallypoint.simulator.records.reading import Record, read_record

LOG_FILES = "Tables (*.csv *.tsv *.txt);;All files (*)"
_ORDERS = {
    "As the log shows": None,
    "Day first": DateOrder.dmy,
    "Month first": DateOrder.mdy,
    "Year first": DateOrder.ymd,
}


class ImportDialog(QDialog):
    """Each field is labelled with the option that the messages name."""

    imported = Signal(Record)

    def __init__(self, scenario: Scenario, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import a field log")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._scenario = scenario
        self._record: Record | None = None
        self.log, self.record_to = QLineEdit(), QLineEdit(placeholderText="Beside the log")
        self.tracks = QLineEdit(placeholderText="medic.gpx; survey 1=phone.gpx")
        self.start = QLineEdit(placeholderText="The row “exercise starts”, or else the earliest")
        self.zone = QLineEdit(placeholderText="Europe/Berlin")
        self.aliases = QLineEdit(placeholderText="Alpha=medical specialist; Barn=site 3; evac=delivered")
        self.columns = QLineEdit(placeholderText="who=Call sign; what=Task")
        self.offsets = QLineEdit(placeholderText="Tablet 2=90s; medic.gpx=-1h")
        self.dates, self.skip_bad = QComboBox(), QCheckBox("Go on without the rows that can't be used")
        self.dates.addItems(list(_ORDERS))
        self.outcome = QPlainTextEdit(
            readOnly=True, placeholderText="What was found, drawn and inferred shows here."
        )
        self.outcome.setAccessibleName("Outcome")
        self.go, self.show_it = _button("Import", self._import), _button("Replay it", self._replay)
        self.go.setDefault(True)
        self.show_it.setEnabled(False)
        buttons = row(
            _button("Save a template…", self._save_template),
            None,
            self.go,
            self.show_it,
            _button("Close", self.reject),
        )
        self.setLayout(
            column(
                label(scenario.title, bold=True), self._form(), self.outcome, buttons, margins=(12, 12), gap=8
            )
        )
        self.resize(720, 600)

    def _form(self) -> QWidget:
        form = QFormLayout(holder := QWidget())
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("Log", row(self.log, _button("Choose…", self._choose_log)))
        form.addRow("Tracks (--track)", row(self.tracks, _button("Choose…", self._choose_tracks)))
        form.addRow("Record", row(self.record_to, _button("Choose…", self._choose_record)))
        for words, field in {
            "Start (--start)": self.start,
            "Time zone (--zone)": self.zone,
            "Dates (--dates)": self.dates,
            "Own words (--alias)": self.aliases,
            "Columns (--column)": self.columns,
            "Clocks ahead (--offset)": self.offsets,
            "": self.skip_bad,
        }.items():
            form.addRow(words, field)
        return holder

    def _choose_log(self) -> None:
        if path := QFileDialog.getOpenFileName(self, "Choose the log", "", LOG_FILES)[0]:
            self.log.setText(path)

    def _choose_tracks(self) -> None:
        if paths := QFileDialog.getOpenFileNames(self, "Choose the tracks", "", "GPX (*.gpx);;All files (*)")[
            0
        ]:
            self.tracks.setText("; ".join(paths))

    def _choose_record(self) -> None:
        if path := ask_where_to_save(self, "Save the record", RECORD_FILES, Path("exercise.rec")):
            self.record_to.setText(str(path))

    def _save_template(self) -> None:
        if path := ask_where_to_save(self, "Save a template", LOG_FILES, Path("log.csv")):
            try:
                write_atomically(path, TEMPLATE.read_bytes())
            except InputError as fault:
                self._refuse(str(fault))

    def _import(self) -> None:
        if not (log := Path(self.log.text().strip())).name:
            self._refuse("Choose a log first.")
            return
        hints = Hints(
            columns=dict(_pairs(self.columns)),
            aliases=dict(_pairs(self.aliases)),
            offsets=dict(_pairs(self.offsets)),
            start=self.start.text().strip() or None,
            zone=self.zone.text().strip() or None,
            dates=_ORDERS[self.dates.currentText()],
        )
        tracks = [(owner, Path(file)) if file else ("", Path(owner)) for owner, file in _pairs(self.tracks)]
        target = Path(self.record_to.text().strip() or _unused(log))
        self.record_to.setText(str(target))
        self.go.setEnabled(False)
        self.outcome.setPlainText(f"Reading {log.name}…")
        work = partial(_record_of, self._scenario, log, tracks, hints, self.skip_bad.isChecked(), target)
        Errand(work, self._offer, self._refuse, self)

    def _refuse(self, cause: str) -> None:
        self.go.setEnabled(True)
        self.outcome.setPlainText(cause)

    def _offer(self, record: Record) -> None:
        revealed, self._record = record.scenario.revealed, record
        assert revealed
        kinds = {
            "Left out": revealed.left_out,
            "Logged": revealed.logged,
            "Inferred": revealed.inferred,
            "Drawn": revealed.drawn,
        }
        parts = ["\n  ".join([title, *lines]) for title, lines in kinds.items() if lines]
        self.outcome.setPlainText(
            "\n\n".join([f"{revealed.score:,.0f} points. Saved as {record.path}", *parts])
        )
        self.go.setEnabled(True)
        self.show_it.setEnabled(True)
        self.show_it.setDefault(True)

    def _replay(self) -> None:
        self.imported.emit(self._record)
        self.accept()


def _button(words: str, act: object) -> QPushButton:
    button = QPushButton(words, autoDefault=False)
    button.clicked.connect(act)
    return button


def _pairs(field: QLineEdit) -> list[tuple[str, str]]:
    parts = (part.partition("=") for part in field.text().split(";") if part.strip())
    return [(name.strip(), value.strip()) for name, _, value in parts]


def _unused(log: Path) -> Path:
    path, number = log.with_suffix(".rec"), 1
    while path.exists():
        path = log.with_name(f"{log.stem}-{(number := number + 1)}.rec")
    return path


def _record_of(
    scenario: Scenario, log: Path, tracks: list[tuple[str, Path]], hints: Hints, skip_bad: bool, target: Path
) -> Record:
    import_log(scenario, log, tracks, hints, skip_bad=skip_bad).save(target)
    return read_record(target)
