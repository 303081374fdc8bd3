"""The factor graph of a team that divides tasks by messages, as its agents declare it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from rallypoint.scenarios.model import Briefing
from rallypoint.scenarios.words import counted, listed, spoken
from rallypoint.simulator.events import Audience, Declared
from rallypoint.simulator.picture import Fact, Picture
from rallypoint.simulator.sheets import Moment, Plot, Series, Stroke


class Proof(NamedTuple):
    """Of the allocation in one connected part of the graph, by the team's own values."""

    value: float
    bound: float
    """No allocation of that part is worth more."""
    nodes: int

    def __str__(self) -> str:
        if self.value >= self.bound - 1e-6:
            return "proven to be the best there is"
        if self.value > 0:
            return f"proven to be worth at least {int(100 * self.value / self.bound)}% of the best"
        return f"proven to be within {self.bound - self.value:.2g} of the best"


class Node(NamedTuple):
    """An agent, or the task at a site. One that has left the graph has no neighbours."""

    name: str
    neighbours: tuple[str, ...] = ()
    parent: str | None = None
    """In the spanning tree."""
    proof: Proof | None = None
    """Only a root has one."""


@dataclass(frozen=True, slots=True)
class Settled(Declared):
    """A node that the agent runs has come to rest. It is not reported, so only the field's picture has it."""

    node: Node

    audience = Audience.NOBODY

    def effects(self, before: Picture) -> tuple[Fact, ...]:
        return (self.node,)


@dataclass(frozen=True, slots=True)
class Proved(Declared):
    """The first proof that a root has for a new allocation."""

    proof: Proof

    def words(self) -> str:
        return f"The allocation among {counted(self.proof.nodes, 'node')} of the graph is {self.proof}"


def explain(moment: Moment, name: str) -> Iterator[str]:
    """The node's place in the graph, and the proof at the root of its tree if there is one yet."""
    nodes = {event.node.name: event.node for event in moment.events if isinstance(event, Settled)}
    if (node := nodes.get(name)) and node.neighbours:
        yield f"Weighs {listed([spoken(each) for each in node.neighbours])}"
        # Nodes settle at different times, so the way up may be broken or go round.
        while node and node.parent:
            node = nodes.pop(node.parent, None)
        if node and node.proof:
            yield f"Its part of the allocation is {node.proof}"


def edges(briefing: Briefing, field: Picture) -> Iterator[tuple[str, str, bool]]:
    """Each agent and site that are linked, and whether the tree keeps the link."""
    for agent in briefing.team:
        if node := field.find(Node, agent):
            for site in node.neighbours:
                other = field.find(Node, site)
                yield agent, site, node.parent == site or bool(other and other.parent == agent)


def value_and_bound(moment: Moment) -> Plot:
    """Summed over the parts of the graph that have a proof."""
    proofs: dict[str, Proof] = {}
    totals: dict[float, tuple[float, float]] = {}
    for event in moment.events:
        if isinstance(event, Settled) and event.node.proof != proofs.get(event.node.name):
            proofs.pop(event.node.name, None)
            if event.node.proof:
                proofs[event.node.name] = event.node.proof
                values, bounds, _ = zip(*proofs.values(), strict=True)
                totals[event.time] = sum(values), sum(bounds)
    times = list(totals)
    series = [
        Series(name, times, [total[side] for total in totals.values()], Stroke.STEPS)
        for side, name in enumerate(("Value", "Proven limit"))
    ]
    return Plot(
        "minute", "worth of the allocation", series, note="By the team's own values, which are not the score."
    )
