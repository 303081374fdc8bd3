"""Replan mid-run so that the bound still holds for the whole mission.

The ledger holds each agent's risk at each step of the mission, flown or not. Two moves are safe.

Replanning from the planned distribution (`as_planned`) uses nothing that the turbulence did. The pieces
join into one open-loop plan, whose risks are the ledger's, and Boole's inequality bounds it.

Replanning from an observed state (`as_observed`) needs `Ledger.observe` first. That re-prices the rest of the
old plan from what was seen, and moves the allowance by the difference. The difference averages 0 over all
flights, so the expected number of failures stays within the bound. Granting the unspent risk afresh would
not do: lucky flights would top up to it, while unlucky ones couldn't get back down to it.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from rallypoint.maps.files import InputError
from rallypoint.strategies.risk.plans import Plan
from rallypoint.strategies.risk.problem import Agent, Array

ROUNDING = 1e-9


def as_planned(agent: Agent, plan: Plan, flown: int) -> Agent:
    """What is left of an agent's problem after some steps of its plan, with all the uncertainty so far."""
    if flown == 0:
        return agent
    return _rest(agent, flown, plan.means[flown - 1], plan.covariances[flown - 1])


def as_observed(agent: Agent, flown: int, state: Array) -> Agent:
    """What is left of an agent's problem after some steps, from a state known exactly."""
    return _rest(agent, flown, state, np.zeros_like(agent.start_covariance))


def _rest(agent: Agent, flown: int, start: Array, covariance: Array) -> Agent:
    if not 0 <= flown < agent.horizon:
        raise InputError(f"{agent.name} has no steps left to plan after {flown} of {agent.horizon}")
    return replace(
        agent,
        start=start,
        start_covariance=covariance,
        cost=replace(agent.cost, linear=agent.cost.linear[flown:], target=agent.cost.target[flown:]),
        hazards=replace(agent.hazards, limits=agent.hazards.limits[flown:]),
    )


@dataclass(frozen=True, slots=True)
class Ledger:
    """`flown` always counts the mission's steps that are over, or will be when a new plan takes effect."""

    bound: float
    risks: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    adjustment: float = 0.0
    """What observations have added to the risk booked. It is negative after good luck."""

    def spent(self, flown: int) -> float:
        return math.fsum(risk for risks in self.risks.values() for risk in risks[:flown])

    def left(self, flown: int) -> float:
        """The supply for an auction of the remaining steps."""
        return self.bound + self.adjustment - self.spent(flown)

    def held(self, flown: int) -> dict[str, float]:
        """The risk still ahead of each agent."""
        return {name: math.fsum(risks[flown:]) for name, risks in self.risks.items()}

    def book(self, flown: int, risks: Mapping[str, Array]) -> "Ledger":
        """Replace these agents' risks from here on. No risks at all withdraws an agent.

        Raises `InputError` if the team would then pass the bound, unless this brings it nearer.
        """
        booked = self._with(flown, risks)
        allowed = max(self.bound + self.adjustment, self._total)
        if booked._total > allowed + ROUNDING * max(allowed, self.bound):
            need = booked._total - self.adjustment
            raise InputError(
                f"these plans would take the risk to {need:.4g}, past the bound of {self.bound:g}"
            )
        return booked

    def observe(self, flown: int, risks: Mapping[str, Array]) -> "Ledger":
        """Take in the risks of these agents' unchanged controls, followed from their observed states."""
        seen = self._with(flown, risks)
        return replace(seen, adjustment=self.adjustment + seen._total - self._total)

    def _with(self, flown: int, risks: Mapping[str, Array]) -> "Ledger":
        changed = {
            name: (*(self.risks.get(name, ()) + (0.0,) * flown)[:flown], *map(float, ahead))
            for name, ahead in risks.items()
        }
        return replace(self, risks={**self.risks, **changed})

    @property
    def _total(self) -> float:
        return math.fsum(risk for risks in self.risks.values() for risk in risks)
