"""What a record holds besides its events: all that it takes to set the mission up again."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field

from rallypoint.maps.mapfile import ground_to_data
from rallypoint.scenarios.guidance.printing import show
from rallypoint.scenarios.model import Scenario
from rallypoint.scenarios.revealed import Revealed
from rallypoint.simulator.records.numbering import survey
from rallypoint.simulator.records.pins import revealed_data

_Whole = Annotated[int, Field(strict=True, ge=-(2**53), le=2**53)]


class Header(BaseModel):
    model_config = ConfigDict(defer_build=True)

    strategy: str
    seed: int = Field(strict=True)
    scenario: dict[str, Any]
    """As in a scenario file, with the kind of mission and every default written out."""
    guidance: str
    map: dict[str, Any]
    roads: list[tuple[_Whole, _Whole, _Whole, _Whole, _Whole, _Whole]] = Field(fail_fast=True)
    revealed: Revealed | None = None


def header_data(scenario: Scenario, strategy: str, seed: int) -> dict[str, Any]:
    return {
        "strategy": strategy,
        "seed": seed,
        "scenario": dict(scenario.source),
        "guidance": show(scenario.guidance),
        "map": ground_to_data(scenario.briefing.ground),
        "roads": survey(scenario.briefing.network),
        **({"revealed": revealed_data(scenario.revealed)} if scenario.revealed else {}),
    }
