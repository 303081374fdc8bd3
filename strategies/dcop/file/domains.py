"""The values that a variable can take, and the ways in which a file may spell each."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from rallypoint.scenarios.values import quoted
from rallypoint.strategies.dcop.file.document import Quoted, typed
from rallypoint.strategies.dcop.file.section import Section
from rallypoint.strategies.dcop.problem import Value

MOST_VALUES = 1_000_000
LONGEST_VALUE = 1000
"""Characters."""

_RANGE = re.compile(r"\s*([+-]?\d{1,15})\s*\.\.\s*([+-]?\d{1,15})\s*")


@dataclass(frozen=True, slots=True)
class Domain:
    values: Sequence[Value]
    spellings: dict[str, int]
    """Each value as written, and as Python prints it. A range has none."""

    def place(self, word: str) -> int | None:
        if word in self.spellings:
            return self.spellings[word]
        value = typed(word)
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        if isinstance(self.values, range):
            value = typed(str(word)) if isinstance(word, Quoted) else value
            return self.values.index(value) if isinstance(value, int) and value in self.values else None
        return self.spellings.get(str(value))


def read_domain(section: Section) -> Domain:
    words = section.texts("values")
    if len(words) == 1 and ".." in words[0]:
        if not (ends := _RANGE.fullmatch(words[0])):
            raise section.fault(f"a range has whole ends, as in [1 .. 10], not {quoted(words[0])}", "values")
        domain = Domain(range(int(ends[1]), int(ends[2]) + 1), {})
    else:
        if isinstance(section.get("values"), str) and re.search(r"[,\s]", words[0]):
            raise section.fault("put the values in brackets, such as [a, b]", "values")
        if any(len(word) > LONGEST_VALUE for word in words):
            raise section.fault(f"a value is longer than {LONGEST_VALUE:,} characters", "values")
        values = tuple(value for _, value in dict.fromkeys((type(each), each) for each in map(typed, words)))
        spellings = {str(value): place for place, value in enumerate(values)}
        domain = Domain(values, {str(word): spellings[str(typed(word))] for word in words} | spellings)
    if not 0 < len(domain.values) <= MOST_VALUES:
        raise section.fault(
            f"it has {len(domain.values):,} values, and may have 1 to {MOST_VALUES:,}", "values"
        )
    return domain
