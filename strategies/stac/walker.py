"""How an agent walks its queue: which element it is on, and when it leaves one for the next."""

from collections.abc import Callable, Iterator

from rallypoint.scenarios.guidance.printing import bound_in_words, constraints_in_words, task_in_words
from rallypoint.scenarios.guidance.words import block_in_words
from rallypoint.scenarios.rescue.capabilities import CLEAR_BLOCK
from rallypoint.scenarios.rescue.model import TaskKind
from rallypoint.scenarios.words import counted, site_in_words
from rallypoint.simulator.facts import Mode, Status
from rallypoint.simulator.rescue.facts import Block
from rallypoint.simulator.rescue.orders import Begin, Leave, Progress, Release, Standing, Step
from rallypoint.simulator.rescue.rules import standing_offers
from rallypoint.simulator.strategy import Alarm, Intent
from rallypoint.strategies.stac.allocation import Allocator
from rallypoint.strategies.stac.crew import UNGUIDED, Hand, hand_for, lapses_at
from rallypoint.strategies.stac.owner import leaving
from rallypoint.strategies.stac.release import Verdict, has_no_part, is_needed
from rallypoint.strategies.stac.sight import Sight
from rallypoint.strategies.stac.worksite import Worksite

SHUN_MINUTES = 6.0
"""How long allocation keeps an agent from a site that it has just left, so that it does not go to and fro."""


Judge = Callable[[Worksite, Hand], Verdict | None]


class Walker:
    def __init__(
        self, allocator: Allocator, *, allocates_the_unguided: bool, judge: Judge = has_no_part
    ) -> None:
        """`judge` says whether a site is not worth setting out for."""
        self._judge = judge
        self.allocator = allocator
        self._allocates_the_unguided = allocates_the_unguided
        self._last_sent: dict[str, dict[str, float]] = {}

    def heed_release(self, sight: Sight) -> Iterator[Intent]:
        """A release can be stale when it arrives, so the agent checks it against what it knows itself."""
        progress = sight.known.get(Progress, sight.agent)
        release = sight.known.find(Release, sight.agent)
        if release and release.applies_to(progress):
            worksite = Worksite(sight, sight.briefing.sites[release.site])
            hand = worksite.hand(sight.agent)
            if hand.here or is_needed(worksite, hand):
                yield Begin(
                    sight.agent, release.site, f"Stays on {site_in_words(release.site)}: things have changed"
                )
            else:
                yield leaving(sight, progress, Verdict(release.standing, release.reason, True), release.by)

    def settle(self, sight: Sight) -> Iterator[Intent]:
        """Pass over whatever is over or can't be done, and take up the first element that is left."""
        agent, briefing = sight.agent, sight.briefing
        while step := (progress := sight.known.get(Progress, agent)).step:
            element = step.element
            if verdict := self._reason_to_leave(sight, progress, step):
                site = progress.site or briefing.task(element.task).site
                yield Leave(agent, site, verdict.standing, verdict.reason)
                continue
            task = briefing.task(element.task)
            if (lapse := lapses_at(briefing, element)) < briefing.minutes:
                yield Alarm(agent, lapse)
            if step.standing is Standing.PENDING:
                site = None if task.kind is TaskKind.HOLD else task.site
                limits = f" ({constraints_in_words(element)})" if element.constraints else ""
                yield Begin(agent, site, f"Takes up {task_in_words(element.task, briefing)}{limits}")
            if task.kind is not TaskKind.ANY:
                return
            yield from self._allocate(sight, step)
            is_last = progress.current == len(progress.steps) - 1
            if is_last or sight.known.get(Progress, agent).site or self.allocator.wait_of(agent):
                return
            yield Leave(agent, None, Standing.DONE, "No useful work is left to choose from")
        if self._allocates_the_unguided:
            yield from self._allocate(sight, UNGUIDED)

    def looks_for_work(self, progress: Progress) -> bool:
        """Whether an agent who is left without a site should look for one again later."""
        return progress.step is not None or self._allocates_the_unguided

    def _allocate(self, sight: Sight, step: Step) -> Iterator[Intent]:
        progress = sight.known.get(Progress, sight.agent)
        sent = self._last_sent.setdefault(sight.agent, {})
        if progress.site:
            sent[progress.site] = sight.now
            return
        if sent:
            latest = next(reversed(sent))
            sent[latest] = max(sent[latest], progress.since)
        shunned = [site for site, time in sent.items() if sight.now < time + SHUN_MINUTES]
        yield from self.allocator.allocate(sight, step, shunned)
        if site := sight.known.get(Progress, sight.agent).site:
            sent.pop(site, None)
            sent[site] = sight.now

    def _reason_to_leave(self, sight: Sight, progress: Progress, step: Step) -> Verdict | None:
        briefing, element = sight.briefing, step.element
        task = briefing.task(element.task)
        begun = step.standing is Standing.ACTIVE
        if element.bound and not element.bound.holds(sight.now, briefing.minutes):
            what = f"{task_in_words(element.task, briefing)}: it applies only {bound_in_words(element.bound)}"
            return Verdict(Standing.DONE, f"Left {what}", False) if begun else _skip(f"Skipped {what}")
        if task.block:
            return _reason_to_leave_block(sight, step, task.block)
        if begun:
            return _reason_to_give_up(sight, progress)
        if task.site and task.kind is not TaskKind.HOLD:
            site = briefing.sites[task.site]
            me = hand_for(sight, site, sight.agent, step)
            return self._judge(Worksite(sight, site, me), me)
        return None


def _skip(reason: str) -> Verdict:
    return Verdict(Standing.SKIPPED, reason, False)


def _out_of_patience(sight: Sight) -> bool:
    status = sight.known.get(Status, sight.agent)
    waited = sight.now - max(status.since, sight.known.get(Progress, sight.agent).since)
    return status.mode is Mode.WAITING and waited >= sight.briefing.doctrine.patience


def _reason_to_give_up(sight: Sight, progress: Progress) -> Verdict | None:
    """An agent who is cut off goes on to an element that it can reach. With none, it waits for the road."""
    if not sight.blocks or not _out_of_patience(sight):
        return None
    briefing = sight.briefing
    names = [
        briefing.task(step.element.task).site
        for step in progress.steps[progress.current :]
        if not step.finished
    ]
    goal = progress.site or names[0]

    def can_reach(site: str) -> bool:
        return not sight.is_cut_off(sight.junction, briefing.sites[site].junction)

    if goal and not can_reach(goal) and any(can_reach(name) for name in names[1:] if name):
        return _skip(f"Dropped {site_in_words(goal)}: a block cuts it off, and nobody came to help clear it")
    return None


def _reason_to_leave_block(sight: Sight, step: Step, name: str) -> Verdict | None:
    block, words = sight.known.find(Block, name), block_in_words(name)
    if not block:
        return _skip(f"Skipped {words}: no such block is known")
    if block.cleared:
        return Verdict(Standing.DONE, f"Done: {words} is cleared", False)
    if CLEAR_BLOCK not in step.element.allowance:
        return _skip(f"Skipped {words}: the constraints rule out clearing it")
    partners = set(standing_offers(sight.known, block)) | {
        agent
        for agent in sight.briefing.team
        if any(
            each.element.task == step.element.task and not each.finished
            for each in sight.progress(agent).steps
        )
    }
    if not partners - {sight.agent}:
        return _skip(f"Dropped {words}: it takes two, and nobody else is sent to it")
    if step.standing is Standing.ACTIVE and _out_of_patience(sight):
        return _skip(
            f"Dropped {words}: no partner came within {counted(sight.briefing.doctrine.patience, 'minute')}"
        )
    return None
