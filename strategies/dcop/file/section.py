"""One mapping of a problem file, whose faults say what it is and where."""

from collections.abc import Iterator
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from rallypoint.maps.files import InputError
from rallypoint.scenarios.text import nearest
from rallypoint.scenarios.values import quoted
from rallypoint.strategies.dcop.file.document import Keys

_NOTHING = ("", "~", "null")
_MERGE = "<<"
_VERY_ALIKE = 0.85


class Section:
    """The format's own keys may be in any letter case. Names that the file makes up are taken as they are."""

    __slots__ = ("_entries", "line", "name", "title")

    def __init__(self, kind: str, name: str, data: Any, line: int | None) -> None:
        self.name, self.title, self.line = str(name), f"{kind} {quoted(name)}: " if kind else "", line
        self._entries = {key.lower(): entry for key, entry in self._merged(data, line).items()}

    def __contains__(self, key: str) -> bool:
        return key in self._entries and self._entries[key][0] not in _NOTHING

    def fault(self, cause: str, key: str = "", line: int | None = None) -> InputError:
        at = self._entries[key][1] if key in self._entries else self.line
        return InputError(self.title + cause, None, line or at)

    def line_of(self, key: str) -> int:
        return self._entries[key][1]

    def get(self, key: str) -> Any:
        if key not in self:
            slip = None if key in self._entries else nearest(key, self._entries)
            raise self.fault(
                f"'{key}' is missing" + (f"; is {quoted(slip)} meant for it?" if slip else ""), key
            )
        return self._entries[key][0]

    def text(self, key: str) -> str:
        if not isinstance(value := self.get(key), str):
            raise self.fault(f"'{key}' takes one value, not {_kind(value)}", key)
        return value

    def texts(self, key: str) -> list[str]:
        """A list, of which a single item needs no brackets."""
        value = self.get(key)
        items = [value] if isinstance(value, str) else value
        if isinstance(value, Keys) or not all(isinstance(item, str) for item in items):
            raise self.fault(f"'{key}' takes a list of plain values, such as [a, b]", key)
        return list(items)

    def entries(self, key: str) -> dict[str, tuple[Any, int]]:
        """What a key's mapping holds, each with its line."""
        return self._merged(*self._entries[key]) if key in self else {}

    def sections(self, key: str, kind: str) -> Iterator["Section"]:
        return (Section(kind, name, data, line) for name, (data, line) in self.entries(key).items())

    def refuse_slips(self, *keys: str) -> None:
        """The format allows keys of one's own, but one that is nearly a missing key must be a slip."""
        for other in self._entries:
            if other not in keys and (meant := _meant(other, keys)) and meant not in self._entries:
                raise self.fault(f"unknown key {quoted(other)}; did you mean '{meant}'?", other)

    def _merged(self, data: Any, line: int | None) -> dict[str, tuple[Any, int]]:
        if not isinstance(data, Keys):
            raise InputError(f"{self.title}this takes keys and values, not {_kind(data)}", None, line)
        entries: dict[str, tuple[Any, int]] = {}
        for key, value, at in data:
            if key in entries:
                cause = f"{quoted(key)} is given twice, first on line {entries[key][1]}"
                raise InputError(self.title + cause, None, at)
            entries[key] = value, at
        if _MERGE in entries:
            others, at = entries.pop(_MERGE)
            for other in others if type(others) is list else [others]:
                entries = self._merged(other, at) | entries
        return entries


@lru_cache
def _meant(word: str, keys: tuple[str, ...]) -> str | None:
    return next(iter(get_close_matches(word, keys, 1, _VERY_ALIKE)), None)


def _kind(data: Any) -> str:
    return "a set of keys" if isinstance(data, Keys) else quoted(data or None)
