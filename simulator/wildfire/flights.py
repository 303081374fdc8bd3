"""The arithmetic of a flight: its route over the ground, and the altitudes and risks that controls give."""

import math
from collections.abc import Sequence

from rallypoint.maps.ground import Position
from rallypoint.scenarios.wildfire.model import MOST_STEPS, WildfireBriefing
from rallypoint.scenarios.words import site_in_words
from rallypoint.simulator.picture import Picture
from rallypoint.simulator.rules import need
from rallypoint.simulator.wildfire.facts import Flight, Logbook, Pass, Route, Tasking


def route_for(briefing: WildfireBriefing, tasking: Tasking, old: Flight | None, step: int) -> Route:
    """The old route up to that step of the mission, then the sites left, then home. Raises `Refusal`."""
    if old and old.route.tasking == tasking:
        return old.route
    flown = old.flown_by(step) if old else 0
    need(not old or flown < old.route.steps, "it will have landed by then")
    track = list(old.route.track[: flown + 1]) if old else [briefing.airfield]
    passes = [each for each in old.route.passes if each.step <= flown] if old else []
    for each, site in zip(passes, tasking.sites, strict=False):
        need(each.site == site, f"it will have passed {site_in_words(each.site)} by then")
    for site in tasking.sites[len(passes) :] if tasking.on else ():
        track += _leg(briefing, track[-1], briefing.sites[site].position)
        passes.append(Pass(site, len(track) - 1))
    track += _leg(briefing, track[-1], briefing.airfield)
    need(len(track) <= MOST_STEPS + 1, f"its flight would take more than {MOST_STEPS} steps")
    ground = tuple(map(briefing.elevation, track))
    return Route(tasking, old.route.start if old else step, tuple(track), ground, tuple(passes))


def _leg(briefing: WildfireBriefing, here: Position, there: Position) -> list[Position]:
    steps = briefing.flying.steps_between(here, there)
    return [_between(here, there, step / steps) for step in range(1, steps + 1)]


def _between(here: Position, there: Position, share: float) -> Position:
    return here[0] * (1 - share) + there[0] * share, here[1] * (1 - share) + there[1] * share


def flight_of(briefing: WildfireBriefing, route: Route, controls: Sequence[float]) -> Flight:
    """A control is the change in the rate of climb over a step, in metres a step."""
    means, risks, climb = [route.ground[0] + briefing.flying.cruise_height], [0.0], 0.0
    for step, control in enumerate(controls, 1):
        means.append(means[-1] + climb + control / 2)
        climb += control
        clearance = (means[-1] - route.ground[step]) / deviation(briefing, step)
        risks.append(math.erfc(clearance / math.sqrt(2)) / 2)
    return Flight(route.tasking.name, route, tuple(controls), tuple(means), tuple(risks))


def deviation(briefing: WildfireBriefing, step: int) -> float:
    """The standard deviation of the altitude, so many steps after the take-off."""
    return briefing.flying.gust * math.sqrt(step)


def points_for(briefing: WildfireBriefing, agent: str, site: str, height: float) -> float:
    return briefing.full_points(agent, site) * max(1 - height / briefing.ceiling(agent), 0.0)


def planned_points(briefing: WildfireBriefing, flight: Flight) -> float:
    """What its passes earn at their planned heights."""
    return sum(
        points_for(briefing, flight.name, site, flight.means[step] - flight.route.ground[step])
        for site, step in flight.route.passes
    )


def position_of(briefing: WildfireBriefing, known: Picture, agent: str, time: float) -> Position:
    """Turbulence moves an aircraft only up and down, so its plan says where it is."""
    flight, log = known.find(Flight, agent), known.get(Logbook, agent)
    if not flight:
        return briefing.airfield
    track = flight.route.track
    if log.is_lost:
        return track[len(log.altitudes) - 1]
    steps = min(max(briefing.flying.steps_in(time) - flight.route.start, 0), flight.route.steps)
    last = min(int(steps), flight.route.steps - 1)
    return _between(track[last], track[last + 1], steps - last)
