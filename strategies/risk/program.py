"""An agent's problem with the states eliminated: a convex program in its controls, each scaled to ±1."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from rallypoint.maps.files import InputError
from rallypoint.strategies.risk.plans import clearances, follow, grazes
from rallypoint.strategies.risk.problem import Agent, Array

SAFE_DEVIATIONS = 40.0
"""So far out, the normal tail is 0 in floating point."""
LARGEST = 1e60
"""Beyond this, products with a price could overflow."""


@dataclass(frozen=True, slots=True, eq=False)
class Program:
    """With scaled controls v, the cost is `constant + slope @ v + v @ curvature @ v / 2`.

    The slacks `room + rows @ v` must stay positive. The hazards' come first, and then the controls' bounds.
    A hazard is `offset + sharpness * slack` standard deviations away.
    In a stack of programs of one shape, every array has one more axis in front.
    """

    constant: Array
    slope: Array
    curvature: Array
    rows: Array
    room: Array
    offset: Array
    sharpness: Array

    @classmethod
    def stack(cls, programs: Sequence["Program"]) -> "Program":
        return cls(*(np.array([getattr(each, field.name) for each in programs]) for field in fields(cls)))

    @property
    def hazards(self) -> int:
        return int(self.offset.shape[-1])

    @property
    def stake(self) -> Array:
        """Roughly how much the controls can change the cost."""
        return np.asarray(np.abs(self.slope).sum(axis=-1) + np.abs(self.curvature).sum(axis=(-1, -2)) / 2)

    def slacks(self, scaled: Array) -> Array:
        return self.room + times(self.rows, scaled)

    def distances(self, slacks: Array) -> Array:
        return self.offset + self.sharpness * slacks[..., : self.hazards]

    def cost(self, scaled: Array) -> Array:
        return np.asarray(self.constant + ((self.slope + times(self.curvature, scaled) / 2) * scaled).sum(-1))


def times(matrices: Array, vectors: Array) -> Array:
    return (matrices @ vectors[..., None])[..., 0]


def unscaled(agent: Agent, scaled: Array) -> Array:
    least, most = agent.dynamics.least_control, agent.dynamics.most_control
    controls = (most + least) / 2 + (most - least) / 2 * scaled.reshape(agent.horizon, len(least))
    return np.minimum(np.maximum(controls, least), most)


def condense(agent: Agent) -> Program:
    with np.errstate(over="ignore", invalid="ignore"):
        program = _condense(agent)
    if not all((np.abs(getattr(program, field.name)) < LARGEST).all() for field in fields(program)):
        raise InputError(
            f"the state or cost of {agent.name} grows too large to plan: check A and the horizon"
        )
    return program


def _condense(agent: Agent) -> Program:
    dynamics, cost, steps = agent.dynamics, agent.cost, agent.horizon
    half = (dynamics.most_control - dynamics.least_control) / 2
    size = agent.choices
    middle = follow(agent, unscaled(agent, np.zeros(size)))
    gains = np.zeros((steps, len(agent.start), size))
    for step in range(steps):
        gains[step] = dynamics.transition @ gains[step - 1]
        gains[step, :, step * len(half) : (step + 1) * len(half)] = dynamics.steering * half
    flat = gains.reshape(-1, size)
    slope = (cost.linear + 2 * (middle.means - cost.target) @ cost.tracking).ravel() @ flat
    slope += (2 * middle.controls @ cost.effort * half).ravel()
    curvature = 2 * flat.T @ (cost.tracking @ gains).reshape(-1, size)
    curvature += 2 * np.kron(np.eye(steps), cost.effort * np.outer(half, half))

    applies = np.isfinite(agent.hazards.limits)
    room, spread = (part[applies] for part in clearances(agent, middle.means, middle.covariances))
    rows = -(agent.hazards.normals @ gains)[applies]
    noisy = spread != 0
    room = room + np.where(noisy, 0, grazes(agent)[applies] / 2)
    unit = np.abs(rows).sum(axis=1) + np.abs(room)
    unit[unit == 0] = 1
    return Program(
        np.array(middle.cost),
        slope,
        curvature,
        np.vstack([rows / unit[:, None], np.eye(size), -np.eye(size)]),
        np.concatenate([room / unit, np.ones(2 * size)]),
        np.where(noisy, 0, SAFE_DEVIATIONS),
        np.divide(unit, spread, out=np.zeros_like(unit), where=noisy),
    )
