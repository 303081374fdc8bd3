"""The orders of a wildfire. Each that makes sense becomes a request, which the command post then answers."""

from collections.abc import Mapping

from rallypoint.scenarios.orders import Form, Order, Phrasebook
from rallypoint.scenarios.wildfire.model import Role, WildfireBriefing, read_bound
from rallypoint.scenarios.words import agent_in_words, site_in_words
from rallypoint.simulator.picture import Picture
from rallypoint.simulator.rules import need
from rallypoint.simulator.strategy import Refusal
from rallypoint.simulator.wildfire.facts import REQUEST, TERMS, Flight, Logbook, Request, Tasking, Terms

BOUND = Form(
    "set risk bound to {bound}", "The chance of losing any aircraft, such as 0.5%. Spent risk counts."
)
ADD = Form("add aircraft", "Launch the next reserve.")
RECALL = Form("add {agent}", "Launch that one, or turn it back to its work.")
WITHDRAW = Form("withdraw {agent}", "It flies home, and the risk that it saves goes to the others.")
MOVE = Form("move drop from {site} to {target}", "Its tanker flies there instead.")


def phrasebook(briefing: WildfireBriefing, known: Picture) -> Phrasebook:
    """The sites that an order is likely to name come first."""
    ahead, taken = drops_ahead(briefing, known), tanker_for(briefing, known)
    blanks = {
        "agent": briefing.team.keys(),
        "site": dict.fromkeys([*ahead, *briefing.sites]).keys(),
        "target": sorted(briefing.sites, key=taken.__contains__),
    }
    return Phrasebook((BOUND, ADD, RECALL, WITHDRAW, MOVE), {**blanks, "bound": read_bound})


def standing(known: Picture) -> Request:
    """The request that awaits an answer or, if none does, one for no change."""
    request, terms = known.get(Request, REQUEST), known.get(Terms, TERMS)
    return request if request.number > terms.answered else Request(request.number, terms.bound)


def wanted(known: Picture) -> dict[str, Tasking]:
    """Each aircraft's orders, if the standing request is granted."""
    return {each.name: each for each in (*known.all(Tasking), *standing(known).taskings)}


def tanker_for(briefing: WildfireBriefing, known: Picture) -> dict[str, str]:
    """By site, the tanker that has its drop. One that is home for good has only those that it made."""
    tankers: dict[str, str] = {}
    for name, tasking in wanted(known).items():
        if briefing.team[name].role is Role.TANKER:
            log = known.get(Logbook, name)
            tankers |= dict.fromkeys(tasking.sites[: len(log.points) if log.is_over else None], name)
    return tankers


def drops_ahead(briefing: WildfireBriefing, known: Picture) -> dict[str, str]:
    """By site, the tanker that has yet to drop there."""
    taskings = wanted(known)
    return {
        site: name
        for site, name in tanker_for(briefing, known).items()
        if taskings[name].sites.index(site) >= len(known.get(Logbook, name).points)
    }


def outcome(briefing: WildfireBriefing, known: Picture, order: Order) -> Request:
    """The standing request with this order in it, judged by what the command post knows, or `Refusal`."""
    request, taskings = standing(known), wanted(known)
    request = request._replace(number=request.number + 1)
    if order.form is BOUND:
        return request._replace(bound=order.values["bound"])
    if order.form is MOVE:
        changed = _moved(briefing, known, order.values["site"], order.values["target"])
    else:
        name = _next_reserve(known, taskings) if order.form is ADD else order.values["agent"]
        changed = _switched(known, taskings[name], on=order.form is not WITHDRAW)
    others = (each for each in request.taskings if each.name != changed.name)
    return request._replace(taskings=(*others, changed))


def _next_reserve(known: Picture, taskings: Mapping[str, Tasking]) -> str:
    spare = [name for name, each in taskings.items() if not each.on and not known.find(Flight, name)]
    need(spare, "no reserve is left; the scenario's `team` says which aircraft are in reserve")
    return spare[0]


def _switched(known: Picture, tasking: Tasking, *, on: bool) -> Tasking:
    who, log = agent_in_words(tasking.name), known.get(Logbook, tasking.name)
    need(not log.is_lost, f"{who} is lost")
    need(not log.has_landed, f"{who} has flown its one sortie")
    need(tasking.on != on, f"{who} is on duty already" if on else f"{who} is not on duty")
    return tasking._replace(on=on)


def _moved(briefing: WildfireBriefing, known: Picture, site: str, target: str) -> Tasking:
    tankers = tanker_for(briefing, known)
    need(site in tankers, f"no drop is planned at {site_in_words(site)}")
    need(site in drops_ahead(briefing, known), f"the drop at {site_in_words(site)} is made already")
    if target in tankers:
        raise Refusal(f"{site_in_words(target)} has its drop already, from {agent_in_words(tankers[target])}")
    tasking = wanted(known)[tankers[site]]
    return tasking._replace(sites=tuple(target if each == site else each for each in tasking.sites))
