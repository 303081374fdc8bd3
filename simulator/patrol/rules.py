"""A patrol's rules: a plan is declared, each shift is drawn, units take up posts, and an attack comes."""

from dataclasses import dataclass

from rallypoint.scenarios.orders import Order
from rallypoint.scenarios.patrol.model import PatrolBriefing
from rallypoint.scenarios.words import agent_in_words, counted, figure, listed, spoken
from rallypoint.simulator.events import Scored
from rallypoint.simulator.facts import Whereabouts
from rallypoint.simulator.patrol import attacker, events, orders
from rallypoint.simulator.patrol.arenas import arena_of
from rallypoint.simulator.patrol.facts import (
    TERMS,
    Outcome,
    Plan,
    Posting,
    Shift,
    Solution,
    Terms,
    latest_plan,
    serial,
    stops_made,
)
from rallypoint.simulator.patrol.mixes import Posts, can_give, observed
from rallypoint.simulator.rules import Rules, need
from rallypoint.simulator.strategy import POST, Intent, Refusal
from rallypoint.simulator.world import World


@dataclass(frozen=True, slots=True)
class Adopt(Intent):
    """Declare the odds by which shifts will be drawn under the latest terms. The attacker learns them."""

    solution: Solution


@dataclass(frozen=True, slots=True)
class Deploy(Intent):
    """Give out the present shift's posts."""

    postings: tuple[Posting, ...]


@dataclass(frozen=True, slots=True)
class Attend(Intent):
    """Call at the next stop of one's post."""

    reason: str


class PatrolRules(Rules):
    def __init__(self, world: World[PatrolBriefing]) -> None:
        self._world = world
        self._total = sum(outcome.utility for outcome in world.field.all(Outcome))
        self._expect_attack(len(world.field.all(Outcome)) + 1)

    def obey(self, order: Order) -> None:
        world = self._world
        world.emit(
            events.Ordered(world.now, orders.amended(world.briefing, world.field.get(Terms, TERMS), order))
        )

    def carry_out(self, intent: Intent, company: tuple[str, ...]) -> None:
        match intent:
            case Adopt() | Deploy() if intent.agent != POST:
                raise Refusal("only the command post plans and draws")
            case Adopt():
                self._adopt(intent.solution)
            case Deploy():
                self._deploy(intent.postings)
            case Attend():
                self._attend(intent.agent, intent.reason)
            case _:
                super().carry_out(intent, company)

    def _adopt(self, solution: Solution) -> None:
        world, briefing, field = self._world, self._world.briefing, self._world.field
        terms, old = field.get(Terms, TERMS), latest_plan(field)
        need(not old or old.terms != terms, "these terms have a plan already")
        plan = Plan(
            serial(terms.edition),
            terms,
            solution,
            *attacker.appraise(arena_of(briefing, terms), solution.mix),
        )
        if not old:
            world.emit(events.Planned(world.now, plan))
            return
        shift = briefing.shift_at(world.now)
        shift += bool(field.find(Shift, serial(shift)))
        cost = old.solution.expected - solution.expected
        world.emit(events.Replanned(world.now, plan, cost, shift if shift <= briefing.shifts else None))

    def _deploy(self, postings: tuple[Posting, ...]) -> None:
        world, briefing = self._world, self._world.briefing
        name = serial(briefing.shift_at(world.now))
        need(not world.field.find(Shift, name), "this shift has been drawn")
        if not (plan := world.field.find(Plan, serial(world.field.get(Terms, TERMS).edition))):
            raise Refusal("the latest terms have no plan")
        units, posts = {each.agent for each in postings}, {each.post for each in postings}
        need(len(units) == len(posts) == len(postings), "a unit has one post, and a post one unit")
        need(units.issubset(plan.terms.units), "a unit is not on duty")
        need(can_give(plan.solution.mix, posts), "the declared plan never gives these posts")
        fits = all(briefing.crews[unit] == briefing.posts[post].crew for unit, post in postings)
        need(fits, "a post is given to the wrong crew")
        world.emit(events.Posted(world.now, Shift(name, plan.name, postings)))

    def _attend(self, agent: str, reason: str) -> None:
        world = self._world
        number = world.briefing.shift_at(world.now)
        shift = world.field.find(Shift, serial(number))
        if not (post := shift and shift.post_of(agent)):
            raise Refusal("it has no post in this shift")
        made, stops = stops_made(world.field, agent, number), world.briefing.posts[post].stops
        need(made < len(stops) and self._stands_at(agent, stops[made]), "it is not at its post's next stop")
        world.emit(events.Reached(world.now, agent, number, made + 1, reason))

    def _stands_at(self, agent: str, junction: int) -> bool:
        where = self._world.field.get(Whereabouts, agent)
        return not where.legs and where.junction == junction

    def _holds(self, posting: Posting, shift: int) -> bool:
        stops = self._world.briefing.posts[posting.post].stops
        is_done = stops_made(self._world.field, posting.agent, shift) == len(stops)
        return is_done and self._stands_at(posting.agent, stops[-1])

    def _expect_attack(self, shift: int) -> None:
        if shift <= self._world.briefing.shifts:
            self._world.clock.at(self._world.briefing.attack_time(shift), self._attack, shift)

    def _watched(self, shift: int) -> list[Posts]:
        first = max(shift - self._world.briefing.attacker.shifts_watched, 1)
        past = (self._world.field.find(Shift, serial(number)) for number in range(first, shift))
        return [tuple(posting.post for posting in each.postings) if each else () for each in past]

    def _attack(self, number: int) -> None:
        world, field, dice = self._world, self._world.field, self._world.dice
        if shift := field.find(Shift, serial(number)):
            plan = field.get(Plan, shift.plan)
            terms, mix, postings = plan.terms, plan.solution.mix, shift.postings
        else:
            terms, mix, postings = field.get(Terms, TERMS), observed([]), ()
        arena = arena_of(world.briefing, terms)
        attack = attacker.choose(arena, mix, self._watched(number), dice, number)
        held = {posting.post: posting.agent for posting in postings if self._holds(posting, number)}
        met = arena.barriers(attack, held)
        by = next((post for post, chance in met if dice.happens(f"stop/{number}/{post}", chance)), None)
        utility = arena.utility(attack, stopped=bool(by))
        outcome = Outcome(serial(number), attack, by, utility, len(postings) - len(held))
        kind = events.Attacked if by else events.Breached
        world.emit(kind(world.now, outcome, self._story(outcome, held.get(by or ""))))
        before = self._total / max(number - 1, 1)
        self._total += utility
        mean = f"the mean of {counted(number, 'attack')}"
        world.emit(Scored(world.now, self._total / number - before, f"shift_{number}", mean))
        self._expect_attack(number + 1)

    def _story(self, outcome: Outcome, unit: str | None) -> str:
        attack = outcome.attack
        words = f"An attack on {self._world.briefing.sites[attack.site].title}"
        if attack.circumvented:
            words += f", circumventing {listed([spoken(post) for post in attack.circumvented])},"
        if unit and outcome.stopped_by:
            return f"{words} is stopped by {agent_in_words(unit)} ({spoken(outcome.stopped_by)})"
        return f"{words} gets through: {figure(outcome.utility)}"
