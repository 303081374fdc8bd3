"""Read a game of operations from JSON or YAML."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator

from rallypoint.scenarios.file.problem_files import read_problem
from rallypoint.scenarios.file.sections import Section, listed
from rallypoint.scenarios.patrol.games.operations import MOST_OPERATIONS, Area, Effect, Game, Operation
from rallypoint.scenarios.values import Fault, chance, number, quoted, unknown
from rallypoint.strategies.patrol.game_files import GameFile, Name, Payoff, Units, author_name

MOST_AREAS = 1_000


def _by_area(value: object, read: Callable[[object], float]) -> dict[str, float]:
    if not isinstance(value, Mapping):
        raise Fault(f"must give a number for each area, such as {{gates: 0.5}}, not {quoted(value)}")
    figures: dict[str, float] = {}
    for key, entry in value.items():
        try:
            if (area := author_name(key)) in figures:
                raise ValueError("this area is given twice")
            figures[area] = read(entry)
        except ValueError as fault:
            raise Fault(str(fault), str(key)) from None
    return figures


class _Area(Section):
    id: Name
    defender_defended: Payoff
    defender_attacked: Payoff
    attacker_defended: Payoff
    attacker_attacked: Payoff


class _Operation(Section):
    id: Name
    protects: Annotated[dict[str, float], BeforeValidator(partial(_by_area, read=chance))]
    circumvention_cost: Annotated[dict[str, float], BeforeValidator(partial(_by_area, read=number))]


_Names = Annotated[tuple[Name, ...], listed("operations", MOST_OPERATIONS)]


class _File(GameFile):
    areas: Annotated[list[_Area], listed("areas", MOST_AREAS, least=1)]
    operations: Annotated[list[_Operation], listed("operations", MOST_OPERATIONS)]
    resources: Units
    pinned: _Names = ()
    forbidden: _Names = ()


def read(path: Path) -> Game:
    return read_problem(path, build)


def build(data: object) -> Game:
    """Raises `Fault` at the first thing that is wrong."""
    file = _File.checked(data)
    areas = tuple(Area(**dict(area)) for area in file.areas)
    names = dict.fromkeys(area.id for area in areas)
    operations = tuple(_operation(entry, names, row) for row, entry in enumerate(file.operations))
    return Game(areas, operations, file.resources, file.pinned, file.forbidden)


def _operation(entry: _Operation, areas: Collection[str], row: int) -> Operation:
    costs = entry.circumvention_cost
    for key, figures in (("protects", entry.protects), ("circumvention_cost", costs)):
        for area in figures:
            if area not in areas:
                raise Fault(unknown("area", area, areas), "operations", row, key, area)
    for area in entry.protects:
        if area not in costs:
            cause = f"{quoted(entry.id)} protects {quoted(area)}, but has no cost there"
            raise Fault(cause, "operations", row, "circumvention_cost")
    return Operation(
        entry.id, tuple(Effect(area, share, costs[area]) for area, share in entry.protects.items())
    )
