"""Which station, problem, option and steps a row about a repair stands for."""

from collections.abc import Iterator

from rallypoint.maps.files import InputError
from rallypoint.scenarios.rescue.model import Option, Order, RescueBriefing, Site, Station
from rallypoint.scenarios.words import listed, site_in_words, spoken
from rallypoint.simulator.fieldlog.findings import Findings
from rallypoint.simulator.fieldlog.reading import Entry
from rallypoint.simulator.fieldlog.words import Deed
from rallypoint.simulator.rescue.work import Repair


def stations_named(deed: Deed, site: Site) -> list[Station]:
    """By trade, or by a problem that only one can have. `gas` is the substation, where the site has one."""
    stations = site.stations
    whole = [station for name, station in stations.items() if deed.names(name)]
    kinds = ("main",) if deed.says(r"\bmains?\b") else ("substation", "main")
    by_trade = [
        next((stations[name] for kind in kinds if (name := f"{trade}_{kind}") in stations), None)
        for trade in deed.trades
    ]
    if whole and not deed.says(r"\b(gas|power|water) (and )?(gas|power|water)\b"):
        return whole
    if by_trade and all(by_trade):
        return [station for station in by_trade if station]
    if not by_trade:
        if deed.says(r"\b(all|substations|utilities)\b") and stations:
            return list(stations.values())
        fitting = [each for each in stations.values() if any(map(deed.names, each.possible))]
        if len(fitting or stations) == 1:
            return fitting or list(stations.values())
    there = listed([spoken(name) for name in stations], "or")
    place = site_in_words(site.name)
    raise InputError(f"name a station that {place} has: {there}" if there else f"{place} has no stations")


class Repairs:
    """`Repaired the gas substation` is all the work that is left on it. A failure is one attempt."""

    def __init__(self, briefing: RescueBriefing, findings: Findings) -> None:
        self._briefing, self._findings = briefing, findings
        self._done: dict[tuple[str, str, str], dict[int, set[int]]] = {}
        self._solved: set[tuple[str, str, str]] = set()

    def of(self, entry: Entry, site: Site, station: Station) -> list[Repair]:
        deed, problems = entry.deed, self._findings.damage(site, station)
        named = [problem for problem in problems if deed.names(problem)] or problems
        unsolved = [problem for problem in named if (site.name, station.name, problem) not in self._solved]
        repairs = [each for problem in unsolved for each in self._steps(entry, site, station, problem)]
        repairs = repairs[:1] if deed.failed else repairs
        for repair in repairs:
            self._findings.attempt(site, repair, failed=deed.failed)
            if not deed.failed:
                fault = site.name, station.name, repair.problem
                done = self._done.setdefault(fault, {}).setdefault(repair.option, set())
                done.update(repair.actions)
                if len(done) == len(station.possible[repair.problem].options[repair.option].actions):
                    self._solved.add(fault)
        return repairs

    def _steps(self, entry: Entry, site: Site, station: Station, problem: str) -> Iterator[Repair]:
        deed, options = entry.deed, station.possible[problem].options
        begun = self._done.get((site.name, station.name, problem), {})
        able = set().union(*(self._briefing.team[agent].capabilities for agent in entry.agents))

        def fit(index: int) -> tuple[int, ...]:
            option: Option = options[index]
            hands = len(option.actions) if option.order is Order.TOGETHER else 1
            return (
                not (option.kit and deed.failed),
                len(option.name) * deed.names(f"by {option.name}"),
                option.kit == deed.says(r"\bkit\b"),
                index in begun,
                all(action.skill in able for action in option.actions),
                hands == len(entry.agents),
            )

        index = max(range(len(options)), key=fit)
        if options[index].kit and deed.failed:
            raise InputError(f"the only repair of {spoken(problem)} is with a kit, which can't fail")
        left = [each for each in range(len(options[index].actions)) if each not in begun.get(index, ())]
        if options[index].order is Order.TOGETHER:
            yield Repair(station.name, problem, index, tuple(left))
        else:
            step = deed.number(r"\bstep (\d+)")
            yield from (Repair(station.name, problem, index, (a,)) for a in left if step in (None, a + 1))
