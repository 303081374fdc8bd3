"""What the command post and an aircraft say in a sale. An aircraft tells nothing but amounts of risk."""

from dataclasses import dataclass

from rallypoint.simulator.wildfire.facts import Tasking
from rallypoint.simulator.wildfire.words import percent


@dataclass(frozen=True, slots=True)
class Note:
    sale: int


@dataclass(frozen=True, slots=True)
class Tender(Note):
    """A sale opens, for plans from this step of the mission on. It cancels any earlier one."""

    step: int
    tasking: Tasking

    def __str__(self) -> str:
        return f"Prepare to replan from step {self.step}"


@dataclass(frozen=True, slots=True)
class Offer(Note):
    round: int
    amount: float
    """A price, or else an allowance."""

    def __str__(self) -> str:
        return f"Round {self.round + 1}: {self.amount:.4g}"


@dataclass(frozen=True, slots=True)
class Award(Note):
    round: int

    def __str__(self) -> str:
        return f"Fly your plan of round {self.round + 1}"


@dataclass(frozen=True, slots=True)
class Reply(Note):
    agent: str


@dataclass(frozen=True, slots=True)
class Ready(Reply):
    spent: float
    """By the sale's step."""
    risk: float
    """Of the whole plan that it flies now."""
    bids: bool
    """Whether it has anything left to plan."""

    def __str__(self) -> str:
        return f"Ready: {percent(self.spent)} spent of {percent(self.risk)}"


@dataclass(frozen=True, slots=True)
class Unable(Reply):
    cause: str

    def __str__(self) -> str:
        return f"Unable: {self.cause}"


@dataclass(frozen=True, slots=True)
class Bid(Reply):
    round: int
    demand: float

    def __str__(self) -> str:
        return f"Round {self.round + 1}: I would take {percent(self.demand)}"


@dataclass(frozen=True, slots=True)
class Confirmed(Reply):
    def __str__(self) -> str:
        return "Flying the new plan"
