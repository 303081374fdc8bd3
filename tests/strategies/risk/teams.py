"""Risk problems for tests and benchmarks."""

import numpy as np

from rallypoint.strategies.risk.plans import clearances, follow
from rallypoint.strategies.risk.problem import Agent, Cost, Dynamics, Hazards, Problem, aircraft

OVER_THE_FIRE = np.array([0, 0, 0, 0, 0, 1, 1, 0, 0, 0.0])


def fire_fighting(bound=0.001):
    flat = np.zeros(10)
    return Problem(
        bound,
        (aircraft("tanker", flat, 100 * OVER_THE_FIRE), aircraft("reconnaissance", flat, OVER_THE_FIRE)),
    )


def hopper(name, weight=1.0, thrust=2.0):
    """One step from altitude 0.5 with deviation 0.1. At risk r, it ends 0.1 × the normal quantile of r up."""
    return aircraft(name, np.zeros(1), np.array([weight]), turbulence=0.01, thrust=thrust)


def random_terrain(count, seed, bound=0.001, steps=10):
    """Table 1's problem. The paper doesn't give its ground, so ours is uniform from 0 to 0.3."""
    dice = np.random.default_rng(seed)
    return Problem(
        bound, tuple(aircraft(f"uav{n}", dice.uniform(0, 0.3, steps), np.ones(steps)) for n in range(count))
    )


def general(seed):
    """A feasible team of mixed shapes and scales, with quadratic costs and some noiseless constraints."""
    dice = np.random.default_rng(seed)
    agents, risks = zip(*(_general_agent(f"a{n}", dice) for n in range(dice.integers(1, 4))), strict=True)
    return Problem(min(0.5, max(sum(risks) * 1.5, 10 ** dice.uniform(-7, -1))), agents)


def _general_agent(name, dice):
    states, controls, steps, hazards = dice.integers(1, [5, 3, 9, 4])

    def semidefinite(size, scale):
        root = dice.normal(size=(size, dice.integers(0, size + 1))) * scale
        return root @ root.T

    transition = dice.normal(size=(states, states))
    transition *= dice.uniform(0.5, 1.1) / np.abs(np.linalg.eigvals(transition)).max()
    least, most = -dice.uniform(0.1, 1, controls), dice.uniform(0.1, 1, controls)
    noise, worth = 10 ** dice.uniform(-3, -0.5), 10 ** dice.uniform(-2, 3)
    dynamics = Dynamics(
        transition, dice.normal(size=(states, controls)), semidefinite(states, noise), least, most
    )
    cost = Cost(
        worth * dice.normal(size=(steps, states)),
        dice.normal(size=(steps, states)),
        worth * semidefinite(states, 0.5),
        worth * semidefinite(controls, 0.5),
    )
    walls = Hazards(dice.normal(size=(hazards, states)), np.zeros((steps, hazards)))
    agent = Agent(name, dynamics, dice.normal(size=states), semidefinite(states, noise), cost, walls)
    # The limits are put a little way beyond a path that the agent can fly.
    flown = dice.uniform(least, most, (steps, controls))
    path = follow(agent, flown)
    room, spread = clearances(agent, path.means, path.covariances)
    walls.limits[:] = -room + spread * dice.uniform(3, 6, room.shape) + dice.uniform(0.01, 0.2, room.shape)
    walls.limits[dice.random(room.shape) < 0.2] = np.inf
    return agent, follow(agent, flown).risk
