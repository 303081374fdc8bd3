"""Plain data back into events, trusting nothing: each value must be what its annotation says."""

import reprlib
from collections.abc import Callable, Container, Mapping
from dataclasses import MISSING
from enum import Enum
from functools import partial
from types import NoneType, UnionType
from typing import Any, NoReturn, Union, get_args, get_origin

from rallypoint.maps.files import InputError
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.guidance.parsing import parse
from rallypoint.scenarios.model import Briefing
from rallypoint.simulator.events import Event
from rallypoint.simulator.picture import Fact
from rallypoint.simulator.records.names import CLASSES, NAMES, TAG, Field, fields_of
from rallypoint.simulator.records.numbering import Renumbering
from rallypoint.simulator.strategy import POST

Read = Callable[[Any], Any]

LARGEST_NUMBER = 1e18


class Decoder:
    """Decodes one record's events, in order. Its `InputError` names no file, which the caller knows."""

    def __init__(self, briefing: Briefing, renumbering: Renumbering) -> None:
        self._briefing = briefing
        self._plans: dict[type[Any], dict[str, tuple[Field, Read]]] = {}
        self._guidances: list[Guidance] = []
        agent, site = (
            partial(_named, {*briefing.team, POST}, "agent"),
            partial(_named, briefing.sites, "site"),
        )
        legs = _each(_then(_whole, renumbering.leg))
        self._references: Mapping[tuple[str, Any], Read] = {
            ("agent", str): agent,
            ("agents", tuple[str, ...]): _each(agent),
            ("site", str): site,
            ("site", str | None): _optional(site),
            ("legs", tuple[int, ...]): legs,
            ("trail", tuple[tuple[int, ...], ...]): _each(legs),
            ("road", int): _then(_whole, renumbering.road),
            ("junction", int): _then(_whole, renumbering.junction),
        }
        """In any class, a field with one of these stored names and types refers to the exercise."""
        self.event: Callable[[Any], Event] = self._reader(Event)

    def _reader(self, annotation: Any) -> Read:
        origin, parts = get_origin(annotation), get_args(annotation)
        if origin in (Union, UnionType):
            kinds = tuple(part for part in parts if part is not NoneType)
            read = self._reader(kinds[0]) if len(kinds) == 1 else self._one_of(kinds)
            return _optional(read) if NoneType in parts else read
        if origin is Mapping:
            return _then(_each(partial(_fixed, [self._reader(part) for part in parts])), dict)
        if origin is tuple and parts[-1] is ...:
            return _each(self._reader(parts[0]))
        if origin is tuple:
            return partial(_fixed, [self._reader(part) for part in parts])
        if annotation in _PLAIN:
            return _PLAIN[annotation]
        if annotation is Guidance:
            return self._guidance
        return partial(_member, annotation) if issubclass(annotation, Enum) else self._one_of((annotation,))

    def _one_of(self, kinds: tuple[Any, ...]) -> Read:
        if kinds == (Fact,):
            kinds = tuple(kind for kind in NAMES if hasattr(kind, "name"))
        return partial(
            self._object, {name: kind for name, kind in CLASSES.items() if issubclass(kind, kinds)}
        )

    def _object(self, kinds: Mapping[str, type[Any]], data: Any) -> Any:
        if type(data) is not dict or type(name := data.get(TAG)) is not str:
            _refuse(data, "an object with a type")
        if name not in CLASSES:
            raise InputError(f"this Rallypoint knows no {reprlib.repr(name)}: a newer one may, so upgrade it")
        if name not in kinds:
            raise InputError(f"{name} does not belong here")
        plan, values = self._plan(kinds[name]), {}
        for stored, (field, read) in plan.items():
            if stored in data:
                try:
                    values[field.name] = read(data[stored])
                except InputError as fault:
                    raise InputError(f"{name}.{stored}: {fault}") from None
            elif field.default is MISSING:
                raise InputError(f"{name}.{stored} is missing")
        if len(data) > len(values) + 1:
            extra = reprlib.repr(min(data.keys() - plan.keys() - {TAG}))
            raise InputError(f"this Rallypoint knows no {extra} in {name}: a newer one may, so upgrade it")
        return kinds[name](**values)

    def _plan(self, kind: type) -> dict[str, tuple[Field, Read]]:
        if kind not in self._plans:
            self._plans[kind] = {
                f.stored: (f, self._references.get((f.stored, f.annotation)) or self._reader(f.annotation))
                for f in fields_of(kind)
            }
        return self._plans[kind]

    def _guidance(self, data: Any) -> Guidance:
        if type(data) is str:
            self._guidances.append(parse(data, self._briefing, blocks=None))
            return self._guidances[-1]
        if not 0 <= _whole(data) < len(self._guidances):
            _refuse(data, "the number of earlier guidance")
        return self._guidances[int(data)]


def _refuse(data: Any, wanted: str) -> NoReturn:
    raise InputError(f"{reprlib.repr(data)} is not {wanted}")


def _text(data: Any) -> str:
    return data if type(data) is str else _refuse(data, "text")


def _truth(data: Any) -> bool:
    return data if type(data) is bool else _refuse(data, "true or false")


def _whole(data: Any) -> int:
    return data if type(data) is int and abs(data) < LARGEST_NUMBER else _refuse(data, "a whole number")


def _number(data: Any) -> Any:
    return data if type(data) in (float, int) and abs(data) < LARGEST_NUMBER else _refuse(data, "a number")


_PLAIN: Mapping[Any, Read] = {str: _text, bool: _truth, int: _whole, float: _number}


def _member(kind: type[Enum], data: Any) -> Enum:
    try:
        return kind(data)
    except ValueError:
        _refuse(data, f"one of {', '.join(str(member.value) for member in kind)}")


def _named(known: Container[str], what: str, data: Any) -> Any:
    return data if _text(data) in known else _refuse(data, f"the name of any {what} in the exercise")


def _fixed(reads: list[Read], data: Any) -> tuple[Any, ...]:
    if type(data) is not list or len(data) != len(reads):
        _refuse(data, f"a list of {len(reads)}")
    return tuple([read(item) for read, item in zip(reads, data, strict=True)])


def _each(read: Read) -> Read:
    return lambda data: tuple(map(read, data)) if type(data) is list else _refuse(data, "a list")


def _optional(read: Read) -> Read:
    return lambda data: None if data is None else read(data)


def _then(first: Read, second: Read) -> Read:
    return lambda data: second(first(data))
