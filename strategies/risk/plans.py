"""What comes of following given controls: the state's distribution at each step, the risks and the cost."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from rallypoint.strategies.risk.problem import Agent, Array

GRAZE = 1e-9
"""A limit that no noise reaches may be met exactly. Passing it by this share of its size is rounding."""


@dataclass(frozen=True, slots=True, eq=False)
class Plan:
    """Each array has a row a step. `controls[0]` leads from the start to `means[0]`."""

    controls: Array
    means: Array
    covariances: Array
    risks: Array
    """The chance that each step's hazards strike, summed over the hazards."""
    cost: float

    @property
    def deviations(self) -> Array:
        """The standard deviation of each part of the state."""
        return np.sqrt(np.maximum(np.diagonal(self.covariances, axis1=1, axis2=2), 0))

    @property
    def risk(self) -> float:
        """By Boole's inequality, no less than the chance of failing at all."""
        return float(self.risks.sum())


def follow(agent: Agent, controls: Array) -> Plan:
    dynamics, cost = agent.dynamics, agent.cost
    means = np.empty((agent.horizon, len(agent.start)))
    covariances = np.empty((*means.shape, len(agent.start)))
    mean, covariance = agent.start, agent.start_covariance
    for step, push in enumerate(controls @ dynamics.steering.T):
        means[step] = mean = dynamics.transition @ mean + push
        covariance = dynamics.transition @ covariance @ dynamics.transition.T + dynamics.noise_covariance
        covariances[step] = covariance
    room, spread = clearances(agent, means, covariances)
    certain = np.where(room < -grazes(agent), -np.inf, np.inf)
    risks = ndtr(-np.divide(room, spread, out=certain, where=spread > 0)).sum(axis=1)
    astray = means - cost.target
    total = (
        np.sum(cost.linear * means)
        + np.sum(astray @ cost.tracking * astray)
        + np.sum(cost.tracking * covariances)
        + np.sum(controls @ cost.effort * controls)
    )
    return Plan(controls, means, covariances, risks, float(total))


def clearances(agent: Agent, means: Array, covariances: Array) -> tuple[Array, Array]:
    """The mean and the standard deviation of the room left before each limit, by step and hazard."""
    normals = agent.hazards.normals
    variances = np.sum(normals @ covariances * normals, axis=2)
    return agent.hazards.limits - means @ normals.T, np.sqrt(np.maximum(variances, 0))


def grazes(agent: Agent) -> Array:
    """How far each limit may be passed where no noise reaches it, by step and hazard."""
    sizes: Array = np.abs(agent.hazards.normals).sum(axis=1) + np.abs(agent.hazards.limits)
    return GRAZE * sizes
