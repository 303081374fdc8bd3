"""`rallypoint solve checkpoints`: where to stand on the roads, against an attacker who knows the odds."""

from typing import TYPE_CHECKING, Annotated

import typer

from rallypoint.cli.options import AsJson
from rallypoint.cli.solve.answering import Files, Seconds, answer_each
from rallypoint.maps.files import InputError

if TYPE_CHECKING:
    from rallypoint.scenarios.patrol.games.checkpoints.problem import Problem
    from rallypoint.strategies.patrol.checkpoints.solving import Answer

MOST_ROWS_TOLD = 15
"""The JSON has them all."""

MethodName = Annotated[
    str,
    typer.Option(
        "--method",
        metavar="NAME",
        help="exact; RANGER with radius, comb or independent sampling; "
        "or minimum-cut, uniform, entry-incident or weighted-target.",
    ),
]
Gap = Annotated[
    str,
    typer.Option("--gap", metavar="SHARE", help="Stop once proven this close to the best, such as 1%."),
]


def checkpoints(
    files: Files,
    method: MethodName = "exact",
    seconds: Seconds = None,
    gap: Gap = "0",
    as_json: AsJson = False,
) -> None:
    """Place checkpoints on roads, so that an attacker who knows the odds does least harm."""
    from rallypoint.scenarios.patrol.games.checkpoints.budget import Budget
    from rallypoint.scenarios.values import chance, fold, unknown
    from rallypoint.strategies.patrol.checkpoints.reading import read_checkpoints
    from rallypoint.strategies.patrol.checkpoints.solving import Method, solve

    if (chosen := Method.__members__.get(fold(method))) is None:
        raise InputError(unknown("method", method, [known.value for known in Method]))
    try:
        budget = Budget(gap=chance(gap))
    except ValueError as fault:
        raise InputError(f"--gap {fault}") from None
    answer_each(
        files,
        seconds,
        as_json,
        read=read_checkpoints,
        solve=lambda problem, stop: solve(problem, chosen, budget=budget, stop=stop),
        keys=_keys,
        tell=_tell,
    )


def _keys(problem: "Problem", answer: "Answer") -> dict[str, object]:
    return {
        "method": answer.method.value,
        "defender_utility": answer.utility,
        "bound": answer.bound,
        "ranger_bound": answer.ranger_bound,
        "gap": answer.gap,
        "optimal": answer.is_optimal,
        "strategy": _strategy(answer),
        "coverage": [
            {"edge": edge, "ends": [problem.name(node) for node in problem.edges[edge]], "probability": share}
            for edge, share in answer.mix.marginals().items()
        ],
        "attacks": [
            {
                "target": problem.name(problem.targets[attack.target].node),
                "source": problem.name(attack.source),
                "edges": attack.path,
                "caught": attack.caught,
                "loss": attack.loss,
            }
            for attack in answer.attacks
        ],
    }


def _strategy(answer: "Answer") -> list[dict[str, object]]:
    from rallypoint.scenarios.patrol.games.checkpoints.mixes import Listed, Rings

    mix = answer.mix
    if isinstance(mix, Listed):
        return [{"probability": chance, "edges": edges} for edges, chance in mix.items()]
    if isinstance(mix, Rings):
        return [
            {"probability": chance, "edges": mix.pinned, "choose": min(mix.units, len(ring)), "among": ring}
            for ring, chance in mix.items()
        ]
    return [
        {"probability": 1.0, "edges": mix.pinned, "draw": mix.units, "among": mix.edges, "odds": mix.chances}
    ]


def _tell(problem: "Problem", answer: "Answer") -> None:
    loss = abs(answer.utility)
    print(f"Expected loss {loss:.6g} an attack, by the {answer.method} method: {_quality(answer)}.")
    if any(attack.most_loss > attack.loss for attack in answer.attacks):
        print(
            "The search for the attacker's best routes was cut short, so that loss is a proven upper limit."
        )
    if answer.ranger_bound is not None:
        print(f"RANGER's bound on the loss is {abs(answer.ranger_bound):.6g}.")
    coverage = sorted(answer.mix.marginals().items(), key=lambda item: -round(item[1], 9))
    _tell_rows("Guarded", [f"{share:7.1%}  {problem.edge_name(edge)}" for edge, share in coverage])
    attacks = {attack.target: attack for attack in answer.attacks}
    places = [problem.name(target.node) for target in problem.targets]
    rows = [
        f"  {places[n]}: from {problem.name(attack.source)}, "
        f"caught {attack.caught:.1%}, loss {attack.loss:.6g}"
        for n, attack in attacks.items()
    ]
    rows += [f"  {place}: nobody can reach it" for n, place in enumerate(places) if n not in attacks]
    _tell_rows("The best attack on each target", rows)


def _quality(answer: "Answer") -> str:
    if answer.is_optimal:
        return "optimal"
    return f"no plan can lose less than {abs(answer.bound):.6g}, a gap of {100 * answer.gap:.3g}%"


def _tell_rows(heading: str, rows: list[str]) -> None:
    print(f"\n{heading}:", *rows[:MOST_ROWS_TOLD] or ["  nothing"], sep="\n")
    if len(rows) > MOST_ROWS_TOLD:
        print(f"  and {len(rows) - MOST_ROWS_TOLD:,} more; --json gives them all")
