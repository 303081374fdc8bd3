"""Single orders as a commander types them, one a line, such as `pin boat_1 to task_7`.

Each kind of mission says which forms it takes. Case, spaces for underscores and a full stop don't count.
"""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from rallypoint.maps.files import InputError
from rallypoint.scenarios.text import nearest, with_plain_line_ends
from rallypoint.scenarios.values import fold, quoted, unknown
from rallypoint.scenarios.words import spoken

MOST_ORDERS = 1_000
LONGEST_ORDER = 200
INJECT = "inject"
"""An order with this verb is the instructor's, who changes the field, and not the commander's."""
LATER = " at minute {time}"
"""The ending that puts any inject off to a set time."""

Blank = Collection[str] | Callable[[str], Any]
"""What may fill a blank: one of some names, or whatever a reader takes without raising `ValueError`."""

_BLANK = re.compile(r"\{(\w+)\}")


@dataclass(frozen=True)
class Form:
    """Its wording is stored in records, so it never changes once it is released."""

    wording: str
    """Lower-case words and named blanks, such as "pin {agent} to {task}". It starts with a verb."""
    help: str

    @cached_property
    def blanks(self) -> tuple[str, ...]:
        return tuple(_BLANK.findall(self.wording))

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        return re.compile(_BLANK.sub(r"(?P<\1>.+?)", self.wording), re.IGNORECASE)

    @property
    def verb(self) -> str:
        return self.wording.split()[0]

    @property
    def usage(self) -> str:
        return _BLANK.sub(lambda blank: blank[1].upper(), self.wording)


class Order(NamedTuple):
    form: Form
    values: Mapping[str, Any]
    """By the name of the blank."""


class Line(NamedTuple):
    number: int
    words: str


@dataclass(frozen=True, slots=True)
class Phrasebook:
    """The orders that can be given at one moment."""

    forms: Sequence[Form]
    blanks: Mapping[str, Blank]

    def recognises(self, text: str) -> bool:
        """Whether the text is meant as orders. Guidance is not: it has a colon after its first names."""
        lines = [line.words for line in _lines(text)]
        is_verb = bool(lines) and any(form.verb == fold(lines[0].split()[0]) for form in self.forms)
        return is_verb and not any(":" in line for line in lines)

    def read(self, line: Line) -> Order:
        """Raises `InputError` if it makes no sense."""
        try:
            return Order(*self._order(line.words))
        except ValueError as fault:
            raise InputError(str(fault), line=line.number) from None

    def _order(self, line: str) -> tuple[Form, dict[str, Any]]:
        if len(line) > LONGEST_ORDER:
            raise ValueError(f"an order is at most {LONGEST_ORDER} characters long")
        faults = []
        # The most fixed words first, so that "add entry X" is not taken for "add {agent}".
        for form in sorted(self.forms, key=lambda form: -len(_BLANK.sub("", form.wording))):
            if found := form.pattern.fullmatch(line):
                try:
                    return form, {blank: self._fill(blank, found[blank]) for blank in form.blanks}
                except ValueError as fault:
                    faults.append(fault)
        if faults:
            raise faults[0]
        if not self.forms:
            raise ValueError("this kind of mission takes no single orders")
        verb = nearest(line.split()[0], {form.verb for form in self.forms})
        likely = [form for form in self.forms if form.verb == verb] or self.forms
        raise ValueError(
            f"{quoted(line)} is no order; write {' or '.join(f'`{form.usage}`' for form in likely)}"
        )

    def _fill(self, blank: str, text: str) -> Any:
        choices = self.blanks[blank]
        if callable(choices):
            try:
                return choices(text)
            except ValueError as fault:
                raise ValueError(f"the {spoken(blank)} {fault}") from None
        if text in choices:
            return text
        alike = [name for name in choices if spoken(fold(name)) == spoken(fold(text))]
        if len(alike) != 1:
            raise ValueError(unknown(spoken(blank), text, choices))
        return alike[0]


def order_lines(text: str) -> list[Line]:
    """The orders alone, without comments or empty lines."""
    lines = list(islice(_lines(text), MOST_ORDERS + 1))
    if len(lines) > MOST_ORDERS:
        raise InputError(f"at most {MOST_ORDERS:,} orders can be sent at once", line=lines[-1].number)
    return lines


def plain_orders(text: str) -> str:
    return "\n".join(line.words for line in order_lines(text))


def is_inject(text: object) -> bool:
    """Of an edit, which may be guidance instead."""
    lines = [line.words for line in _lines(text)] if isinstance(text, str) else []
    return bool(lines) and all(fold(line.split()[0]) == INJECT and ":" not in line for line in lines)


def injects_after(edits: Iterable[tuple[float, object]], minute: float) -> list[str]:
    """Those given later than that minute, each worded so that it can be given then to the same effect."""
    return [
        line.words if " at minute " in line.words.lower() else line.words + LATER.format(time=time)
        for time, text in edits
        if time > minute and is_inject(text)
        for line in _lines(str(text))
    ]


def _lines(text: str) -> Iterator[Line]:
    for number, line in enumerate(with_plain_line_ends(text).split("\n"), 1):
        if words := " ".join(line.partition("#")[0].split()).rstrip(".; "):
            yield Line(number, words)
