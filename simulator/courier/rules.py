"""The mail round's rules: requests come, a promise binds one robot, and a delivery in time scores."""

from dataclasses import dataclass

from rallypoint.scenarios.courier.model import CourierBriefing
from rallypoint.scenarios.orders import Order
from rallypoint.scenarios.words import site_in_words, spoken
from rallypoint.simulator.courier import events, orders
from rallypoint.simulator.courier.facts import DESK, Corridor, Desk, Letter, Round, Stage, letter_name
from rallypoint.simulator.events import Scored
from rallypoint.simulator.facts import Whereabouts
from rallypoint.simulator.rules import Rules, need
from rallypoint.simulator.strategy import POST, Intent, Refusal
from rallypoint.simulator.world import World


@dataclass(frozen=True, slots=True)
class Accept(Intent):
    """Promise a letter. `calls` is the robot's round from now on."""

    letter: str
    calls: tuple[str, ...]
    chance: float | None
    reason: str


@dataclass(frozen=True, slots=True)
class Decline(Intent):
    letter: str
    reason: str


@dataclass(frozen=True, slots=True)
class Handle(Intent):
    """Load a letter, or hand it over, at the site where the robot stands."""

    letter: str


@dataclass(frozen=True, slots=True)
class TurnAway(Intent):
    """The command post's last word on a request."""

    letter: str


@dataclass(frozen=True, slots=True)
class Adjust(Intent):
    """The command post moves the confidence, as the commander's target allows it to."""

    confidence: float


class CourierRules(Rules):
    def __init__(self, world: World[CourierBriefing]) -> None:
        self._world = world
        briefing, desk = world.briefing, world.field.get(Desk, DESK)
        self._corridors = {corridor.name: corridor for corridor in world.field.all(Corridor)}
        self._busy: set[str] = set()
        # However many have come, the rest are spread evenly over the time that is left.
        numbers = range(desk.requests - desk.added, briefing.requests.count)
        rolls = sorted(world.dice.roll(f"request/{number}/time") for number in numbers)
        for number, roll in zip(numbers, rolls, strict=True):
            world.clock.at(world.now + roll * (briefing.last_request - world.now), self._request, number)
        for letter in world.field.all(Letter):
            if letter.stage in (Stage.LOADING, Stage.UNLOADING):
                self._handle_until(letter)
            if letter.is_owed:
                world.clock.at(letter.deadline, self._check_deadline, letter.name)

    def obey(self, order: Order) -> None:
        world = self._world
        world.emit(event := orders.outcome(world.briefing, world.chronicle.post, world.now, order))
        if isinstance(event, events.CorridorChanged):
            self._corridors[event.corridor.name] = event.corridor
            world.repace()

    def carry_out(self, intent: Intent, company: tuple[str, ...]) -> None:
        world, agent = self._world, intent.agent
        need((agent == POST) == isinstance(intent, TurnAway | Adjust), "that is for somebody else to do")
        match intent:
            case Accept():
                self._promise(intent)
            case Decline():
                world.emit(
                    events.Declined(world.now, agent, self._offered(intent.letter).name, intent.reason)
                )
            case Handle():
                self._call(agent, intent.letter)
            case TurnAway():
                world.emit(events.TurnedAway(world.now, self._offered(intent.letter).name))
            case Adjust():
                target = world.field.get(Desk, DESK).target
                need(target and 0 < intent.confidence < 1, "the confidence moves only towards a target")
                world.emit(events.Adjusted(world.now, intent.confidence, target))
            case _:
                super().carry_out(intent, company)

    def check_departure(self, agent: str) -> None:
        need(agent not in self._busy, "it is handling a letter")

    def is_closed(self, road: int) -> bool:
        corridor = self._corridors.get(self._world.briefing.corridor_of[road])
        return bool(corridor and corridor.closed)

    def hindrance(self, road: int) -> float:
        corridor = self._corridors.get(self._world.briefing.corridor_of[road])
        return corridor.factor if corridor else 1.0

    def _request(self, number: int) -> None:
        world, key = self._world, f"request/{number}"
        sites = list(world.briefing.sites)
        site = sites.pop(int(world.dice.roll(f"{key}/from") * len(sites)))
        destination = sites[int(world.dice.roll(f"{key}/to") * len(sites))]
        deadline = world.now + world.dice.within(f"{key}/deadline", world.briefing.requests.deadline)
        name = letter_name(world.field.get(Desk, DESK).requests + 1)
        world.emit(events.Requested(world.now, name, site, destination, deadline))

    def _offered(self, name: str) -> Letter:
        letter = self._world.field.find(Letter, name)
        if not letter or letter.stage is not Stage.OFFERED:
            raise Refusal("no such request is waiting for an answer")
        return letter

    def _promise(self, accept: Accept) -> None:
        world, letter = self._world, self._offered(accept.letter)
        need(world.now < letter.deadline, "the request is already late")
        need(accept.chance is None or 0 <= accept.chance <= 1, "a chance is from 0 to 1")
        calls = (*world.field.get(Round, accept.agent).calls, letter.name, letter.name)
        need(
            sorted(accept.calls) == sorted(calls), "the round must hold each call that is owed, and no other"
        )
        world.emit(
            events.Promised(world.now, accept.agent, letter.name, accept.calls, accept.chance, accept.reason)
        )
        world.clock.at(letter.deadline, self._check_deadline, letter.name)

    def _call(self, agent: str, name: str) -> None:
        world = self._world
        need(agent not in self._busy, "it is handling a letter already")
        need(name in world.field.get(Round, agent).calls, "it has not promised that letter")
        site, where = world.field.get(Letter, name).next_site, world.field.get(Whereabouts, agent)
        is_there = not where.legs and where.junction == world.briefing.sites[site].junction
        need(is_there, f"it is not at {site_in_words(site)}")
        world.emit(events.Called(world.now, agent, name, site))
        self._handle_until(world.field.get(Letter, name))

    def _handle_until(self, letter: Letter) -> None:
        world, robot = self._world, letter.robot or ""
        self._busy.add(robot)
        world.clock.at(letter.since + world.briefing.requests.handling, self._finish, robot, letter.name)

    def _finish(self, robot: str, name: str) -> None:
        world, letter = self._world, self._world.field.get(Letter, name)
        self._busy.remove(robot)
        if letter.stage is Stage.LOADING:
            world.emit(events.Loaded(world.now, robot, name, letter.site))
        else:
            world.emit(events.Delivered(world.now, robot, name, letter.destination))
            if not letter.late:
                world.emit(Scored(world.now, 1, name, spoken(name)))
        world.prompt(robot)

    def _check_deadline(self, name: str) -> None:
        world, letter = self._world, self._world.field.get(Letter, name)
        if letter.robot and letter.is_owed and not letter.late:
            world.emit(events.Missed(world.now, letter.robot, name))
