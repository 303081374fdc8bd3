"""Putting single orders together from a phrasebook's forms: for the map's menus, and while typing."""

import re
from collections.abc import Collection, Iterator, Mapping
from itertools import islice

from rallypoint.gui.map.layer import AGENT, Command
from rallypoint.scenarios.orders import Form, Phrasebook
from rallypoint.scenarios.words import sentence, spoken

BLANK = re.compile(r"\{(\w+)\}")
MOST_COMPLETIONS = 200


def choices_for(book: Phrasebook, blank: str) -> Collection[str]:
    """Empty for a blank that takes a number or the like."""
    choices = book.blanks[blank]
    return () if callable(choices) else choices


def filled(wording: str, values: Mapping[str, str]) -> str:
    """A blank with no value stays as it is."""
    return BLANK.sub(lambda blank: values.get(blank[1]) or blank[0], wording)


def commands_about(book: Phrasebook, name: str, team: Collection[str]) -> Iterator[Command]:
    """Each form with the name in one of its blanks. Of a site, another may stand for the selected agents."""
    for form in book.forms:
        if not (own := next((each for each in form.blanks if name in choices_for(book, each)), None)):
            continue
        values, words = {own: name}, dict.fromkeys(form.blanks, "…") | {own: spoken(name)}
        if name not in team and (crew := _blank_for_agents(book, form, team)) and crew != own:
            values[crew], words[crew] = AGENT, "them"
        yield Command(sentence(filled(form.wording, words)), filled(form.wording, values))


def _blank_for_agents(book: Phrasebook, form: Form, team: Collection[str]) -> str | None:
    return next((each for each in form.blanks if any(name in team for name in choices_for(book, each))), None)


def completions(book: Phrasebook, typed: str) -> list[str]:
    """Ways to go on from what has been typed, each as far as the next blank."""
    typed = " ".join(typed.split()) + (" " if typed[-1:].isspace() else "")
    found = (way for form in book.forms for way in _ways(book, BLANK.split(form.wording), "", typed.lstrip()))
    return list(dict.fromkeys(islice((way for way in found if way != typed), MOST_COMPLETIONS)))


def _ways(book: Phrasebook, parts: list[str], done: str, rest: str) -> Iterator[str]:
    """`parts` are fixed words and the names of blanks, in turn. `rest` is the typing still unmatched."""
    words, *later = parts
    if not _starts(rest, words):
        if _starts(words, rest):
            yield done + words
        return
    done, rest = done + words, rest[len(words) :]
    if not later:
        return
    blank, *later = later
    if callable(choices := book.blanks[blank]):
        value, space, rest = rest.partition(" ")
        if value and space:
            yield from _ways(book, later, done + value, space + rest)
        return
    for choice in choices:
        if _starts(choice, rest):
            yield done + choice + later[0]
        elif _starts(rest, choice):
            yield from _ways(book, later, done + choice, rest[len(choice) :])


def _starts(text: str, start: str) -> bool:
    return text.lower().replace("_", " ").startswith(start.lower().replace("_", " "))
