"""Run linear and integer programs through HiGHS, so that they stop when told to.

This is the one module that knows how PuLP 3 and PuLP 4 differ. They report the status in different ways, and
PuLP 3 calls an interrupted solve optimal, so the ending is read from HiGHS itself. They also give the duals
of a maximisation opposite signs, so every program minimises.
"""

import math
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

import highspy
import pulp

from rallypoint.strategies.stopping import Stop

_Status = highspy.HighsModelStatus
_OPTIONS = {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 1e-9}


class Ending(Enum):
    optimal = auto()
    infeasible = auto()
    unfinished = auto()
    """Stopped by the clock, Ctrl-C or a limit on work, or given up by the solver."""


@dataclass(frozen=True, slots=True)
class Outcome:
    """The least objective found, infinite if there is no solution, and what none can be below."""

    ending: Ending
    objective: float
    bound: float

    @property
    def has_solution(self) -> bool:
        return self.objective < math.inf


def new_model(**options: float | str) -> Any:
    """An empty, silent `highspy.Highs`, for a program that is changed and solved again from its old basis."""
    model: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    _configure(model, options)
    return model


def run(model: Any, stop: Stop) -> Outcome:
    """Solve a highspy model that minimises and is bounded."""

    def poll(event: Any) -> None:
        # Python runs a signal's handler only between its own instructions, so this also lets Ctrl-C in.
        event.interrupt(stop.due)

    hooks = (model.cbSimplexInterrupt, model.cbIpmInterrupt, model.cbMipInterrupt)
    for hook in hooks:
        hook.subscribe(poll)
    # Presolve calls no hook, but it watches the model's own clock, which runs on from solve to solve.
    model.setOptionValue("time_limit", model.getRunTime() + stop.seconds_left)
    try:
        model.run()
    finally:
        for hook in hooks:
            hook.unsubscribe(poll)
    return _outcome(model)


def minimise(program: pulp.LpProblem, stop: Stop, **options: float | str) -> Outcome:
    """Solve a bounded PuLP program with these HiGHS options. Its variables then hold the solution, if any."""
    if program.sense != pulp.LpMinimize:
        raise ValueError("a program must minimise: negate its objective")
    outcomes = []

    class Stoppable(pulp.HiGHS):  # type: ignore[misc, unused-ignore]
        def callSolver(self, lp: Any, **_: object) -> None:
            _configure(lp.solverModel, options)
            lp.solverModel.changeObjectiveOffset(lp.objective.constant)  # PuLP 3 leaves it out.
            outcomes.append(run(lp.solverModel, stop))

    try:
        program.solve(Stoppable(msg=False))
    except (IndexError, KeyError):
        # PuLP 3 doesn't know the status of a node limit, and reads a solution even where there is none.
        if not outcomes or outcomes[0].ending is Ending.optimal:
            raise
        if outcomes[0].has_solution:
            model: Any = program.solverModel
            values = model.getSolution().col_value
            for variable, value in zip(program.variables(), values, strict=True):
                variable.varValue = value
    return outcomes[0]


def _configure(model: Any, options: dict[str, float | str]) -> None:
    for name, value in (_OPTIONS | options).items():
        if model.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses {value!r} for its option {name}")


def _outcome(model: Any) -> Outcome:
    status, info = model.getModelStatus(), model.getInfo()
    if status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible):
        return Outcome(Ending.infeasible, math.inf, math.inf)
    is_integer = info.mip_node_count >= 0
    if status in (_Status.kOptimal, _Status.kModelEmpty):
        objective = info.objective_function_value
        return Outcome(
            Ending.optimal, objective, min(objective, info.mip_dual_bound) if is_integer else objective
        )
    found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    return Outcome(
        Ending.unfinished,
        info.objective_function_value if found else math.inf,
        info.mip_dual_bound if is_integer and info.valid else -math.inf,
    )
