"""The names under which records hold a rescue exercise's events and facts."""

from collections.abc import Mapping
from typing import Any

from rallypoint.scenarios.guidance import model as guidance
from rallypoint.simulator.rescue import events, facts, orders, work

STORED: Mapping[str, type[Any]] = {
    # Guidance, and progress through it.
    "orders": orders.Orders,
    "step": orders.Step,
    "progress": orders.Progress,
    "release": orders.Release,
    "ordered": orders.Ordered,
    "took_orders": orders.TookOrders,
    "began": orders.Began,
    "left": orders.Left,
    "dismissed": orders.Dismissed,
    "only": guidance.Only,
    "no": guidance.No,
    "limit": guidance.Limit,
    "bound": guidance.Bound,
    "element": guidance.Element,
    # The rescue exercise.
    "drawn": events.Drawn,
    "started": events.Started,
    "turned_off": events.TurnedOff,
    "found_damage": events.FoundDamage,
    "found_casualties": events.FoundCasualties,
    "used_kit": events.UsedKit,
    "tried_repair": events.TriedRepair,
    "loaded": events.Loaded,
    "delivered": events.Delivered,
    "picked_up": events.PickedUp,
    "dropped_off": events.DroppedOff,
    "recovered": events.Recovered,
    "fixed_vehicle": events.FixedVehicle,
    "found_block": events.FoundBlock,
    "offered_to_clear": events.OfferedToClear,
    "cleared": events.Cleared,
    "expired": events.Expired,
    "casualty": facts.Casualty,
    "job": facts.Job,
    "fault": facts.Fault,
    "station_state": facts.StationState,
    "site_state": facts.SiteState,
    "responder": facts.Responder,
    "block": facts.Block,
    "delivery": facts.Delivery,
    "hidden_site": facts.HiddenSite,
    "hidden_block": facts.HiddenBlock,
    "turn_off": work.TurnOff,
    "survey_damage": work.SurveyDamage,
    "survey_casualties": work.SurveyCasualties,
    "repair": work.Repair,
    "load": work.Load,
    "unload": work.Unload,
    "pick_up": work.PickUp,
    "drop_off": work.DropOff,
    "clear": work.Clear,
    "recover": work.Recover,
    "fix_vehicle": work.FixVehicle,
}
