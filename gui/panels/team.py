"""The team: who is doing what, who stands still and why, what each carries, and who is out of contact."""

from collections import Counter

from PySide6.QtCore import QAbstractListModel, QItemSelection, QItemSelectionModel, QPoint, QRect, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from rallypoint.gui import icons, theme
from rallypoint.gui.model import MissionModel, Selection
from rallypoint.gui.panels.panel import Index, Panel
from rallypoint.gui.panels.situation import STANDING_STILL, Mark, Situation, situation_of
from rallypoint.gui.widgets import column, draw_badge, heading, label, styled, tooltip, unframed, write
from rallypoint.scenarios.words import agent_in_words, sentence
from rallypoint.simulator.facts import Mode, Status


class TeamPanel(Panel):
    def __init__(self, model: MissionModel) -> None:
        super().__init__(model, period_ms=230)
        self._rows = _Rows(model, self)
        self.tally = label(muted=True)
        self.list = unframed(QListView(uniformItemSizes=True), "Team")
        self.list.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setModel(self._rows)
        self._painter = _Painter(self._rows, self)
        self.list.setItemDelegate(self._painter)
        self.setLayout(column(heading("Team", self.tally), self.list))
        self._is_following = False
        self.list.selectionModel().selectionChanged.connect(self._select)
        model.selected.connect(self._follow_selection)

    def refresh(self) -> None:
        modes = Counter(status.mode for status in self.model.picture.all(Status))
        still = [f"{modes[mode]} {STANDING_STILL[mode]}" for mode in STANDING_STILL if modes[mode]]
        self.tally.setText(", ".join(still) or "all busy")
        top, bottom = (self.list.indexAt(QPoint(1, y)).row() for y in (0, self.list.viewport().height() - 1))
        for row in range(max(top, 0), len(self._rows.agents) if bottom < 0 else bottom + 1):
            if self._painter.painted.get(row) != situation_of(self.model, self._rows.agents[row]):
                self.list.update(self._rows.index(row))

    def _chosen(self) -> tuple[str, ...]:
        rows = sorted(index.row() for index in self.list.selectionModel().selectedIndexes())
        return tuple(self._rows.agents[row] for row in rows)

    def _select(self) -> None:
        if not self._is_following:
            self.model.select(Selection(self._chosen()))

    def _follow_selection(self) -> None:
        agents = self.model.selection.agents
        if set(agents) == set(self._chosen()):
            return
        chosen = QItemSelection()
        for agent in agents:
            index = self._rows.index(self._rows.agents.index(agent))
            chosen.select(index, index)
        self._is_following = True
        self.list.selectionModel().select(chosen, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._is_following = False
        if agents:
            self.list.scrollTo(index)


class _Rows(QAbstractListModel):
    """A row is worked out when it is asked for, so only those in sight cost anything."""

    def __init__(self, mission: MissionModel, parent: QWidget) -> None:
        super().__init__(parent)
        self.mission = mission
        self.agents = list(mission.briefing.team)

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.agents)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            return None
        agent = self.agents[index.row()]
        now = situation_of(self.mission, agent)
        lines = [sentence(agent_in_words(agent)), now.doing, now.why, *(mark.story for mark in now.marks)]
        return tooltip(*lines) if role == Qt.ItemDataRole.ToolTipRole else ". ".join(lines)


class _Painter(QStyledItemDelegate):
    def __init__(self, rows: _Rows, parent: QWidget) -> None:
        super().__init__(parent)
        self._rows = rows
        self.painted: dict[int, Situation] = {}

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(200, 2 * option.fontMetrics.height() + 11)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        colours, mission, agent = theme.current(), self._rows.mission, self._rows.agents[index.row()]
        now, box, height = situation_of(mission, agent), option.rect, option.fontMetrics.height()
        self.painted[index.row()] = now
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(box, colours.highlight)
        elif now.mode is Mode.IDLE:
            painter.fillRect(box, theme.faded(colours.danger, 0.1))
        painter.setFont(option.font)
        draw_badge(painter, QRect(box.x() + 8, box.center().y() - 12, 26, 26), mission.briefing, agent)

        top = QRect(box.x() + 42, box.y() + 5, box.width() - 48, height)
        below = top.translated(0, height + 1)
        is_stalled = now.mode in STANDING_STILL and now.mode is not Mode.HOLDING
        colour = theme.mode_colour(now.mode)
        icons.draw(painter, now.mode, QRect(below.x(), below.center().y() - 6, 13, 13), colour)
        write(painter, below.adjusted(18, 0, 0, 0), now.gist, colour if is_stalled else colours.muted)

        painter.setFont(styled(option.font, 0.9))
        for mark in now.marks[:2]:
            top.setRight(self._draw_mark(painter, top, mark) - 8)
        if is_stalled and not now.marks:
            words = f"{now.mode} {now.lasted}"
            left = top.right() - painter.fontMetrics().horizontalAdvance(words) - 2
            write(painter, QRect(left, top.y(), box.width(), height), words, colour)
            top.setRight(left - 8)
        painter.setFont(styled(option.font, bold=True))
        write(painter, top, sentence(agent_in_words(agent)), colours.text)

    def _draw_mark(self, painter: QPainter, line: QRect, mark: Mark) -> int:
        """Draw it at the right end of the line, and return where it starts."""
        colour = theme.current().danger if mark.is_trouble else theme.current().text
        left = line.right() - painter.fontMetrics().horizontalAdvance(mark.brief) - 17
        icons.draw(painter, mark.icon, QRect(left, line.center().y() - 5, 12, 12), colour)
        write(painter, QRect(left + 15, line.y(), line.width(), line.height()), mark.brief, colour)
        return left
