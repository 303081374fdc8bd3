"""One body of learning for a whole team, issued in editions, so that each trip is learned only once.

An edition holds the trips that the command post had heard of by a fixed time. Every agent could work it out
from the post's log, and uses the newest for which it has received that log. So nobody uses a trip that it
has not heard of, and a large team learns at the price of one agent.
"""

from rallypoint.maps.shared import Shared
from rallypoint.scenarios.model import Briefing
from rallypoint.simulator.picture import Picture
from rallypoint.strategies.cbr.budget import Work
from rallypoint.strategies.cbr.logbook import Logbook
from rallypoint.strategies.cbr.navigator import Navigator
from rallypoint.strategies.cbr.routes import Legs

EDITION_MINUTES = 5.0
MOST_EDITIONS = 40
TO_ROUTE = Work(12)

_Trip = tuple[int, int, frozenset[int]]


class Chart(Shared):
    """Its navigator learns no more, so each answer is worked out once."""

    def __init__(self, navigator: Navigator) -> None:
        self.navigator = navigator
        self._minutes: dict[_Trip, float] = {}
        self._along: dict[Legs, float] = {}
        self._ways: dict[_Trip, Legs | None] = {}

    def minutes(self, origin: int, goal: int, closed: frozenset[int]) -> float:
        """By the map's route, or infinity."""
        trip = origin, goal, closed
        if (minutes := self._minutes.get(trip)) is None:
            minutes = self._minutes[trip] = self.navigator.minutes(origin, goal, closed)
        return minutes

    def minutes_along(self, legs: Legs) -> float:
        if (minutes := self._along.get(legs)) is None:
            minutes = self._along[legs] = self.navigator.minutes_along(legs)
        return minutes

    def way(self, origin: int, goal: int, closed: frozenset[int]) -> Legs | None:
        trip = origin, goal, closed
        if trip not in self._ways:
            way = self.navigator.route(origin, goal, closed, TO_ROUTE)
            self._ways[trip] = way.legs if way else None
        return self._ways[trip]


class Charts:
    def __init__(self, briefing: Briefing) -> None:
        self._logbook = Logbook(briefing)
        self._period = max(EDITION_MINUTES, briefing.minutes / MOST_EDITIONS)
        self._editions: list[Chart] = []

    def held_with(self, known: Picture, now: float) -> Chart:
        """The newest edition that follows from this picture."""
        number = max(int(min(known.until, now) / self._period), 0)
        while len(self._editions) <= number:
            if self._logbook.read(known.as_of(len(self._editions) * self._period)) or not self._editions:
                self._logbook.navigator.learn()
                self._editions.append(Chart(self._logbook.navigator.as_it_stands()))
            else:
                self._editions.append(self._editions[-1])
        return self._editions[number]
