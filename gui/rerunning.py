"""Playing the exercise on the desk again: from the start, or as a branch from the time on show."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from rallypoint.gui.desk import Desk
from rallypoint.gui.live import LivePlayer
from rallypoint.maps.files import InputError
from rallypoint.scenarios.guidance.parsing import parse
from rallypoint.scenarios.orders import injects_after
from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.simulator.records.reading import edits_in

if TYPE_CHECKING:
    from rallypoint.gui.window import Window


class Reruns(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window = window
        window.commands.branch.triggered.connect(self._branch)
        window.commands.again.triggered.connect(self._start_again)
        window.commands.again_with_draft.triggered.connect(self._start_again_with_draft)

    @property
    def _desk(self) -> Desk:
        assert self._window.desk
        return self._window.desk

    def _start_again(self) -> None:
        if self._window.may_leave():
            self._window.begin(self._desk.player.setup)

    def _start_again_with_draft(self) -> None:
        window, desk, setup = self._window, self._desk, self._desk.player.setup
        assert desk.guidance
        try:
            guidance = parse(desk.guidance.text, desk.model.briefing_as(RescueBriefing))
        except InputError as fault:
            window.banner.warn(f"An exercise can't start with this draft. Line {fault.line}: {fault.cause}")
        else:
            scenario = replace(setup.scenario, guidance=guidance)
            window.waiting.launch(replace(setup, scenario=scenario), self._seat_with_draft)

    def _seat_with_draft(self, player: LivePlayer) -> None:
        window = self._window
        path, is_saved = window.keeper.path, window.keeper.is_saved
        window.seat_at(0.0, player)
        window.keeper.inherit(path, is_saved)

    def _branch(self) -> None:
        original = self._desk.player
        original.pause()
        self._window.waiting.launch(original.setup, self._seat_branch, original.past())

    def _seat_branch(self, player: LivePlayer) -> None:
        window, old, now = self._window, self._desk, player.model.now
        original, draft = old.player, old.guidance.text if old.guidance else ""
        typed, order = (old.orders.composer.line.text(), old.orders.for_branch) if old.orders else ("", "")
        path, is_saved = window.keeper.path, window.keeper.is_saved
        original.setParent(window)  # Out of reach of the desk that is about to be shut.
        original.model.show_truth(False)
        if old.live:
            old.live.died.disconnect(window.tell_of_death)
        player.model.set_bookmarks(each for each in original.model.bookmarks if each.time <= now)
        player.pause()
        desk = window.seat(player, original)
        advice = "Change the guidance" if desk.guidance else "Give your orders"
        window.statusBar().showMessage(f"You command the branch. {advice}, and play on.")
        if desk.guidance:
            desk.guidance.set_text(draft)
            window.keeper.inherit(path, is_saved)
            desk.guidance.apply()
        if desk.orders:
            desk.orders.composer.line.setText(typed)
            if injects := injects_after(edits_in(original.model.edits), now):
                desk.orders.give("\n".join(injects))
            if order:
                desk.orders.give(order)
