"""Checks that the rows of a game of tours and of a game of operations share."""

from collections.abc import Sequence

from rallypoint.scenarios.values import Fault, quoted

MOST_PAYOFF = 1e15


def check_ids(key: str, ids: Sequence[str]) -> dict[str, int]:
    """The row of each id."""
    rows: dict[str, int] = {}
    for row, name in enumerate(ids):
        if rows.setdefault(name, row) != row:
            raise Fault(f"{quoted(name)} is already the id of row {rows[name] + 1}", key, row, "id")
    return rows


def check_payoffs(name: str, payoffs: Sequence[float], outcomes: tuple[str, str], *path: str | int) -> None:
    """`payoffs` are the defender's and then the attacker's, for an attack stopped and for one that is not."""
    keys = [f"{side}_{outcome}" for side in ("defender", "attacker") for outcome in outcomes]
    for key, payoff in zip(keys, payoffs, strict=True):
        if not abs(payoff) <= MOST_PAYOFF:
            raise Fault(f"must be within {MOST_PAYOFF:g} of zero, not {payoff:g}", *path, key)
    for low, high, blame in ((2, 3, "rewards the attacker for being caught"), (1, 0, "punishes a catch")):
        if payoffs[low] > payoffs[high]:
            figures = f"{keys[low]} ({payoffs[low]:g}) is above {keys[high]} ({payoffs[high]:g})"
            raise Fault(f"{quoted(name)} {blame}: {figures}", *path, keys[low])
