"""Read a game of tours from JSON or YAML."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator, PlainValidator

from rallypoint.scenarios.file.problem_files import read_problem
from rallypoint.scenarios.file.sections import Section, listed
from rallypoint.scenarios.patrol.games.tours import Game, Post, Resource, Target, Tour
from rallypoint.scenarios.values import Fault
from rallypoint.strategies.patrol.game_files import GameFile, Name, Payoff, Units, author_name
from rallypoint.strategies.patrol.schedules.tours import open_tours

MOST_TARGETS = 10_000
MOST_RESOURCES = 1_000
MOST_SCHEDULES = 100_000

_Schedule = Annotated[
    tuple[Name, ...],
    listed("targets", MOST_TARGETS, least=1),
    BeforeValidator(lambda value: [value] if isinstance(value, int) else value),  # A lone target may be 0.
]


class _Target(Section):
    id: Name
    defender_covered: Payoff
    defender_uncovered: Payoff
    attacker_covered: Payoff
    attacker_uncovered: Payoff


class _Resource(Section):
    id: Name
    count: Units
    schedules: Annotated[tuple[_Schedule, ...], listed("schedules", MOST_SCHEDULES)] = ()


class _Tour(Section):
    resource: Name
    schedule: _Schedule


def _post(value: object) -> Post:
    if not isinstance(value, Mapping):
        return author_name(value)
    tour = _Tour.checked(value)
    return Tour(tour.resource, tour.schedule)


_Posts = Annotated[tuple[Annotated[Post, PlainValidator(_post)], ...], listed("posts", MOST_SCHEDULES)]


class _File(GameFile):
    targets: Annotated[list[_Target], listed("targets", MOST_TARGETS, least=1)]
    resources: Annotated[list[_Resource], listed("resources", MOST_RESOURCES)]
    pinned: _Posts = ()
    forbidden: _Posts = ()


def read(path: Path) -> Game:
    return read_problem(path, build)


def build(data: object) -> Game:
    """Raises `Fault` at the first thing that is wrong."""
    file = _File.checked(data)
    if (count := sum(len(resource.schedules) for resource in file.resources)) > MOST_SCHEDULES:
        raise Fault(f"can hold up to {MOST_SCHEDULES:,} schedules in all, not {count:,}", "resources")
    targets = tuple(Target(**dict(target)) for target in file.targets)
    game = Game(targets, tuple(Resource(**dict(row)) for row in file.resources), file.pinned, file.forbidden)
    if game.pinned:
        open_tours(game)  # Most contradictions show here, while their line is still known.
    return game
