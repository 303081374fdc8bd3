"""What a repair reasoner is asked and what it answers. Times are minutes from now.

These are named tuples, not dataclasses, because they are built and hashed at every decision.
"""

from typing import NamedTuple, Protocol

from rallypoint.scenarios.rescue.model import Order


class Action(NamedTuple):
    capability: str
    minutes: float
    failure: float
    """The chance that one attempt fails. It may be tried again, and earlier successes stand."""


class Option(NamedTuple):
    """One way to solve a problem. Only one option of a problem may have actions running.

    Actions done together start at once on different workers, hold them all for as long as the longest
    takes, and fail if any fails. Actions in any order may also run side by side.
    """

    order: Order
    actions: tuple[Action, ...]
    kit: str | None = None
    """The kind of kit that starting it uses up. None if it needs none, or has had it already."""
    done: frozenset[int] = frozenset()
    """The actions that have succeeded."""
    running: tuple[tuple[int, float], ...] = ()
    """Each action under way, with the minutes expected until it ends."""


class Problem(NamedTuple):
    """Solved by any one of its options."""

    options: tuple[Option, ...]
    solved: bool = False


class Task(NamedTuple):
    """Earns its value once all its problems are solved."""

    problems: tuple[Problem, ...]
    value: float = 1.0


class Worker(NamedTuple):
    capabilities: frozenset[str]
    free_in: float
    """0 for one who is here and idle. Any other is busy or on the way."""


class Situation(NamedTuple):
    tasks: tuple[Task, ...]
    workers: tuple[Worker, ...]
    kits: tuple[tuple[str, int], ...] = ()
    """How many kits of each kind are at hand."""


class Start(NamedTuple):
    """Actions of one option to start now, each by the worker in the same place. All are indices."""

    task: int
    problem: int
    option: int
    actions: tuple[int, ...]
    workers: tuple[int, ...]


class RepairReasoner(Protocol):
    def assign(self, situation: Situation) -> tuple[Start, ...]:
        """What the idle workers should start now, with at most one `Start` for a problem.

        A worker may be left to wait, but never while all are idle and could get on with something.
        Problems that these workers can't finish are ignored, and options they can't complete aren't begun.
        """
