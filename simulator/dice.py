"""Named dice: each outcome is a pure function of the seed and a key, whatever order they are rolled in."""

from collections.abc import Mapping, Sequence
from hashlib import blake2b
from typing import Any

from rallypoint.maps.shared import Shared
from rallypoint.scenarios.settings import Count, Span

Pins = Mapping[str, Any]
"""Outcomes that override the dice, by key, such as ``{"casualties/site_03": 2, "block/17": True}``."""


class Dice(Shared):
    """A key is a path of names, such as ``failure/site_01/gas_main/leak/weld/0/2``."""

    def __init__(self, seed: int | str, pins: Pins | None = None) -> None:
        self._seed = f"{seed}/"
        self._pins = dict(pins or {})

    def roll(self, key: str) -> float:
        """A number from 0 up to 1. Pins hold outcomes, not rolls, so they don't apply."""
        digest = blake2b((self._seed + key).encode(), digest_size=8).digest()
        return (int.from_bytes(digest) >> 11) / (1 << 53)

    def happens(self, key: str, chance: float) -> bool:
        if key in self._pins:
            return bool(self._pins[key])
        return chance > 0 and self.roll(key) < chance

    def within(self, key: str, span: Span, rolled_as: str | None = None) -> float:
        """`rolled_as` names the roll, where that must outlast the key by which it is pinned."""
        if key in self._pins:
            return float(self._pins[key])
        return span.low + (span.high - span.low) * self.roll(rolled_as or key)

    def count(self, key: str, count: Count) -> int:
        if key in self._pins:
            return int(self._pins[key])
        return count.low + int((count.high - count.low + 1) * self.roll(key))

    def pick(self, key: str, names: Sequence[str], count: Count) -> tuple[str, ...]:
        """Some of the names, in their own order."""
        if key in self._pins:
            return tuple(self._pins[key])
        chosen = sorted(names, key=lambda name: self.roll(f"{key}/{name}"))[: self.count(key, count)]
        return tuple(name for name in names if name in chosen)
