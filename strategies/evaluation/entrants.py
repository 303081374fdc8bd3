"""Who takes part in a comparison: a strategy, perhaps with guidance and settings of its own."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from rallypoint.maps.files import InputError
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.guidance.parsing import parse, read_guidance
from rallypoint.scenarios.guidance.printing import show
from rallypoint.scenarios.kinds import genre_of
from rallypoint.scenarios.loading import build_scenario
from rallypoint.scenarios.model import Briefing, Scenario
from rallypoint.scenarios.values import fold
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.strategy import Strategy
from rallypoint.strategies.registry import check_follows_guidance, make_strategy


@dataclass(frozen=True, slots=True)
class Entrant:
    name: str
    """What its row is called."""
    strategy: str | Callable[[Briefing], Strategy]
    """A name from `rallypoint list`, or what makes a fresh strategy from the briefing, such as a class."""
    guidance: Guidance | str | Path | None = None
    """In place of the scenario's. A string is the guidance itself, and a path is its file."""
    settings: Mapping[str, str] = field(default_factory=dict)
    """As for `load_scenario`."""

    @classmethod
    def of(cls, text: str) -> Self:
        """From `NAME` or `NAME:GUIDANCE_FILE`."""
        strategy, colon, file = (part.strip() for part in text.partition(":"))
        if not strategy or (colon and not file):
            raise InputError(f"a strategy is given as NAME or NAME:GUIDANCE_FILE, not {text!r}")
        return cls(text.strip(), strategy, Path(file) if file else None)

    def applied_to(self, scenario: Scenario) -> Scenario:
        """The exercise as this entrant plays it."""
        return self.guiding(with_settings(scenario, self.settings))

    def guiding(self, scenario: Scenario) -> Scenario:
        """The same, for a scenario that has this entrant's settings already."""
        if self.guidance is None:
            return scenario
        if isinstance(self.guidance, Path):
            return replace(scenario, guidance=read_guidance(self.guidance, scenario.briefing))
        text = self.guidance if isinstance(self.guidance, str) else show(self.guidance)
        return replace(scenario, guidance=parse(text, scenario.briefing))


@dataclass(frozen=True, slots=True)
class Lane:
    """An entrant that is ready to play any seed. It depends on no file."""

    entrant: Entrant
    scenario: Scenario

    def mission(self, seed: int) -> Mission:
        strategy, briefing = self.entrant.strategy, self.scenario.briefing
        made = make_strategy(strategy, briefing) if isinstance(strategy, str) else strategy(briefing)
        return Mission(self.scenario, made, seed=seed)


def line_up(scenario: Scenario, entrants: list[Entrant]) -> list[Lane]:
    """Check every entrant before any plays. Those with equal settings share a briefing, and its routes."""
    variants: dict[tuple[tuple[str, str], ...], Scenario] = {}
    lanes = []
    for entrant in entrants:
        key = tuple(entrant.settings.items())
        if key not in variants:
            variants[key] = with_settings(scenario, entrant.settings)
        played = entrant.guiding(variants[key])
        if isinstance(entrant.strategy, str):
            check = make_strategy if entrant.guidance is None else check_follows_guidance
            check(entrant.strategy, played.briefing)
        guidance = None if entrant.guidance is None else played.guidance
        lanes.append(Lane(replace(entrant, guidance=guidance), played))
    return lanes


def with_settings(scenario: Scenario, settings: Mapping[str, str]) -> Scenario:
    """The same map and guidance, under these settings too."""
    if not settings:
        return scenario
    for key in settings:
        if fold(key) in genre_of(scenario.briefing.kind).file.file_keys:
            raise InputError(f"`{key}` names a file, so it can't differ between runs as a setting")
    varied = build_scenario(scenario.source, scenario.briefing.ground, show(scenario.guidance), settings)
    if scenario.revealed and varied.briefing.network.tail != scenario.briefing.network.tail:
        raise InputError("a field log's facts are tied to the roads, so a setting can't change those")
    return replace(varied, revealed=scenario.revealed)
