"""What free agents would add at each site, alone or together."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, islice
from typing import NamedTuple

from rallypoint.scenarios.rescue.model import Site
from rallypoint.strategies.allocation.utilities import Table
from rallypoint.strategies.assist.worth import Worth, minute_worth, points_a_minute, worth
from rallypoint.strategies.stac.allocation import sites_near
from rallypoint.strategies.stac.crew import UNGUIDED, Hand, hand_for
from rallypoint.strategies.stac.needs import Stage
from rallypoint.strategies.stac.sight import Sight
from rallypoint.strategies.stac.worksite import Worksite

SITES_WEIGHED = 6
"""Of the nearest that have work left, so that a choice costs the same in a city as in a park."""


class Opening:
    """One site, as it looks to some agents who are free to go there or not."""

    def __init__(self, sight: Sight, site: Site, free: Collection[str]) -> None:
        self.site, self._sight = site, sight
        self._worksite = Worksite(sight, site)
        self._minute = minute_worth(sight.briefing, sight.now)
        self._crew = [hand for hand in self._worksite.hands if hand.name not in free]
        self._hands: dict[str, Hand] = {}
        self._without: Worth | None = None

    @property
    def has_work(self) -> bool:
        return any(need.ways for need in self._worksite.needs)

    def hand(self, agent: str) -> Hand:
        if agent not in self._hands:
            step = self._sight.progress(agent).step or UNGUIDED
            self._hands[agent] = hand_for(self._sight, self.site, agent, step)
        return self._hands[agent]

    def is_beyond(self, agent: str) -> bool:
        """Whether the agent and the crew there would leave a turn-off, a survey or a repair undone."""
        met = {live.need for live in self._worksite.live([*self._crew, self.hand(agent)])}
        left = (need for need in self._worksite.needs if need.ways and need not in met)
        return any(need.likelihood is None and need.stage is not Stage.RESCUE for need in left)

    def trip(self, agent: str) -> float:
        """What the agent's way there costs, in points."""
        return self._minute * (self.hand(agent).ready - self._sight.now)

    def gain(self, agents: Sequence[str]) -> float | None:
        """What they add, less what their time there is worth. None if one of them would have no part."""
        hands = [self.hand(agent) for agent in agents]
        first = min(hand.ready for hand in hands)
        if first >= self._sight.briefing.minutes:
            return None
        with_them = worth(self._worksite, [*self._crew, *hands])
        if any(with_them.shares[agent] < points_a_minute(self._sight.briefing) for agent in agents):
            return None
        if self._without is None:
            self._without = worth(self._worksite, self._crew) if self._crew else Worth(0.0, 0.0, {})
        points, minutes = with_them.points - self._without.points, with_them.minutes - self._without.minutes
        return points - self._minute * minutes

    def table(self, agents: Sequence[str]) -> Table:
        """One who would have no part adds nothing to a team, and takes nothing from it."""
        values: dict[frozenset[str], float] = {frozenset(): 0.0}
        for size in range(1, len(agents) + 1):
            for team in combinations(agents, size):
                gain = self.gain(team)
                members = frozenset(team)
                values[members] = max(values[members - {each}] for each in team) if gain is None else gain
        return Table(values)


class Choice(NamedTuple):
    site: Site
    value: float
    """The gain, less the trip."""


def openings(sight: Sight, free: Collection[str], shunned: Collection[str]) -> list[Opening]:
    found = (Opening(sight, site, free) for site in sites_near(sight, shunned))
    return list(islice((each for each in found if each.has_work), SITES_WEIGHED))


def choices(among: Sequence[Opening], agents: Sequence[str]) -> Iterator[Choice]:
    """Each site where these agents would all have a part, if they went together."""
    for opening in among:
        if (gain := opening.gain(agents)) is not None:
            yield Choice(opening.site, gain - sum(map(opening.trip, agents)))
