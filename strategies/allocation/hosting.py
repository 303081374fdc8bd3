"""Peers on a mission's data link. Each tablet runs its agent's peer, and those of the tasks it hosts."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from zlib import crc32

from rallypoint.maps.shared import Shared
from rallypoint.scenarios.model import Briefing
from rallypoint.scenarios.words import counted
from rallypoint.simulator.facts import Contact
from rallypoint.simulator.picture import Picture
from rallypoint.simulator.strategy import Alarm, Declare, Intent, Send, View
from rallypoint.simulator.web import Node, Proof, Proved, Settled
from rallypoint.strategies.allocation.agent import AgentPeer
from rallypoint.strategies.allocation.dac import agent_peer, task_peer
from rallypoint.strategies.allocation.messages import Message
from rallypoint.strategies.allocation.methods import Method
from rallypoint.strategies.allocation.problem import Agent, Task
from rallypoint.strategies.allocation.task import TaskPeer

SHORTEST_HOP_MINUTES = 0.001
PARKING_MINUTES = 1.0
"""How long a message waits for a task that its host has not heard of yet."""


@dataclass(frozen=True, slots=True)
class Packet(Shared):
    """All that one tablet's peers have for another's at one moment."""

    messages: tuple[Message, ...]
    about: tuple[tuple[str, str], ...]
    """The edges that they go along, each as an agent and a task."""

    def __str__(self) -> str:
        return counted(sum(len(message.notes) for message in self.messages), "allocation note")


def is_silent(known: Picture, agent: str) -> bool:
    return known.get(Contact, agent).lost_at is not None


def by_lot(task: str, agents: Iterable[str]) -> list[str]:
    """An order of hosts that everyone works out alike, and that spreads the tasks evenly."""
    return sorted(agents, key=lambda agent: crc32(f"{agent}/{task}/{agent}".encode()))


class Tablet:
    """Call `brief` when the agent has thought again about its options, and `exchange` at every decision."""

    def __init__(self, name: str, briefing: Briefing, method: Method) -> None:
        self._name, self._method = name, method
        self._hop = self.hop_of(briefing)
        self._own: AgentPeer | None = None
        self._hosted: dict[str, TaskPeer] = {}
        self._hosts: dict[str, str] = {}
        self._contact: Contact | None = None
        self._silent: frozenset[str] = frozenset()
        self._outbox: list[Message] = []
        self._parked: list[tuple[float, Message]] = []
        self._alarm = math.inf
        self._stirred: dict[str, None] = {}
        self._declared: dict[str, Node] = {}
        self._proved: dict[str, Proof] = {}

    @staticmethod
    def hop_of(briefing: Briefing) -> float:
        """The longest that a message usually takes: a little more than up to the post and down again."""
        return max(2.2 * briefing.link.delay_seconds / 60, SHORTEST_HOP_MINUTES)

    @property
    def task(self) -> str | None:
        """What the team has allotted to this agent."""
        return self._own.task if self._own else None

    @property
    def is_deciding(self) -> bool:
        return bool(self._own and self._own.due < math.inf)

    def brief(
        self,
        view: View,
        agent: Agent | None,
        doing: str | None,
        hosts: Mapping[str, str],
        hosted: Sequence[Task],
        team: Collection[str],
    ) -> None:
        """Take the agent's options, if it takes part, and the tasks that it hosts.

        `hosts` names the host of each open task that the agent lists or hosted before, and `team` is all who
        may list a task. With the agent in a dead zone, every peer stops and the others take over its tasks.
        """
        now, contact = view.now, view.known.get(Contact, self._name)
        takes_over = self._contact is not None and contact != self._contact
        if takes_over:
            self._stirred |= dict.fromkeys((self._name, *self._hosted))
            self._own, self._hosted, self._outbox = None, {}, []
        self._contact = contact
        if contact.lost_at is not None:
            return
        silent = frozenset(each for each in team if is_silent(view.known, each))
        self._mourn(silent - self._silent, now)
        moved = {task for task, host in hosts.items() if self._hosts.get(task, host) != host}
        self._silent = silent
        self._hosts |= hosts
        self._host(hosted, hosts, [each for each in team if each not in silent], moved, takes_over, now)
        self._take_part(agent, doing, now)

    def exchange(self, view: View) -> Iterator[Intent]:
        """Take in the packets that have come, let the peers think, and send what they have to say."""
        now = view.now
        post = [message for packet in view.inbox if isinstance(packet, Packet) for message in packet.messages]
        if self._parked:
            post[:0] = self._unpark(now)
        for peer in self._peers():
            if peer.due <= now:
                self._note(peer.name, peer.tick(now))
        away: dict[str, list[Message]] = {}
        while post or self._outbox:
            self._deliver(post, now)
            post, outbox, self._outbox = [], self._outbox, []
            for message in outbox:
                to = self._hosts.get(message.recipient, message.recipient)
                (post if to == self._name else away.setdefault(to, [])).append(message)
        for to, messages in away.items():
            edges = [
                (self._name, m.recipient) if m.sender == self._name else (to, m.sender) for m in messages
            ]
            yield Send(self._name, to, Packet(tuple(messages), tuple(dict.fromkeys(edges))))
        yield from self._declare(now)
        due = min((peer.due for peer in self._peers()), default=math.inf)
        if due < math.inf and not now < self._alarm <= due + self._hop:
            self._alarm = max(due, now + self._hop / 100)
            yield Alarm(self._name, self._alarm)

    def close(self, now: float) -> Iterator[Intent]:
        """Stop every peer without a word, as all the other tablets do at the same time."""
        self._stirred |= dict.fromkeys(self._declared)
        self._own, self._hosted = None, {}
        yield from self._declare(now)

    def _peers(self) -> list[AgentPeer | TaskPeer]:
        return [self._own, *self._hosted.values()] if self._own else [*self._hosted.values()]

    def _peer(self, name: str) -> AgentPeer | TaskPeer | None:
        return self._own if name == self._name else self._hosted.get(name)

    def _note(self, name: str, messages: list[Message]) -> None:
        self._outbox += messages
        self._stirred[name] = None

    def _mourn(self, fallen: Collection[str], now: float) -> None:
        """Go on without the agents who have just fallen silent, and without the tasks that they hosted."""
        for agent in sorted(fallen):
            for peer in self._hosted.values():
                self._note(peer.name, peer.lose(agent, now))
        if self._own and fallen:
            for task in self._own.agent.options:
                if self._hosts[task] in fallen:
                    self._note(self._name, self._own.lose(task, now))

    def _host(
        self,
        tasks: Sequence[Task],
        hosts: Mapping[str, str],
        team: Sequence[str],
        moved: Collection[str],
        takes_over: bool,
        now: float,
    ) -> None:
        kept = {task.name for task in tasks}
        for name in [name for name in self._hosted if name not in kept]:
            peer = self._hosted.pop(name)
            self._note(name, [] if name in hosts else peer.end())
        for task in tasks:
            if task.name not in self._hosted:
                # Agents greet a new task themselves. One that has moved must call, not knowing who lists it.
                callees = team if takes_over or task.name in moved else ()
                self._hosted[task.name] = task_peer(task, self._method, now, self._hop, callees)
            elif self._hosted[task.name].task is task:
                continue
            self._note(task.name, self._hosted[task.name].update(task, now))

    def _take_part(self, agent: Agent | None, doing: str | None, now: float) -> None:
        if agent and not self._own:
            self._own = agent_peer(agent, self._method, now, self._hop, doing)
        elif agent and self._own and agent != self._own.agent:
            self._note(self._name, self._own.update(agent, now))
        elif self._own and not agent:
            self._note(self._name, self._own.leave())
            self._own = None

    def _deliver(self, messages: Iterable[Message], now: float) -> None:
        batches: dict[str, list[Message]] = {}
        for message in messages:
            batches.setdefault(message.recipient, []).append(message)
        for name, batch in batches.items():
            if peer := self._peer(name):
                self._note(name, peer.handle(batch, now))
            elif name != self._name:
                self._parked += [(now, message) for message in batch]

    def _unpark(self, now: float) -> list[Message]:
        ready = [message for _, message in self._parked if message.recipient in self._hosted]
        self._parked = [
            (since, message)
            for since, message in self._parked
            if message.recipient not in self._hosted and now < since + PARKING_MINUTES
        ]
        return ready

    def _declare(self, now: float) -> Iterator[Intent]:
        """Put each node that has come to rest on the record, if it differs from what is there."""
        for name in list(self._stirred):
            peer = self._peer(name)
            if peer and peer.due < math.inf:
                continue
            del self._stirred[name]
            node = _node(peer) if peer else Node(name)
            if node != self._declared.get(name, Node(name)):
                self._declared[name] = node
                yield Declare(self._name, Settled(now, self._name, node))
                if node.proof and node.neighbours and str(node.proof) != str(self._proved.get(name)):
                    self._proved[name] = node.proof
                    yield Declare(self._name, Proved(now, self._name, node.proof))


def _node(peer: AgentPeer | TaskPeer) -> Node:
    sketch = peer.sketch()
    quality = sketch.quality
    proof = (
        Proof(quality.value, quality.bound, quality.nodes) if quality and quality.bound < math.inf else None
    )
    return Node(peer.name, tuple(sorted(sketch.weights)), sketch.parent, proof)
