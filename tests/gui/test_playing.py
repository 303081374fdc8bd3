"""An exercise played through the real window and the real process."""

import os
import shlex
import signal
import time

from cards import change_site
from commands import ask
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication, QLabel
from windows import PLAN, answering, at_rest, choose_speed, click, click_row, press, seated, until

from rallypoint.gui.guidance.panel import TEXT
from rallypoint.simulator.events import Turned
from rallypoint.simulator.facts import Whereabouts
from rallypoint.simulator.rescue.orders import ORDERS, Orders
from rallypoint.strategies.evaluation.running import run

CONTROL = Qt.KeyboardModifier.ControlModifier


def goal_of(desk, agent):
    legs, briefing = desk.model.picture.get(Whereabouts, agent).legs, desk.model.briefing
    site = legs and briefing.site_at.get(briefing.network.head[legs[-1]])
    return site.name if site else None


def turns(desk):
    return {event.agent for event in desk.model.chronicle.events if isinstance(event, Turned)}


def row_of(desk, agent):
    return list(desk.model.briefing.team).index(agent)


def test_two_clicks_set_the_team_moving_at_thirty_times(qtbot, window):
    click(window.start.cards["park-balanced"])
    desk = seated(qtbot, window)
    base, began = desk.model.position("gas_specialist"), time.perf_counter()
    click(desk.toolbar.play)
    until(qtbot, lambda: desk.model.now > 0.2)
    assert desk.model.now * 60 <= 30 * (time.perf_counter() - began)
    assert desk.model.position("gas_specialist") != base
    assert desk.toolbar.play.text() == "Pause"

    press(Qt.Key.Key_Space)
    at_rest(qtbot, desk)
    paused_at = desk.model.now
    press(Qt.Key.Key_Period)
    at_rest(qtbot, desk)
    assert desk.model.now == paused_at + 10 / 60

    desk.guidance.tabs.setCurrentIndex(TEXT)
    typed = len(desk.guidance.text)
    press(Qt.Key.Key_Space)
    assert (desk.player.is_playing, len(desk.guidance.text)) == (False, typed + 1)


def test_speeds_pauses_and_edits_give_the_digest_of_a_run(qtbot, window, desk, planned_park, tmp_path):
    stretches = ("1×", 0.001, "site_04", True), ("300×", 1, "site_09", False), ("max", 20, "site_07", True)
    for speed, minute, site, pauses in stretches:
        choose_speed(desk, speed)
        desk.player.play()
        until(qtbot, lambda minute=minute: desk.model.now > minute)
        if pauses:
            click(desk.toolbar.play)
        desk.guidance.set_text(PLAN.replace("site_13", site))
        with qtbot.waitSignal(desk.player.answered):
            click(desk.guidance.apply_button)
        assert (
            desk.model.picture.get(Orders, ORDERS).guidance.queue("gas_specialist")[0].task == f"task_{site}"
        )
        assert desk.guidance.status.text() == "In force"
    with qtbot.waitSignal(desk.player.ended, timeout=30_000):
        click(desk.toolbar.play)

    typed = [(float(f"{minute:.2f}"), text) for minute, text in desk.player.edits]
    alone = run(planned_park, "stac", seed=1, edits=typed)
    assert len(typed) == 3
    assert desk.model.chronicle.digest == alone.digest != run(planned_park, "stac", seed=1).digest
    assert desk.tabs.currentWidget() is desk.summary
    assert f"{alone.score:,.0f} points" in [each.text() for each in desk.summary.findChildren(QLabel)]
    assert not desk.toolbar.play.isEnabled()

    with answering(tmp_path):
        window.commands.save_run.trigger()
    _, *words = shlex.split((tmp_path / "run-1" / "command.txt").read_text())
    assert ask(*words)["digest"] == alone.digest

    desk.guidance.set_text(PLAN)
    with qtbot.waitSignal(desk.player.answered):
        click(desk.guidance.apply_button)
    assert desk.guidance.notice.text == "Not applied: the exercise is over"


