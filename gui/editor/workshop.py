"""The editor's place in the window: opening it, saving, playing, closing it, and recovering its work."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFileDialog, QInputDialog, QMessageBox, QWidget

from rallypoint.gui.choosing import SCENARIO_FILES
from rallypoint.gui.editor.menu import EditorMenu
from rallypoint.gui.editor.page import EditorPage
from rallypoint.gui.editor.pictures import PICTURE_FILES, read_picture
from rallypoint.gui.editor.session import Session
from rallypoint.gui.editor.unsaved import Copier, Holding, abandoned
from rallypoint.gui.editor.wording import finding_in_words
from rallypoint.gui.preferences import Preferences
from rallypoint.gui.setup import Setup
from rallypoint.gui.widgets import ask_where_to_save, tool_for
from rallypoint.maps.files import InputError
from rallypoint.maps.ground import Ground
from rallypoint.maps.layers import Layer
from rallypoint.scenarios.editing import storing
from rallypoint.scenarios.editing.checking import planned, playable
from rallypoint.scenarios.editing.design import Design, Picture
from rallypoint.scenarios.editing.storing import Stored
from rallypoint.scenarios.kinds import KINDS
from rallypoint.scenarios.loading import EXERCISES, shipped
from rallypoint.scenarios.model import Briefing, Scenario
from rallypoint.scenarios.values import fold
from rallypoint.scenarios.words import sentence, spoken
from rallypoint.strategies.registry import DEFAULT, proper_name

if TYPE_CHECKING:
    from rallypoint.gui.window import Window

Answer = QMessageBox.StandardButton


class Workshop(QObject):
    """The editor stays open behind an exercise that is played, until it is closed."""

    def __init__(self, window: "Window", preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._preferences = window, preferences
        self.page: EditorPage | None = None
        self._copier: Copier | None = None
        self._played: Briefing | None = None
        commands = window.commands
        menu = self.menu = EditorMenu(commands.editor_menu)
        self._back = tool_for(commands.edit_this, "Back to the editor")
        self._back.setMinimumHeight(0)
        window.statusBar().addPermanentWidget(self._back)
        for name in shipped():
            commands.edit.addAction(name).setData(str(EXERCISES / name))
        commands.edit.triggered.connect(self._choose)
        for action, slot in {
            commands.edit_this: self._edit_this,
            commands.trace: self._choose_picture,
            menu.undo: self._undo,
            menu.redo: self._redo,
            menu.replan: self._replan,
            menu.save: self.save,
            menu.save_as: self.save_as,
            menu.play: self._play,
            menu.close: self._close,
        }.items():
            action.triggered.connect(slot)

    def note_page(self, page: QWidget) -> None:
        self.menu.show(page is self.page)
        self._back.setVisible(page is self._window.desk and self._is_playing_it())
        if self.page:
            self.page.allow_commands()

    def open(self, source: str) -> None:
        if self._may_replace():
            self._window.waiting.run(
                f"Reading {Path(source).name}…", partial(storing.open_design, source), self.show
            )

    def trace(self, path: Path) -> None:
        kinds = [sentence(spoken(kind)) for kind in KINDS]
        kind, is_chosen = QInputDialog.getItem(
            self._window, "New exercise", "Kind of mission", kinds, 0, False
        )
        if is_chosen and self._may_replace():
            self._window.waiting.run(
                f"Reading {path.name}…", partial(read_picture, path), partial(self._trace, kind)
            )

    def start(self, kind: str, layer: Layer, travel: str) -> None:
        if self._may_replace():
            self.show(storing.start(kind, layer, travel=travel))

    def show(self, opened: tuple[Design, Stored], recovered: Holding | None = None) -> None:
        self.shut(discard=True)
        session = Session(*opened)
        page = self.page = EditorPage(session, self.menu, self._preferences)
        session.setParent(page)
        session.refused.connect(self._window.banner.warn)
        if root := self._preferences.unsaved:
            self._copier = Copier(session, root, recovered)
            self._copier.failed.connect(self._window.banner.warn)
        self._window.pages.addWidget(page)
        self._window.turn_to_editor()

    def offer_unsaved(self) -> None:
        """Work that a crash left behind is taken up, dropped, or kept for the next start."""
        for holding in abandoned(root) if (root := self._preferences.unsaved) else ():
            try:
                answer = self._ask_of(holding.safe.title())
                if answer == Answer.Open:
                    self.show(holding.safe.recover(), holding)
                    return
            except InputError as fault:
                self._window.banner.warn(f"Unsaved work in {holding.safe.folder} can't be opened. {fault}")
                answer = Answer.Cancel
            holding.discard() if answer == Answer.Discard else holding.leave()

    def may_discard(self) -> bool:
        """Whether the editor's work is safe in its files, or the commander lets it go. It may ask."""
        if not self.page:
            return True
        self.page.commit()
        if self.page.session.is_saved:
            return True
        question = "The exercise in the editor has changes that are not saved. Save them first?"
        choices = Answer.Save | Answer.Discard | Answer.Cancel
        answer = QMessageBox.question(self._window, "Unsaved exercise", question, choices, Answer.Save)
        return answer == Answer.Discard or (answer == Answer.Save and self.save())

    def save(self) -> bool:
        return self._save(None) if self._session().stored.is_writable else self.save_as()

    def save_as(self) -> bool:
        session = self._session()
        name = "-".join(re.findall(r"\w+", session.design.title.lower()))[:60] or "exercise"
        near = session.stored.folder.parent if session.stored.is_writable else Path.home()
        folder = ask_where_to_save(self._window, "A new folder for the exercise", "Folder (*)", near / name)
        return folder is not None and self._save(folder)

    def shut(self, *, discard: bool = False) -> None:
        """Unless it is discarded, unsaved work is offered at the next start."""
        if self._copier:
            self._copier.shut(discard=discard)
        if self.page:
            self.page.session.shut()
            self._window.pages.removeWidget(self.page)
            self.page.deleteLater()
        self.page = self._copier = self._played = None

    def _session(self) -> Session:
        assert self.page
        self.page.commit()
        return self.page.session

    def _ask_of(self, title: str) -> int:
        box = QMessageBox(self._window)
        box.setWindowTitle("Unsaved work")
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(f"Rallypoint stopped while “{title}” had changes that were not saved.")
        box.setStandardButtons(Answer.Open | Answer.Discard | Answer.Cancel)
        box.button(Answer.Open).setText("Go on editing")
        box.button(Answer.Cancel).setText("Ask next time")
        box.setDefaultButton(Answer.Open)
        answer = box.exec()
        box.deleteLater()
        return answer

    def _may_replace(self) -> bool:
        return self._window.may_leave() and self.may_discard()

    def _is_playing_it(self) -> bool:
        desk = self._window.desk
        return bool(desk and self.page and desk.player.setup.scenario.briefing is self._played)

    def _choose(self, action: QAction) -> None:
        title = "Edit a scenario"
        if source := action.data() or QFileDialog.getOpenFileName(self._window, title, "", SCENARIO_FILES)[0]:
            self.open(source)

    def _choose_picture(self) -> None:
        if path := QFileDialog.getOpenFileName(self._window, "A picture of the grounds", "", PICTURE_FILES)[
            0
        ]:
            self.trace(Path(path))

    def _trace(self, kind: str, picture: Picture) -> None:
        self.show(storing.start(fold(kind), Layer(Ground()), picture, travel="all"))

    def _edit_this(self) -> None:
        assert self._window.desk
        source = self._window.desk.player.setup.source
        if self._is_playing_it():
            if self._window.may_leave():
                self._window.turn_to_editor()
        elif source:
            self.open(str(EXERCISES / source) if source in shipped() else source)
        else:
            self._window.banner.tell(
                "This exercise came out of a record. To edit it, open its scenario file."
            )

    def _undo(self) -> None:
        self._session().undo()

    def _redo(self) -> None:
        self._session().redo()

    def _replan(self) -> None:
        session = self._session()
        work = partial(planned, session.design, session.stored.folder)
        self._window.waiting.run("Planning the guidance…", work, self._take_guidance)

    def _take_guidance(self, text: str) -> None:
        session = self._session()
        session.change(replace(session.design, guidance=text))
        self._window.turn_to_editor()

    def _save(self, folder: Path | None) -> bool:
        session = self._session()
        try:
            session.note_saved(storing.save(session.design, session.stored, folder))
        except InputError as fault:
            self._window.banner.warn(f"Nothing was saved. {fault}")
            return False
        self._window.banner.hide()
        self._preferences.add_recent(str(session.stored.file))
        return True

    def _play(self) -> None:
        session = self._session()
        assert self.page
        if session.verdict and not session.verdict.scenario:
            self.page.show_finding(session.findings[0].path)
            self._window.banner.warn(f"It can't be played yet. {finding_in_words(session.findings[0])}")
            return
        work = partial(playable, session.stored.named(session.design), session.stored.folder)
        self._window.waiting.run("Making the exercise…", work, self._begin)

    def _begin(self, scenario: Scenario) -> None:
        session, start, briefing = self._session(), self._window.start, scenario.briefing
        strategy = proper_name(start.chosen_strategies().get(briefing.kind, DEFAULT), briefing)
        source = str(session.stored.file) if session.is_saved and session.stored.is_writable else None
        self._played = briefing
        self._window.begin(Setup(source, scenario, strategy, start.seed(), {}))

    def _close(self) -> None:
        if self.may_discard():
            self.shut(discard=True)
            self._window.go_back()
