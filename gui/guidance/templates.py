"""The menu of ready-made plans to start a draft from."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QWidget

from rallypoint.gui.errand import Errand
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.guidance.printing import show
from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.scenarios.rescue.planning import plan
from rallypoint.scenarios.rescue.templates import TEMPLATES, template, template_in_words

PLANNER = "Drawn up for this exercise: each subteam takes the work that earns most a minute."


class TemplateMenu(QMenu):
    """Planning a city takes seconds, so a plan is made away from the window's thread."""

    made = Signal(str)
    failed = Signal(str)

    def __init__(self, briefing: RescueBriefing, parent: QWidget) -> None:
        super().__init__("Templates", parent)
        self._errand: Errand | None = None
        self.addAction(f"The planner's guidance:  {PLANNER}", partial(self._make, partial(plan, briefing)))
        clinics_above = None
        for name, (clinics, _) in TEMPLATES.items():
            if clinics != clinics_above:
                self.addSeparator()
            clinics_above = clinics
            make = partial(self._make, partial(template, briefing, name))
            self.addAction(f"{name}:  {template_in_words(name)}", make)

    def _make(self, make: Callable[[], Guidance]) -> None:
        if self._errand:
            self._errand.cancel()
        self._errand = Errand(lambda: show(make()), self._deliver, self._fail, self)

    def _deliver(self, text: str) -> None:
        self._errand = None
        self.made.emit(text)

    def _fail(self, message: str) -> None:
        self._errand = None
        self.failed.emit(message)
