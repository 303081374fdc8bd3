"""Play a diary's acts into a chronicle, with the outcomes, points and deadlines that follow from them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from rallypoint.scenarios.guidance.words import station_in_words
from rallypoint.scenarios.rescue.model import RescueScenario
from rallypoint.scenarios.words import sentence, site_in_words
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.dice import Dice
from rallypoint.simulator.events import Audience, Ended, Event, Heard, Opened, Scored
from rallypoint.simulator.facts import Whereabouts
from rallypoint.simulator.fieldlog.diary import Ending
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.rescue import events
from rallypoint.simulator.rescue.facts import (
    Delivery,
    Job,
    Responder,
    SiteState,
    everyone_hurt,
    is_restored,
)
from rallypoint.simulator.rescue.jobs import outcome
from rallypoint.simulator.rescue.words import job_in_words
from rallypoint.simulator.rescue.work import Repair
from rallypoint.simulator.strategy import Intent, View


class _Unasked:
    def decide(self, view: View) -> Iterable[Intent]:
        return ()


def stage(scenario: RescueScenario, seed: int, acts: Iterable[Event | Ending]) -> Chronicle:
    """The scenario has the log's pins, so the dice give what the log says."""
    return _Stage(scenario, seed).play(acts)


class _Stage:
    def __init__(self, scenario: RescueScenario, seed: int) -> None:
        self._briefing, self._dice = scenario.briefing, Dice(seed, scenario.pins)
        opening = Mission(scenario, _Unasked(), seed=seed).events
        self._chronicle = Chronicle(each for each in opening if isinstance(each, Opened | events.Drawn))
        self._field = self._chronicle.field
        self._hurt = {casualty.name: casualty for casualty in everyone_hurt(self._field)}
        self._restored: set[str] = set()

    def play(self, acts: Iterable[Event | Ending]) -> Chronicle:
        deadlines = [events.Expired(max(each.deadline, 0.0), each) for each in self._hurt.values()]
        end = self._briefing.minutes
        for act in sorted([*acts, *deadlines], key=lambda act: act.time):
            if act.time > end:
                break
            if isinstance(act, Ending):
                self._finish(act)
            elif isinstance(act, events.Started):
                self._start(act)
            elif not (isinstance(act, events.Expired) and self._field.find(Delivery, act.casualty.name)):
                self._add(act)
        self._add(Ended(end))
        return self._chronicle

    def _add(self, event: Event) -> None:
        """The log is the command post's, so it hears of everything at once."""
        self._chronicle.add(event)
        if event.audience is Audience.WITNESSES:
            self._chronicle.add(Heard(event.time, len(self._chronicle.events) - 1))

    def _start(self, event: events.Started) -> None:
        job = event.job
        if isinstance(job.work, Repair):
            self._use_kit(job, job.work)
        words = sentence(job_in_words(job)) + (event.reason and f" ({event.reason.lower()})")
        self._add(replace(event, reason=words))

    def _use_kit(self, job: Job, repair: Repair) -> None:
        """The repairers' own, one that lies there, or a bystander's. With none, the audit will object."""
        field, site = self._field, self._briefing.sites[job.site or ""]
        station, state = site.stations[repair.station], field.get(SiteState, site.name)
        fault = state.stations[repair.station].fault(repair.problem)
        if not fault or repair.option in fault.kitted:
            return
        if not station.possible[repair.problem].options[repair.option].kit:
            return
        lying = state.kits.get(station.trade, 0) > 0
        near = (
            []
            if lying
            else [w.name for w in field.all(Whereabouts) if w.junction == site.junction and not w.legs]
        )
        holders = [each for each in (*job.agents, *near) if field.get(Responder, each).kit == station.trade]
        if holders or lying:
            giver = (holders or job.agents)[0]
            self._add(events.UsedKit(job.started, giver, site.name, repair, station.trade, bool(holders)))

    def _finish(self, ending: Ending) -> None:
        now, job, name = ending
        if name:
            casualty = self._hurt[name]
            self._add(events.Delivered(now, job, casualty))
            if now <= casualty.deadline:
                self._add(
                    Scored(now, casualty.points, name, f"a casualty from {site_in_words(casualty.site)}")
                )
            return
        self._add(event := outcome(self._briefing, self._dice, self._field, job, now))
        if isinstance(event, events.FoundDamage | events.TriedRepair):
            station = event.station if isinstance(event, events.FoundDamage) else event.repair.station
            for scored in self._newly_restored(now, job.site or "", station):
                self._add(scored)

    def _newly_restored(self, now: float, where: str, name: str) -> Iterator[Scored]:
        sites = self._briefing.sites
        worked = sites[where].stations[name]
        fed = [(site, f"{worked.trade}_substation") for site in sites.values()] if worked.main else []
        for site, name_there in [(sites[where], name), *fed]:
            station, subject = site.stations.get(name_there), f"{site.name}/{name_there}"
            if (
                station
                and subject not in self._restored
                and is_restored(self._briefing, self._field, site, station)
            ):
                self._restored.add(subject)
                what = f"{station_in_words(name_there)} at {site_in_words(site.name)}"
                yield Scored(now, station.points, subject, what)
