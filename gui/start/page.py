"""The first page: the shipped exercises, recent files, and the choice of strategy and dice."""

import secrets
from pathlib import Path

from PySide6.QtCore import QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QImage, QPainter, QPainterPath, QPaintEvent, QShowEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QGridLayout,
    QListWidget,
    QListWidgetItem,
    QScrollArea,
    QSizePolicy,
    QWidget,
)

from rallypoint.gui import theme
from rallypoint.gui.commands import Commands
from rallypoint.gui.errand import Errand
from rallypoint.gui.map.thumbnail import thumbnail
from rallypoint.gui.preferences import Preferences
from rallypoint.gui.widgets import (
    BUTTON_PIXELS,
    button_for,
    column,
    fill_rounded,
    label,
    row,
    styled,
    tooltip,
    unframed,
    write,
)
from rallypoint.scenarios.loading import EXERCISES, load_scenario, shipped
from rallypoint.scenarios.model import Scenario
from rallypoint.scenarios.words import counted
from rallypoint.strategies.registry import strategies

CARDS_A_ROW = 3
CARD = QSize(310, 320)
PICTURE = QSize(308, 210)
FRESH_SEEDS = 1_000_000
"""Few enough that a seed is easy to note down."""


class StartPage(QScrollArea):
    chosen = Signal(str)
    failed = Signal(str)

    def __init__(self, commands: Commands, preferences: Preferences, strategy: str, seed: int) -> None:
        super().__init__(widgetResizable=True)
        unframed(self, "Start")
        self._preferences, self._first_seed = preferences, seed
        self._errand: Errand | None = None
        self.cards = {name: Card(name, line) for name, line in shipped().items()}
        grid = QGridLayout()
        grid.setSpacing(16)
        for place, card in enumerate(self.cards.values()):
            grid.addWidget(card, *divmod(place, CARDS_A_ROW))
            card.chosen.connect(self.chosen)

        self.strategy, self.dice = QComboBox(), QComboBox()
        self._about_strategy = label(muted=True)
        self._about_strategy.setWordWrap(True)
        self.strategy.currentTextChanged.connect(self._describe_strategy)
        self.strategy.addItems(list(strategies()))
        self.strategy.setCurrentText(strategy)
        self.dice.addItems(["", "Fresh dice"])
        self.dice.setToolTip("The same dice bring the same casualties, damage, blocks and luck")
        self.recent, self.records = self._file_list("Recent scenarios"), self._file_list("Recent records")
        self.records.setMinimumHeight(self.recent.minimumHeight() + BUTTON_PIXELS + 8)
        hint = label("You can also drop a scenario, a record or a map on this window.", muted=True)
        hint.setWordWrap(True)
        sections: dict[str, list[QWidget]] = {
            "Strategy and dice": [self.strategy, self._about_strategy, self.dice],
            "Your own ground": [button_for(commands.new), button_for(commands.open), self.recent],
            "Replay a record": [button_for(commands.open_record), self.records],
        }
        for place, (title, parts) in enumerate(sections.items()):
            section = column(label(title, 1.1, bold=True), *parts, None, margins=(0, 8), gap=8)
            grid.addLayout(section, len(self.cards), place)

        pitch = (
            "Write the plan, watch the team carry it out, and change it as things unfold. Choose an exercise."
        )
        body = column(None, label("Rallypoint", 2.6, bold=True), label(pitch, 1.1, muted=True), gap=4)
        body.addSpacing(14)
        body.addLayout(grid)
        body.addWidget(hint)
        body.addStretch()
        middle = QWidget(maximumWidth=CARDS_A_ROW * (CARD.width() + grid.spacing()) - grid.spacing())
        middle.setLayout(body)
        page = QWidget()
        page.setLayout(row(None, middle, None, margins=(16, 12)))
        self.setWidget(page)

    def seed(self) -> int:
        return secrets.randbelow(FRESH_SEEDS) if self.dice.currentIndex() else self._last_seed()

    def showEvent(self, event: QShowEvent) -> None:
        self.dice.setItemText(0, f"The same dice as last time (seed {self._last_seed()})")
        scenarios = {
            path: str(Path(path).parent if Path(path).stem == "scenario" else path)
            for path in self._preferences.recent
        }
        _fill(self.recent, scenarios, "Scenarios that you open are listed here.")
        records = {path: Path(path).stem for path in self._preferences.recent_records}
        _fill(self.records, records, "Each mission is recorded, and listed here.")
        self._errand = self._errand or Errand(_load_shipped, self._illustrate, self.failed.emit, self)

    def _file_list(self, name: str) -> QListWidget:
        files = unframed(QListWidget(), name)
        files.setSpacing(2)
        files.setMaximumHeight(130)
        files.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        files.setMinimumHeight(80)
        files.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        files.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        files.itemClicked.connect(self._open_recent)
        files.itemActivated.connect(self._open_recent)
        return files

    def _last_seed(self) -> int:
        return self._preferences.number("seed", self._first_seed)

    def _illustrate(self, scenarios: dict[str, Scenario]) -> None:
        for name, card in self.cards.items():
            card.scenario = scenarios[name]
            card.update()

    def _describe_strategy(self, name: str) -> None:
        self._about_strategy.setText(strategies()[name])

    def _open_recent(self, item: QListWidgetItem) -> None:
        if path := item.data(Qt.ItemDataRole.UserRole):
            self.chosen.emit(path)


