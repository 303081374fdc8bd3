"""The views of a result."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from windows import click, click_row

from rallypoint.gui.compare.findings import BREAKDOWN, CURVES, FAILED, RUNS, SCORES, Findings
from rallypoint.gui.compare.plots import positions
from rallypoint.scenarios.loading import load_scenario
from rallypoint.strategies.evaluation.comparing import Entrant, compare


class Broken:
    def __init__(self, briefing):
        raise ValueError("<i>no plan</i>")


@pytest.fixture
def findings(qtbot, street):
    qtbot.addWidget(findings := Findings(load_scenario("park-balanced").briefing))
    findings.resize(720, 300)
    findings.show()
    entrants = [Entrant("<b>ours", "stac"), "greedy", Entrant("broken", Broken)]
    findings.begin(compare(street, entrants, runs=2, seed=5, jobs=1))
    return findings


def turn_to(findings, page):
    click(findings.tabs, findings.tabs.tabRect(page).center())
    assert findings.tabs.currentIndex() == page
    findings.grab()


def test_a_run_is_chosen_by_a_click_or_by_keys_but_not_one_that_failed(findings):
    chosen = []
    findings.run_chosen.connect(lambda entrant, seed: chosen.append((entrant.name, seed)))
    turn_to(findings, RUNS)
    click_row(findings.runs, 0)
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Right, Qt.Key.Key_Return, Qt.Key.Key_Right, Qt.Key.Key_Return):
        QTest.keyClick(findings.runs, key)
    assert chosen == [("<b>ours", 5), ("greedy", 6)]
    assert findings.runs.currentIndex().data() == "failed"


def test_the_reader_keeps_their_place_as_runs_come_in(findings):
    turn_to(findings, RUNS)
    click_row(findings.runs, 1)
    findings.display(findings.result)
    assert findings.runs.currentIndex().row() == 1


def test_failed_runs_are_listed_with_seed_and_cause(findings):
    turn_to(findings, FAILED)
    assert findings.tabs.tabText(FAILED) == "2 failed"
    assert "broken, seed 6: ValueError: <i>no plan</i>" in findings.failures.toPlainText()


def test_the_curves_end_at_the_scores_and_names_stay_text(findings):
    turn_to(findings, CURVES)
    assert [line.getData()[1][-1] for line in findings.curves.plot.listDataItems()] == [100, 200]
    assert [label.item.toPlainText() for _, label in findings.curves.legend.items] == ["<b>ours", "greedy"]


def test_half_the_bar_goes_to_the_casualty_who_was_left(findings):
    turn_to(findings, BREAKDOWN)
    boxes = {part.name: box for row, part, box in findings.breakdown.pieces() if row.name == "<b>ours"}
    assert boxes["expired"].width() == pytest.approx(boxes["earned"].width(), abs=1)
    assert findings.breakdown.story_at(boxes["expired"].center()) == ["<b>ours, expired: 100 points a run"]


def test_a_dot_tells_how_everyone_did_on_its_seed(findings):
    dots = findings.scores.dots
    assert dots.story_at(dots.dots(1)[6].toPoint())[:3] == ["Seed 6", "<b>ours: 100", "greedy: 200"]


def test_every_view_is_drawn_when_all_runs_failed(findings, street):
    findings.begin(compare(street, [Entrant("broken", Broken)], runs=1, jobs=1))
    for page in (CURVES, BREAKDOWN, RUNS, FAILED, SCORES):
        turn_to(findings, page)
    assert findings.scores.dots.accessibleDescription() == "broken: no runs"


def test_swept_values_are_placed_to_scale_where_they_can_be():
    assert positions(["0", "50%", "2"]) == [0, 0.5, 2]
    assert positions(["1-2", "1-3"]) == [0, 1]
