"""A patrol as the simulator uses it. The three kinds differ only in what a post is."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from rallypoint.scenarios.model import Briefing
from rallypoint.scenarios.patrol.games.operations import Effect

MUSTER_SHARE = 0.8
"""So much of a shift has passed when the attack comes."""
UNIT = "unit"
"""The crew of every unit and post, where all units are alike."""


class Stake(NamedTuple):
    """What an attack on one target is worth. None of it is negative."""

    value: float
    """The defender loses this if it succeeds,"""
    gain: float
    """and the attacker gains this."""
    reward: float = 0.0
    """The defender gains this if it is stopped,"""
    penalty: float = 0.0
    """and the attacker loses this."""

    def valued_at(self, value: float) -> "Stake":
        """The attacker's gain changes in proportion."""
        if value == self.value:
            return self
        return self._replace(value=value, gain=value * (self.gain / self.value if self.value else 1.0))

    @property
    def payoffs(self) -> tuple[float, float, float, float]:
        return self.reward, -self.value, -self.penalty, self.gain


@dataclass(frozen=True, slots=True)
class Post:
    """One unit's work for one shift: a checkpoint, a tour or an operation."""

    name: str
    title: str
    stops: tuple[int, ...]
    """The junctions at which the unit calls, in order. It stays at the last."""
    crew: str = UNIT
    road: int | None = None
    """The road that a checkpoint closes."""
    sites: tuple[str, ...] = ()
    """The targets on a tour, or those that an operation protects."""
    effects: tuple[Effect, ...] = ()


class Habit(StrEnum):
    """How the attacker chooses. None of them sees the draw of the shift that he attacks."""

    watchful = "watchful"
    learning = "learning"
    erring = "erring"
    adding = "adding"


class Attacker(NamedTuple):
    habit: Habit
    shifts_watched: int
    error: float
    """One who errs is e times less likely to pick an attack that is worse by this share of the top prize."""


@dataclass(frozen=True, eq=False)
class PatrolBriefing(Briefing):
    targets: Mapping[str, Stake]
    entries: tuple[str, ...]
    posts: Mapping[str, Post]
    crews: Mapping[str, str]
    """For each unit, which posts it can hold."""
    reserves: frozenset[str]
    shifts: int
    shift_minutes: float
    attacker: Attacker

    def start_of(self, shift: int) -> float:
        """Shifts count from 1."""
        return (shift - 1) * self.shift_minutes

    def attack_time(self, shift: int) -> float:
        return (shift - 1 + MUSTER_SHARE) * self.shift_minutes

    def shift_at(self, time: float) -> int:
        return min(int(time / self.shift_minutes + 1e-9) + 1, self.shifts)

    def junction_of(self, place: str) -> int:
        """An entry point is a site, or the end of a road where its checkpoint would stand."""
        return self.sites[place].junction if place in self.sites else self.posts[place].stops[0]
