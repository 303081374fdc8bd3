"""The strip that moves through time: it says whether this is live, and seeks, steps and bookmarks."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QInputDialog, QMenu, QToolButton, QWidget

from rallypoint.gui import theme
from rallypoint.gui.commands import Commands
from rallypoint.gui.icons import icon
from rallypoint.gui.journal import Notice
from rallypoint.gui.player import Player, Replayer
from rallypoint.gui.replay.moments import neighbour
from rallypoint.gui.replay.scrubber import Scrubber
from rallypoint.gui.widgets import CENTRE, fill_rounded, row, styled, tool_for, write
from rallypoint.scenarios.words import clock_time
from rallypoint.simulator.records.bookmarks import Bookmark
from rallypoint.simulator.telling import tell

LONGEST_ITEM = 60
"""Characters of a note, in a menu."""


class TimeStrip(QWidget):
    noted = Signal(str)

    def __init__(self, player: Player, commands: Commands) -> None:
        super().__init__()
        self._player, self._model, self._commands = player, player.model, commands
        self.chip, self.scrubber = Chip(), Scrubber(player.model)
        self.bookmarks = QMenu(self)
        bookmark = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bookmark.setText(" Bookmarks ")
        bookmark.setIcon(icon("bookmark"))
        bookmark.setMenu(self.bookmarks)
        bookmark.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.branch = tool_for(commands.branch, "Branch here")
        self.to_live = tool_for(commands.to_live, "Back to live")
        bookmark.setMinimumHeight(self.branch.minimumHeight())
        steps = commands.last_setback, commands.last_event, commands.next_event, commands.next_setback
        layout = row(self.chip, row(*map(tool_for, steps), gap=2), self.scrubber, bookmark, self.branch)
        layout.addWidget(self.to_live)
        layout.setContentsMargins(8, 0, 8, 5)
        self.setLayout(layout)
        self.to_live.setVisible(not isinstance(player, Replayer))
        self._connect()
        self.show_state()

    def show_state(self) -> None:
        player, model, commands = self._player, self._model, self._commands
        if isinstance(player, Replayer) or (model.is_past and not player.can_go_on):
            self.chip.say("REPLAY")
        elif player.can_go_on:
            self.chip.say("PAST" if model.is_past else "LIVE")
        else:
            self.chip.say("OVER" if model.is_complete else "STOPPED")
        if commands.mark.isEnabled():  # While another page is on show, the window has all of them off.
            commands.to_live.setEnabled(model.is_past and player.can_go_on)
            commands.branch.setEnabled(model.now < model.briefing.minutes)
            commands.unmark.setEnabled(self._bookmark_here() is not None)

    def _connect(self) -> None:
        commands = self._commands
        for action, slot in {
            commands.last_event: self._to_last_event,
            commands.next_event: self._to_next_event,
            commands.last_setback: self._to_last_setback,
            commands.next_setback: self._to_next_setback,
            commands.to_live: self._to_live,
            commands.mark: self._mark,
            commands.unmark: self._unmark,
        }.items():
            action.triggered.connect(slot)
        self.scrubber.dragged.connect(self._player.seek)
        self.bookmarks.aboutToShow.connect(self._list_bookmarks)
        for signal in (self._model.ticked, self._model.bookmarked, self._player.pace_changed):
            signal.connect(self.show_state)

    def _to_last_event(self) -> None:
        self._step(self._model.notices, -1, "event")

    def _to_next_event(self) -> None:
        self._step(self._model.notices, 1, "event")

    def _to_last_setback(self) -> None:
        self._step(self._model.setbacks, -1, "mishap or loss")

    def _to_next_setback(self) -> None:
        self._step(self._model.setbacks, 1, "mishap or loss")

    def _step(self, notices: Sequence[Notice], way: int, what: str) -> None:
        if found := neighbour(notices, self._model.now, way):
            self._player.seek(found.time)
            self.noted.emit(f"{clock_time(found.event.time)}  {tell(found.event)}")
        else:
            known = "There is" if self._model.shows_truth else "The command post knows of"
            later = f"later {what} yet" if self._player.can_go_on else f"later {what}"
            self.noted.emit(f"{known} no {later if way > 0 else f'earlier {what}'}.")

    def _to_live(self) -> None:
        self._player.seek(self._model.edge)
        self.noted.emit("This is the present. Orders apply again.")

    def _bookmark_here(self) -> Bookmark | None:
        return next((each for each in self._model.bookmarks if each.time == self._model.now), None)

    def _mark(self) -> None:
        self._player.pause()
        now, old = self._model.now, self._bookmark_here()
        question = f"A note for {clock_time(now)}:"
        note, is_given = QInputDialog.getText(self, "Bookmark", question, text=old.note if old else "")
        if is_given:
            others = [each for each in self._model.bookmarks if each is not old]
            self._model.set_bookmarks([*others, Bookmark(now, note)])

    def _unmark(self) -> None:
        here = self._bookmark_here()
        self._model.set_bookmarks(each for each in self._model.bookmarks if each is not here)

    def _list_bookmarks(self) -> None:
        menu = self.bookmarks
        menu.clear()
        menu.addActions([self._commands.mark, self._commands.unmark])
        menu.addSeparator()
        for bookmark in self._model.bookmarks:
            words = " ".join(bookmark.note[:LONGEST_ITEM].split()).replace("&", "&&")
            action = QAction(f"{clock_time(bookmark.time)}  {words}", menu)
            action.triggered.connect(partial(self._visit, bookmark))
            menu.addAction(action)

    def _visit(self, bookmark: Bookmark) -> None:
        self._player.seek(bookmark.time)
        self.noted.emit(bookmark.note)


class Chip(QWidget):
    """One word for where the time on show stands."""

    def __init__(self) -> None:
        super().__init__()
        self.word = ""
        self.setFont(styled(self.font(), 0.9, bold=True))
        self.setFixedSize(self.fontMetrics().horizontalAdvance("STOPPED") + 16, 22)

    def say(self, word: str) -> None:
        if word != self.word:
            self.word = word
            self.setAccessibleName(word)
            self.update()

    def _colour(self) -> QColor:
        colours = theme.current()
        hues = {"LIVE": colours.good, "PAST": colours.warning, "STOPPED": colours.danger}
        return hues.get(self.word, colours.muted)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            fill_rounded(painter, self.rect(), self._colour(), 4)
            write(painter, self.rect(), self.word, theme.ink_on(self._colour()), CENTRE)
