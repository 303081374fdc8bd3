"""A site as its task owner sees it: the needs, the crew, and which needs that crew can meet."""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.scenarios.rescue.model import Site
from rallypoint.simulator.rescue.facts import SiteState
from rallypoint.simulator.rescue.work import Work
from rallypoint.strategies.stac.crew import LATER, Hand, crew_of, due_at
from rallypoint.strategies.stac.needs import Need, needs_at
from rallypoint.strategies.stac.sight import Sight
from rallypoint.strategies.stac.tcr import Abilities, Way, asked_by, cover

_NO_KITS: frozenset[Trade] = frozenset()


class Live(NamedTuple):
    """A need that a crew can meet."""

    number: int
    """Its place among the site's needs."""
    need: Need
    ways: tuple[Way, ...]
    servers: frozenset[str]
    """Who could take a part in it, or carries the kit for it."""


def could_serve(hand: Hand, need: Need) -> bool:
    return not hand.abilities_for(need.part).isdisjoint(asked_by(need.ways))


class Worksite:
    def __init__(self, sight: Sight, site: Site, joining: Hand | None = None) -> None:
        """`joining` is an agent who asks how things would stand if it were on the crew."""
        self.sight = sight
        self.site = site
        self.state = sight.known.get(SiteState, site.name)
        self.hands = crew_of(sight, site)
        if joining:
            self.hands = [*(hand for hand in self.hands if hand.name != joining.name), joining]
        self._due: list[Hand] | None = None
        self._live: dict[tuple[str, ...], list[Live]] = {}

    @cached_property
    def needs(self) -> Sequence[Need]:
        return needs_at(self.sight.briefing, self.site, self.state)

    def hand(self, agent: str) -> Hand:
        return next(hand for hand in self.hands if hand.name == agent)

    def let_go(self, hand: Hand) -> None:
        self.hands.remove(hand)
        # Its next element may make it due again, under the same name and with other abilities.
        self._due = None
        self._live.clear()

    @cached_property
    def delivery_minutes(self) -> float:
        """From starting to load a casualty to handing them over."""
        durations = self.sight.briefing.durations
        return durations.load.mean + self.sight.nearest_care(self.site.junction)[0] + durations.unload.mean

    @cached_property
    def round_trip_minutes(self) -> float:
        care = self.sight.nearest_care(self.site.junction)[1]
        return self.delivery_minutes + self.sight.minutes(care.junction, self.site.junction)

    def latest_start(self, need: Need) -> float:
        """For a need with a deadline."""
        return min(need.deadline, self.sight.briefing.minutes) - self.delivery_minutes

    def patience_ends(self, hand: Hand) -> float:
        """Patience runs only while the agent stands idle and nothing moves at the site."""
        quiet_since = self.sight.now if self.state.jobs else self.state.last_worked
        return max(hand.waiting_since, quiet_since) + self.sight.briefing.doctrine.patience

    def at_hand_for(self, hand: Hand) -> list[Hand]:
        """The agent, and those of the crew who are at the site or should come before its patience ends."""
        limit = self.patience_ends(hand)
        return [other for other in self.hands if other is hand or other.here or other.ready <= limit]

    def counted_on_by(self, hand: Hand) -> list[Hand]:
        """Those at hand and, if they leave undone a need that the agent could serve, those due in time."""
        crew = self.at_hand_for(hand)
        live = {each.number for each in self.live(crew)}
        if not any(could_serve(hand, need) for n, need in enumerate(self.needs) if n not in live):
            return crew
        if self._due is None:
            self._due = due_at(self.sight, self.site, self.hands)
        limit, itself = self.patience_ends(hand), hand.name + LATER
        return crew + [other for other in self._due if other.ready <= limit and other.name != itself]

    def live(self, hands: Sequence[Hand]) -> list[Live]:
        key = tuple([hand.name for hand in hands])
        if key not in self._live:
            self._live[key] = self._find_live(hands)
        return self._live[key]

    def has_part(self, hand: Hand) -> bool:
        """More hands never take a part away, so those who are only due matter only if the rest don't do."""
        if self._can_start_alone(hand):
            return True
        crews = (self.at_hand_for, self.counted_on_by)
        return any(hand.name in each.servers for crew in crews for each in self.live(crew(hand)))

    def _can_start_alone(self, hand: Hand) -> bool:
        """The usual case, which takes no look at the rest of the crew or the rest of the needs."""
        for need in self.needs:
            ready = not need.after and need.likelihood is None and could_serve(hand, need)
            if ready and self._in_time(need, [hand]) and cover(need.ways, (hand.able,), _NO_KITS).ways:
                return True
        return False

    def _find_live(self, hands: Sequence[Hand]) -> list[Live]:
        lying = frozenset([trade for trade, count in self.state.kits.items() if count])
        kits = lying | {hand.kit for hand in hands if hand.kit}
        live = []
        stuck: list[Work] = []
        part: str | None = ""
        deadline = math.inf
        for number, need in enumerate(self.needs):
            if not (stuck and any(work in stuck for work in need.after)):
                if not need.ways:
                    continue
                if need.part != part or need.deadline != deadline:
                    part, deadline, able = need.part, need.deadline, self._in_time(need, hands)
                    crew = tuple([(hand.name, hand.abilities_for(part)) for hand in able])
                ways, servers = _served(need.ways, crew, kits)
                if ways:
                    if kits != lying:
                        wanted = {way.kit for way in ways} - lying
                        servers |= {hand.name for hand in hands if hand.kit and hand.kit in wanted}
                    live.append(Live(number, need, ways, servers))
                    continue
            if need.work:
                stuck.append(need.work)
        return live

    def _in_time(self, need: Need, hands: Sequence[Hand]) -> Sequence[Hand]:
        if need.deadline == math.inf:
            return hands
        latest = self.latest_start(need)
        return [hand for hand in hands if hand.ready <= latest]


@lru_cache(maxsize=1 << 15)
def _served(
    ways: tuple[Way, ...], crew: tuple[tuple[str, Abilities], ...], kits: frozenset[Trade]
) -> tuple[tuple[Way, ...], frozenset[str]]:
    open_ways, members = cover(ways, tuple(able for _, able in crew), kits)
    return open_ways, frozenset(crew[member][0] for member in members)
