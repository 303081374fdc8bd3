"""Read YAML into plain data, and remember where each key stands.

Keys are folded to one spelling. Every other scalar stays text, since only the schema knows whether `no`
or `007` is a title, a flag or a number. Tags are never acted on.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError
from ruamel.yaml.reader import ReaderError

from rallypoint.maps.files import InputError
from rallypoint.scenarios.values import Fault, KeyPath, fold, quoted

DEEPEST_NESTING = 20
MOST_VALUES = 500_000
"""Counted with every alias written out."""

_NULLS = frozenset({"", "~", "null", "Null", "NULL"})
_MERGE_KEY = "<<"
_ODD_SPACES = str.maketrans(dict.fromkeys("\t\u00a0\u2007\u202f\u3000", " "))
_OTHER_VERSION = re.compile(r"^%YAML.*", re.MULTILINE)

_Place = tuple[int, int]


@dataclass(frozen=True, slots=True)
class Document:
    data: Any
    file: Path | str | None
    places: dict[KeyPath, _Place]

    def error(self, fault: Fault) -> InputError:
        """The fault, placed at its key, or else at the nearest key above it that the file has."""
        path = fault.path
        while path and path not in self.places:
            path = path[:-1]
        return InputError(str(fault), self.file, *self.places.get(path, ()))


def read_yaml(text: str, file: Path | str | None = None, spelling: Callable[[str], str] = fold) -> Document:
    """The one document in the text, with each key in its `spelling`. If it is empty, its data is None."""
    _refuse_mixed_indents(text, file)
    text = with_plain_spaces(text)
    reader = _Reader(YAML(typ="safe", pure=True).parse(text), file, spelling)
    try:
        return reader.document()
    except MarkedYAMLError as fault:
        raise _syntax_error(fault, file) from None
    except ReaderError as fault:
        line = text.count("\n", 0, fault.position) + 1
        raise InputError(f"this isn't text: it holds character {fault.character:#04x}", file, line) from None


def with_plain_spaces(text: str) -> str:
    """The text as the parser is given it."""
    return _OTHER_VERSION.sub("", text.translate(_ODD_SPACES))


def _refuse_mixed_indents(text: str, file: Path | str | None) -> None:
    """A tab counts as one space, which is right only if no other line is indented with spaces."""
    tabbed = re.search(r"^ *\t[ \t]*[^#\s]", text, re.MULTILINE)
    if tabbed and re.search(r"^ +\t*[^#\s]", text, re.MULTILINE):
        cause = "this line is indented with a tab and others with spaces; use one or the other"
        raise InputError(cause, file, text.count("\n", 0, tabbed.start()) + 1, 1)


def _syntax_error(fault: MarkedYAMLError, file: Path | str | None) -> InputError:
    cause = f"this isn't valid YAML: {fault.problem}"
    if "mapping values" in cause:
        cause += " (check the indentation, and put quotes round text that has a colon)"
    elif fault.context and fault.context_mark:
        cause += f", {fault.context} that starts on line {fault.context_mark.line + 1}"
    return InputError(cause, file, fault.problem_mark.line + 1, fault.problem_mark.column + 1)


class _Reader:
    """Builds the data from the parser's events, so that limits apply before anything grows."""

    def __init__(
        self, stream: Iterator[Any], file: Path | str | None, spelling: Callable[[str], str]
    ) -> None:
        self._stream, self._file, self._spelling = stream, file, spelling
        self._places: dict[KeyPath, _Place] = {}
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._values = 0

    def document(self) -> Document:
        found: list[Any] = []
        for event in self._stream:
            if isinstance(event, events.NodeEvent) and (data := self._value(event, ())) is not None:
                if found:
                    raise self._error("a second document starts here; remove the --- above it", event)
                found.append(data)
        return Document(found[0] if found else None, self._file, self._places)

    def _value(self, event: Any, path: KeyPath) -> Any:
        if len(path) > DEEPEST_NESTING:
            raise self._error(f"this is nested more than {DEEPEST_NESTING} deep", event)
        self._places.setdefault(path, _place(event))
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._error(f"no finished anchor above is named {quoted(event.anchor)}", event)
            value, size = self._anchors[event.anchor]
            self._count(size, event)
            return value
        before = self._values
        self._count(1, event)
        if isinstance(event, events.ScalarEvent):
            value = None if event.style is None and event.value in _NULLS else event.value
        elif isinstance(event, events.SequenceStartEvent):
            value = [self._value(item, (*path, index)) for index, item in enumerate(self._members())]
        else:
            value = self._mapping(path)
        if event.anchor:
            self._anchors[event.anchor] = value, self._values - before
        return value

    def _mapping(self, path: KeyPath) -> dict[str, Any]:
        own: dict[str, Any] = {}
        for event in self._members():
            if not isinstance(event, events.ScalarEvent):
                raise self._error("a key must be a plain name", event)
            key = self._spelling(event.value)
            if key in own:
                cause = f"this key is given twice, first on line {self._places[*path, key][0]}"
                raise self._error(str(Fault(cause, *path, key)), event)
            self._places[*path, key] = _place(event)
            own[key] = self._value(next(self._stream), (*path, key))
        merged = own.pop(_MERGE_KEY, [])
        for other in merged if isinstance(merged, list) else [merged]:
            if not isinstance(other, dict):
                cause = f"{_MERGE_KEY} takes a set of keys, not {quoted(other)}"
                raise InputError(cause, self._file, *self._places[*path, _MERGE_KEY])
            own |= {key: value for key, value in other.items() if key not in own}
        return own

    def _members(self) -> Iterator[Any]:
        while not isinstance(event := next(self._stream), events.CollectionEndEvent):
            yield event

    def _count(self, values: int, event: Any) -> None:
        self._values += values
        if self._values > MOST_VALUES:
            raise self._error(f"the file holds more than {MOST_VALUES:,} values, counting its aliases", event)

    def _error(self, cause: str, event: Any) -> InputError:
        return InputError(cause, self._file, *_place(event))


def _place(event: Any) -> _Place:
    return event.start_mark.line + 1, event.start_mark.column + 1
