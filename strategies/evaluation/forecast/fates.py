"""What becomes of each casualty, station and subteam over the imagined runs of a rescue exercise."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

import numpy as np

from rallypoint.scenarios.guidance.words import station_in_words
from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.scenarios.words import clock_time
from rallypoint.simulator.events import Arrived, Scored
from rallypoint.simulator.facts import Whereabouts
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.picture import Picture
from rallypoint.simulator.rescue.facts import HiddenSite, Responder, SiteState, is_restored
from rallypoint.simulator.rescue.orders import Began, Left, Progress

AT_RISK = 0.1
"""The least chance of a loss that is worth telling."""
LIKELY = 0.5
"""The least chance of an arrival that is worth telling."""


class Stake(NamedTuple):
    site: str
    what: str
    """A known casualty, a station, or all the casualties that a survey has yet to find."""


class Fate(NamedTuple):
    """One run."""

    points: dict[Stake, tuple[float, float]]
    """What was still to be won, and how much of that was lost."""
    arrivals: dict[tuple[tuple[str, ...], str], float]
    """When the first of each subteam first comes to work at each site."""


class Risk(NamedTuple):
    site: str
    what: str
    chance: float
    """The share of its points that is lost, on average."""
    points: float
    """The mean loss."""


class Arrival(NamedTuple):
    subteam: tuple[str, ...]
    site: str
    chance: float
    minute: float
    """The median, over the runs in which it gets there."""
    earliest: float
    latest: float
    """Four of those runs in five lie between the two."""


@dataclass(frozen=True, slots=True)
class Outlook:
    risks: tuple[Risk, ...] = ()
    """The greatest loss first."""
    arrivals: tuple[Arrival, ...] = ()
    """By subteam, in order of time."""


def fate_of(briefing: RescueBriefing, known: Picture, mission: Mission) -> Fate:
    """Of a mission that was resumed from what was `known`, and has ended."""
    won = {event.subject for event in mission.events if isinstance(event, Scored)}
    points: dict[Stake, tuple[float, float]] = {}
    for stake, subject, worth in _stakes(briefing, known, mission.truth, mission.events[0].time):
        there, lost = points.get(stake, (0.0, 0.0))
        points[stake] = there + worth, lost + (0 if subject in won else worth)
    return Fate(points, _arrivals(briefing, known, mission))


def _stakes(
    briefing: RescueBriefing, known: Picture, truth: Picture, at: float
) -> Iterator[tuple[Stake, str, float]]:
    found = [each for site in known.all(SiteState) for each in site.casualties or ()]
    found += [responder.casualty for responder in known.all(Responder) if responder.casualty]
    for casualty in found:
        if casualty.deadline >= at:
            what = f"{casualty.severity} casualty, due {clock_time(casualty.deadline)}"
            yield Stake(casualty.site, what), casualty.name, casualty.points
    for name, site in briefing.sites.items():
        for casualty in truth.get(HiddenSite, name).casualties:
            yield Stake(name, "casualties yet to be found"), casualty.name, casualty.points
        for station in site.stations.values():
            if not is_restored(briefing, known, site, station):
                what = station_in_words(station.name).removeprefix("the ")
                yield Stake(name, what), f"{name}/{station.name}", station.points


def _arrivals(
    briefing: RescueBriefing, known: Picture, mission: Mission
) -> dict[tuple[tuple[str, ...], str], float]:
    """Agents with the same queue are a subteam. Bringing in a casualty is not coming to work."""
    alike = defaultdict(list)
    for agent in briefing.team:
        alike[tuple(step.element for step in mission.truth.get(Progress, agent).steps) or agent].append(agent)
    subteam_of = {agent: tuple(members) for members in alike.values() for agent in members}
    goal = {agent: known.get(Progress, agent).site for agent in briefing.team}
    already = {
        (subteam_of[agent], site)
        for agent, site in goal.items()
        if site and not (where := known.get(Whereabouts, agent)).legs
        if where.junction == briefing.sites[site].junction
    }
    first: dict[tuple[tuple[str, ...], str], float] = {}
    for event in mission.events:
        if isinstance(event, Began | Left):
            goal[event.agent] = event.site if isinstance(event, Began) else None
        elif isinstance(event, Arrived) and event.site and event.site == goal[event.agent]:
            first.setdefault((subteam_of[event.agent], event.site), event.time)
    return {visit: minute for visit, minute in first.items() if visit not in already}


def likely_range(values: Sequence[float]) -> tuple[float, float]:
    """Where one more value falls four times in five. The usual percentiles are too narrow for few values."""
    low, high = np.percentile(values, (10, 90), method="weibull").tolist()
    return low, high


def outlook_of(fates: Sequence[Fate]) -> Outlook:
    there, lost = Counter[Stake](), Counter[Stake]()
    minutes = defaultdict(list)
    for fate in fates:
        there.update({stake: worth for stake, (worth, _) in fate.points.items()})
        lost.update({stake: loss for stake, (_, loss) in fate.points.items()})
        for visit, minute in fate.arrivals.items():
            minutes[visit].append(minute)
    risks = [
        Risk(*stake, loss / there[stake], loss / len(fates))
        for stake, loss in lost.items()
        if loss and loss >= AT_RISK * there[stake]
    ]
    arrivals = [
        Arrival(*visit, len(times) / len(fates), median(times), *likely_range(times))
        for visit, times in minutes.items()
        if len(times) >= LIKELY * len(fates)
    ]
    return Outlook(
        tuple(sorted(risks, key=lambda risk: (-risk.points, risk))),
        tuple(sorted(arrivals, key=lambda arrival: (arrival.subteam, arrival.minute))),
    )
