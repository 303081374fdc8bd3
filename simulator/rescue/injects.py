"""What an instructor can add to a running rescue: the forms of order, and what each asks for."""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import shapely

from rallypoint.maps.files import InputError
from rallypoint.maps.positions import read_position
from rallypoint.scenarios.file.layout import FARTHEST_FROM_ROAD_METRES
from rallypoint.scenarios.orders import LATER, Blank, Form, Order, Phrasebook
from rallypoint.scenarios.rescue.model import RescueBriefing, Severity
from rallypoint.scenarios.settings import LONGEST_MINUTES
from rallypoint.scenarios.values import number, quoted

SHORTEST_MINUTES = 0.1


class Casualty(NamedTuple):
    site: str
    severity: str
    minutes: float | None = None


class BlockAt(NamedTuple):
    place: int
    """The road nearest the place that was given."""


class BlockAhead(NamedTuple):
    agent: str


class Outage(NamedTuple):
    minutes: float
    agent: str | None = None


class Injury(NamedTuple):
    agent: str


Inject = Casualty | BlockAt | BlockAhead | Outage | Injury

_HIDDEN = "The team learns of it only by meeting it."
_NOW: dict[Form, Callable[..., Inject]] = {
    Form(
        "inject {severity} casualty at {site}",
        "A survey finds them or, if it is done, they are called in. They have the site's shortest deadline.",
    ): Casualty,
    Form("inject {severity} casualty at {site} due in {minutes}", "With so many minutes to live."): Casualty,
    Form(
        "inject block at {place}", f"On the road nearest “x, y” in metres, or a position. {_HIDDEN}"
    ): BlockAt,
    Form("inject block ahead of {agent}", f"On the next road of its route. {_HIDDEN}"): BlockAhead,
    Form("inject outage for {minutes}", "The data link fails for the whole team."): Outage,
    Form("inject outage of {agent} for {minutes}", "The data link fails for that agent."): Outage,
    Form("inject injury to {agent}", "It must recover at a hospital or clinic, once its job ends."): Injury,
}
_FORMS = _NOW | {
    Form(form.wording + LATER, f"At a set minute of the exercise. {form.help}"): inject
    for form, inject in _NOW.items()
}
_METRES = re.compile(r"\[?(-?\d+)(?:, ?| )(-?\d+)\]?(?: ?m)?")
"""Whole numbers, which degrees never are."""


def phrasebook(briefing: RescueBriefing) -> Phrasebook:
    blanks: dict[str, Blank] = {
        "severity": [severity.value for severity in Severity],
        "site": [name for name, site in briefing.sites.items() if site.population],
        "agent": briefing.team.keys(),
        "minutes": _minutes,
        "time": partial(number, least=0, most=briefing.minutes),
        "place": partial(_road, briefing),
    }
    return Phrasebook(tuple(_FORMS), blanks)


def inject_of(order: Order) -> Inject:
    return _FORMS[order.form](**{blank: each for blank, each in order.values.items() if blank != "time"})


def _minutes(words: str) -> float:
    return number(re.sub(r"(?i) ?min(ute)?s?$", "", words), SHORTEST_MINUTES, LONGEST_MINUTES)


def _road(briefing: RescueBriefing, words: str) -> int:
    if metres := _METRES.fullmatch(words):
        position = float(metres[1]), float(metres[2])
    else:
        try:
            position = read_position(words, briefing.ground.frame)
        except InputError as fault:
            raise ValueError(f"{quoted(words)} is not “x, y” in whole metres, and {fault.cause}") from None
    if max(map(abs, position)) < 1e9:
        road = briefing.network.nearest_road(position)
        if briefing.network.lines[road].distance(shapely.Point(position)) <= FARTHEST_FROM_ROAD_METRES:
            return road
    raise ValueError(f"is over {FARTHEST_FROM_ROAD_METRES:.0f} m from any road that the team uses")
