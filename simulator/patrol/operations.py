"""Operations: each may stop an attack on an area that it protects, unless it is circumvented."""

from collections.abc import Collection, Iterator
from functools import cached_property

from rallypoint.scenarios.patrol.games import form
from rallypoint.scenarios.patrol.games.operations import Area, Effect, Game, Operation, Plan
from rallypoint.scenarios.patrol.games.stakes import Option, Outlook
from rallypoint.simulator.patrol.arena import Arena, Strength
from rallypoint.simulator.patrol.facts import Attack
from rallypoint.simulator.patrol.mixes import Deployment, Lot, Mix, coverage
from rallypoint.simulator.rules import need


class Operations(Arena):
    def game(self, strength: Strength) -> Game:
        areas = tuple(Area(site, *stake.payoffs) for site, stake in self.stakes.items())
        operations = tuple(Operation(name, post.effects) for name, post in self.briefing.posts.items())
        return Game(areas, operations, sum(strength.values()), self.terms.pinned, self.terms.forbidden)

    def declared(self, plan: Plan) -> Mix:
        mix = []
        for counts, chance in zip(plan.counts, plan.chances, strict=True):
            lots = [Lot(int(count), pool) for pool, count in zip(plan.pools, counts, strict=True) if count]
            posts = tuple(lot.among[0] for lot in lots if len(lot.among) == 1)
            mix.append(Deployment(float(chance), posts, tuple(lot for lot in lots if len(lot.among) > 1)))
        return tuple(mix)

    def plan(self, mix: Mix) -> Plan:
        picks = [
            {(post,): 1 for post in each.posts} | {lot.among: lot.picks for lot in each.lots} for each in mix
        ]
        pools = tuple(dict.fromkeys(pool for each in picks for pool in each))
        is_apart = sum(map(len, pools)) == len({post for pool in pools for post in pool})
        is_even = not any(lot.odds for each in mix for lot in each.lots)
        need(is_apart and is_even, "lots must be even, and an operation always in the same one")
        counts = tuple(tuple(each.get(pool, 0) for pool in pools) for each in picks)
        return Plan(pools, counts, tuple(each.chance for each in mix))

    def outlook(self, mix: Mix) -> Outlook[Attack]:
        found = form.outlook(self._game, self.plan(mix))
        return found.renamed(lambda attack: Attack(attack.area, circumvented=attack.circumvented))

    def added_up(self, mix: Mix) -> Outlook[Attack]:
        shares, true = coverage(mix), self.outlook(mix)
        options = []
        for attack in (option.attack for option in true.options):
            stopped = min(sum(shares[post] * chance for post, chance in self.barriers(attack, shares)), 1.0)
            stake, cost = self.stakes[attack.site], self._cost(attack)
            defender = stopped * stake.reward - (1 - stopped) * stake.value + cost
            attacker = (1 - stopped) * stake.gain - stopped * stake.penalty - cost
            options.append(Option(attack, stopped, defender, attacker))
        return Outlook(tuple(options), true.tolerance)

    def barriers(self, attack: Attack, held: Collection[str]) -> Iterator[tuple[str, float]]:
        for post, effect in self._effects[attack.site].items():
            if post in held and post not in attack.circumvented:
                yield post, effect.protection

    def utility(self, attack: Attack, *, stopped: bool) -> float:
        return super().utility(attack, stopped=stopped) + self._cost(attack)

    def _cost(self, attack: Attack) -> float:
        return sum(self._effects[attack.site][post].cost for post in attack.circumvented)

    @cached_property
    def _effects(self) -> dict[str, dict[str, Effect]]:
        effects: dict[str, dict[str, Effect]] = {site: {} for site in self.stakes}
        for name, post in self.briefing.posts.items():
            for effect in post.effects:
                effects[effect.area][name] = effect
        return effects

    @cached_property
    def _game(self) -> Game:
        return self.game(self.strength)
