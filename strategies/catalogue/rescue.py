"""The strategies for a rescue exercise."""

from collections.abc import Mapping

from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.scenarios.rescue.templates import TEMPLATES, template, template_in_words
from rallypoint.simulator.strategy import Strategy
from rallypoint.strategies.allocation.methods import METHODS
from rallypoint.strategies.assist.strategy import Assisted
from rallypoint.strategies.assist.thrift import AssistedOwners
from rallypoint.strategies.baselines.radio import RadioTeam
from rallypoint.strategies.catalogue.entry import Entry
from rallypoint.strategies.sandbox.repair.manager import RepairManager
from rallypoint.strategies.sandbox.repair.simple import RandomRepairs
from rallypoint.strategies.sandbox.rescue import EarliestDeadline, RescueManager
from rallypoint.strategies.stac.allocation import MostPointsAMinute
from rallypoint.strategies.stac.experience import Learning
from rallypoint.strategies.stac.owner import Owners
from rallypoint.strategies.stac.strategy import Stac
from rallypoint.strategies.stac.walker import Walker


def _sandboxes() -> Owners:
    return Owners(RescueManager(), lambda seed: RepairManager())


def _assisted(
    briefing: RescueBriefing, guidance: Guidance | None = None, method: str = "assisted"
) -> Strategy:
    if briefing.reasoners.sandboxes:
        owners = AssistedOwners(RescueManager(), lambda seed: RepairManager())
    else:
        owners = AssistedOwners(EarliestDeadline(), RandomRepairs)
    if not briefing.reasoners.allocation:
        return Stac(Walker(MostPointsAMinute(), allocates_the_unguided=False), owners, guidance, Learning())
    return Assisted(METHODS[method], owners, guidance)


def _greedy() -> Strategy:
    return Stac(Walker(MostPointsAMinute(), allocates_the_unguided=True), _sandboxes(), Guidance())


def _stac(owners: Owners) -> Strategy:
    return Stac(Walker(MostPointsAMinute(), allocates_the_unguided=False), owners)


def _template(name: str) -> Entry:
    return Entry(template_in_words(name), lambda briefing: _assisted(briefing, template(briefing, name)))


_RESCUE: Mapping[str, Entry] = {
    "assisted": Entry(
        "All that we have: STaC, with allocation for whoever guidance leaves free.",
        _assisted,
    ),
    "stac": Entry(
        "Guidance, TCR sets and the sandbox reasoners, and no more.", lambda _: _stac(_sandboxes())
    ),
    "stac-simple": Entry(
        "STaC with the paper's simple reasoners: random repairs, and no waiting for a partner.",
        lambda _: _stac(Owners(EarliestDeadline(), RandomRepairs)),
    ),
    "radio": Entry("A model of people with the same plan and only radios.", lambda _: RadioTeam()),
    "bfms": Entry(
        "No guidance: allocation alone, by Bounded Fast Max-Sum.",
        lambda briefing: _assisted(briefing, Guidance(), "bfms"),
    ),
    "eu-dac": Entry(
        "As assisted, but agents who talk divide the sites by EU-DaC.",
        lambda briefing: _assisted(briefing, method="eu-dac"),
    ),
    "greedy": Entry(
        "No guidance: each agent goes where it expects most points a minute.", lambda _: _greedy()
    ),
    **{name: _template(name) for name in TEMPLATES},
}
ENTRIES = {"rescue": _RESCUE}
