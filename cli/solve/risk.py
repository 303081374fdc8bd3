"""`rallypoint solve risk`: share a bound on risk among a team, and plan each agent's controls."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from rallypoint.cli.options import AsJson, Seed
from rallypoint.cli.solve.answering import Files, Seconds, answer_each
from rallypoint.maps.files import InputError
from rallypoint.strategies.stopping import Stop

if TYPE_CHECKING:
    from rallypoint.strategies.risk.flights import Trial
    from rallypoint.strategies.risk.market import Solution
    from rallypoint.strategies.risk.problem import Problem

METHODS = "mira", "bisection", "linear", "centralised", "equal"
MOST_FLIGHTS = 10**10


@dataclass(frozen=True, slots=True)
class Answer:
    solution: "Solution"
    trial: "Trial | None"


def risk(
    files: Files,
    method: Annotated[str, typer.Option("--method", metavar="M", help=f"{', '.join(METHODS)}.")] = METHODS[0],
    step: Annotated[
        float | None,
        typer.Option(
            "--step", metavar="C", help="For linear: the price's change for a unit of excess demand."
        ),
    ] = None,
    flights: Annotated[
        int, typer.Option("--flights", metavar="N", help="Check the plans on this many sampled flights.")
    ] = 0,
    seed: Seed = 0,
    seconds: Seconds = None,
    as_json: AsJson = False,
) -> None:
    """Share a bound on risk among a team, and plan each agent's controls."""
    from rallypoint.scenarios.values import fold, unknown
    from rallypoint.strategies.risk.reading import read

    chosen = fold(method).replace("centralized", "centralised")
    if chosen not in METHODS:
        raise InputError(unknown("method", method, METHODS))
    if step is not None and (chosen != "linear" or not 0 < step < math.inf):
        raise InputError("--step takes a number above 0, and goes with --method linear")
    if not 0 <= flights <= MOST_FLIGHTS:
        raise InputError(f"--flights takes a number from 0 to {MOST_FLIGHTS:,}, not {flights:,}")
    solve = partial(_answer, method=chosen, step=step, flights=flights, seed=seed)
    answer_each(files, seconds, as_json, read=read, solve=solve, keys=_keys, tell=_tell)


def _answer(
    problem: "Problem", stop: Stop, *, method: str, step: float | None, flights: int, seed: int
) -> Answer:
    from rallypoint.strategies.risk.central import centrally
    from rallypoint.strategies.risk.flights import sample
    from rallypoint.strategies.risk.market import by_equal_shares, by_market, tuned_step
    from rallypoint.strategies.risk.pricing import Bisection, Linear

    methods: dict[str, Callable[[Stop], Solution]] = {
        "mira": partial(by_market, problem, None),
        "bisection": partial(by_market, problem, Bisection()),
        "linear": lambda stop: by_market(problem, Linear(step or tuned_step(problem, stop)), stop),
        "centralised": partial(centrally, problem),
        "equal": partial(by_equal_shares, problem),
    }
    solution = methods[method](stop)
    controls = {name: plan.controls for name, plan in solution.plans.items()}
    return Answer(solution, sample(problem.agents, controls, flights, seed, stop) if flights else None)


def _keys(problem: "Problem", answer: Answer) -> dict[str, object]:
    solution, trial = answer.solution, answer.trial
    keys: dict[str, object] = {
        "cost": solution.cost,
        "bound": solution.bound,
        "risk": solution.risk,
        "risk_share": {name: plan.risk / problem.risk_bound for name, plan in solution.plans.items()},
        "price": solution.price,
        "rounds": len(solution.rounds),
        "plans": {
            name: {
                "cost": plan.cost,
                "controls": plan.controls.tolist(),
                "means": plan.means.tolist(),
                "deviations": plan.deviations.tolist(),
                "risks": plan.risks.tolist(),
            }
            for name, plan in solution.plans.items()
        },
    }
    if trial:
        keys["check"] = {
            "flights": trial.flights,
            "failures": trial.failures,
            "rate": trial.rate,
            "ci95": trial.interval,
        }
    return keys


def _tell(problem: "Problem", answer: Answer) -> None:
    solution, trial = answer.solution, answer.trial
    proven = "" if solution.bound is None else f"; no plan costs less than {solution.bound:.7g}"
    print(f"Cost {solution.cost:.7g}{proven}.")
    print(f"Risk {solution.risk:.4g}, within a bound of {problem.risk_bound:g}.")
    if solution.price is not None:
        rounds = f", after {len(solution.rounds)} rounds" if len(solution.rounds) > 1 else ""
        print(f"Price of risk {solution.price:.6g}{rounds}.")
    width = max(map(len, ("agent", *solution.plans)))
    print(f"{'agent':{width}}    share          cost  riskiest step")
    for name, plan in solution.plans.items():
        riskiest = plan.risks.argmax() + 1 if plan.risk else "none"
        print(f"{name:{width}}  {plan.risk / problem.risk_bound:7.2%}  {plan.cost:12.6g}  {riskiest:>13}")
    if trial:
        low, high = trial.interval
        print(
            f"{trial.failures:,} of {trial.flights:,} sampled flights failed: "
            f"{trial.rate:.3g} (95% interval {low:.3g} to {high:.3g})."
        )
