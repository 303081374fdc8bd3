"""Reviewing guidance as it is typed: errors that refuse it, and warnings of a plan that can't work."""

from collections.abc import Collection
from dataclasses import dataclass

from rallypoint.scenarios.guidance.feasibility import obstacles
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.guidance.parsing import read
from rallypoint.scenarios.guidance.roster import Roster
from rallypoint.scenarios.guidance.syntax import Remark
from rallypoint.scenarios.guidance.timing import missed_turns
from rallypoint.scenarios.rescue.model import RescueBriefing

__all__ = ["Remark", "Review", "review"]


@dataclass(frozen=True, slots=True)
class Review:
    """Remarks come in the order of the text. With errors there is no guidance, and so no warning."""

    guidance: Guidance | None
    errors: tuple[Remark, ...]
    warnings: tuple[Remark, ...]


def review(text: str, briefing: RescueBriefing, *, blocks: Collection[str] | None = ()) -> Review:
    """All that is wrong with a text. It never raises. A warning marks the task of its element."""
    reading = read(text, briefing, blocks)
    if reading.guidance is None:
        return Review(None, reading.errors, ())
    roster = Roster(reading.guidance, briefing)
    found = [*missed_turns(roster.jobs, briefing.minutes), *obstacles(roster)]
    warnings = sorted(Remark.at(reading.tasks[job.number], cause) for job, cause in found)
    return Review(reading.guidance, (), tuple(warnings))
