"""A problem's tables as finite rewards, one table to a set of variables, and the scale of those rewards."""

from math import fsum

import numpy as np

from rallypoint.maps.files import InputError
from rallypoint.strategies.allocation.utilities import NOBODY
from rallypoint.strategies.dcop.problem import Coalition, Floats, Ints, Problem

LARGEST = 1e100
"""Of a finite value, so that no sum overflows."""


class Rewards:
    """A forbidden combination gets a penalty that all the other rewards together can't make up.

    So the best answer breaks as few hard constraints as can be, and a bound holds for the real problem too.
    """

    def __init__(self, problem: Problem) -> None:
        coalitions = [each for each in problem.constraints if isinstance(each, Coalition)]
        spans = [each.utility.impacts(each.agents).values() for each in coalitions]
        reach = fsum(map(fsum, spans))
        stacks = _stacks(problem)
        lows = [np.where(stack > -np.inf, stack, np.inf).min(0) for stack in map(_columns, stacks)]
        lows = [np.where(low < np.inf, low, 0.0) for low in lows]
        for low, stack in zip(lows, map(_columns, stacks), strict=True):
            reach += float(np.maximum(stack.max(0) - low, 0).sum())
        idle = [each.utility.value(NOBODY) for each in coalitions]
        self.least = sum(float(low.sum()) for low in lows) + fsum(idle) - fsum(map(fsum, spans))
        """No assignment that keeps the hard constraints earns less."""
        self.penalty = float(np.ceil(2 * reach) + 1)
        stacks = [
            (scopes, np.where(stack > -np.inf, stack, low - self.penalty))
            for (scopes, stack), low in zip(stacks, lows, strict=True)
        ]
        self.constant = sum(float(stack.sum()) for scopes, stack in stacks if not len(scopes))
        self.stacks = [_merged(scopes, stack) for scopes, stack in stacks if len(scopes)]
        """For each shape, the scopes as columns and the tables along a last axis. The narrowest are first."""
        self._measure([max(span) for span in spans], fsum(map(abs, idle)) + reach)

    def _measure(self, impacts: list[float], magnitude: float) -> None:
        self.whole = not impacts and all((stack == stack.round()).all() for _, stack in self.stacks)
        """Whether every reward is a whole number, so that bounds can be rounded down."""
        self.magnitude = magnitude + sum(float(abs(_columns(each)).max(0).sum()) for each in self.stacks)
        stakes, steps = [np.array(impacts)], [np.array(impacts)]
        for scopes, stack in self.stacks:
            columns = _columns((scopes, stack))
            losses = columns.max(0) - columns
            steps.append(np.where(losses > 0, losses, np.inf).min(0))
            if len(scopes) > 1:
                stakes.append(losses.mean(0))
        self.stake = float(np.median(_positive(stakes)))
        """What a typical factor loses, on average, by not having its best."""
        self.steps = _positive(steps)
        """What each table loses by its second-best value."""


def _positive(arrays: list[Floats]) -> Floats:
    numbers = np.concatenate(arrays)
    numbers = numbers[(numbers > 0) & (numbers < np.inf)]
    return numbers if len(numbers) else np.ones(1)


def _columns(stacked: tuple[Ints, Floats]) -> Floats:
    return stacked[1].reshape(-1, stacked[1].shape[-1])


def _stacks(problem: Problem) -> list[tuple[Ints, Floats]]:
    shapes: dict[tuple[int, ...], list[tuple[tuple[int, ...], Floats, str]]] = {}
    for constraint in problem.constraints:
        if not isinstance(constraint, Coalition):
            scope, table = constraint.scope, constraint.table
            keys = list(zip(table.shape, scope, strict=True))
            if keys != sorted(keys):
                order = sorted(range(len(scope)), key=keys.__getitem__)
                scope, table = tuple(scope[axis] for axis in order), table.transpose(order)
            shapes.setdefault(table.shape, []).append((scope, table, constraint.name))
    stacks = []
    for shape in sorted(shapes, key=lambda shape: (len(shape), shape)):
        scopes, tables, names = zip(*shapes[shape], strict=True)
        stack = np.array(tables, float) * int(problem.sense)
        if not (sound := (abs(stack) <= LARGEST) | (stack == -np.inf)).all():
            name = names[np.argwhere(~sound)[0, 0]]
            raise InputError(f"{name} has a value that is not a number, or a gain beyond {LARGEST:g}")
        stacks.append((np.array(scopes, np.intp).T, np.ascontiguousarray(np.moveaxis(stack, 0, -1))))
    return stacks


def _merged(scopes: Ints, stack: Floats) -> tuple[Ints, Floats]:
    order = np.lexsort(scopes[::-1])
    scopes = scopes[:, order]
    firsts = np.flatnonzero(np.diff(scopes, prepend=-1).any(0))
    return np.ascontiguousarray(scopes[:, firsts]), np.add.reduceat(stack[..., order], firsts, axis=-1)
