"""What one element of guidance comes to when one subteam takes it up: what they can do, and how fast."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from statistics import fmean
from typing import NamedTuple

from rallypoint.scenarios.guidance.model import Element
from rallypoint.scenarios.rescue.capabilities import (
    ASSIST_LOAD_CRITICAL,
    LOAD_CRITICAL,
    LOAD_SERIOUS,
    MEDICAL,
    SURVEY_INJURED,
    Trade,
)
from rallypoint.scenarios.rescue.estimates import Hands, can, repair_minutes
from rallypoint.scenarios.rescue.model import Problem, Station, TaskKind
from rallypoint.scenarios.settings import Count
from rallypoint.strategies.evaluation.advice.board import Board

INJURY_TRAVEL_MINUTES = 8.0
"""To care and back."""
MEDIC_LIFTS = 0.5
"""The last of a subteam has nobody to help it lift. A medic needs nobody, but is not always the last."""
UNEVEN_LUCK = 0.6
"""Damage and failed attempts part even members whose shares are equal, by this much of their time."""
WAITS_FOR_THE_BUSIEST = 0.6
"""A subteam's time at a site lies this far from its members' mean to its busiest member's."""

_TURN_OFFS = frozenset({"turn_off_gas_sub", "turn_off_power_sub"})


class Piece(NamedTuple):
    """A survey or a problem, in minutes that are weighted by the chance that it is there."""

    alone: tuple[float, ...]
    """By member. Infinite for one who can't do it."""
    jointly: float
    """The agent-minutes of the quickest way that is open to the whole subteam."""


class Stint(NamedTuple):
    minutes: float
    head_start: float
    """How long before the last a member finishes who can't make the next site safe without the others."""


