"""Write starting guidance from the briefing alone, as a commander would on the day before.

The team goes in pairs, since a pair can make a site safe, lift a critical casualty and clear a block without
waiting for anyone. A rota is drawn up for each outlook, and the opening of the better one is written out.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from rallypoint.scenarios.guidance.model import Element, Group, Guidance, No, Only
from rallypoint.scenarios.rescue.capabilities import MEDICAL, SURVEY, Trade
from rallypoint.scenarios.rescue.estimates import can, hands_of
from rallypoint.scenarios.rescue.model import Member, RescueBriefing
from rallypoint.scenarios.rescue.rota import Crew, Job, Priorities, Rota, Work
from rallypoint.scenarios.words import listed

OUTLOOKS = (Priorities(urgency=0.0, clinics=1.0), Priorities(urgency=0.8, clinics=4.0))
PLANNED_SHARE = 1 / 3
"""Of the exercise. By then the agents know more than the briefing did, and choose better than a plan can."""

_HEADING = (
    "Drawn up from the briefing alone. Each subteam takes the work that earns most a minute.",
    "The minutes are estimates. After the opening, the agents divide the work by what they have found.",
)


def plan(briefing: RescueBriefing) -> Guidance:
    """Commented guidance for the whole team. The same briefing always gives the same."""
    subteams = pairs_up(briefing.team.values())
    rotas = (Rota(briefing, subteams, priorities) for priorities in OUTLOOKS)
    crews = max(rotas, key=lambda rota: rota.points).crews
    return Guidance(tuple(_group(crew, briefing) for crew in crews), heading=_HEADING)


def pairs_up(team: Iterable[Member]) -> list[tuple[Member, ...]]:
    """Pairs that can each make a site safe. Those who can't even so band together, or join the others."""
    subteams: list[tuple[Member, ...]] = []
    short: tuple[Member, ...] = ()
    for pair in _pairs(team):
        if _makes_safe(pair):
            subteams.append(pair)
        elif _makes_safe(short := short + pair):
            subteams.append(short)
            short = ()
    if not subteams:
        return [short]
    return [members + short[place :: len(subteams)] for place, members in enumerate(subteams)]


def _pairs(team: Iterable[Member]) -> Iterator[tuple[Member, ...]]:
    """Specialists choose their partners, and those who can turn off least choose first."""
    waiting = sorted(team, key=lambda member: (not _is_specialist(member), sum(_turn_offs([member]))))
    while len(waiting) > 1:
        first = waiting.pop(0)
        kinds: dict[frozenset[str], Member] = {}
        for other in waiting:
            kinds.setdefault(other.skills, other)
        partner = max(kinds.values(), key=partial(_fit, first))
        waiting.remove(partner)
        yield first, partner
    if waiting:
        yield tuple(waiting)


def _turn_offs(members: Sequence[Member]) -> list[bool]:
    return [can(hands_of(members), f"turn_off_{trade}_sub") for trade in (Trade.GAS, Trade.POWER)]


def _makes_safe(members: Sequence[Member]) -> bool:
    return all(_turn_offs(members))


def _is_specialist(member: Member) -> bool:
    return any(skill == MEDICAL or skill.endswith("_major") for skill in member.skills)


def _fit(first: Member, other: Member) -> tuple[bool, ...]:
    pair = first, other
    return (
        _makes_safe(pair),
        not _is_specialist(other),
        can(hands_of(pair), "water_minor"),
        SURVEY in other.skills,
    )


def _group(crew: Crew, briefing: RescueBriefing) -> Group:
    # Allocation looks one site ahead, so it would neither fetch kits for a main nor open a clinic.
    jobs = [job for job in crew.jobs if job.start <= PLANNED_SHARE * briefing.minutes or _opens_the_way(job)]
    elements = [element for job in jobs for element in _elements(job, crew)]
    elements.append(Element("task_any", aside="then wherever they are needed"))
    return Group(tuple(member.name for member in crew.members), tuple(elements))


def _opens_the_way(job: Job) -> bool:
    return job.work is Work.MAIN or (
        job.work is Work.SUBSTATIONS and job.site.clinic and job.worth > job.points
    )


def _elements(job: Job, crew: Crew) -> Iterator[Element]:
    site, task = job.site, f"task_{job.site.name}"
    note = f"minute {job.start:.0f}: {' '.join(site.title.split())}"
    has_main = any(station.main for station in site.stations.values())
    turn_offs = tuple(hazard.turn_off for hazard in site.hazards) if has_main else ("turnoffs",)
    if job.work is Work.RESCUE:
        yield Element(task, (Only((*turn_offs, "injured")),), aside=f"{note}, casualties")
    elif job.work is Work.SUBSTATIONS:
        trades = [station.trade.value for station in job.stations]
        if len(trades) == len(Trade):
            purpose = "open the clinic" if site.clinic else "substations"
            yield Element(task, (No(("injured",)),), aside=f"{note}, {purpose}")
        else:
            others = [hazard.turn_off for hazard in site.hazards if hazard.trade not in trades]
            yield Element(task, (Only((*others, *trades)),), aside=f"{note}, {listed(trades)}")
    else:
        (main,) = job.stations
        if job.kits_from:
            pickup = Only((f"pickup_{main.trade}_kit",))
            yield Element(f"task_{job.kits_from.name}", (pickup,), aside="kits make the main quick and sure")
        yield Element(f"task_{main.name}", aside=f"{note}, no {main.trade} substation scores without this")
