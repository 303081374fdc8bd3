"""The sections of a rescue exercise's file: their keys, limits and defaults.

What a site leaves out comes from the file's `defaults` section, and what that leaves out from here.
"""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from rallypoint.scenarios import values
from rallypoint.scenarios.file.cases import ExperiencedFile
from rallypoint.scenarios.file.schema import (
    MOST_AGENTS,
    MOST_SITES,
    Flag,
    LocationSection,
    Name,
    Place,
    Text,
    count_up_to,
    whole_between,
)
from rallypoint.scenarios.file.sections import SWITCH, Section, as_list, folded, listed, named, settings_of
from rallypoint.scenarios.rescue.capabilities import SKILLS, Trade
from rallypoint.scenarios.rescue.model import Order
from rallypoint.scenarios.rescue.settings import BlockedRoads, Doctrine, Durations, Mishaps, Reasoners
from rallypoint.scenarios.rescue.standard import SQUAD, standard_problems, standard_team
from rallypoint.scenarios.settings import (
    LONGEST_MINUTES,
    Chance,
    Count,
    Duration,
    Failure,
    Radio,
    Span,
    range_between,
)
from rallypoint.scenarios.values import Fault, one_of

MOST_PROBLEMS = 50
MOST_CASUALTIES = 1_000
USUAL_STOCK = 2

STATION_NAMES = tuple(f"{trade}_{level}" for trade in Trade for level in ("substation", "main"))
_REPAIR_SKILLS = [skill for skill in SKILLS if skill.startswith(tuple(Trade))]
_trade = one_of("trade", map(str, Trade))


Points = Annotated[int, whole_between(0, 1_000_000)]
Kits = Annotated[int, whole_between(0, 10_000)]
Casualties = Annotated[Count, count_up_to(MOST_CASUALTIES)]
Damage = Annotated[Count, count_up_to(MOST_PROBLEMS)]


class ActionSection(Section):
    skill: Annotated[str, BeforeValidator(one_of("repair skill", _REPAIR_SKILLS))]
    minutes: Annotated[Span, range_between(0.01, LONGEST_MINUTES)]
    failure: Failure = 0.0


Actions = Annotated[list[ActionSection], listed("actions", 8, least=1)]


class OptionSection(Section):
    together: Actions | None = None
    sequence: Actions | None = None
    any_order: Actions | None = None
    kit: Flag = False

    @classmethod
    def long_form(cls, value: Any) -> Any:
        entries = folded(value)
        if entries.keys().isdisjoint(ActionSection.model_fields) or any(order in entries for order in Order):
            return entries
        kit = entries.pop("kit", None)
        ActionSection.checked(entries)  # So that a fault names the key as the author wrote it.
        return {"sequence": [entries], "kit": kit}

    @model_validator(mode="after")
    def _one_order(self) -> Self:
        if len(self.model_fields_set - {"kit"}) != 1:
            raise Fault("an option is one action, or a list under one of together, sequence and any_order")
        if self.kit and any(action.failure for action in self.actions):
            raise Fault("an option with a kit can't fail, so leave out its failure", "kit")
        return self

    @property
    def order(self) -> Order:
        return Order.TOGETHER if self.together else Order.SEQUENCE if self.sequence else Order.ANY_ORDER

    @property
    def actions(self) -> list[ActionSection]:
        return self.together or self.sequence or self.any_order or []


def _with_standard_problems(value: object) -> dict[str, Any]:
    own = {station: problems for station, problems in folded(value).items() if problems is not None}
    return own if own.keys() >= set(STATION_NAMES) else standard_problems() | own


Catalogue = Annotated[
    dict[
        str,
        Annotated[
            dict[str, Annotated[dict[str, OptionSection], named("options", 12, least=1)]],
            named("problems", MOST_PROBLEMS),
        ],
    ],
    named("kinds of station", MOST_PROBLEMS, key=one_of("station", STATION_NAMES)),
    BeforeValidator(_with_standard_problems),
]


class PointsSection(Section):
    serious: Points = 100
    critical: Points = 200


class DeadlinesSection(Section):
    serious: Duration = Span(50.0, 110.0)
    critical: Duration = Span(30.0, 80.0)


