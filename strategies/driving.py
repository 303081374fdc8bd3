"""Getting an agent to a junction, where no road is ever closed."""

from collections.abc import Iterator

from rallypoint.simulator.facts import Mode, Whereabouts
from rallypoint.simulator.strategy import Intent, Pause, Travel, Turn, View


def go(view: View, goal: int, reason: str, then: Mode) -> Iterator[Intent]:
    """Set off, or turn from a trip to somewhere else, or stand there in that mode."""
    network = view.briefing.network
    if legs := view.known.get(Whereabouts, view.agent).legs:
        if network.head[legs[-1]] not in (goal, view.junction):
            yield Turn(view.agent, reason)
    elif view.junction == goal:
        yield Pause(view.agent, then, reason)
    elif route := network.route(view.junction, goal):
        yield Travel(view.agent, route.legs, reason)
