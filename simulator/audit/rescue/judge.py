"""Follow a rescue exercise job by job: each is started once, by agents who are free, and ends on time."""

from collections.abc import Hashable
from typing import NamedTuple

from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.simulator.audit.findings import SLACK_MINUTES, Findings, Nonsense, within
from rallypoint.simulator.audit.rescue.injects import Injects
from rallypoint.simulator.audit.rescue.outcomes import settle
from rallypoint.simulator.audit.rescue.scene import Scene
from rallypoint.simulator.audit.rescue.starts import admit
from rallypoint.simulator.audit.rescue.team import Agent
from rallypoint.simulator.audit.scoring import Scorer
from rallypoint.simulator.audit.travel import Marshal
from rallypoint.simulator.events import Event, Opened, SetOff
from rallypoint.simulator.rescue.events import (
    Drawn,
    Expired,
    Finished,
    FoundBlock,
    OfferedToClear,
    Started,
    UsedKit,
)
from rallypoint.simulator.rescue.facts import Job, Responder
from rallypoint.simulator.rescue.work import Clear, FixVehicle, Recover


class Due(NamedTuple):
    earliest: float
    latest: float


class RescueJudge:
    def __init__(
        self, briefing: RescueBriefing, findings: Findings, marshal: Marshal, scorer: Scorer
    ) -> None:
        self._findings = findings
        self._scene = Scene(briefing, findings, marshal, scorer)
        self._injects = Injects(self._scene)
        self._under_way: dict[Job, Due] = {}
        self._taken: set[Hashable] = set()

    def open(self, opened: Opened) -> None:
        self._scene.open(opened)
        jobs = (fact.job for fact in opened.facts if isinstance(fact, Responder) and fact.job)
        for job in dict.fromkeys(jobs):
            self._findings.require(job.started <= opened.time, "time", "a job starts after the opening")
            self._start(job)
        self._scene.check_kits()

    def see(self, event: Event) -> None:
        scene = self._scene
        match event:
            case Started():
                self._findings.require(event.job.started == event.time, "jobs", "a job gives a false start")
                self._start(event.job)
            case Finished():
                self._finish(event)
            case SetOff():
                self._check_departure(scene.agent(event.agent))
            case UsedKit():
                self._use_kit(event)
            case Expired():
                scene.casualties.expire(event.casualty)
            case FoundBlock():
                scene.blocks.find(event.block, event.road, event.agent)
            case OfferedToClear():
                scene.blocks.check_reached(event.block, event.agent)
            case Drawn():
                scene.draw(event)
            case _:
                self._injects.see(event)

    def close(self) -> None:
        self._scene.casualties.close()
        self._injects.close()
        for job, due in self._under_way.items():
            if due.latest + SLACK_MINUTES < self._findings.now:
                self._findings.note("durations", f"{_title(job)} never ends", due.latest)

    def _crew(self, job: Job) -> list[Agent]:
        if not job.agents:
            raise Nonsense("a job has no agents")
        return [self._scene.agent(name) for name in job.agents]

    def _start(self, job: Job) -> None:
        require, crew = self._findings.require, self._crew(job)
        for agent in crew:
            require(not agent.busy, "one thing at a time", f"{agent.name} starts a second job")
            # An injured agent can't reach care in a broken vehicle, so fixing that is part of recovering.
            fit = not agent.injured or isinstance(job.work, Recover | FixVehicle)
            require(fit, "mishaps", f"{agent.name} works while injured")
            agent.busy = True
        minutes, exclusive = admit(self._scene, job, crew)
        if exclusive:
            require(_subject(job) not in self._taken, "jobs", f"{_title(job)} is in other hands already")
            self._taken.add(_subject(job))
        # Where a mission is resumed, a job that is overdue ends at the opening.
        self._under_way[job] = Due(
            job.started + minutes.low, max(job.started + minutes.high, self._findings.now)
        )

    def _finish(self, event: Finished) -> None:
        job, crew = event.job, self._crew(event.job)
        for agent in crew:
            agent.busy = False
        self._taken.discard(_subject(job))
        if due := self._under_way.pop(job, None):
            message = (
                f"{_title(job)} takes {event.time - job.started:.2f} minutes, outside the published range"
            )
            self._findings.require(within(event.time, *due), "durations", message)
        else:
            self._findings.note("jobs", f"{_title(job)} ends, but is not under way")
        settle(self._scene, event, crew[0])

    def _check_departure(self, agent: Agent) -> None:
        require = self._findings.require
        require(not agent.busy, "one thing at a time", f"{agent.name} sets off in the middle of a job")
        require(not agent.broken_down, "mishaps", f"{agent.name} sets off in a broken vehicle")

    def _use_kit(self, event: UsedKit) -> None:
        scene = self._scene
        agent, site = scene.agent(event.agent), scene.site(event.site)
        scene.check_at(agent.name, site)
        scene.stations.use_kit(scene.stations.plant(site, event.repair.station), event.repair, event.trade)
        if event.carried:
            scene.kits.check_carries(event.trade, agent)
            agent.kit = None
        else:
            scene.kits.take(site, event.trade)


def _subject(job: Job) -> Hashable:
    """A block is the same from either end of its road."""
    return job.work if isinstance(job.work, Clear) else (job.site, job.work)


def _title(job: Job) -> str:
    return f"{type(job.work).__name__} by {' and '.join(job.agents)}"
