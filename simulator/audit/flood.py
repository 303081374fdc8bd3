"""The referee's own reading of the flood's rules."""

from dataclasses import dataclass, field

from rallypoint.scenarios.flood.model import FloodBriefing
from rallypoint.simulator.audit.findings import SLACK_MINUTES, Findings, named, same_time, within
from rallypoint.simulator.audit.scoring import Scorer
from rallypoint.simulator.audit.travel import Marshal
from rallypoint.simulator.events import Event, Opened, SetOff
from rallypoint.simulator.flood.events import Called, Flooded, Foretold, Joined, Saved, Stopped
from rallypoint.simulator.flood.facts import Call, Effort


@dataclass(slots=True)
class _Task:
    deadline: float
    points: int
    left: float
    since: float
    agents: set[str] = field(default_factory=set)
    over: bool = False

    def wear_down(self, time: float) -> None:
        self.left, self.since = self.left - len(self.agents) * (time - self.since), time


class FloodJudge:
    def __init__(self, briefing: FloodBriefing, findings: Findings, marshal: Marshal, scorer: Scorer) -> None:
        self._briefing, self._findings, self._marshal, self._scorer = briefing, findings, marshal, scorer
        self._tasks: dict[str, _Task] = {}
        self._opened = 0.0

    def open(self, opened: Opened) -> None:
        self._opened = opened.time
        for call in (fact for fact in opened.facts if isinstance(fact, Call) and fact.time <= opened.time):
            over = call.deadline <= opened.time
            self._tasks[call.name] = _Task(call.deadline, call.points, call.workload, call.time, over=over)
        for effort in (fact for fact in opened.facts if isinstance(fact, Effort)):
            task = named(self._tasks, effort.name, "task")
            task.left, task.since, task.agents = effort.left, effort.since, set(effort.agents)
            task.over = effort.done or (task.over and not effort.agents)
            if effort.done:
                self._scorer.earn(effort.name, task.points)

    def see(self, event: Event) -> None:
        require = self._findings.require
        match event:
            case Called():
                self._call(event)
            case Foretold():
                self._findings.note("foresight", "the team was told of calls that had not been made")
            case SetOff():
                require(
                    not self._is_working(event.agent),
                    "one thing at a time",
                    f"{event.agent} drives off at work",
                )
            case Joined():
                task, site = self._task(event.site), self._briefing.sites[event.site]
                here = self._marshal.junction_of(event.agent) == site.junction
                require(here, "place", f"{event.agent} works on {event.site} from somewhere else")
                require(
                    not self._is_working(event.agent),
                    "one thing at a time",
                    f"{event.agent} is at work already",
                )
                task.agents.add(event.agent)
            case Stopped():
                task = self._task(event.site)
                require(event.agent in task.agents, "work", f"{event.agent} was not at work on {event.site}")
                task.agents.discard(event.agent)
            case Saved():
                self._save(event)
            case Flooded():
                task = self._task(event.site)
                on_time = same_time(event.time, max(task.deadline, self._opened))
                require(on_time, "deadline", f"{event.site} floods at another time than its deadline")
                task.over, task.agents = True, set()

    def close(self) -> None:
        now, tasks = self._findings.now, self._briefing.tasks
        for site, task in self._tasks.items():
            if not task.over and max(task.deadline, self._opened) + SLACK_MINUTES < now:
                self._findings.note("deadline", f"{site} is neither saved nor lost", task.deadline)
        made = len(self._tasks)
        if made < tasks.at_start + tasks.later and tasks.time_of(made) + SLACK_MINUTES < now:
            self._findings.note("calls", "a call that is due never comes", tasks.time_of(made))

    def _is_working(self, agent: str) -> bool:
        return any(agent in task.agents for task in self._tasks.values())

    def _task(self, site: str) -> _Task:
        task = named(self._tasks, site, "task")
        self._findings.require(not task.over, "work", f"the task at {site} is over")
        task.wear_down(self._findings.now)
        return task

    def _call(self, call: Called) -> None:
        tasks, made, require = self._briefing.tasks, len(self._tasks), self._findings.require
        named(self._briefing.sites, call.site, "site")
        require(call.site not in self._tasks, "calls", f"{call.site} calls twice")
        is_due = made < tasks.at_start + tasks.later and same_time(call.time, tasks.time_of(made))
        require(is_due, "calls", f"{call.site} calls when no call is due")
        drawn = (
            (call.deadline - call.time, tasks.deadline),
            (call.workload, tasks.workload),
            (call.points, tasks.points),
        )
        require(
            all(within(value, *span) for value, span in drawn), "calls", f"{call.site}'s task is out of range"
        )
        self._tasks[call.site] = _Task(call.deadline, call.points, call.workload, call.time)

    def _save(self, saved: Saved) -> None:
        task, require = self._task(saved.site), self._findings.require
        # Work that was overdue when a mission was resumed ends at the opening.
        resumed = same_time(saved.time, self._opened)
        slack = SLACK_MINUTES * (1 + len(task.agents))
        exact = task.left <= slack and (resumed or task.left >= -slack)
        require(exact, "work", f"{saved.site} is saved with {task.left:.2f} minutes of work to go")
        require(
            set(saved.agents) == task.agents, "work", f"{saved.site} is saved by others than worked there"
        )
        require(
            resumed or saved.time <= task.deadline + SLACK_MINUTES,
            "deadline",
            f"{saved.site} is saved too late",
        )
        task.over, task.agents = True, set()
        self._scorer.earn(saved.site, task.points)
