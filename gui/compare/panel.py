"""The compare tab: choose entrants, play them on the same dice, and read, replay or export the result."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QProgressBar, QPushButton, QWidget

from rallypoint.gui.compare.findings import Findings
from rallypoint.gui.compare.form import Form
from rallypoint.gui.compare.trial import Result, Trial
from rallypoint.gui.errand import Errand
from rallypoint.gui.widgets import CENTRE, Banner, MainButton, ask_where_to_save, column, label, row
from rallypoint.maps.files import InputError
from rallypoint.scenarios.model import Scenario
from rallypoint.strategies.evaluation.exporting import write_csv, write_json

INVITATION = (
    "Would another strategy do as well? Compare plays each strategy from the start, on the same dice, "
    "and says whether the difference is more than luck."
)
LONGEST_NOTICE = 300
"""Characters."""


class ComparePanel(QWidget):
    run_chosen = Signal(object, int)
    """An `Entrant` and a seed, for `mission_of`. The entrant holds its guidance and any swept value."""
    wants_room = Signal()
    """A comparison's first results have come."""

    def __init__(
        self, scenario: Scenario, draft: Callable[[], str], source: Sequence[str] = ("SCENARIO",)
    ) -> None:
        """`source` is how a command line names the scenario, for the commands in an exported report."""
        super().__init__()
        self._scenario, self._source = scenario, source
        self._trial: Trial | None = None
        self._is_fresh = False
        self.form = Form(scenario.briefing, draft)
        self.button = MainButton("Compare", "play")
        self.button.setFixedWidth(self.button.sizeHint().width())
        self.notice = Banner()
        self.progress = QProgressBar(textVisible=False)
        self.tally = label(muted=True)
        self.export = QPushButton("Export")
        self.findings = Findings(scenario.briefing, self.tally, self.export)
        self._invitation = label(INVITATION, muted=True)
        self._lay_out()
        self.button.clicked.connect(self._start_or_stop)
        self.form.values.returnPressed.connect(self._start_or_stop)
        self.findings.run_chosen.connect(self.run_chosen)

    @property
    def is_running(self) -> bool:
        return self._trial is not None

    def shut_down(self) -> None:
        """End any comparison under way, with its processes."""
        if self._trial:
            self._trial.abandon()
            self._rest()

    def _lay_out(self) -> None:
        menu = QMenu(self.export)
        for text, suffix, write in (
            ("Report, for a browser", "html", self._write_report),
            ("Every run, for a spreadsheet", "csv", write_csv),
            ("Everything, for a program", "json", write_json),
        ):
            menu.addAction(f"{text} ({suffix.upper()})…", partial(self._export, suffix, write))
        self.export.setMenu(menu)
        self._invitation.setWordWrap(True)
        self._invitation.setAlignment(CENTRE)
        self._invitation.setMargin(16)
        self.findings.hide()
        self.progress.setFixedHeight(4)
        self.progress.hide()
        top = row(self.form, self.button, margins=(6, 3), gap=6)
        layout = column(top, self.progress, self.notice)
        layout.addWidget(self._invitation, stretch=1)
        layout.addWidget(self.findings, stretch=1)
        self.setLayout(layout)

    def _start_or_stop(self) -> None:
        if self._trial:
            self._trial.cancel()
            return
        try:
            request = self.form.request()
        except InputError as fault:
            self._warn(str(fault))
            return
        self.notice.hide()
        self._is_fresh = True
        self._trial = Trial(self._scenario, request, self)
        self._trial.progressed.connect(self._take)
        self._trial.finished.connect(self._finish)
        self._trial.failed.connect(self._fail)
        self.progress.setRange(0, 0)
        self._show_state()

    def _take(self, result: Result) -> None:
        """The last comparison stays on show until this one has something to put in its place."""
        if not result.done:
            return
        self.progress.setRange(0, result.total)
        self.progress.setValue(result.done)
        if self._is_fresh:
            self._is_fresh = False
            self._invitation.hide()
            self.findings.show()
            self.findings.begin(result)
            self.wants_room.emit()
        else:
            self.findings.display(result)
        self._show_state()

    def _finish(self, result: Result) -> None:
        self._take(result)
        self._rest()

    def _fail(self, message: str) -> None:
        self._warn(message)
        self._rest()

    def _warn(self, message: str) -> None:
        self.notice.warn(message[:LONGEST_NOTICE])

    def _rest(self) -> None:
        if self._trial:
            self._trial.deleteLater()
        self._trial = None
        self._show_state()

    def _show_state(self) -> None:
        running, result = self.is_running, self.findings.result
        self.button.icon_name = "close" if running else "play"
        self.button.setText("Stop" if running else "Compare")
        self.button.setToolTip("Stop, and keep the runs that have finished" if running else "")
        self.form.setEnabled(not running)
        self.progress.setVisible(running)
        self._invitation.setText("Playing the first runs…" if running else INVITATION)
        if running and self._is_fresh:
            self.tally.setText("Starting…")
        elif result and result.done < result.total:
            count = f"{result.done:,} of {result.total:,}"
            self.tally.setText(f"{count} runs" if running else f"Stopped at {count}")
        elif result:
            self.tally.setText(f"{result.done:,} played")

    def _export(self, suffix: str, write: Callable[[Path, Result], None]) -> None:
        kinds, offered = f"{suffix.upper()} (*.{suffix})", Path(f"comparison.{suffix}")
        path = ask_where_to_save(self, "Export the comparison", kinds, offered)
        if path and (result := self.findings.result):
            Errand(
                partial(write, path, result), lambda _: self.notice.tell(f"Saved {path}"), self._warn, self
            )

    def _write_report(self, path: Path, result: Result) -> None:
        from rallypoint.strategies.evaluation.report.pages import write_comparison_report  # Slow to import.

        write_comparison_report(path, self._scenario, result, source=self._source)
