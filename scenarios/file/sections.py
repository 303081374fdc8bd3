"""What the sections of a scenario file share: known keys only, short forms, and faults in plain words."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import fields
from functools import cache, partial
from typing import Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from rallypoint.scenarios.values import Fault, as_flag, fold, name, quoted, unknown

_CAUSES = {"missing": "this key is missing", "string_type": "must be text"}


class Section(BaseModel):
    """A set of keys. One that is left empty counts as left out."""

    model_config = ConfigDict(frozen=True, coerce_numbers_to_str=True, defer_build=True)

    @classmethod
    def checked(cls, data: object) -> Self:
        """Raises `Fault` for the first thing that is wrong."""
        try:
            return cls.model_validate(data)
        except ValidationError as errors:
            error = errors.errors(include_url=False)[0]
        cause = error.get("ctx", {}).get("error") or _CAUSES.get(error["type"], error["msg"])
        if isinstance(cause, Fault):
            raise Fault(cause.cause, *error["loc"], *cause.path)
        raise Fault(str(cause), *error["loc"])

    def over(self, defaults: Self) -> Self:
        """This section, with what it leaves out taken from another."""
        own = {key: getattr(self, key) for key in self.model_fields_set}
        inner = {
            key: part.over(getattr(defaults, key)) for key, part in own.items() if isinstance(part, Section)
        }
        return defaults.model_copy(update=own | inner) if own else defaults

    @classmethod
    def long_form(cls, value: Any) -> Any:
        """Write out the section's short form, if it has one."""
        return value

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, value: object) -> dict[str, Any]:
        return _given(cls.long_form(value), _keys_of(cls))


@cache
def _keys_of(section: type[Section]) -> Collection[str]:
    return section.model_fields.keys()


def folded(value: object) -> dict[str, Any]:
    """A set of keys, each in its one spelling."""
    if not isinstance(value, Mapping):
        hint = " (a colon needs a space after it)" if isinstance(value, str) and ":" in value else ""
        raise Fault(f"must be a set of keys and values, not {quoted(value)}{hint}")
    entries = {}
    for key, entry in value.items():
        if fold(key) in entries:
            raise Fault("this key is given twice", fold(key))
        entries[fold(key)] = entry
    return entries


def _given(value: object, keys: Collection[str]) -> dict[str, Any]:
    entries = folded(value)
    for key in entries:
        if key not in keys:
            hint = " (a colon needs a space after it)" if ":" in key else ""
            raise Fault(unknown("key", key, keys) + hint, key)
    return {key: entry for key, entry in entries.items() if entry is not None}


def settings_of(settings: Any) -> BeforeValidator:
    """Treats a dataclass of settings as a section."""
    return BeforeValidator(partial(_given, keys=[field.name for field in fields(settings)]))


def named(what: str, most: int, least: int = 0, key: Callable[[object], str] = name) -> BeforeValidator:
    """For entries under names that the author chooses."""

    def read(value: object, *, key: Callable[[object], str]) -> dict[str, Any]:
        entries = folded(value)
        _check_count(len(entries), what, least, most)
        for word in entries:
            try:
                key(word)
            except ValueError as fault:
                raise Fault(str(fault), word) from None
        return {word: {} if entry is None else entry for word, entry in entries.items()}

    return BeforeValidator(partial(read, key=key))  # The editor looks here for the names to offer.


def listed(what: str, most: int, least: int = 0) -> BeforeValidator:
    """For a list. Words may go without the brackets."""

    def read(value: object) -> list[Any]:
        items = as_list(value)
        _check_count(len(items), what, least, most)
        return items

    return BeforeValidator(read)


def as_list(value: object) -> list[Any]:
    if isinstance(value, str):
        return [word for word in value.split(",") if word.strip()]
    if isinstance(value, list | tuple):
        return list(value)
    return [value] if value else []


def _check_count(count: int, what: str, least: int, most: int) -> None:
    if not least <= count <= most:
        raise Fault(f"must hold from {least} to {most:,} {what}, not {count:,}")


def _switch(value: object) -> object:
    answer = as_flag(value)
    return value if answer is None else {} if answer else None


SWITCH = BeforeValidator(_switch)
"""For an optional section that may be just `yes`, which takes its defaults, or `no`."""
