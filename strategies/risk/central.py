"""The whole team's problem as one nonlinear program, for SciPy's SLSQP, as the paper's went to SNOPT."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.linalg import block_diag
from scipy.optimize import minimize, nnls
from scipy.special import log_ndtr, ndtri, ndtri_exp

from rallypoint.maps.files import InputError
from rallypoint.strategies.risk.market import Solution
from rallypoint.strategies.risk.newton import clearest
from rallypoint.strategies.risk.planner import Planner
from rallypoint.strategies.risk.plans import Plan, follow
from rallypoint.strategies.risk.pricing import HIGHEST_PRICE, LOWEST_PRICE
from rallypoint.strategies.risk.problem import Array, Infeasible, Problem
from rallypoint.strategies.risk.program import SAFE_DEVIATIONS, Program, condense, unscaled
from rallypoint.strategies.stopping import Stop

MOST_CONTROLS = 640
"""Time grows with the cube of this."""
MOST_STEPS = 1000
MOST_STARTS = 6
"""SLSQP can stall on a poor estimate of the curvature, which a restart forgets."""
SETTLED = 1e-6
ACTIVE = 1e-5
"""A constraint with less slack than this is taken to bind."""
MARGIN = 1e-9
"""The share of the bound left unused, so that rounding can't pass it."""


def centrally(problem: Problem, stop: Stop | None = None) -> Solution:
    """The optimum with no market. Raises `Infeasible`."""
    agents = problem.agents
    if (choices := sum(agent.choices for agent in agents)) > MOST_CONTROLS:
        raise InputError(
            f"the centralised method takes up to {MOST_CONTROLS} controls over all agents and steps, "
            f"not {choices:,}: the market gives the same optimum"
        )
    planner = Planner(agents)
    safest = planner.quote(HIGHEST_PRICE)
    if (least := math.fsum(quote.demand for quote in safest)) > problem.risk_bound:
        raise Infeasible.short_of(least, problem.risk_bound)
    programs = [condense(agent) for agent in agents]
    joint = _Joint(programs, problem.risk_bound * (1 - MARGIN))
    safe = np.concatenate([quote.scaled for quote in safest])
    # The safest plans may touch a noiseless limit, and then moving towards them would not get inside it.
    clear = np.concatenate([clearest(Program.stack([program]))[0] for program in programs])
    scaled = safe = _within_bound(problem, (safe + clear) / 2, safe)
    start, cost = safe, joint.program.cost
    for _ in range(MOST_STARTS):
        reached = joint.solve(start, stop or Stop())
        inside = _within_bound(problem, reached, safe)
        is_stalled = cost(inside) - cost(reached) > SETTLED
        gain = cost(scaled) - cost(inside)
        if gain > 0:
            scaled = inside
        if (gain < SETTLED and not is_stalled) or (stop and stop.due):
            break
        start = (inside + reached) / 2
    price = joint.price(scaled)
    floor = math.fsum(quote.floor for quote in planner.quote(max(price, LOWEST_PRICE)))
    return Solution(_plans(problem, scaled), price, floor - price * problem.risk_bound)


def _plans(problem: Problem, scaled: Array) -> dict[str, Plan]:
    parts = np.split(scaled, np.cumsum([agent.choices for agent in problem.agents])[:-1])
    return {
        agent.name: follow(agent, unscaled(agent, part))
        for agent, part in zip(problem.agents, parts, strict=True)
    }


def _within_bound(problem: Problem, scaled: Array, safe: Array) -> Array:
    """SLSQP may end just outside its constraints. Move towards safe plans until inside."""
    for share in (0, *np.geomspace(1e-10, 0.5, 20), 0.7, 0.9):
        blend: Array = scaled + share * (safe - scaled)
        if math.fsum(plan.risk for plan in _plans(problem, blend).values()) <= problem.risk_bound:
            return blend
    return safe


class _Joint:
    def __init__(self, programs: list[Program], bound: float) -> None:
        joined = Program(
            np.zeros(()),
            np.concatenate([each.slope for each in programs]),
            block_diag(*(each.curvature for each in programs)),
            block_diag(*(each.rows[: each.hazards] for each in programs)),
            np.concatenate([each.room[: each.hazards] for each in programs]),
            np.concatenate([each.offset for each in programs]),
            np.concatenate([each.sharpness for each in programs]),
        )
        self.noisy = joined.sharpness > 0
        self.count = int(self.noisy.sum()) + 1  # The one extra keeps the mean chance below 1.
        self.needed = -float(ndtri(bound / self.count))
        # SLSQP's first guess at the curvature is 1, and its tolerance is absolute.
        self.unit = float(joined.stake) / len(joined.slope) / 10 or 1.0
        # No one hazard may take more than the whole bound. Saying so, in a linear form, keeps SLSQP near.
        nearest = -float(ndtri(bound)) * self.noisy
        self.program = replace(
            joined,
            slope=joined.slope / self.unit,
            curvature=joined.curvature / self.unit,
            room=joined.room - nearest / np.where(self.noisy, joined.sharpness, 1),
            offset=joined.offset + nearest,
        )

    def slope(self, scaled: Array) -> Array:
        return self.program.slope + self.program.curvature @ scaled

    def margins(self, scaled: Array) -> Array:
        """All must be positive: what the risk bound leaves, and each hazard's slack.

        The first is in standard deviations, where it is nearly linear. As a chance, or its log, SLSQP stalls.
        """
        slacks = self.program.slacks(scaled)
        return np.append(self._typical(self.program.distances(slacks)[self.noisy]) - self.needed, slacks)

    def margin_slopes(self, scaled: Array) -> Array:
        program = self.program
        distances = program.distances(program.slacks(scaled))[self.noisy]
        typical = self._typical(distances)
        weights = np.exp(np.minimum((typical - distances) * (typical + distances) / 2, 100)) / self.count
        return np.vstack([weights * program.sharpness[self.noisy] @ program.rows[self.noisy], program.rows])

    def _typical(self, distances: Array) -> float:
        """The one distance at which all the hazards would add up to the same risk."""
        if not len(distances):
            return SAFE_DEVIATIONS
        return -float(ndtri_exp(np.logaddexp.reduce(log_ndtr(-distances)) - math.log(self.count)))

    def solve(self, scaled: Array, stop: Stop) -> Array:
        latest = [scaled]

        def note(reached: Array) -> None:
            latest[0] = reached
            if stop.due:
                raise TimeoutError

        with suppress(TimeoutError):
            latest[0] = minimize(
                self.program.cost,
                scaled,
                jac=self.slope,
                method="SLSQP",
                bounds=[(-1, 1)] * len(scaled),
                constraints={"type": "ineq", "fun": self.margins, "jac": self.margin_slopes},
                callback=note,
                options={"ftol": 1e-10, "maxiter": MOST_STEPS},
            ).x
        return np.clip(latest[0], -1, 1)

    def price(self, scaled: Array) -> float:
        """The risk bound's multiplier: the cost's slope is a mix of the active constraints' slopes."""
        active = self.margins(scaled) < ACTIVE
        if not active[0]:
            return 0.0
        walls = -np.diag(np.sign(scaled))[np.abs(scaled) > 1 - ACTIVE]
        active[1:] &= ~self.noisy  # These only repeat the risk bound.
        slopes = np.vstack([self.margin_slopes(scaled)[active], walls])
        risk_a_deviation = self.count * math.exp(self.needed**2 / -2) / math.sqrt(2 * math.pi)
        return float(nnls(slopes.T, self.slope(scaled))[0][0]) * self.unit / risk_a_deviation
