"""Checkpoints in the real window."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from windows import at_rest, seated, until

from rallypoint.gui.patrol.posts import orders_for, shares_of
from rallypoint.gui.setup import load_setup


def test_a_pin_is_priced_while_the_clock_is_stopped(qtbot, window):
    window.begin(load_setup("city-checkpoints", "planned", 0), 15.0)
    at_rest(qtbot, desk := seated(qtbot, window))
    model, line = desk.model, desk.orders.composer.line
    QTest.keyClicks(line, "pin rope walk 1")
    QTest.keyClick(line, Qt.Key.Key_Return)
    until(qtbot, lambda: any("The order costs" in trouble.text for trouble in model.look.troubles(model)))
    desk.map.grab()
    assert (model.now, round(shares_of(model)["rope_walk_1"], 9)) == (15, 1)
    assert [command.order for command in orders_for(model, "rope_walk_1")] == ["unpin rope_walk_1"]
