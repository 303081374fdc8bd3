"""Each casualty is in one place at a time, from the site where they lie to care, and has one deadline."""

from collections.abc import Sequence
from enum import StrEnum

from rallypoint.scenarios.rescue.model import RescueBriefing, Severity, Site
from rallypoint.simulator.audit.findings import SLACK_MINUTES, Findings, named, same_time, within
from rallypoint.simulator.audit.rescue.team import Agent, check_crew
from rallypoint.simulator.audit.scoring import Scorer
from rallypoint.simulator.rescue.facts import Casualty
from rallypoint.simulator.rescue.incidents import INJECTED


class Stage(StrEnum):
    HIDDEN = "has not been found"
    LYING = "lies at a site"
    CARRIED = "is being carried"
    DELIVERED = "has been delivered"


class Casualties:
    def __init__(self, briefing: RescueBriefing, findings: Findings, scorer: Scorer) -> None:
        self._sites, self._findings, self._scorer = briefing.sites, findings, scorer
        self._people: dict[str, Casualty] = {}
        self._stages: dict[str, Stage] = {}
        self._awaited: dict[str, float] = {}
        """The deadlines still to pass of those who have not been delivered in time."""
        self._drawn: dict[str, tuple[Casualty, ...]] = {}
        self._surveyed: set[str] = set()
        self._expired: set[str] = set()
        self._injected: set[str] = set()
        self._is_opening = True

    def admit(self, casualty: Casualty, stage: Stage) -> None:
        """Take note of a casualty whom the record names for the first time."""
        name, require = casualty.name, self._findings.require
        require(name not in self._people, "casualties", f"{name} is in two places")
        population = named(self._sites, casualty.site, "site").population
        if population is None:
            self._findings.note("published ranges", f"nobody lives at {casualty.site}, where {name} is from")
        else:
            severity = Severity(casualty.severity)
            share = population.critical_share
            published = casualty.points == population.points[severity] and (
                self._is_injected(casualty)
                or (
                    (share > 0 if severity is Severity.CRITICAL else share < 1)
                    and within(casualty.deadline, *population.deadlines[severity])
                )
            )
            require(published, "published ranges", f"{name}'s type, points or deadline can't be")
        if stage is not Stage.DELIVERED and casualty.deadline > self._findings.now:
            self._awaited[name] = casualty.deadline
        self._people[name], self._stages[name] = casualty, stage

    def open(self, site: Site, lying: Sequence[Casualty]) -> None:
        """A site was surveyed before the opening. Those who have left it are admitted first."""
        self._surveyed.add(site.name)
        for casualty in lying:
            self.admit(casualty, Stage.LYING)
        own = [each for each in self._people.values() if each.site == site.name]
        self._check_count(site, [each for each in own if each.name not in self._injected])

    def draw(self, site: Site, casualties: tuple[Casualty, ...]) -> None:
        if site.name in self._surveyed:
            self._findings.require(
                not casualties, "casualties", f"{site.name} hides more than its survey found"
            )
            return
        self._check_count(site, casualties)
        self._drawn[site.name] = casualties
        for casualty in casualties:
            self.admit(casualty, Stage.HIDDEN)

    def inject(self, casualty: Casualty) -> None:
        self._injected.add(casualty.name)
        self.admit(casualty, Stage.HIDDEN)
        if casualty.site not in self._surveyed:
            self._drawn[casualty.site] = (*self._drawn.get(casualty.site, ()), casualty)

    def call_in(self, casualty: Casualty) -> None:
        self._check_same(casualty)
        is_due = self._stages[casualty.name] is Stage.HIDDEN and casualty.site in self._surveyed
        self._findings.require(is_due, "injects", f"{casualty.name} is called in, but is no news")
        self._stages[casualty.name] = Stage.LYING

    def note_opened(self) -> None:
        self._is_opening = False

    def check_survey(self, site: Site) -> None:
        self._findings.require(site.population, "surveys", f"nobody lives at {site.name}")
        message = f"the casualties at {site.name} have been surveyed already"
        self._findings.require(site.name not in self._surveyed, "surveys", message)

    def find(self, site: Site, casualties: tuple[Casualty, ...]) -> None:
        if site.name not in self._drawn:
            self.draw(site, casualties)
        there = self._drawn.get(site.name, ())
        message = f"the survey of {site.name} does not find the casualties who are there"
        self._findings.require(sorted(casualties) == sorted(there), "surveys", message)
        self._surveyed.add(site.name)
        for casualty in there:
            if self._stages[casualty.name] is Stage.HIDDEN:
                self._stages[casualty.name] = Stage.LYING

    def check_load(self, site: Site, name: str, crew: Sequence[Agent]) -> None:
        require, casualty = self._findings.require, named(self._people, name, "casualty")
        require(self._stages[name] is Stage.LYING, "casualties", f"{name} {self._stages[name]}")
        require(casualty.site == site.name, "place", f"{name} is not at {site.name}")
        crew[0].check_hands_free(self._findings)
        if casualty.severity == Severity.SERIOUS:
            check_crew(self._findings, crew, 1, "loading", f"loading {name}, who is serious,")
        elif len(crew) > 1 or not crew[0].has("medical"):
            check_crew(self._findings, crew, 2, "loading", f"loading {name}, who is critical,")

    def load(self, casualty: Casualty, carrier: Agent) -> None:
        self._check_same(casualty)
        self._stages[casualty.name], carrier.casualty = Stage.CARRIED, casualty.name

    def deliver(self, casualty: Casualty, carrier: Agent) -> None:
        self._check_same(casualty)
        name, carried, carrier.casualty = casualty.name, carrier.casualty, None
        if self._findings.require(carried == name, "casualties", f"{carrier.name} does not carry {name}"):
            self._stages[name] = Stage.DELIVERED
            self.award(self._people[name], self._findings.now)

    def award(self, casualty: Casualty, delivered_at: float) -> None:
        if delivered_at <= casualty.deadline:
            self._awaited.pop(casualty.name, None)
            self._scorer.earn(casualty.name, casualty.points)

    def expire(self, casualty: Casualty) -> None:
        self._check_same(casualty)
        name, require = casualty.name, self._findings.require
        deadline = self._people[name].deadline
        require(same_time(self._findings.now, deadline), "deadlines", f"{name}'s deadline is {deadline:.2f}")
        awaited = self._awaited.pop(name, None) is not None
        # A deadline at the very opening may have been marked on either side of it.
        fresh = awaited or (self._stages[name] is not Stage.DELIVERED and name not in self._expired)
        require(fresh, "deadlines", f"{name} has been delivered or has expired already")
        self._expired.add(name)

    def close(self) -> None:
        for name, deadline in self._awaited.items():
            if deadline + SLACK_MINUTES < self._findings.now:
                self._findings.note("deadlines", f"{name}'s deadline passes unmarked", deadline)

    def _is_injected(self, casualty: Casualty) -> bool:
        """Where a mission opens mid-way, the inject is not on its record, and only the name tells."""
        if self._is_opening and self._findings.now > 0 and INJECTED in casualty.name:
            self._injected.add(casualty.name)
        return casualty.name in self._injected

    def _check_same(self, casualty: Casualty) -> None:
        same = named(self._people, casualty.name, "casualty") == casualty
        self._findings.require(same, "casualties", f"{casualty.name}'s particulars have changed")

    def _check_count(self, site: Site, casualties: Sequence[Casualty]) -> None:
        least, most = site.population.casualties if site.population else (0, 0)
        message = f"{site.name} has {len(casualties)} casualties, not {least} to {most}"
        self._findings.require(least <= len(casualties) <= most, "published ranges", message)
        local = all(casualty.site == site.name for casualty in casualties)
        self._findings.require(local, "casualties", f"{site.name} holds casualties of another site")
