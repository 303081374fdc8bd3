"""A wildfire's plots: the altitude profiles, the market, and what more or less risk would buy."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from rallypoint.scenarios.wildfire.model import HIGHEST_BOUND, Role, WildfireBriefing
from rallypoint.scenarios.words import agent_in_words, counted, figure, sentence
from rallypoint.simulator.picture import Picture
from rallypoint.simulator.sheets import Moment, Plot, Series, Stroke, Tone
from rallypoint.simulator.wildfire.facts import SALE, Curve, Flight, Logbook, Sale
from rallypoint.simulator.wildfire.flights import deviation, planned_points
from rallypoint.simulator.wildfire.words import PRICED_RISK, percent

BAND_DEVIATIONS = 3
MOST_PROFILES = MOST_OFFERS_LISTED = 8
GAP_KM = 0.3
LEAST_SHOWN = 1e-6
"""A demand below this share of the supply would flatten the rest of a logarithmic plot."""


def altitude(moment: Moment[WildfireBriefing]) -> Plot:
    """Flights are laid end to end, since each has its own ground."""
    flights = [flight for name in moment.briefing.team if (flight := moment.known.find(Flight, name))]
    chosen = [flight for flight in flights if flight.name in moment.selected] or flights
    series: list[Series] = []
    for flight in chosen[:MOST_PROFILES]:
        series += _profile(moment, flight, series[-1].xs[-1] + GAP_KM if series else 0.0)
    note = (
        f"Dashes are the plan, in a band of {BAND_DEVIATIONS} standard deviations. "
        "The line is what was flown, dots are passes, and grey is the ground."
    )
    if len(chosen) > 1:
        note += " Flights lie end to end; in the window, select an aircraft to see it alone."
    return Plot("Kilometres along the route", "Altitude, metres", series, note=note)


def _profile(moment: Moment[WildfireBriefing], flight: Flight, first_km: float) -> Iterator[Series]:
    name, route, means = flight.name, flight.route, flight.means
    km = list(accumulate((math.dist(*leg) / 1000 for leg in pairwise(route.track)), initial=first_km))
    widths = [BAND_DEVIATIONS * deviation(moment.briefing, step) for step in range(len(km))]
    low, high = ([mean + side * width for mean, width in zip(means, widths, strict=True)] for side in (-1, 1))
    flown, passes = moment.known.get(Logbook, name).altitudes, [each.step for each in route.passes]
    yield Series("", km, means, Stroke.DASHES, (low, high), name)
    yield Series(sentence(agent_in_words(name)), km[: len(flown)], flown, agent=name)
    heights = [flown[step] if step < len(flown) else means[step] for step in passes]
    yield Series("", [km[step] for step in passes], heights, Stroke.POINTS, agent=name)
    yield Series("", km, route.ground, band=([0.0] * len(km), route.ground), tone=Tone.MUTED)


def market(moment: Moment[WildfireBriefing]) -> Plot:
    sale, y_label = moment.known.find(Sale, SALE), "Risk demanded, %"
    if not sale:
        return Plot("Price", y_label, (), note="No risk has been offered yet.")
    curves, least = [c for c in moment.known.all(Curve) if c.sale == sale.number], LEAST_SHOWN * sale.supply
    scale = PRICED_RISK if sale.by_price else 100

    def line(name: str, offers: Sequence[float], demands: Sequence[float], stroke: Stroke) -> Series:
        shown = [(offer, demand) for offer, demand in zip(offers, demands, strict=True) if demand > least]
        return Series(name, [scale * x for x, _ in shown], [100 * y for _, y in shown], stroke)

    series = [line("Rounds", sale.offers, sale.demands, Stroke.POINTS)]
    offers = [*sale.offers]
    if curves:
        offers += curves[0].offers
        totals = [sum(each) for each in zip(*(curve.demands for curve in curves), strict=True)]
        series.append(line("Team", curves[0].offers, totals, Stroke.LINE)._replace(tone=Tone.PLAIN))
    supply = line("Supply", (min(offers), max(offers)), (sale.supply, sale.supply), Stroke.DASHES)
    series.append(supply._replace(tone=Tone.BAD))
    for curve in curves:
        stroke = Stroke.LINE if moment.briefing.team[curve.name].role is Role.TANKER else Stroke.DASHES
        own = line(sentence(agent_in_words(curve.name)), curve.offers, curve.demands, stroke)
        series.append(own._replace(agent=curve.name))
    x_label = f"Price, in points for {percent(PRICED_RISK)}" if sale.by_price else "Allowance for each, %"
    return Plot(x_label, y_label, series[::-1], log_x=True, log_y=True, note=_rounds_in_words(sale))


def _rounds_in_words(sale: Sale) -> str:
    if sale.supply <= 0:
        return "Nothing was left to sell: more than the bound asked for is spent or held."
    last = sale.offers[-MOST_OFFERS_LISTED:]
    offers = " → ".join(f"{each * PRICED_RISK:.4g}" if sale.by_price else percent(each) for each in last)
    end = "Not settled" if sale.settled_at is None else "Settled"
    return f"{end} after {counted(len(sale.offers), 'round')}: {offers}"


def frontier(moment: Moment[WildfireBriefing]) -> Plot:
    """Aircraft that did not bid in the last sale count with the plans that they keep."""
    briefing, known = moment.briefing, moment.known
    labels = "Risk of the whole mission, %", "Points, as planned"
    curves = _latest_curves(known)
    if not curves:
        return Plot(*labels, (), note="No plans have been made yet.")
    plans = {flight.name: (flight.risk, planned_points(briefing, flight)) for flight in known.all(Flight)}
    now = _summed([*plans.values()])
    choices = sorted(
        _summed([*(plans | {c.name: (c.spent + c.demands[place], c.points[place]) for c in curves}).values()])
        for place in range(len(curves[0].offers))
    )
    choices = [each for each in choices if each[0] <= HIGHEST_BOUND] or [now]
    series = (
        Series("Replanned", [100 * risk for risk, _ in choices], [points for _, points in choices]),
        Series("As it stands", [100 * now[0]], [now[1]], Stroke.POINTS),
    )
    (least, fewest), (most, best) = choices[0], choices[-1]
    note = (
        f"As of the last sale, {percent(most)} would buy {figure(best - now[1])} more points, "
        f"and {percent(least)} would cost {figure(now[1] - fewest)}, if no aircraft is lost."
    )
    return Plot(*labels, series, log_x=True, note=note)


def _latest_curves(known: Picture) -> list[Curve]:
    curves = known.all(Curve)
    last = max((curve.sale for curve in curves), default=0)
    return [curve for curve in curves if curve.sale == last]


def _summed(plans: Sequence[tuple[float, float]]) -> tuple[float, float]:
    return sum(risk for risk, _ in plans), sum(points for _, points in plans)
