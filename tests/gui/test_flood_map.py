from windows import at_rest, seated

from rallypoint.gui import theme
from rallypoint.gui.setup import load_setup
from rallypoint.simulator.web import edges


def pixels_like(widget, colour):
    image = widget.grab().toImage()
    rgb = colour.rgb()
    return sum(
        image.pixel(x, y) == rgb for x in range(0, image.width(), 2) for y in range(0, image.height(), 2)
    )


def test_the_factor_graph_can_be_switched_on_and_a_crew_explains_its_task(qtbot, window):
    window.begin(load_setup("flood", "bfms", 1, {"minutes": "40"}), 2.3)
    at_rest(qtbot, desk := seated(qtbot, window))
    model = desk.model
    assert {in_tree for _, _, in_tree in edges(model.briefing, model.truth)} == {True, False}
    before = pixels_like(desk.map, theme.current().truth)
    (switch,) = desk.map.switches
    switch.trigger()
    assert pixels_like(desk.map, theme.current().truth) > before + 20
    said = [line for agent in model.briefing.team for line in model.kind.describe_agent(model.moment, agent)]
    assert any(line.startswith("Allotted site") for line in said)
    assert any("proven to be" in line for line in said)
