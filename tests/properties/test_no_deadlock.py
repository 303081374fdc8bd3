"""No guidance leaves an agent standing about for longer than its patience, or a queue unfinished."""

from itertools import groupby

import pytest
from random_exercises import GUIDED, cases, exercise, naming, played, reach

from rallypoint.scenarios.rescue.model import TaskKind
from rallypoint.simulator.facts import Contact, Mode, Status, Whereabouts
from rallypoint.simulator.rescue.facts import Block, Responder, SiteState
from rallypoint.simulator.rescue.orders import Progress
from rallypoint.simulator.rescue.work import Clear

pytestmark = pytest.mark.parametrize("strategy", GUIDED)

LOOK_AGAIN_MINUTES = 1.001
AMPLE_MINUTES = 1000


def is_cut_off(briefing, truth, agent):
    """It says so, and there is somewhere that it can't get to, or it can't hear that a road has opened."""
    says_so = truth.get(Status, agent).reason.startswith("Cut off")
    if says_so and truth.get(Contact, agent).lost_at is not None:
        truth = truth.as_of(truth.get(Status, agent).since)
    return says_so and len(reach(briefing, truth, agent)) < len(briefing.network.positions)


def being_cleared(truth):
    jobs = [responder.job for responder in truth.all(Responder) if responder.job]
    return [truth.get(Block, job.work.block) for job in jobs if isinstance(job.work, Clear)]


def kept_from(briefing, truth, agent):
    """What the agent has to do, if it stands still with no work under way there. Otherwise None."""
    where, responder, progress = (truth.get(kind, agent) for kind in (Whereabouts, Responder, Progress))
    site = briefing.site_at.get(where.junction)
    if where.legs or responder.job or (site and truth.get(SiteState, site.name).jobs):
        return None
    if any(block.road in briefing.network.roads_at[where.junction] for block in being_cleared(truth)):
        return None
    task = progress.step and briefing.task(progress.step.element.task)
    resting = (
        not task
        or task.kind is TaskKind.ANY
        or (task.kind is TaskKind.HOLD and site and site.name == task.site)
    )
    if resting and not (progress.site or responder.casualty or responder.injured or responder.broken_down):
        return None
    return (
        None
        if is_cut_off(briefing, truth, agent)
        else (progress.orders.version, progress.current, progress.site)
    )


def test_nobody_stands_about_past_its_patience(strategy):
    waits = 0
    for case in cases(60):
        with naming(case):
            mission = played(case, strategy)
            briefing = mission.briefing
            moments = sorted({event.time for event in mission.events if type(event).__name__ != "Heard"})
            pictures = [mission.truth.as_of(time) for time in moments]
            for agent in briefing.team:
                states = [kept_from(briefing, truth, agent) for truth in pictures[:-1]]
                for work, indices in groupby(range(len(states)), states.__getitem__):
                    first, *_, last = [*indices] * 2
                    if work:
                        waits += 1
                        minutes = moments[last + 1] - moments[first]
                        limit = briefing.doctrine.patience + LOOK_AGAIN_MINUTES
                        assert minutes <= limit, pictures[last].get(Status, agent)
    assert waits > 10


def unfinished(mission):
    """Those who have steps or duties left."""
    truth = mission.truth
    return [
        agent
        for agent in mission.briefing.team
        if (responder := truth.get(Responder, agent)).casualty
        or responder.injured
        or truth.get(Progress, agent).step
    ]


def could_be_freed(briefing, truth, agent):
    """Whether enough teammates with nothing else to do could get to the agent's block, and know to."""
    network, junction = briefing.network, truth.get(Whereabouts, agent).junction
    if truth.get(Contact, agent).lost_at is not None:
        return False
    spare = [
        name
        for name in briefing.team
        if truth.get(Contact, name).lost_at is None
        and not truth.get(Responder, name).injured
        and (truth.get(Status, name).mode is Mode.IDLE or is_cut_off(briefing, truth, name))
    ]
    for block in truth.all(Block):
        ends = {network.tail[2 * block.road], network.head[2 * block.road]}
        named = block.name.replace("_", " ") + ":" in truth.get(Status, agent).reason
        if named and junction in ends and sum(bool(ends & reach(briefing, truth, n)) for n in spare) > 1:
            return True
    return False


def test_with_ample_time_every_queue_is_finished(strategy):
    for case in cases(25):
        with naming(case):
            long = exercise(case, AMPLE_MINUTES)
            mission = long.play(long.start(strategy), until=90)
            while unfinished(mission) and mission.now < AMPLE_MINUTES / 2:
                mission.run(mission.now + 30)
            for agent in unfinished(mission):
                assert is_cut_off(long.briefing, mission.truth, agent), mission.truth.get(Status, agent)
                assert not could_be_freed(long.briefing, mission.truth, agent), agent
