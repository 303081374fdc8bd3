"""The keys of the three kinds of patrol file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self

from pydantic import BeforeValidator, Field

from rallypoint.scenarios import values
from rallypoint.scenarios.file.schema import (
    MOST_SITES,
    LocationSection,
    Name,
    ScenarioFile,
    Text,
    beside,
    whole_between,
)
from rallypoint.scenarios.file.sections import Section, listed, named
from rallypoint.scenarios.patrol import tables
from rallypoint.scenarios.patrol.games.operations import MOST_OPERATIONS
from rallypoint.scenarios.patrol.model import UNIT, Habit
from rallypoint.scenarios.settings import LONGEST_MINUTES, Chance, between

MOST_SHIFTS = 1_000
MOST_UNITS = 1_000
MOST_CREWS = 8
MOST_TOURS = 20_000
MOST_STOPS = 100

Amount = Annotated[float, BeforeValidator(tables.amount)]
Units = Annotated[int, whole_between(0, MOST_UNITS)]
Length = Annotated[float, between(1, LONGEST_MINUTES)]


class PlaceSection(LocationSection):
    value: Amount | None = None
    """A site with a value is a target."""


class TargetSection(PlaceSection):
    gain: Amount | None = None
    reward: Amount = 0.0
    penalty: Amount = 0.0


class PatrolFile(ScenarioFile):
    title: Text = "Patrol exercise"
    minutes: Length | None = None  # type: ignore[assignment]
    """If given, only the shifts that fit are played."""
    shifts: Annotated[int, whole_between(1, MOST_SHIFTS)] = 30
    shift_minutes: Length | None = None
    reserves: Units = 2
    """Of each crew."""
    attacker: Annotated[Habit, BeforeValidator(values.one_of("attacker", Habit))] = Habit.watchful
    shifts_watched: Annotated[int, whole_between(0, MOST_SHIFTS)] = 10
    attacker_error: Annotated[Chance, Field(gt=0)] = 0.1
    sites: Annotated[Mapping[str, PlaceSection], named("sites", MOST_SITES)] = Field({})
    targets_file: Text | None = None

    named_sections: ClassVar[tuple[str, ...]] = (*ScenarioFile.named_sections, "tours", "operations")
    file_keys: ClassVar[tuple[str, ...]] = ("map", "targets_file")
    payoffs: ClassVar[tuple[str, ...]] = ("value", "gain", "reward", "penalty")

    def inlined(self, folder: Path) -> Self:
        data: dict[str, Any] = {"sites": {}, **self.as_data()}
        if self.targets_file:
            path = beside(folder, self.targets_file, "targets_file")
            data["sites"] = tables.read_targets(path, data["sites"], self.payoffs)
        targets = [name for name, site in data["sites"].items() if site.get("value") is not None]
        return self.checked(data | self._posts_in_file(folder, targets))

    def _posts_in_file(self, folder: Path, targets: list[str]) -> dict[str, Any]:
        return {}


class CheckpointsFile(PatrolFile):
    units: Units = 4
    entries: Annotated[list[Name], listed("entries", MOST_SITES, least=1)]

    payoffs: ClassVar[tuple[str, ...]] = ("value",)


class TourSection(Section):
    title: Text = ""
    stops: Annotated[list[Name], listed("stops", MOST_STOPS, least=1)]
    by: Name | None = None
    """The crew that runs it, if there are several."""

    @classmethod
    def long_form(cls, value: Any) -> Any:
        return value if isinstance(value, Mapping) else {"stops": value}


def _crews(value: object) -> object:
    return value if isinstance(value, Mapping) else {UNIT: value}


class ToursFile(PatrolFile):
    units: Annotated[dict[str, Units], named("crews", MOST_CREWS, 1), BeforeValidator(_crews)] = Field(
        {UNIT: 4}
    )
    sites: Annotated[Mapping[str, TargetSection], named("sites", MOST_SITES)] = Field({})
    tours: Annotated[dict[str, TourSection], named("tours", MOST_TOURS)] = Field({})
    tours_file: Text | None = None

    file_keys: ClassVar[tuple[str, ...]] = (*PatrolFile.file_keys, "tours_file")

    def _posts_in_file(self, folder: Path, targets: list[str]) -> dict[str, Any]:
        if not self.tours_file:
            return {}
        path = beside(folder, self.tours_file, "tours_file")
        return {
            "tours": self.as_data()["tours"] | tables.read_tours(path, targets, list(self.units), self.tours)
        }


class EffectSection(Section):
    protection: Chance = 1.0
    cost: Amount
    """What the attacker pays to circumvent it."""


class OperationSection(Section):
    title: Text = ""
    protects: Annotated[dict[str, EffectSection], named("areas", MOST_STOPS, least=1)]


class OperationsFile(PatrolFile):
    units: Units = 4
    sites: Annotated[Mapping[str, TargetSection], named("sites", MOST_SITES)] = Field({})
    operations: Annotated[dict[str, OperationSection], named("operations", MOST_OPERATIONS)] = Field({})
    operations_file: Text | None = None

    file_keys: ClassVar[tuple[str, ...]] = (*PatrolFile.file_keys, "operations_file")

    def _posts_in_file(self, folder: Path, targets: list[str]) -> dict[str, Any]:
        if not self.operations_file:
            return {}
        path = beside(folder, self.operations_file, "operations_file")
        return {
            "operations": self.as_data()["operations"]
            | tables.read_operations(path, targets, self.operations)
        }