class PopulationSection(Section):
    casualties: Casualties = Count(2, 5)
    critical_share: Chance = 0.35
    points: PointsSection = Field(default_factory=PointsSection)
    deadlines: DeadlinesSection = Field(default_factory=DeadlinesSection)


class StationSection(Section):
    points: Points = 70
    damage: Damage = Count(0, 2)
    problems: Annotated[list[Name], listed("problems", MOST_PROBLEMS)] | None = None

    @classmethod
    def long_form(cls, value: Any) -> Any:
        return {"points": value} if isinstance(value, str | int | float) else value


class MainSection(StationSection):
    points: Points = 200
    damage: Damage = Count(1, 2)


class DefaultsSection(Section):
    population: PopulationSection = Field(default_factory=PopulationSection)
    substation: StationSection = Field(default_factory=StationSection)
    main: MainSection = Field(default_factory=MainSection)


def _by_trade(value: object) -> object:
    if isinstance(value, Mapping):
        return value
    trades = [_trade(word) for word in as_list(value)]
    if len(set(trades)) < len(trades):
        raise Fault("a trade is listed twice")
    return dict.fromkeys(trades)


def _stock(value: object) -> object:
    answer = values.as_flag(value)
    return value if answer is None else dict.fromkeys(Trade, USUAL_STOCK) if answer else {}


_BY_TRADE = named("trades", MOST_PROBLEMS, key=_trade)
Stations = Annotated[dict[str, StationSection], _BY_TRADE, BeforeValidator(_by_trade)]


class SiteSection(LocationSection):
    population: Annotated[PopulationSection | None, SWITCH] = None
    substations: Stations = Field(default_factory=dict)
    mains: Stations = Field(default_factory=dict)
    hospital: Flag = False
    clinic: Flag = False
    warehouse: Annotated[dict[str, Kits], _BY_TRADE, BeforeValidator(_stock)] = Field(default_factory=dict)


class BlockSection(Section):
    at: Place
    known: Flag = False


def _site_name(word: object) -> str:
    name = values.name(word)
    if not re.fullmatch(r"site_\w+", name):
        raise Fault("a site's name is site_ and then a number or a word, such as site_01")
    return name


def _block_name(word: object) -> str:
    name = values.name(word)
    if not re.fullmatch(r"block_\d*[a-z_]\w*", name):
        raise Fault("a block's name is block_ and then a word, such as block_bridge; numbers are the dice's")
    return name


def _team(value: object) -> object:
    if isinstance(value, Mapping):
        return {agent: skills or [] for agent, skills in value.items()}
    if isinstance(value, list):
        raise Fault("must be a number of agents, or a line `name: [skills]` for each")
    return standard_team(values.whole(value, 1, MOST_AGENTS))


Skills = Annotated[list[Annotated[str, BeforeValidator(one_of("skill", SKILLS))]], listed("skills", 50)]
Team = Annotated[dict[str, Skills], named("agents", MOST_AGENTS, least=1), BeforeValidator(_team)]


class RescueFile(ExperiencedFile):
    title: Text = "Rescue exercise"
    guidance: Text | None = None
    team: Team = Field(default_factory=lambda: standard_team(SQUAD), validate_default=True)
    defaults: DefaultsSection = Field(default_factory=DefaultsSection)
    sites: Annotated[Mapping[str, SiteSection], named("sites", MOST_SITES, least=1, key=_site_name)]
    problems: Catalogue = Field(default_factory=dict, validate_default=True)
    blocks: Annotated[dict[str, BlockSection], named("blocks", MOST_SITES, key=_block_name)] = Field({})
    durations: Annotated[Durations, settings_of(Durations)] = Durations()
    mishaps: Annotated[Mishaps, settings_of(Mishaps)] = Mishaps()
    roads: Annotated[BlockedRoads, settings_of(BlockedRoads)] = BlockedRoads()
    doctrine: Annotated[Doctrine, settings_of(Doctrine)] = Doctrine()
    reasoners: Annotated[Reasoners, settings_of(Reasoners)] = Reasoners()
    radio: Annotated[Radio, settings_of(Radio)] = Radio()

    named_sections = (*ExperiencedFile.named_sections, "problems", "blocks")
    file_keys = (*ExperiencedFile.file_keys, "guidance")
