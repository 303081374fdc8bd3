"""The tours that the orders leave open, numbered for the solver, and why pins can't be met."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping

import numpy as np
from scipy.sparse import csr_array

from rallypoint.scenarios.patrol.games.tours import Game, Plan, Shift, Tour
from rallypoint.scenarios.values import Fault, quoted
from rallypoint.scenarios.words import counted

Packing = tuple[int, ...]
"""A shift, as the numbers of its tours in order."""
_Key = tuple[str, frozenset[str]]


def _key(tour: Tour) -> _Key:
    return tour.resource, frozenset(tour.targets)


class Tours:
    """A pinned tour shuts out all others that touch its targets, so pinning those targets pins it."""

    def __init__(self, game: Game) -> None:
        self.names = [target.id for target in game.targets]
        place = {name: number for number, name in enumerate(self.names)}
        self.tours = open_tours(game)
        self._numbers = {_key(tour): number for number, tour in enumerate(self.tours)}
        self.targets = [sorted({place[name] for name in tour.targets}) for tour in self.tours]
        self.masks = [sum(1 << target for target in targets) for targets in self.targets]
        kinds = {resource.id: kind for kind, resource in enumerate(game.resources)}
        self.kinds = np.array([kinds[tour.resource] for tour in self.tours], int)
        self.counts = np.array([min(resource.count, len(place)) for resource in game.resources], int)
        starts = np.cumsum([0, *map(len, self.targets)])
        flat = np.array([target for targets in self.targets for target in targets], int)
        self.covers = csr_array((np.ones(len(flat)), flat, starts), shape=(len(self), len(place)))
        """A row a tour, and a column a target."""
        self.covered_by = self.covers.T.tocsr()
        self.staffed_by = csr_array(
            (np.ones(len(self)), (self.kinds, np.arange(len(self)))), shape=(len(self.counts), len(self))
        )
        self.pins = [
            [place[name] for name in (post.targets if isinstance(post, Tour) else (post,))]
            for post in game.pinned
        ]
        self.required = np.zeros(len(place))
        self.required[[target for targets in self.pins for target in targets]] = 1

    def __len__(self) -> int:
        return len(self.tours)

    def numbers(self, shift: Shift) -> list[int]:
        """Those of a shift's tours that are still open."""
        return [self._numbers[key] for key in map(_key, shift) if key in self._numbers]

    def plan(self, mix: Mapping[Packing, float]) -> Plan:
        likeliest = sorted(mix, key=lambda packing: (-mix[packing], packing))
        shifts = tuple(tuple(self.tours[number] for number in packing) for packing in likeliest)
        return Plan(shifts, tuple(mix[packing] for packing in likeliest))


def open_tours(game: Game) -> list[Tour]:
    """Raises `Fault` at a pin that plainly can't be kept."""
    closed = {post for post in game.forbidden if isinstance(post, str)}
    banned = {_key(post) for post in game.forbidden if isinstance(post, Tour)}
    holders = _holders(game, closed, banned)
    tours: dict[_Key, Tour] = {}
    for tour in _staffed(game):
        key = _key(tour)
        free = not holders or all(holders.get(name, key) == key for name in tour.targets)
        if free and key not in banned and closed.isdisjoint(tour.targets):
            tours.setdefault(key, tour)
    within_reach = {name for tour in tours.values() for name in tour.targets}
    for row, post in enumerate(game.pinned):
        if isinstance(post, str) and post not in within_reach:
            cause = (
                f"{quoted(post)} is pinned, but no unit has a schedule that covers it and keeps the orders"
            )
            raise Fault(cause, "pinned", row)
    return list(tours.values())


def _staffed(game: Game) -> Iterable[Tour]:
    return (Tour(r.id, schedule) for r in game.resources if r.count for schedule in r.schedules)


def _holders(game: Game, closed: Collection[str], banned: Collection[_Key]) -> dict[str, _Key]:
    """The pinned tour that holds each target."""
    holders: dict[str, _Key] = {}
    units = {resource.id: resource.count for resource in game.resources}
    taken: Counter[str] = Counter()
    for row, post in enumerate(game.pinned):
        if post in closed or (isinstance(post, Tour) and _key(post) in banned):
            raise Fault(f"{quoted(post)} is both pinned and forbidden", "pinned", row)
        if isinstance(post, str) or holders.get(post.targets[0]) == _key(post):
            continue
        for name in dict.fromkeys(post.targets):
            if name in closed or name in holders:
                why = "is forbidden" if name in closed else "another pinned tour covers too"
                raise Fault(f"{quoted(post)} covers {quoted(name)}, which {why}", "pinned", row)
            holders[name] = _key(post)
        taken[post.resource] += 1
        if taken[post.resource] > units[post.resource]:
            tours, staff = counted(taken[post.resource], "pinned tour"), counted(units[post.resource], "unit")
            raise Fault(f"{quoted(post.resource)} has {tours} and only {staff}", "pinned", row)
    return holders
