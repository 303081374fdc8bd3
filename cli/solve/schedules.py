"""`rallypoint solve schedules`: a mix of tours that an attacker who knows its odds can't exploit."""

from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from rallypoint.cli.options import AsJson
from rallypoint.cli.solve.answering import Files, Seconds, answer_each
from rallypoint.cli.solve.outlooks import Gap, read_gap, read_method, refusing, tell_verdict, verdict_keys

if TYPE_CHECKING:
    from rallypoint.scenarios.patrol.games.tours import Game, Plan
    from rallypoint.strategies.patrol.answers import Answer

METHODS = "aspen", "branch-and-price", "eraser-c", "uniform"


def schedules(
    files: Files,
    method: Annotated[str, typer.Option("--method", metavar="M", help=f"{', '.join(METHODS)}.")] = METHODS[0],
    gap: Gap = "0",
    seconds: Seconds = None,
    as_json: AsJson = False,
) -> None:
    """Plan tours that an attacker who knows their odds can't exploit."""
    from rallypoint.strategies.patrol.schedules.reading import read
    from rallypoint.strategies.patrol.schedules.solving import Method, solve

    chosen, share = Method(read_method(method, METHODS)), read_gap(gap)
    attempt = refusing(partial(solve, method=chosen, gap=share))
    answer_each(files, seconds, as_json, read=read, solve=attempt, keys=_keys, tell=_tell)


def _keys(game: "Game", answer: "Answer[Plan, str]") -> dict[str, object]:
    return verdict_keys(answer) | {
        "attack": answer.outlook.best_response.attack,
        "coverage": {option.attack: option.stopped for option in answer.outlook.options},
        "strategy": [
            {"probability": chance, "tours": [{"resource": t.resource, "schedule": t.targets} for t in shift]}
            for shift, chance in zip(answer.plan.shifts, answer.plan.chances, strict=True)
        ],
    }


def _tell(game: "Game", answer: "Answer[Plan, str]") -> None:
    tell_verdict(answer, answer.plan.chances, ("; ".join(map(str, shift)) for shift in answer.plan.shifts))
