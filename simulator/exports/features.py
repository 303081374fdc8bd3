"""A mission's sites, routes and tracks as points and lines, in local metres."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from rallypoint.maps.geometry import Floats, distances_along
from rallypoint.maps.network import Network
from rallypoint.scenarios.words import clock_time
from rallypoint.simulator.events import Arrived, Event, Opened, Paced
from rallypoint.simulator.exports.source import Source
from rallypoint.simulator.facts import Track, Whereabouts

SITE, ROUTE, TRACK = "site", "route", "track"


class Feature(NamedTuple):
    """A route is one trip. A track is all of one agent's, and has the minute of each of its points."""

    layer: str
    name: str
    description: str
    points: Floats
    minutes: Sequence[float] = ()


def trips(events: Sequence[Event]) -> list[Track]:
    """Each trip as it finally went. One that is under way at the last event goes on past it."""
    found, under_way = [], dict[str, Track]()
    for event in events:
        if isinstance(event, Paced):
            under_way[event.track.name] = event.track
        elif isinstance(event, Arrived) and event.agent in under_way:
            found.append(under_way.pop(event.agent))
    return sorted([*found, *under_way.values()], key=lambda track: track.times[0])


def features(source: Source) -> Iterator[Feature]:
    briefing, end = source.scenario.briefing, source.events[-1].time
    network = briefing.network
    places = [(source.site(name), site.position) for name, site in briefing.sites.items()]
    for name, position in [*places, ("Base", network.positions[briefing.base])]:
        yield Feature(SITE, name, source.position(position), np.array([position]))
    opening = source.events[0]
    assert isinstance(opening, Opened)
    courses = {
        fact.name: [np.array([[opening.time, *network.positions[fact.junction]]])]
        for fact in opening.facts
        if isinstance(fact, Whereabouts)
    }
    for trip in trips(source.events):
        course = _until(_course(network, trip), end)
        courses[trip.name].append(course)
        goal = briefing.site_at.get(network.head[trip.legs[-1]])
        to = f" to {source.site(goal.name)}" if goal else ""
        name = f"{source.agent(trip.name)} at {clock_time(trip.times[0])}{to}"
        yield Feature(ROUTE, name, f"{course[-1, 0] - course[0, 0]:.1f} minutes", course[:, 1:])
    for agent in briefing.team:
        whole = np.concatenate([*courses[agent], [[end, *courses[agent][-1][-1, 1:]]]])
        whole[:, 0] = np.maximum.accumulate(whole[:, 0])
        changes = np.concatenate([[True], np.diff(whole[:-1], axis=0).any(axis=1), [True]])
        yield Feature(TRACK, agent, source.agent(agent), whole[changes, 1:], whole[changes, 0].tolist())


def _course(network: Network, trip: Track) -> Floats:
    """Rows of minute, x and y, one for each bend."""
    rows: list[Floats] = []
    for leg, (start, end) in zip(trip.legs, pairwise(trip.times), strict=True):
        bends = shapely.get_coordinates(network.lines[leg >> 1])[:: -1 if leg & 1 else 1]
        along = distances_along(bends)
        minutes = start + (end - start) * along / (along[-1] or 1.0)
        rows.append(np.column_stack((minutes, bends))[bool(rows) :])
    return np.concatenate(rows)


def _until(course: Floats, end: float) -> Floats:
    if course[-1, 0] <= end:
        return course
    last = [end, *(np.interp(end, course[:, 0], course[:, axis]) for axis in (1, 2))]
    return np.concatenate([course[course[:, 0] <= end], [last]])
