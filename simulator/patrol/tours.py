"""Tours: a target is safe in a shift if it lies on a tour that is run, and no two tours share one."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

from rallypoint.scenarios.patrol.games.stakes import Outlook
from rallypoint.scenarios.patrol.games.tours import Game, Plan, Resource, Target, Tour
from rallypoint.scenarios.patrol.model import Post
from rallypoint.scenarios.words import listed, spoken
from rallypoint.simulator.patrol.arena import Arena, Strength
from rallypoint.simulator.patrol.facts import Attack
from rallypoint.simulator.patrol.mixes import Deployment, Mix
from rallypoint.simulator.rules import need
from rallypoint.simulator.strategy import Refusal

MOST_TRIES = 20_000
"""In the search for a shift that keeps the pins."""


class Tours(Arena):
    """An order may name a target as well as a tour."""

    def game(self, strength: Strength) -> Game:
        posts = self.briefing.posts
        resources = tuple(
            Resource(crew, strength.get(crew, 0), tuple(p.sites for p in posts.values() if p.crew == crew))
            for crew in dict.fromkeys(post.crew for post in posts.values())
        )
        pinned, forbidden = (
            tuple(self._tour(name) if name in posts else name for name in names)
            for names in (self.terms.pinned, self.terms.forbidden)
        )
        targets = tuple(Target(site, *stake.payoffs) for site, stake in self.stakes.items())
        return Game(targets, resources, pinned, forbidden)

    def declared(self, plan: Plan) -> Mix:
        names = {self._tour(name): name for name in self.briefing.posts}
        return tuple(
            Deployment(float(chance), tuple(names[tour] for tour in shift))
            for shift, chance in zip(plan.shifts, plan.chances, strict=True)
        )

    def plan(self, mix: Mix) -> Plan:
        shifts = tuple(tuple(map(self._tour, each.posts)) for each in mix)
        return Plan(shifts, tuple(each.chance for each in mix))

    def outlook(self, mix: Mix) -> Outlook[Attack]:
        return self._game.outlook(self.plan(mix).coverage).renamed(Attack)

    def added_up(self, mix: Mix) -> Outlook[Attack]:
        """No two tours meet, so he is right to add."""
        return self.outlook(mix)

    def barriers(self, attack: Attack, held: Collection[str]) -> Iterator[tuple[str, float]]:
        return ((post, 1.0) for post in held if attack.site in self.briefing.posts[post].sites)

    def check_terms(self) -> None:
        posts, pinned = self.briefing.posts, self.terms.pinned
        allowed = [post for post in posts.values() if self._is_allowed(post)]
        ways = [[post for post in allowed if pin in (post.name, *post.sites)] for pin in pinned]
        for pin, tours in zip(pinned, ways, strict=True):
            cause = "has a forbidden stop" if pin in posts else "lies on no tour that may be run"
            need(tours, f"{spoken(pin)} would be pinned, but it {cause}")
        names = listed([spoken(pin) for pin in pinned])
        need(
            self._can_keep(sorted(ways, key=len)),
            f"no shift can keep {names} pinned: the units are too few, or the tours share a stop",
        )

    def _can_keep(self, ways: Sequence[Sequence[Post]]) -> bool:
        """Whether some shift has one of each list's tours."""
        shifts: list[tuple[Post, ...]] = [()]
        for _ in range(MOST_TRIES):
            if not shifts:
                return False
            shift = shifts.pop()
            if not (wanted := next((each for each in ways if not any(post in each for post in shift)), None)):
                return True
            shifts += [(*shift, post) for post in wanted if self._can_run([*shift, post])]
        raise Refusal("so many pins would be in force that no shift was found to keep them: unpin one")

    def _check_deployment(self, deployment: Deployment) -> None:
        need(not deployment.lots, "tours can't be drawn by lot, as they might share a stop")
        tours = [self.briefing.posts[name] for name in deployment.posts]
        need(self._can_run(tours), "the plan needs more units than there are, or has two tours at one stop")
        need(all(map(self._is_allowed, tours)), "the plan calls at a forbidden stop")
        held = {name for tour in tours for name in (tour.name, *tour.sites)}
        need(held.issuperset(self.terms.pinned), "the plan leaves out a pinned post")

    def _can_run(self, tours: Sequence[Post]) -> bool:
        stops = [site for tour in tours for site in tour.sites]
        return len(set(stops)) == len(stops) and Counter(tour.crew for tour in tours) <= self.strength

    def _is_allowed(self, tour: Post) -> bool:
        return {tour.name, *tour.sites}.isdisjoint(self.terms.forbidden)

    def _tour(self, name: str) -> Tour:
        post = self.briefing.posts[name]
        return Tour(post.crew, post.sites)

    @cached_property
    def _game(self) -> Game:
        return self.game(self.strength)
