"""Turn each entry of a log into the rescue exercise's work. Breaches of the rules stand, for the audit."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from rallypoint.maps.files import InputError
from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.scenarios.rescue.model import RescueScenario, Site, Station
from rallypoint.scenarios.words import agent_in_words, agents_in_words, listed, site_in_words, spoken
from rallypoint.simulator.fieldlog.blocks import Blocks
from rallypoint.simulator.fieldlog.diary import Diary
from rallypoint.simulator.fieldlog.events import Noted
from rallypoint.simulator.fieldlog.findings import Findings
from rallypoint.simulator.fieldlog.reading import Entry
from rallypoint.simulator.fieldlog.repairs import Repairs, stations_named
from rallypoint.simulator.fieldlog.words import Verb
from rallypoint.simulator.rescue import work
from rallypoint.simulator.rescue.jobs import published_minutes
from rallypoint.simulator.strategy import POST

CASUALTIES = "casualties"
_SOUND = r"\b(no (damage|problems?|faults?)|undamaged|intact|ok|okay)\b"
_UNTIMED = (Verb.START, Verb.NOTE, Verb.ARRIVE, Verb.LEAVE, Verb.PAUSE, Verb.SUFFER, Verb.FIND_BLOCK)


class Interpreter:
    """Give `take` the entries in order of time. One that it refuses with `InputError` adds no job."""

    def __init__(self, scenario: RescueScenario, diary: Diary, findings: Findings) -> None:
        self._briefing, self._diary, self._findings = scenario.briefing, diary, findings
        self._repairs = Repairs(scenario.briefing, findings)
        self.blocks = Blocks(scenario, diary)
        self.remarks: list[str] = []
        self._surveyed: dict[tuple[str, str], float] = {}
        self._last_survey: dict[str, tuple[Site, str]] = {}
        self._off: set[tuple[str, str]] = set()
        self._carried: dict[str, list[str]] = {agent: [] for agent in scenario.briefing.team}
        self._laden: set[str] = set()
        self._kits: dict[str, Trade] = {}
        self._handlers: dict[Verb, Callable[[Entry], None]] = {
            Verb.ARRIVE: self._arrive,
            Verb.LEAVE: self._leave,
            Verb.PAUSE: self._pause,
            Verb.TURN_OFF: self._turn_off,
            Verb.SEARCH: self._search,
            Verb.SURVEY: self._survey,
            Verb.SUFFER: self._suffer,
            Verb.REPAIR: self._repair,
            Verb.LOAD: self._load,
            Verb.DELIVER: self._deliver,
            Verb.TAKE_KIT: self._move_kit,
            Verb.DROP_KIT: self._move_kit,
            Verb.RECOVER: lambda entry: self._do(entry, self._site(entry), [work.Recover()]),
            Verb.FIX_VEHICLE: lambda entry: self._do(entry, self._site(entry), [work.FixVehicle()]),
            Verb.FIND_BLOCK: self.blocks.find,
            Verb.CLEAR: self.blocks.clear,
        }

    def look_ahead(self, entries: Sequence[Entry]) -> None:
        """A problem that a later row repairs was there for the survey to find."""
        places = {agent: walker.junction for agent, walker in self._diary.walkers.items()}
        for entry in entries:
            if entry.place is not None:
                places |= dict.fromkeys(entry.agents, entry.place)
            if entry.deed.verb in (Verb.SURVEY, Verb.REPAIR) and POST not in entry.agents:
                with suppress(InputError):  # It is refused in its turn.
                    site = self._site(entry._replace(place=places[entry.agents[0]]))
                    for station in stations_named(entry.deed, site):
                        named = [problem for problem in station.possible if entry.deed.names(problem)]
                        if named or (entry.deed.verb is Verb.SURVEY and entry.deed.says(_SOUND)):
                            self._findings.name_damage(site, station, named)

    def take(self, entry: Entry) -> None:
        verb, row = entry.deed.verb, entry.row
        if POST in entry.agents and verb is not Verb.NOTE:
            raise InputError("the command post does no work in the field: name who did, or begin with 'note'")
        if entry.deed.begun and verb not in _UNTIMED:
            self._gather(entry)
            for agent in entry.agents:
                self._diary.begin(agent, entry.time, entry.text)
        elif verb in self._handlers:
            self._handlers[verb](entry)
        if verb is Verb.NOTE or row["to"]:
            self._note(entry, entry.text, row["to"])
        if row["notes"]:
            self._note(entry, row["notes"])

    def _note(self, entry: Entry, text: str, to: str = "") -> None:
        self._diary.acts.append(Noted(entry.time, agents_in_words(entry.agents) or POST, to, text))

    def _remark(self, entry: Entry, words: str) -> None:
        self.remarks.append(f"Row {entry.row.number}: {words}")

    def _repeat(self, entry: Entry) -> None:
        self._gather(entry)
        self._note(entry, entry.text)
        self._remark(entry, "that had been done already, so it is kept as a note")

    def _gather(self, entry: Entry) -> None:
        for agent in entry.agents if entry.place is not None else ():
            self._diary.be_at(agent, entry.place or 0, entry.time)

    def _site(self, entry: Entry) -> Site:
        """Where the row says, or else where its first agent was or had left for."""
        walker = self._diary.walkers[entry.agents[0]]
        junction = next(each for each in (entry.place, walker.goal, walker.junction) if each is not None)
        if junction not in self._briefing.site_at:
            raise InputError("this is work for a site, and there is none at that place")
        return self._briefing.site_at[junction]

    def _do(self, entry: Entry, site: Site, works: Sequence[work.Work], ready: float = 0.0) -> None:
        self._diary.work(works, entry.agents, site.junction, (entry.started, entry.time), ready)

    def _arrive(self, entry: Entry) -> None:
        for agent in entry.agents:
            place = self._diary.walkers[agent].goal if entry.place is None else entry.place
            if place is None:
                raise InputError("it does not say where")
            if entry.started is not None:
                self._diary.leave(agent, entry.started, place)
            self._diary.arrive(agent, place, entry.time)

    def _leave(self, entry: Entry) -> None:
        self._gather(entry)
        for agent in entry.agents:
            self._diary.leave(agent, entry.time, entry.goal)

    def _pause(self, entry: Entry) -> None:
        self._gather(entry)
        for agent in entry.agents:
            self._diary.pause(agent, entry.time, entry.deed.mode, entry.text)

    def _turn_off(self, entry: Entry) -> None:
        site = self._site(entry)
        named = site.hazards if entry.deed.says(r"\butilities\b") else stations_named(entry.deed, site)
        if not (live := [each.name for each in named if (site.name, each.name) not in self._off]):
            return self._repeat(entry)
        self._off |= {(site.name, name) for name in live}
        return self._do(entry, site, [work.TurnOff(name) for name in live])

    def _populated(self, site: Site) -> Site:
        if not site.population:
            raise InputError(f"the scenario has no people at {site_in_words(site.name)}, so no casualties")
        return site

    def _search(self, entry: Entry) -> None:
        site, seen = self._site(entry), entry.deed.hurt
        if seen == [] and not site.population:
            return self._note(entry, entry.text)
        self._populated(site)
        more = entry.deed.says(r"\b(more|another|additional)\b")
        if seen is not None:
            self._findings.count(site, seen, entry.due, more=more)
        if (site.name, CASUALTIES) not in self._surveyed:
            return self._look(entry, site, [CASUALTIES])
        self._gather(entry)
        self._note(entry, entry.text)
        return self._remark(entry, "its casualties count as found by the site's first search")

    def _survey(self, entry: Entry) -> None:
        site = self._site(entry)
        stations = [s for s in stations_named(entry.deed, site) if (site.name, s.name) not in self._surveyed]
        if not stations:
            return self._repeat(entry)
        for station in stations:
            self._findings.damage(site, station, entry.deed.number(r"(\d+) (?:problems?|faults?)\b"))
        return self._look(entry, site, [station.name for station in stations])

    def _look(self, entry: Entry, site: Site, subjects: Sequence[str]) -> None:
        for subject in subjects:
            self._surveyed[site.name, subject] = entry.time
            self._findings.mishap(site, subject, entry.deed.mishap if subject == subjects[-1] else None)
        self._last_survey |= dict.fromkeys(entry.agents[:1], (site, subjects[-1]))
        surveys = [work.SurveyCasualties() if s == CASUALTIES else work.SurveyDamage(s) for s in subjects]
        self._do(entry, site, surveys)

    def _unlogged_survey(self, entry: Entry, site: Site, subject: str) -> Iterator[work.Work]:
        """The survey that must have come first, if the log has none."""
        if (site.name, subject) not in self._surveyed:
            self._surveyed[site.name, subject] = entry.time
            self._findings.mishap(site, subject, None)
            self._remark(entry, f"a survey of the {spoken(subject)} is taken to have come first")
            yield work.SurveyCasualties() if subject == CASUALTIES else work.SurveyDamage(subject)

    def _suffer(self, entry: Entry) -> None:
        site, subject = self._last_survey.get(entry.agents[0], (None, ""))
        if site and site is self._site(entry):
            self._findings.mishap(site, subject, entry.deed.mishap)
        else:
            self._remark(entry, "the rules have mishaps only on surveys, so it is kept as a note")
        self._note(entry, entry.text)

    def _repair(self, entry: Entry) -> None:
        site = self._site(entry)
        stations: Sequence[Station] = stations_named(entry.deed, site)
        ready = max(self._surveyed.get((site.name, station.name), 0.0) for station in stations)
        works: list[work.Work] = []
        for station in stations:
            repairs = self._repairs.of(entry, site, station)
            works += [*self._unlogged_survey(entry, site, station.name), *repairs]
        if not works:
            return self._repeat(entry)
        return self._do(entry, site, works, ready)

    def _load(self, entry: Entry) -> None:
        site, deed = self._populated(self._site(entry)), entry.deed
        ready = self._surveyed.get((site.name, CASUALTIES), 0.0)
        number, due = deed.number(r"\bcasualty (\d+)\b"), next(iter(entry.due), None)
        names = [self._findings.take(site, each, number, due) for each in deed.hurt or [None]]
        self._carried[entry.agents[0]] += names
        self._laden.add(entry.agents[0])
        self._do(
            entry, site, [*self._unlogged_survey(entry, site, CASUALTIES), *map(work.Load, names)], ready
        )

    def _deliver(self, entry: Entry) -> None:
        # Of two who deliver together, either may be named first.
        carrier = next((agent for agent in entry.agents if self._carried[agent]), entry.agents[0])
        entry = entry._replace(agents=(carrier, *(agent for agent in entry.agents if agent != carrier)))
        walker, carried = self._diary.walkers[carrier], self._carried[carrier]
        if entry.place is None and walker.goal is None and not self._has_care(walker.junction):
            hospitals = [site.junction for site in self._briefing.sites.values() if site.hospital]
            nearest = min(
                hospitals, key=lambda each: self._briefing.network.minutes_between(walker.junction, each)
            )
            entry = entry._replace(place=nearest)
            self._remark(entry, "the delivery is taken to be to the nearest hospital")
        site = self._site(entry)
        if not carried:
            self._unlogged_load(entry, site)
        count = len(entry.deed.hurt or ()) or len(carried)
        if count > len(carried):
            self._remark(entry, f"it delivers {count}, but only the {len(carried)} that were loaded count")
        for name in carried[:count]:
            # The rules carry one at a time, so a branch could not finish the unloading of a second.
            times = (entry.started if carrier in self._laden else entry.time, entry.time)
            self._laden.discard(carrier)
            self._diary.work([work.Unload()], (carrier,), site.junction, times, casualty=name)
        del carried[:count]
        self._gather(entry._replace(place=site.junction))

    def _has_care(self, junction: int) -> bool:
        site = self._briefing.site_at.get(junction)
        return bool(site and (site.hospital or site.clinic))

    def _unlogged_load(self, entry: Entry, care: Site) -> None:
        briefing, carrier = self._briefing, entry.agents[0]
        walker = self._diary.walkers[carrier]
        origin = briefing.site_at.get(walker.junction if entry.goal is None else entry.goal)
        if not origin or not origin.population:
            cause = "log the loading, or add 'from site N'"
            raise InputError(f"{agent_in_words(carrier)} has loaded nobody to deliver: {cause}")
        between = briefing.network.minutes_between
        before = between(walker.junction, origin.junction) * briefing.roads.usual
        before += published_minutes(briefing.durations, work.Load).mean
        after = between(origin.junction, care.junction) * briefing.roads.usual
        share = before / (before + after) if before else 0.0
        latest = walker.left if walker.left is not None and entry.goal is None else entry.time
        end = min(walker.free + min(before, (entry.time - walker.free) * share), latest)
        end = max(end, walker.free, self._surveyed.get((origin.name, CASUALTIES), 0.0))
        self._remark(entry, f"a loading at {site_in_words(origin.name)} is taken to have come first")
        left, goal = walker.left, walker.goal
        self._load(entry._replace(agents=(carrier,), place=origin.junction, started=None, time=end))
        if entry.goal is None:
            walker.left, walker.goal = left, goal

    def _move_kit(self, entry: Entry) -> None:
        site, agent, taking = self._site(entry), entry.agents[0], entry.deed.verb is Verb.TAKE_KIT
        trade = next(iter(entry.deed.trades), None if taking else self._kits.get(agent))
        if not trade:
            raise InputError(f"say which kit it is: {listed(list(Trade), 'or')}")
        self._kits[agent] = trade
        self._do(entry, site, [work.PickUp(trade) if taking else work.DropOff(trade)])
