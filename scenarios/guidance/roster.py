"""Who guidance sends where, and what they may do there. The warnings are worked out from this."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from rallypoint.scenarios.guidance.model import Element, Group, Guidance
from rallypoint.scenarios.rescue.capabilities import (
    CAPABILITIES,
    CLEAR_BLOCK,
    LOAD_CRITICAL,
    MEANING,
    MEDICAL,
)
from rallypoint.scenarios.rescue.model import Member, RescueBriefing, Site, Station, Task, TaskKind

KIT_HANDLING = MEANING["pickup"] | MEANING["dropoff"]
CREW_COUNTED = 2
"""No warning depends on more agents than two, so a larger crew costs no more to check."""


@dataclass(frozen=True, slots=True)
class Job:
    """An element, with its subteam and its meaning in the exercise."""

    number: int
    """Its place among all the elements of the guidance."""
    subteam: tuple[str, ...]
    element: Element
    task: Task
    site: Site | None
    stations: tuple[Station, ...]
    """Those that the task is to survey and repair."""
    work: frozenset[str]
    """The capabilities that the task may call for."""
    doable: frozenset[str]
    """The part of that work which the constraints allow and some member can do."""

    @property
    def place(self) -> str | None:
        """Its site or block, or None if the agents choose for themselves."""
        return self.task.site or self.task.block


class Roster:
    def __init__(self, guidance: Guidance, briefing: RescueBriefing) -> None:
        self.briefing = briefing
        self.jobs: list[Job] = []
        self._repairs: dict[Station, frozenset[str]] = {}
        self._crews: defaultdict[tuple[str | None, str], dict[str, int]] = defaultdict(dict)
        for group in guidance.groups:
            able = _able([briefing.team[agent] for agent in group.subteam])
            for element in group.elements:
                self._enrol(self._job(group, element, able), able)

    def sent(self, place: str | None, need: str) -> Mapping[str, int]:
        """Some of the agents sent to meet a need at a place, each with the number of its first such job.

        A need is a capability, or `MEDICAL` for loading a critical casualty alone. Agents under `task_any`
        may turn up anywhere. If two or more are sent, at least two are returned.
        """
        here, roaming = self._crews.get((place, need), {}), self._crews.get((None, need), {})
        return {**here, **{agent: min(first, here.get(agent, first)) for agent, first in roaming.items()}}

    def repairs(self, station: Station) -> frozenset[str]:
        """The capabilities that repairing a station may take."""
        if station not in self._repairs:
            options = (option for problem in station.possible.values() for option in problem.options)
            self._repairs[station] = frozenset(act.skill for option in options for act in option.actions)
        return self._repairs[station]

    def _job(self, group: Group, element: Element, able: Mapping[str, Sequence[str]]) -> Job:
        task = self.briefing.task(element.task)
        site = self.briefing.sites[task.site] if task.site else None
        stations = tuple(site.stations.values()) if site and task.kind is not TaskKind.HOLD else ()
        if task.station:
            stations = tuple(station for station in stations if station.name == task.station)
        work = frozenset(self._work(task, site, stations))
        doable = work.intersection(element.allowance, able)
        return Job(len(self.jobs), group.subteam, element, task, site, stations, work, doable)

    def _work(self, task: Task, site: Site | None, stations: Sequence[Station]) -> Iterator[str]:
        if site is None:
            yield from CAPABILITIES if task.kind is TaskKind.ANY else [CLEAR_BLOCK]
            return
        yield from KIT_HANDLING  # A kit can be left, and so found, at any site.
        if task.kind is TaskKind.SITE and site.population:
            yield from MEANING["injured"]
        if task.kind is not TaskKind.HOLD:
            yield from (hazard.turn_off for hazard in site.hazards)
        for station in stations:
            yield station.survey
            yield from self.repairs(station)
            if station.main:
                yield station.turn_off

    def _enrol(self, job: Job, able: Mapping[str, Sequence[str]]) -> None:
        self.jobs.append(job)
        needs = [need for need in job.doable if need not in KIT_HANDLING or job.element.asks_for(need)]
        if LOAD_CRITICAL in job.doable and MEDICAL in able:
            needs.append(MEDICAL)
        for need in needs:
            crew = self._crews[job.place, need]
            if len(crew) < CREW_COUNTED:
                for agent in able[need]:
                    crew.setdefault(agent, job.number)


def _able(members: Iterable[Member]) -> dict[str, list[str]]:
    """The first few members who have each capability, or the medical skill."""
    able: dict[str, list[str]] = {}
    for member in members:
        for need in member.capabilities | (member.skills & {MEDICAL}):
            if len(agents := able.setdefault(need, [])) < CREW_COUNTED:
                agents.append(member.name)
    return able
