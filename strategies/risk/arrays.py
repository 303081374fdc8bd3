"""Vectors and matrices as people write them. Each reader raises `Fault`, placed at the entry to blame."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import numpy as np

from rallypoint.scenarios.values import Fault, number, quoted
from rallypoint.strategies.risk.problem import Array

Value = TypeVar("Value")

LARGEST = 1e15
WIDEST = 200
"""The most states, or controls."""
ROUNDING = 1e-9


def at(key: str | int, read: Callable[[Any], Value], value: object) -> Value:
    """Read a value, and put its key before the place of any fault."""
    try:
        return read(value)
    except Fault as fault:
        raise Fault(fault.cause, key, *fault.path) from None
    except ValueError as fault:
        raise Fault(str(fault), key) from None


def items(value: object, what: str, most: int) -> list[Any]:
    if not isinstance(value, list | tuple):
        raise Fault(f"must be a list of {what}, not {quoted(value)}")
    if not 1 <= len(value) <= most:
        raise Fault(f"must hold from 1 to {most:,} {what}, not {len(value):,}")
    return list(value)


def vector(value: object, size: int, each: str, empty: float | None = None) -> Array:
    """A number for each of something. `empty`, if given, stands in for any that is left out."""
    entries = _listed(value)
    if len(entries) != size:
        raise Fault(f"must hold one number for each {each}: {size}, not {len(entries):,}")
    return np.array(
        [empty if entry is None and empty else at(n, _number, entry) for n, entry in enumerate(entries)]
    )


def one_or_each(value: object, size: int, each: str, empty: float | None = None) -> Array:
    if isinstance(value, list | tuple):
        return vector(value, size, each, empty)
    return np.full(size, _number(value))


def by_step(value: object, steps: int, states: int) -> Array:
    """A row of the state's size for each step, or one for them all."""
    if isinstance(_listed(value)[0] if value else None, list | tuple):
        return matrix(value, steps, states, "step")
    return np.tile(vector(value, states, "state"), (steps, 1))


def matrix(value: object, rows: int, columns: int | None = None, each: str = "state") -> Array:
    """A list of rows. A single column may go without the inner brackets."""
    entries = _listed(value)
    if len(entries) != rows:
        raise Fault(f"must have one row for each {each}: {rows}, not {len(entries):,}")
    columns = columns or len(at(0, partial(items, what="numbers", most=WIDEST), _listed(entries[0])))
    read = partial(vector, size=columns, each="column")
    return np.array([at(n, read, row) for n, row in enumerate(entries)])


def square(value: object) -> Array:
    size = len(items(_listed(value), "rows", WIDEST))
    return matrix(value, size, size)


def covariance(value: object, size: int) -> Array:
    return _semidefinite(matrix(value, size, size), "is not a covariance")


def weights(value: object, size: int) -> Array:
    """The matrix of a convex quadratic cost. One number weighs every part alike."""
    if not isinstance(value, list | tuple):
        value = (_number(value) * np.eye(size)).tolist()
    return _semidefinite(matrix(value, size, size, "column"), "is not a convex cost")


def _semidefinite(entries: Array, verdict: str) -> Array:
    diagonal = np.diag(entries)
    if (diagonal < 0).any():
        raise Fault(f"{verdict}: it has {diagonal.min():g} on its diagonal, which must not be negative")
    # As correlations, so that a state in large units can't hide a fault in another.
    units = np.sqrt(np.where(diagonal > 0, diagonal, 1))
    even = entries / units / units[:, None]
    if np.abs(even - even.T).max() > ROUNDING:
        raise Fault(f"{verdict}: it must be symmetric")
    if entries[diagonal == 0].any() or np.linalg.eigvalsh(even)[0] < -ROUNDING:
        raise Fault(f"{verdict}: it must be positive semidefinite, and is too large off its diagonal")
    return np.asarray((entries + entries.T) / 2)


def _listed(value: object) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _number(value: object) -> float:
    return number(value, -LARGEST, LARGEST)
