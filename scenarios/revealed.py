"""What a field log showed of an exercise. It goes with the scenario, so whoever plays it meets the same."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from rallypoint.maps.shared import Shared

FIELD_TEAM = "the field team"
"""Stands for the strategy in the record of a field log, which no strategy can play again."""

Pin = bool | int | float | tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Revealed(Shared):
    log: str
    """The name of the log's file."""
    simulated: bool
    """Whether the log says of itself that no people made it."""
    began: datetime | None
    """Minute 0, if the log has dates. It has no zone if the log had none."""
    score: float
    """The field team's."""
    people: Mapping[str, str]
    """What the log calls each agent, where that is not its role."""
    pins: Mapping[str, Pin]
    """The outcomes that override the dice, by key."""
    timed: tuple[tuple[str, float], ...]
    """The agent and the starting minute of each trip that a GPS track timed."""
    logged: tuple[str, ...]
    """In words, the hidden facts that the log gave."""
    drawn: tuple[str, ...]
    """Those that it left to the dice."""
    inferred: tuple[str, ...]
    """The deeds and times that it left out, and that were filled in."""
    left_out: tuple[str, ...]
    """Each row that is not in the record, and why."""
