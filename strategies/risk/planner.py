"""Each agent's answer to a price of risk: its best controls, and the risk that they take."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rallypoint.maps.files import InputError
from rallypoint.strategies.risk.newton import COLD, clearest, minimise
from rallypoint.strategies.risk.plans import Plan, follow
from rallypoint.strategies.risk.problem import HIGHEST_BOUND, Agent, Array, Infeasible
from rallypoint.strategies.risk.program import Program, condense, unscaled

MOST_STACKED = 128
"""Agents of one shape are planned together, to share the interpreter's overhead."""
LIGHTEST_START = 1e-11
ROUNDING = 1e-7
"""Agents ask for this share more than they need, so that rounding can't take the team past its bound."""
NO_RISK = 1e-60


@dataclass(frozen=True, slots=True, eq=False)
class Quote:
    """An agent's best answer to a price. Only `demand` goes to the auctioneer."""

    price: float
    demand: float
    cost: float
    floor: float
    """Proven: no plan has a lower cost plus payment at this price."""
    scaled: Array

    def plan(self, agent: Agent) -> Plan:
        """Its risk is worked out afresh. Raises `InputError` rather than take more than was asked for."""
        plan = follow(agent, unscaled(agent, self.scaled))
        if not plan.risk <= self.demand + NO_RISK:
            cause = "differ too much in size to plan reliably: check A, the horizon, u_min and u_max"
            raise InputError(f"the numbers of {agent.name} {cause}")
        return plan


class Planner:
    """Plans for one agent or many, each from its own problem alone. No call changes it.

    Raises `Infeasible` if an agent can't keep even its mean clear of its hazards.
    """

    def __init__(self, agents: Sequence[Agent]) -> None:
        self.agents = tuple(agents)
        programs = [condense(agent) for agent in agents]
        alike: dict[tuple[int, ...], list[int]] = {}
        for place, program in enumerate(programs):
            alike.setdefault(program.rows.shape, []).append(place)
        self._stacks: list[tuple[list[int], Program, Array]] = []
        for places in alike.values():
            for first in range(0, len(places), MOST_STACKED):
                some = places[first : first + MOST_STACKED]
                stack = Program.stack([programs[place] for place in some])
                self._stacks.append((some, stack, self._clear_start(some, stack)))

    def _clear_start(self, places: list[int], stack: Program) -> Array:
        start = clearest(stack)
        for place, slack in zip(places, stack.slacks(start).min(axis=1), strict=True):
            if not slack > 0:
                raise Infeasible(
                    f"infeasible: whatever its controls, {self.agents[place].name} is likelier than not to "
                    f"break a constraint, so no risk_bound up to {HIGHEST_BOUND} would do",
                    math.inf,
                )
        return start

    def quote(self, price: float | Sequence[float], near: Sequence[Quote] = ()) -> tuple[Quote, ...]:
        """Each agent's answer to a price above 0, or to a price each.

        `near` holds this planner's answers to another price. Starting from them saves half the work or more.
        """
        prices = np.broadcast_to(np.asarray(price, float), len(self.agents))
        quotes = {}
        for places, stack, start in self._stacks:
            asked, weight = prices[places], np.full(len(places), COLD)
            if near:
                change = np.log(asked / [near[place].price for place in places])
                weight = np.clip(1e-4 * change**2, LIGHTEST_START, COLD)
                last = np.array([near[place].scaled for place in places])
                warm = last + 10 * weight[:, None] * (start - last)
                inside = stack.slacks(warm).min(axis=1) > 0  # Rounding can lose a very narrow gap.
                start, weight = np.where(inside[:, None], warm, start), np.where(inside, weight, COLD)
            best = minimise(stack, asked, start, weight)
            costs = stack.cost(best.scaled)
            floors = costs + asked * best.risk - best.gap
            figures = np.column_stack([asked, best.risk * (1 + ROUNDING), costs, floors])
            for place, (paid, risk, cost, floor), scaled in zip(
                places, figures.tolist(), best.scaled, strict=True
            ):
                quotes[place] = Quote(paid, risk, cost, floor, scaled)
        return tuple(quotes[place] for place in range(len(self.agents)))
