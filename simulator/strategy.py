"""The one protocol by which a strategy plugs in: it is shown a view, and answers with intents."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, Literal, Protocol, runtime_checkable

from typing_extensions import TypeVar

from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.model import Briefing
from rallypoint.simulator.dice import Dice
from rallypoint.simulator.events import Declared
from rallypoint.simulator.facts import Mode
from rallypoint.simulator.picture import Picture

POST = "command post"
"""The command post's name in calls and views. No agent can have it, as it holds a space."""

_UNSEEDED = Dice(0)


B = TypeVar("B", bound=Briefing, default=Briefing, covariant=True)
"""The briefing of one kind of mission."""


class Message(Protocol):
    """Anything immutable that one agent tells another. It prints as its gist."""


@dataclass(frozen=True, slots=True)
class View(Generic[B]):
    """All that one agent knows at one moment. It holds nothing of the world."""

    agent: str
    now: float
    briefing: B
    known: Picture
    """The command post's log as far as the agent has received it, and what it saw itself."""
    company: tuple[str, ...]
    """The agents who stand at its junction, itself included, in order of arrival. Empty on the road."""
    junction: int
    """Where it stands or, on the road, the next junction."""
    inbox: tuple[Message, ...]
    """Direct messages that have come since it last decided."""
    dice: Dice = _UNSEEDED
    """The team's own, for random choices. They follow the run's seed, but tell nothing of the world's."""


@dataclass(frozen=True, slots=True)
class Intent:
    """Something that an agent means to do. An agent may speak for those in its company."""

    agent: str


@dataclass(frozen=True, slots=True)
class Travel(Intent):
    legs: tuple[int, ...]
    reason: str


@dataclass(frozen=True, slots=True)
class Turn(Intent):
    """Stop at the next junction, and decide again there."""

    reason: str


@dataclass(frozen=True, slots=True)
class Pause(Intent):
    """Say why the agent stands still."""

    mode: Mode
    reason: str


@dataclass(frozen=True, slots=True)
class Send(Intent):
    """A direct message, to an agent or to `POST`. Those between two parties arrive in the order sent."""

    to: str
    message: Message


@dataclass(frozen=True, slots=True)
class Call(Intent):
    """Say something on the radio, at the price of airtime for so many items."""

    to: tuple[str, ...]
    message: Message
    items: int


@dataclass(frozen=True, slots=True)
class Watch(Intent):
    """Be prompted by news of this topic, such as a site's name, in place of the one watched before."""

    topic: str | None


@dataclass(frozen=True, slots=True)
class Alarm(Intent):
    """Be prompted at a later time."""

    time: float


@dataclass(frozen=True, slots=True)
class Declare(Intent):
    """Put something on the record. It must be the agent's own, and dated now."""

    event: Declared


class Refusal(Exception):
    """The rules don't allow an intent, for the cause given."""


class Strategy(Protocol):
    def decide(self, view: View[Any]) -> Iterable[Intent]:
        """Say what an agent does now.

        It is asked at the start, when the agent arrives or ends an action, and on an alarm, a message or
        news that it watches. Each intent is carried out as it is yielded, and `view.known` shows its effects
        at once. A mission may be resumed with a new strategy at any time, and is forked by `copy.deepcopy`.
        """


@runtime_checkable
class Commands(Protocol):
    """A strategy with this method thinks at the command post too."""

    def command(self, view: View[Any]) -> Iterable[Intent]:
        """Say what the command post does.

        It is asked at the start, and on a message, an alarm or an edit. With tablets it is also asked
        whenever the post learns of an event that has a topic.
        """


@runtime_checkable
class ByRadio(Commands, Protocol):
    """A strategy with this mark plays with radios in place of tablets."""

    by_radio: ClassVar[Literal[True]]


@runtime_checkable
class BringsGuidance(Protocol):
    @property
    def guidance(self) -> Guidance | None:
        """What to start with in place of the scenario's guidance, if anything."""
