"""Reading guidance from text, with every name checked against an exercise."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lark import Token, Tree

from rallypoint.maps.files import InputError
from rallypoint.scenarios.guidance.comments import Extent, with_comments
from rallypoint.scenarios.guidance.model import Bound, Constraint, Element, Group, Guidance, Limit, No, Only
from rallypoint.scenarios.guidance.syntax import Remark, quoted, tree_of
from rallypoint.scenarios.guidance.vocabulary import Kind, Vocabulary
from rallypoint.scenarios.model import Briefing
from rallypoint.scenarios.rescue.model import RescueBriefing, guided
from rallypoint.scenarios.text import read_text, with_plain_line_ends

MOST_CHARACTERS = 1_000_000
MOST_BYTES = 4 * (MOST_CHARACTERS + 1)
"""What the longest text takes in UTF-32, with a byte-order mark."""
LONGEST_QUEUE = 2_000
"""Elements for one agent. Matching two queues after an edit takes the product of their lengths."""
LARGEST_NUMBER = 1_000_000


@dataclass(frozen=True, slots=True)
class Reading:
    """What a text says. The guidance is None if there are errors."""

    guidance: Guidance | None
    errors: tuple[Remark, ...] = ()
    tasks: tuple[Token, ...] = ()
    """Where each element's task is written, in the order of the text."""


def parse(
    text: str,
    briefing: Briefing,
    *,
    blocks: Collection[str] | None = (),
    file: str | Path | None = None,
) -> Guidance:
    """The guidance that a text describes, or `InputError` for its first error.

    `blocks` names the blocks known so far, besides the briefing's. None accepts any block's name.
    """
    reading = read(text, guided(briefing), blocks)
    if reading.guidance is None:
        first = reading.errors[0]
        raise InputError(first.cause, file, first.line, first.column)
    return reading.guidance


def read_guidance(path: str | Path, briefing: Briefing, *, blocks: Collection[str] | None = ()) -> Guidance:
    """Parse a file, in any encoding that `read_text` knows."""
    return parse(read_text(path, MOST_BYTES), briefing, blocks=blocks, file=path)


def read(text: str, briefing: RescueBriefing, blocks: Collection[str] | None) -> Reading:
    """Like `parse`, but it returns every error, and raises none."""
    if len(text) > MOST_CHARACTERS:
        cause = f"the guidance is too long: the limit is {MOST_CHARACTERS:,} characters"
        return Reading(None, (Remark(1, 1, 1, cause),))
    text = with_plain_line_ends(text)
    tree = tree_of(text)
    if isinstance(tree, Remark):
        return Reading(None, (tree,))
    reader = _Reader(Vocabulary(briefing, blocks))
    guidance = Guidance(tuple(reader.group(group) for group in _parts(tree)))
    if reader.errors:
        return Reading(None, tuple(sorted(reader.errors)))
    return Reading(with_comments(guidance, text, reader.extents), tasks=tuple(reader.tasks))


def _parts(tree: Tree[Token]) -> list[Any]:
    """A rule's children, whose types the grammar fixes."""
    return tree.children


class _Reader:
    """Walks a parse tree in the order of the text. It notes each error and carries on."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.errors: list[Remark] = []
        self.extents: list[Extent] = []
        self.tasks: list[Token] = []
        self._vocabulary = vocabulary
        self._queued: Counter[str] = Counter()

    def group(self, tree: Tree[Token]) -> Group:
        *names, colon = (part for part in _parts(tree) if isinstance(part, Token))
        elements = _parts(tree)[len(names) + 1 :]
        self._note_extent(names[0], colon)
        subteam: dict[str, None] = {}
        for token in names:
            agent = self._name(Kind.AGENT, token)
            if agent in subteam:
                self._object(token, f"{quoted(token)} is named twice in this subteam")
            elif self._queued[agent] <= LONGEST_QUEUE < self._queued[agent] + len(elements):
                self._object(token, f"{quoted(token)} has too many elements: the limit is {LONGEST_QUEUE:,}")
            subteam[agent] = None
        self._queued.update(dict.fromkeys(subteam, len(elements)))
        return Group(tuple(subteam), tuple(map(self._element, elements)))

    def _element(self, tree: Tree[Token]) -> Element:
        opening, task, constraints, bound, closing = _parts(tree)
        self._note_extent(opening, closing)
        self.tasks.append(task)
        return Element(
            self._name(Kind.TASK, task),
            tuple(map(self._constraint, _parts(constraints))) if constraints else (),
            self._bound(bound) if bound else None,
        )

    def _constraint(self, tree: Tree[Token]) -> Constraint:
        if tree.data == "limit":
            _, name, number, _ = _parts(tree)
            uses = self._number(number, "a count of uses")
            if not uses.is_integer():
                self._object(number, "a count of uses must be a whole number")
            return Limit(self._name(Kind.CAPABILITY, name), int(uses))
        operator, _, *tokens, _ = _parts(tree)
        names = tuple(self._name(Kind.CAPABILITY, token) for token in tokens)
        return Only(names) if self._name(Kind.OPERATOR, operator) == "only" else No(names)

    def _bound(self, tree: Tree[Token]) -> Bound | None:
        comparison, number = _parts(tree)
        minutes = self._number(number, "a time bound")
        if comparison:
            return Bound(comparison == ">", minutes)
        if minutes:
            more, fewer = f">{minutes:g} (more minutes remain)", f"<{minutes:g} (fewer remain)"
            self._object(number, f"a time bound needs a direction: write {more} or {fewer}, or 0 for none")
        return None

    def _number(self, token: Token, what: str) -> float:
        if "," in token:
            self._object(token, f"{quoted(token)} is ambiguous: write it with a decimal point or no comma")
        elif token.startswith("-"):
            self._object(token, f"{what} can't be negative")
        elif float(token) > LARGEST_NUMBER:
            self._object(token, f"{what} can't be more than {LARGEST_NUMBER:,}")
        else:
            return float(token)
        return 0.0

    def _name(self, kind: Kind, token: Token) -> str:
        name = self._vocabulary.find(kind, token)
        if name is None:
            self._object(token, self._vocabulary.objection(kind, token))
        return name or str(token)

    def _note_extent(self, first: Token, last: Token) -> None:
        self.extents.append(Extent(first.line or 1, last.line or 1))

    def _object(self, token: Token, cause: str) -> None:
        self.errors.append(Remark.at(token, cause))
