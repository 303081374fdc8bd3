"""Carries the commander's guidance and orders to the mission, and each answer back to its panel."""

from collections import deque

from PySide6.QtCore import QObject, Signal

from rallypoint.gui.guidance.panel import GuidancePanel
from rallypoint.gui.live import LivePlayer
from rallypoint.gui.orders.panel import OrdersPanel
from rallypoint.gui.player import Player
from rallypoint.scenarios.orders import is_inject
from rallypoint.scenarios.words import clock_time
from rallypoint.simulator.live import Answer


class Signaller(QObject):
    noted = Signal(str)

    def __init__(
        self, player: Player, guidance: GuidancePanel | None, orders: OrdersPanel | None, parent: QObject
    ) -> None:
        super().__init__(parent)
        self._player, self._guidance, self._orders = player, guidance, orders
        self._live = player if isinstance(player, LivePlayer) else None
        self._waiting: deque[GuidancePanel | OrdersPanel] = deque()
        """Who sent each edit that has yet to be answered."""
        if guidance:
            guidance.apply_requested.connect(self._apply)
        if orders:
            orders.apply_requested.connect(self._order)
        if self._live:
            self._live.answered.connect(self._take_answer)
            self._live.died.connect(self._refuse_unanswered)

    def _hindrance(self) -> str | None:
        """Why nothing can be sent from the time on show, if it can't."""
        if self._player.model.is_past and self._player.can_go_on:
            return "This is the past."
        if self._player.model.is_past or not self._live:
            return "This is a replay."
        return "The mission has stopped." if self._live.is_dead else None

    def _apply(self, text: str) -> None:
        assert self._guidance
        if why := self._hindrance():
            branch = "Press “Branch here” to take command from this moment with this guidance"
            self._guidance.refuse(
                f"{why} {branch}{', or go back to live' if self._player.can_go_on else ''}."
            )
        else:
            self._send(self._guidance, text)

    def _order(self, text: str) -> None:
        assert self._orders
        model = self._player.model
        if model.now >= model.briefing.minutes:
            self._orders.refuse("the exercise is over. Go back to an earlier moment, and branch from there.")
        elif why := self._hindrance():
            self._orders.offer_branch(why, text)
        elif self._guidance and not model.phrasebook.recognises(text):
            # The mission would read it as guidance.
            self._orders.refuse("that is no order. Choose one from the list.")
        else:
            self._send(self._orders, text)

    def _send(self, panel: GuidancePanel | OrdersPanel, text: str) -> None:
        assert self._live
        self._waiting.append(panel)
        self._live.edit(text)

    def _refuse_unanswered(self) -> None:
        for panel in dict.fromkeys(self._waiting):
            what = "guidance" if panel is self._guidance else "order"
            panel.refuse(f"The mission stopped before it took this {what}.")
        self._waiting.clear()

    def _take_answer(self, answer: Answer) -> None:
        panel = self._waiting.popleft()
        if isinstance(panel, OrdersPanel):
            self._answer_order(panel, answer)
        elif fault := answer.refusal:
            panel.refuse(f"Line {fault.line}: {fault.cause}" if fault.line else fault.cause)
            self.noted.emit("The edit was refused, and the guidance in force is as it was.")
        else:
            panel.accept()
            unchanged = "That edit changes no agent's orders."
            self.noted.emit(self._sent("New guidance", answer) if answer.changed else unchanged)

    def _answer_order(self, panel: OrdersPanel, answer: Answer) -> None:
        if fault := answer.refusal:
            panel.refuse(fault.cause)
            self.noted.emit("The order was refused, and the mission goes on as it was.")
        else:
            panel.accept(answer.text)
            if is_inject(answer.text):
                self.noted.emit("The inject is recorded. Nobody in the exercise is told of it.")
                return
            self.noted.emit(self._sent("The order", answer) if answer.changed else "That is only a comment.")

    def _sent(self, what: str, answer: Answer) -> str:
        sent = f"{what} left the command post at {clock_time(answer.minute)}."
        return sent if self._player.is_playing else f"{sent} The team gets it once you play on."
