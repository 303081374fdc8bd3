"""The hidden facts that a log reveals, as pins on the dice, and in words what it gave and left out."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

from rallypoint.maps.files import InputError
from rallypoint.scenarios.rescue.model import RescueBriefing, Severity, Site, Station
from rallypoint.scenarios.revealed import Pin
from rallypoint.scenarios.settings import Count
from rallypoint.scenarios.words import counted, listed, sentence, site_in_words, spoken
from rallypoint.simulator.dice import Dice
from rallypoint.simulator.facts import Track
from rallypoint.simulator.records.pins import MOST_PINNED
from rallypoint.simulator.rescue.events import Mishap
from rallypoint.simulator.rescue.work import Repair


@dataclass(slots=True)
class Hurt:
    """A casualty, as far as the log has described them."""

    name: str
    severity: Severity | None = None
    deadline: float | None = None
    taken: bool = False


class Findings:
    """The keys are those of `rescue.secrets`."""

    def __init__(self, briefing: RescueBriefing, seed: int) -> None:
        self._briefing, self._dice = briefing, Dice(seed)
        self._pins: dict[str, Pin] = {}
        self._hurt: dict[str, list[Hurt]] = {}
        self._counted: set[str] = set()
        self._damage: dict[tuple[str, str], tuple[str, ...]] = {}
        self._named: set[tuple[str, str]] = set()
        self._attempts: Counter[tuple[str, str, str, int, int]] = Counter()
        self._tally: Counter[str] = Counter()

    def count(self, site: Site, seen: Sequence[Severity | None], due: Sequence[float], *, more: bool) -> None:
        """A second count of a site tells of the same casualties, unless it says that they are more."""
        known = self._hurt.setdefault(site.name, [])
        fresh = seen if more else seen[len(known) :]
        _check_room(len(known) + len(fresh))
        if len(due) not in (0, 1, len(seen)):
            raise InputError(f"it has {counted(len(due), 'deadline')} for {len(seen)} casualties")
        self._counted.add(site.name)
        deadlines = [due[index % len(due)] if due else None for index in range(len(seen))]
        for severity, deadline in zip(fresh, deadlines[len(seen) - len(fresh) :], strict=False):
            known.append(Hurt(f"{site.name}/{len(known) + 1}", severity, deadline))

    def take(self, site: Site, severity: Severity | None, number: int | None, due: float | None) -> str:
        """The name of the casualty who best fits. Whoever is loaded was there, counted or not."""
        known = self._hurt.setdefault(site.name, [])
        lying = [each for each in known if not each.taken]
        fitting = [each for each in lying if number and each.name.endswith(f"/{number}")]
        fitting += [each for each in lying if severity and each.severity is severity]
        fitting += [each for each in lying if None in (severity, each.severity)] + lying
        if not fitting:
            _check_room(len(known) + 1)
            known.append(Hurt(f"{site.name}/{len(known) + 1}"))
        hurt = fitting[0] if fitting else known[-1]
        hurt.taken, hurt.severity = True, severity or hurt.severity
        hurt.deadline = hurt.deadline if due is None else due
        return hurt.name

    def name_damage(self, site: Site, station: Station, problems: Iterable[str]) -> None:
        place = site.name, station.name
        named = {*self._damage.get(place, ()), *problems}
        self._damage[place] = tuple(problem for problem in station.possible if problem in named)
        self._named.add(place)

    def damage(self, site: Site, station: Station, count: int | None = None) -> tuple[str, ...]:
        """Its problems. Where the log has named none, the dice do, and a survey finds at least one."""
        place = site.name, station.name
        if place not in self._damage:
            least, most = (max(end, 1) for end in station.damage) if count is None else (count, count)
            key = f"damage/{site.name}/{station.name}"
            self._damage[place] = self._dice.pick(key, list(station.possible), Count(least, most))
        return self._damage[place]

    def mishap(self, site: Site, subject: str, mishap: Mishap | None) -> None:
        self._tally["mishaps"] += mishap is not None
        for each in Mishap:
            self._pins[f"{each}/{site.name}/{subject}"] = each is mishap

    def attempt(self, site: Site, repair: Repair, *, failed: bool) -> None:
        option = site.stations[repair.station].possible[repair.problem].options[repair.option]
        tries = (site.name, repair.station, repair.problem, repair.option, repair.actions[0])
        self._attempts[tries] += 1
        self._tally["attempts"] += 1
        self._tally["failures"] += failed
        for index in repair.actions:
            step = f"{repair.station}/{repair.problem}/{option.name}/{index + 1}/{self._attempts[tries]}"
            self._pins[f"failure/{site.name}/{step}"] = failed

    def roads(self, travelled: Iterable[int], blocked: Sequence[int], timed: Iterable[Track]) -> None:
        """A slow-down is held to its published range, which every simulated team counts on."""
        network, roads = self._briefing.network, self._briefing.roads
        self._pins |= {f"block/{road}": False for road in sorted(travelled)}
        self._pins |= {f"block/{road}": True for road in blocked}
        seen: dict[int, list[float]] = {}
        for track in timed:
            for leg, (start, end) in zip(track.legs, pairwise(track.times), strict=True):
                seen.setdefault(leg >> 1, []).append((end - start) / network.minutes[leg])
        for road, each in sorted(seen.items()):
            slowdown = fmean(each) / roads.pace.mean
            self._pins[f"slowdown/{road}"] = min(max(slowdown, roads.slowdown.low), roads.slowdown.high)
        self._tally.update(blocks=len(blocked), timed=len(seen))

    def pins(self) -> dict[str, Pin]:
        pins = dict(self._pins)
        for site, known in self._hurt.items():
            population = self._briefing.sites[site].population
            assert population
            drawn = self._dice.count(f"casualties/{site}", population.casualties)
            pins[f"casualties/{site}"] = len(known) if site in self._counted else max(len(known), drawn)
            for hurt in known:
                if hurt.severity:
                    pins[f"critical/{hurt.name}"] = hurt.severity is Severity.CRITICAL
                if hurt.deadline is not None:
                    pins[f"deadline/{hurt.name}"] = hurt.deadline
        return pins | {f"damage/{site}/{station}": found for (site, station), found in self._damage.items()}

    def logged(self) -> Iterator[str]:
        for site in self._briefing.sites.values():
            known, facts = self._hurt.get(site.name, []), []
            if site.name in self._hurt:
                least = "" if site.name in self._counted else "at least "
                facts.append(f"{least}{len(known)} casualt{'y' if len(known) == 1 else 'ies'}")
            facts += _shares(known, given=True)
            for name in site.stations:
                if (site.name, name) in self._named:
                    problems = listed([spoken(each) for each in self._damage[site.name, name]])
                    facts.append(f"{spoken(name)} with {problems or 'no damage'}")
            if facts:
                yield f"{sentence(site_in_words(site.name))}: {'; '.join(facts)}"
        tally = self._tally
        yield f"On the surveys that were made: {counted(tally['mishaps'], 'mishap')}"
        yield f"Of the repairs that were tried: {tally['failures']} failed in {tally['attempts']}"
        yield f"On the roads that were taken: {counted(tally['blocks'], 'new block')}"
        if tally["timed"]:
            yield f"From tracks, held to its range: the slow-down of {counted(tally['timed'], 'road')}"

    def drawn(self) -> Iterator[str]:
        for site in self._briefing.sites.values():
            facts = ["the number of casualties"] if site.population and site.name not in self._counted else []
            facts += _shares(self._hurt.get(site.name, []), given=False)
            if unnamed := [spoken(name) for name in site.stations if (site.name, name) not in self._named]:
                facts.append(f"the damage to the {listed(unnamed)}")
            if facts:
                yield f"{sentence(site_in_words(site.name))}: {'; '.join(facts)}"
        yield "All other mishaps, failures, blocks and slow-downs, and the length of simulated jobs"


def _check_room(casualties: int) -> None:
    if casualties > MOST_PINNED:
        raise InputError(f"a site may have {MOST_PINNED:,} casualties")


def _shares(known: Sequence[Hurt], *, given: bool) -> Iterator[str]:
    for what in ("severity", "deadline"):
        if count := sum((getattr(each, what) is not None) == given for each in known):
            yield f"the {what} of {count}"
