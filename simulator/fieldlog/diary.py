"""Fill in what lies between a log's rows: each trip, and the start of each job."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.scenarios.words import site_in_words
from rallypoint.simulator.events import Arrived, Event, Paced, Paused, SetOff
from rallypoint.simulator.facts import Mode, Track
from rallypoint.simulator.fieldlog.events import NOTHING_LOGGED
from rallypoint.simulator.fieldlog.tracks import Fixes, Matcher
from rallypoint.simulator.rescue.events import Started
from rallypoint.simulator.rescue.facts import Job
from rallypoint.simulator.rescue.jobs import expected_end
from rallypoint.simulator.rescue.work import Clear, Work


class Ending(NamedTuple):
    """A job ends. How it turns out is known once all the log has been read."""

    time: float
    job: Job
    casualty: str
    """Who is delivered, if anyone."""


@dataclass(slots=True)
class Walker:
    junction: int
    free: float = 0.0
    """The end of its last trip or job."""
    accounted: bool = True
    """Whether the record says what it does from then."""
    left: float | None = None
    goal: int | None = None
    began: tuple[float, str] | None = None
    """The time and words of a row that told of the start of work, until one tells of its end."""


class Diary:
    """Tell it of deeds in order of time. `acts` are in order for each agent, but not across them."""

    def __init__(self, briefing: RescueBriefing, fixes: Mapping[str, Fixes]) -> None:
        self._briefing, self._network, self._fixes = briefing, briefing.network, fixes
        self._matcher = Matcher(briefing.network)
        self.walkers = {name: Walker(member.start) for name, member in briefing.team.items()}
        self.closed: frozenset[int] = frozenset()
        self.acts: list[Event | Ending] = []
        self.timed: list[Track] = []
        """The trips that a GPS track timed."""
        self.tally: Counter[str] = Counter()

    def arrive(self, agent: str, junction: int, time: float) -> None:
        self._travel(agent, junction, time, arrival=time)

    def be_at(self, agent: str, junction: int, time: float, work: float = 0.0) -> None:
        """It is there by that time, and if possible so many minutes sooner."""
        self._travel(agent, junction, time, work=work)

    def leave(self, agent: str, time: float, goal: int | None) -> None:
        walker = self.walkers[agent]
        if walker.left is None:
            walker.left = time
        walker.goal = goal

    def begin(self, agent: str, time: float, words: str) -> None:
        self._give_up(agent)
        self.walkers[agent].began, self.walkers[agent].left = (time, words), None

    def pause(self, agent: str, time: float, mode: Mode, reason: str) -> None:
        self._occupy(agent, time, time)
        self.acts.append(Paused(time, agent, mode, reason))
        self.walkers[agent].accounted = True

    def work(
        self,
        works: Sequence[Work],
        agents: tuple[str, ...],
        junction: int,
        times: tuple[float | None, float],
        ready: float = 0.0,
        casualty: str = "",
    ) -> float:
        """Jobs that follow one another between the two times, and not before `ready`. Returns their start."""
        briefing, (start, end) = self._briefing, times
        site = None if isinstance(works[0], Clear) else briefing.site_at[junction].name
        usual = [expected_end(briefing, Job(work, agents, site, 0.0)) or 1e-9 for work in works]
        crew = [self.walkers[agent] for agent in agents]
        for walker in crew:
            if walker.began and (not site or walker.junction == junction):
                start, walker.began = walker.began[0] if start is None else start, None
        for agent in agents if site else ():
            self.be_at(agent, junction, end if start is None else start, sum(usual) * (start is None))
        guessed = start is None
        self.tally["starts"] += guessed
        start = min(
            max(end - sum(usual) if start is None else start, ready, *(each.free for each in crew)), end
        )
        for agent in agents:
            self._occupy(agent, start, end)
        marks = [start + (end - start) * part / sum(usual) for part in accumulate(usual[:-1], initial=0.0)]
        for work, first, last in zip(works, marks, [*marks[1:], end], strict=True):
            job = Job(work, agents, site, first)
            self.acts += [
                Started(first, job, (), "Start inferred" if guessed else ""),
                Ending(last, job, casualty),
            ]
        return start

    def close(self) -> None:
        """See each agent through to the end, and off to wherever it last left for."""
        end = self._briefing.minutes
        for agent, walker in self.walkers.items():
            if walker.left is not None and walker.goal is not None:
                self._travel(agent, walker.goal, float("inf"))
            self._occupy(agent, end, end)

    def _give_up(self, agent: str) -> None:
        """Work that was begun and never ended takes time and changes nothing."""
        walker = self.walkers[agent]
        if began := walker.began:
            walker.began = None
            self.pause(agent, max(began[0], walker.free), Mode.WORKING, began[1])

    def _occupy(self, agent: str, start: float, end: float) -> None:
        self._give_up(agent)
        walker = self.walkers[agent]
        if walker.free < start and not walker.accounted:
            self.acts.append(Paused(walker.free, agent, Mode.IDLE, NOTHING_LOGGED))
        walker.free, walker.accounted, walker.left, walker.goal = max(end, walker.free), False, None, None

    def _travel(
        self, agent: str, goal: int, by: float, work: float = 0.0, arrival: float | None = None
    ) -> None:
        walker, network = self.walkers[agent], self._network
        if walker.junction == goal:
            return
        self._give_up_before_trip(agent)
        by = max(by, walker.free)
        left = None if walker.left is None else min(max(walker.left, walker.free), by)
        track = self._tracked(agent, goal, left, arrival, by)
        how = "by its track"
        if track:
            self.timed.append(track)
        else:
            track, how = self._reckoned(agent, goal, left, arrival, by, work), "route inferred"
            self.tally["untracked" if agent in self._fixes else "routes"] += 1
        start, end, site = track.times[0], track.times[-1], self._briefing.site_at.get(goal)
        self._occupy(agent, start, end)
        reason = f"Going to {site_in_words(site.name) if site else 'a junction'} ({how})"
        self.acts += [SetOff(start, agent, track.legs, reason), Paced(start, track)]
        self.acts.append(Arrived(end, agent, len(track.legs), goal, site.name if site else None))
        walker.junction = network.head[track.legs[-1]]

    def _give_up_before_trip(self, agent: str) -> None:
        walker = self.walkers[agent]
        left = walker.left
        self._give_up(agent)
        walker.left = left

    def _tracked(
        self, agent: str, goal: int, left: float | None, came: float | None, by: float
    ) -> Track | None:
        if agent not in self._fixes:
            return None
        walker, positions = self.walkers[agent], self._network.positions
        fixes = self._fixes[agent].between(walker.free if left is None else left, by)
        if len(fixes.times) < 2:
            return None
        # A log that is kept to the minute may have someone leave or arrive a little off the track's time.
        seen = self._fixes[agent].between(fixes.times[0], by + 1).arrival(positions[goal])
        if seen is None:
            return None
        start = fixes.departure(positions[walker.junction]) if left is None else left
        start = float(fixes.times[0]) if start is None else start
        end = min(seen, by) if came is None else by
        if not start < end:
            return None
        legs, times = self._matcher.follow(
            walker.junction, goal, fixes.between(start, end), self.closed, start, end
        )
        return Track(agent, legs, times)

    def _reckoned(
        self, agent: str, goal: int, left: float | None, came: float | None, by: float, work: float
    ) -> Track:
        """The quickest open route at the usual pace, or as much faster or slower as the log requires."""
        walker = self.walkers[agent]
        legs = self._matcher.quickest(walker.junction, goal, self.closed)
        marks = list(accumulate((self._network.minutes[leg] for leg in legs), initial=0.0))
        usual = marks[-1] * self._briefing.roads.usual
        if came is None:
            start = walker.free if left is None else left
            end = min(start + usual, start + (by - start) * usual / (usual + work), by)
            if by == float("inf") and agent in self._fixes:
                end = max(end, float(self._fixes[agent].times[-1]))  # It was still on its way then.
        else:
            start, end = max(walker.free, by - usual) if left is None else left, by
        return Track(agent, legs, (*(start + (end - start) * mark / marks[-1] for mark in marks[:-1]), end))
