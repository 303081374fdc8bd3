"""The compare tab, through clicks and a real pool of processes."""

import csv
import json
import subprocess
import sys

import pytest
from PySide6.QtCore import QCoreApplication, QTimer
from PySide6.QtTest import QTest
from windows import answering, click, until

from rallypoint.gui.compare.findings import SCORES, SWEEP
from rallypoint.gui.compare.form import MOST_RUNS
from rallypoint.gui.compare.panel import ComparePanel
from rallypoint.gui.kinds import look_of
from rallypoint.strategies.evaluation.comparing import mission_of
from rallypoint.strategies.evaluation.entrants import with_settings

BOTH = "ann: (task_site_01, [], 0); (task_site_02, [], 0);"


@pytest.fixture
def editor():
    return [BOTH]


@pytest.fixture
def panel(qtbot, street, editor, no_leaks):
    qtbot.addWidget(panel := ComparePanel(street, lambda: editor[-1]))
    panel.resize(720, 200)
    panel.show()
    panel.form.runs.setValue(3)
    yield panel
    panel.shut_down()


def choose(qtbot, button, *path):
    """Open the button's menu, and click through it."""

    def walk():
        menu = button.menu()
        for words in path:
            until(qtbot, menu.isVisible)
            action = next(each for each in menu.actions() if each.text().startswith(words))
            click(menu, menu.actionGeometry(action).center())
            menu = action.menu()

    QTimer.singleShot(0, walk)
    click(button)
    QCoreApplication.processEvents()  # Some releases of Qt open the menu without waiting on it.


def play(qtbot, panel):
    click(panel.button)
    until(qtbot, lambda: not panel.is_running)
    return panel.findings.result


def type_in(field, text):
    field.selectAll()
    QTest.keyClicks(field, text)


def test_strategies_a_draft_and_a_file_are_compared_replayed_and_exported(qtbot, panel, street, tmp_path):
    (file := tmp_path / "<b>&stay.stac").write_text("ann: (task_hold_site_00, [], 0);")
    assert panel.form.picker.text() == "assisted against radio"
    choose(qtbot, panel.form.picker, "My draft", "assisted")
    with answering(file):
        choose(qtbot, panel.form.picker, "Guidance files", "stac…")
    choose(qtbot, panel.form.picker, "Set against", "my draft")
    type_in(panel.form.seed, "7")
    asked, chosen = [], []
    panel.wants_room.connect(lambda: asked.append(True))
    panel.run_chosen.connect(lambda *run: chosen.append(run))

    result = play(qtbot, panel)
    means = {"my draft": 200, "assisted": 100, "radio": 100, "<b>&stay.stac (stac)": 0}
    assert [(row.name, row.mean) for row in result.rows] == list(means.items())
    assert "my draft leads radio by 100" in panel.findings.scores.verdicts.text()
    assert (asked, panel.tally.text()) == ([True], "12 played")

    dots = panel.findings.scores.dots
    click(dots, dots.dots(0)[8].toPoint())
    ((entrant, seed),) = chosen
    assert (seed, mission_of(street, entrant, seed).run().score) == (8, 200)

    for words, name in (("Every run", "a.csv"), ("Everything", "a.json"), ("Report", "a.html")):
        with answering(tmp_path / name):
            choose(qtbot, panel.export, words)
        until(qtbot, lambda name=name: panel.notice.text.endswith(name))
    lines = list(csv.DictReader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines()))
    assert [(line["seed"], line["score"]) for line in lines[:3]] == [(seed, "200") for seed in "789"]
    assert json.loads((tmp_path / "a.json").read_text())["strategies"][1]["scores"] == [100] * 3
    assert "&lt;b&gt;&amp;stay.stac" in (tmp_path / "a.html").read_text()


def test_a_sweep_is_plotted_and_its_runs_carry_their_value(qtbot, panel):
    panel.form.setting.setCurrentText("Radio delay")
    type_in(panel.form.values, "0; 2,")
    play(qtbot, panel)
    findings = panel.findings
    assert findings.tabs.currentIndex() == SWEEP
    assert findings.sweep.plot.listDataItems()[0].getData()[1].tolist() == [100, 100]
    assert "At 2: assisted and radio scored the same" in findings.sweep.verdicts.text()

    click(findings.tabs, findings.tabs.tabRect(SCORES).center())
    findings.value.setCurrentText("at 2")
    with qtbot.waitSignal(panel.run_chosen) as chosen:
        click(findings.scores.dots, findings.scores.dots.dots(1)[0].toPoint())
    assert (chosen.args[0].name, chosen.args[0].settings) == ("radio", {"radio.delay_factor": "2"})


def test_results_come_as_it_plays_and_stopping_keeps_them(qtbot, panel):
    panel.form.runs.setValue(MOST_RUNS)
    click(panel.button)
    until(qtbot, lambda: panel.findings.result)
    seen = panel.findings.result.done
    until(qtbot, lambda: panel.progress.value() > seen)
    assert panel.button.text() == "Stop"
    result = play(qtbot, panel)
    assert seen < result.done < 2 * MOST_RUNS
    assert panel.tally.text() == f"Stopped at {result.done:,} of 20,000"

    click(panel.button)
    panel.shut_down()  # It must leave no process behind, nor lose the last result.
    assert (panel.is_running, panel.findings.result) == (False, result)


def test_what_cannot_be_played_is_refused_with_the_cause(qtbot, panel, editor):
    panel.form.setting.setCurrentText("link.loss")
    type_in(panel.form.values, "lots")
    assert play(qtbot, panel) is None
    assert "lots" in panel.notice.text

    editor.append("ann:\n (task_site_99, [], 0);")
    choose(qtbot, panel.form.picker, "My draft", "radio")
    click(panel.button)
    assert panel.notice.text.startswith("The draft can't be played from the start. Line 2:")

    for path in (["assisted"], ["radio"], ["My draft", "radio"]):
        choose(qtbot, panel.form.picker, *path)
    click(panel.button)
    assert panel.notice.text == "Choose at least one strategy to play."


@pytest.mark.parametrize(("setting", "values"), look_of("rescue").sweeps.values())
def test_each_suggested_value_changes_the_exercise(street, setting, values):
    briefings = [with_settings(street, {setting: value}).briefing for value in values.split(", ")]
    section, name = setting.split(".")
    assert len({getattr(getattr(each, section), name) for each in briefings}) == 4


def test_the_plotting_library_waits_until_it_is_needed():
    code = "import sys, rallypoint.gui.compare.panel; sys.exit('pyqtgraph' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
