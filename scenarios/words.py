"""Names, numbers and times as a commander says them. Everything here is plain text."""

import re
from collections.abc import Sequence
from functools import lru_cache

MOST_AGENTS_LISTED = 4


def agent_in_words(name: str) -> str:
    """Such as "gas specialist" or "survey 1"."""
    return spoken(re.sub(r"^survey_specialist_(?=\d)", "survey_", name))


def agents_in_words(names: Sequence[str]) -> str:
    """Such as "gas specialist and survey 1". A long list ends with a count of the rest."""
    words = [agent_in_words(name) for name in names]
    if len(words) > MOST_AGENTS_LISTED:
        words[MOST_AGENTS_LISTED - 1 :] = [f"{len(words) - MOST_AGENTS_LISTED + 1} others"]
    return listed(words)


def site_in_words(name: str) -> str:
    """Such as "site 4"."""
    return spoken(name)


def counted(number: float, noun: str) -> str:
    return f"{number:.10g} {noun}{'' if number == 1 else 's'}"


def listed(words: Sequence[str], conjunction: str = "and") -> str:
    """Such as "a, b and c"."""
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}" if len(words) > 1 else "".join(words)


@lru_cache(maxsize=1 << 14)
def spoken(name: str) -> str:
    """Such as "task 7" for `task_07`."""
    return re.sub(r"\b0+(?=\d)", "", name.replace("_", " "))


def clock_time(minutes: float) -> str:
    """Such as "00:42:10"."""
    seconds = int(minutes * 60 + 1e-6)
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def figure(value: float) -> str:
    """A score or another amount, to about three digits."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
