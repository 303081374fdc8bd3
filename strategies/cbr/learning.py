"""Revise and retain: turn the timings of a trip into better cases, and notice a road that has changed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import sqrt

from rallypoint.maps.shared import Shared
from rallypoint.scenarios.experience import LEAST_MISFIT, SHAPE_BANDS, Average, Lore
from rallypoint.scenarios.settings import Span
from rallypoint.strategies.cbr.knowledge import LEAST_SLOWNESS, Case, Knowledge, Tally

ROAD_MEMORY = 30.0
"""The most timings that a case is worth, so that it follows a slow drift."""
LORE_MEMORY = 2000.0
PRIOR_WEIGHT = 10.0
"""How many observations a first belief is worth."""
LEVEL_DRIFT = 0.002**2
"""The relative variance that the level gains with each trip."""

# All in standard deviations. The last two are the allowance and threshold of Page's cumulative sum.
SUCCESS = 2.0
OUTLIER = 4.0
ORDINARY = 0.75
CHANGED = 4.5


@dataclass(frozen=True, slots=True)
class Timing(Shared):
    """This leg, or this run of legs, took so many minutes and ended at that minute."""

    legs: tuple[int, ...]
    minutes: float
    at: float


def timings(legs: Sequence[int], times: Sequence[float]) -> list[Timing]:
    """One for each leg, from the minutes at which the junctions were passed: one more than the legs."""
    return [Timing((leg,), end - start, end) for leg, (start, end) in zip(legs, pairwise(times), strict=True)]


def first_lore(
    level: float = 1.25, doubt: float = 0.25, roads: float = 0.15, trips: float = 0.08, together: float = 0.7
) -> Lore:
    """What to believe before any trip.

    The ground is `level` times slower than the map. `doubt`, `roads` and `trips` are the relative standard
    deviations of that level, of roads about it, and of trips on a road. `together` is the share of a trip's
    variance that holds along all of it.
    """
    averages = (Average(mean, PRIOR_WEIGHT) for mean in (roads**2, trips**2, together, 1.0))
    roads_apart, trips_apart, shared, misfit = averages
    shape = (PRIOR_WEIGHT,) * SHAPE_BANDS
    return Lore(level, (doubt * level) ** 2, roads_apart, trips_apart, shared, misfit, shape)


def published_lore(slowdown: Span, pace: Span) -> Lore:
    """What to believe where each road's and each trip's factor is said to be uniform in a range."""
    roads, trips = ((span.high - span.low) / sqrt(12) / span.mean for span in (slowdown, pace))
    return first_lore(slowdown.mean * pace.mean, doubt=0.01, roads=roads, trips=trips, together=1.0)


@dataclass(frozen=True, slots=True)
class Lesson:
    lore: Lore
    cases: dict[int, Case]


class Learner:
    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge = knowledge

    def revise(self, trip: tuple[Timing, ...]) -> Lesson:
        lore = self._revise_level(trip)
        cases: dict[int, Case] = {}
        for timing in trip:
            revise = self._revise_road if len(timing.legs) == 1 else self._revise_run
            revise(timing, lore.level, cases)
        return Lesson(self._revise_scatter(trip, lore), cases)

    def retain(self, lesson: Lesson) -> None:
        self._knowledge.believe(lesson.lore)
        for road, case in lesson.cases.items():
            self._knowledge.keep(road, case)

    def _revise_level(self, trip: tuple[Timing, ...]) -> Lore:
        """Score the forecast that would have been made for the trip, and take a Kalman step on the level."""
        lore = self._knowledge.lore
        tally = Tally(self._knowledge).add([leg for timing in trip for leg in timing.legs])
        minutes = sum(timing.minutes for timing in trip)
        error, variance = minutes - tally.minutes, tally.variance
        gain = lore.level_variance * tally.on_level / variance
        level = max(lore.level + gain * error, LEAST_SLOWNESS)
        misfit = min(max(error**2 / variance, LEAST_MISFIT), OUTLIER**2 * lore.misfit.mean)
        shape = list(lore.shape)
        shape[min(int(tally.estimate().rank(minutes) * SHAPE_BANDS), SHAPE_BANDS - 1)] += 1
        fading = min(LORE_MEMORY / sum(shape), 1.0)
        return replace(
            lore,
            level=level,
            level_variance=lore.level_variance * (1 - gain * tally.on_level) + LEVEL_DRIFT * level**2,
            misfit=_with(lore.misfit, [misfit]),
            shape=tuple([count * fading for count in shape]),
        )

    def _revise_scatter(self, trip: tuple[Timing, ...], lore: Lore) -> Lore:
        """A first timing tells how roads differ, and a later one how trips do. A run tells neither."""
        knowledge = self._knowledge
        noise, furthest = knowledge.trip_variance, OUTLIER * sqrt(knowledge.trip_variance)
        firsts, errors = [], []
        for timing in trip:
            if len(timing.legs) > 1:
                continue
            slowness = timing.minutes / knowledge.network.minutes[timing.legs[0]]
            case = knowledge.cases.get(timing.legs[0] >> 1)
            if case is None:
                firsts.append((slowness / lore.level - 1) ** 2 - noise)
            elif case.weight >= 1:
                error = 2 * (slowness - case.seen) / (slowness + abs(case.seen)) / sqrt(1 + 1 / case.weight)
                if abs(error) < furthest or not case.slower + case.quicker:
                    errors.append(min(max(error, -furthest), furthest))
        # Half the squared step from one leg to the next is the part of the variance that they don't share.
        shared = [1 - (one - other) ** 2 / 2 / noise for one, other in pairwise(errors)]
        return replace(
            lore,
            roads=_with(lore.roads, firsts),
            trips=_with(lore.trips, [error**2 for error in errors]),
            together=_with(lore.together, [max(share, 1 - OUTLIER**2) for share in shared]),
        )

    def _revise_road(self, timing: Timing, level: float, revised: dict[int, Case]) -> None:
        knowledge, (leg,) = self._knowledge, timing.legs
        case = revised.get(leg >> 1) or knowledge.cases.get(leg >> 1) or _UNSEEN
        if timing.at < case.changed:
            return  # Late news of the road as it used to be.
        observed = timing.minutes / knowledge.network.minutes[leg]
        slowness, doubt = self._expect(case, level)
        case = _watch(
            case, self._surprise(observed / slowness - 1, knowledge.trip_variance + doubt), timing.at
        )
        revised[leg >> 1] = _blend(case, observed, 1.0)

    def _revise_run(self, timing: Timing, level: float, revised: dict[int, Case]) -> None:
        """Share a timing's error among its roads, each by how much of the doubt was its own."""
        knowledge = self._knowledge
        by_map: dict[int, float] = {}
        for leg in timing.legs:
            by_map[leg >> 1] = by_map.get(leg >> 1, 0.0) + knowledge.network.minutes[leg]
        cases = [revised.get(road) or knowledge.cases.get(road) or _UNSEEN for road in by_map]
        if any(timing.at < case.changed for case in cases):
            return
        error, noise, doubts, slownesses = self._compare(timing, level, by_map, cases)
        surprise = self._surprise(error, noise + sum(doubts))
        cases = [_watch(case, surprise, timing.at) for case in cases]
        if any(case.changed == timing.at for case in cases):
            error, noise, doubts, slownesses = self._compare(timing, level, by_map, cases)
        variance = noise + sum(doubts)
        for (road, nominal), case, doubt, slowness in zip(
            by_map.items(), cases, doubts, slownesses, strict=True
        ):
            worth = knowledge.trip_variance * (nominal * slowness) ** 2 / (variance - doubt)
            revised[road] = _blend(case, slowness + error / nominal, worth)

    def _expect(self, case: Case, level: float) -> tuple[float, float]:
        """A road's slowness at the revised level, and the relative variance of that."""
        knowledge = self._knowledge
        slowness, known = knowledge.judge(case)
        slowness += (level - knowledge.lore.level) * (1 - known)
        return max(slowness, LEAST_SLOWNESS), knowledge.road_variance * (1 - known)

    def _surprise(self, error: float, variance: float) -> float:
        return error / sqrt(variance * max(self._knowledge.lore.misfit.mean, 1.0))

    def _compare(
        self, timing: Timing, level: float, by_map: dict[int, float], cases: list[Case]
    ) -> tuple[float, float, list[float], list[float]]:
        """The timing's error and its variance from noise, then each road's own variance and slowness."""
        knowledge = self._knowledge
        total = squares = 0.0
        doubts, slownesses = [], []
        for nominal, case in zip(by_map.values(), cases, strict=True):
            slowness, doubt = self._expect(case, level)
            minutes = nominal * slowness
            total += minutes
            squares += minutes**2
            doubts.append(doubt * minutes**2)
            slownesses.append(slowness)
        noise = knowledge.trip_variance * (squares + knowledge.together * (total**2 - squares))
        return timing.minutes - total, noise, doubts, slownesses


_UNSEEN = Case(0.0, 0.0, 0, 0)


def _watch(case: Case, surprise: float, minute: float) -> Case:
    """Count the trip, and forget the road's past if the surprises have added up to a change."""
    seen, weight, trips, successes, slower, quicker, changed = case
    if weight:
        slower, quicker = max(slower + surprise - ORDINARY, 0.0), max(quicker - surprise - ORDINARY, 0.0)
        if slower > CHANGED or quicker > CHANGED:
            return Case(0.0, 0.0, 1, 0, changed=minute)
    return Case(seen, weight, trips + 1, successes + (surprise <= SUCCESS), slower, quicker, changed)


def _blend(case: Case, observed: float, worth: float) -> Case:
    weight = case.weight + worth
    return Case(case.seen + (observed - case.seen) * worth / weight, min(weight, ROAD_MEMORY), *case[2:])


def _with(average: Average, values: Sequence[float]) -> Average:
    if not values:
        return average
    weight = average.weight + len(values)
    mean = average.mean + (sum(values) - average.mean * len(values)) / weight
    return Average(mean, min(weight, LORE_MEMORY))
