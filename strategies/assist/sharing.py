"""Allocation in a rescue. A free agent sets off at once for its best site, and may then talk it over.

One who sees that it and a teammate would do better together than apart convenes those who are free nearby.
Their tablets then run the allocation over the link, with a task for each site in question. Each member keeps
to its site until the answer is ready, and changes at most once.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from rallypoint.maps.shared import Shared
from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.scenarios.words import agents_in_words, counted, site_in_words
from rallypoint.simulator.rescue.facts import Responder
from rallypoint.simulator.rescue.orders import Begin, Leave, Progress, Standing, Step
from rallypoint.simulator.strategy import Alarm, Intent, Send, View
from rallypoint.strategies.allocation.hosting import Tablet, is_silent
from rallypoint.strategies.allocation.methods import Method
from rallypoint.strategies.allocation.problem import Agent, Task
from rallypoint.strategies.assist.choosing import Opening, choices, openings
from rallypoint.strategies.assist.worth import minute_worth
from rallypoint.strategies.stac.allocation import best_site
from rallypoint.strategies.stac.owner import is_allocated
from rallypoint.strategies.stac.sight import See, Sight

OPEN_MINUTES = 2.0
"""For how long after it has chosen a site an agent may still be talked into another."""
MOST_PARTNERS = 2
SITES_DISCUSSED = 2
"""Of the best for a pair, besides where each member is going."""
STAYING_MINUTES = 1.0
"""What a member adds for keeping to its site."""
WORTH_A_TALK_MINUTES = 10.0
"""How much a pair must stand to gain, in an agent's minutes."""
TALK_HOPS = 60
IDLE_LOOK_MINUTES = 4.0
"""How often an agent with nothing to do alone looks for something to do together."""


@dataclass(frozen=True, slots=True)
class Invitation(Shared):
    host: str
    members: tuple[str, ...]
    sites: tuple[str, ...]
    until: float

    def __str__(self) -> str:
        return f"Let us divide {counted(len(self.sites), 'site')} between us"


@dataclass(slots=True)
class _Talk:
    invitation: Invitation
    tablet: Tablet
    site: str | None
    """Where the member was going when the talk began."""
    since: float
    is_begun: bool = False


