"""A wildfire's aircraft and sites, in a table and in words."""

from collections.abc import Iterator

from rallypoint.scenarios.wildfire.model import WildfireBriefing
from rallypoint.scenarios.words import agent_in_words, clock_time, figure, sentence, site_in_words
from rallypoint.simulator.facts import Contact
from rallypoint.simulator.sheets import Moment, Row, Table, Tone
from rallypoint.simulator.wildfire.facts import REQUEST, TERMS, Flight, Logbook, Request, Share, Terms
from rallypoint.simulator.wildfire.flights import planned_points
from rallypoint.simulator.wildfire.words import percent


def shares(moment: Moment[WildfireBriefing]) -> Table:
    known, terms = moment.known, moment.known.get(Terms, TERMS)
    step = int(moment.briefing.flying.steps_in(moment.now))
    rows, all_spent = [], 0.0
    for name in moment.briefing.team:
        flight, log = known.find(Flight, name), known.get(Logbook, name)
        spent = flight.spent_by(step) if flight else 0.0
        all_spent += spent
        share, used = (f"{risk / terms.bound:.1%}" for risk in (known.get(Share, name).risk, spent))
        cells = sentence(agent_in_words(name)), share, used, round(sum(log.points))
        tone = Tone.WARNING if known.get(Contact, name).lost_at is not None else Tone.PLAIN
        rows.append(Row(cells, Tone.BAD if log.is_lost else tone if flight else Tone.MUTED, agent=name))
    note = f"Of the bound of {percent(terms.bound)}, {all_spent / terms.bound:.0%} is spent."
    if known.get(Request, REQUEST).number > terms.answered:
        note += " The risk is being divided anew."
    return Table(("Aircraft", "Share", "Spent", "Points"), rows, note)


def describe_agent(moment: Moment[WildfireBriefing], agent: str) -> Iterator[str]:
    flight, log = moment.known.find(Flight, agent), moment.known.get(Logbook, agent)
    if not flight:
        yield "On the ground, with no plan yet"
        return
    if log.altitudes and not log.is_over:
        step = len(log.altitudes) - 1
        yield f"Its plan has it {flight.means[step] - flight.route.ground[step]:.0f} m up here"
    bound, points = moment.known.get(Terms, TERMS).bound, planned_points(moment.briefing, flight)
    yield f"Risks {percent(flight.risk)} ({flight.risk / bound:.1%} of the bound) for {figure(points)} points"
    for place, (site, _) in enumerate(flight.route.passes):
        yield f"{sentence(site_in_words(site))}: {_pass_in_words(moment, flight, place)}"


def describe_site(moment: Moment[WildfireBriefing], site: str) -> Iterator[str]:
    blaze = moment.briefing.sites[site]
    yield f"Worth {blaze.worth:g}, on ground {moment.briefing.elevation(blaze.position):.0f} m high"
    for flight in moment.known.all(Flight):
        for place, each in enumerate(flight.route.passes):
            if each.site == site:
                yield f"{sentence(agent_in_words(flight.name))}: {_pass_in_words(moment, flight, place)}"


def _pass_in_words(moment: Moment[WildfireBriefing], flight: Flight, place: int) -> str:
    log, route = moment.known.get(Logbook, flight.name), flight.route
    job, step = moment.briefing.team[flight.name].role.job, route.passes[place].step
    if place < len(log.points):
        return (
            f"{job} from {log.altitudes[step] - route.ground[step]:.0f} m, {figure(log.points[place])} points"
        )
    if log.is_lost:
        return f"{job} not made"
    due = clock_time(moment.briefing.flying.time_of(route.start + step))
    return f"{job} due at {due}, from {flight.means[step] - route.ground[step]:.0f} m"
