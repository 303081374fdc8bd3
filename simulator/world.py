"""The stage that every kind of mission shares: clock, dice, chronicle, link, and who stands where."""

from collections.abc import Callable
from typing import Generic

from rallypoint.scenarios.settings import DataLink
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.clock import Clock
from rallypoint.simulator.dice import Dice
from rallypoint.simulator.events import Event
from rallypoint.simulator.knowledge import Knowledge
from rallypoint.simulator.link import Link
from rallypoint.simulator.strategy import B

EARSHOT = DataLink(delay_seconds=0, loss=0)
"""How what the command post has heard on the radio reaches the agents, who heard it too."""


class World(Generic[B]):
    repace: Callable[[], None]
    """Have the trips under way take account of a road that has just been closed, opened or hindered."""
    check_signal: Callable[[str], None]
    """Have the agent's tablet notice that its link has just failed or come back."""

    def __init__(
        self, briefing: B, dice: Dice, start: float, prompt: Callable[[str], None], *, by_voice: bool
    ) -> None:
        self.briefing = briefing
        self.dice = dice
        self.team_dice = Dice(dice.roll("team").hex())
        self.prompt = prompt
        self.clock = Clock(start)
        self.chronicle = Chronicle()
        self.field = self.chronicle.field
        self.by_voice = by_voice
        self.link = Link(EARSHOT if by_voice else briefing.link, self.clock, dice)
        self.knowledge = Knowledge(briefing.team, self.clock, self.chronicle, self.link, prompt)
        self._standing: dict[int, tuple[str, ...]] = {}
        self._junction_of: dict[str, int] = {}

    @property
    def now(self) -> float:
        return self.clock.now

    def emit(self, event: Event) -> None:
        """Make it so. The actors and those who stand with them see it."""
        witnesses: tuple[str, ...] = ()
        for actor in event.actors:
            if actor not in witnesses:
                witnesses += self.company(actor) or (actor,)
        self.knowledge.spread(event, witnesses)

    def company(self, agent: str) -> tuple[str, ...]:
        junction = self._junction_of.get(agent)
        return () if junction is None else self._standing[junction]

    def standing_at(self, junction: int) -> tuple[str, ...]:
        return self._standing.get(junction, ())

    def place(self, agent: str, junction: int) -> None:
        self._junction_of[agent] = junction
        self._standing[junction] = (*self.standing_at(junction), agent)

    def lift(self, agent: str) -> None:
        junction = self._junction_of.pop(agent)
        self._standing[junction] = tuple(other for other in self._standing[junction] if other != agent)
