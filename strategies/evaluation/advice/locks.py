"""The commander's locks. One is a comment that starts with `locked`, so it travels with the text."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

from rallypoint.scenarios.guidance.model import Element, Group, Guidance

Part = TypeVar("Part", bound=Element | Group)

_LOCK = re.compile(r"locked\b[\s:,.;]*", re.IGNORECASE)


def is_locked(part: Element | Group) -> bool:
    return bool(_LOCK.match(part.aside))


def with_lock(part: Part, locked: bool) -> Part:
    """Any other comment on its line stays."""
    rest = _LOCK.sub("", part.aside, count=1) if is_locked(part) else part.aside
    return replace(part, aside=f"locked: {rest}".removesuffix(": ") if locked else rest)


def queue_with_locks(guidance: Guidance, agent: str) -> Iterator[Element]:
    """The agent's queue, in which a lock on a group's line has passed to each of its elements."""
    for group in guidance.groups:
        if agent in group.subteam:
            yield from (with_lock(each, True) if is_locked(group) else each for each in group.elements)
