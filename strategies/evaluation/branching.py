"""Go on from any moment of a mission, on the same dice.

A record holds events, not a strategy's state of mind. So the mission is played again up to that moment, and
checked against the record: if the rules or the strategy have changed since, it is another mission.
No strategy can play people again, so a field exercise is taken over from its picture at that moment instead.
"""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from rallypoint.maps.files import InputError
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.model import Scenario
from rallypoint.scenarios.orders import injects_after
from rallypoint.scenarios.revealed import FIELD_TEAM
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.events import Event, Opened
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.records.encoding import essences
from rallypoint.simulator.records.reading import Record
from rallypoint.simulator.records.writing import Recorder
from rallypoint.simulator.telling import tell
from rallypoint.strategies.evaluation.running import Edit, advance, play
from rallypoint.strategies.registry import make_strategy, successor


def branch(record: Record, at: float, guidance: Guidance | str | None = None) -> Mission:
    """The mission played to its end from that minute. See `Branch`."""
    return Branch(record, at, guidance).finish()


class Branch:
    """A recorded mission, taken up at some minute.

    With guidance, that is sent then, and the record's later edits are dropped, but for the instructor's
    injects. With none, all are sent at their times, so the mission ends as the recorded one did. A mission
    that differs raises `InputError`. `strategy` takes over from a field team.
    """

    def __init__(
        self, record: Record, at: float, guidance: Guidance | str | None = None, strategy: str | None = None
    ) -> None:
        if strategy and not record.is_from_log:
            raise InputError("only a field log's record can be branched with another strategy", record.path)
        if not (first := record.events[0].time) <= at <= record.end:
            what = "the record" if record.complete else "the record is incomplete, and"
            raise InputError(
                f"{what} runs from minute {first:g} to {record.end:g}, not to {at:g}", record.path
            )
        self._record, self._departs = record, guidance is not None or record.is_from_log
        self.strategy = strategy or successor(record.strategy)
        try:
            if record.is_from_log:
                self.mission = take_over(record.scenario, self.strategy, record.seed, record.events, at)
            else:
                self.mission = mission_at(
                    record.scenario, record.strategy, record.seed, record.edits, record.events, at
                )
        except InputError as fault:
            raise InputError(fault.cause, record.path) from None
        if guidance is not None:
            self.mission.edit(guidance)
            for inject in injects_after(record.edits, at):
                self.mission.order(inject)

    def finish(self, recorder: Recorder | None = None) -> Mission:
        mission, record = self.mission, self._record
        if not self._departs:
            later = [edit for edit in record.edits if edit[0] > mission.now]
            try:
                _retrace(mission, later, record.events, record.end, recorder)
            except InputError as fault:
                raise InputError(fault.cause, record.path) from None
        return play(mission, recorder=recorder)


def mission_at(
    scenario: Scenario, strategy: str, seed: int, edits: Iterable[Edit], events: Sequence[Event], at: float
) -> Mission:
    """The mission that gave these events, as it stood at that minute, ready to go on.

    The edits up to and at that minute have been sent. Raises `InputError` if the events don't come out again.
    """
    if strategy == FIELD_TEAM:
        return take_over(scenario, successor(strategy), seed, events, at)
    opening = events[0].time if events and isinstance(events[0], Opened) else 0.0
    mission = take_over(scenario, strategy, seed, events[:1], opening)
    _retrace(mission, edits, events, at)
    return mission


def take_over(scenario: Scenario, strategy: str, seed: int, events: Sequence[Event], at: float) -> Mission:
    """A mission that opens at that minute, as the events left things, and meets the scenario's pins."""
    team = make_strategy(strategy, scenario.briefing)
    if not at:
        return Mission(scenario, team, seed=seed)
    known = Chronicle(event for event in events if event.time <= at).post
    placed = {f"block/{road}": True for road in getattr(scenario, "hidden_blocks", {}).values()}
    return Mission.resume(scenario.briefing, known, at, team, seed=seed, pins={**placed, **scenario.pins})


def _retrace(
    mission: Mission,
    edits: Iterable[Edit],
    events: Sequence[Event],
    until: float,
    recorder: Recorder | None = None,
) -> None:
    for minute, guidance in edits:
        if minute <= until:
            advance(mission, minute, recorder)
            try:
                mission.edit(guidance)
            except InputError as fault:
                _check(mission, events)  # An earlier difference is the likely cause.
                raise _drift(minute, f"the edit made then is refused: {fault.cause}") from None
    _check(advance(mission, until, recorder), events)


def _check(mission: Mission, events: Sequence[Event]) -> None:
    then = [event for event in events if event.physical and event.time <= mission.now]
    now = [event for event in mission.events if event.physical]
    last = events[-1].time if events else 0.0
    for index, (old, new) in enumerate(zip_longest(essences(then), essences(now))):
        if old is None and now[index].time >= last:
            return  # The record stops here, perhaps among the events of one instant.
        if old != new:
            sides = [side[index : index + 1] for side in (then, now)]
            was, is_now = (_in_words(side) for side in sides)
            minute = min(event.time for side in sides for event in side)
            raise _drift(minute, f"the record has {was}, and playing it again gives {is_now}")


def _in_words(events: Sequence[Event]) -> str:
    if not events:
        return "nothing"
    return f'"{tell(events[0]) or type(events[0]).__name__}" at {events[0].time:.3f}'


def _drift(minute: float, detail: str) -> InputError:
    return InputError(
        f"this Rallypoint does not reproduce the record from minute {minute:.2f} on, so it can be replayed "
        f"but not branched; the rules or the strategy may have changed: {detail}"
    )
