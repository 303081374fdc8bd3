"""The live map of a mission. It keeps no mission state: every frame is drawn from the model as it stands."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from html import escape

import shapely
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QAction,
    QColor,
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
)
from PySide6.QtWidgets import QMenu, QToolTip, QWidget

from rallypoint.gui import theme
from rallypoint.gui.map import margins, sprites
from rallypoint.gui.map.camera import Box, Camera
from rallypoint.gui.map.canvas import BUTTON_PIXELS, EDGE_PIXELS, MapCanvas
from rallypoint.gui.map.ground import GroundLayer
from rallypoint.gui.map.inks import pen
from rallypoint.gui.map.layer import AGENT, Command, Layer, Mark, Option, Previews, Sending, Subject
from rallypoint.gui.map.movement import MovementLayer
from rallypoint.gui.map.sprites import Sprite
from rallypoint.gui.model import MissionModel, Selection
from rallypoint.maps.ground import Position
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.words import agent_in_words, agents_in_words, sentence

MARGIN_PIXELS = 44
"""Round the outermost sites, for their cards and the agents who stand above them."""
LEAST_HOME_METRES = 100.0
TRUTH_BANNER = "GROUND TRUTH: the team does not know all this"


class MapView(MapCanvas):
    send_requested = Signal(str, bool)
    """The name of a task for the selected agents, and whether it is for now rather than next."""
    ordered = Signal(str)
    """Single orders, one a line. They may still have blanks."""

    def __init__(self, model: MissionModel, parent: QWidget | None = None) -> None:
        briefing, look = model.briefing, model.look
        self._ground_layer = GroundLayer(briefing.ground, briefing.dead_zones)
        self._below, self._above = look.layers(model), (MovementLayer(model), *look.top_layers(model))
        super().__init__(briefing.ground, (), _home(look.landmarks(briefing)), MARGIN_PIXELS, parent)
        self._model = model
        self.followed: str | None = None
        self._legends: dict[tuple[bool, bool], Sprite] = {}
        self.switches: dict[QAction, Layer] = {}
        """Each optional layer, by the menu item that switches it."""
        self._offer(look.options(model))
        self._stack_layers()
        self._legend_button = self.add_button("info", "Legend", self.update)
        self._legend_button.setCheckable(True)
        self.setAccessibleName("Map")
        self.setMouseTracking(True)
        for signal in (model.ticked, model.changed, model.selected):
            signal.connect(self.update)

    def _offer(self, options: Sequence[Option]) -> None:
        if not options:
            return
        menu = QMenu(self)
        for title, layer, shown in options:
            switch = menu.addAction(title.replace("&", "&&"))
            switch.setCheckable(True)
            switch.setChecked(shown)
            switch.toggled.connect(self._stack_layers)
            self.switches[switch] = layer
        button = self.add_button(
            "layers", "Layers", lambda: menu.popup(button.mapToGlobal(button.rect().bottomLeft()))
        )

    def _chosen_layers(self) -> list[Layer]:
        return [layer for switch, layer in self.switches.items() if switch.isChecked()]

    def _stack_layers(self) -> None:
        self.layers = (self._ground_layer, *self._below, *self._chosen_layers(), *self._above)
        self._legends.clear()
        self.update()

    def fit(self) -> None:
        """Show every site, and stop following."""
        self.followed = None
        super().fit()

    def follow(self, agent: str | None) -> None:
        """Keep the agent in the middle, until the user pans."""
        self.look(self.camera)
        self.followed = agent

    def preview(self, guidance: Guidance | None) -> None:
        """Show where a draft would send the agents, or stop showing it."""
        for layer in self.layers:
            if isinstance(layer, Previews):
                layer.draft = guidance
        self.update()

    @property
    def camera(self) -> Camera:
        camera = super().camera
        return replace(camera, centre=self._model.position(self.followed)) if self.followed else camera

    def pan(self, right: float, down: float) -> None:
        super().pan(right, down)
        self.followed = None

    def overlays(self) -> Iterator[Mark]:
        yield from super().overlays()
        colours = theme.current()
        room = self.width() - BUTTON_PIXELS - 3 * EDGE_PIXELS, self.height() - 2 * EDGE_PIXELS
        if view := self._view():
            notice = margins.notice(view[0], "eye", view[1].name())
            yield self.pinned(sprites.shrunk(notice, *room), 0.0, 0.0)
        if self.followed:
            words = f"Following {agent_in_words(self.followed)}"
            yield self.pinned(margins.notice(words, "follow", colours.accent.name()), 0.4, 1.0)
        if self._legend_button.isChecked():
            legend, (x, y), *_ = self.pinned(sprites.shrunk(self._legend(), *room), 1.0, 0.0)
            yield Mark(
                legend, (x - BUTTON_PIXELS - EDGE_PIXELS, y), Subject(lambda: ["Legend"]), passing=True
            )

    def _view(self) -> tuple[str, QColor] | None:
        """The words and the colour that mark any picture but the command post's."""
        if viewer := self._model.viewer:
            return f"ONLY WHAT {agent_in_words(viewer).upper()} KNEW", theme.agent_colour(
                self._model.briefing, viewer
            )
        return (TRUTH_BANNER, theme.current().truth) if self._model.shows_truth else None

    def _legend(self) -> Sprite:
        key = theme.current().dark, self._model.shows_truth
        if key not in self._legends:
            layers = (*reversed(self._below), *self._chosen_layers(), *self._above, self._ground_layer)
            self._legends[key] = margins.legend([entry for layer in layers for entry in layer.legend()])
        return self._legends[key]

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if view := self._view():
            with QPainter(self) as painter:
                painter.setPen(pen(view[1], 6.0))
                painter.drawRect(QRectF(self.rect()))

    def clicked(self, event: QMouseEvent) -> None:
        subject, selection = self.subject_at(event.position()), self._model.selection
        adding = event.modifiers() & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier)
        if subject and subject.agent and adding:
            others = tuple(name for name in selection.agents if name != subject.agent)
            toggled = others if subject.agent in selection.agents else (*others, subject.agent)
            self._model.select(replace(selection, agents=toggled))
        elif subject and subject.agent:
            self._model.select(Selection((subject.agent,)))
        elif subject and subject.site:
            self._model.select(replace(selection, site=subject.site))
        elif not subject and not adding:
            self._model.select(Selection())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if event.buttons():
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
        elif self.subject_at(event.position()):
            self.setCursor(Qt.CursorShape.PointingHandCursor)
        else:
            self.unsetCursor()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._model.select(Selection())
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        subject = self.subject_at(QPointF(event.pos()))
        if not subject:
            position = self.camera.position((event.pos().x(), event.pos().y()))
            subject = Subject(list, commands=tuple(self._model.look.ground_commands(self._model, position)))
        name, model = subject.agent or subject.site, self._model
        if commands := [*subject.commands, *(model.look.commands(model, name) if name else ())]:
            self._menu(commands).popup(event.globalPos())

    def _menu(self, commands: Sequence[Command | Sending]) -> QMenu:
        """Those for the selected agents come first, under their names."""
        selected = self._model.selection.agents
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for_agents = [each for each in commands if isinstance(each, Sending) or AGENT in each.order]
        if for_agents:
            heading = sentence(agents_in_words(selected)) or "Select one or more agents first"
            menu.addAction(heading.replace("&", "&&")).setEnabled(False)
        for group in filter(None, (for_agents, [each for each in commands if each not in for_agents])):
            menu.addSeparator()
            for command in group:
                action = menu.addAction(command.words.replace("&", "&&"), partial(self._give, command))
                action.setEnabled(bool(selected) or group is not for_agents)
        return menu

    def _give(self, command: Command | Sending) -> None:
        if isinstance(command, Sending):
            self.send_requested.emit(command.task, command.now)
        elif AGENT in command.order:
            agents = self._model.selection.agents
            self.ordered.emit("\n".join(command.order.replace(AGENT, agent) for agent in agents))
        else:
            self.ordered.emit(command.order)

    def event(self, event: QEvent) -> bool:
        if not (isinstance(event, QHelpEvent) and event.type() is QEvent.Type.ToolTip):
            return super().event(event)
        subject = self.subject_at(QPointF(event.pos()))
        QToolTip.showText(event.globalPos(), _tooltip(subject.describe()) if subject else "", self)
        return True


def _tooltip(lines: Sequence[str]) -> str:
    heading, *rest = map(escape, lines)
    return "<p style='white-space: pre'>" + "<br>".join((f"<b>{heading}</b>", *rest)) + "</p>"


def _home(spots: Sequence[Position]) -> Box:
    west, south, east, north = shapely.multipoints(spots).bounds
    spare = max(0.0, LEAST_HOME_METRES - max(east - west, north - south)) / 2
    return west - spare, south - spare, east + spare, north + spare
