"""Apply `--set KEY=VALUE` to a scenario."""

import os
from collections.abc import Iterator, Mapping
from typing import Any

from rallypoint.maps.files import InputError
from rallypoint.scenarios.file.documents import read_yaml
from rallypoint.scenarios.file.schema import ScenarioFile
from rallypoint.scenarios.values import Fault, KeyPath, fold, unknown

_TEXT_KEYS = ("title", "description")


def overridden(file: ScenarioFile, settings: Mapping[str, str]) -> tuple[ScenarioFile, dict[KeyPath, str]]:
    """The scenario with the settings applied, and the key under which each changed path was given."""
    if not settings:
        return file, {}
    data, changed = file.as_data(), {}
    for key, text in settings.items():
        try:
            path = _path_of(key, data, file)
            if path == ("kind",):
                raise Fault("an exercise's kind can't be changed")
            is_text = path[-1] in (*_TEXT_KEYS, *file.file_keys)
            if not str(text).strip() and not is_text:
                raise Fault("this needs a value after the =")
            value = text if is_text else read_yaml(str(text)).data
            if path == ("cases",) and value:
                value = os.path.abspath(os.path.expanduser(text))  # noqa: PTH100, PTH111, as pathlib's can raise.
            changed[_put(data, path, value, file.named_sections)] = key
        except (Fault, InputError) as fault:
            raise InputError(fault.cause, f"--set {key}") from None
    try:
        return type(file).checked(data), changed
    except Fault as fault:
        raise blame(fault, changed) or InputError(str(fault), "--set") from None


def blame(fault: Fault, changed: Mapping[KeyPath, str]) -> InputError | None:
    """The fault as an override's, if one touched its key."""
    for path, key in changed.items():
        if path[: len(fault.path)] == fault.path[: len(path)]:
            return InputError(fault.cause if path == fault.path else str(fault), f"--set {key}")
    return None


def _path_of(key: str, data: Mapping[str, Any], file: ScenarioFile) -> tuple[str, ...]:
    words = tuple(fold(word) for word in key.split("."))
    if words[0] in type(file).model_fields:
        return words
    paths = [path for top in data if top not in file.named_sections for path in _paths_in(data[top], (top,))]
    matches = [path for path in paths if path[-len(words) :] == words]
    if len(matches) > 1:
        raise Fault(f"this could be {' or '.join('.'.join(path) for path in matches)}")
    if not matches:
        endings = dict.fromkeys(".".join(path[-len(words) :]) for path in paths)
        raise Fault(unknown("setting", ".".join(words), endings))
    return matches[0]


def _paths_in(value: object, path: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    yield path
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _paths_in(inner, (*path, key))


def _put(data: dict[str, Any], words: tuple[str, ...], value: object, named: tuple[str, ...]) -> KeyPath:
    holder: Any = data
    path: list[str | int] = []
    for word in words[:-1]:
        path.append(_key_in(holder, word, path))
        if isinstance(holder, dict) and word not in holder:
            if len(path) == 2 and path[0] in named:
                raise Fault(unknown("name", word, holder))
            holder[word] = {}
        holder = holder[path[-1]]
    path.append(_key_in(holder, words[-1], path))
    holder[path[-1]] = value
    return tuple(path)


def _key_in(holder: object, word: str, path: list[str | int]) -> str | int:
    if isinstance(holder, dict):
        return word
    if not isinstance(holder, list):
        raise Fault(f"{path[-1]} is a single value, with no keys in it")
    if word not in [str(number + 1) for number in range(len(holder))]:
        raise Fault(f"{path[-1]} is a list of {len(holder)}, numbered from 1")
    return int(word) - 1
