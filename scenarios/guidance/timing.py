"""Warnings about elements whose turn never comes."""

from collections.abc import Iterator, Sequence

from rallypoint.scenarios.guidance.model import Bound
from rallypoint.scenarios.guidance.roster import Job
from rallypoint.scenarios.rescue.model import TaskKind
from rallypoint.scenarios.words import agents_in_words, counted


def missed_turns(jobs: Sequence[Job], minutes: float) -> Iterator[tuple[Job, str]]:
    """Each job that some of its agents will never start in an exercise of this length, and why."""
    started: set[str] = set()
    stopped_by: dict[str, Job] = {}
    most_left: dict[str, float] = {}
    for job in jobs:
        bound = job.element.bound
        # Only the first element that an agent won't reach is marked: the same change mends the rest.
        stoppers = {agent: stopped_by.pop(agent) for agent in job.subteam if agent in stopped_by}
        cause = _unreached(job, stoppers)
        if bound and not cause:
            cause = _never_holds(bound, minutes) or _skipped(job, bound, minutes, started, most_left)
        if cause:
            yield job, cause
        started.update(job.subteam)
        if bound is None and _is_endless(job):
            stopped_by |= dict.fromkeys(job.subteam, job)
        elif bound and bound.more and job.task.kind is TaskKind.HOLD:
            most_left |= {agent: min(bound.minutes, most_left.get(agent, minutes)) for agent in job.subteam}


def _is_endless(job: Job) -> bool:
    """Under constraints, `task_any` may run out of work while the next element still has some."""
    return job.task.kind is TaskKind.HOLD or (job.task.kind is TaskKind.ANY and not job.element.constraints)


def _unreached(job: Job, stoppers: dict[str, Job]) -> str | None:
    advice = "give that a bound such as >30, or put it last"
    if held := [agent for agent, stopper in stoppers.items() if stopper.task.kind is TaskKind.HOLD]:
        return f"{agents_in_words(held)} won't get here, because an earlier hold never ends: {advice}"
    # A hold is a fair thing to do once nothing useful is left.
    if stoppers and job.task.kind is not TaskKind.HOLD:
        agents = agents_in_words(list(stoppers))
        return f"{agents} won't get here until an earlier task_any has left nothing useful to do: {advice}"
    return None


def _never_holds(bound: Bound, minutes: float) -> str | None:
    if bound.more and bound.minutes >= minutes:
        return f"this bound never holds: the whole exercise lasts {counted(minutes, 'minute')}"
    if not bound.more and not bound.minutes:
        return "this bound never holds, as there are never fewer than 0 minutes left: write 0 for no bound"
    return None


def _skipped(
    job: Job, bound: Bound, minutes: float, started: set[str], most_left: dict[str, float]
) -> str | None:
    if bound.more:
        if late := [agent for agent in job.subteam if most_left.get(agent, minutes) <= bound.minutes]:
            return f"{agents_in_words(late)} will skip this: an earlier hold lasts until its bound has lapsed"
    elif not bound.holds(0, minutes) and (early := [agent for agent in job.subteam if agent not in started]):
        return (
            f"{agents_in_words(early)} will skip this if it comes up at the start, and won't come back: "
            f"put work or a hold with the bound >{bound.minutes:g} before it"
        )
    return None
