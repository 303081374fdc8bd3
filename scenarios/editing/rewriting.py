"""Make a YAML text say new data, and leave every line that needn't change as its author typed it.

ruamel's own round trip lays the whole file out afresh, and drops a section's comment with the entry before
it. So the edits are spliced in at the places that its parser reports.
"""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any

from ruamel.yaml import YAML, events

from rallypoint.maps.files import InputError
from rallypoint.scenarios.file.documents import read_yaml, with_plain_spaces
from rallypoint.scenarios.values import fold

WIDEST_LINE = 100

_PLAIN = re.compile(r"(?!null$)-?\w[\w .%'/()&+-]*(?<! )", re.IGNORECASE)
_Splice = tuple[int, int, str]


def rewritten(text: str, data: dict[str, Any]) -> str:
    """A text that `read_yaml` reads as the data, with all comments but those inside a deleted entry."""
    text = with_plain_spaces(text).removesuffix("\n") + "\n"
    old = read_yaml(text).data
    source = _Source(text)
    if old == data:
        return text
    # A change to an anchor's value reaches its aliases, unless they are written out.
    for keeps_aliases in (True, False):
        if source.root and source.root.is_block and isinstance(old, dict):
            attempt = _spliced(text, _Patch(source, keeps_aliases).mapping(source.root, old, data))
            with suppress(InputError):
                if read_yaml(attempt).data == data:
                    return attempt
    comments = "".join(f"{comment}\n" for comment in source.comments(0, len(text)))
    return comments + "".join(_entry(key, value, 0) for key, value in data.items())


@dataclass(slots=True)
class _Node:
    start: int
    end: int
    event: Any
    children: list["_Node"] = field(default_factory=list)
    has_alias: bool = False

    @property
    def is_block(self) -> bool:
        return bool(self.children) and not self.event.flow_style


class _Source:
    def __init__(self, text: str) -> None:
        self.text, self._bare = text, list(text)
        self._stream = YAML(typ="safe", pure=True).parse(text)
        nodes = [self._node(event, 0) for event in self._stream if isinstance(event, events.NodeEvent)]
        self.root = next((node for node in nodes if node.children), None)

    def comments(self, start: int, end: int) -> list[str]:
        return re.findall("#.*", "".join(self._bare[start:end]))

    def line_start(self, index: int) -> int:
        return self.text.rfind("\n", 0, index) + 1

    def line_end(self, index: int) -> int:
        return self.text.index("\n", index) + 1

    def _node(self, event: Any, after: int) -> _Node:
        start, end = event.start_mark.index, event.end_mark.index
        node = _Node(start, end, event, has_alias=isinstance(event, events.AliasEvent))
        if isinstance(event, events.CollectionStartEvent):
            while not isinstance(inner := next(self._stream), events.CollectionEndEvent):
                node.children.append(self._node(inner, node.children[-1].end if node.children else start))
            node.end = node.children[-1].end if node.is_block else inner.end_mark.index
            node.has_alias = any(child.has_alias for child in node.children)
        elif start == end:  # The parser puts an empty value at whatever comes next.
            colon = re.compile(" *:").match(self.text, after)
            node.start = node.end = colon.end() if colon else after
        else:
            node.end = start + len(self.text[start:end].rstrip())
            self._bare[start : node.end] = " " * (node.end - start)
        return node


@dataclass(frozen=True, slots=True)
class _Patch:
    source: _Source
    keeps_aliases: bool

    def mapping(self, node: _Node, old: dict[str, Any], new: dict[str, Any]) -> Iterator[_Splice]:
        source, keys = self.source, node.children[::2]
        own = [fold(key.event.value) for key in keys]
        indent = keys[0].start - source.line_start(keys[0].start)
        renamed = {was: now for was, now in zip(old, new, strict=False) if was not in new and now not in old}
        for name, key, value in zip(own, keys, node.children[1::2], strict=True):
            if name in renamed:
                yield key.start, key.end, _inline(renamed[name])
            if (now := renamed.get(name, name)) in new:
                yield from self._value(key.end, ":", value, old[name], new[now], indent)
            else:
                yield source.line_start(key.start), source.line_end(value.end), ""
        kept = {renamed.get(name, name) for name in own}
        end = source.line_end(node.end)
        yield end, end, "".join(_entry(key, value, indent) for key, value in new.items() if key not in kept)

    def _sequence(self, node: _Node, old: list[Any], new: list[Any]) -> Iterator[_Splice]:
        source = self.source
        dashes = [source.text.rindex("-", 0, child.start) for child in node.children]
        indent = dashes[0] - source.line_start(dashes[0])
        end = source.line_start(dashes[0])
        matcher = SequenceMatcher(None, list(map(repr, old)), list(map(repr, new)), autojunk=False)
        for _, first, last, new_first, new_last in matcher.get_opcodes():
            for was, now in zip_longest(range(first, last), range(new_first, new_last)):
                if was is None:
                    yield end, end, f"{' ' * indent}- {_inline(new[now])}\n"
                    continue
                child = node.children[was]
                end = source.line_end(child.end)
                if now is None:
                    yield source.line_start(dashes[was]), end, ""
                else:
                    yield from self._value(dashes[was], "-", child, old[was], new[now], indent)

    def _value(
        self, start: int, mark: str, node: _Node, old: Any, new: Any, indent: int
    ) -> Iterator[_Splice]:
        """`start` is where its colon or its dash stands."""
        if old == new and (self.keeps_aliases or not node.has_alias):
            return
        if node.is_block and new and type(old) is type(new):
            if isinstance(new, list):
                yield from self._sequence(node, old, new)
                return
            if mark == ":" or fold(node.children[0].event.value) in new:  # Or its dash would go too.
                yield from self.mapping(node, old, new)
                return
        line, end = self.source.line_start(start), self.source.line_end(node.end)
        if comments := self.source.comments(start, node.end):
            yield line, line, "".join(f"{' ' * indent}{comment}\n" for comment in comments)
        first, *rest = _lines(new, indent) if mark == ":" else [f" {_inline(new)}"]
        yield start, node.end, mark + first
        yield end, end, "".join(f"{each}\n" for each in rest)


def _spliced(text: str, splices: Iterator[_Splice]) -> str:
    pieces, done = [], 0
    for start, end, words in sorted(splices, key=lambda splice: splice[:2]):
        pieces += [text[done:start], words]
        done = end
    return "".join(pieces) + text[done:]


def _entry(key: str, value: Any, indent: int) -> str:
    return f"{' ' * indent}{_inline(key)}:" + "\n".join(_lines(value, indent)) + "\n"


def _lines(value: Any, indent: int) -> list[str]:
    """What follows the key's colon, and any lines below it."""
    short = _inline(value)
    if value and (indent == 0 or indent + len(short) > WIDEST_LINE):
        if isinstance(value, dict):
            return ["", *(_entry(key, each, indent + 2)[:-1] for key, each in value.items())]
        if isinstance(value, list) and isinstance(value[0], dict):
            return ["", *(f"{' ' * indent}  - {_inline(each)}" for each in value)]
    return [f" {short}"]


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_inline(key)}: {_inline(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    if value is None:
        return "~"
    if _PLAIN.fullmatch(value):
        return str(value)
    quoted = json.dumps(value, ensure_ascii=False)
    return "".join(each if each.isprintable() else f"\\U{ord(each):08x}" for each in quoted)
