"""Solve a problem by any method, and score the plan against the attacker's best path."""

from dataclasses import dataclass
from enum import StrEnum

from rallypoint.scenarios.patrol.games.checkpoints.attacks import Attack, best_attacks
from rallypoint.scenarios.patrol.games.checkpoints.budget import AMPLE, Budget
from rallypoint.scenarios.patrol.games.checkpoints.mixes import Listed, Mix
from rallypoint.scenarios.patrol.games.checkpoints.problem import Problem
from rallypoint.strategies.patrol.checkpoints import baselines, sampling
from rallypoint.strategies.patrol.checkpoints.exact import double_oracle
from rallypoint.strategies.patrol.checkpoints.ranger import Relaxation, relax
from rallypoint.strategies.patrol.checkpoints.reduction import Core, reduce
from rallypoint.strategies.stopping import Stop

OPTIMAL_GAP = 1e-6


class Method(StrEnum):
    exact = "exact"
    radius = "radius"
    comb = "comb"
    independent = "independent"
    minimum_cut = "minimum-cut"
    uniform = "uniform"
    entry_incident = "entry-incident"
    weighted_target = "weighted-target"


@dataclass(frozen=True, slots=True)
class Answer:
    """Utilities are the defender's: minus the expected loss of one attack."""

    method: Method
    mix: Mix
    utility: float
    """What the mix is proven to get against the attacker's best path."""
    bound: float
    """No mix gets more."""
    ranger_bound: float | None
    """None if a stop came before it was found."""
    attacks: tuple[Attack, ...]
    """The best on each target that can be reached, the most harmful first."""
    rounds: int = 0

    @property
    def gap(self) -> float:
        """The share of the expected loss that a better plan might save."""
        return 1 - self.bound / self.utility if self.utility else 0.0

    @property
    def is_optimal(self) -> bool:
        return self.gap <= OPTIMAL_GAP


def solve(
    problem: Problem,
    method: Method = Method.exact,
    *,
    start: Mix | None = None,
    budget: Budget = AMPLE,
    stop: Stop | None = None,
) -> Answer:
    """The method's plan, or the best so far when the budget or the time runs out.

    `start` is the mix for any problem on the same edges. The exact method goes on from it, and keeps it if
    it is still optimal.
    """
    method, stop, core = Method(method), stop or Stop(), reduce(problem)
    relaxation = relax(core, stop)
    mix: Mix
    if method is Method.exact:
        old_mixes = [_fitted(start, core)] if isinstance(start, Listed) else []
        progress = double_oracle(core, relaxation, old_mixes, budget, stop)
        mix = Listed.weighted(
            ([*problem.pinned, *core.in_problem(edges)], chance) for edges, chance in progress.mix.items()
        )
        least_loss, most_loss = progress.least_loss, max(progress.loss, core.unavoidable_loss)
        rounds = progress.rounds
    else:
        mix = _by_rule(method, problem, core, relaxation)
        least_loss, most_loss, rounds = relaxation.loss, float("inf"), 0

    attacks = best_attacks(problem, mix, budget, stop)
    # If this last search was cut short, the double oracle's own may have proven more.
    loss = max((max(attack.loss, min(attack.most_loss, most_loss)) for attack in attacks), default=0.0)
    bound = min(loss, max(least_loss, core.unavoidable_loss))
    ranger_bound = 0.0 - max(relaxation.loss, core.unavoidable_loss) if relaxation.is_finished else None
    return Answer(method, mix, 0.0 - loss, 0.0 - bound, ranger_bound, attacks, rounds)


def _fitted(mix: Listed, core: Core) -> Listed:
    """An old mix on the core's edges. Where it has too many units, each is left out in turn."""
    weights = []
    for old, chance in mix.items():
        edges = core.from_problem(old)
        turns = range(len(edges) if len(edges) > core.units else 1)
        weights += [((edges[turn:] + edges[:turn])[: core.units], chance / len(turns)) for turn in turns]
    return Listed.weighted(weights)


def _by_rule(method: Method, problem: Problem, core: Core, relaxation: Relaxation) -> Mix:
    match method:
        case Method.radius:
            return sampling.radius_sampling(problem, core, relaxation)
        case Method.comb:
            return sampling.comb_sampling(problem, core, relaxation)
        case Method.independent:
            return sampling.independent_sampling(problem, core, relaxation)
        case Method.minimum_cut:
            return baselines.minimum_cut(problem, core)
        case Method.entry_incident:
            return baselines.entry_incident(problem)
        case Method.weighted_target:
            return baselines.weighted_target(problem)
        case _:
            return baselines.uniform(problem)
