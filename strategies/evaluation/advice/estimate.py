"""A plan's likely points, some hundreds of times quicker than one real run, and with no dice.

Each subteam moves as one body and takes expected times. Casualties are a fluid, taken away a round trip at a
time, the most urgent first. Subteams meet in what they leave for each other: a site made safe, casualties
still waiting, repairs under way, a clinic opened. The constants were fitted to real runs.
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from math import inf
from statistics import fmean
from typing import NamedTuple

from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.simulator.rescue.facts import Responder
from rallypoint.strategies.evaluation.advice.board import Board
from rallypoint.strategies.evaluation.advice.errands import Errand, mishap_minutes
from rallypoint.strategies.evaluation.advice.plans import Plan, Repertoire, Subteam

BLUR = 0.25
"""Nobody knows just when late work will end, so its points fade over this share of the time that is left."""
MARGIN_MINUTES = 4.0
"""How long before its deadline a casualty must be due, to count as saved."""
DRIFT = 0.07
"""The margin grows by this share of the time from now, since later times are less sure."""
QUEUEING = 0.1
"""And by this share of the time spent at the site, since real deadlines come in bunches."""
OPENING_MINUTES = 1.0
"""How long after its repairs should end a clinic is counted on."""
HAUL_PACE, REPAIR_PACE = 0.9, 0.82
LIFTING = 1.3
"""The loads by which a round trip is longer if some must first help with a critical casualty."""
PART_ROUND = 0.95
"""A round trip that needs a share of the subteam costs it that share, raised to this power."""
SPARE_HANDS = 0.5
"""Of the time of those whom a round trip leaves behind, the share that goes into any repairs there."""
HELP = 1.0
"""Of its own speed, what a subteam adds to repairs that another has begun."""
SAFE_HEAD_START = 0.4
SCATTERING, SCATTERING_AT_A_CLINIC = 0.7, 4.0
"""One who runs ahead, and can't make the next site safe, loses patience and drops element after element.

That costs its subteam this many minutes for each by which the head start exceeds the safe share of its
patience. It costs more at a clinic, which may then never open.
"""
LEAST_CASUALTIES = 0.1
MOST_CREWS_KEPT = 2000


class Crew:
    """What holds for some agents together in every plan."""

    def __init__(self, board: Board, members: tuple[str, ...], arrivals: dict[str, list[float]]) -> None:
        by_site = zip(*(arrivals[member] for member in members), strict=True)
        self.first_trips = [(fmean(each) + max(each)) / 2 - board.now for each in by_site]
        self.kit = next((kit for member in members if (kit := board.known.get(Responder, member).kit)), None)
        self.errands: dict[int, Errand] = {}


class Estimate:
    def __init__(self, board: Board, repertoire: Repertoire) -> None:
        self.board, self.repertoire = board, repertoire
        self.arrivals = {agent: board.arrivals_of(agent) for agent in board.briefing.team}
        self.blur = BLUR * (board.briefing.minutes - board.now) + 1
        self.horizon = board.briefing.minutes + self.blur / 2
        durations = board.briefing.durations
        self.survey = durations.casualty_survey.mean + mishap_minutes(board) / 2
        self.load, self.unload, self.pickup = durations.load.mean, durations.unload.mean, durations.kit.mean
        self.patience = board.briefing.doctrine.patience
        self.critical_floors = [crowd.first for crowd in board.critical]
        self.serious_floors = [crowd.first for crowd in board.serious]
        self._crews: dict[tuple[str, ...], Crew] = {}

    def points(self, plan: Plan) -> float:
        """From now on."""
        return Rehearsal(self, plan).points

    def crew(self, members: tuple[str, ...]) -> Crew:
        if members not in self._crews:
            if len(self._crews) > MOST_CREWS_KEPT:
                self._crews.clear()
            self._crews[members] = Crew(self.board, members, self.arrivals)
        return self._crews[members]


class HeadStart(NamedTuple):
    """One of a subteam comes early to a site that it can't make safe without the others."""

    subteam: Subteam
    place: int
    """In its queue."""
    site: int
    arrival: float
    minutes: float


@dataclass(slots=True)
class _Party:
    """A subteam on its way through a rehearsal."""

    time: float
    trips: list[float]
    """The minutes from where it is to each site."""
    kit: Trade | None
    site: int = 0
    care: int = 0
    at_care: float = 0.0
    """The share of it that goes on from that place of care, though `time` has them all back at the site."""
    spare: float = 0.0
    head_start: float = 0.0


@dataclass(slots=True)
class _Repairs:
    stations: tuple[int, ...]
    end: float
    speed: float
    """The share of the whole that is done in a minute."""


