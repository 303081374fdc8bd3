"""Check plans by flying them through sampled disturbance. Nothing here uses a plan's own figures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import betaincinv

from rallypoint.strategies.risk.plans import grazes
from rallypoint.strategies.risk.problem import Agent, Array
from rallypoint.strategies.stopping import Stop

FLIGHTS_AT_ONCE = 20_000
CONFIDENCE = 0.95


@dataclass(frozen=True, slots=True)
class Trial:
    flights: int
    failures: int
    """Flights in which any agent met any hazard."""

    @property
    def rate(self) -> float:
        return self.failures / self.flights

    @property
    def interval(self) -> tuple[float, float]:
        """Clopper and Pearson's exact 95% interval, which stays honest when failures are few."""
        failed, passed, tail = self.failures, self.flights - self.failures, (1 - CONFIDENCE) / 2
        low = float(betaincinv(failed, passed + 1, tail)) if failed else 0.0
        return low, float(betaincinv(failed + 1, passed, 1 - tail)) if passed else 1.0


def sample(
    agents: Sequence[Agent], controls: Mapping[str, Array], flights: int, seed: int, stop: Stop | None = None
) -> Trial:
    """Fly the whole team so many times, or fewer if stopped."""
    dice = np.random.default_rng([abs(seed), seed < 0])
    flown = failures = 0
    while flown < flights and not (flown and stop and stop.due):
        failed = np.zeros(min(FLIGHTS_AT_ONCE, flights - flown), bool)
        for agent in agents:
            failed |= fly(agent, controls[agent.name], len(failed), dice)[1]
        flown, failures = flown + len(failed), failures + int(failed.sum())
    return Trial(flown, failures)


def fly(
    agent: Agent, controls: Array, flights: int, dice: np.random.Generator
) -> tuple[Array, NDArray[np.bool_]]:
    """Each flight's last state, and whether it met a hazard. The controls may stop short of the horizon."""
    dynamics, spread = agent.dynamics, _root(agent.start_covariance)
    gusts = _root(dynamics.noise_covariance)
    states = agent.start[:, None] + spread @ dice.standard_normal((spread.shape[1], flights))
    failed = np.zeros(flights, bool)
    for control, limits in zip(controls, agent.hazards.limits + grazes(agent), strict=False):
        states = dynamics.transition @ states + (dynamics.steering @ control)[:, None]
        states += gusts @ dice.standard_normal((gusts.shape[1], flights))
        failed |= (agent.hazards.normals @ states > limits[:, None]).any(axis=0)
    return states.T, failed


def _root(covariance: Array) -> Array:
    """A matrix that turns standard normal draws into this covariance, with no column for what is certain."""
    variances, axes = np.linalg.eigh(covariance)
    return np.asarray(axes[:, variances > 0] * np.sqrt(variances[variances > 0]))