def _fill(files: QListWidget, names: dict[str, str], if_none: str) -> None:
    files.clear()
    for path, name in names.items():
        item = QListWidgetItem(name, files)
        item.setData(Qt.ItemDataRole.UserRole, path)
        item.setToolTip(tooltip(path))
    if not names:
        QListWidgetItem(if_none, files).setFlags(Qt.ItemFlag.NoItemFlags)


def _load_shipped() -> dict[str, Scenario]:
    return {name: load_scenario(EXERCISES / name) for name in shipped()}


class Card(QAbstractButton):
    """A shipped exercise. It can be chosen at once; its title and picture follow when it has been read."""

    chosen = Signal(str)

    def __init__(self, name: str, line: str) -> None:
        super().__init__(text=name)
        self.setAccessibleDescription(line)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.scenario: Scenario | None = None
        self._pictures: dict[bool, QImage] = {}
        self.setFixedSize(CARD)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.clicked.connect(self._choose)

    def _choose(self) -> None:
        self.chosen.emit(self.text())

    def _picture(self, scenario: Scenario) -> QImage:
        key = theme.current().dark
        if key not in self._pictures:
            sites = [site.position for site in scenario.briefing.sites.values()]
            self._pictures[key] = thumbnail(scenario.briefing.ground, sites, PICTURE)
        return self._pictures[key]

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, is_lit = theme.current(), self.underMouse() or self.hasFocus()
        inside = QRectF(self.rect()).adjusted(1, 1, -1, -1)
        line = QRect(14, PICTURE.height() + 10, CARD.width() - 28, 24)
        with QPainter(self) as painter:
            fill_rounded(painter, self.rect(), colours.accent if is_lit else colours.border, 9)
            fill_rounded(painter, inside, colours.highlight if is_lit else colours.surface, 8)
            painter.setPen(colours.text)
            painter.drawText(
                line.adjusted(0, 27, 0, 50), Qt.TextFlag.TextWordWrap, self.accessibleDescription()
            )
            if self.scenario:
                briefing = self.scenario.briefing
                size = (
                    (len(briefing.team), "agent"),
                    (len(briefing.sites), "site"),
                    (briefing.minutes, "minute"),
                )
                write(
                    painter,
                    line.translated(0, 68),
                    " · ".join(counted(*each) for each in size),
                    colours.muted,
                )
                outline = QPainterPath()
                outline.addRoundedRect(inside, 8, 8)
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setClipPath(outline)
                painter.drawImage(QRectF(inside.topLeft(), PICTURE), self._picture(self.scenario))
            painter.setFont(styled(self.font(), 1.25, bold=True))
            write(painter, line, self.scenario.title if self.scenario else self.text(), colours.text)
