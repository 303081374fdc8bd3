"""Figures for a rescue exercise, from its events alone."""

from collections import Counter

from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.rescue import events
from rallypoint.simulator.rescue.facts import (
    Delivery,
    everyone_hurt,
    is_restored,
)
from rallypoint.simulator.rescue.incidents import Injured
from rallypoint.simulator.rescue.orders import Left


def measure(briefing: RescueBriefing, chronicle: Chronicle, now: float) -> dict[str, float]:
    truth = chronicle.field
    casualties = everyone_hurt(truth)
    saved = [delivery.casualty for delivery in truth.all(Delivery) if delivery.in_time]
    stations = [(site, station) for site in briefing.sites.values() for station in site.stations.values()]
    restored = [station for site, station in stations if is_restored(briefing, truth, site, station)]
    unsaved = set(casualties).difference(saved)
    station_points, repair_points = sum(s.points for _, s in stations), sum(s.points for s in restored)
    counts: Counter[str] = Counter()
    for event in chronicle.events:
        if isinstance(event, events.TriedRepair):
            counts["failed_repairs"] += not event.succeeded
        elif isinstance(event, events.Surveyed):
            counts["mishaps"] += event.mishap is not None
        elif isinstance(event, Injured):
            counts["mishaps"] += 1
        elif isinstance(event, Left):
            counts["releases"] += event.released_by is not None
        elif isinstance(event, events.Expired):
            counts["casualties_expired"] += 1
    return {
        "points_available": sum(casualty.points for casualty in casualties) + station_points,
        "rescue_points": sum(casualty.points for casualty in saved),
        "repair_points": repair_points,
        "points_lost_expired": sum(casualty.points for casualty in unsaved if casualty.deadline <= now),
        "points_lost_undelivered": sum(casualty.points for casualty in unsaved if casualty.deadline > now),
        "points_lost_unrepaired": station_points - repair_points,
        "casualties": len(casualties),
        "casualties_saved": len(saved),
        "stations": len(stations),
        "stations_restored": len(restored),
        **{name: counts[name] for name in ("casualties_expired", "failed_repairs", "mishaps", "releases")},
    }
