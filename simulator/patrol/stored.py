"""The names under which records hold a patrol's events and facts."""

from collections.abc import Mapping
from typing import Any

from rallypoint.simulator.patrol import events, facts, mixes

STORED: Mapping[str, type[Any]] = {
    "patrol.ordered": events.Ordered,
    "patrol.planned": events.Planned,
    "patrol.replanned": events.Replanned,
    "patrol.posted": events.Posted,
    "patrol.reached": events.Reached,
    "patrol.attacked": events.Attacked,
    "patrol.breached": events.Breached,
    "patrol.terms": facts.Terms,
    "patrol.attack": facts.Attack,
    "patrol.threat": facts.Threat,
    "patrol.solution": facts.Solution,
    "patrol.plan": facts.Plan,
    "patrol.posting": facts.Posting,
    "patrol.shift": facts.Shift,
    "patrol.duty": facts.Duty,
    "patrol.outcome": facts.Outcome,
    "patrol.lot": mixes.Lot,
    "patrol.deployment": mixes.Deployment,
}
