"""Commanding a wildfire in the window."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from windows import at_rest, seated, until

from rallypoint.gui.model import Selection
from rallypoint.gui.setup import load_setup
from rallypoint.simulator.wildfire.facts import Flight


def mark_of(desk, site):
    desk.map.grab()
    return next(mark for mark in desk.map.marks if mark.subject and mark.subject.site == site)


def run_to(qtbot, desk, minutes):
    at_rest(qtbot, desk)
    desk.player.run_to(minutes)
    until(qtbot, lambda: desk.model.now >= minutes)


def test_a_drop_is_moved_by_right_click_and_a_bound_that_cannot_be_kept_raises_an_alert(qtbot, window):
    window.begin(load_setup("wildfire", "mira", 1), 0.5)
    at_rest(qtbot, desk := seated(qtbot, window))
    spot = QPoint(*map(round, mark_of(desk, "site_08").at))
    click = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, spot, desk.map.mapToGlobal(spot))
    QApplication.sendEvent(desk.map, click)
    (menu := QApplication.activePopupWidget()).hide()
    next(each for each in menu.actions() if each.text() == "Move tanker 2's drop here from site 9").trigger()
    run_to(qtbot, desk, 1.5)
    route = desk.model.post.get(Flight, "tanker_2").route
    assert [each.site for each in route.passes] == ["site_07", "site_08", "site_10"]
    assert desk.model.position("tanker_2") == route.track[8]

    QTest.keyClicks(desk.orders.composer.line, "set risk bound to 0.001%")
    QTest.keyClick(desk.orders.composer.line, Qt.Key.Key_Return)
    run_to(qtbot, desk, 2.0)
    (alert,) = desk.model.look.troubles(desk.model)
    assert "the least risk that would do" in alert.text

    profiles = next(panel for panel in desk.sheets if panel.sheet.title == "Altitude")
    desk.tabs.setCurrentWidget(profiles)
    until(qtbot, lambda: profiles.plot and "Scout" in profiles.plot.key.text())
    desk.model.select(Selection(("tanker_2",)))
    until(qtbot, lambda: "Scout" not in profiles.plot.key.text())
