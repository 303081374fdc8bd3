"""The STaC strategy: each agent walks its queue, and task owners run the work at each site.

After Maheswaran, Rogers, Sanchez and Szekely, "Human-Agent Collaborative Optimization of Real-Time
Distributed Dynamic Multi-Agent Coordination". Where the paper has an owner for each task, we have one for
each site, so that subteams whose tasks overlap there help each other and never claim the same work.
"""

from collections.abc import Iterator

from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.guidance.words import block_in_words
from rallypoint.scenarios.rescue.capabilities import CLEAR_BLOCK
from rallypoint.scenarios.rescue.model import RescueBriefing, Site
from rallypoint.scenarios.words import site_in_words
from rallypoint.simulator.facts import Mode
from rallypoint.simulator.rescue.facts import Block, Responder
from rallypoint.simulator.rescue.orders import Progress, TakeOrders
from rallypoint.simulator.rescue.words import casualty_in_words
from rallypoint.simulator.rescue.work import Do, FixVehicle, Recover, Unload
from rallypoint.simulator.strategy import Intent, Pause, View, Watch
from rallypoint.strategies.stac.crew import UNGUIDED, forbids, kit_errand
from rallypoint.strategies.stac.owner import Owners
from rallypoint.strategies.stac.sight import See, Sight
from rallypoint.strategies.stac.travel import (
    Course,
    call_for_help,
    course_to,
    course_to_block,
    follow,
    head_for,
    injured_teammate,
    is_at,
    look_again,
    stranded_teammate,
)
from rallypoint.strategies.stac.walker import Walker


class Stac:
    def __init__(
        self, walker: Walker, owners: Owners, guidance: Guidance | None = None, see: See = Sight
    ) -> None:
        self.guidance = guidance
        self._walker = walker
        self._owners = owners
        self._see = see

    def decide(self, view: View[RescueBriefing]) -> Iterator[Intent]:
        yield from self._decide(sight := self._see(view))
        yield from sight.remarks()

    def _decide(self, sight: Sight) -> Iterator[Intent]:
        agent, known, briefing = sight.agent, sight.known, sight.briefing
        if known.get(Progress, agent).orders.version < sight.orders.version:
            yield TakeOrders(agent, sight.orders)
        yield from self._walker.heed_release(sight)
        while True:
            if known.get(Responder, agent).is_free:
                yield from self._walker.settle(sight)
            name = known.get(Progress, agent).site
            if not name:
                break
            site = briefing.sites[name]
            yield from _run_errand(sight, site)
            yield from self._owners.review(sight, site)
            if known.get(Progress, agent).site:
                break
        # One with no work still minds who comes to where it stands: they may bring orders.
        spot = briefing.site_at.get(sight.junction) if sight.company else None
        yield Watch(agent, name or (spot.name if spot else None))
        responder = known.get(Responder, agent)
        if not responder.job:
            yield from self._go_on(sight) if responder.is_free else _do_duty(sight, responder)

    def _go_on(self, sight: Sight) -> Iterator[Intent]:
        briefing = sight.briefing
        progress = sight.known.get(Progress, sight.agent)
        element = (progress.step or UNGUIDED).element
        task = briefing.task(element.task)
        if sight.offered_blocks and (rescue := call_for_help(sight)):
            yield from follow(sight, rescue, "Going to help a teammate at a block")
        elif task.block:
            block = sight.known.get(Block, task.block)
            course = course_to_block(sight, block) or course_to(sight, sight.network.tail[2 * block.road])
            yield from follow(sight, course, f"Heading for {block_in_words(block.name)}, to clear it")
        elif name := progress.site or task.site:
            goal, place = briefing.sites[name].junction, site_in_words(name)
            if not is_at(sight, goal):
                yield from head_for(
                    sight, goal, f"Heading for {place}", may_clear=not forbids(element, CLEAR_BLOCK)
                )
            elif not progress.site:
                yield Pause(sight.agent, Mode.HOLDING, f"In reserve at {place}, as ordered")
        else:
            yield from self._stand_by(sight, progress)

    def _stand_by(self, sight: Sight, progress: Progress) -> Iterator[Intent]:
        allocated = self._walker.looks_for_work(progress)
        reason = "No useful work is within reach" if allocated else "No guidance is left"
        mode, reason = (allocated and self._walker.allocator.wait_of(sight.agent)) or (Mode.IDLE, reason)
        if course := stranded_teammate(sight) or injured_teammate(sight):
            yield from follow(sight, course, "Going to help a teammate at a block")
        elif sight.company:
            yield Pause(sight.agent, mode, reason)
        else:
            yield from follow(sight, Course(()), reason)
        if allocated:
            yield look_again(sight)


def _run_errand(sight: Sight, site: Site) -> Iterator[Intent]:
    responder = sight.known.get(Responder, sight.agent)
    if is_at(sight, site.junction) and responder.is_free:
        step = sight.known.get(Progress, sight.agent).step or UNGUIDED
        if errand := kit_errand(sight, site, step, responder):
            yield Do(sight.agent, errand, "The guidance asks for it")


def _do_duty(sight: Sight, responder: Responder) -> Iterator[Intent]:
    """What comes before any guidance: the vehicle, then the agent's own injury, then its casualty."""
    if responder.broken_down:
        yield Do(sight.agent, FixVehicle(), "The vehicle has broken down")
        return
    _, care = sight.nearest_care(sight.junction)
    place = site_in_words(care.name)
    if is_at(sight, care.junction):
        work, why = (
            (Recover(), "Recovering from an injury")
            if responder.injured
            else (Unload(), "This is the nearest care")
        )
        yield Do(sight.agent, work, why)
    elif responder.injured:
        yield from head_for(sight, care.junction, f"Injured: going to {place} to recover", may_clear=False)
    elif responder.casualty:
        yield from head_for(
            sight, care.junction, f"Taking {casualty_in_words(responder.casualty)} to {place}"
        )
