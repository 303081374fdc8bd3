"""The game that a briefing and the commander's terms make. Each kind of patrol fills in what differs."""

import math
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence

from rallypoint.scenarios.patrol.games.stakes import Option, Outlook
from rallypoint.scenarios.patrol.model import PatrolBriefing, Stake
from rallypoint.scenarios.words import counted, listed, spoken
from rallypoint.simulator.patrol.facts import Attack, Terms
from rallypoint.simulator.patrol.mixes import Deployment, Mix
from rallypoint.simulator.rules import need

Strength = Mapping[str, int]
"""How many units each crew has."""


class Arena(ABC):
    def __init__(self, briefing: PatrolBriefing, terms: Terms) -> None:
        self.briefing, self.terms = briefing, terms
        self.strength = Counter(briefing.crews[unit] for unit in terms.units)
        self.stakes = {
            site: briefing.targets.get(site, Stake(value, value)).valued_at(value)
            for site, value in terms.values
        }

    @abstractmethod
    def outlook(self, mix: Mix) -> Outlook[Attack]:
        """The options of an attacker who takes these to be the odds."""

    @abstractmethod
    def added_up(self, mix: Mix) -> Outlook[Attack]:
        """Those of one who knows only how often each post is held, and adds up the chances on his way."""

    @abstractmethod
    def barriers(self, attack: Attack, held: Collection[str]) -> Iterable[tuple[str, float]]:
        """The posts that the attack meets, in order, each with its chance of stopping it."""

    def temptations(self, mix: Mix) -> Sequence[Option[Attack]]:
        """All that an attacker who errs might do."""
        return self.outlook(mix).options

    def utility(self, attack: Attack, *, stopped: bool) -> float:
        stake = self.stakes[attack.site]
        return stake.reward if stopped else 0.0 - stake.value

    def check_terms(self) -> None:
        """Raises `Refusal` if no shift could keep them."""
        pinned, units = self.terms.pinned, counted(len(self.terms.units), "unit")
        names = listed([spoken(post) for post in pinned])
        need(
            len(pinned) <= len(self.terms.units),
            f"{names} would be pinned, with {units}: unpin one, or add a unit",
        )

    def check_mix(self, mix: Mix) -> None:
        """Raises `Refusal` unless every draw keeps the terms."""
        chances = [deployment.chance for deployment in mix]
        need(math.isclose(sum(chances), 1, abs_tol=1e-6) and min(chances) >= 0, "the chances must sum to one")
        for deployment in mix:
            named = [*deployment.posts, *(post for lot in deployment.lots for post in lot.among)]
            need(
                all(post in self.briefing.posts for post in named), "the plan names a post that is not there"
            )
            need(len(set(named)) == len(named), "a deployment names a post twice")
            need(set(named).isdisjoint(self.terms.forbidden), "the plan uses a forbidden post")
            for picks, among, odds in deployment.lots:
                is_sound = len(odds) == len(among) and min(odds) >= 0 if odds else picks <= len(among)
                need(
                    is_sound and picks >= 0 and (not odds or math.isclose(sum(odds), 1)),
                    "a lot can't be drawn",
                )
            self._check_deployment(deployment)

    def _check_deployment(self, deployment: Deployment) -> None:
        whole = (
            post
            for lot in deployment.lots
            if lot.picks == len(lot.among) and not lot.odds
            for post in lot.among
        )
        need({*deployment.posts, *whole}.issuperset(self.terms.pinned), "the plan leaves out a pinned post")
        size = len(deployment.posts) + sum(lot.picks for lot in deployment.lots)
        need(size <= len(self.terms.units), "the plan needs more units than there are")
