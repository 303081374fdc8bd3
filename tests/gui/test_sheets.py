"""A kind's tables, plots and layers, drawn from plain data."""

import math

import numpy as np
import pytest
import shapely
from PySide6.QtGui import QColor
from windows import click_row

from rallypoint.gui.look import Look
from rallypoint.gui.map import drawing
from rallypoint.gui.map.layer import Mark, Option
from rallypoint.gui.map.view import MapView
from rallypoint.gui.model import MissionModel, Selection
from rallypoint.gui.sheets.panel import SheetPanel
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.sheets import Plot, Row, Series, Sheet, Stroke, Table
from rallypoint.strategies.registry import make_strategy

RED = "#ff0000"


@pytest.fixture
def model(qapp, planned_park):
    mission = Mission(planned_park, make_strategy("stac", planned_park.briefing), seed=1)
    return MissionModel(planned_park, mission.run(5).events)


def shown(qtbot, widget):
    qtbot.addWidget(widget)
    widget.resize(600, 400)
    widget.show()
    widget.grab()
    return widget


def test_a_long_table_follows_the_time_and_a_click_selects_the_rows_site(qtbot, model):
    def fill(moment):
        rows = [Row((f"<b>{n}</b>", n * 1000.4), site="site_05") for n in range(round(moment.now * 1000))]
        return Table(("Name", "Amount"), rows)

    model.advance(5.0)
    panel = shown(qtbot, SheetPanel(model, Sheet("Many", fill)))
    table = panel.table
    assert table.model().rowCount() == 5000
    assert [table.model().index(2, column).data() for column in (0, 1)] == ["<b>2</b>", "2,001"]
    click_row(table, 2)
    assert model.selection == Selection(site="site_05")
    model.seek(1.0)
    assert table.model().rowCount() == 1000


def test_a_log_plot_leaves_a_gap_for_what_it_cannot_show(qtbot, model):
    band = ([1, 1, 10], [100, 100, 1000])
    series = [Series(f"<i>{stroke}", [1, 2, 3], [10, 0, 100], stroke, band) for stroke in Stroke]
    series += [Series("", [], [], stroke, ([], [])) for stroke in Stroke]
    panel = shown(qtbot, SheetPanel(model, Sheet("All", lambda _: Plot("x", "y", series, log_y=True))))

    line, _, steps, points, *_ = panel.plot.traces
    np.testing.assert_array_equal(line.item.getData()[1], [1, math.nan, 2])
    np.testing.assert_array_equal(line.edges[1].getData()[1], [2, 2, 3])
    np.testing.assert_array_equal(steps.item.getData()[0], [1, 2, 2, 3, 3])
    np.testing.assert_array_equal(points.item.getData(), [[1, 3], [1, 2]])
    assert "&lt;i&gt;bars" in panel.plot.key.text()


def test_a_sheet_is_told_of_a_deed_only_once_the_command_post_has_heard_of_it(model):
    heard, deed = next((time, event) for time, event in model.notices if time > event.time)
    model.seek(heard)
    assert deed in model.moment.events
    model.seek((deed.time + heard) / 2)
    assert deed not in model.moment.events


class Stain:
    def __init__(self, model):
        self.network = model.briefing.network

    def sketch(self, scene):
        red, centre = QColor(RED), scene.camera.centre
        drawing.area(scene, shapely.box(*scene.camera.box), red)
        drawing.roads(scene, self.network, [0, 1], red, dashed=True)
        drawing.links(scene, [(centre, (0.0, 0.0))], red)
        scene.marks.append(Mark(drawing.ring(0.5, RED, "50"), (300, 200)))

    def legend(self):
        yield drawing.area_swatch(QColor(RED)), "Stain"


class Airborne(Look):
    def options(self, model):
        return [Option("Stain", Stain(model))]

    def position(self, model, agent):
        return model.briefing.sites["site_05"].position

    def is_on_map(self, model, agent):
        return agent == "gas_specialist"


def test_a_look_places_its_own_agents_and_offers_layers_to_switch(qtbot, model):
    model.look = Airborne()
    view = shown(qtbot, MapView(model))
    (badge,) = [mark for mark in view.marks if mark.subject and mark.subject.agent]
    assert math.dist(badge.at, view.camera.pixel(model.briefing.sites["site_05"].position)) < 25
    assert view.grab().toImage().pixelColor(3, 200).name() != RED

    (switch,) = view.switches
    switch.trigger()
    assert view.grab().toImage().pixelColor(3, 200).name() == RED
