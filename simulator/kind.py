"""The plug by which a kind of mission joins the shared clock, movement, communications and records."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, ClassVar, Generic, TypeVar

from rallypoint.maps.files import InputError
from rallypoint.maps.ground import Position
from rallypoint.maps.shared import Shared
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.model import Briefing, Scenario
from rallypoint.scenarios.orders import Phrasebook
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.events import Event
from rallypoint.simulator.picture import Fact, Key, Picture
from rallypoint.simulator.radio import Net
from rallypoint.simulator.rules import Rules
from rallypoint.simulator.sheets import Headline, Moment, Sheet
from rallypoint.simulator.strategy import Message
from rallypoint.simulator.world import World

B = TypeVar("B", bound=Briefing)


class Kind(Shared, ABC, Generic[B]):
    """It has no state. What changes during a mission is in its `Rules` and its facts."""

    takes_guidance: ClassVar[bool] = False
    score_unit: ClassVar[str] = "points"
    sheets: ClassVar[Sequence[Sheet[Any]]] = ()
    """The tables and plots that the window and the report show. The window keeps the first in sight."""
    looks: ClassVar[tuple[type[Any], ...]] = ()
    """The types of fact about an agent that anyone who stands with it can see."""

    @abstractmethod
    def opening_facts(self, briefing: B, guidance: Guidance) -> Iterable[Fact]:
        """Its own part of what everyone knows at the start."""

    @abstractmethod
    def rules(self, world: World[B], scenario: Scenario | None) -> Rules:
        """For a world that has just opened. With no scenario it is resumed, and its secrets drawn afresh."""

    @abstractmethod
    def points_earned(self, briefing: B, known: Picture) -> float:
        """The score with which a mission goes on from this picture."""

    @abstractmethod
    def measure(self, briefing: B, chronicle: Chronicle, now: float) -> dict[str, float]:
        """Figures from the events alone, under the same names in every run.

        `points_available` is shown beside the score, and each `points_lost_CAUSE` in a comparison.
        """

    @abstractmethod
    def headlines(self, metrics: Mapping[str, float]) -> Iterable[Headline]:
        """The two or three figures that sum up a run, besides its score."""

    def phrasebook(self, briefing: B, known: Picture) -> Phrasebook:
        """The single orders that a commander who knows this can give."""
        return Phrasebook((), {})

    def describe_agent(self, moment: Moment[B], agent: str) -> Iterable[str]:
        """Lines of plain text, besides the agent's status."""
        return ()

    def describe_site(self, moment: Moment[B], site: str) -> Iterable[str]:
        return ()

    def tracks(self, briefing: B, field: Picture) -> Mapping[str, Sequence[Position]]:
        """For the report's map, the ways that agents have gone off the roads."""
        return {}

    def net(self, world: World[B], deliver: Callable[[str, Message], None]) -> Net:
        """The voice channel, for a strategy that plays by radio."""
        raise InputError(f"a {world.briefing.kind} mission can't be played by radio")

    def sights(self, briefing: B, field: Picture, junction: int) -> Iterable[Key]:
        """What `Rules.visible_at` gives, worked out afterwards from the field's picture."""
        return ()

    def revealed(self, briefing: B, field: Picture, event: Event) -> Iterable[tuple[int, Key]]:
        """What those who stand at other junctions see of an event."""
        return ()

    def misfit(self, briefing: B, opening: Picture) -> str | None:
        """Why a record that opens with all the right facts still can't be this exercise's, if it can't."""
        return None
