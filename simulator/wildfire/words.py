"""Chances as a commander reads them."""

from decimal import ROUND_CEILING, Context

PRICED_RISK = 1e-4
"""A price is given in points for this much risk."""


def percent(chance: float) -> str:
    """Such as "0.0125%"."""
    return f"{100 * chance:.3g}%"


def at_least(chance: float) -> str:
    """Rounded up with a little to spare, so that the figure can be typed back in as a bound."""
    return percent(float(Context(prec=3, rounding=ROUND_CEILING).create_decimal(chance * 1.002)))
