"""The paper's Floor agent, at the command post: it offers each request to one robot after another."""

from collections.abc import Iterator
from dataclasses import dataclass

from rallypoint.scenarios.courier.model import CourierBriefing
from rallypoint.scenarios.words import spoken
from rallypoint.simulator.courier.facts import DESK, Desk, Letter, Round, Stage, letter_name
from rallypoint.simulator.courier.rules import Adjust, TurnAway
from rallypoint.simulator.facts import Contact, Whereabouts
from rallypoint.simulator.strategy import POST, Intent, Send, View
from rallypoint.strategies.cbr.promises import Confidence

MOST_ASKED = 5
"""If so many of the best placed robots decline, the rest would too."""


@dataclass(frozen=True, slots=True)
class Offer:
    letter: Letter
    confidence: float

    def __str__(self) -> str:
        return f"Can you take {spoken(self.letter.name)}?"


class Floor:
    """Only one robot holds an offer at a time, so no letter is promised twice."""

    def __init__(self) -> None:
        self._taken_in = 0
        self._asked: dict[str, int] = {}
        """For each request that is not settled, how many robots it has been offered to."""

    def command(self, view: View[CourierBriefing]) -> Iterator[Intent]:
        self._take_in(view)
        for name, asked in list(self._asked.items()):
            letter = view.known.get(Letter, name)
            if letter.late or letter.is_kept:
                del self._asked[name]
                yield from _adapt(view.known.get(Desk, DESK), letter)
            elif letter.stage is Stage.OFFERED and asked <= len(letter.refusals):
                if robot := _next_to_ask(view, letter):
                    self._asked[name] = len(letter.refusals) + 1
                    yield Send(POST, robot, Offer(letter, view.known.get(Desk, DESK).confidence))
                else:
                    del self._asked[name]
                    yield TurnAway(POST, name)

    def _take_in(self, view: View[CourierBriefing]) -> None:
        """On taking over a mission, what is already settled is left alone."""
        requests = view.known.get(Desk, DESK).requests
        for number in range(self._taken_in, requests):
            letter = view.known.get(Letter, letter_name(number + 1))
            if letter.stage is Stage.OFFERED or (letter.is_owed and not letter.late):
                self._asked[letter.name] = 0
        self._taken_in = requests


def _adapt(desk: Desk, letter: Letter) -> Iterator[Adjust]:
    level = Confidence(desk.confidence, desk.target).after(kept=letter.is_kept).level
    if level != desk.confidence:
        yield Adjust(POST, level)


def _next_to_ask(view: View[CourierBriefing], letter: Letter) -> str | None:
    """Of those in contact, the one that by the map could be at the pick-up first, after all that it owes."""
    if len(letter.refusals) >= MOST_ASKED:
        return None
    known, briefing, declined = view.known, view.briefing, {robot for robot, _ in letter.refusals}

    def minutes_away(robot: str) -> float:
        here, minutes, loaded = known.get(Whereabouts, robot).junction, 0.0, set()
        for call in (*(known.get(Letter, name) for name in known.get(Round, robot).calls), letter):
            there = briefing.sites[call.destination if call.name in loaded else call.next_site].junction
            here, minutes = there, minutes + briefing.network.minutes_between(here, there)
            loaded.add(call.name)
        return minutes

    robots = (
        each for each in briefing.team if each not in declined and known.get(Contact, each).lost_at is None
    )
    return min(robots, key=minutes_away, default=None)
