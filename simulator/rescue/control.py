"""Exercise control: it brings the instructor's injects about, at once or at their minute.

Those that are still to come are only calls on the clock, so no picture holds them, and no resumed mission.
"""

from typing import Protocol

from rallypoint.scenarios.orders import Order
from rallypoint.scenarios.rescue.model import RescueBriefing, Severity
from rallypoint.scenarios.words import agent_in_words
from rallypoint.simulator.facts import Track, Whereabouts
from rallypoint.simulator.rescue import injects
from rallypoint.simulator.rescue.facts import (
    Block,
    Casualty,
    HiddenBlock,
    Responder,
    SiteState,
    everyone_hurt,
)
from rallypoint.simulator.rescue.incidents import (
    INJECTED,
    Blocked,
    CalledIn,
    Hurt,
    Injured,
    Lapsed,
    LinkFailed,
)
from rallypoint.simulator.rules import need
from rallypoint.simulator.strategy import POST, Refusal
from rallypoint.simulator.world import World


class Umpire(Protocol):
    """What the rules do about an incident from then on."""

    def close_road(self, block: HiddenBlock) -> None: ...
    def await_deadline(self, casualty: Casualty) -> None: ...


class Control:
    def __init__(self, world: World[RescueBriefing], umpire: Umpire) -> None:
        self._world, self._umpire = world, umpire
        self._link_down_until: dict[str, float] = {}
        self._to_be_injured: set[str] = set()

    def obey(self, order: Order) -> None:
        inject, minute = injects.inject_of(order), order.values.get("time")
        if minute is None:
            self._bring_about(inject)
        else:
            need(minute >= self._world.now, f"minute {minute:g} has passed")
            self._world.clock.at(minute, self._attempt, inject)

    def is_link_down(self, agent: str) -> bool:
        return agent in self._link_down_until and self._world.now < self._link_down_until[agent]

    def note_free(self, agent: str) -> None:
        """The agent's job has ended."""
        if agent in self._to_be_injured:
            self._to_be_injured.remove(agent)
            self._attempt(injects.Injury(agent))

    def _attempt(self, inject: injects.Inject) -> None:
        try:
            self._bring_about(inject)
        except Refusal as refusal:
            self._world.emit(Lapsed(self._world.now, str(refusal)))

    def _bring_about(self, inject: injects.Inject) -> None:
        match inject:
            case injects.Casualty():
                self._hurt(inject)
            case injects.BlockAt():
                need(inject.place not in self._blocked_roads(), "that road has a block, or has had one")
                self._block(inject.place)
            case injects.BlockAhead():
                self._block(self._road_ahead(inject.agent))
            case injects.Outage():
                self._cut_link(inject)
            case injects.Injury():
                self._injure(inject.agent)

    def _hurt(self, inject: injects.Casualty) -> None:
        world, severity = self._world, Severity(inject.severity)
        site = world.briefing.sites[inject.site]
        assert site.population
        number = 1 + sum(each.name.startswith(site.name + INJECTED) for each in everyone_hurt(world.field))
        minutes = inject.minutes or max(site.population.deadlines[severity].low, injects.SHORTEST_MINUTES)
        name, points = f"{site.name}{INJECTED}{number}", site.population.points[severity]
        casualty = Casualty(name, site.name, severity, world.now + minutes, points)
        world.emit(Hurt(world.now, casualty))
        self._umpire.await_deadline(casualty)
        if world.field.get(SiteState, site.name).casualties is not None:
            self._call_in(casualty, site.junction)

    def _call_in(self, casualty: Casualty, junction: int) -> None:
        world = self._world
        world.knowledge.spread(CalledIn(world.now, casualty), world.standing_at(junction))
        # As a report, so that it brings the site's earlier news with it, and is not undone by that later.
        world.knowledge.hear(len(world.chronicle.events) - 1)
        if world.by_voice:
            world.prompt(POST)

    def _blocked_roads(self) -> set[int]:
        """A road has one block at most, so that an agent who stands by it can't mistake one for another."""
        field = self._world.field
        return {block.road for block in field.all(Block)} | {block.road for block in field.all(HiddenBlock)}

    def _road_ahead(self, agent: str) -> int:
        field, who = self._world.field, agent_in_words(agent)
        route, track = field.get(Whereabouts, agent).legs, field.find(Track, agent)
        if not (route and track and track.times[0] == field.get(Whereabouts, agent).since):
            raise Refusal(f"{who} is not on the road")
        blocked = self._blocked_roads()
        ahead = route[track.leg_at(self._world.now)[0] + 1 : len(track.legs)]
        roads = [leg >> 1 for leg in ahead if leg >> 1 not in blocked]
        need(roads, f"{who} has no open road left ahead of it")
        return roads[0]

    def _block(self, road: int) -> None:
        world, block = self._world, HiddenBlock(f"block_{road}", road)
        world.emit(Blocked(world.now, *block))
        self._umpire.close_road(block)
        world.repace()

    def _cut_link(self, outage: injects.Outage) -> None:
        world = self._world
        need(not world.by_voice, "a team with radios has no data link")
        agents = (outage.agent,) if outage.agent else tuple(world.briefing.team)
        until = world.now + outage.minutes
        world.emit(LinkFailed(world.now, agents, until))
        for agent in agents:
            self._link_down_until[agent] = max(until, self._link_down_until.get(agent, until))
            world.check_signal(agent)
            world.clock.at(until, world.check_signal, agent)

    def _injure(self, agent: str) -> None:
        world, responder = self._world, self._world.field.get(Responder, agent)
        is_hurt = responder.injured or agent in self._to_be_injured
        need(not is_hurt, f"{agent_in_words(agent)} is injured already")
        if responder.job:
            self._to_be_injured.add(agent)
        else:
            world.emit(Injured(world.now, agent))
            world.prompt(agent)
