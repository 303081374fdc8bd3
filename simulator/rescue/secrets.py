"""What the dice hide in a rescue exercise. Every key that they are rolled with is spelt here."""

import math
from collections.abc import Collection, Iterator

from rallypoint.scenarios.rescue.model import RescueBriefing, Severity, Site
from rallypoint.scenarios.settings import Span
from rallypoint.simulator.dice import Dice
from rallypoint.simulator.rescue.events import Mishap
from rallypoint.simulator.rescue.facts import Casualty, Fault, HiddenBlock, HiddenSite, SiteState
from rallypoint.simulator.rescue.work import Repair


def draw_site(dice: Dice, site: Site, known: SiteState) -> HiddenSite:
    """Whatever the site's surveys have yet to find."""
    problems = {
        name: dice.pick(f"damage/{site.name}/{name}", list(station.possible), station.damage)
        for name, station in site.stations.items()
        if known.stations[name].faults is None
    }
    return HiddenSite(
        site.name, tuple(_draw_casualties(dice, site)) if known.casualties is None else (), problems
    )


def _draw_casualties(dice: Dice, site: Site) -> Iterator[Casualty]:
    population = site.population
    assert population
    for number in range(dice.count(f"casualties/{site.name}", population.casualties)):
        name = f"{site.name}/{number + 1}"
        critical = dice.happens(f"critical/{name}", population.critical_share)
        severity = Severity.CRITICAL if critical else Severity.SERIOUS
        deadline = dice.within(f"deadline/{name}", population.deadlines[severity])
        yield Casualty(name, site.name, severity, deadline, population.points[severity])


def draw_blocks(dice: Dice, briefing: RescueBriefing, settled: Collection[int]) -> Iterator[HiddenBlock]:
    """Blocks fall evenly by length, on the roads whose state is not settled already."""
    per_metre = briefing.roads.blocks_per_km / 1000
    for road, metres in enumerate(briefing.network.metres):
        if road not in settled and dice.happens(f"block/{road}", -math.expm1(-per_metre * metres)):
            yield HiddenBlock(f"block_{road}", road)


def draw_mishap(dice: Dice, briefing: RescueBriefing, site: str, subject: str) -> Mishap | None:
    """A mishap belongs to the survey, not the surveyor, so every strategy meets the same ones."""
    if dice.happens(f"injury/{site}/{subject}", briefing.mishaps.injury):
        return Mishap.INJURY
    if dice.happens(f"breakdown/{site}/{subject}", briefing.mishaps.breakdown):
        return Mishap.BREAKDOWN
    return None


def draw_minutes(dice: Dice, what: str, span: Span) -> float:
    return dice.within(f"minutes/{what}", span)


def draw_repair(dice: Dice, site: Site, repair: Repair, fault: Fault) -> tuple[float, bool]:
    """How long this attempt takes, and whether it succeeds."""
    option = site.stations[repair.station].possible[repair.problem].options[repair.option]
    attempt = fault.failed.count((repair.option, repair.actions[0])) + 1
    minutes, failed = 0.0, False
    for index in repair.actions:
        action = option.actions[index]
        key = f"{site.name}/{repair.station}/{repair.problem}/{option.name}/{index + 1}/{attempt}"
        minutes = max(minutes, draw_minutes(dice, key, action.minutes))
        failed |= not option.kit and dice.happens(f"failure/{key}", action.failure)
    return minutes, not failed
