"""Asks the strategy what each agent does, and hands its intents to whatever checks and carries them out."""

from collections import Counter
from collections.abc import Callable, Iterable

from rallypoint.scenarios.model import Briefing
from rallypoint.simulator.events import Messaged, Paused, Refused
from rallypoint.simulator.facts import Status
from rallypoint.simulator.movement import Movement
from rallypoint.simulator.radio import Net
from rallypoint.simulator.rules import Rules
from rallypoint.simulator.strategy import (
    POST,
    Alarm,
    Call,
    Commands,
    Declare,
    Intent,
    Message,
    Pause,
    Refusal,
    Send,
    Strategy,
    Travel,
    Turn,
    View,
    Watch,
)
from rallypoint.simulator.world import World

MOST_STEPS_AN_INSTANT = 10_000
"""Of one agent's decisions and intents. Far past any real need, so a strategy that loops fails, not hangs."""

_Pair = tuple[str, str]


class Dispatch:
    world: World
    rules: Rules
    movement: Movement
    net: Net | None = None

    def __init__(self, briefing: Briefing, strategy: Strategy) -> None:
        self._briefing = briefing
        self._strategy = strategy
        self._prompted: set[str] = set()
        self._inboxes: dict[str, tuple[Message, ...]] = {}
        self._in_flight: Counter[_Pair] = Counter()
        self._alarms: set[tuple[str, float]] = set()
        self._instant = -1.0
        self._steps: dict[str, int] = {}

    def prompt(self, agent: str) -> None:
        """Have the agent decide, once, after all else that is already due at this instant."""
        if agent not in self._prompted:
            self._prompted.add(agent)
            self.world.clock.at(self.world.now, self._decide, agent)

    def deliver(self, to: str, message: Message) -> None:
        self._inboxes[to] = (*self._inboxes.get(to, ()), message)
        self.prompt(to)

    def _ask(self, agent: str) -> Iterable[Intent]:
        world, briefing, inbox = self.world, self._briefing, self._inboxes.pop(agent, ())
        if agent == POST and isinstance(self._strategy, Commands):
            return self._strategy.command(
                View(
                    POST, world.now, briefing, world.chronicle.post, (), briefing.base, inbox, world.team_dice
                )
            )
        known, junction = world.knowledge.of(agent), self.movement.next_junction(agent)
        return self._strategy.decide(
            View(agent, world.now, briefing, known, world.company(agent), junction, inbox, world.team_dice)
        )

    def _decide(self, agent: str) -> None:
        world = self.world
        for intent in self._ask(agent):
            self._count_step(agent)
            try:
                self._carry_out(intent, world.company(agent) or (agent,))
            except Refusal as refusal:
                world.emit(Refused(world.now, intent.agent, type(intent).__name__, str(refusal)))
        # Until now it counted as prompted, so that its own doings did not prompt it again.
        self._prompted.remove(agent)

    def _count_step(self, agent: str) -> None:
        if self._instant != self.world.now:
            self._instant, self._steps = self.world.now, {}
        self._steps[agent] = self._steps.get(agent, 0) + 1
        if self._steps[agent] > MOST_STEPS_AN_INSTANT:
            raise RuntimeError(f"the strategy never stops deciding for {agent} at minute {self._instant:.2f}")

    def _carry_out(self, intent: Intent, company: tuple[str, ...]) -> None:
        world, agent = self.world, intent.agent
        if agent not in company:
            raise Refusal("an agent speaks only for those who stand with it")
        match intent:
            case Watch():
                world.knowledge.watch(agent, intent.topic)
            case Alarm():
                self._set_alarm(agent, intent.time)
            case Pause():
                status = world.field.get(Status, agent)
                if (status.mode, status.reason) != (intent.mode, intent.reason):
                    world.emit(Paused(world.now, agent, intent.mode, intent.reason))
            case Travel():
                self.movement.set_off(agent, intent.legs, intent.reason)
            case Turn():
                self.movement.turn(agent, intent.reason)
            case Send() | Call():
                self._send(intent, company)
            case Declare():
                event = intent.event
                if event.physical or (event.agent, event.time) != (agent, world.now):
                    raise Refusal("an agent declares only its own present reasoning")
                world.emit(event)
            case _:
                self.rules.carry_out(intent, company)

    def _set_alarm(self, agent: str, time: float) -> None:
        if not time > self.world.now:
            raise Refusal("an alarm must be for a later time")
        if (agent, time) not in self._alarms:
            self._alarms.add((agent, time))
            self.world.clock.at(time, self._ring, agent, time)

    def _ring(self, agent: str, time: float) -> None:
        self._alarms.remove((agent, time))
        self.prompt(agent)

    def _send(self, send: Send | Call, company: tuple[str, ...]) -> None:
        world = self.world
        if isinstance(send, Call):
            if not self.net or not set(send.to) <= {POST, *self._briefing.team}:
                raise Refusal("the team has no radios, or nobody of that name")
            self.net.call(send)
            return
        listens = send.to in self._briefing.team or (send.to == POST and world.knowledge.prompts_post)
        if self.net or not listens:
            raise Refusal("the team has no tablets, or nobody of that name")
        world.emit(
            Messaged(world.now, send.agent, send.to, str(send.message), getattr(send.message, "about", ()))
        )
        pair = (send.agent, send.to)
        if send.to in company and not self._in_flight[pair]:  # Or it would overtake what was sent before.
            world.clock.at(world.now, self.deliver, send.to, send.message)
        else:
            self._in_flight[pair] += 1
            self._carry(send.agent, self._relay, pair, send.message)

    def _relay(self, pair: _Pair, message: Message) -> None:
        self._carry(pair[1], self._land, pair, message)

    def _carry(self, end: str, then: Callable[[_Pair, Message], None], pair: _Pair, message: Message) -> None:
        """Every message goes by way of the command post, so the post's own take one hop less."""
        if end == POST:
            then(pair, message)
        else:
            self.world.link.carry(end, then, pair, message)

    def _land(self, pair: _Pair, message: Message) -> None:
        self._in_flight[pair] -= 1
        self.deliver(pair[1], message)