class Rehearsal:
    """One plan, played through. Each subteam is a generator that gives way whenever its time moves on."""

    def __init__(self, estimate: Estimate, plan: Plan) -> None:
        board = self._board = estimate.board
        self._estimate = estimate
        self.points = 0.0
        self.head_starts: list[HeadStart] = []
        self.open_from = board.open_from.copy()
        self._safe_from, self._surveyed_from = board.safe_from.copy(), board.surveyed_from.copy()
        self._critical, self._serious = estimate.critical_floors.copy(), estimate.serious_floors.copy()
        """By site, the earliest deadline of those who are left."""
        self._repaired = board.repaired.copy()
        """By station, the chance that it is, once the work on it ends."""
        self._ends = dict.fromkeys(board.awaiting_supply, board.now)
        self._repairs: dict[int, _Repairs] = {}
        self._supplied_from, self._kits = board.supplied_from.copy(), board.kits.copy()
        turns = [(board.now, number, self._work(subteam)) for number, subteam in enumerate(plan)]
        while turns:
            _, number, work = turns[0]
            if (time := next(work, None)) is None:
                heapq.heappop(turns)
            else:
                heapq.heapreplace(turns, (time, number, work))
        for number, end in self._ends.items():
            station = board.stations[number][1]
            if (spare := estimate.horizon - max(end, self._supplied_from[station.trade])) > 0:
                self.points += station.points * self._repaired[number] * min(spare / estimate.blur, 1.0)

    def points_left(self, site: int) -> float:
        """At the site, that this plan makes no try for."""
        board = self._board
        crowds = (board.critical[site], self._critical[site]), (board.serious[site], self._serious[site])
        hurt = sum(
            max(each.last - max(floor, board.now), 0) * each.density * each.points for each, floor in crowds
        )
        return hurt + sum(
            board.stations[n][1].points * (1 - self._repaired[n]) for n in board.stations_at[site]
        )

    def _work(self, subteam: Subteam) -> Iterator[float]:
        estimate, travel = self._estimate, self._board.travel
        crew = estimate.crew(subteam.members)
        party = _Party(self._board.now, crew.first_trips, crew.kit)
        for place, (element, until) in enumerate(subteam.queue):
            if not (errand := crew.errands.get(element)):
                errand = Errand(self._board, subteam.members, estimate.repertoire.elements[element])
                crew.errands[element] = errand
            if (site := errand.site) is None or party.time >= until:
                continue
            arrival = party.time + party.trips[site]
            if party.at_care:
                from_care = travel[party.care]
                arrival += party.at_care * (from_care[site] - from_care[party.site] - party.trips[site])
            rescues = self._has_casualties(errand, site, arrival)
            if rescues or errand.kit or errand.holds or self._has_repairs(errand, arrival):
                if arrival > estimate.horizon:
                    return
                party.time, party.site, party.trips = arrival, site, travel[site]
                party.at_care = party.spare = 0.0
                yield arrival
                if self._safe_from[site] == inf and (rescues or errand.stations):
                    if party.head_start:
                        self.head_starts.append(HeadStart(subteam, place, site, arrival, party.head_start))
                    yield from self._make_safe(party, errand)
                party.head_start = 0.0
                yield from self._visit(party, errand, rescues, until)

    def _has_casualties(self, errand: Errand, site: int, time: float) -> bool:
        critical, serious = self._board.critical[site].last - 0.01, self._board.serious[site].last - 0.01
        return (errand.lifts > 0 and critical > time and critical > self._critical[site]) or (
            errand.carriers > 0 and serious > time and serious > self._serious[site]
        )

    def _has_repairs(self, errand: Errand, time: float) -> bool:
        for number, chance in errand.stations:
            if chance > self._repaired[number] or self._ends.get(number, 0.0) > time:
                return True
        return False

    def _make_safe(self, party: _Party, errand: Errand) -> Iterator[float]:
        patience = self._estimate.patience
        if errand.turning_off < inf:
            risk = SCATTERING_AT_A_CLINIC if party.site in self._board.shut_clinics else SCATTERING
            party.time += risk * max(party.head_start - patience * SAFE_HEAD_START, 0.0)
            self._safe_from[party.site] = party.time + errand.turning_off
        else:
            yield party.time + patience / 4

    def _visit(self, party: _Party, errand: Errand, rescues: bool, until: float) -> Iterator[float]:
        site = party.site
        if errand.holds:
            party.time = max(party.time, until)
        if errand.kit and self._kits.get((site, errand.kit), 0) > 0:
            self._kits[site, errand.kit] -= errand.size
            party.time, party.kit = party.time + self._estimate.pickup, errand.kit
        if self._safe_from[site] == inf:
            return
        party.time = max(party.time, self._safe_from[site])
        if rescues:
            yield from self._rescue(party, errand, until)
        if errand.stations and party.time < until and (repairs := self._repair(party, errand, until)):
            party.at_care = 0.0
            yield repairs.end
            # Others may have come to help meanwhile.
            party.time = min(repairs.end, until)

    def _rescue(self, party: _Party, errand: Errand, until: float) -> Iterator[float]:
        estimate, board, site = self._estimate, self._board, party.site
        if self._surveyed_from[site] == inf:
            self._surveyed_from[site] = party.time + estimate.survey
        time, party.kit = max(party.time, self._surveyed_from[site]), None
        _, critical_last, critical_density, critical_points = board.critical[site]
        _, serious_last, serious_density, serious_points = board.serious[site]
        size, lifts, carriers, load = errand.size, errand.lifts, errand.carriers, estimate.load
        while time < until:
            for haul, care in board.cares[site]:  # noqa: B007
                if self.open_from[care] <= time + load:
                    break
            trip = load + haul * HAUL_PACE + estimate.unload
            margin = MARGIN_MINUTES + DRIFT * (time - board.now) + QUEUEING * (time - party.time)
            due, critical, serious = time + trip + margin, 0.0, 0.0
            if lifts and (floor := max(self._critical[site], due)) < critical_last:
                critical = min((critical_last - floor) * critical_density, lifts)
                self._critical[site] = floor + critical / critical_density
            if carriers and (floor := max(self._serious[site], due)) < serious_last:
                serious = min((serious_last - floor) * serious_density, carriers - critical)
                self._serious[site] = floor + serious / serious_density
            if (taken := critical + serious) < LEAST_CASUALTIES or (
                left := estimate.horizon - time - trip
            ) < 0:
                break
            points = critical * critical_points + serious * serious_points
            self.points += points if left > estimate.blur else points * left / estimate.blur
            lifting = critical / lifts if critical else 0.0
            busy = max(taken / size, lifting) ** PART_ROUND
            minutes = trip + board.travel[care][site] * HAUL_PACE
            time += busy * minutes + (LIFTING * load * lifting if taken > 1 else 0.0)
            party.spare += SPARE_HANDS * (busy - taken / size) * minutes
            party.care, party.at_care = care, min(party.at_care + taken / size, 1.0)
            yield time
        party.time = time

    def _repair(self, party: _Party, errand: Errand, until: float) -> _Repairs | None:
        """Begin on the stations that nobody has, or else help with those under way."""
        time, repaired, ends = party.time, self._repaired, self._ends
        if left := [each for each in errand.stations if each[1] > repaired[each[0]]]:
            numbers = tuple([number for number, _ in left])
            minutes, party.head_start = errand.stint(numbers, party.kit)
            minutes = max(minutes * REPAIR_PACE - party.spare, minutes * REPAIR_PACE / 2)
            for place, (number, chance) in enumerate(left, 1):
                # Members work side by side, so even the first station takes a good part of the whole time.
                if (end := time + minutes * (1 + place / len(left)) / 2) <= until:
                    repaired[number], ends[number] = chance, end
            self._repairs[party.site] = _Repairs(numbers, time + minutes, 1 / (minutes + 0.01))
        elif (theirs := self._repairs.get(party.site)) and theirs.end > time:
            numbers = tuple([number for number, _ in errand.stations if number in theirs.stations])
            minutes = errand.stint(numbers, party.kit).minutes * REPAIR_PACE
            added = HELP * len(numbers) / len(theirs.stations) / (minutes + 0.01)
            share = theirs.speed / (theirs.speed + added)
            theirs.end, theirs.speed = time + (theirs.end - time) * share, theirs.speed + added
            ends |= {n: time + (ends[n] - time) * share for n in theirs.stations if ends.get(n, 0.0) > time}
        else:
            return None
        if party.site in self._board.key_sites:
            self._open_up()
        return self._repairs[party.site]

    def _open_up(self) -> None:
        """Note when each trade is supplied, and so when each clinic opens."""
        board, repaired, ends = self._board, self._repaired, self._ends
        for trade, number in board.broken_mains.items():
            if repaired[number] == 1:
                self._supplied_from[trade] = ends[number]
        if (supplied := max(self._supplied_from.values())) < inf:
            for clinic, needed in board.shut_clinics.items():
                if all([repaired[number] == 1 for number in needed]):  # noqa: C419, as a list is quicker.
                    last = max([supplied, *[ends.get(number, 0.0) for number in needed]])
                    self.open_from[clinic] = last + OPENING_MINUTES
