"""What a member of a radio team thinks worth a call."""

from rallypoint.simulator.events import Event
from rallypoint.simulator.rescue import events, incidents, orders

_ONE_ITEM = (
    orders.Began,
    events.TurnedOff,
    events.Loaded,
    events.Delivered,
    events.FoundBlock,
    events.OfferedToClear,
    events.Cleared,
    events.DroppedOff,
    incidents.Injured,
)


def items_to_say(event: Event) -> int:
    """Whatever else the agent has done goes along with its next call, free."""
    if isinstance(event, events.FoundCasualties):
        return max(len(event.casualties), 1) + bool(event.mishap)
    if isinstance(event, events.FoundDamage):
        return max(len(event.problems), 1) + bool(event.mishap)
    if isinstance(event, events.TriedRepair):
        return int(event.solved)
    if isinstance(event, orders.Left):
        return int(event.site is not None)
    return int(isinstance(event, _ONE_ITEM))
