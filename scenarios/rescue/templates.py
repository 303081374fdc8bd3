"""The nine stock strategies of the STaC paper's section 6, as ordinary guidance for any exercise.

Maheswaran, Rogers, Sanchez and Szekely, "Human-Agent Collaborative Optimization of Real-Time Distributed
Dynamic Multi-Agent Coordination". With no clinic the team only rescues. Otherwise it repairs the main
stations, then the clinics, and then the subteams take turns to pick the most valuable site that is left.
"""

from collections.abc import Mapping, Sequence

from rallypoint.scenarios.guidance.model import Element, Group, Guidance, Only
from rallypoint.scenarios.rescue.estimates import casualties_at, hands_of, repair_minutes, travel_minutes
from rallypoint.scenarios.rescue.model import Member, RescueBriefing, Site
from rallypoint.scenarios.rescue.planning import pairs_up
from rallypoint.scenarios.words import counted

TEMPLATES: Mapping[str, tuple[int, int]] = {
    f"clinics-{clinics}-teams-{teams}": (clinics, teams) for clinics in (0, 1, 2) for teams in (1, 2, 4)
}
"""Each name, with its number of clinics to open and of subteams."""

_RESCUE = (Only(("turn_off_gas_sub", "turn_off_power_sub", "injured")),)
_REPAIR = (Only(("gas", "power", "water")),)


def template_in_words(name: str) -> str:
    clinics, teams = TEMPLATES[name]
    work = (
        f"the mains and {counted(clinics, 'clinic')} first, then whole sites" if clinics else "rescues only"
    )
    return f"A stock plan for {counted(teams, 'subteam')}: {work}, the most valuable first."


def template(briefing: RescueBriefing, name: str) -> Guidance:
    """It has fewer clinics or subteams than its name says if the exercise has no more to give."""
    clinics, teams = TEMPLATES[name]
    subteams = _subteams(briefing, teams)
    queues: list[list[Element]] = [[] for _ in subteams]
    if clinics:
        for trade, site in briefing.mains.items():
            station = site.stations[f"{trade}_main"]
            fitness = [
                (repair_minutes(station, hands_of(members), False), len(queue))
                for members, queue in zip(subteams, queues, strict=True)
            ]
            queues[fitness.index(min(fitness))].append(Element(f"task_{trade}_main"))
        for site in _most_useful_clinics(briefing, clinics):
            for (
                queue
            ) in queues:  # A clinic takes all three trades, and a task owner sends on whoever is spare.
                queue.append(Element(f"task_{site.name}", _REPAIR))
    worth = {
        site: _rescue_points(site) + bool(clinics) * _repair_points(site) for site in briefing.sites.values()
    }
    for turn, site in enumerate(
        sorted((site for site in worth if worth[site]), key=lambda site: -worth[site])
    ):
        queues[turn % len(queues)].append(Element(f"task_{site.name}", () if clinics else _RESCUE))
    leftovers = Element("task_any", () if clinics else _RESCUE)
    groups = (
        Group(tuple(member.name for member in members), (*queue, leftovers))
        for members, queue in zip(subteams, queues, strict=True)
    )
    return Guidance(tuple(groups), heading=(template_in_words(name),))


def _subteams(briefing: RescueBriefing, count: int) -> list[list[Member]]:
    """Each can make a site safe and lift a critical casualty, so that it can work alone."""
    pairs = pairs_up(briefing.team.values())
    return [
        [member for pair in pairs[start::count] for member in pair] for start in range(min(count, len(pairs)))
    ]


def _rescue_points(site: Site) -> float:
    population = site.population
    return (
        sum(n * population.points[severity] for severity, n in casualties_at(population, 0).items())
        if population
        else 0
    )


def _repair_points(site: Site) -> float:
    return sum(station.points for station in site.stations.values() if not station.main)


def _most_useful_clinics(briefing: RescueBriefing, count: int) -> list[Site]:
    """Each in turn is the one that most shortens the way to care, weighted by the casualties' points."""
    sites = briefing.sites.values()

    def burden(care: Sequence[Site]) -> float:
        return sum(
            _rescue_points(site)
            * min(travel_minutes(briefing, site.junction, place.junction) for place in care)
            for site in sites
            if site.population
        )

    working = [site for site in sites if site.hospital or (site.clinic and not site.population)]
    closed = [site for site in sites if site.clinic and site not in working]
    chosen: list[Site] = []
    while closed and len(chosen) < count:
        chosen.append(min(closed, key=lambda clinic: burden([*working, *chosen, clinic])))
        closed.remove(chosen[-1])
    return chosen
