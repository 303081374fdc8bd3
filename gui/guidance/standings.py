"""How far each agent has come through the draft, for each element and for its subteam as a whole."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from rallypoint.gui.guidance.changes import Place
from rallypoint.gui.guidance.draft import Draft
from rallypoint.gui.model import MissionModel
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.words import agent_in_words
from rallypoint.simulator.rescue.orders import Orders, Progress, Standing, Step

MOST_MEMBERS_LISTED = 12


class Summary(NamedTuple):
    standing: Standing
    finished: float
    """The share of the subteam that has left the element behind."""


def summarise(steps: Sequence[Step]) -> Summary:
    """Active while anyone is on it, done once all have left it and any did it, skipped if none did."""
    standings = {step.standing for step in steps}
    order = (Standing.ACTIVE, Standing.PENDING, Standing.DONE, Standing.SKIPPED)
    return Summary(min(standings, key=order.index), sum(step.finished for step in steps) / len(steps))


class Standings(QObject):
    """It works out only what a view asks for, and keeps that until the agent's progress changes."""

    changed = Signal()

    def __init__(self, model: MissionModel, draft: Draft) -> None:
        super().__init__(draft)
        self._model, self._draft = model, draft
        self._line_up()
        draft.reviewed.connect(self._line_up)
        model.changed.connect(self._catch_up)

    def of(self, place: Place) -> Summary:
        if place not in self._summaries:
            self._summaries[place] = summarise(list(self._steps_at(place).values()))
        return self._summaries[place]

    def in_words(self, place: Place) -> list[str]:
        """A line for each member, such as "survey 1: skipped (the time bound lapsed)"."""
        lines = [
            f"{agent_in_words(agent)}: {step.standing}" + (f" ({step.note})" if step.note else "")
            for agent, step in self._steps_at(place).items()
        ]
        if len(lines) > MOST_MEMBERS_LISTED:
            lines[MOST_MEMBERS_LISTED - 1 :] = [f"and {len(lines) - MOST_MEMBERS_LISTED + 1} others"]
        return lines

    def current(self, agent: str) -> Place | None:
        """The first element that the agent has not left behind."""
        index = self._progress(agent).current
        for number, starts in enumerate(self._starts):
            if agent in starts and index - starts[agent] < len(self._guidance.groups[number].elements):
                return Place(number, index - starts[agent])
        return None

    def _steps_at(self, place: Place) -> dict[str, Step]:
        starts, index = self._starts[place.group], place.element or 0
        return {agent: self._progress(agent).steps[start + index] for agent, start in starts.items()}

    def _progress(self, agent: str) -> Progress:
        if agent not in self._carried_over:
            known = self._model.picture.get(Progress, agent)
            self._carried_over[agent] = known, known.under(Orders(0, self._guidance))
        return self._carried_over[agent][1]

    def _line_up(self) -> None:
        self._guidance = self._draft.guidance or Guidance()
        self._carried_over: dict[str, tuple[Progress, Progress]] = {}
        self._summaries: dict[Place, Summary] = {}
        self._starts: list[dict[str, int]] = []
        """For each group, where its elements start in each member's queue."""
        queued = dict.fromkeys(self._model.briefing.team, 0)
        for group in self._guidance.groups:
            self._starts.append({agent: queued[agent] for agent in group.subteam})
            for agent in group.subteam:
                queued[agent] += len(group.elements)

    def _catch_up(self) -> None:
        picture = self._model.picture
        stale = [a for a, (known, _) in self._carried_over.items() if picture.get(Progress, a) is not known]
        for agent in stale:
            del self._carried_over[agent]
        if stale:
            self._summaries.clear()
            self.changed.emit()
