"""An exercise at one moment of its editing. Each edit makes a new one, so that undoing costs nothing."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, product
from string import ascii_lowercase
from typing import Any, NamedTuple, Self

from rallypoint.maps.ground import Ground, Position
from rallypoint.scenarios import values
from rallypoint.scenarios.editing.slots import Slot, Sort, plain, slot_of
from rallypoint.scenarios.file.layout import Places
from rallypoint.scenarios.file.schema import Place
from rallypoint.scenarios.values import Fault, KeyPath, fold

FACILITIES = ("hospital", "clinic", "warehouse")
SITE_LISTS = ("entries", "stops", "passes", "protects")
"""The keys, in any kind, that list sites by name."""


class Picture(NamedTuple):
    """A picture of the grounds to draw over. Its bottom left corner is at (0, 0), and north is up."""

    png: bytes
    metres_a_pixel: float

    @property
    def pixels(self) -> tuple[int, int]:
        return int.from_bytes(self.png[16:20]), int.from_bytes(self.png[20:24])

    @property
    def metres(self) -> tuple[float, float]:
        return self.pixels[0] * self.metres_a_pixel, self.pixels[1] * self.metres_a_pixel


@dataclass(frozen=True, eq=False)
class Design:
    """It need not be a valid exercise. `data` is as `read_yaml` gives it, and is never changed in place."""

    data: dict[str, Any]
    ground: Ground
    guidance: str | None = None
    """None where it is planned on loading, or the kind takes none."""
    picture: Picture | None = None

    @property
    def kind(self) -> str:
        return fold(self.data.get("kind") or "rescue")

    @property
    def slot(self) -> Slot:
        return slot_of(self.kind)

    @property
    def title(self) -> str:
        return str(self.data.get("title") or self.slot.fields["title"].default)

    def is_same(self, other: Self) -> bool:
        return self.is_on(other) and (self.data, self.guidance) == (other.data, other.guidance)

    def is_on(self, other: Self) -> bool:
        """Whether it has the same map."""
        return self.ground is other.ground and self.picture == other.picture

    def get(self, path: KeyPath) -> Any:
        """The value as it is written, or None."""
        slot: Slot | None = self.slot
        value: Any = self.data
        for key in path:
            if slot is None:
                return None
            value, slot = dict(slot.parts(value)).get(key), slot.inner(key)
        return value

    def opened(self, path: KeyPath) -> Any:
        """What the section or the collection holds, with its short forms written out."""
        slot = self.slot.at(path)
        assert slot
        return slot.opened(self.get(path))

    def sites_in(self, path: KeyPath) -> list[str]:
        """Those named in one of the `SITE_LISTS`."""
        return [fold(each) for each in self.opened(path)] if self.slot.at(path) else []

    def listing(self, path: KeyPath, site: str) -> Self:
        """With the site at the end of one of the `SITE_LISTS`."""
        held = self.opened(path)
        return self.put(path, held | {site: held.get(site, {})} if isinstance(held, dict) else [*held, site])

    def usual(self, path: KeyPath) -> Any:
        """What holds at the path if it is left out. A site takes that from the file's `defaults`."""
        if path[0] == "sites" and len(path) > 3 and (defaults := self.slot.fields.get("defaults")):
            for shared in ((path[2], *path[3:]), (str(path[2]).removesuffix("s"), *path[4:])):
                if slot := defaults.at(shared):
                    return self.get(("defaults", *shared)) or slot.default
        return (slot := self.slot.at(path)) and slot.default

    def put(self, path: KeyPath, value: Any) -> Self:
        """With None, the key or the entry is taken out."""
        return replace(self, data=_put(self.slot, self.data, path, plain(value)))

    def added(self, path: KeyPath, value: Any = None) -> tuple[Self, KeyPath]:
        """With one more entry in that collection, and the entry's path."""
        slot = self.slot.at(path)
        assert slot
        assert slot.entry
        held = self.opened(path)
        key = len(held) if slot.sort is Sort.LISTED else _free_name(slot, str(path[-1]), held)
        empty: Any = {Sort.WORDS: [], Sort.LISTED: [], Sort.TEXT: "1"}.get(slot.entry.sort, {})
        return self.put((*path, key), empty if value is None else value), (*path, key)

    def moved(self, path: KeyPath, place: Any) -> Self:
        """A site that had its title from a point of the map keeps it."""
        design, old, title = self.put(path, place), self.get(path), (*path[:-1], "title")
        if path[0] == "sites" and isinstance(old, str) and not self.get(title):
            return design.put(title, old)
        return design

    def removed(self, path: KeyPath) -> Self:
        """Whatever was placed by a removed site's name stays where it is."""
        return self._repointed(path, None).put(path, None)

    def renamed(self, path: KeyPath, words: str) -> Self:
        """Raises `ValueError` if the name won't do."""
        slot, name = self.slot.at(path[:-1]), values.name(words)
        assert slot
        held = self.opened(path[:-1])
        if name != path[-1] and name in held:
            raise ValueError(f"{name} is the name of another")
        try:
            slot.read({name: held[path[-1]]})
        except Fault as fault:
            raise ValueError(fault.cause) from None
        entries = {name if key == path[-1] else key: each for key, each in held.items()}
        return self.put(path[:-1], entries)._repointed(path, name)

    def walk(self, sort: Sort) -> Iterator[tuple[KeyPath, Any]]:
        """Each value of that sort that is written, with its path."""
        return _walk(self.slot, self.data, (), sort)

    @cached_property
    def positions(self) -> Mapping[KeyPath, Position]:
        """Of each place that can be found on the map."""
        places, found = Places(self.ground, {}), dict[KeyPath, Position]()
        for path, value in sorted(self.walk(Sort.PLACE), key=lambda each: each[0][0] != "sites"):
            site = found.get(("sites", fold(value), "at")) if path[0] != "sites" else None
            with suppress(Fault):
                found[path] = site or places.find(Place.checked(value), *path)
        return found

    def _repointed(self, site: KeyPath, name: str | None) -> Self:
        """With each mention of that site under a new name, or with none."""
        design = self
        if site[:-1] != ("sites",):
            return design
        for path, value in self.walk(Sort.PLACE):
            if path[0] != "sites" and fold(value) == site[-1]:
                design = design.put(path, name or self.get((*site, "at")))
        for path, _ in (*self.walk(Sort.WORDS), *self.walk(Sort.NAMED)):
            if path[-1] in SITE_LISTS and site[-1] in (held := self.sites_in(path)):
                names = {each: name if each == site[-1] else each for each in held}
                if isinstance(entries := self.opened(path), dict):
                    kept: Any = {names[key]: each for key, each in entries.items() if names[key]}
                else:
                    kept = [names[each] for each in held if names[each]]
                design = design.put(path, kept)
        return design


