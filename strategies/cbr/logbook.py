"""Ties the reasoner to a mission: it learns from the finished trips in somebody's picture, and no others."""

from collections.abc import Collection, Iterable, Sequence

from rallypoint.scenarios.experience import Experience
from rallypoint.scenarios.model import Briefing
from rallypoint.simulator.facts import Whereabouts
from rallypoint.simulator.picture import Picture
from rallypoint.strategies.cbr.learning import Timing, published_lore, timings
from rallypoint.strategies.cbr.navigator import Navigator


class Logbook:
    """It starts from the briefing's stored experience, or else from the published ranges."""

    def __init__(self, briefing: Briefing, travellers: Iterable[str] | None = None) -> None:
        """It reads the trips of those agents, or else of all."""
        lore = published_lore(briefing.roads.slowdown, briefing.roads.pace)
        self.navigator = Navigator(briefing.network, lore, briefing.experience)
        self._trips_read = dict.fromkeys(travellers or briefing.team, 0)

    def read(self, known: Picture) -> bool:
        """Report the trips that are new in this picture, oldest first, and say whether there were any."""
        trips: list[tuple[tuple[int, ...], tuple[float, ...]]] = []
        for agent, read in self._trips_read.items():
            where = known.get(Whereabouts, agent)
            if len(where.timings) > read:
                trips += zip(where.trail[read:], where.timings[read:], strict=False)
                self._trips_read[agent] = len(where.timings)
        for legs, times in sorted(trips, key=lambda trip: trip[1][-1]):
            self.navigator.report(timings_of(legs, times))
        return bool(trips)

    def is_ahead_of(self, known: Picture) -> bool:
        """Whether it has read a trip that this picture lacks, as when a replay is wound back."""
        return any(
            len(known.get(Whereabouts, agent).timings) < read for agent, read in self._trips_read.items()
        )


def timings_of(legs: tuple[int, ...], times: Sequence[float]) -> list[Timing]:
    """From the times at each junction, or at the two ends alone."""
    if len(times) == len(legs) + 1:
        return timings(legs, times)
    return [Timing(legs, times[-1] - times[0], times[-1])]


def tracked_experience(
    briefing: Briefing, known: Picture, timed: Collection[tuple[str, float]]
) -> Experience:
    """As `experience_of`, from only those trips, by agent and start. A field log's others are guesses."""
    navigator = Logbook(briefing).navigator
    for where in known.all(Whereabouts):
        for legs, times in zip(where.trail, where.timings, strict=False):
            if (where.name, times[0]) in timed:
                navigator.report(timings_of(legs, times))
                navigator.learn()
    return navigator.experience()


def experience_of(briefing: Briefing, known: Picture) -> Experience:
    """All that the picture's trips teach, on top of the experience with which the team set out."""
    logbook = Logbook(briefing)
    logbook.read(known)
    logbook.navigator.learn()
    return logbook.navigator.experience()
