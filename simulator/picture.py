"""Facts, and pictures made of them: the field's, the command post's or one agent's.

A fact is an immutable record of one thing's state, looked up by its type and name. An event replaces facts
with newer ones, and a ledger keeps the older ones linked behind, so the picture at any time costs no copy.
"""

import math
from collections.abc import Callable, Iterator
from copy import deepcopy
from typing import Any, NamedTuple, Protocol, Self, TypeVar


class Fact(Protocol):
    """One that also has a `filed_under` property can be looked up by that, with `Picture.filed`."""

    @property
    def name(self) -> str: ...


F = TypeVar("F", bound=Fact)
T = TypeVar("T")
Key = tuple[type[Any], str]


class Entry(NamedTuple):
    fact: Any
    serial: int
    """The number of the event that made the fact. Of two entries for one thing, the higher is the newer."""
    time: float
    """When it entered this ledger."""
    earlier: "Entry | None"


class Index(dict[Key, tuple[str, ...]]):
    """By type and heading, the name of each thing that has ever been filed under it."""

    def __deepcopy__(self, memo: object) -> Self:
        return type(self)(self)


class Ledger(dict[type[Any], dict[str, Entry]]):
    """The newest entry for each thing, by type and name."""

    __slots__ = ("index", "summaries")

    def __init__(self, index: Index | None = None) -> None:
        """Ledgers whose entries may meet in one picture share an index."""
        self.index = Index() if index is None else index
        self.summaries: dict[type[Any], tuple[float, dict[object, Any]]] = {}
        """For a type, when it was last written, and what each function has made of its facts since."""

    def __missing__(self, kind: type[Any]) -> dict[str, Entry]:
        return self.setdefault(kind, {})

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        twin = type(self)(deepcopy(self.index, memo))
        twin.update({kind: entries.copy() for kind, entries in self.items()})
        return twin

    def write(self, fact: Fact, serial: int, time: float) -> Entry:
        kind, name = type(fact), fact.name
        entries = self[kind]
        entries[name] = entry = Entry(fact, serial, time, entries.get(name))
        if kind in self.summaries:
            del self.summaries[kind]
        if heading := getattr(fact, "filed_under", None):
            names = self.index.get((kind, heading), ())
            if name not in names:
                self.index[kind, heading] = tuple(sorted((*names, name)))
        return entry


class Picture:
    """A ledger as it stood at some time, overlaid with anything newer that its holder saw at first hand."""

    __slots__ = ("_ledger", "_seen", "_until")

    def __init__(self, ledger: Ledger, until: float = math.inf, seen: Ledger | None = None) -> None:
        self._ledger = ledger
        self._until = until
        self._seen = Ledger() if seen is None else seen

    def find(self, kind: type[F], name: str) -> F | None:
        entry, seen = self._ledger[kind].get(name), self._seen[kind].get(name)
        while entry is not None and entry.time > self._until:
            entry = entry.earlier
        if seen is not None and (entry is None or seen.serial > entry.serial):
            entry = seen
        return None if entry is None else entry.fact

    def get(self, kind: type[F], name: str) -> F:
        # The steps of `find` are repeated here, as nothing in a mission is called more often.
        entry, seen = self._ledger[kind].get(name), self._seen[kind].get(name)
        while entry is not None and entry.time > self._until:
            entry = entry.earlier
        if seen is not None and (entry is None or seen.serial > entry.serial):
            entry = seen
        if entry is None:
            raise KeyError(f"no {kind.__name__} named {name}")
        return entry.fact  # type: ignore[no-any-return]

    def all(self, kind: type[F]) -> list[F]:
        """Every known fact of a type, in order of name."""
        names = sorted(self._ledger[kind].keys() | self._seen[kind].keys())
        return [fact for name in names if (fact := self.find(kind, name)) is not None]

    def filed(self, kind: type[F], heading: str) -> list[F]:
        """Those of `all` that are filed under the heading, found without a look at the rest."""
        return [
            fact
            for name in self._ledger.index.get((kind, heading), ())
            if (fact := self.find(kind, name)) is not None and fact.filed_under == heading  # type: ignore[attr-defined]
        ]

    def summary(self, kind: type[F], summarise: Callable[[list[F]], T]) -> T:
        """What a pure function makes of `all`. Pictures that are up to date on the type share it."""
        entries, summaries = self._ledger[kind], self._ledger.summaries
        if kind not in summaries:
            summaries[kind] = max((entry.time for entry in entries.values()), default=-math.inf), {}
        written, answers = summaries[kind]
        differs = written > self._until
        for name, seen in self._seen[kind].items():
            differs = differs or name not in entries or seen.serial > entries[name].serial
        if differs:
            return summarise(self.all(kind))
        if summarise not in answers:
            answers[summarise] = summarise(self.all(kind))
        return answers[summarise]  # type: ignore[no-any-return]

    def __iter__(self) -> Iterator[Fact]:
        for kind in sorted(self._ledger.keys() | self._seen.keys(), key=lambda kind: kind.__name__):
            yield from self.all(kind)

    @property
    def until(self) -> float:
        """How far it holds the ledger, apart from what was seen at first hand."""
        return self._until

    def as_of(self, time: float) -> "Picture":
        """The ledger's picture at an earlier time."""
        return Picture(self._ledger, min(time, self._until))
