"""What a rescue exercise adds to an agent's badge: its load, an injury, a breakdown."""

from collections.abc import Iterator

from rallypoint.gui import theme
from rallypoint.gui.map import badges
from rallypoint.gui.map.badges import Sign, Signs
from rallypoint.gui.map.sprites import Sprite
from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.scenarios.words import clock_time
from rallypoint.simulator.picture import Picture
from rallypoint.simulator.rescue.facts import Responder
from rallypoint.simulator.rescue.words import casualty_in_words


def signs_of(picture: Picture, agent: str) -> Signs:
    responder = picture.get(Responder, agent)
    load, trouble, words = None, None, []
    if casualty := responder.casualty:
        load = _casualty()
        words.append(f"Carrying {casualty_in_words(casualty)}, due by {clock_time(casualty.deadline)}")
    elif responder.kit:
        load = _kit(responder.kit)
        words.append(f"Carrying a {responder.kit} kit")
    if responder.injured:
        trouble = _injury()
        words.append("Injured")
    if responder.broken_down:
        trouble = _breakdown()
        words.append("The vehicle has broken down")
    return Signs(load, trouble, tuple(words))


def legend() -> Iterator[tuple[Sprite, str]]:
    yield badges.sign(_casualty()), "Carrying a casualty"
    yield badges.sign(_kit(Trade.WATER)), "Carrying a kit"
    yield badges.sign(_injury()), "Injured"
    yield badges.sign(_breakdown()), "Broken down"


def _casualty() -> Sign:
    return Sign("casualty", theme.current().danger.name())


def _kit(trade: Trade) -> Sign:
    return Sign("kit", theme.trade_colour(trade).name())


def _injury() -> Sign:
    return Sign("warning", theme.current().medic.name())


def _breakdown() -> Sign:
    return Sign("working", theme.current().text.name())
