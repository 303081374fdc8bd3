"""Play each set of orders to the end in many worlds that agree with what is known, on common dice."""

import time
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass
from threading import Event

from rallypoint.maps.files import InputError
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.model import Briefing, Scenario
from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.strategies.evaluation.batch import MOST_ENTRANTS, PROGRESS_SECONDS, PROGRESS_SHARE
from rallypoint.strategies.evaluation.entrants import Entrant, Lane
from rallypoint.strategies.evaluation.forecast.fates import Fate, Outlook, fate_of, likely_range, outlook_of
from rallypoint.strategies.evaluation.forecast.situation import Orders, Situation
from rallypoint.strategies.evaluation.pool import InProcess, Pool, open_pool
from rallypoint.strategies.evaluation.results import Comparison
from rallypoint.strategies.evaluation.tally import Outcome, Tally, play_out
from rallypoint.strategies.evaluation.tasks import Failed

IN_FORCE = "in force"
"""The usual name for going on with no new orders."""
MOST_RUNS = 100_000
"""Of all the orders together."""
MOST_FATES = 400
"""Risks and arrivals come from this many of the first worlds, which tells a chance to within 5%."""


@dataclass(frozen=True, slots=True)
class Forecast:
    comparison: Comparison
    """A row for each set of orders. Its seeds number the imagined worlds, and are no mission's seeds."""
    outlooks: tuple[Outlook, ...]
    """Beside the rows. They are empty for any kind of mission but rescue."""

    @property
    def ranges(self) -> tuple[tuple[float, float] | None, ...]:
        """Beside the rows: where the final score falls four times in five. None before any run."""
        return tuple(likely_range(row.scores) if row.scores else None for row in self.comparison.rows)


def workers_for(
    briefing: Briefing, jobs: int | None = None, scheduler: str | None = None
) -> AbstractContextManager[Pool]:
    """A pool for any number of forecasts and pieces of advice. One job is done in this process."""
    if jobs is not None and scheduler is not None:
        raise InputError("give a number of jobs or a scheduler, not both: a cluster uses all its workers")
    return closing(InProcess(briefing)) if jobs == 1 else open_pool(briefing, jobs=jobs, scheduler=scheduler)


def check_time_is_left(briefing: Briefing, situation: Situation) -> None:
    if situation.at >= briefing.minutes:
        raise InputError(f"the exercise is over at minute {briefing.minutes:g}: choose an earlier time")


def forecast(
    briefing: Briefing,
    situation: Situation,
    orders: Mapping[str, Orders],
    pool: Pool,
    *,
    runs: int,
    seed: int = 0,
    on_progress: Callable[[Forecast], object] | None = None,
    cancel: Event | None = None,
) -> Forecast:
    """Each of the named `orders` in `runs` worlds, from the one numbered `seed`, on a pool of `workers_for`.

    Orders that would be refused raise `InputError`. `on_progress` and `cancel` are as for `compare`.
    """
    check_time_is_left(briefing, situation)
    if not 1 <= len(orders) <= MOST_ENTRANTS:
        raise InputError(f"a forecast takes from 1 to {MOST_ENTRANTS:,} sets of orders, not {len(orders)}")
    most = MOST_RUNS // len(orders)
    if not 1 <= runs <= most:
        raise InputError(f"the number of runs should be from 1 to {most:,}, not {runs:,}")
    for each in orders.values():
        if isinstance(each, str):
            situation.imagine(briefing, each, "trial")
    worlds, sent = range(seed, seed + runs), list(orders.values())
    nothing_hidden = Scenario("", "", briefing, 0, {}, Guidance())
    tallies = [Tally(Lane(Entrant(name, situation.strategy), nothing_hidden), worlds) for name in orders]
    fates: list[dict[int, Fate]] = [{} for _ in orders]
    started, report_at = time.perf_counter(), 0.0

    def so_far() -> Forecast:
        rows = tuple(tally.row() for tally in tallies)
        outlooks = tuple(outlook_of([each[world] for world in sorted(each)]) for each in fates)
        return Forecast(Comparison(rows, worlds, time.perf_counter() - started), outlooks)

    tasks = ((situation, each, number, world) for world in worlds for number, each in enumerate(sent))
    for (_, _, number, world), result in pool.map(_play, tasks, cancel):
        if isinstance(result, Failed):
            tallies[number].fail(world, result.cause)
        else:
            outcome, fate = result
            tallies[number].add(world, outcome)
            if fate and world - seed < MOST_FATES:
                fates[number][world] = fate
        if on_progress and (began := time.perf_counter()) >= report_at:
            on_progress(so_far())
            report_at = began + max(PROGRESS_SECONDS, (time.perf_counter() - began) / PROGRESS_SHARE)
    return so_far()


def _play(briefing: Briefing, task: tuple[Situation, Orders, int, int]) -> tuple[Outcome, Fate | None]:
    situation, orders, _, world = task
    mission = situation.imagine(briefing, orders, f"forecast/{world}")
    outcome = play_out(mission)
    if isinstance(briefing, RescueBriefing):
        return outcome, fate_of(briefing, situation.known, mission)
    return outcome, None