class Errand:
    """`site` is None for an element that the estimate can't follow, such as `task_any`."""

    def __init__(self, board: Board, members: Sequence[str], element: Element) -> None:
        self._board = board
        briefing, allowed = board.briefing, frozenset(element.allowance)
        task = briefing.task(element.task)
        team = [briefing.team[name] for name in members]
        hands = self._hands = tuple(member.capabilities & allowed for member in team)
        self.site = board.number[task.site] if task.site else None
        self.holds = task.kind is TaskKind.HOLD
        self.size = len(members)
        self._dependants = [n for n, member in enumerate(team) if not member.capabilities >= _TURN_OFFS]
        self.carriers = self.lifts = 0.0
        """How many casualties it can take away at a time, and how many of those may be critical."""
        self.kit = next((trade for trade in Trade if element.asks_for(f"pickup_{trade}_kit")), None)
        self.stations: list[tuple[int, float]] = []
        """Each that it may repair, with the chance that what is wrong there is within its skills."""
        self.turning_off = math.inf
        self._stints: dict[tuple[tuple[int, ...], Trade | None], Stint] = {}
        if self.site is None or self.holds:
            return
        site = board.sites[self.site]
        if all(can(hands, hazard.turn_off) for hazard in site.hazards):
            able = sum(any(hazard.turn_off in hand for hazard in site.hazards) for hand in hands)
            self.turning_off = briefing.durations.turn_off.mean * max(len(site.hazards) / max(able, 1), 1)
        if task.kind is TaskKind.SITE and (SURVEY_INJURED in allowed or board.surveyed_from[self.site] == 0):
            self.carriers = self.size * (LOAD_SERIOUS in allowed)
            medics = sum(MEDICAL in member.skills for member in team)
            in_pairs = max(self.size - (1 - MEDIC_LIFTS * bool(medics)), medics)
            self.lifts = (in_pairs if ASSIST_LOAD_CRITICAL in allowed else medics) * (
                LOAD_CRITICAL in allowed
            )
        for number in sorted(board.stations_at[self.site], key=lambda n: not board.stations[n][1].main):
            station = board.stations[number][1]
            if task.station in (None, station.name) and (chance := self._chance(station)):
                self.stations.append((number, chance))

    def stint(self, stations: tuple[int, ...], kit: Trade | None) -> Stint:
        """How long these of its stations take, if each piece goes to whoever would finish it first."""
        if (stations, kit) not in self._stints:
            loads = [0.0] * self.size
            pieces = [piece for number in stations for piece in self._pieces(number, kit)]
            for alone, jointly in sorted(pieces, key=lambda piece: -piece.alone.count(math.inf)):
                end, member = min((loads[member] + minutes, member) for member, minutes in enumerate(alone))
                pair = sorted(range(self.size), key=loads.__getitem__)[:2]
                if jointly < min(alone) and loads[pair[-1]] + jointly / 2 < end:
                    for member in pair:
                        loads[member] += jointly / 2
                else:
                    loads[member] = end
            mean, most = fmean(loads), max(loads)
            head_start = most - min((loads[member] for member in self._dependants), default=most)
            if head_start and all(self._board.stations[number][1].main for number in stations):
                # The specialist is left to it, since the owner lets the helper go once the survey is done.
                head_start = max(head_start, sum(min(*each.alone, most) for each in pieces[self.size :]))
            if self._dependants and self.size > 1:
                head_start = math.hypot(head_start, UNEVEN_LUCK * most)
            self._stints[stations, kit] = Stint(mean + WAITS_FOR_THE_BUSIEST * (most - mean), head_start)
        return self._stints[stations, kit]

    def _chance(self, station: Station) -> float:
        assert self.site is not None
        state, hands = self._board.states[self.site].stations[station.name], self._hands
        if state.faults is not None:
            left = [station.possible[fault.problem] for fault in state.faults if not fault.solved]
            return float(all(_solving(problem, hands, False) < math.inf for problem in left))
        if not can(hands, station.survey) or (
            station.main and not (state.off or can(hands, station.turn_off))
        ):
            return 0.0
        possible = len(station.possible)
        within = sum(_solving(problem, hands, False) < math.inf for problem in station.possible.values())
        counts = (min(count, possible) for count in range(station.damage.low, station.damage.high + 1))
        return fmean(math.comb(within, count) / math.comb(possible, count) for count in counts)

    def _pieces(self, number: int, kit: Trade | None) -> Iterator[Piece]:
        site, station = self._board.stations[number]
        state, hands = self._board.states[site].stations[station.name], self._hands
        if state.faults is None:
            durations = self._board.briefing.durations
            minutes = durations.damage_survey.mean + mishap_minutes(self._board)
            minutes += durations.turn_off.mean * station.main
            alone = tuple(minutes if station.survey in hand else math.inf for hand in hands)
            # Repairs wait for the survey, so a main station's keeps the whole subteam.
            yield from [Piece(alone, minutes)] * (self.size if station.main else 1)
            problems = list(station.possible.values()) if station.damage.high else []
            odds = min(station.damage.mean / max(len(problems), 1), 1)
        else:
            problems, odds = (
                [station.possible[fault.problem] for fault in state.faults if not fault.solved],
                1,
            )
        with_kit = station.main and kit is station.trade
        for problem in problems:
            if (jointly := _solving(problem, hands, with_kit)) < math.inf:
                alone = tuple(odds * _solving(problem, (hand,), with_kit) for hand in hands)
                yield Piece(alone, odds * jointly)


def mishap_minutes(board: Board) -> float:
    """What a survey costs its surveyor in injuries and breakdowns, on average."""
    mishaps, durations = board.briefing.mishaps, board.briefing.durations
    hurt = durations.recover.mean + INJURY_TRAVEL_MINUTES
    return mishaps.injury * hurt + mishaps.breakdown * durations.fix_vehicle.mean


@lru_cache(1 << 16)
def _solving(problem: Problem, hands: Hands, with_kit: bool) -> float:
    """Agent-minutes, as at a station of any trade that has this one problem."""
    return repair_minutes(Station(Trade.GAS, False, 0, {problem.name: problem}, Count(1, 1)), hands, with_kit)
