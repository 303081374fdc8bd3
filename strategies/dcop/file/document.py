"""YAML as plain data with its lines, read by libyaml, since a problem can run to millions of values.

Scalars stay text until the reader knows what they are for. Tags are never acted on.
"""

import re
from collections.abc import Callable
from typing import Any

import yaml

from rallypoint.maps.files import InputError
from rallypoint.scenarios.file.documents import DEEPEST_NESTING
from rallypoint.scenarios.values import quoted
from rallypoint.strategies.dcop.problem import Value

MOST_ALIASED = 20_000_000
"""Characters that aliases may stand for, in all."""

_Loader = yaml.CSafeLoader if yaml.__with_libyaml__ else yaml.SafeLoader
_PLAIN_TAGS = re.compile(r"!|tag:yaml.org,2002:(str|int|float|bool|null|seq|map|python/tuple)")
_WHOLE = re.compile(r"[+-]?\d{1,30}", re.ASCII)
_FRACTION = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_WORDS: dict[str, Value] = {
    spelling: value
    for words, value in (("true yes on", True), ("false no off", False), ("null ~", None))
    for word in words.split()
    for spelling in (word, word.title(), word.upper())
}


class Quoted(str):
    """Text that was written in quotes, and so is no number or flag."""

    __slots__ = ()


class Block(Quoted):
    """Text that starts on the line after its key."""

    __slots__ = ()


_STYLES = {"'": Quoted, '"': Quoted, "|": Block, ">": Block}


class Keys(list[tuple[str, Any, int]]):
    """A mapping as written: each key with its value and line. A table may give one cost twice."""

    __slots__ = ()


def typed(text: str) -> Value:
    """What YAML 1.1, which pyDcop reads, makes of a scalar."""
    if isinstance(text, Quoted):
        return str(text)
    if _WHOLE.fullmatch(text):
        return int(text)
    if _FRACTION.fullmatch(text) and abs(float(text)) < float("inf"):
        return float(text)
    return _WORDS.get(text, text)


def read_document(text: str) -> Any:
    """Text, lists and `Keys`, or None if there is nothing."""
    # A tab counts as a space, unless other lines are indented with spaces: then the parser names its line.
    if not re.search(r"^ *\t[ \t]*[^#\s]", text, re.MULTILINE) or not re.search(
        r"^ +[^#\s]", text, re.MULTILINE
    ):
        text = text.replace("\t", " ")
    try:
        return _Builder(_Loader(re.sub("[\u00a0\u2007\u202f\u3000]", " ", text)).get_event).document()
    except yaml.MarkedYAMLError as fault:
        cause = f"this isn't valid YAML: {fault.problem}"
        if "mapping values" in cause:
            cause += " (check the indentation, and put quotes round text that has a colon)"
        elif "cannot start any token" in cause or "tab" in cause:
            cause += " (indent with spaces, not tabs, and put quotes round text that starts with a sign)"
        mark = fault.problem_mark
        raise InputError(cause, None, *((mark.line + 1, mark.column + 1) if mark else ())) from None
    except yaml.YAMLError:
        raise InputError("this isn't text: it holds a character that YAML forbids") from None


class _Builder:
    def __init__(self, next_event: Callable[[], Any]) -> None:
        self._next = next_event
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._aliased = 0

    def document(self) -> Any:
        found = None
        while not isinstance(event := self._next(), yaml.StreamEndEvent):
            if isinstance(event, yaml.NodeEvent) and (data := self._value(event, 0)):
                if found:
                    raise _error("a second document starts here; remove the --- above it", event)
                found = data
        return found

    def _value(self, event: Any, depth: int) -> Any:
        kind = type(event)
        if kind is yaml.AliasEvent:
            return self._alias(event)
        if event.tag and not _PLAIN_TAGS.fullmatch(event.tag):
            raise _error(
                f"the tag {quoted(event.tag)} would load Python or a file, which is never done", event
            )
        if depth > DEEPEST_NESTING:
            raise _error(f"this is nested more than {DEEPEST_NESTING} deep", event)
        aliased, last = self._aliased, event
        value: Any
        if kind is yaml.ScalarEvent:
            style = event.style or ('"' if event.tag == "tag:yaml.org,2002:str" else None)
            value = _STYLES[style](event.value) if style else event.value
        elif kind is yaml.SequenceStartEvent:
            value = []
            while type(last := self._next()) is not yaml.SequenceEndEvent:
                value.append(self._value(last, depth + 1))
        else:
            value = Keys()
            while type(last := self._next()) is not yaml.MappingEndEvent:
                self._add(value, last, depth + 1)
        if event.anchor:
            self._anchors[event.anchor] = (
                value,
                last.end_mark.index - event.start_mark.index + self._aliased - aliased,
            )
        return value

    def _add(self, keys: Keys, event: Any, depth: int) -> None:
        key = self._value(event, depth)
        if not isinstance(key, str):
            raise _error("a key must be a plain name or number", event)
        keys.append((key, self._value(self._next(), depth), event.start_mark.line + 1))

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self._anchors:
            raise _error(f"no finished anchor above is named {quoted(event.anchor)}", event)
        value, size = self._anchors[event.anchor]
        self._aliased += size
        if self._aliased > MOST_ALIASED:
            raise _error(f"the aliases stand for more than {MOST_ALIASED:,} characters", event)
        return value


def _error(cause: str, event: Any) -> InputError:
    return InputError(cause, None, event.start_mark.line + 1, event.start_mark.column + 1)
