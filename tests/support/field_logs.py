"""A field log of a street, small enough to work out by hand."""

from functools import cache

from stories import ALL_ROUND, BYPASS, STREET, exercise, km

from rallypoint.simulator.fieldlog.importing import Hints, import_log

RESCUE = """\
time,who,where,what,due
09:00,command post,,exercise starts,
09:04,surveyor,site 1,turned off gas and power,
09:05,surveyor,site 1,found 1 critical and 1 serious,09:30; 09:08
09:06,medic,site 1,loaded the critical casualty,
09:07,surveyor,site 1,loaded a casualty,
09:09,medic,hospital,delivered,
09:10,surveyor,hospital,delivered,
"""
"""The critical casualty, of 200 points, is in time. The other is two minutes late."""


@cache
def street():
    """`site_01` is two minutes from the base, and `site_02`, the Old Barn, is five."""
    people = {
        "casualties": "0-3",
        "critical_share": 0.5,
        "deadlines": {"serious": "5-80", "critical": "5-80"},
    }
    sites = {"site_01": km(2, population=people), "site_02": km(5, population=True, title="Old Barn")}
    return exercise({"medic": ["medical"], "surveyor": [*ALL_ROUND, "survey"]}, sites, lines=STREET + BYPASS)


def imported(folder, text, tracks=(), skip_bad=False, seed=0, **hints):
    path = folder / "log.csv"
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return import_log(street(), path, tracks, Hints(**hints), skip_bad=skip_bad, seed=seed)


def of_kind(exercise, kind):
    return [event for event in exercise.chronicle.events if isinstance(event, kind)]


def minutes_of(exercise, kind):
    return [round(event.time, 3) for event in of_kind(exercise, kind)]
