"""What `solve schedules` and `solve circumvention` share: their options, and how an answer is told."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from rallypoint.maps.files import InputError
from rallypoint.strategies.stopping import Stop

if TYPE_CHECKING:
    from rallypoint.strategies.patrol.answers import Answer

Solution = TypeVar("Solution")

MOST_LINES = 12

Gap = Annotated[
    str, typer.Option("--gap", metavar="SHARE", help="Stop once proven this near the best, such as 1%.")
]


def read_method(text: str, methods: Sequence[str]) -> str:
    from rallypoint.scenarios.values import fold, unknown

    if (method := fold(text).replace("_", "-")) not in methods:
        raise InputError(unknown("method", text, methods))
    return method


def read_gap(text: str) -> float:
    from rallypoint.scenarios.values import chance

    try:
        return chance(text)
    except ValueError:
        raise InputError(f"--gap takes a share from 0 to 1, such as 0.01 or 1%, not {text!r}") from None


def refusing(solve: Callable[..., Solution]) -> Callable[[object, Stop], Solution]:
    """Some faults in a file show only when it is solved."""
    from rallypoint.scenarios.values import Fault

    def attempt(problem: object, stop: Stop) -> Solution:
        try:
            return solve(problem, stop=stop)
        except Fault as fault:
            raise InputError(str(fault)) from None

    return attempt


def verdict_keys(answer: "Answer[Any, Any]") -> dict[str, object]:
    return {
        "defender_utility": answer.defender_utility,
        "bound": answer.bound,
        "gap": answer.gap,
        "optimal": answer.optimal,
        "solved": answer.solved,
        "attacker_utility": answer.outlook.best_response.attacker,
        "worst_tie": answer.outlook.worst_tie.defender,
    }


def tell_verdict(answer: "Answer[Any, Any]", chances: Sequence[float], shifts: Iterable[str]) -> None:
    best, worst = answer.outlook.best_response, answer.outlook.worst_tie
    proof = (
        "proven best" if answer.optimal else f"no plan beats {answer.bound:.6g} (a gap of {answer.gap:.2%})"
    )
    print(f"Defender's utility {best.defender:.6g}: {proof}.")
    print(f"Solved {answer.solved}.")
    print(
        f"Best attack: {best.attack}, stopped {best.stopped:.1%} of the time and worth {best.attacker:.6g}."
    )
    if f"{worst.defender:.6g}" != f"{best.defender:.6g}":
        print(f"An attack that ties with it would give the defender {worst.defender:.6g}: {worst.attack}.")
    for chance, shift in zip(chances[:MOST_LINES], shifts, strict=False):
        print(f"{chance:8.2%}  {shift or 'every unit idles'}")
    if rest := chances[MOST_LINES:]:
        print(f"{sum(rest):8.2%}  {len(rest):,} more, which --json lists")
