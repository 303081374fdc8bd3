"""What settles a run. The mission's process reads this module too, so it has no Qt in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from rallypoint.scenarios.loading import EXERCISES, NO_SETTINGS, load_scenario, scenario_file
from rallypoint.scenarios.model import Scenario
from rallypoint.simulator.events import Event
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.records.frames import is_record
from rallypoint.strategies.registry import DEFAULT, make_strategy, proper_name, successor


class Edit(NamedTuple):
    minute: float
    text: str


class Past(NamedTuple):
    """What a branch shares with its original."""

    until: float
    edits: Sequence[Edit]
    events: Sequence[Event]
    """Those that playing it again must reproduce."""


@dataclass(frozen=True, slots=True)
class Setup:
    """All that settles a run, but for the commander's edits."""

    source: str | None
    """A shipped name, or the full path of a scenario file. A scenario out of a record has none."""
    scenario: Scenario
    strategy: str
    seed: int
    settings: Mapping[str, str]

    @property
    def arguments(self) -> list[str]:
        """How a command line names the scenario."""
        overrides = [word for key, value in self.settings.items() for word in ("--set", f"{key}={value}")]
        return [self.source or "SCENARIO", *overrides]


def load_setup(
    source: str, strategy: str | Mapping[str, str], seed: int, settings: Mapping[str, str] = NO_SETTINGS
) -> Setup:
    """Read the scenario and check the strategy's name, or raise `InputError`. There may be one a kind."""
    file = scenario_file(source).absolute()
    scenario = load_scenario(source, settings)
    chosen = strategy if isinstance(strategy, str) else strategy.get(scenario.briefing.kind, DEFAULT)
    make_strategy(chosen, scenario.briefing)
    name = file.parent.name if file.parent.parent == EXERCISES else str(file)
    return Setup(name, scenario, proper_name(chosen, scenario.briefing), seed, settings)


def names_a_record(source: str | Path) -> bool:
    """A missing or damaged one counts, so that it is refused as a record, with the cause."""
    return is_record(source) or Path(source).suffix.lower() == ".rec"


def open_mission(scenario: Scenario, strategy: str, seed: int, past: Past | None) -> Mission:
    """The mission at its start, or at the end of that past."""
    if not past:
        return Mission(scenario, make_strategy(successor(strategy), scenario.briefing), seed=seed)
    from rallypoint.strategies.evaluation.branching import (
        mission_at,  # A fresh mission starts sooner without.
    )

    return mission_at(scenario, strategy, seed, past.edits, past.events, past.until)
