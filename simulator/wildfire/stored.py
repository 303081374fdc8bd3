"""The names under which records hold a wildfire's events and facts."""

from collections.abc import Mapping
from typing import Any

from rallypoint.simulator.wildfire import events, facts

STORED: Mapping[str, type[Any]] = {
    "wildfire.requested": events.Requested,
    "wildfire.traded": events.Traded,
    "wildfire.granted": events.Granted,
    "wildfire.declined": events.Declined,
    "wildfire.charted": events.Charted,
    "wildfire.filed": events.Filed,
    "wildfire.flew": events.Flew,
    "wildfire.passed": events.Passed,
    "wildfire.crashed": events.Crashed,
    "wildfire.landed": events.Landed,
    "wildfire.tasking": facts.Tasking,
    "wildfire.terms": facts.Terms,
    "wildfire.request": facts.Request,
    "wildfire.share": facts.Share,
    "wildfire.sale": facts.Sale,
    "wildfire.curve": facts.Curve,
    "wildfire.pass": facts.Pass,
    "wildfire.route": facts.Route,
    "wildfire.flight": facts.Flight,
    "wildfire.logbook": facts.Logbook,
}
