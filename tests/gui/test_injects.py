from PySide6.QtCore import QPoint
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication
from windows import at_rest, seated

from rallypoint.simulator.rescue.incidents import Blocked, Hurt


def right_click(view, pixel, words):
    spot = QPoint(*map(round, pixel))
    QApplication.sendEvent(
        view, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, spot, view.mapToGlobal(spot))
    )
    menu = QApplication.activePopupWidget()
    menu.hide()
    next(action for action in menu.actions() if action.text() == words).trigger()


def incidents(desk):
    return [
        (type(each), each.time) for each in desk.model.chronicle.events if isinstance(each, Hurt | Blocked)
    ]


def test_injects_are_given_on_the_map_and_a_branch_from_before_them_meets_them_too(qtbot, window, desk):
    desk.player.run_to(2)
    at_rest(qtbot, desk)
    desk.map.grab()
    site = next(mark.at for mark in desk.map.marks if mark.subject and mark.subject.site == "site_09")
    right_click(desk.map, site, "Inject critical casualty at site 9")
    right_click(desk.map, desk.map.camera.pixel((2200, 700)), "Inject block on the nearest road")
    desk.player.run_to(3)
    at_rest(qtbot, desk)
    assert incidents(desk) == [(Hurt, 2), (Blocked, 2)]
    assert not any("critical casualty" in line for line in desk.log.lines)

    desk.player.seek(1)
    window.commands.branch.trigger()
    at_rest(qtbot, branch := seated(qtbot, window))
    branch.player.run_to(3)
    at_rest(qtbot, branch)
    assert incidents(branch) == [(Hurt, 2), (Blocked, 2)]
