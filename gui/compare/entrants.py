"""Choosing who takes part: strategies, and guidance from the editor or from files."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFileDialog, QMenu, QPushButton, QSizePolicy

from rallypoint.gui.widgets import tooltip
from rallypoint.maps.files import InputError
from rallypoint.scenarios.guidance.parsing import parse
from rallypoint.scenarios.model import Briefing
from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.scenarios.rescue.templates import TEMPLATES
from rallypoint.scenarios.words import listed
from rallypoint.simulator.kinds import kind_of
from rallypoint.strategies.evaluation.entrants import Entrant
from rallypoint.strategies.registry import DEFAULT, proper_name, strategies

OWN_PLANS = ("greedy", *TEMPLATES)
"""These strategies take no guidance."""
DRAFT = ""
"""Stands for the editor's text, which is read only when a comparison starts."""
ARROW_PIXELS = 34


def _literal(text: str) -> str:
    """Buttons and menus take a lone ampersand for the mark of a shortcut."""
    return text.replace("&", "&&")


class EntrantPicker(QPushButton):
    """It names the entrants, and its menu ticks them in and out."""

    def __init__(self, briefing: Briefing, draft: Callable[[], str]) -> None:
        super().__init__()
        self._briefing, self._draft = briefing, draft
        names = strategies(briefing.kind)
        first = proper_name(DEFAULT, briefing)
        rivals = ["radio"] if "radio" in names else [name for name in names if name != first][:1]
        self._chosen = [Entrant(name, name) for name in (first, *rivals)]
        self._takes_guidance = kind_of(briefing).takes_guidance
        self._menu = QMenu(self, toolTipsVisible=True)
        self._menu.aboutToShow.connect(self._fill_menu)
        self.setMenu(self._menu)
        self.setAccessibleName("Who takes part")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setMaximumWidth(420)
        self._relabel()

    def entrants(self) -> tuple[Entrant, ...]:
        """With the draft as it is now. Raises `InputError` if that has errors, or nobody takes part."""
        if not self._chosen:
            raise InputError("Choose at least one strategy to play.")
        return tuple(self._drafted(each) if each.guidance == DRAFT else each for each in self._chosen)

    def sizeHint(self) -> QSize:
        return QSize(self.maximumWidth(), super().sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return QSize(110, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._relabel()

    def _drafted(self, entrant: Entrant) -> Entrant:
        assert isinstance(self._briefing, RescueBriefing)
        try:
            return replace(entrant, guidance=parse(self._draft(), self._briefing))
        except InputError as fault:
            place = f" Line {fault.line}:" if fault.line else ""
            raise InputError(f"The draft can't be played from the start.{place} {fault.cause}") from None

    def _relabel(self) -> None:
        first, *others = [each.name for each in self._chosen] or ["Choose strategies"]
        words = f"{first} against {listed(others)}" if others else first
        fitted = self.fontMetrics().elidedText(
            words, Qt.TextElideMode.ElideRight, self.width() - ARROW_PIXELS
        )
        self.setText(_literal(fitted))
        others_too = ", guidance files or your draft" if self._takes_guidance else ""
        self.setToolTip(tooltip(words, f"Click to choose strategies{others_too}."))

    def _fill_menu(self) -> None:
        menu, lines = self._menu, strategies(self._briefing.kind)
        for old in menu.findChildren(QMenu):
            old.deleteLater()
        menu.clear()
        for name in lines:
            if name not in TEMPLATES:
                self._offer(menu, name, Entrant(name, name), lines[name])
        if self._takes_guidance:
            self._offer_guidance(menu, lines)
        menu.addSeparator()
        firsts = menu.addMenu("Set against the others")
        firsts.setEnabled(len(self._chosen) > 1)
        for each in self._chosen:
            firsts.addAction(_literal(each.name), partial(self._put_first, each))

    def _offer_guidance(self, menu: QMenu, lines: Mapping[str, str]) -> None:
        stock = menu.addMenu("Stock plans")
        stock.setToolTipsVisible(True)
        for name in TEMPLATES:
            self._offer(stock, name, Entrant(name, name), lines[name])
        menu.addSeparator()
        drafts, files = menu.addMenu("My draft, played by"), menu.addMenu("Guidance files, played by")
        for name in lines:
            if name not in OWN_PLANS:
                self._offer(drafts, name, Entrant(_played_by("my draft", name), name, DRAFT), lines[name])
                files.addAction(_literal(f"{name}…"), partial(self._choose_files, name))
        for each in self._chosen:
            if isinstance(each.guidance, Path):
                self._offer(menu, each.name, each, str(each.guidance))

    def _offer(self, menu: QMenu, text: str, entrant: Entrant, about: str) -> None:
        action = menu.addAction(_literal(text), partial(self._toggle, entrant))
        action.setCheckable(True)
        action.setChecked(entrant in self._chosen)
        action.setToolTip(tooltip(about))

    def _toggle(self, entrant: Entrant) -> None:
        if entrant in self._chosen:
            self._chosen.remove(entrant)
        else:
            self._chosen.append(entrant)
        self._relabel()

    def _put_first(self, entrant: Entrant) -> None:
        self._chosen.sort(key=lambda each: each != entrant)
        self._relabel()

    def _choose_files(self, strategy: str) -> None:
        kinds = "Guidance (*.stac);;All files (*)"
        for path in map(Path, QFileDialog.getOpenFileNames(self, "Guidance to compare", "", kinds)[0]):
            if not any((each.strategy, each.guidance) == (strategy, path) for each in self._chosen):
                name = _played_by(path.name, strategy)
                is_taken = any(each.name == name for each in self._chosen)
                self._toggle(Entrant(_played_by(str(path), strategy) if is_taken else name, strategy, path))


def _played_by(guidance: str, strategy: str) -> str:
    return guidance if strategy == DEFAULT else f"{guidance} ({strategy})"
