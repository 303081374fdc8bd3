"""The game as it looks when operations are drawn evenly from pools.

A pool for each operation gives the full game, and a pool for each set of identical ones the compact form.
The overlap between what runs and what is circumvented is hypergeometric, not independent as the paper has it.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product

import numpy as np

from rallypoint.scenarios.patrol.games.operations import Area, Attack, Counts, Effect, Game, Plan, Pool
from rallypoint.scenarios.patrol.games.stakes import Floats, Outlook, Stakes
from rallypoint.scenarios.values import Fault, quoted

MOST_ATTACKS_VALUED = 1 << 17

Alike = dict[Effect, list[str]]
"""The operations of one pool that touch one area, grouped by their effect there."""


def _reach(game: Game, pools: Sequence[Pool]) -> dict[str, dict[int, Alike]]:
    effects = {operation.id: operation.effects for operation in game.operations}
    reach: dict[str, dict[int, Alike]] = {area.id: defaultdict(dict) for area in game.areas}
    for place, pool in enumerate(pools):
        for name in pool:
            for effect in effects.get(name, ()):
                reach[effect.area][place].setdefault(effect, []).append(name)
    return reach


def count_attacks(game: Game, pools: Sequence[Pool]) -> dict[str, int]:
    """How many different attacks there are on each area."""
    return {
        area: math.prod(len(names) + 1 for alike in near.values() for names in alike.values())
        for area, near in _reach(game, pools).items()
    }


@lru_cache(maxsize=256)
def _passing(size: int, groups: tuple[tuple[int, float], ...]) -> Floats:
    """The chance of getting past a pool: a row for each way to circumvent, a column for each number that run.

    `groups` has the size and protection of each group that touches the area. In the product of (1 + miss·x)
    over the pool, the coefficient of xⁿ sums the chance of getting past over every choice of n.
    """

    def harmless(count: int) -> Floats:
        return np.array([math.comb(count, n) for n in range(count + 1)], float)

    rows = [harmless(size - sum(count for count, _ in groups))]
    for count, protection in groups:
        factors = [
            np.convolve(harmless(count - met), harmless(met) * (1 - protection) ** np.arange(met + 1))
            for met in range(count, -1, -1)
        ]
        rows = [np.convolve(row, factor) for row in rows for factor in factors]
    return np.array(rows) / harmless(size)


class Front:
    """One area: the pools that touch it, and its attacks, one for each number circumvented of each group."""

    def __init__(self, area: Area, near: dict[int, Alike], pools: Sequence[Pool]) -> None:
        self.area, self.places = area, list(near)
        self._groups = [group for alike in near.values() for group in alike.items()]
        self._tables = [
            _passing(len(pools[place]), tuple((len(names), e.protection) for e, names in alike.items()))
            for place, alike in near.items()
        ]
        self.costs = self._summed([effect.cost for effect, _ in self._groups])

    def attacks(self) -> Iterator[Attack]:
        ways = ([names[:count] for count in range(len(names) + 1)] for _, names in self._groups)
        for picks in product(*ways):
            yield Attack(self.area.id, tuple(sorted(name for pick in picks for name in pick)))

    def number_of(self, attack: Attack) -> int:
        number = 0
        for _, names in self._groups:
            number = number * (len(names) + 1) + sum(name in attack.circumvented for name in names)
        return number

    def stopped(self, counts: Counts) -> Floats:
        passing = np.ones(1)
        for place, table in zip(self.places, self._tables, strict=True):
            passing = (passing[:, None] * table[:, counts[place]]).ravel()
        return 1 - passing

    def worth(self, weights: Floats) -> Floats:
        """The weighted chances of stopping its attacks, with an axis for the count from each of its pools."""
        passing = weights
        for table in self._tables:
            passing = np.einsum("ar,an->rn", passing.reshape(len(table), -1), table)
        shape = [table.shape[1] for table in self._tables]
        return np.asarray(weights.sum() - passing.reshape(shape))

    def units_to_tempt(self) -> Floats:
        """The fewest units that can make each attack's circumventions pay for themselves.

        One pays only if its operation runs often enough to cost the attacker as much, so some never do.
        """
        deterrent = self.area.attacker_attacked - self.area.attacker_defended
        risks = [(effect.cost, deterrent * effect.protection) for effect, _ in self._groups]
        never = 1e30
        return self._summed(
            [never if cost > risk * (1 + 1e-9) else cost and cost / risk for cost, risk in risks]
        )

    def _summed(self, each: Sequence[float]) -> Floats:
        """For each attack, the sum over what it circumvents of a figure for each group."""
        sums = np.zeros(1)
        for figure, (_, names) in zip(each, self._groups, strict=True):
            sums = (sums[:, None] + figure * np.arange(len(names) + 1)).ravel()
        return sums


class Form:
    def __init__(self, game: Game, pools: Sequence[Pool]) -> None:
        self.pools = tuple(pools)
        reach = _reach(game, pools)
        self.fronts = [Front(area, reach[area.id], pools) for area in game.areas]
        rows = [front.area.payoffs + np.outer(front.costs, (1, 1, -1, -1)) for front in self.fronts]
        self.stakes = Stakes(np.vstack(rows))

    def attacks(self) -> list[Attack]:
        return [attack for front in self.fronts for attack in front.attacks()]

    def number_of(self, attack: Attack) -> int:
        place = [front.area.id for front in self.fronts].index(attack.area)
        return sum(len(front.costs) for front in self.fronts[:place]) + self.fronts[place].number_of(attack)

    def stopped(self, counts: Counts) -> Floats:
        return np.concatenate([front.stopped(counts) for front in self.fronts])


def outlook(game: Game, plan: Plan) -> Outlook[Attack]:
    """The attacker's options against any plan. Of attacks that the plan can't tell apart, one is listed.

    Nobody pays to circumvent a pool that never runs, so those attacks are left out.
    """
    used = [place for place in range(len(plan.pools)) if any(counts[place] for counts in plan.counts)]
    pools = [plan.pools[place] for place in used]
    sizes = count_attacks(game, pools)
    if sum(sizes.values()) > MOST_ATTACKS_VALUED:
        cause = (
            f"a plan can be valued against up to {MOST_ATTACKS_VALUED:,} attacks, and this one leaves more"
        )
        busiest = max(sizes, key=sizes.__getitem__)
        raise Fault(f"{cause}: too many different operations protect {quoted(busiest)}", "operations")
    form = Form(game, pools)
    stopped = np.zeros(len(form.stakes))
    for counts, chance in zip(plan.counts, plan.chances, strict=True):
        stopped += chance * form.stopped(tuple(counts[place] for place in used))
    return form.stakes.outlook(form.attacks(), stopped.clip(0, 1))
