"""Write a rescue exercise as a field log, in the words that `import-log` reads."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from rallypoint.maps.files import InputError
from rallypoint.maps.tables import write_table
from rallypoint.scenarios.rescue.model import Order, RescueBriefing
from rallypoint.scenarios.words import agent_in_words, listed, site_in_words, spoken
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.events import Arrived, Event, Paced, Paused
from rallypoint.simulator.exports.features import trips
from rallypoint.simulator.exports.source import Source
from rallypoint.simulator.facts import Mode, Whereabouts
from rallypoint.simulator.fieldlog.events import Noted
from rallypoint.simulator.rescue import events, work
from rallypoint.simulator.rescue.facts import Casualty, Job
from rallypoint.simulator.rescue.words import job_in_words
from rallypoint.simulator.timeline import spells

HEADER = ("time", "started", "who", "where", "what", "due", "to")

_PAUSES = {Mode.WAITING: "waiting", Mode.HOLDING: "holding", Mode.IDLE: "idle", Mode.RADIO: "on the radio"}
_MISHAPS = {None: "", events.Mishap.INJURY: "; got hurt", events.Mishap.BREAKDOWN: "; vehicle broke down"}


class _Line(NamedTuple):
    minute: float
    agents: tuple[str, ...]
    junction: int | None
    what: str
    started: float | None = None
    due: tuple[float, ...] = ()
    to: str = ""


def write_log(path: Path, source: Source) -> None:
    """With the tracks of `write_gpx`, it imports to the same score and timeline."""
    briefing = source.scenario.briefing
    if not isinstance(briefing, RescueBriefing):
        raise InputError(f"a field log is of a rescue exercise, and this is a {briefing.kind} mission")
    if source.events[0].time:
        raise InputError("a field log starts at minute 0, and this branch has no events from before its own")
    writer = _Writer(source, briefing)
    rows = [
        (
            source.stamp(line.minute),
            None if line.started is None else source.stamp(line.started),
            " and ".join(map(agent_in_words, line.agents)) or "command post",
            None if line.junction is None else writer.place(line.junction),
            line.what,
            "; ".join(map(source.stamp, line.due)),
            line.to,
        )
        for line in writer.lines()
    ]
    write_table(path, [f"{source.scenario.title}. {source.origin}."], [HEADER, *rows])


class _Writer:
    def __init__(self, source: Source, briefing: RescueBriefing) -> None:
        self._source, self._briefing, self._chronicle = source, briefing, Chronicle()
        whole, end = Chronicle(source.events), source.events[-1].time
        self._pauses = {
            (agent, s.start, s.mode, s.reason) for agent in briefing.team for s in spells(whole, agent, end)
        }
        self._trips = {(trip.name, trip.times[0]): trip for trip in trips(source.events)}
        self._ended = {event.job for event in source.events if isinstance(event, events.Finished)}

    def place(self, junction: int) -> str:
        if site := self._briefing.site_at.get(junction):
            return site_in_words(site.name)
        # Junctions may be under a metre apart, so this is finer than a position is shown elsewhere.
        position, frame = self._briefing.network.positions[junction], self._briefing.ground.frame
        return (
            "{:.7f}, {:.7f}".format(*frame.to_lat_lon(position))
            if frame
            else "x {:.2f} m, y {:.2f} m".format(*position)
        )

    def lines(self) -> Iterator[_Line]:
        yield _Line(0.0, (), None, "exercise starts")
        for event in self._source.events:
            self._chronicle.add(event)
            yield from self._lines_of(event)

    def _junction(self, agent: str) -> int:
        return self._chronicle.field.get(Whereabouts, agent).junction

    def _lines_of(self, event: Event) -> Iterator[_Line]:
        now, agents = event.time, event.actors
        here = self._junction(agents[0]) if agents else None
        match event:
            case Paced() if trip := self._trips.pop((event.track.name, now), None):
                goal = self.place(self._briefing.network.head[trip.legs[-1]])
                yield _Line(now, (trip.name,), self._junction(trip.name), f"left for {goal}")
            case Arrived() if event.legs:
                yield _Line(now, agents, here, "arrived")
            case Paused() if (event.agent, now, event.mode, event.reason) in self._pauses:
                yield _Line(now, agents, here, _PAUSES.get(event.mode, "started repairs"))
            case events.FoundBlock():
                yield _Line(now, agents, here, f"road blocked by {spoken(event.block)}")
            case events.Started() if event.job not in self._ended:
                yield _Line(now, agents, here, f"started {job_in_words(event.job._replace(site=None))}")
            case events.Finished():
                found = event.casualties if isinstance(event, events.FoundCasualties) else ()
                due = tuple(casualty.deadline for casualty in found)
                yield _Line(now, agents, here, self._deed(event), event.job.started, due)
            case Noted():
                yield _Line(now, (), None, f"note from {event.who}: {event.text}", to=event.to)

    def _deed(self, event: events.Finished) -> str:
        match event:
            case events.FoundCasualties():
                found = listed([f"1 {casualty.severity}" for casualty in event.casualties])
                return f"searched, found {found or 'nobody'}{_MISHAPS[event.mishap]}"
            case events.FoundDamage():
                found = listed([spoken(problem) for problem in event.problems]) or "no damage"
                return f"surveyed {spoken(event.station)}: {found}{_MISHAPS[event.mishap]}"
            case events.TriedRepair():
                verb = "repaired" if event.succeeded else "failed to repair"
                return f"{verb} {self._repair(event.job, event.repair)}"
            case events.Loaded():
                return f"loaded {_numbered(event.casualty)}"
            case events.Delivered():
                return f"delivered {_numbered(event.casualty)}"
        return f"finished {job_in_words(event.job._replace(site=None))}"

    def _repair(self, job: Job, repair: work.Repair) -> str:
        option = (
            self._briefing.sites[job.site or ""]
            .stations[repair.station]
            .possible[repair.problem]
            .options[repair.option]
        )
        stepwise = len(option.actions) > 1 and option.order is not Order.TOGETHER
        how = f"by {spoken(option.name)}{f', step {repair.actions[0] + 1}' * stepwise}"
        return f"{spoken(repair.station)}: {spoken(repair.problem)}, {how}"


def _numbered(casualty: Casualty) -> str:
    return f"{casualty.severity} casualty {casualty.name.rpartition('/')[2]}"
