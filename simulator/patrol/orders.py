"""The orders that a commander can give on a patrol, and which of them contradict each other."""

from collections.abc import Collection

from rallypoint.scenarios.orders import Blank, Form, Order, Phrasebook
from rallypoint.scenarios.patrol.model import PatrolBriefing
from rallypoint.scenarios.patrol.tables import amount
from rallypoint.scenarios.words import spoken
from rallypoint.simulator.patrol.arenas import arena_of
from rallypoint.simulator.patrol.facts import TERMS, Terms, latest_plan
from rallypoint.simulator.patrol.mixes import coverage
from rallypoint.simulator.picture import Picture
from rallypoint.simulator.rules import need

PIN = Form("pin {post}", "It is held in every shift.")
UNPIN = Form("unpin {post}", "The plan decides again how often it is held.")
FORBID = Form("forbid {post}", "It is never held.")
ALLOW = Form("allow {post}", "Lift a ban.")
VALUE = Form("set value of {target} to {value}", "What is lost there. The attacker's gain changes in step.")
OPEN = Form("add entry {place}", "An attacker can come in at that site, or on that road.")
CLOSE = Form("remove entry {entry}", "He no longer can.")
ADD = Form("add unit", "Call up a reserve, or a unit that was lost.")
RECALL = Form("add {agent}", "Call up that one.")
LOSE = Form("lose unit", "The last unit on the list ends its shift, and returns to the base.")
WITHDRAW = Form("lose {agent}", "That one ends its shift, and returns to the base.")
PRICE = Form("price further units", "Work out what each would buy, which a large game leaves until asked.")


def phrasebook(briefing: PatrolBriefing, known: Picture) -> Phrasebook:
    """Posts under orders come first, and then those that the plan uses most."""
    terms, plan = known.get(Terms, TERMS), latest_plan(known)
    used = coverage(plan.solution.mix) if plan else {}
    stops = briefing.targets if briefing.kind == "tours" else {}
    blanks: dict[str, Blank] = {
        "post": dict.fromkeys([*terms.pinned, *terms.forbidden, *used, *stops, *briefing.posts]).keys(),
        "target": (briefing.sites if briefing.entries else briefing.targets).keys(),
        "value": amount,
        "agent": briefing.team.keys(),
    }
    forms = [PIN, UNPIN, FORBID, ALLOW, VALUE, ADD, RECALL, LOSE, WITHDRAW, PRICE]
    if briefing.entries:
        forms += [OPEN, CLOSE]
        blanks |= {"place": dict.fromkeys([*briefing.sites, *briefing.posts]).keys(), "entry": terms.entries}
    return Phrasebook(forms, blanks)


def amended(briefing: PatrolBriefing, terms: Terms, order: Order) -> Terms:
    """The next edition, or `Refusal`."""
    form, given = order
    if form is VALUE:
        terms = terms._replace(values=tuple((dict(terms.values) | {given["target"]: given["value"]}).items()))
    elif form is PRICE:
        terms = terms._replace(priced=True)
    elif form is OPEN:
        need(given["place"] not in terms.entries, f"{spoken(given['place'])} is an entry already")
        terms = terms._replace(entries=(*terms.entries, given["place"]))
    elif form is CLOSE:
        need(len(terms.entries) > 1, "that is the last entry: add another first")
        terms = terms._replace(entries=_without(terms.entries, given["entry"]))
    elif "post" in given:
        terms = _posted(terms, form, given["post"])
    else:
        terms = terms._replace(units=_staffed(briefing.team, terms.units, form, given.get("agent")))
    terms = terms._replace(edition=terms.edition + 1)
    arena_of(briefing, terms).check_terms()
    return terms


def _posted(terms: Terms, form: Form, post: str) -> Terms:
    name, is_pinned, is_forbidden = spoken(post), post in terms.pinned, post in terms.forbidden
    if form is UNPIN:
        need(is_pinned, f"{name} is not pinned")
        return terms._replace(pinned=_without(terms.pinned, post))
    if form is ALLOW:
        need(is_forbidden, f"{name} is not forbidden")
        return terms._replace(forbidden=_without(terms.forbidden, post))
    need(not is_pinned, f"{name} is pinned" + (" already" if form is PIN else ": unpin it first"))
    need(not is_forbidden, f"{name} is forbidden" + (": allow it first" if form is PIN else " already"))
    if form is PIN:
        return terms._replace(pinned=(*terms.pinned, post))
    return terms._replace(forbidden=(*terms.forbidden, post))


def _staffed(team: Collection[str], units: tuple[str, ...], form: Form, agent: str | None) -> tuple[str, ...]:
    if form in (ADD, RECALL):
        spare = [unit for unit in team if unit not in units]
        need(agent not in units, f"{spoken(agent or '')} is on duty already")
        need(spare, "no reserve is left; the scenario's `reserves` says how many there are")
        return tuple(unit for unit in team if unit in units or unit == (agent or spare[0]))
    need(units, "no unit is on duty")
    need(agent in (None, *units), f"{spoken(agent or '')} is not on duty")
    return _without(units, agent or units[-1])


def _without(names: tuple[str, ...], name: str) -> tuple[str, ...]:
    return tuple(each for each in names if each != name)
