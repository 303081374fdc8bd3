"""The referee's own reading of a patrol's rules. It judges what happened, and not how well anyone chose."""

import math
from itertools import pairwise

from rallypoint.scenarios.patrol.model import MUSTER_SHARE, PatrolBriefing, Post
from rallypoint.simulator.audit.findings import SLACK_MINUTES, Findings, named, numbered, same_time, within
from rallypoint.simulator.audit.scoring import Scorer
from rallypoint.simulator.audit.travel import Marshal
from rallypoint.simulator.events import Event, Opened
from rallypoint.simulator.patrol.events import Attacked, Breached, Ordered, Planned, Posted, Reached
from rallypoint.simulator.patrol.facts import Attack, Duty, Outcome, Plan, Shift, Terms


class PatrolJudge:
    def __init__(
        self, briefing: PatrolBriefing, findings: Findings, marshal: Marshal, scorer: Scorer
    ) -> None:
        self._briefing, self._findings, self._marshal, self._scorer = briefing, findings, marshal, scorer
        self._require = findings.require
        self._terms = Terms((), ())
        self._plans: dict[str, Plan] = {}
        self._shifts: dict[int, Shift] = {}
        self._calls: dict[tuple[str, int], int] = {}
        self._utilities: list[float] = []

    def open(self, opened: Opened) -> None:
        for fact in opened.facts:
            match fact:
                case Terms():
                    self._terms = fact
                case Plan():
                    self._plans[fact.name] = fact
                case Shift():
                    self._shifts[int(fact.name)] = fact
                case Duty():
                    self._calls[fact.name, fact.shift] = fact.stops
                case Outcome():
                    self._utilities.append(fact.utility)
        self._scorer.earn("the shifts before", self._mean())

    def see(self, event: Event) -> None:
        match event:
            case Ordered():
                self._terms = event.terms
            case Planned():
                self._plans[event.plan.name] = event.plan
                chances = [deployment.chance for deployment in event.plan.solution.mix]
                is_mix = math.isclose(sum(chances), 1, abs_tol=1e-6) and min(chances) >= 0
                self._require(is_mix, "plan", "the plan's chances don't sum to one")
            case Posted():
                self._post(event.shift)
            case Reached():
                self._reach(event)
            case Attacked():
                self._attack(event)

    def close(self) -> None:
        number = len(self._utilities) + 1
        if number <= self._briefing.shifts and self._due(number) + SLACK_MINUTES < self._findings.now:
            self._findings.note("attack", f"the attack of shift {number} never comes", self._due(number))

    def _due(self, shift: int) -> float:
        return (shift - 1 + MUSTER_SHARE) * self._briefing.shift_minutes

    def _mean(self) -> float:
        return sum(self._utilities) / len(self._utilities) if self._utilities else 0.0

    def _post(self, shift: Shift) -> None:
        briefing, require, number = self._briefing, self._require, int(shift.name)
        on_time = within(
            self._findings.now, (number - 1) * briefing.shift_minutes, number * briefing.shift_minutes
        )
        require(on_time and number not in self._shifts, "draw", f"shift {number} is drawn out of turn")
        plan, terms = named(self._plans, shift.plan, "plan"), self._terms
        require(plan.terms == terms, "orders", f"shift {number} is drawn from a plan for other orders")
        posts = {unit: named(briefing.posts, post, "post") for unit, post in shift.postings}
        names = {post.name for post in posts.values()}
        require(len(names) == len(shift.postings), "draw", f"shift {number} uses a unit or a post twice")
        for unit, post in posts.items():
            is_able = unit in terms.units and briefing.crews[unit] == post.crew
            require(is_able, "orders", f"{unit} is off duty, or of the wrong crew for {post.name}")
        stops = [site for post in posts.values() for site in post.sites] if briefing.kind == "tours" else []
        require(len(set(stops)) == len(stops), "draw", f"two tours of shift {number} share a stop")
        require(names.union(stops).issuperset(terms.pinned), "orders", f"shift {number} lacks a pinned post")
        require(
            names.union(stops).isdisjoint(terms.forbidden), "orders", f"shift {number} has a forbidden post"
        )
        is_declared = any(
            set(fixed) <= names <= set(fixed).union(*(lot.among for lot in lots))
            and len(names) <= len(fixed) + sum(lot.picks for lot in lots)
            for chance, fixed, lots in plan.solution.mix
            if chance
        )
        require(is_declared, "draw", f"the declared plan never gives the posts of shift {number}")
        self._shifts[number] = shift

    def _reach(self, event: Reached) -> None:
        post = self._briefing.posts[dict(self._shifts[event.shift].postings)[event.agent]]
        is_next = event.stops == self._calls.get((event.agent, event.shift), 0) + 1
        is_there = self._marshal.junction_of(event.agent) == numbered(post.stops, event.stops - 1, "stop")
        self._require(
            is_next and is_there, "place", f"{event.agent} calls at a stop where it is not, or skips one"
        )
        self._calls[event.agent, event.shift] = event.stops

    def _held(self, number: int) -> list[Post]:
        shift = self._shifts.get(number)
        posts = {unit: self._briefing.posts[post] for unit, post in (shift.postings if shift else ())}
        return [
            post
            for unit, post in posts.items()
            if self._calls.get((unit, number)) == len(post.stops)
            and self._marshal.junction_of(unit) == post.stops[-1]
        ]

    def _attack(self, event: Attacked) -> None:
        outcome, number, require = event.outcome, len(self._utilities) + 1, self._require
        is_due = int(outcome.name) == number and same_time(event.time, self._due(number))
        require(is_due, "attack", f"the attack of shift {outcome.name} comes when none is due")
        attack, shift, by = outcome.attack, self._shifts.get(number), outcome.stopped_by
        terms = self._plans[shift.plan].terms if shift else self._terms
        if terms.entries:
            self._check_way(attack, terms)
        chances = {post.name: self._chance(post, attack) for post in self._held(number)}
        if by:
            require(chances.get(by), "capture", f"{by} stops an attack that it could not have")
        else:
            require(
                1 not in chances.values(), "capture", "an attack gets past a post that is sure to stop it"
            )
        require(isinstance(event, Breached) != bool(by), "capture", "an attack is both stopped and not")
        stake = self._briefing.targets.get(attack.site)
        worth = (stake.reward if stake else 0.0) if by else -named(dict(terms.values), attack.site, "target")
        for post in set(attack.circumvented):
            worth += {each.area: each.cost for each in self._briefing.posts[post].effects}[attack.site]
        require(math.isclose(outcome.utility, worth, abs_tol=1e-9), "score", f"the attack is worth {worth:g}")
        before = self._mean()
        self._utilities.append(outcome.utility)
        self._scorer.earn(f"shift_{number}", self._mean() - before)

    def _check_way(self, attack: Attack, terms: Terms) -> None:
        briefing, network, legs = self._briefing, self._briefing.network, attack.legs
        goal = briefing.sites[attack.site].junction
        start, end = (network.tail[legs[0]], network.head[legs[-1]]) if legs else (goal, goal)
        is_whole = all(network.head[leg] == network.tail[following] for leg, following in pairwise(legs))
        is_entry = start in map(briefing.junction_of, terms.entries)
        self._require(
            is_whole and is_entry and end == goal, "attack", "its way is not from an entry to its target"
        )

    def _chance(self, post: Post, attack: Attack) -> float:
        if post.effects:
            there = (effect.protection for effect in post.effects if effect.area == attack.site)
            return 0.0 if post.name in attack.circumvented else sum(there)
        return float(attack.site in post.sites or any(leg // 2 == post.road for leg in attack.legs))
