"""Who goes to which of the posts that were drawn: for one shift, or as a table of many."""

from collections.abc import Iterator, Mapping
from random import Random

import numpy as np
from scipy.optimize import linear_sum_assignment

from rallypoint.maps.tables import Cell
from rallypoint.scenarios.patrol.model import PatrolBriefing
from rallypoint.simulator.patrol.facts import Posting, Terms
from rallypoint.simulator.patrol.mixes import Mix, Posts, draw


def allot(briefing: PatrolBriefing, places: Mapping[str, int], posts: Posts) -> tuple[Posting, ...]:
    """With the least travel in all, for units that are at these junctions."""
    units, between = list(places), briefing.network.minutes_between
    minutes = [
        [
            between(places[unit], post.stops[0]) if briefing.crews[unit] == post.crew else np.inf
            for unit in units
        ]
        for post in (briefing.posts[name] for name in posts)
    ]
    rows, columns = linear_sum_assignment(np.reshape(minutes, (len(posts), len(units))))
    return tuple(Posting(units[unit], posts[post]) for unit, post in sorted(zip(columns, rows, strict=True)))


def header(briefing: PatrolBriefing) -> tuple[str, ...]:
    return (
        "shift",
        "unit",
        "post",
        "title",
        "streets",
        *(("lat", "lon") if briefing.ground.frame else ("x", "y")),
    )


def rows(briefing: PatrolBriefing, terms: Terms, mix: Mix, shifts: int, luck: Random) -> Iterator[list[Cell]]:
    """One for each unit in each shift. The position is where its post begins."""
    places = dict.fromkeys(terms.units, briefing.base)
    for shift in range(1, shifts + 1):
        posts = dict(allot(briefing, places, draw(mix, luck)))
        for unit in terms.units:
            if unit in posts:
                places[unit] = briefing.posts[posts[unit]].stops[-1]
                yield [shift, unit, *_directions(briefing, posts[unit])]
            else:
                yield [shift, unit, None, "Spare", None, None, None]


def _directions(briefing: PatrolBriefing, name: str) -> list[Cell]:
    post, network, frame = briefing.posts[name], briefing.network, briefing.ground.frame
    if post.road is not None:
        streets, position = network.names[post.road], network.point_on(2 * post.road, 0.5)
    else:
        streets = "; ".join(_address(briefing, site) for site in post.sites)
        position = network.positions[post.stops[0]]
    figures = [round(each, 6) for each in frame.to_lat_lon(position)] if frame else map(round, position)
    return [name, post.title, streets, *figures]


def _address(briefing: PatrolBriefing, name: str) -> str:
    site, network = briefing.sites[name], briefing.network
    street = max(network.names[road] for road in network.roads_at[site.junction])
    return site.title if street in site.title else f"{site.title} ({street})"
