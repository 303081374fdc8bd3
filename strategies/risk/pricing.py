"""Ways to choose the next price. Each is a pure function of the prices tried and the total demand at each."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from scipy.optimize import bisect, brentq

Trail = Sequence[tuple[float, float]]
"""Each price so far, with the total demand at it."""

LOWEST_PRICE, HIGHEST_PRICE = 1e-30, 1e100
"""These stand for free risk, and for risk at any cost."""
NARROWEST_BRACKET = 1e-10
LONGEST_FIRST_STRIDE = 7.0
"""Both are in log price."""
_TINY = 1e-300


class Update(Protocol):
    def next_price(self, trail: Trail, supply: float) -> float | None:
        """None where no price would come closer."""


@dataclass(frozen=True, slots=True)
class Brent:
    """Brent's method on log demand against log price, which is nearly a straight line."""

    def next_price(self, trail: Trail, supply: float) -> float | None:
        return _search(brentq, trail, supply)


@dataclass(frozen=True, slots=True)
class Bisection:
    """Halves the same bracket as `Brent`, in log price."""

    def next_price(self, trail: Trail, supply: float) -> float | None:
        return _search(bisect, trail, supply)


@dataclass(frozen=True, slots=True)
class Linear:
    """Classical tâtonnement: the price moves by `step` (the paper's c) times the excess demand."""

    step: float

    def next_price(self, trail: Trail, supply: float) -> float | None:
        price, demand = trail[-1]
        return _within_range(price + self.step * (demand - supply), price)


def stride(trail: Trail, supply: float) -> float | None:
    """A price further towards the balance, by ever longer strides. None at the end of the range."""
    price, demand = trail[-1]
    excess = _excess(demand, supply)
    # Demand is roughly inverse to price, so a little more than the excess should just cross the balance.
    length = min(1.3 * abs(excess), LONGEST_FIRST_STRIDE)
    if len(trail) > 1:
        length = max(length, 2.5 * abs(math.log(price / trail[-2][0])))
    length = min(max(length, NARROWEST_BRACKET), math.log(HIGHEST_PRICE))
    return _within_range(price * math.exp(length if excess > 0 else -length), price)


class _Untried(Exception):
    """The root finder wants the demand at a log price that has yet to be announced."""


def _search(find_root: Callable[..., object], trail: Trail, supply: float) -> float | None:
    """SciPy's root finders can't pause for a message, so each round replays one on the answers so far."""
    excesses = [_excess(demand, supply) for _, demand in trail]
    crossed = next((n for n, excess in enumerate(excesses) if (excess > 0) != (excesses[0] > 0)), None)
    if crossed is None:
        return stride(trail, supply)
    answers = iter(excesses[crossed - 1 :])

    def recall(log_price: float) -> float:
        if (answer := next(answers, None)) is None:
            raise _Untried(log_price)
        return answer

    ends = math.log(trail[crossed - 1][0]), math.log(trail[crossed][0])
    try:
        find_root(recall, *ends, xtol=NARROWEST_BRACKET, disp=False)
    except _Untried as wanted:
        return math.exp(wanted.args[0])
    return None


def _excess(demand: float, supply: float) -> float:
    return math.log(max(demand, _TINY)) - math.log(max(supply, _TINY))


def _within_range(price: float, last: float) -> float | None:
    price = min(max(price, LOWEST_PRICE), HIGHEST_PRICE)
    return None if price == last else price
