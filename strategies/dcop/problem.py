"""A constraint optimisation problem: give each variable a value, for the best sum of the constraints."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from math import fsum, inf

import numpy as np
from numpy.typing import NDArray

from rallypoint.maps.files import InputError
from rallypoint.strategies.allocation.utilities import Team, Utility

Value = str | int | float | bool | None
Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Choices = Sequence[int] | Ints
"""For each variable, the place of its value in its domain."""


class Sense(IntEnum):
    """The factor that turns a constraint's value into a reward."""

    MIN = -1
    MAX = 1


@dataclass(frozen=True, slots=True)
class Variable:
    name: str
    domain: Sequence[Value]


@dataclass(frozen=True, slots=True, eq=False)
class Constraint:
    name: str
    scope: tuple[int, ...]
    """Places in the problem's variables."""
    table: Floats
    """An axis for each variable of the scope. An infinite cost forbids the combination."""

    def value(self, choices: Choices) -> float:
        return float(self.table[tuple(choices[variable] for variable in self.scope)])


@dataclass(frozen=True, slots=True)
class Coalition:
    """A constraint that depends only on who joins it, and so needs no table however many could."""

    name: str
    scope: tuple[int, ...]
    agents: tuple[str, ...]
    """What the utility calls each variable of the scope."""
    joining: tuple[int, ...]
    """The choice by which each joins."""
    utility: Utility

    def team(self, choices: Choices) -> Team:
        members = zip(self.agents, self.scope, self.joining, strict=True)
        return frozenset(agent for agent, variable, joining in members if choices[variable] == joining)

    def value(self, choices: Choices) -> float:
        return self.utility.value(self.team(choices))


@dataclass(frozen=True, slots=True)
class Problem:
    variables: tuple[Variable, ...]
    constraints: tuple[Constraint | Coalition, ...]
    sense: Sense = Sense.MAX

    def __post_init__(self) -> None:
        sizes = [len(variable.domain) for variable in self.variables]
        if 0 in sizes:
            raise InputError(f"{self.variables[sizes.index(0)].name} has no value to take")
        for constraint in self.constraints:
            name, scope = constraint.name, constraint.scope
            if len(set(scope)) < len(scope) or not all(0 <= variable < len(sizes) for variable in scope):
                raise InputError(f"{name} names a variable twice, or one that the problem lacks")
            if isinstance(constraint, Coalition):
                if self.sense is Sense.MIN or not scope:
                    raise InputError(f"the coalition {name} needs an agent, and a problem that maximises")
            elif constraint.table.shape != tuple(sizes[variable] for variable in scope):
                raise InputError(f"the table of {name} does not match its variables' domains")

    def value(self, choices: Choices) -> float:
        return fsum(constraint.value(choices) for constraint in self.constraints)

    def broken(self, choices: Choices, infinity: float = inf) -> list[str]:
        """The constraints whose cost is infinite, or is the number that stands for that."""
        return [
            each.name
            for each in self.constraints
            if -self.sense * each.value(choices) in (inf, abs(infinity))
        ]
