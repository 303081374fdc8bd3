"""The baseline's way to divide the risk: the same allowance for each, in rounds like an auction's."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from rallypoint.strategies.risk.auction import Auction
from rallypoint.strategies.risk.pricing import Trail

LEAST_ALLOWANCE = 1e-80
"""Below any demand, so that each aircraft answers it with the least that it can do with."""


@dataclass(slots=True)
class Rationing(Auction):
    """Its `price` is the allowance. One that is too low to climb within it gets the least that it needs,
    and the others share the rest equally.
    """

    @classmethod
    def among(cls, supply: float, held: Mapping[str, float]) -> "Rationing":
        return cls(supply, dict(held), max(supply / len(held), LEAST_ALLOWANCE))

    def _next_price(self, trail: Trail, on_sale: float, *, any_within: bool) -> float | None:
        demands = self.rounds[-1].demands.values()
        if any_within or not demands or self.price == LEAST_ALLOWANCE:
            return None
        needs = [demand for demand in demands if demand > self.price]
        allowance = (on_sale - math.fsum(needs)) / max(len(demands) - len(needs), 1)
        return allowance if LEAST_ALLOWANCE < allowance < self.price else LEAST_ALLOWANCE
