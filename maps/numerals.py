"""Numbers as spreadsheets write them, with a decimal point or comma, and perhaps with thousands marked."""

import math
import re
from collections.abc import Iterable

_GROUPING = re.compile(r"(?<=[0-9])[ '’\u00a0\u202f](?=[0-9]{3}(?![0-9]))")
_SPELLINGS = {
    decimal: re.compile(
        rf"[+-]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{thousands}][0-9]{{3}})+)(?:[{decimal}][0-9]*)?"
        rf"|[{decimal}][0-9]+)(?:[eE][+-]?[0-9]+)?"
    )
    for decimal, thousands in (".,", ",.")
}


def readings(text: str) -> dict[str, float]:
    """The number that the text is, for each decimal mark under which it is one. `1,234` is two numbers."""
    text = _GROUPING.sub("", text.replace("−", "-"))
    found = {
        decimal: float(text.replace(thousands, "").replace(decimal, "."))
        for decimal, thousands in (".,", ",.")
        if _SPELLINGS[decimal].fullmatch(text)
    }
    return {decimal: number for decimal, number in found.items() if math.isfinite(number)}


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that some of the cells leave no doubt about."""
    return {mark for cell in cells if len(found := readings(cell)) == 1 for mark in found}
