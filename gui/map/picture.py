"""The map of a mission as a PNG, with or without a display."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize, Qt
from PySide6.QtWidgets import QApplication, QToolButton

from rallypoint.gui import theme
from rallypoint.gui.map.view import MapView
from rallypoint.gui.model import MissionModel
from rallypoint.maps.files import write_atomically
from rallypoint.scenarios.model import Scenario
from rallypoint.simulator.events import Event

PAGE = QSize(1754, 1240)
"""A4, lying, at 150 dots an inch."""
MOST_FRAMES = 5000
"""The ground is drawn a slice a frame. A city takes some dozens."""


def write_map(path: Path, scenario: Scenario, events: Sequence[Event], seed: int, at: float) -> None:
    """The command post's map at that minute, for a program that has no window."""
    if not QApplication.instance():
        theme.apply(QApplication(["rallypoint", "-platform", "offscreen"]), False)
    model = MissionModel(scenario, events, seed=seed)
    model.seek(at)
    photograph(model, path)


def photograph(model: MissionModel, path: Path) -> None:
    """All the sites, as the model shows them now."""
    view = MapView(model)
    view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    view.resize(PAGE)
    for button in view.findChildren(QToolButton):
        button.hide()
    for _ in range(MOST_FRAMES):
        picture = view.grab()
        if view.settled:
            break
    view.deleteLater()
    buffer = QBuffer()
    picture.save(buffer, "PNG")
    write_atomically(path, bytes(buffer.data().data()))
