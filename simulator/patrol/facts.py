"""What can be known on a patrol. The command post has all of it but the attacks to come."""

from typing import NamedTuple

from rallypoint.simulator.patrol.mixes import Mix
from rallypoint.simulator.picture import Picture

TERMS = "terms"
NEGLIGIBLE = 1e-6
"""As a share of what is expected."""


def serial(number: int) -> str:
    """The name of a numbered fact. Such names sort in order."""
    return f"{number:06}"


class Terms(NamedTuple):
    """What the commander's orders add up to. Each order makes a new edition."""

    units: tuple[str, ...]
    values: tuple[tuple[str, float], ...]
    entries: tuple[str, ...] = ()
    pinned: tuple[str, ...] = ()
    forbidden: tuple[str, ...] = ()
    priced: bool = False
    """Whether further units are to be priced, however long that takes."""
    edition: int = 0
    name: str = TERMS


class Attack(NamedTuple):
    site: str
    legs: tuple[int, ...] = ()
    """The way there from an entry, where there are checkpoints."""
    circumvented: tuple[str, ...] = ()


class Threat(NamedTuple):
    """An attack, its chance of being stopped, and what each side can expect from it."""

    attack: Attack
    stopped: float
    defender: float
    attacker: float


class Solution(NamedTuple):
    """A strategy's mix, and its claims for it. Utilities are the defender's, for one attack."""

    mix: Mix
    expected: float
    bound: float
    """No mix gets more."""
    solved: str
    prices: tuple[tuple[str, tuple[float, ...]], ...] = ()
    """For each crew, what could be expected with one more of its units, two more, and so on."""

    @property
    def is_best(self) -> bool:
        return self.bound - self.expected <= NEGLIGIBLE * abs(self.expected)


class Plan(NamedTuple):
    """It is named for the edition of its terms."""

    name: str
    terms: Terms
    solution: Solution
    threats: tuple[Threat, ...]
    """The attacker's best on each target. The one that he prefers comes first."""
    worst_tie: float
    """What the defender can expect if the attacker breaks his ties out of spite."""


class Posting(NamedTuple):
    agent: str
    post: str


class Shift(NamedTuple):
    name: str
    plan: str
    postings: tuple[Posting, ...]

    def post_of(self, agent: str) -> str | None:
        return next((post for unit, post in self.postings if unit == agent), None)


class Duty(NamedTuple):
    """At how many of its post's stops a unit has called, in the last shift in which it called at any."""

    name: str
    shift: int = 0
    stops: int = 0


class Outcome(NamedTuple):
    """A shift's attack."""

    name: str
    attack: Attack
    stopped_by: str | None
    utility: float
    late: int
    """How many posts were not yet held."""


def latest_plan(known: Picture) -> Plan | None:
    return next(reversed(known.all(Plan)), None)


def stops_made(known: Picture, agent: str, shift: int) -> int:
    duty = known.get(Duty, agent)
    return duty.stops if duty.shift == shift else 0


def mean_utility(known: Picture) -> float:
    outcomes = known.all(Outcome)
    return sum(outcome.utility for outcome in outcomes) / max(len(outcomes), 1)
