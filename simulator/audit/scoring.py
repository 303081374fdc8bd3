"""In every kind of mission, points are scored when they are earned, in full and once."""

import math
from typing import NamedTuple

from rallypoint.simulator.audit.findings import Findings
from rallypoint.simulator.events import Ended, Event, Opened, Scored
from rallypoint.simulator.facts import Score


class Debt(NamedTuple):
    points: float
    since: float


class Scorer:
    """A mission kind's judge says what is earned, and this holds the record's score to it."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._owed: dict[str, Debt] = {}
        self._scored: set[str] = set()

    def earn(self, subject: str, points: float) -> None:
        if subject not in self._scored:
            self._owed.setdefault(subject, Debt(points, self._findings.now))

    def open(self, opened: Opened) -> None:
        """All that was earned before the opening must be in the opening score."""
        earned = sum(debt.points for debt in self._owed.values())
        claimed = sum(fact.points for fact in opened.facts if isinstance(fact, Score))
        self._scored |= self._owed.keys()
        self._owed.clear()
        message = f"the mission opens with {claimed:g} points, but {earned:g} were earned"
        self._findings.require(math.isclose(claimed, earned, abs_tol=1e-9), "score", message)

    def see(self, event: Event) -> None:
        # Only a later event shows that points were missed: a record may be cut just before they are scored.
        for subject, debt in list(self._owed.items()):
            if debt.since < event.time or isinstance(event, Ended):
                del self._owed[subject]
                if debt.points:
                    message = f"{subject} earned {debt.points:g} points, which were not scored"
                    self._findings.note("score", message, debt.since)
        if isinstance(event, Scored):
            self._score(event.subject, event.points)

    def _score(self, subject: str, points: float) -> None:
        if subject in self._scored:
            self._findings.note("score", f"{subject} scores a second time")
        elif not (debt := self._owed.pop(subject, None)):
            self._findings.note("score", f"{subject} scores, but has earned nothing")
        elif not math.isclose(points, debt.points, abs_tol=1e-9):
            self._findings.note("score", f"{subject} scores {points:g} points, but is worth {debt.points:g}")
        self._scored.add(subject)