def place_at(position: Position) -> list[str]:
    """To a tenth of a metre, which is finer than any click."""
    return [f"{round(metres, 1):z.10g}" for metres in position]


def singular(key: str) -> str:
    return "agent" if key == "team" else re.sub("ies$", "y", key).removesuffix("s")


def _put(slot: Slot, value: Any, path: KeyPath, new: Any) -> Any:
    held, key = slot.opened(value), path[0]
    old = dict(enumerate(held) if isinstance(held, list) else held).get(key)
    if len(path) > 1:
        inner = slot.inner(key)
        assert inner
        new = _put(inner, old, path[1:], new)
    if isinstance(held, list):
        held[int(key) : int(key) + 1] = [] if new is None else [new]
    elif new is None:
        held.pop(key, None)
    else:
        held[key] = new
    return held


def _walk(slot: Slot, value: Any, path: KeyPath, sort: Sort) -> Iterator[tuple[KeyPath, Any]]:
    if slot.sort is sort:
        yield path, value
    if (slot.fields or slot.entry) and (slot.holds_places or sort is not Sort.PLACE):
        for key, each in slot.parts(value):
            if each is not None and (inner := slot.inner(key)):
                yield from _walk(inner, each, (*path, key), sort)


def _free_name(slot: Slot, collection: str, held: dict[str, Any]) -> str:
    """The next of the last entry's series, or else of a series that the collection allows."""
    series = re.fullmatch(r"(.+_)(\d+)", next(reversed(held), ""))
    stem, digits = (series[1], len(series[2])) if series else (f"{singular(collection)}_", 2)
    if collection == "team" and slot.entry and slot.entry.choices:  # A standard name promises skills.
        stem, digits = "agent_", 1
    numbered = (f"{stem}{number:0{digits}}" for number in count(len(held) + 1))
    lettered = (stem + "".join(word) for size in count(1) for word in product(ascii_lowercase, repeat=size))
    name = next(name for name in numbered if name not in held)
    try:
        slot.read({name: {}})
    except ValueError:
        return next(name for name in lettered if name not in held)
    return name
