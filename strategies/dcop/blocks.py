"""Constraints that are alike, worked on together. This is the only place that does a constraint's Max-Sum.

An array goes in or out for each place in the scope: a row for each value, a column for each constraint.
"""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from rallypoint.strategies.allocation.maxsum import margins
from rallypoint.strategies.allocation.utilities import NOBODY
from rallypoint.strategies.dcop.problem import Coalition, Floats, Ints


class Block(Protocol):
    scopes: Ints
    """A column for each constraint."""

    def values(self, choices: Ints) -> Floats: ...

    def given(self, choices: Ints, out: Sequence[Floats]) -> None:
        """The reward for each value of each variable, while the others keep their choices."""

    def reply(self, offers: Sequence[Floats], out: Sequence[Floats]) -> None:
        """For each value of each variable, the most that the reward and the others' offers can add up to."""


class Tables:
    """Tables of one shape, stacked along a last axis."""

    def __init__(self, scopes: Ints, rewards: Floats) -> None:
        self.scopes, self.rewards = scopes, np.ascontiguousarray(rewards)
        *shape, count = rewards.shape
        self.flat = self.rewards.ravel()
        self.strides = count * np.cumprod([1, *shape[:0:-1]])[::-1, None]
        self._columns = np.arange(count)
        axes = range(len(shape))
        self._rows = [np.arange(shape[axis])[:, None] * self.strides[axis] for axis in axes]
        self._others = [tuple(other for other in axes if other != axis) for axis in axes]
        self._along = [tuple(slice(None) if other == axis else None for other in axes) for axis in axes]

    def entries(self, choices: Ints) -> Ints:
        """Where in `flat` each constraint's reward is."""
        entries: Ints = np.add.reduce(choices[self.scopes] * self.strides) + self._columns
        return entries

    def values(self, choices: Ints) -> Floats:
        return self.flat[self.entries(choices)]

    def given(self, choices: Ints, out: Sequence[Floats]) -> None:
        steps = choices[self.scopes] * self.strides
        firsts = np.add.reduce(steps) + self._columns - steps
        for axis, rows in enumerate(self._rows):
            out[axis][:] = self.flat[firsts[axis] + rows]

    def reply(self, offers: Sequence[Floats], out: Sequence[Floats]) -> None:
        total = self.rewards
        for offer, along in zip(offers, self._along, strict=True):
            total = total + offer[along]
        for axis, others in enumerate(self._others):
            np.subtract(np.maximum.reduce(total, others), offers[axis], out=out[axis])


class Teams:
    """One coalition, whose utility finds its own best teams."""

    def __init__(self, coalition: Coalition) -> None:
        self.scopes = np.array(coalition.scope, np.intp)[:, None]
        self._coalition = coalition

    def values(self, choices: Ints) -> Floats:
        return np.array([self._coalition.value(choices)], float)

    def given(self, choices: Ints, out: Sequence[Floats]) -> None:
        coalition = self._coalition
        team = coalition.team(choices)
        for agent, joining, rewards in zip(coalition.agents, coalition.joining, out, strict=True):
            rewards[:] = coalition.utility.value(team - {agent})
            rewards[joining] = coalition.utility.value(team | {agent})

    def reply(self, offers: Sequence[Floats], out: Sequence[Floats]) -> None:
        coalition = self._coalition
        prices, apart = self._prices(offers)
        most = coalition.utility.best(prices, NOBODY).surplus + sum(apart)
        for axis, margin in enumerate(margins(coalition.utility.best, prices, coalition.agents)):
            without = most - apart[axis] - max(0.0, margin - prices[coalition.agents[axis]])
            out[axis][:] = without
            out[axis][coalition.joining[axis]] = without + margin

    def claim(self, offers: Sequence[Floats], choices: Ints, free: np.ndarray) -> None:
        """Add the best of the free agents to the team, changing their choices and their freedom in place."""
        coalition, prices = self._coalition, self._prices(offers)[0]
        members = list(zip(coalition.agents, coalition.scope, coalition.joining, strict=True))
        on_offer = {agent: prices[agent] for agent, variable, _ in members if free[variable]}
        team = coalition.utility.best(on_offer, coalition.team(choices).difference(on_offer)).team
        for agent, variable, joining in members:
            if agent in team:
                choices[variable], free[variable] = joining, False

    def _prices(self, offers: Sequence[Floats]) -> tuple[dict[str, float], list[float]]:
        """What each agent gives up by joining, and its best offer if it does not."""
        prices, apart = {}, []
        for agent, joining, offer in zip(
            self._coalition.agents, self._coalition.joining, offers, strict=True
        ):
            values = offer[:, 0].tolist()
            within = values.pop(joining)
            apart.append(max(values))
            prices[agent] = apart[-1] - within
        return prices, apart
