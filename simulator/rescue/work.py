"""The kinds of work that agents do, and the intents that start it."""

from dataclasses import dataclass

from rallypoint.maps.shared import Shared
from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.simulator.strategy import Intent


@dataclass(frozen=True, slots=True)
class TurnOff(Shared):
    station: str


@dataclass(frozen=True, slots=True)
class SurveyDamage(Shared):
    station: str


@dataclass(frozen=True, slots=True)
class SurveyCasualties(Shared):
    pass


@dataclass(frozen=True, slots=True)
class Repair(Shared):
    """One action of an option, or all of them if they are done together, each by its own agent."""

    station: str
    problem: str
    option: int
    actions: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Load(Shared):
    """The first agent carries the casualty. A second assists."""

    casualty: str


@dataclass(frozen=True, slots=True)
class Unload(Shared):
    pass


@dataclass(frozen=True, slots=True)
class PickUp(Shared):
    trade: Trade


@dataclass(frozen=True, slots=True)
class DropOff(Shared):
    trade: Trade


@dataclass(frozen=True, slots=True)
class Clear(Shared):
    block: str


@dataclass(frozen=True, slots=True)
class Recover(Shared):
    pass


@dataclass(frozen=True, slots=True)
class FixVehicle(Shared):
    pass


Work = (
    TurnOff
    | SurveyDamage
    | SurveyCasualties
    | Repair
    | Load
    | Unload
    | PickUp
    | DropOff
    | Clear
    | Recover
    | FixVehicle
)


@dataclass(frozen=True, slots=True)
class Do(Intent):
    """Start work where the agent stands, with partners from its company if the work takes several."""

    work: Work
    reason: str
    partners: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class OfferToClear(Intent):
    """Stand ready at a block. Clearing starts when two agents do, at the same end of the road or not.

    From an injured agent, it is only a call for help.
    """

    block: str
