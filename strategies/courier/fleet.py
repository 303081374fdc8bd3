"""What all mail robots do alike: answer offers, and make the calls of their round one after another."""

from collections.abc import Callable, Iterable, Iterator
from typing import Protocol

from rallypoint.scenarios.courier.model import CourierBriefing
from rallypoint.scenarios.words import site_in_words, spoken
from rallypoint.simulator.courier.facts import Letter, Round, Stage
from rallypoint.simulator.courier.rules import Decline, Handle
from rallypoint.simulator.facts import Mode, Status, Whereabouts
from rallypoint.simulator.strategy import Intent, Pause, Travel, Turn, View
from rallypoint.strategies.courier.floor import Floor, Offer

Sight = View[CourierBriefing]
Legs = tuple[int, ...]


class Mind(Protocol):
    """What tells one kind of robot from another."""

    def answer(self, view: Sight, offer: Offer) -> Iterable[Intent]:
        """Accept or decline a request that is not yet late."""

    def reflect(self, view: Sight) -> Iterable[Intent]:
        """Take stock, before the next call is chosen."""

    def next_call(self, view: Sight) -> tuple[str, Legs] | None:
        """The letter to see to, and the way there from `view.junction`. None if no way is open."""


class Fleet:
    def __init__(self, make_mind: Callable[[CourierBriefing, str], Mind]) -> None:
        self._make_mind = make_mind
        self._minds: dict[str, Mind] = {}
        self._floor = Floor()

    def command(self, view: Sight) -> Iterator[Intent]:
        return self._floor.command(view)

    def decide(self, view: Sight) -> Iterator[Intent]:
        if view.agent not in self._minds:
            self._minds[view.agent] = self._make_mind(view.briefing, view.agent)
        mind = self._minds[view.agent]
        for offer in (message for message in view.inbox if isinstance(message, Offer)):
            if offer.letter.deadline <= view.now:
                yield Decline(view.agent, offer.letter.name, "it is already late")
            else:
                yield from mind.answer(view, offer)
        yield from mind.reflect(view)
        if not is_handling(view):
            yield from _act(view, mind)


def is_handling(view: Sight) -> bool:
    return view.known.get(Status, view.agent).mode is Mode.WORKING


def legs_ahead(view: Sight) -> Legs:
    """What a traveller means to take after the leg that it is on."""
    legs, head = view.known.get(Whereabouts, view.agent).legs, view.briefing.network.head
    return next((legs[index + 1 :] for index, leg in enumerate(legs) if head[leg] == view.junction), ())


def _act(view: Sight, mind: Mind) -> Iterator[Intent]:
    agent, owes = view.agent, view.known.get(Round, view.agent).calls
    call = mind.next_call(view) if owes else None
    if not view.company:
        if (ahead := legs_ahead(view)) and (not call or call[1] != ahead):
            yield Turn(agent, "Changing course at the next junction")
    elif not owes:
        yield Pause(agent, Mode.IDLE, "No mail to take")
    elif not call:
        yield Pause(agent, Mode.WAITING, "Every way to its next call is closed")
    elif call[1]:
        letter = view.known.get(Letter, call[0])
        errand = "Fetching {} from {}" if letter.stage is Stage.PROMISED else "Taking {} to {}"
        yield Travel(agent, call[1], errand.format(spoken(letter.name), site_in_words(letter.next_site)))
    else:
        yield Handle(agent, call[0])
