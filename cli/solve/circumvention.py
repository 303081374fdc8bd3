"""`rallypoint solve circumvention`: a mix of operations that an attacker can pay to get round."""

from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from rallypoint.cli.options import AsJson
from rallypoint.cli.solve.answering import Files, Seconds, answer_each
from rallypoint.cli.solve.outlooks import Gap, read_gap, read_method, refusing, tell_verdict, verdict_keys

if TYPE_CHECKING:
    from rallypoint.scenarios.patrol.games.operations import Attack, Counts, Game, Plan, Pool
    from rallypoint.strategies.patrol.answers import Answer

METHODS = "exact", "full", "compact", "uniform"


def circumvention(
    files: Files,
    method: Annotated[str, typer.Option("--method", metavar="M", help=f"{', '.join(METHODS)}.")] = METHODS[0],
    gap: Gap = "0",
    seconds: Seconds = None,
    as_json: AsJson = False,
) -> None:
    """Plan security operations that an attacker can pay to get round."""
    from rallypoint.strategies.patrol.circumvention.reading import read
    from rallypoint.strategies.patrol.circumvention.solving import Method, solve

    chosen, share = Method(read_method(method, METHODS)), read_gap(gap)
    attempt = refusing(partial(solve, method=chosen, gap=share))
    answer_each(files, seconds, as_json, read=read, solve=attempt, keys=_keys, tell=_tell)


def _picks(plan: "Plan", counts: "Counts") -> tuple[list[str], list[tuple[int, "Pool"]]]:
    """The operations that are sure to run, and how many to draw from each other pool."""
    picks = list(zip(counts, plan.pools, strict=True))
    sure = [name for count, pool in picks if count == len(pool) for name in pool]
    return sure, [(count, pool) for count, pool in picks if 0 < count < len(pool)]


def _keys(game: "Game", answer: "Answer[Plan, Attack]") -> dict[str, object]:
    plan, attack = answer.plan, answer.outlook.best_response.attack
    strategy = []
    for counts, chance in zip(plan.counts, plan.chances, strict=True):
        sure, drawn = _picks(plan, counts)
        draws = [{"count": count, "from": pool} for count, pool in drawn]
        strategy.append({"probability": chance, "operations": sure, "draws": draws})
    return verdict_keys(answer) | {
        "attack": {"area": attack.area, "circumvented": attack.circumvented},
        "coverage": dict.fromkeys((operation.id for operation in game.operations), 0.0) | plan.coverage,
        "strategy": strategy,
    }


def _tell(game: "Game", answer: "Answer[Plan, Attack]") -> None:
    def words(counts: "Counts") -> str:
        sure, drawn = _picks(answer.plan, counts)
        return "; ".join([*sure, *(f"any {count} of {', '.join(pool)}" for count, pool in drawn)])

    tell_verdict(answer, answer.plan.chances, map(words, answer.plan.counts))
