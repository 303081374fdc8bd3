"""Real runs of a few pieces of guidance, on common dice."""

from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean

from rallypoint.maps.files import InputError
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.model import Briefing
from rallypoint.strategies.evaluation.advice.budget import Budget
from rallypoint.strategies.evaluation.forecast.situation import Situation
from rallypoint.strategies.evaluation.pool import Pool
from rallypoint.strategies.evaluation.results import Difference, estimate
from rallypoint.strategies.evaluation.tasks import Failed

SCORE = "score"
Figures = Mapping[str, float]
"""A run's metrics, with its score."""


class Trials:
    """Trials with different `dice` have no world in common."""

    def __init__(self, situation: Situation, entrants: Sequence[Guidance], dice: str) -> None:
        self._situation, self._entrants, self._dice = situation, entrants, dice
        self._runs: list[dict[int, Figures]] = [{} for _ in entrants]

    def play(self, pool: Pool, budget: Budget, runs: Iterable[tuple[int, int]]) -> None:
        """Each run is an entrant's number and a world's."""
        tasks = [(self._situation, self._entrants[who], self._dice, who, world) for who, world in runs]
        for (*_, who, world), result in pool.map(_play, tasks, budget):
            if isinstance(result, Failed):
                raise InputError(f"no advice can be given, since a trial run failed: {result.cause}")
            self._runs[who][world] = result
        budget.charge(len(tasks))

    def leads(self, entrants: Sequence[int]) -> tuple[int, list[float]]:
        """How many worlds they all finished, and how far each one's mean there is above the mean of all."""
        if not (worlds := self._common(*entrants)):
            return 0, [0.0] * len(entrants)
        means = [fmean(self._runs[who][world][SCORE] for world in worlds) for who in entrants]
        return len(worlds), [mean - fmean(means) for mean in means]

    def gain(self, better: int, worse: int) -> Difference:
        worlds = self._common(better, worse)
        mean, ci95 = estimate(self._gaps(better, worse, SCORE))
        base = abs(sum(self._runs[worse][world][SCORE] for world in worlds))
        lead = mean * len(worlds) / base if mean is not None and base else None
        return Difference("The advice", "the guidance as it is", len(worlds), mean, ci95, lead)

    def shifts(self, better: int, worse: int) -> dict[str, float]:
        """The mean difference in each metric."""
        names = next((self._runs[better][world] for world in self._common(better, worse)), {})
        return {name: fmean(self._gaps(better, worse, name)) for name in names}

    def _gaps(self, better: int, worse: int, name: str) -> list[float]:
        one, other = self._runs[better], self._runs[worse]
        return [one[world][name] - other[world][name] for world in self._common(better, worse)]

    def _common(self, *entrants: int) -> list[int]:
        return sorted(set.intersection(*(set(self._runs[who]) for who in entrants)))


def _play(briefing: Briefing, task: tuple[Situation, Guidance, str, int, int]) -> Figures:
    situation, guidance, dice, _, world = task
    mission = situation.imagine(briefing, guidance, f"{dice}/{world}").run()
    return mission.metrics | {SCORE: mission.score}
