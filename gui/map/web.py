"""The allocation's factor graph on the map: its edges, its spanning tree, and the messages after a change."""

from bisect import bisect_left
from collections.abc import Iterator

from rallypoint.gui import theme
from rallypoint.gui.map import drawing
from rallypoint.gui.map.layer import Scene
from rallypoint.gui.map.sprites import Sprite
from rallypoint.gui.model import MissionModel
from rallypoint.maps.ground import Position
from rallypoint.simulator.events import Messaged
from rallypoint.simulator.web import edges

GLOW_MINUTES = 0.4
"""How long a message's edge stays lit. A ripple is over in seconds, which nobody would see at speed."""
SHADES = 3
TREE_PIXELS, GLOW_PIXELS = 2.2, 6.0


class WebLayer:
    """The graph is the team's own state of mind, so it is the same in every view."""

    def __init__(self, model: MissionModel) -> None:
        self._model = model

    def sketch(self, scene: Scene) -> None:
        model, colours = self._model, theme.current()
        lit: list[list[tuple[Position, Position]]] = [[] for _ in range(SHADES)]
        for (agent, site), time in self._messages().items():
            lit[min(int((model.now - time) / GLOW_MINUTES * SHADES), SHADES - 1)].append(
                self._ends(agent, site)
            )
        for age, ends in enumerate(lit):
            drawing.links(scene, ends, theme.faded(colours.warning, 0.5 / (1 + age)), GLOW_PIXELS)
        graph = list(edges(model.briefing, model.truth))
        for in_tree, colour, width in ((False, colours.muted, 1.0), (True, colours.truth, TREE_PIXELS)):
            drawing.links(
                scene, [self._ends(*edge[:2]) for edge in graph if edge[2] == in_tree], colour, width
            )

    def legend(self) -> Iterator[tuple[Sprite, str]]:
        colours = theme.current()
        yield drawing.line_swatch(colours.truth, TREE_PIXELS), "An agent weighs a task: in the spanning tree"
        yield drawing.line_swatch(colours.muted, 1.0), "The same, dropped from the tree"
        yield drawing.line_swatch(theme.faded(colours.warning, 0.5), GLOW_PIXELS), "Messages just now"

    def _ends(self, agent: str, site: str) -> tuple[Position, Position]:
        briefing = self._model.briefing
        return self._model.position(agent), briefing.network.positions[briefing.sites[site].junction]

    def _messages(self) -> dict[tuple[str, str], float]:
        """When each edge last carried one."""
        events, now = self._model.chronicle.events, self._model.now
        latest: dict[tuple[str, str], float] = {}
        for number in range(
            bisect_left(events, now - GLOW_MINUTES, key=lambda event: event.time), len(events)
        ):
            if (event := events[number]).time > now:
                break
            if isinstance(event, Messaged):
                latest |= dict.fromkeys(event.about, event.time)
        briefing = self._model.briefing
        return {(a, s): time for (a, s), time in latest.items() if a in briefing.team and s in briefing.sites}
