"""What deserves the commander's attention, judged from the command post's picture alone."""

from bisect import bisect_right
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from enum import StrEnum

from rallypoint.gui.model import MissionModel, Selection
from rallypoint.scenarios.words import agent_in_words, sentence
from rallypoint.simulator.facts import Mode, Status
from rallypoint.simulator.telling import agents_of, tell

GRACE_MINUTES = 0.25
"""An agent may stand this long unremarked, since its next report is often on the way."""
ALARM_MINUTES = 3.0
"""How long an alarming event stays an alert."""


class Kind(StrEnum):
    """Each value names an icon."""

    IDLE = "idle"
    DEADLINE = "clock"
    MISHAP = "warning"
    BLOCK = "block"
    DROPPED = "skip"


@dataclass(frozen=True, slots=True)
class Trouble:
    kind: Kind
    subject: Selection
    text: str
    about: Hashable = None
    """What tells it from others of its kind and subject."""


def alarms(model: MissionModel) -> Iterator[Trouble]:
    """The alarming events that have lately been heard of."""
    setbacks = model.journal.setbacks
    first, last = (
        bisect_right(setbacks, time, key=lambda notice: notice.time)
        for time in (model.now - ALARM_MINUTES, model.now)
    )
    for place, (_, event) in enumerate(setbacks[first:last], first):
        if event.alarming and (words := tell(event)):
            yield Trouble(
                Kind.MISHAP, Selection(agents_of(event), getattr(event, "site", None)), words, place
            )


def idlers(model: MissionModel) -> Iterator[Trouble]:
    for agent in model.briefing.team:
        status = model.post.get(Status, agent)
        if status.mode is Mode.IDLE and model.now - status.since >= GRACE_MINUTES:
            yield of_agent(Kind.IDLE, agent, f"is idle. {status.reason}")


def of_agent(kind: Kind, agent: str, what: str) -> Trouble:
    return Trouble(kind, Selection((agent,)), sentence(f"{agent_in_words(agent)} {what}"))
