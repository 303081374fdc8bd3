"""What each key of a kind's file may hold, read from its schema, so that forms need know no kind.

Data here is as `read_yaml` gives it: dictionaries, lists, text and None.
"""

import ast
import inspect
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cache, cached_property
from itertools import pairwise
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BeforeValidator
from pydantic.fields import FieldInfo

from rallypoint.scenarios.file.schema import Place
from rallypoint.scenarios.file.sections import Section
from rallypoint.scenarios.kinds import genre_of
from rallypoint.scenarios.settings import Count, Span
from rallypoint.scenarios.values import KeyPath, OneOf


class Sort(Enum):
    TEXT = auto()
    FLAG = auto()
    PLACE = auto()
    WORDS = auto()
    """A list of single values."""
    SECTION = auto()
    NAMED = auto()
    LISTED = auto()
    OPAQUE = auto()
    """Data that no person writes."""


@dataclass(frozen=True)
class Slot:
    sort: Sort
    default: Any = None
    help: str = ""
    is_required: bool = False
    is_optional: bool = False
    """Leaving it out means that there is none, and not that it takes a default."""
    choices: tuple[str, ...] = ()
    """All that its text, its words or its entries' names may be."""
    fields: Mapping[str, "Slot"] = field(default_factory=dict)
    entry: "Slot | None" = None
    readers: tuple[Callable[[Any], Any], ...] = ()
    """In turn, they write out its short forms."""

    @property
    def is_collection(self) -> bool:
        return self.sort in (Sort.NAMED, Sort.LISTED)

    @cached_property
    def holds_places(self) -> bool:
        inner = [self.entry] if self.entry else self.fields.values()
        return self.sort is Sort.PLACE or any(slot.holds_places for slot in inner)

    def inner(self, key: str | int) -> "Slot | None":
        return self.entry or self.fields.get(str(key))

    def at(self, path: KeyPath) -> "Slot | None":
        inner = self.inner(path[0]) if path else None
        return self if not path else inner and inner.at(path[1:])

    def read(self, value: Any) -> Any:
        """The value in its long form. Raises `ValueError` if that much of it is wrong."""
        for reader in self.readers:
            value = reader(value)
        return value

    def opened(self, value: Any) -> Any:
        """A new dictionary or list of what the value holds, even if it is wrong or left out."""
        holder = list if self.sort in (Sort.LISTED, Sort.WORDS) else dict
        if value is None:
            value = self.default or holder()
        if self.sort is Sort.NAMED and isinstance(value, dict) and not self.choices:
            return dict(value)  # It is in its long form, and checking thousands of names would be slow.
        try:
            long = self.read(value)
        except ValueError:
            long = value
        if long == value and isinstance(long, holder):
            return holder(value)
        return plain(long) if isinstance(long, holder) else holder()

    def parts(self, value: Any) -> Iterator[tuple[str | int, Any]]:
        held = self.opened(value)
        return iter(held.items()) if isinstance(held, dict) else enumerate(held)


@cache
def slot_of(kind: str) -> Slot:
    """The whole file of that kind of mission, less the keys that are the program's business."""
    file = genre_of(kind).file
    slot, own = _slot(file, ()), ("version", "kind", *file.file_keys)
    hidden = dict.fromkeys(own, Slot(Sort.OPAQUE))
    return replace(slot, fields={**slot.fields, **hidden}, readers=())


def plain(value: Any) -> Any:
    """A default or a long form, as a file would hold it."""
    if isinstance(value, Span | Count):
        return "-".join(dict.fromkeys(map(plain, value)))
    if isinstance(value, Mapping):
        return {plain(key): plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if isinstance(value, Enum):
        return plain(value.value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:.15g}"
    return value if isinstance(value, str) else None


def _slot(annotation: Any, notes: Sequence[Any], usual: Any = None) -> Slot:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _slot(arguments[0], [*arguments[1:], *notes], usual)
    if origin in (Union, UnionType):
        return replace(_slot(arguments[0], notes, usual), is_optional=NoneType in arguments)
    readers = tuple[Any, ...](note.func for note in reversed(notes) if isinstance(note, BeforeValidator))
    if annotation is Place:
        return Slot(Sort.PLACE)
    if hasattr(annotation, "__pydantic_fields__"):
        long_form = (annotation.long_form,) if issubclass(annotation, Section) else ()
        return Slot(Sort.SECTION, fields=_fields(annotation, usual), readers=readers + long_form)
    if origin in (dict, Mapping):
        if arguments[1] is Any:
            return Slot(Sort.OPAQUE)
        names = _choices([getattr(reader, "keywords", {}).get("key") for reader in readers])
        return Slot(Sort.NAMED, choices=names, entry=_slot(arguments[1], ()), readers=readers)
    if origin in (list, tuple):
        entry = _slot(arguments[0], ())
        if entry.sort is Sort.TEXT:
            return Slot(Sort.WORDS, choices=entry.choices, readers=readers)
        return Slot(Sort.LISTED, entry=entry, readers=readers)
    return Slot(Sort.FLAG) if annotation is bool else Slot(Sort.TEXT, choices=_choices(readers))


def _choices(readers: Sequence[Any]) -> tuple[str, ...]:
    return next((reader.choices for reader in readers if isinstance(reader, OneOf)), ())


def _fields(section: Any, usual: Any) -> dict[str, Slot]:
    infos: dict[str, FieldInfo] = section.__pydantic_fields__
    helps = {key: words for base in reversed(section.__mro__) for key, words in _docstrings(base).items()}
    slots = {}
    for key, info in infos.items():
        default = None if info.is_required() else info.get_default(call_default_factory=True)
        default = getattr(usual, key, default)
        slots[key] = replace(
            _slot(info.annotation, info.metadata, default),
            default=plain(default),
            help=helps.get(key, ""),
            is_required=info.is_required(),
        )
    return slots


@cache
def _docstrings(section: type) -> dict[str, str]:
    """Those that follow the class's fields."""
    if not section.__module__.startswith("rallypoint."):
        return {}
    body = ast.parse(textwrap.dedent(inspect.getsource(section))).body[0]
    return {
        ast.unparse(first.target): " ".join(str(second.value.value).split())
        for first, second in pairwise(ast.iter_child_nodes(body))
        if isinstance(first, ast.AnnAssign)
        and isinstance(second, ast.Expr)
        and isinstance(second.value, ast.Constant)
    }
