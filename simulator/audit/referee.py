"""Check a mission's events against the rules, from the briefing and the events alone."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Protocol

from rallypoint.scenarios.model import Briefing
from rallypoint.simulator.audit.courier import CourierJudge
from rallypoint.simulator.audit.findings import Findings, Violation
from rallypoint.simulator.audit.flood import FloodJudge
from rallypoint.simulator.audit.patrol import PatrolJudge
from rallypoint.simulator.audit.rescue.judge import RescueJudge
from rallypoint.simulator.audit.scoring import Scorer
from rallypoint.simulator.audit.timekeeping import Timekeeper
from rallypoint.simulator.audit.travel import Marshal
from rallypoint.simulator.audit.wildfire import WildfireJudge
from rallypoint.simulator.events import Event, Opened

__all__ = ["Violation", "audit"]


class Judge(Protocol):
    """What one kind of mission adds to the referee. It shares no rule code with the simulator."""

    def open(self, opened: Opened) -> None: ...
    def see(self, event: Event) -> None: ...
    def close(self) -> None: ...


_JUDGES: Mapping[str, Callable[[Any, Findings, Marshal, Scorer], Judge]] = {
    "rescue": RescueJudge,
    "flood": FloodJudge,
    "checkpoints": PatrolJudge,
    "tours": PatrolJudge,
    "operations": PatrolJudge,
    "wildfire": WildfireJudge,
    "courier": CourierJudge,
}


def audit(briefing: Briefing, events: Iterable[Event]) -> list[Violation]:
    """Every breach of the rules that the events show, in order of time.

    The events may stop at any point, and may open a mission mid-way. Those of an unknown type are checked
    for their time alone. One that makes no sense is a violation of the rule named `nonsense`.
    """
    findings = Findings()
    timekeeper = Timekeeper(briefing.minutes, findings)
    marshal, scorer = Marshal(briefing, findings), Scorer(findings)
    judge = _JUDGES[briefing.kind](briefing, findings, marshal, scorer)
    for serial, event in enumerate(events):
        with findings.doubting(f"event {serial} ({type(event).__name__})"):
            timekeeper.see(serial, event)
            if isinstance(event, Opened):
                marshal.open(event)
                judge.open(event)
                scorer.open(event)
                continue
            findings.require(serial, "opening", "the record does not begin with the mission's opening")
            scorer.see(event)
            marshal.see(event)
            judge.see(event)
    with findings.doubting("the end of the record"):
        marshal.close()
        judge.close()
    return sorted(findings.violations, key=lambda violation: violation.time)
