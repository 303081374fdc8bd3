"""The names that guidance may use in an exercise, and what to say about one that it may not."""

import re
from collections.abc import Collection, Iterable, Mapping
from enum import StrEnum

from rallypoint.scenarios.guidance.syntax import LONGEST_QUOTE, quoted
from rallypoint.scenarios.rescue.capabilities import ALIASES, MEANING
from rallypoint.scenarios.rescue.model import CLEAR_PREFIX, RescueBriefing
from rallypoint.scenarios.text import nearest

MOST_SUGGESTIONS = 20
"""Each is a search through every name, and guidance for the wrong exercise may ask for thousands."""

_CLEAR_TASK = re.compile(rf"{CLEAR_PREFIX}block_[\w-]+")


class Kind(StrEnum):
    AGENT = "agent"
    TASK = "task"
    CAPABILITY = "capability or class"
    OPERATOR = "constraint"


_USAGE = {
    Kind.AGENT: "is an agent: name it before the ':' of a group",
    Kind.TASK: "is a task: write it first in an element, as in ({name}, [], 0)",
    Kind.OPERATOR: "starts a constraint: write it inside '[ ]', as in [{name}(gas)]",
}
"""For a name in the wrong place. A class such as `gas` out of place is more likely a shortened name."""


class Vocabulary:
    """`blocks` are those known besides the briefing's. With None, any block's name is accepted."""

    def __init__(self, briefing: RescueBriefing, blocks: Collection[str] | None) -> None:
        clearings = [CLEAR_PREFIX + block for block in (*briefing.known_blocks, *(blocks or ()))]
        self._any_block = blocks is None
        self._suggestions: dict[tuple[Kind, str], str | None] = {}
        self._names: Mapping[Kind, Mapping[str, str]] = {
            Kind.AGENT: {name.casefold(): name for name in briefing.team},
            Kind.TASK: {name.casefold(): name for name in (*briefing.tasks, *clearings)},
            Kind.CAPABILITY: {**{name: name for name in MEANING}, **ALIASES},
            Kind.OPERATOR: {"only": "only", "no": "no"},
        }

    def find(self, kind: Kind, word: str) -> str | None:
        """The standard spelling of a name, if it is one."""
        word = word.casefold()
        if name := self._names[kind].get(word):
            return name
        return word if kind is Kind.TASK and self._any_block and _CLEAR_TASK.fullmatch(word) else None

    def objection(self, kind: Kind, word: str) -> str:
        """Why a word is not a name of this kind, and what may have been meant."""
        cause = f"unknown {kind} {quoted(word)}"
        names: Iterable[str] = self._names[kind].values()
        if kind is Kind.TASK and _CLEAR_TASK.fullmatch(word.casefold()):
            cause += ": no such block is known"
            names = (name for name in names if name.startswith(CLEAR_PREFIX))
        for other, usage in _USAGE.items():
            if name := self.find(other, word):
                return f"{quoted(word)} {usage.format(name=name)}"
        if suggestion := self._suggest(kind, word, names):
            return f"{cause}; did you mean {suggestion}?"
        return f"{cause}: write only(…) or no(…)" if kind is Kind.OPERATOR else cause

    def _suggest(self, kind: Kind, word: str, names: Iterable[str]) -> str | None:
        key = (kind, word.casefold())
        if key not in self._suggestions and len(self._suggestions) < MOST_SUGGESTIONS:
            self._suggestions[key] = nearest(word[: 2 * LONGEST_QUOTE], names)
        return self._suggestions.get(key)
