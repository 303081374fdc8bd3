"""The wildfire's rules: aircraft fly their plans through turbulence, and no plan may pass its share."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import shapely

from rallypoint.maps.ground import Position
from rallypoint.scenarios.orders import Order
from rallypoint.scenarios.wildfire.model import WildfireBriefing
from rallypoint.scenarios.words import site_in_words
from rallypoint.simulator.clock import TICK
from rallypoint.simulator.events import Scored, SignalChanged
from rallypoint.simulator.rules import Rules, need
from rallypoint.simulator.strategy import POST, Intent, Refusal
from rallypoint.simulator.wildfire import events, flights, orders
from rallypoint.simulator.wildfire.facts import Flight, Logbook, Share, Tasking
from rallypoint.simulator.world import World

ROUNDING = 1e-9
"""The share by which a sum of risks may pass its limit."""
_LEAST_ROLL = 2.0**-54


@dataclass(frozen=True, slots=True)
class Fly(Intent):
    """From that step of the mission, follow these controls along the route for the tasking."""

    step: int
    tasking: Tasking
    controls: tuple[float, ...]
    reason: str


@dataclass(frozen=True, slots=True)
class Announce(Intent):
    """The command post enters a round of a sale, or its answer to a request."""

    event: events.Traded | events.Granted | events.Declined


class WildfireRules(Rules):
    def __init__(self, world: World[WildfireBriefing]) -> None:
        self._world, self._briefing = world, world.briefing
        world.clock.at(world.now, self._tick, int(world.briefing.flying.steps_in(world.now + TICK)))

    def obey(self, order: Order) -> None:
        world = self._world
        world.emit(events.Requested(world.now, orders.outcome(self._briefing, world.chronicle.post, order)))

    def carry_out(self, intent: Intent, company: tuple[str, ...]) -> None:
        match intent:
            case Fly() if intent.agent != POST:
                self._file(intent)
            case Announce() if (intent.agent, intent.event.time) == (POST, self._world.now):
                if isinstance(intent.event, events.Granted):
                    self._check_grant(intent.event)
                self._world.emit(intent.event)
            case _:
                super().carry_out(intent, company)

    def check_departure(self, agent: str) -> None:
        raise Refusal("an aircraft does not take to the roads")

    def _check_grant(self, grant: events.Granted) -> None:
        field = self._world.field
        need(grant.request == orders.standing(field), "the commander has not asked for that")
        shares = {share.name: share.risk for share in (*field.all(Share), *grant.shares)}
        total = math.fsum(shares.values())
        need(min(shares.values()) >= 0, "no share is below 0")
        need(total <= grant.request.bound * (1 + ROUNDING), "the shares would pass the bound")
        for flight in field.all(Flight):
            need(
                flight.risk <= shares[flight.name] * (1 + ROUNDING),
                f"{flight.name} still flies a riskier plan",
            )

    def _file(self, fly: Fly) -> None:
        world, briefing, agent = self._world, self._briefing, fly.agent
        old, tasking = world.field.find(Flight, agent), fly.tasking
        need(not world.field.get(Logbook, agent).is_over, "its flight is over")
        need(briefing.flying.time_of(fly.step) > world.now, "a plan must start at a step to come")
        need(
            tasking.name == agent and set(tasking.sites) <= briefing.sites.keys(), "that is no tasking of its"
        )
        route = flights.route_for(briefing, tasking, old, fly.step)
        controls = (old.controls[: old.flown_by(fly.step)] if old else ()) + fly.controls
        need(len(controls) == route.steps, "a plan has one control for each step ahead")
        need(all(abs(each) <= briefing.flying.thrust for each in controls), "it is not that agile")
        flight = flights.flight_of(briefing, route, controls)
        share = world.field.get(Share, agent).risk
        need(flight.risk <= share * (1 + ROUNDING), "the plan takes more than its share of the risk")
        world.emit(events.Filed(world.now, agent, flight, fly.reason))

    def _tick(self, step: int) -> None:
        world = self._world
        for flight in world.field.all(Flight):
            # Where a mission is resumed, an aircraft that was out of contact has several steps to make up.
            while not (log := world.field.get(Logbook, flight.name)).is_over:
                if flight.route.start + len(log.altitudes) > step:
                    break
                self._advance(flight, log)
            if log.altitudes:
                if world.company(flight.name):
                    world.lift(flight.name)
                self._check_signal(flight.name, flight.route.track[len(log.altitudes) - 1])
        world.clock.at(self._briefing.flying.time_of(step + 1), self._tick, step + 1)

    def _advance(self, flight: Flight, log: Logbook) -> None:
        world, agent, step = self._world, flight.name, len(log.altitudes)
        altitude = flight.means[step]
        if step:
            gust = NormalDist().inv_cdf(max(world.dice.roll(f"gust/{agent}/{step}"), _LEAST_ROLL))
            altitude += log.altitudes[-1] - flight.means[step - 1] + gust * self._briefing.flying.gust
        world.emit(events.Flew(world.now, agent, altitude))
        height = altitude - flight.route.ground[step]
        if height < 0:
            world.emit(events.Crashed(world.now, agent))
        elif step == flight.route.steps:
            world.emit(events.Landed(world.now, agent))
        elif site := next((each.site for each in flight.route.passes if each.step == step), None):
            job = self._briefing.team[agent].role.job
            points = flights.points_for(self._briefing, agent, site, height)
            world.emit(events.Passed(world.now, agent, site, job, height, points))
            world.emit(Scored(world.now, points, f"{agent}/{site}", f"the {job} at {site_in_words(site)}"))

    def _check_signal(self, agent: str, position: Position) -> None:
        world = self._world
        dead = any(shapely.intersects_xy(zone, *position) for zone in self._briefing.dead_zones)
        if dead != world.link.is_dark(agent):
            world.emit(SignalChanged(world.now, agent, dead))
            (world.link.darken if dead else world.link.restore)(agent)
