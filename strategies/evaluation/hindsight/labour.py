"""The team's part of the relaxation: who goes where, carries whom, and spends how long on what."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import count
from typing import Any, Literal

import numpy as np
import pulp

from rallypoint.scenarios.rescue.capabilities import MEDICAL
from rallypoint.strategies.evaluation.hindsight.luck import Luck

MOST_TRIPS = 12_000
"""Past this many variables for trips, all agents are pooled, which is looser and quicker."""
MOST_PLACES_WHOLE = 5
"""Up to this many places every variable is a whole number. With more, that would take too long."""
NO_DETOUR_MINUTES = 1e-9

Term = Any
"""A number, or a PuLP variable or expression."""


@dataclass(eq=False)
class Gang:
    """Agents with the same skills, whose time is pooled."""

    capabilities: frozenset[str]
    is_medical: bool
    starts: Counter[int]
    """How many of them start at each place."""
    minutes: list[Term] = field(default_factory=list)
    present: list[Term] = field(default_factory=list)
    """By place, whether any of them comes there."""
    trips: dict[tuple[int, int], Term] = field(default_factory=dict)
    loads: defaultdict[int, list[Term]] = field(default_factory=lambda: defaultdict(list))


_Category = Literal["Integer", "Continuous"]


class Labour:
    def __init__(self, luck: Luck) -> None:
        self.program = pulp.LpProblem("hindsight", pulp.LpMinimize)
        self._luck, self._names = luck, count()
        self._places = range(len(luck.junctions))
        self._is_small = len(self._places) <= MOST_PLACES_WHOLE
        self._ways = _direct_ways(luck.travel)
        self.gangs = self._gangs()
        for gang in self.gangs:
            gang.trips = {way: self.amount() for way in self._ways}
            gang.minutes += [luck.travel[one][other] * trips for (one, other), trips in gang.trips.items()]
            for place, (coming, going) in enumerate(self._traffic(gang.trips)):
                gang.present.append(self.choice())
                self.require(going <= coming + gang.starts[place])
                self.require(gang.present[place] <= coming + gang.starts[place])

    def choice(self, *, whole: bool = False) -> Term:
        """From 0 to 1."""
        kind: _Category = "Integer" if whole or self._is_small else "Continuous"
        return self.program.add_variable(f"x{next(self._names)}", 0, 1, cat=kind)

    def amount(self) -> Term:
        kind: _Category = "Integer" if self._is_small else "Continuous"
        return self.program.add_variable(f"x{next(self._names)}", 0, None, cat=kind)

    def require(self, constraint: Term) -> None:
        self.program += constraint

    def share_out(self, done: Term, place: int, capability: str, minutes: float) -> dict[Gang, Term]:
        """If it is `done`, somebody with the capability came to the place and spent that long."""
        shares = {gang: self.choice() for gang in self.gangs if capability in gang.capabilities}
        self.require(pulp.lpSum(shares.values()) - done == 0)
        for gang, share in shares.items():
            self.require(share <= gang.present[place])
            gang.minutes.append(minutes * share)
        return shares

    def close(self, room: dict[int, Term]) -> None:
        """Tie up the trips, once all the work is shared out. `room` is how many each place of care takes."""
        for gang in self.gangs:
            self.require(pulp.lpSum(gang.minutes) <= gang.starts.total() * self._luck.briefing.minutes)
            # A carrier may work or go round on its way, so casualties ride on any trips, one to each.
            carried = self._riding(gang.trips, 1)
            for place, (coming, going) in enumerate(self._traffic(carried)):
                self.require(pulp.lpSum(gang.loads[place]) + coming - going <= room.get(place, 0))
            if self._is_small:
                self._join_to_the_start(gang)

    def _join_to_the_start(self, gang: Gang) -> None:
        """Rule out a round of trips that nobody travels to. Only whole trips make this bite."""
        tokens = self._riding(gang.trips, len(self._places))
        for place, (coming, going) in enumerate(self._traffic(tokens)):
            if not gang.starts[place]:
                self.require(coming - going >= gang.present[place])

    def _riding(self, trips: dict[tuple[int, int], Term], seats: int) -> dict[tuple[int, int], Term]:
        riders = {way: self.amount() for way in trips}
        for way, riding in riders.items():
            self.require(riding <= seats * trips[way])
        return riders

    def _traffic(self, flows: dict[tuple[int, int], Term]) -> Iterable[tuple[Term, Term]]:
        """What comes to each place, and what goes from it."""
        coming, going = defaultdict(list), defaultdict(list)
        for (one, other), flow in flows.items():
            going[one].append(flow)
            coming[other].append(flow)
        return [(pulp.lpSum(coming[place]), pulp.lpSum(going[place])) for place in self._places]

    def _gangs(self) -> list[Gang]:
        gangs: dict[frozenset[str], Gang] = {}
        for member in self._luck.briefing.team.values():
            gang = gangs.setdefault(
                member.skills, Gang(member.capabilities, MEDICAL in member.skills, Counter())
            )
            gang.starts[self._luck.junctions.index(member.start)] += 1
        each = list(gangs.values())
        if len(each) * len(self._ways) <= MOST_TRIPS:
            return each
        capabilities = frozenset[str]().union(*(gang.capabilities for gang in each))
        starts = sum((gang.starts for gang in each), Counter[int]())
        return [Gang(capabilities, any(gang.is_medical for gang in each), starts)]


def _direct_ways(travel: list[list[float]]) -> list[tuple[int, int]]:
    """A trip that passes another place is as good as two, so it needs no variable."""
    minutes = np.array(travel)
    np.fill_diagonal(minutes, np.inf)
    return [
        (one, other)
        for one, trips in enumerate(minutes)
        for other in np.flatnonzero(
            trips + NO_DETOUR_MINUTES < (trips[:, None] + minutes).min(axis=0)
        ).tolist()
    ]