def test_a_card_and_then_the_text_turn_agents_while_the_clock_runs(qtbot, desk):
    click(desk.toolbar.play)
    until(qtbot, lambda: goal_of(desk, "gas_specialist") == "site_13")
    change_site(desk.guidance, (0, 0), "site_04")
    click(desk.guidance.apply_button)
    until(qtbot, lambda: "gas_specialist" in turns(desk))
    assert "power_specialist" not in turns(desk)

    desk.guidance.tabs.setCurrentIndex(TEXT)
    desk.guidance.editor.moveCursor(desk.guidance.editor.textCursor().MoveOperation.Start)
    assert desk.guidance.editor.find("task_site_15")
    qtbot.keyClicks(desk.guidance.editor, "task_site_10 ")
    qtbot.keyClick(desk.guidance.editor, Qt.Key.Key_Return, CONTROL)
    until(qtbot, lambda: "power_specialist" in turns(desk))
    assert desk.player.is_playing

    choose_speed(desk, "60×")
    until(qtbot, lambda: goal_of(desk, "gas_specialist") == "site_04")
    until(qtbot, lambda: goal_of(desk, "power_specialist") == "site_10")
    row = desk.team.list.model().index(row_of(desk, "power_specialist"), 0)
    assert "On the way to site 10" in row.data()


def test_a_right_click_sends_the_selected_agents(qtbot, desk):
    click_row(desk.team.list, row_of(desk, "water_specialist"))
    click_row(desk.team.list, row_of(desk, "survey_specialist_1"), CONTROL)
    site = desk.model.briefing.sites["site_07"]
    desk.map.grab()
    point = QPoint(*map(round, desk.map.camera.pixel(desk.model.briefing.network.positions[site.junction])))
    mouse = QContextMenuEvent.Reason.Mouse
    QApplication.sendEvent(desk.map, QContextMenuEvent(mouse, point, desk.map.mapToGlobal(point)))
    menu = QApplication.activePopupWidget()
    now = next(action for action in menu.actions() if "now" in action.text())
    click(menu, menu.actionGeometry(now).center())
    click(desk.toolbar.play)
    until(
        qtbot, lambda: goal_of(desk, "water_specialist") == goal_of(desk, "survey_specialist_1") == "site_07"
    )
    assert desk.player.edits[0].minute == 0
    assert not turns(desk)


def test_a_refused_edit_leaves_the_old_guidance_and_the_draft(qtbot, window, desk, planned_park):
    draft = PLAN.replace("site_13", "site_99")
    click(desk.toolbar.play)
    desk.guidance.set_text(draft)
    window.commands.apply.trigger()
    assert "line 2" in desk.guidance.notice.text

    # The mission checks for itself too, whatever the editor lets through.
    with qtbot.waitSignal(desk.player.answered):
        desk.guidance.apply_requested.emit(draft)
    assert "Line 2" in desk.guidance.notice.text
    assert "task_site_99" in desk.guidance.notice.text
    desk.player.run_to(10)
    at_rest(qtbot, desk)
    assert desk.guidance.text == draft
    expected = [event for event in run(planned_park, "stac", seed=1).events if event.time <= 10]
    assert desk.model.chronicle.events == expected


def test_the_window_outlives_its_mission_and_can_start_again_with_the_draft(qtbot, window, desk):
    desk.player.run_to(5)
    at_rest(qtbot, desk)
    events, draft = list(desk.model.chronicle.events), PLAN.replace("site_13", "site_04")
    desk.guidance.set_text(draft)
    os.kill(desk.player.mission.pid, signal.SIGTERM)
    until(qtbot, lambda: window.banner.text)
    assert "The mission stopped at 00:05:00" in window.banner.text
    assert not desk.toolbar.play.isEnabled()
    click(desk.guidance.apply_button)
    assert "has stopped" in desk.guidance.notice.text
    assert (desk.model.chronicle.events, desk.guidance.text) == (events, draft)

    window.commands.again_with_draft.trigger()
    again = seated(qtbot, window)
    press(Qt.Key.Key_Period)
    at_rest(qtbot, again)
    assert goal_of(again, "gas_specialist") == "site_04"
    assert not window.keeper.is_saved


def test_an_alert_can_stop_the_clock(qtbot, window, desk):
    click(desk.alerts.switch)
    choose_speed(desk, "max")
    click(desk.toolbar.play)
    at_rest(qtbot, desk)
    assert 0 < desk.model.now <= 2
    assert window.statusBar().currentMessage().startswith("Paused for an alert: Water specialist is idle")
    click_row(desk.alerts.list, 0)
    assert desk.model.selection.agents == ("water_specialist",)
