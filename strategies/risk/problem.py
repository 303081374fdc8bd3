"""Agents that steer through Gaussian disturbance, and the one bound on the chance that any of them fails.

Arrays by step have a row for each of the steps 1 to T. The start, step 0, has no cost and no hazard.
"""

from dataclasses import dataclass
from decimal import ROUND_CEILING, Context

import numpy as np
from numpy.typing import NDArray

from rallypoint.maps.files import InputError

Array = NDArray[np.float64]

HIGHEST_BOUND = 0.5
"""Up to here no mean lies beyond a hazard's limit, and so the problem is convex."""


@dataclass(frozen=True, slots=True, eq=False)
class Dynamics:
    """The next state is `transition @ state + steering @ control`, plus noise: A, B and w."""

    transition: Array
    steering: Array
    noise_covariance: Array
    least_control: Array
    most_control: Array


@dataclass(frozen=True, slots=True, eq=False)
class Cost:
    """The expected sum, over the steps, of `linear @ x + (x - target) @ tracking @ (x - target)`
    for each state x and `u @ effort @ u` for each control u. `linear` and `target` are by step.
    """

    linear: Array
    target: Array
    tracking: Array
    effort: Array


@dataclass(frozen=True, slots=True, eq=False)
class Hazards:
    """Hazard j strikes at step t if `normals[j] @ state > limits[t - 1, j]`. A limit may be infinite."""

    normals: Array
    limits: Array


@dataclass(frozen=True, slots=True, eq=False)
class Agent:
    name: str
    dynamics: Dynamics
    start: Array
    start_covariance: Array
    cost: Cost
    hazards: Hazards

    @property
    def horizon(self) -> int:
        return len(self.hazards.limits)

    @property
    def choices(self) -> int:
        """How many numbers a plan sets: each control at each step."""
        return self.horizon * len(self.dynamics.least_control)


@dataclass(frozen=True, slots=True)
class Problem:
    risk_bound: float
    agents: tuple[Agent, ...]

    def __post_init__(self) -> None:
        if not 0 < self.risk_bound <= HIGHEST_BOUND:
            raise InputError(f"risk_bound must be above 0 and at most 0.5, not {self.risk_bound:g}")
        if len({agent.name for agent in self.agents}) < len(self.agents):
            raise InputError("two agents have the same name")


class Infeasible(InputError):
    """No plan keeps within the bound. `least_risk` is the least bound that would do, or infinite."""

    def __init__(self, cause: str, least_risk: float) -> None:
        super().__init__(cause)
        self.args, self.least_risk = (cause, least_risk), least_risk

    @classmethod
    def short_of(cls, least_risk: float, bound: float, plans: str = "no plan") -> "Infeasible":
        # Rounded up, so that the figure can be typed back in.
        enough = float(Context(prec=4, rounding=ROUND_CEILING).create_decimal(least_risk * (1 + 1e-6)))
        beyond = f", and a bound can't pass {HIGHEST_BOUND}" if enough > HIGHEST_BOUND else ""
        cause = f"infeasible: {plans} keeps within a risk_bound of {bound:g}"
        return cls(f"{cause}; the least risk that would do is {enough:g}{beyond}", least_risk)


def aircraft(
    name: str,
    ground: Array,
    altitude_cost: Array,
    *,
    altitude: float = 0.5,
    turbulence: float = 0.001,
    thrust: float = 0.2,
) -> Agent:
    """The paper's aircraft. Its state is altitude and climb rate; `turbulence` is a variance a step."""
    still, steps = np.zeros((2, 2)), len(ground)
    dynamics = Dynamics(
        np.array([[1.0, 1.0], [0.0, 1.0]]),
        np.array([[0.5], [1.0]]),
        np.diag([turbulence, 0.0]),
        np.array([-thrust]),
        np.array([thrust]),
    )
    cost = Cost(np.outer(altitude_cost, [1.0, 0.0]), np.zeros((steps, 2)), still, np.zeros((1, 1)))
    hazards = Hazards(np.array([[-1.0, 0.0]]), -np.array(ground, float)[:, None])
    return Agent(name, dynamics, np.array([altitude, 0.0]), still, cost, hazards)
