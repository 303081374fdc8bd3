"""A radio team's one channel: who is on the air, who is waiting for it, and all that has been said."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from rallypoint.gui import icons, theme
from rallypoint.gui.model import MissionModel, Selection
from rallypoint.gui.panels.panel import Index, Panel
from rallypoint.gui.panels.rows import GrowingRows
from rallypoint.gui.panels.traffic import Airing, Traffic
from rallypoint.gui.widgets import (
    CENTRE,
    LEFT,
    RIGHT,
    column,
    fill_rounded,
    label,
    row,
    styled,
    tooltip,
    unframed,
    write,
)
from rallypoint.scenarios.words import agent_in_words, agents_in_words, clock_time, counted, sentence
from rallypoint.simulator.events import Opened, Queued
from rallypoint.simulator.facts import Mode
from rallypoint.simulator.strategy import POST

RECENT_MINUTES = 5
MINUTES_IN_SECONDS = 5
"""Shorter spans than this are given in seconds."""
NO_TRAFFIC = (
    "This team has tablets, so there is no radio traffic. "
    "To see some, choose the strategy “radio” on the start page and open the exercise again."
)
HEADINGS = ("Time", "Call", "Said", "Wait", "Airtime")
TIME, CALL, SAID, WAIT, AIRTIME = range(len(HEADINGS))


def _span(minutes: float) -> str:
    return f"{minutes * 60:.0f} s" if minutes < MINUTES_IN_SECONDS else f"{minutes:.0f} min"


def _parties(call: Queued) -> str:
    """By call signs, such as "Gas → post", which leave the room to what is said."""
    caller, *listeners = (
        "post" if name == POST else name.removesuffix("_specialist") for name in (call.caller, *call.to)
    )
    return sentence(f"{agent_in_words(caller)} → {agents_in_words(listeners)}")


class RadioPanel(Panel):
    def __init__(self, model: MissionModel) -> None:
        super().__init__(model, period_ms=270)
        opened = model.chronicle.events[0]
        self.has_traffic = isinstance(opened, Opened) and opened.by_voice
        self._start = opened.time
        self._traffic = Traffic(model.chronicle.events)
        self.summary = label(muted=True)
        self.summary.setMinimumWidth(1)
        if self.has_traffic:
            self._lay_out()
        else:
            self.summary.setText(NO_TRAFFIC)
            self.summary.setWordWrap(True)
            self.summary.setAlignment(CENTRE)
            self.setLayout(column(self.summary, margins=(24, 8)))

    def refresh(self) -> None:
        if not self.has_traffic:
            return
        traffic, now = self._traffic, self.model.now
        traffic.catch_up()
        bar = self.table.verticalScrollBar()
        was_at_end = bar.value() == bar.maximum()
        self._rows.move_to(now)
        if was_at_end:
            self.table.scrollToBottom()
        self.channel.display(traffic, now, max(self._start, now - RECENT_MINUTES))
        self.summary.setText(
            f"{counted(traffic.served(now), 'call')} so far, with a mean wait of "
            f"{_span(traffic.mean_wait(now))}. The channel has been busy "
            f"{traffic.load(self._start, now):.0%} of the time."
        )

    def _lay_out(self) -> None:
        self.channel = _Channel()
        self._rows = _Rows(self._traffic, self)
        table = self.table = unframed(QTableView(showGrid=False, wordWrap=False), "Radio calls")
        table.setModel(self._rows)
        table.setAlternatingRowColors(True)
        table.setTabKeyNavigation(False)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        table.clicked.connect(self._select)
        table.activated.connect(self._select)
        widest = {
            TIME: clock_time(0),
            CALL: "Survey 10 → post",
            WAIT: "00 min",
            AIRTIME: "on air ",
        }
        for place, text in widest.items():
            table.setColumnWidth(place, self.fontMetrics().horizontalAdvance(text) + 14)
        table.horizontalHeader().setSectionResizeMode(SAID, QHeaderView.ResizeMode.Stretch)
        table.horizontalHeader().setHighlightSections(False)
        table.verticalHeader().hide()
        table.verticalHeader().setMinimumSectionSize(1)
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.setLayout(row(self.channel, column(table, row(self.summary, margins=(6, 3))), gap=0))

    def _select(self, index: Index) -> None:
        call = self._traffic.airings[index.row()].call
        team = self.model.briefing.team
        self.model.select(Selection(tuple(name for name in (call.caller, *call.to) if name in team)))


class _Channel(QWidget):
    """The load lately, the speaker, and as much of the queue as fits."""

    def __init__(self) -> None:
        super().__init__()
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("Medical specialist 000 s") + 24)
        self.setAccessibleName("The channel now")
        self.load = 0.0
        self.speaker: str | None = None
        self.waiting: list[tuple[str, str]] = []
        """Each caller in turn, and how long it has waited."""

    def display(self, traffic: Traffic, now: float, lately: float) -> None:
        airing = traffic.on_air(now)
        self.load = traffic.load(lately, now)
        self.speaker = sentence(agent_in_words(airing.call.caller)) if airing else None
        self.waiting = [
            (sentence(agent_in_words(call.caller)), _span(now - call.time)) for call in traffic.queue(now)
        ]
        lines = [
            f"Busy {self.load:.0%} of the last {RECENT_MINUTES} minutes",
            f"On the air: {_parties(airing.call)}" if airing else "The channel is clear",
            f"{counted(len(self.waiting), 'call')} waiting",
        ]
        self.setToolTip(tooltip(*lines))
        self.setAccessibleDescription(". ".join(lines))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, step = theme.current(), self.fontMetrics().height() + 4
        live = theme.mode_colour(Mode.RADIO)
        line = QRect(8, 3, self.width() - 16, step)
        with QPainter(self) as painter:
            write(painter, line, f"Load, last {RECENT_MINUTES} min", colours.muted)
            write(painter, line, f"{self.load:.0%}", colours.text, RIGHT)
            gauge = QRect(line.x(), line.bottom() + 1, line.width(), 5)
            fill_rounded(painter, gauge, colours.border, 2)
            gauge.setWidth(round(gauge.width() * self.load))
            fill_rounded(painter, gauge, live, 2)

            line.translate(0, step + 13)
            ink = live if self.speaker else colours.muted
            fill_rounded(painter, line.adjusted(-3, -2, 3, 2), theme.faded(ink, 0.15), 4)
            icons.draw(painter, Mode.RADIO, QRect(line.x(), line.center().y() - 7, 15, 15), ink)
            painter.setFont(styled(self.font(), bold=bool(self.speaker)))
            write(painter, line.adjusted(20, 0, 0, 0), self.speaker or "Nobody on the air", ink)
            painter.setFont(self.font())

            line.translate(0, step + 5)
            write(painter, line, f"{len(self.waiting) or 'Nobody'} waiting", colours.muted)
            for caller, wait in self.waiting[: max(self.height() - line.bottom(), 0) // step]:
                line.translate(0, step)
                write(painter, line, wait, colours.warning, RIGHT)
                room = painter.fontMetrics().horizontalAdvance(wait) + 6
                write(painter, line.adjusted(0, 0, -room, 0), caller, colours.text)


class _Rows(GrowingRows):
    """The airings that have begun. A row is put into words when it is asked for."""

    def __init__(self, traffic: Traffic, parent: QWidget) -> None:
        super().__init__(parent)
        self._traffic, self._now = traffic, 0.0

    def move_to(self, now: float) -> None:
        old, new, self._now = self._count, self._traffic.begun(now), now
        self._show_first(new)
        if kept := min(old, new):  # The last of these may have gone off the air, or back on.
            self.dataChanged.emit(self.index(kept - 1, TIME), self.index(kept - 1, AIRTIME))

    def columnCount(self, parent: Index | None = None) -> int:
        return len(HEADINGS)

    def headerData(
        self, section: int, way: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> object:
        if way is not Qt.Orientation.Horizontal:
            return None
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return RIGHT if section >= WAIT else LEFT
        return HEADINGS[section] if role == Qt.ItemDataRole.DisplayRole else None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        airing, place = self._traffic.airings[index.row()], index.column()
        is_live = self._now < airing.aired.until
        is_lost = airing.aired.garbled and not is_live
        match role:
            case Qt.ItemDataRole.DisplayRole:
                return self._cells(airing, is_live, is_lost)[place]
            case Qt.ItemDataRole.ToolTipRole:
                fate = "Garbled, so it had to be said again." if is_lost else ""
                return tooltip(_parties(airing.call), *self._traffic.said(airing), fate)
            case Qt.ItemDataRole.TextAlignmentRole:
                return RIGHT if place >= WAIT else LEFT
            case Qt.ItemDataRole.ForegroundRole if is_live or is_lost:
                return theme.mode_colour(Mode.RADIO) if is_live else theme.current().warning
        return None

    def _cells(self, airing: Airing, is_live: bool, is_lost: bool) -> tuple[str, ...]:
        marks = ["(again)"] * airing.is_repeat + ["(garbled)"] * is_lost
        return (
            clock_time(airing.aired.time),
            _parties(airing.call),
            " ".join([*marks, ". ".join(self._traffic.said(airing))]),
            "" if airing.is_repeat else _span(airing.aired.time - airing.call.time),
            "on air" if is_live else _span(airing.minutes),
        )
