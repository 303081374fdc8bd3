"""Text as people save and type it: decoding their files, and guessing which name they meant."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

from rallypoint.maps.text import read_text, with_plain_line_ends

__all__ = ["nearest", "read_text", "with_plain_line_ends"]

_WORD = re.compile(r"[^\W\d_]+|\d+")
_ALIKE, _VERY_ALIKE = 0.6, 0.8
"""The share of two names' characters that must agree."""


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that was most likely meant, or None if none is close.

    Case, separators and leading zeros don't count, and a shortened name finds its full form.
    """
    words = _words(name)
    if not words:
        return None
    spellings = {_words(each): each for each in sorted(known, reverse=True)}
    if words in spellings:
        return spellings[words]
    if fuller := [spelling for spelling in spellings if set(words).issubset(spelling)]:
        return spellings[min(fuller, key=lambda spelling: (len(spelling), spelling))]
    # People slip on letters more than on numbers, so names with another number are tried last.
    numbers = _numbers(words)
    same_numbers = [spelling for spelling in spellings if _numbers(spelling) in (numbers, ())]
    for pool, likeness in ((same_numbers, _VERY_ALIKE), (list(spellings), _ALIKE)):
        names = {"_".join(spelling): spellings[spelling] for spelling in pool}
        if close := get_close_matches("_".join(words), names, n=1, cutoff=likeness):
            return names[close[0]]
    return None


def _words(name: str) -> tuple[str, ...]:
    return tuple(word.lstrip("0") or "0" for word in _WORD.findall(name.casefold()))


def _numbers(words: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(word for word in words if word.isdigit())