class Sharing:
    def __init__(self, method: Method, see: See) -> None:
        self._method, self._see = method, see
        self._talks: dict[str, _Talk] = {}
        self._next_look: dict[str, float] = {}

    def wait_of(self, agent: str) -> None:
        return None

    def is_talking(self, agent: str) -> bool:
        return agent in self._talks

    def allocate(self, sight: Sight, step: Step, shunned: Collection[str]) -> Iterator[Intent]:
        """The agent may have a site already. Then it moves only for a better one."""
        me, present = sight.agent, sight.known.get(Progress, sight.agent).site
        best = best_site(sight, step, shunned)
        if best and best.site.name != present:
            why = str(best)
            yield from _move(me, present, best.site.name, why)
        is_due = best or sight.now >= self._next_look.get(me, 0.0)
        if is_due and me not in self._talks and not is_silent(sight.known, me):
            self._next_look[me] = sight.now + IDLE_LOOK_MINUTES
            yield from self._convene(sight, shunned)

    def listen(self, view: View[RescueBriefing]) -> Iterator[Intent]:
        """Take up an invitation, and take part in any talk."""
        me = view.agent
        for message in view.inbox:
            if isinstance(message, Invitation) and self._would_join(me, message) and view.now < message.until:
                sight = self._see(view)
                if _is_open(sight, me):
                    yield self._join(sight, message)
        if talk := self._talks.get(me):
            yield from self._take_part(view, talk)

    def _would_join(self, agent: str, invitation: Invitation) -> bool:
        """Two who invite each other at once would each talk alone, so the later name gives way."""
        talk = self._talks.get(agent)
        return not talk or invitation.host < talk.invitation.host == agent

    def _convene(self, sight: Sight, shunned: Collection[str]) -> Iterator[Intent]:
        me, partners = sight.agent, _partners(sight)
        if not partners:
            return
        members = (me, *partners)
        among = [each for each in openings(sight, members, shunned) if each.is_beyond(me)]
        if not among:
            return
        going = {each: sight.progress(each).site for each in members}
        apart = {}
        for member, name in going.items():
            there = [Opening(sight, sight.briefing.sites[name], members)] if name else []
            apart[member] = sum(max(choice.value, 0.0) for choice in choices(there, [member]))
        least = WORTH_A_TALK_MINUTES * minute_worth(sight.briefing, sight.now)
        gains = {
            (choice.value - apart[me] - apart[partner], choice.site.name)
            for partner in partners
            for choice in choices(among, [me, partner])
            if not going[me] == going[partner] == choice.site.name
        }
        if wanted := [name for gain, name in sorted(gains, reverse=True) if gain > least]:
            sites = dict.fromkeys([*wanted[:SITES_DISCUSSED], *filter(None, going.values())])
            until = sight.now + TALK_HOPS * Tablet.hop_of(sight.briefing)
            invitation = Invitation(me, members, tuple(sites), until)
            yield from (Send(me, partner, invitation) for partner in partners)
            yield self._join(sight, invitation)

    def _join(self, sight: Sight, invitation: Invitation) -> Alarm:
        me, progress = sight.agent, sight.known.get(Progress, sight.agent)
        self._talks[me] = _Talk(
            invitation, Tablet(me, sight.briefing, self._method), progress.site, progress.since
        )
        return Alarm(me, invitation.until)

    def _take_part(self, view: View[RescueBriefing], talk: _Talk) -> Iterator[Intent]:
        me, invitation, tablet = view.agent, talk.invitation, talk.tablet
        hosts = dict.fromkeys(invitation.sites, invitation.host)
        if view.now >= invitation.until or is_silent(view.known, me):
            del self._talks[me]
            yield from tablet.close(view.now)
            return
        if not talk.is_begun:
            talk.is_begun = True
            agent, tasks = _problem(self._see(view), invitation, talk.site)
            tablet.brief(view, agent, talk.site, hosts, tasks, invitation.members)
        yield from tablet.exchange(view)
        progress = view.known.get(Progress, me)
        is_unmoved = (progress.site, progress.since) == (talk.site, talk.since)
        if (
            tablet.task
            and tablet.task != talk.site
            and is_unmoved
            and _is_open(self._see(view), me, since=talk.since)
        ):
            others = agents_in_words([each for each in invitation.members if each != me])
            why = f"Agreed with {others} to go to {site_in_words(tablet.task)}, where the team gains more"
            yield from _move(me, talk.site, tablet.task, why)


def _move(agent: str, present: str | None, site: str, why: str) -> Iterator[Intent]:
    if present:
        yield Leave(agent, present, Standing.ACTIVE, f"Left {site_in_words(present)} for better work")
    yield Begin(agent, site, why)


def _is_open(sight: Sight, agent: str, since: float | None = None) -> bool:
    """Whether guidance leaves the agent to allocation, and it has not yet got far with a site."""
    progress = sight.progress(agent)
    if not is_allocated(sight, progress) or not sight.known.get(Responder, agent).is_free:
        return False
    return not progress.site or progress.since == since or sight.now < progress.since + OPEN_MINUTES


def _partners(sight: Sight) -> list[str]:
    free = [
        agent
        for agent in sight.briefing.team
        if agent != sight.agent and _is_open(sight, agent) and not is_silent(sight.known, agent)
    ]
    free.sort(key=lambda agent: sight.network.minutes_between(sight.free_at(agent)[1], sight.junction))
    return free[:MOST_PARTNERS]


def _problem(sight: Sight, invitation: Invitation, present: str | None) -> tuple[Agent, Sequence[Task]]:
    """The member's options, and the tasks if it is the host."""
    me = sight.agent
    among = [Opening(sight, sight.briefing.sites[name], invitation.members) for name in invitation.sites]
    staying = STAYING_MINUTES * minute_worth(sight.briefing, sight.now)
    options = {each.site.name: -each.trip(me) for each in among}
    for each in among:
        if each.site.name == present:  # It is on its way, so that site is worth no less than nothing.
            options[each.site.name] = staying - min(each.trip(me), each.gain([me]) or 0.0)
    tasks = [Task(each.site.name, each.table(invitation.members)) for each in among if me == invitation.host]
    # Any work is better than none, so to stand idle costs as much as the longest trip.
    return Agent(me, options, idle=min(options.values())), tasks
