"""What can be known in a flood. A site calls at most once, so its task goes by its name."""

from collections.abc import Iterator
from typing import NamedTuple

from rallypoint.simulator.picture import Picture


class Call(NamedTuple):
    """A task, as the site's people describe it to the command post."""

    name: str
    time: float
    deadline: float
    workload: float
    points: int


class Effort(NamedTuple):
    """How the work at a site stood when its crews last changed."""

    name: str
    left: float
    since: float
    agents: tuple[str, ...] = ()
    done: bool = False

    def left_at(self, time: float) -> float:
        return max(self.left - len(self.agents) * (time - self.since), 0.0)


class Duty(NamedTuple):
    """The commander's standing orders for one crew."""

    name: str
    on: bool = True
    pin: str | None = None
    bans: tuple[str, ...] = ()


class Priority(NamedTuple):
    """How many times its points a task counts for when crews are allocated. The score takes no notice."""

    name: str
    factor: float


class Goal(NamedTuple):
    """The task that a crew has said it is taking."""

    name: str
    site: str | None = None


BULLETIN = "bulletin"


class Bulletin(NamedTuple):
    """Its number rises with each call, loss and order, so that a crew sees at a glance that there is news."""

    number: int = 0
    name: str = BULLETIN


def effort_at(known: Picture, call: Call) -> Effort:
    return known.find(Effort, call.name) or Effort(call.name, call.workload, call.time)


def priority_of(known: Picture, site: str) -> float:
    priority = known.find(Priority, site)
    return priority.factor if priority else 1.0


def is_open(known: Picture, call: Call, now: float) -> bool:
    return now < call.deadline and not effort_at(known, call).done


def open_calls(known: Picture, now: float) -> Iterator[Call]:
    return (call for call in known.all(Call) if is_open(known, call, now))
