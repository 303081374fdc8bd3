"""What an expression may do, with guards so that no single step can take long or build anything large."""

import ast
import builtins
import math
import operator
from collections.abc import Callable, Iterable
from typing import Any

MOST_BITS = 2000
"""Of a whole number. Floating point ends at 1,024."""
MOST_ITEMS = 10_000
"""In a string or a list, counting those in its items."""

_COLLECTIONS = (tuple, list, dict)


class Excess(ArithmeticError):
    """A limit on size or work has been passed."""


def weight(value: Any) -> int:
    """How many items the value holds, at any depth. It raises `Excess` if that is too many."""
    if isinstance(value, int) and value.bit_length() > MOST_BITS:
        raise Excess("a number grows too large")
    if isinstance(value, _COLLECTIONS):
        total = 0
        for item in value.items() if isinstance(value, dict) else value:
            total = _few(total + 1 + weight(item))
        return total
    return _few(len(value)) if isinstance(value, str | range) else 0


def _few(items: int) -> int:
    if items > MOST_ITEMS:
        raise Excess(f"a list or text grows past {MOST_ITEMS:,} items")
    return items


def _times(left: Any, right: Any) -> Any:
    if isinstance(left, str | tuple | list):
        _few(len(left) * right)
    elif isinstance(right, str | tuple | list):
        _few(len(right) * left)
    return left * right


def _power(base: Any, exponent: Any) -> Any:
    if isinstance(base, int) and isinstance(exponent, int) and (base.bit_length() - 1) * exponent > MOST_BITS:
        raise Excess("a number grows too large")
    return base**exponent


def _shift(number: Any, bits: Any) -> Any:
    if bits > MOST_BITS:
        raise Excess("a number grows too large")
    return number << bits


def _remainder(left: Any, right: Any) -> Any:
    if isinstance(left, str):
        raise TypeError("text can't be formatted with %")
    return left % right


def _round(number: Any, digits: Any = None) -> Any:
    return round(number, digits if digits is None else max(digits, -MOST_BITS))


def distinct(items: Iterable[Any] = ()) -> tuple[Any, ...]:
    """A set, in an order that is the same on every run."""
    return _Set(dict.fromkeys(items))


class _Set(tuple[Any, ...]):
    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Set) and set(self) == set(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def _refuse(self, other: Any) -> Any:
        raise TypeError("a set can only be counted, searched, walked and compared with == or !=")

    __lt__ = __le__ = __gt__ = __ge__ = __add__ = _refuse


Operation = Callable[..., Any]

OPERATORS: dict[type[ast.AST], Operation] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: _times,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: _remainder,
    ast.Pow: _power,
    ast.LShift: _shift,
    ast.RShift: operator.rshift,
    ast.BitAnd: operator.and_,
    ast.BitOr: operator.or_,
    ast.BitXor: operator.xor,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    ast.Invert: operator.invert,
    ast.Not: operator.not_,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.In: lambda item, items: item in items,
    ast.NotIn: lambda item, items: item not in items,
    ast.Is: lambda left, right: type(left) is type(right) and left == right,
    ast.IsNot: lambda left, right: type(left) is not type(right) or left != right,
}

_BUILT_IN = "abs all any bool chr divmod float int len list max min ord range sorted str sum tuple"
_MATHS = (
    "acos asin atan atan2 ceil copysign cos exp fabs floor hypot isclose log log10 log2 pow sin sqrt tan tanh"
)
FUNCTIONS: dict[str, Operation] = {
    **{name: getattr(builtins, name) for name in _BUILT_IN.split()},
    **{f"math.{name}": getattr(math, name) for name in _MATHS.split()},
    "enumerate": lambda items, start=0: list(enumerate(items, start)),
    "pow": _power,
    "reversed": lambda items: list(reversed(items)),
    "round": _round,
    "set": distinct,
    "zip": lambda *lists: list(zip(*lists, strict=False)),
}
METHODS = frozenset({"count", "endswith", "get", "index", "lower", "startswith", "upper"})
"""Of text, lists and dictionaries. None of them changes its owner."""
CONSTANTS = {"math.e": math.e, "math.inf": math.inf, "math.pi": math.pi, "inf": math.inf}
