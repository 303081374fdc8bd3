"""A patrol's plan, posts and results, in tables, plots and words."""

from collections.abc import Iterator

import numpy as np

from rallypoint.scenarios.patrol.model import UNIT, PatrolBriefing
from rallypoint.scenarios.words import agent_in_words, counted, figure, listed, sentence, spoken
from rallypoint.simulator.patrol.events import proven
from rallypoint.simulator.patrol.facts import TERMS, Outcome, Plan, Shift, Terms, latest_plan, serial
from rallypoint.simulator.patrol.mixes import coverage
from rallypoint.simulator.picture import Picture
from rallypoint.simulator.sheets import Moment, Plot, Row, Series, Stroke, Table, Tone

MOST_POSTS_LISTED = 200
ATTACKS_FOR_A_BAND = 5

Now = Moment[PatrolBriefing]


def shift_of(moment: Now) -> Shift | None:
    return moment.known.find(Shift, serial(moment.briefing.shift_at(moment.now)))


def plans_attacked(known: Picture) -> list[Plan | None]:
    """For each attack so far, the plan from which its shift was drawn."""
    shifts = (known.find(Shift, outcome.name) for outcome in known.all(Outcome))
    return [known.get(Plan, shift.plan) if shift else None for shift in shifts]


def posts(moment: Now) -> Table:
    """Today's posts come first, and then the likeliest."""
    columns, plan, shift = ("Post", "Held", "This shift"), latest_plan(moment.known), shift_of(moment)
    if not plan:
        return Table(columns, [], "There is no plan yet.")
    today = {post: agent for agent, post in shift.postings} if shift else {}
    shares, terms = coverage(plan.solution.mix), plan.terms
    ordered = [name for name in (*terms.pinned, *terms.forbidden) if name in moment.briefing.posts]
    rows = []
    for post in list(dict.fromkeys([*today, *ordered, *shares]))[:MOST_POSTS_LISTED]:
        held = "pinned" if post in terms.pinned else "forbidden" if post in terms.forbidden else ""
        cells = (
            sentence(spoken(post)),
            held or f"{shares.get(post, 0):.0%}",
            agent_in_words(today.get(post, "")),
        )
        rows.append(Row(cells, Tone.PLAIN if post in today else Tone.MUTED, agent=today.get(post)))
    note = f"Shift {moment.briefing.shift_at(moment.now)} of {moment.briefing.shifts}. "
    note += f"The plan expects {figure(plan.solution.expected)} an attack"
    if figure(plan.worst_tie) != figure(plan.solution.expected):
        note += f", or {figure(plan.worst_tie)} if ties go against us"
    return Table(columns, rows, f"{note}. {proven(plan.solution)}.")


def targets(moment: Now) -> Table:
    plan, rows = latest_plan(moment.known), []
    values = dict(plan.terms.values) if plan else {}
    for place, (attack, stopped, defender, attacker) in enumerate(plan.threats if plan else ()):
        title = moment.briefing.sites[attack.site].title
        cells = title, figure(values[attack.site]), f"{stopped:.0%}", figure(defender), figure(attacker)
        rows.append(Row(cells, Tone.PLAIN if place else Tone.WARNING, site=attack.site))
    note = "The best attack on each target, and what each side can expect from it. The weakest is first."
    return Table(("Target", "Value", "Stopped", "For us", "For him"), rows, note)


def result(moment: Now) -> Plot:
    utilities = np.array([outcome.utility for outcome in moment.known.all(Outcome)])
    counts = np.arange(1, len(utilities) + 1)
    means = utilities.cumsum() / counts
    plans = plans_attacked(moment.known)
    series = [Series("Result so far", counts.tolist(), means.tolist())]
    if plans and (drawn := list(filter(None, plans))) == plans:
        predicted = np.cumsum([plan.solution.expected for plan in drawn]) / counts
        worst = np.cumsum([plan.worst_tie for plan in drawn]) / counts
        reach = 2 * utilities.std() / np.sqrt(counts)
        band = (predicted - reach).tolist(), (predicted + reach).tolist()
        shown = band if len(plans) >= ATTACKS_FOR_A_BAND else None
        series.append(Series("Predicted", counts.tolist(), predicted.tolist(), Stroke.DASHES, shown))
        if not np.allclose(worst, predicted, rtol=1e-4):
            series.append(Series("Worst tie", counts.tolist(), worst.tolist(), Stroke.DASHES))
    note = "Against a watchful attacker, the result seldom leaves the band of two standard errors."
    return Plot("attacks", "mean utility", series, note=note)


def further_units(moment: Now) -> Plot:
    plan, series = latest_plan(moment.known), []
    for crew, utilities in plan.solution.prices if plan else ():
        gains = np.diff([plan.solution.expected if plan else 0.0, *utilities]).tolist()
        name = "Any unit" if crew == UNIT else sentence(spoken(crew))
        stroke = Stroke.BARS if plan and len(plan.solution.prices) == 1 else Stroke.LINE
        series.append(Series(name, range(1, len(gains) + 1), gains, stroke))
    note = "What the first, second and third further unit would each add, planned for afresh."
    return Plot(
        "further unit",
        "utility gained an attack",
        series,
        note=note if series else "Under the strategy planned, order: price further units.",
    )


def describe_site(moment: Now, site: str) -> Iterator[str]:
    terms, plan = moment.known.get(Terms, TERMS), latest_plan(moment.known)
    if site in terms.entries:
        yield "An attacker can come in here"
    if (value := dict(terms.values).get(site)) is not None:
        yield f"A target of value {figure(value)}"
    for place, threat in enumerate(plan.threats if plan else ()):
        if threat.attack.site == site:
            yield f"The best attack on it is stopped {threat.stopped:.0%} of the time"
            if threat.attack.circumvented:
                yield f"That circumvents {listed([spoken(post) for post in threat.attack.circumvented])}"
            if not place:
                yield "No target tempts the attacker more"
    if site in (*terms.pinned, *terms.forbidden):
        yield (
            "Pinned: it is covered in every shift"
            if site in terms.pinned
            else "Forbidden: no tour calls here"
        )
    if attacks := [outcome for outcome in moment.known.all(Outcome) if outcome.attack.site == site]:
        stopped = sum(bool(each.stopped_by) for each in attacks)
        yield f"{counted(len(attacks), 'attack')} so far, {stopped} stopped"


def describe_agent(moment: Now, agent: str) -> Iterator[str]:
    if (shift := shift_of(moment)) and (name := shift.post_of(agent)):
        post, share = moment.briefing.posts[name], coverage(moment.known.get(Plan, shift.plan).solution.mix)
        yield f"Drew {post.title}, which the plan holds in {share.get(name, 0):.0%} of shifts"
        if post.sites:
            yield f"Calls at {listed([moment.briefing.sites[site].title for site in post.sites])}"
        if agent not in moment.known.get(Terms, TERMS).units:
            yield "Stands down after this shift"
