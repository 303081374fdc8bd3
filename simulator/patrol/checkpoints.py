"""Checkpoints: the attacker takes any way from an entry to a target, and a held road always stops him."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from rallypoint.scenarios.patrol.games.checkpoints import mixes as by_road
from rallypoint.scenarios.patrol.games.checkpoints.attacks import best_attacks
from rallypoint.scenarios.patrol.games.checkpoints.budget import Budget
from rallypoint.scenarios.patrol.games.checkpoints.problem import Problem, Target
from rallypoint.scenarios.patrol.games.stakes import Option, Outlook
from rallypoint.simulator.patrol.arena import Arena, Strength
from rallypoint.simulator.patrol.facts import Attack
from rallypoint.simulator.patrol.mixes import Deployment, Lot, Mix, Posts, coverage, observed
from rallypoint.simulator.rules import need

SEARCH = Budget(steps=5_000_000)
TIE = 1e-7
"""As a share of the highest value."""


class Checkpoints(Arena):
    def game(self, strength: Strength) -> Problem:
        briefing, terms = self.briefing, self.terms
        targets = (Target(briefing.sites[site].junction, stake.value) for site, stake in self.stakes.items())
        entries = dict.fromkeys(map(briefing.junction_of, terms.entries))
        problem = Problem.on_network(briefing.network, entries, targets, sum(strength.values()))
        pinned, forbidden = (frozenset(self._roads(posts)) for posts in (terms.pinned, terms.forbidden))
        return replace(problem, pinned=pinned, forbidden=forbidden)

    def declared(self, plan: by_road.Mix) -> Mix:
        if isinstance(plan, by_road.Listed):
            return tuple(Deployment(float(chance), self._posts(roads)) for roads, chance in plan.items())
        pinned = self._posts(plan.pinned)
        if isinstance(plan, by_road.Independent):
            lots = (Lot(plan.units, self._posts(plan.edges), plan.chances),) if plan.edges else ()
            return (Deployment(1.0, pinned, lots),)
        return tuple(
            Deployment(float(chance), pinned, (Lot(min(plan.units, len(ring)), self._posts(ring)),))
            for ring, chance in plan.items()
        )

    def plan(self, mix: Mix) -> by_road.Mix:
        if not any(each.lots for each in mix):
            return by_road.Listed.weighted((self._roads(each.posts), each.chance) for each in mix)
        is_alike = all(len(each.lots) == 1 and each.posts == mix[0].posts for each in mix)
        need(is_alike, "deployments that draw lots must have one each, and the same posts besides")
        lots, pinned = [each.lots[0] for each in mix], self._roads(mix[0].posts)
        units = max(lot.picks for lot in lots)
        if len(lots) == 1 and lots[0].odds:
            return by_road.Independent(self._roads(lots[0].among), lots[0].odds, units, pinned)
        is_even = all(not lot.odds and lot.picks == min(units, len(lot.among)) for lot in lots)
        need(is_even, "several lots must be even, and give posts to as many units")
        rings = tuple(self._roads(lot.among) for lot in lots)
        return by_road.Rings(rings, tuple(each.chance for each in mix), units, pinned)

    def outlook(self, mix: Mix) -> Outlook[Attack]:
        return self._against(self.plan(mix))

    def added_up(self, mix: Mix) -> Outlook[Attack]:
        shares = coverage(mix)
        return self._against(by_road.AddedUp(dict(zip(self._roads(shares), shares.values(), strict=True))))

    def temptations(self, mix: Mix) -> Sequence[Option[Attack]]:
        """The safest way to each target, and the shortest."""
        plan = self.plan(mix)
        shortest = (self._option(option.attack, plan) for option in self.outlook(observed([])).options)
        return list(dict.fromkeys([*self._against(plan).options, *shortest]))

    def barriers(self, attack: Attack, held: Collection[str]) -> Iterator[tuple[str, float]]:
        return ((post, 1.0) for post in self._posts(leg >> 1 for leg in attack.legs) if post in held)

    def _against(self, belief: by_road.Belief) -> Outlook[Attack]:
        sites, options = list(self.stakes), []
        for way in best_attacks(self._problem, belief, SEARCH):
            options.append(self._option(Attack(sites[way.target], self._legs(way.source, way.path)), belief))
        return Outlook(tuple(options), TIE * max(stake.value for stake in self.stakes.values()))

    def _option(self, attack: Attack, belief: by_road.Belief) -> Option[Attack]:
        caught = belief.caught(leg >> 1 for leg in attack.legs)
        loss = self.stakes[attack.site].value * (1 - caught)
        return Option(attack, caught, 0.0 - loss, loss)

    def _legs(self, junction: int, roads: Iterable[int]) -> tuple[int, ...]:
        network, legs = self.briefing.network, []
        for road in roads:
            legs.append(2 * road + (network.tail[2 * road] != junction))
            junction = network.head[legs[-1]]
        return tuple(legs)

    def _roads(self, posts: Iterable[str]) -> tuple[int, ...]:
        return tuple(self.briefing.posts[post].road or 0 for post in posts)

    def _posts(self, roads: Iterable[int]) -> Posts:
        return tuple(self._post_on[road] for road in roads)

    @cached_property
    def _post_on(self) -> dict[int | None, str]:
        return {post.road: name for name, post in self.briefing.posts.items()}

    @cached_property
    def _problem(self) -> Problem:
        return self.game(self.strength)
