"""What deserves a rescue commander's attention, judged from the command post's picture alone."""

from collections.abc import Iterator

from rallypoint.gui.model import Selection
from rallypoint.gui.panels.troubles import GRACE_MINUTES, Kind, Trouble, of_agent
from rallypoint.scenarios.guidance.words import block_in_words
from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.scenarios.words import clock_time, site_in_words
from rallypoint.simulator.facts import Mode, Status, Whereabouts
from rallypoint.simulator.picture import Picture
from rallypoint.simulator.rescue.facts import Block, Casualty, Responder
from rallypoint.simulator.rescue.orders import Progress, Standing
from rallypoint.strategies.stac.explain import at_risk

DROP_MINUTES = 3.0
"""How long an element that an agent could not carry out stays an alert."""


def troubles(briefing: RescueBriefing, post: Picture, now: float) -> Iterator[Trouble]:
    """At most one of a kind for each agent and site."""
    yield from _deadlines(briefing, post, now)
    network = briefing.network
    blocks = {
        junction: block
        for block in post.all(Block)
        if not block.cleared
        for junction in (network.tail[2 * block.road], network.head[2 * block.road])
    }
    for agent in briefing.team:
        responder, status = post.get(Responder, agent), post.get(Status, agent)
        if responder.injured or responder.broken_down:
            yield of_agent(Kind.MISHAP, agent, "is injured" if responder.injured else "has broken down")
        if why := _why_dropped(post.get(Progress, agent), now):
            yield of_agent(Kind.DROPPED, agent, f"gave up a task. {why}")
        if status.mode not in (Mode.IDLE, Mode.WAITING) or now - status.since < GRACE_MINUTES:
            continue
        junction = post.get(Whereabouts, agent).junction
        block = blocks.get(junction)
        if block and (junction not in briefing.site_at or agent in dict(block.offers)):
            yield of_agent(Kind.BLOCK, agent, f"is stuck at {block_in_words(block.name)}. {status.reason}")
        elif status.mode is Mode.IDLE:
            yield of_agent(Kind.IDLE, agent, f"is idle. {status.reason}")


def _why_dropped(progress: Progress, now: float) -> str | None:
    """One with a time bound may be skipped by design."""
    if not progress.current or now - progress.since > DROP_MINUTES:
        return None
    last = progress.steps[progress.current - 1]
    return last.note if last.standing is Standing.SKIPPED and not last.element.bound else None


def _deadlines(briefing: RescueBriefing, post: Picture, now: float) -> Iterator[Trouble]:
    by_site: dict[str, list[Casualty]] = {}
    for casualty in at_risk(briefing, post, now):
        by_site.setdefault(casualty.site, []).append(casualty)
    for site, casualties in by_site.items():
        due = clock_time(min(casualty.deadline for casualty in casualties))
        if len(casualties) == 1:
            text = f"A {casualties[0].severity} casualty of {site_in_words(site)} needs care by {due}"
        else:
            text = f"{len(casualties)} casualties of {site_in_words(site)} need care, the first by {due}"
        yield Trouble(Kind.DEADLINE, Selection(site=site), text)
