"""Starting a draft from a ready-made plan."""

from PySide6.QtCore import QTimer
from windows import click, until

from rallypoint.scenarios.rescue.planning import plan as planned


def choose(qtbot, panel, words):
    menu, before = panel.templates, panel.text
    action = next(each for each in menu.actions() if each.text().startswith(words))
    QTimer.singleShot(0, lambda: click(menu, menu.actionGeometry(action).center()))
    click(panel.templates_button)
    until(qtbot, lambda: panel.text != before)


def test_the_nine_stock_plans_are_offered_with_a_line_each(panel):
    lines = dict(each.text().split(":  ") for each in panel.templates.actions() if each.text())
    assert list(lines)[1:] == [f"clinics-{clinics}-teams-{teams}" for clinics in "012" for teams in "124"]
    assert "2 subteams: rescues only" in lines["clinics-0-teams-2"]


def test_a_template_becomes_the_draft_and_can_be_undone(qtbot, panel, plan, drafted, requests):
    choose(qtbot, panel, "clinics-1-teams-4")
    assert len(drafted().groups) == 4
    assert not requests
    click(panel.undo_button)
    assert panel.text == plan


def test_the_planners_guidance_is_offered_too(qtbot, panel, model, drafted):
    choose(qtbot, panel, "The planner")
    assert drafted() == planned(model.briefing)
