"""Fill a constraint's table, from its rows or its expression, within limits for the whole file."""

import re
from collections.abc import Mapping
from itertools import product
from math import inf, isnan, nan, prod
from typing import Any

import numpy as np

from rallypoint.scenarios.values import number, quoted
from rallypoint.strategies.dcop.file.document import Keys
from rallypoint.strategies.dcop.file.domains import Domain
from rallypoint.strategies.dcop.file.expression import Expression
from rallypoint.strategies.dcop.file.section import Section
from rallypoint.strategies.dcop.problem import Floats, Sense
from rallypoint.strategies.dcop.rewards import LARGEST

MOST_ENTRIES = 10_000_000
MOST_ENTRIES_IN_ALL = 50_000_000
MOST_AXES = 30
MOST_STEPS = 50_000_000
"""To work out one table, which takes about ten seconds."""
MOST_STEPS_IN_ALL = 500_000_000

_INFINITE = re.compile(r"([+-]?)\.?inf(inity)?", re.IGNORECASE)
_WORD = re.compile(r"""'([^']*)'|"([^"]*)"|(\|)|([^\s|]+)""")


class Tabulator:
    """A scope is each variable's name with its domain, in the order of the table's axes."""

    def __init__(self, sense: Sense) -> None:
        self._sense = sense
        self._entries = self._steps = 0

    def reserve(self, section: Section, shape: list[int]) -> int:
        entries = prod(shape[: MOST_AXES + 1])
        self._entries += entries
        if len(shape) > MOST_AXES:
            raise section.fault(
                f"its table is too large: it has {len(shape)} variables, and may have {MOST_AXES}"
            )
        if entries > MOST_ENTRIES:
            raise section.fault(
                f"its table is too large: {entries:,} entries, and the limit is {MOST_ENTRIES:,}"
            )
        if self._entries > MOST_ENTRIES_IN_ALL:
            raise section.fault(
                f"the tables so far are too large: the limit is {MOST_ENTRIES_IN_ALL:,} entries"
            )
        return entries

    def listed(self, section: Section, scope: Mapping[str, Domain]) -> Floats:
        shape = [len(domain.values) for domain in scope.values()]
        self.reserve(section, shape)
        rows = Keys() if "default" in section and "values" not in section else section.get("values")
        if not isinstance(rows, Keys):
            raise section.fault(
                "'values' takes a cost and its rows on each line, such as 5: R G | G R", "values"
            )
        table = np.full(shape, nan)
        for key, text, line in rows:
            cost = self._cost(section, key, line)
            for row in _rows(section, text, line, scope):
                places = _places(section, row, line, scope)
                if not isnan(table[places]) and table[places] != cost:
                    cause = f"the row {quoted(' '.join(row))} has two costs, {table[places]:g} and {cost:g}"
                    raise section.fault(cause, line=line)
                table[places] = cost
        if "default" in section:
            table[np.isnan(table)] = self._cost(section, section.text("default"), section.line_of("default"))
        elif isnan(table.min()):
            gaps = np.isnan(table)
            first = np.unravel_index(gaps.argmax(), shape)
            row = [str(domain.values[int(at)]) for domain, at in zip(scope.values(), first, strict=True)]
            cause = f"the table is short of {gaps.sum():,} of its {table.size:,} rows"
            raise section.fault(
                f"{cause}, such as {quoted(' '.join(row))}; list them, or give a default", "values"
            )
        return table

    def computed(
        self,
        section: Section,
        key: str,
        expression: Expression,
        scope: Mapping[str, Domain],
        fixed: Mapping[str, Any],
    ) -> Floats:
        shape = [len(domain.values) for domain in scope.values()]
        entries = self.reserve(section, shape)
        allowed = min(MOST_STEPS, MOST_STEPS_IN_ALL - self._steps)
        costs = np.empty(entries)
        for done, values in enumerate(product(*(domain.values for domain in scope.values()))):
            # The pace so far foretells the total, so a table that is out of reach is refused at once.
            if expression.size * entries > allowed or expression.steps > allowed * min(
                1, 0.02 + 4 * done / entries
            ):
                cause = f"its table is too large: {entries:,} entries would take over {allowed:,} steps"
                raise section.fault(cause, key)
            try:
                costs[done] = self._checked(expression(dict(zip(scope, values, strict=True), **fixed)))
            except (
                ArithmeticError,
                AttributeError,
                LookupError,
                RecursionError,
                TypeError,
                ValueError,
            ) as fault:
                where = ", ".join(f"{name} = {value!r}" for name, value in zip(scope, values, strict=True))
                cause = (
                    f"{quoted(fault.args[0])} has no value"
                    if isinstance(fault, KeyError)
                    else str(fault)[:200]
                )
                raise section.fault(f"it fails for {where[:200] or 'every value'}: {cause}", key) from None
        self._steps += expression.steps
        return costs.reshape(shape)

    def _cost(self, section: Section, text: str, line: int) -> float:
        try:
            return self._checked(
                float(f"{word[1]}inf") if (word := _INFINITE.fullmatch(text)) else number(text)
            )
        except ValueError as fault:
            raise section.fault(f"a cost {str(fault).removeprefix('a cost ')}", line=line) from None

    def _checked(self, cost: Any) -> float:
        if not isinstance(cost, int | float) or cost != cost:
            raise ValueError(f"a cost must be a number, not {quoted(cost)}")
        if abs(cost) > LARGEST and cost != -inf * self._sense:
            raise ValueError(
                f"a cost must be within ±{LARGEST:g}, or else {-inf * self._sense} to forbid its row"
            )
        return float(cost)


def _rows(section: Section, text: Any, line: int, scope: Mapping[str, Domain]) -> list[list[str]]:
    if not isinstance(text, str):
        raise section.fault(
            "write rows with spaces between values and | between rows, such as R G | G R", line=line
        )
    if "'" in text or '"' in text:
        rows: list[list[str]] = [[]]
        for single, double, bar, bare in _WORD.findall(text):
            rows.append([]) if bar else rows[-1].append(single or double or bare)
    elif len(scope) == 1:
        # pyDcop lets the values of a lone variable hold spaces.
        rows = [[row.strip()] for row in text.split("|") if row.strip()]
    else:
        rows = [row.split() for row in text.split("|")]
    return [row for row in rows if row]


def _places(section: Section, row: list[str], line: int, scope: Mapping[str, Domain]) -> tuple[int, ...]:
    if len(row) != len(scope):
        cause = f"the row {quoted(' '.join(row))} needs a value for each of {len(scope)} variables"
        raise section.fault(cause, line=line)
    places = []
    for word, (name, domain) in zip(row, scope.items(), strict=True):
        if (place := domain.place(word)) is None:
            raise section.fault(f"{quoted(word)} is not in the domain of {quoted(name)}", line=line)
        places.append(place)
    return tuple(places)
