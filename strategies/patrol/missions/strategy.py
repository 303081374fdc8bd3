"""The command post plans and draws, and each unit goes where its tablet says."""

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from rallypoint.scenarios.patrol.model import PatrolBriefing, Post
from rallypoint.simulator.facts import Mode, Whereabouts
from rallypoint.simulator.patrol.facts import TERMS, Plan, Shift, Terms, latest_plan, serial, stops_made
from rallypoint.simulator.patrol.mixes import draw
from rallypoint.simulator.patrol.rules import Adopt, Attend, Deploy
from rallypoint.simulator.strategy import POST, Alarm, Intent, View
from rallypoint.strategies.driving import go
from rallypoint.strategies.patrol.missions import planning
from rallypoint.strategies.patrol.missions.roster import allot

PATIENCE_MINUTES = 0.5
"""How long into a shift a unit waits for its post, before it takes itself to be in a dead zone."""


@dataclass(frozen=True, slots=True)
class Patrols:
    """All that it remembers is on the record, so it can take over a mission at any time."""

    method: str

    def command(self, view: View[PatrolBriefing]) -> Iterator[Intent]:
        briefing, known = view.briefing, view.known
        terms, shift = known.get(Terms, TERMS), briefing.shift_at(view.now)
        if not known.find(Plan, serial(terms.edition)):
            old = latest_plan(known)
            yield Adopt(POST, planning.plan(briefing, terms, self.method, old.solution.mix if old else None))
        if not known.find(Shift, serial(shift)):
            mix = known.get(Plan, serial(terms.edition)).solution.mix
            posts = draw(mix, Random(view.dice.roll(f"draw/{shift}")))
            places = {unit: known.get(Whereabouts, unit).junction for unit in terms.units}
            yield Deploy(POST, allot(briefing, places, posts))
        if shift < briefing.shifts:
            yield Alarm(POST, briefing.start_of(shift + 1))

    def decide(self, view: View[PatrolBriefing]) -> Iterator[Intent]:
        briefing, known, agent = view.briefing, view.known, view.agent
        number = briefing.shift_at(view.now)
        if not (shift := known.find(Shift, serial(number))):
            if view.now < (limit := briefing.start_of(number) + PATIENCE_MINUTES):
                yield Alarm(agent, limit)
            else:
                yield from go(view, briefing.base, "Has heard of no post, so asks at the base", Mode.WAITING)
        elif post := shift.post_of(agent):
            yield from _serve(view, briefing.posts[post], number)
        elif agent in known.get(Plan, shift.plan).terms.units:
            yield from go(view, view.junction, "Spare: this draw has no post for it", Mode.IDLE)
        else:
            yield from go(view, briefing.base, "In reserve", Mode.HOLDING)
        if briefing.dead_zones and number < briefing.shifts:
            yield Alarm(agent, briefing.start_of(number + 1) + PATIENCE_MINUTES)


def _serve(view: View[PatrolBriefing], post: Post, shift: int) -> Iterator[Intent]:
    made, sites = stops_made(view.known, view.agent, shift), view.briefing.sites
    places = [f"{sites[site].title}, for {post.title}" for site in post.sites] or [post.title]
    if view.company and post.stops[made : made + 1] == (view.junction,):
        made += 1
        yield Attend(view.agent, f"{'Guarding' if made == len(post.stops) else 'Checked'} {places[made - 1]}")
    if made < len(post.stops):
        yield from go(view, post.stops[made], f"Heading for {places[made]}", Mode.WAITING)
