"""What the commander and the agents decided in a rescue, and the setbacks that they met."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from rallypoint.scenarios.guidance.printing import show
from rallypoint.scenarios.guidance.words import block_in_words
from rallypoint.scenarios.words import agents_in_words, sentence
from rallypoint.simulator.events import Event, Refused, Turned
from rallypoint.simulator.rescue import events
from rallypoint.simulator.rescue.orders import ORDERS, Began, Left, Ordered, Orders, Standing, TookOrders
from rallypoint.simulator.telling import tell
from rallypoint.strategies.evaluation.report.rescue.history import History
from rallypoint.strategies.evaluation.report.sections import Decision

CONTEXT_LINES = 3


class Edit(NamedTuple):
    time: float
    diff: list[tuple[str, str]]
    """Each line under its mark: `+`, `−`, a space for context, or `…` for lines left out."""
    received: dict[str, float | None]
    """When each agent first held this guidance or a later one. None if it never did."""


def decisions(history: History) -> list[Decision]:
    return [
        Decision(event.time, kind, _in_words(event), kind in ("next task", "done", "failed repair"))
        for event in history.chronicle.events
        if (kind := _kind(event))
    ]


def _kind(event: Event) -> str | None:
    match event:
        # An agent that drops a site of its own choice stays on its element, so only its words tell.
        case Left() if event.standing is Standing.SKIPPED or event.reason.startswith("Dropped"):
            return "drop"
        case Left():
            return "release" if event.released_by else "done"
        case events.Surveyed(mishap=events.Mishap()):
            return "mishap"
        case events.FoundBlock() | events.Cleared():
            return "block"
        case events.TriedRepair(succeeded=False):
            return "failed repair"
    return {Began: "next task", Ordered: "edit", Turned: "turn", Refused: "refused"}.get(type(event))


def _in_words(event: Event) -> str:
    if isinstance(event, events.Cleared):
        return sentence(f"{agents_in_words(event.actors)}: Cleared {block_in_words(event.block)}")
    return tell(event) or ""


def starting_guidance(history: History) -> str:
    """What the team really started with, which is not the scenario's if the strategy brought its own."""
    entry = history.chronicle.field_ledger[Orders][ORDERS]
    while entry.earlier:
        entry = entry.earlier
    return show(entry.fact.guidance)


def edits(history: History) -> Iterator[Edit]:
    before = starting_guidance(history)
    # Latest first, so that an agent's earliest receipt is the one that stays.
    receipts = [event for event in reversed(history.chronicle.events) if isinstance(event, TookOrders)]
    for event in history.chronicle.events:
        if isinstance(event, Ordered):
            after = show(event.orders.guidance)
            took = {each.agent: each.time for each in receipts if each.orders.version >= event.orders.version}
            received = {agent: took.get(agent) for agent in history.briefing.team}
            yield Edit(event.time, list(_diff(before.splitlines(), after.splitlines())), received)
            before = after


def _diff(old: Sequence[str], new: Sequence[str]) -> Iterator[tuple[str, str]]:
    for group in SequenceMatcher(a=old, b=new).get_grouped_opcodes(CONTEXT_LINES):
        if start := group[0][1]:
            # The subteam's line says whose queue this is.
            above = [line for line in old[:start] if line[:1] not in ("", " ", "#")]
            yield "…", above[-1] if above and old[start].startswith(" ") else ""
        for change, old_from, old_to, new_from, new_to in group:
            yield from ((" " if change == "equal" else "−", line) for line in old[old_from:old_to])
            if change != "equal":
                yield from (("+", line) for line in new[new_from:new_to])
