"""The orders that a commander can give in a flood, and which of them contradict each other."""

from functools import partial

from rallypoint.scenarios.flood.model import FloodBriefing
from rallypoint.scenarios.orders import Form, Order, Phrasebook
from rallypoint.scenarios.values import number
from rallypoint.scenarios.words import agent_in_words, site_in_words
from rallypoint.simulator.flood.events import Detailed, News, Prioritised
from rallypoint.simulator.flood.facts import Call, Duty, effort_at, is_open
from rallypoint.simulator.picture import Picture
from rallypoint.simulator.rules import need
from rallypoint.simulator.strategy import Refusal

PIN = Form("pin {agent} to {site}", "It goes there, and stays until the task ends.")
UNPIN = Form("unpin {agent}", "Allocation may move it again.")
FORBID = Form("forbid {agent} from {site}", "It keeps away from that task.")
ALLOW = Form("allow {agent} at {site}", "Lift a ban.")
PRIORITISE = Form(
    "set priority of {site} to {priority}", "It counts so many times over. At 0 it is given up."
)
ADD = Form("add crew", "Call up a reserve, or a crew that was withdrawn.")
RECALL = Form("add {agent}", "Call up that one.")
WITHDRAW = Form("withdraw {agent}", "It stops work and returns to the base.")

HIGHEST_PRIORITY = 100


def phrasebook(briefing: FloodBriefing, known: Picture) -> Phrasebook:
    """Sites that have called come first, the latest at the top, since those are what orders are about."""
    calls = sorted(known.all(Call), key=lambda call: (effort_at(known, call).done, -call.time))
    blanks = {
        "agent": briefing.team.keys(),
        "site": dict.fromkeys([*(call.name for call in calls), *briefing.sites]).keys(),
    }
    forms = (PIN, UNPIN, FORBID, ALLOW, PRIORITISE, ADD, RECALL, WITHDRAW)
    return Phrasebook(forms, {**blanks, "priority": partial(number, least=0, most=HIGHEST_PRIORITY)})


def outcome(briefing: FloodBriefing, known: Picture, now: float, order: Order) -> News:
    """What the order changes, judged by what the command post knows, or `Refusal`."""
    site = order.values.get("site", "")
    if site:
        call = known.find(Call, site)
        if not call or call.time > now:
            raise Refusal(f"{site_in_words(site)} has not called for help")
        need(not effort_at(known, call).done, f"{site_in_words(site)} is already saved")
        need(now < call.deadline, f"{site_in_words(site)} is already lost")
    if order.form is PRIORITISE:
        return Prioritised(now, site, order.values["priority"])
    if order.form is ADD:
        spare = [agent for agent in briefing.team if not known.get(Duty, agent).on]
        need(spare, "no reserve is left; the scenario's `reserves` says how many there are")
        return Detailed(now, Duty(spare[0]))
    duty = known.get(Duty, order.values["agent"])
    if duty.pin and not is_open(known, known.get(Call, duty.pin), now):
        duty = duty._replace(pin=None)
    return Detailed(now, _changed(duty, order.form, site))


def _changed(duty: Duty, form: Form, site: str) -> Duty:
    who, where = agent_in_words(duty.name), site_in_words(site)
    if form is RECALL:
        need(not duty.on, f"{who} is on duty already")
        return duty._replace(on=True)
    need(duty.on, f"{who} is not on duty: add it first")
    if form is PIN:
        need(site not in duty.bans, f"{who} is forbidden from {where}: allow it there first")
        need(duty.pin in (None, site), f"{who} is pinned to {site_in_words(duty.pin or '')}: unpin it first")
        return duty._replace(pin=site)
    if form is UNPIN:
        need(duty.pin, f"{who} is not pinned")
        return duty._replace(pin=None)
    if form is FORBID:
        need(duty.pin != site, f"{who} is pinned to {where}: unpin it first")
        return duty._replace(bans=tuple(sorted({*duty.bans, site})))
    if form is ALLOW:
        need(site in duty.bans, f"{who} is not forbidden from {where}")
        return duty._replace(bans=tuple(ban for ban in duty.bans if ban != site))
    return duty._replace(on=False, pin=None)
