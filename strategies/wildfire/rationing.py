"""The baseline's way to divide the risk: the same allowance for each, in rounds like an auction's."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rallypoint.strategies.risk.auction import Auction
from rallypoint.strategies.risk.pricing import Trail

LEAST_ALLOWANCE = 1e-80
"""Below any demand, so that each aircraft answers it with the least that it can do with."""
USED_UP = 0.99
"""An aircraft that takes this share of its allowance would take more."""
MOST_ROUNDS = 6
"""Of handing on what is not wanted."""


@dataclass(slots=True)
class Rationing(Auction):
    """Its `price` is the allowance.

    An aircraft that is too low to climb within it gets the least that it needs, and one that has no use for
    it all gets what it wants. The others share the rest equally.
    """

    @classmethod
    def among(cls, supply: float, held: Mapping[str, float]) -> "Rationing":
        return cls(supply, dict(held), max(supply / len(held), LEAST_ALLOWANCE))

    def _next_price(self, trail: Trail, on_sale: float, *, any_within: bool) -> float | None:
        demands = self.rounds[-1].demands.values()
        fixed = [demand for demand in demands if not USED_UP * self.price <= demand <= self.price]
        takers = len(demands) - len(fixed)
        allowance = (on_sale - math.fsum(fixed)) / max(takers, 1)
        if any_within:
            is_fair = trail[-1][1] <= on_sale and USED_UP * allowance <= self.price
            is_over = is_fair or not takers or self._hurried or len(trail) >= MOST_ROUNDS
            return None if is_over else max(allowance, LEAST_ALLOWANCE)
        if not demands or self.price == LEAST_ALLOWANCE:
            return None
        return allowance if LEAST_ALLOWANCE < allowance < self.price else LEAST_ALLOWANCE

    def _best(self, within: Sequence[tuple[float, int]]) -> tuple[float, int]:
        return max(within)
