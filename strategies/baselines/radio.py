"""The radio team: a model of people with the same plan, skills and dice, and no tablets.

They walk the same queues and use the same common sense as guided agents. They wait for a partner who is near,
and move on unasked once they see or hear that an element is finished. One who stands at unfinished work with
nothing to do asks the command post, and so does one with no guidance left. They lack instant shared state,
release by a task owner, computed repair policies, and a look ahead in rescues.
"""

from collections.abc import Collection, Iterator

from rallypoint.scenarios.rescue.model import RescueBriefing, Site
from rallypoint.scenarios.words import site_in_words
from rallypoint.simulator.facts import Mode
from rallypoint.simulator.rescue.orders import Begin, Progress, Step
from rallypoint.simulator.strategy import POST, Call, Intent, Pause, View
from rallypoint.strategies.baselines.command_post import (
    Assignment,
    CommandPost,
    Dictation,
    MoveOn,
    Query,
    Request,
)
from rallypoint.strategies.sandbox.repair.simple import QuickestRepairs
from rallypoint.strategies.sandbox.rescue import WaitingRule
from rallypoint.strategies.stac.crew import UNGUIDED, Hand
from rallypoint.strategies.stac.owner import Owners, is_allocated
from rallypoint.strategies.stac.release import Verdict, has_no_part, is_too_late
from rallypoint.strategies.stac.sight import Sight
from rallypoint.strategies.stac.strategy import Stac
from rallypoint.strategies.stac.travel import is_at
from rallypoint.strategies.stac.walker import Walker
from rallypoint.strategies.stac.worksite import Worksite, could_serve

ASK_AGAIN_MINUTES = 3.0
"""How long someone who was told that there is nothing to do leaves the channel alone."""


class RadioTeam(Stac):
    by_radio = True

    def __init__(self) -> None:
        self._asking = _AskThePost()
        self._post = CommandPost()
        self._foremen = _Foremen()
        super().__init__(Walker(self._asking, allocates_the_unguided=True, judge=_is_finished), self._foremen)

    def command(self, view: View[RescueBriefing]) -> Iterator[Intent]:
        return self._post.command(view)

    def decide(self, view: View[RescueBriefing]) -> Iterator[Intent]:
        told = view.known.get(Progress, view.agent).orders
        for message in view.inbox:
            if isinstance(message, Dictation):
                told = message.orders
            elif isinstance(message, Assignment):
                self._asking.hear(view.agent, message, view.now)
            elif isinstance(message, MoveOn):
                self._foremen.hear(view.agent, message)
        return self._decide(Sight(view, told))


def _rule_of_thumb(seed: int) -> QuickestRepairs:
    return QuickestRepairs()


def _is_finished(worksite: Worksite, hand: Hand) -> Verdict | None:
    """Whether the element leaves nothing to start, whoever might have the skill for it."""
    step = worksite.sight.progress(hand.name).step or UNGUIDED
    anyone = hand._replace(able=frozenset(step.element.allowance))
    if any(could_serve(anyone, need) and not is_too_late(worksite, hand, need) for need in worksite.needs):
        return None
    return _own_decision(has_no_part(worksite, hand))


def _own_decision(verdict: Verdict | None) -> Verdict | None:
    return verdict and Verdict(verdict.standing, verdict.reason.replace("Released from", "Done at"), False)


class _Foremen(Owners):
    """Whoever came first shares out the work at a site. Nobody decides for someone who is elsewhere."""

    def __init__(self) -> None:
        super().__init__(WaitingRule(), _rule_of_thumb)
        self._stuck: list[str] = []
        self._asked: set[str] = set()
        self._may_leave: dict[str, str] = {}

    def hear(self, agent: str, answer: MoveOn) -> None:
        self._asked.remove(agent)
        self._may_leave[agent] = answer.site

    def review(self, sight: Sight, site: Site) -> Iterator[Intent]:
        self._stuck = []
        for intent in super().review(sight, site):
            if not (isinstance(intent, Pause) and intent.agent in self._stuck):
                yield intent
        for agent in self._stuck:
            if agent not in self._asked:
                self._asked.add(agent)
                yield Call(agent, (POST,), Query(agent, site.name), 1)
            yield Pause(agent, Mode.RADIO, "Asked the command post whether to move on")

    def _takes_charge(self, sight: Sight, site: Site) -> bool:
        on_its_own = not is_at(sight, site.junction) or sight.agent in self._may_leave
        return on_its_own or super()._takes_charge(sight, site)

    def _has_news(self, sight: Sight, site: Site) -> bool:
        return True

    def _weigh(self, worksite: Worksite, hand: Hand) -> Verdict | None:
        sight = worksite.sight
        if not (hand.idle and hand.name in sight.company):
            return _is_finished(worksite, hand) if hand.name == sight.agent else None
        may_leave = self._may_leave.pop(hand.name, None) == worksite.site.name
        if not (verdict := has_no_part(worksite, hand)):
            return None
        # One who was sent here by the command post goes straight to asking it for other work.
        if may_leave or is_allocated(sight, sight.progress(hand.name)) or _is_finished(worksite, hand):
            return _own_decision(verdict)
        self._stuck.append(hand.name)
        return None


class _AskThePost:
    def __init__(self) -> None:
        self._asked: dict[str, Step] = {}
        self._answers: dict[str, tuple[Step, str]] = {}
        self._quiet_until: dict[str, float] = {}

    def hear(self, agent: str, assignment: Assignment, now: float) -> None:
        step = self._asked.pop(agent)
        if assignment.site:
            self._answers[agent] = step, assignment.site
        else:
            self._quiet_until[agent] = now + ASK_AGAIN_MINUTES

    def allocate(self, sight: Sight, step: Step, shunned: Collection[str]) -> Iterator[Intent]:
        agent = sight.agent
        asked_under, site = self._answers.pop(agent, (step, None))
        if site and asked_under.element == step.element:
            yield Begin(agent, site, f"Sent to {site_in_words(site)} by the command post")
        elif agent not in self._asked and sight.now >= self._quiet_until.get(agent, 0.0):
            self._asked[agent] = step
            yield Call(agent, (POST,), Request(agent, step, tuple(shunned)), 1)

    def wait_of(self, agent: str) -> tuple[Mode, str] | None:
        return (Mode.RADIO, "Asked the command post for new orders") if agent in self._asked else None
