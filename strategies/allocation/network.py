"""Peers on an in-memory network with seeded random delays, for tests, experiments and one-off solving."""

from collections import Counter
from collections.abc import Iterable, Mapping
from heapq import heappop, heappush
from math import inf, nextafter
from random import Random

from rallypoint.maps.files import InputError
from rallypoint.strategies.allocation.agent import AgentPeer
from rallypoint.strategies.allocation.dac import agent_peer, task_peer
from rallypoint.strategies.allocation.messages import Message, Phase, Traffic
from rallypoint.strategies.allocation.methods import Method
from rallypoint.strategies.allocation.problem import Agent, Assignment, Problem, Task
from rallypoint.strategies.allocation.quality import Quality
from rallypoint.strategies.allocation.task import TaskPeer

HOP = 1.0
"""The unit of time."""


class Network:
    """Changes take effect at once, and their messages travel as the network is run.

    A message takes a random time within `delays`, but never overtakes another between the same nodes.
    Messages between nodes with the same entry in `hosts` take no time.
    """

    def __init__(
        self,
        problem: Problem,
        method: Method,
        seed: int = 0,
        delays: tuple[float, float] = (HOP / 2, HOP),
        hosts: Mapping[str, str] | None = None,
    ) -> None:
        self.now = 0.0
        self.agents: dict[str, AgentPeer] = {}
        self.tasks: dict[str, TaskPeer] = {}
        self.traffic = Traffic()
        self._method, self._delays, self._hosts = method, delays, hosts or {}
        self._random = Random(seed)
        self._queue: list[tuple[float, int, str, Message | None]] = []
        self._serial = 0
        self._last_arrival: dict[tuple[str, str], float] = {}
        self._alarms: dict[str, float] = {}
        self._held: dict[str, list[Message]] = {}
        self._listed_by: dict[str, dict[str, None]] = {}
        self._past_computation: Counter[Phase] = Counter()
        for agent in problem.agents:
            self.put(agent)
        for task in problem.tasks:
            self.put(task)

    def put(self, node: Agent | Task) -> None:
        """Add an agent or task, or change the one of that name."""
        name = node.name
        if name in (self.tasks if isinstance(node, Agent) else self.agents):
            raise InputError(f"an agent and a task can't both be named {name}")
        if isinstance(node, Agent):
            self._relist(name, node.options)
            if name not in self.agents:
                self.agents[name] = agent_peer(node, self._method, self.now, HOP)
            self._send(self.agents[name], self.agents[name].update(node, self.now))
        else:
            if name not in self.tasks:
                self.tasks[name] = task_peer(node, self._method, self.now, HOP, self._listed_by.get(name, ()))
            self._send(self.tasks[name], self.tasks[name].update(node, self.now))

    def remove(self, name: str) -> None:
        """An agent leaves or a task ends, and says so."""
        farewells = self.agents[name].leave() if name in self.agents else self.tasks[name].end()
        for message in farewells:
            self._post(message)
        self.crash(name)

    def crash(self, name: str) -> None:
        """A node vanishes without a word."""
        self._relist(name, ())
        peer = self.agents.pop(name, None) or self.tasks.pop(name)
        self._past_computation.update(peer.computation)
        self._alarms.pop(name, None)
        # A node that comes back under the same name is told from this one by its time of birth.
        self.now = nextafter(self.now, inf)

    def darken(self, name: str) -> None:
        """Hold up all messages to and from a node."""
        self._held.setdefault(name, [])

    def restore(self, name: str) -> None:
        for message in self._held.pop(name):
            self._carry(message)

    def notice_silence(self, listener: str, silent: str) -> None:
        if peer := self._peer(listener):
            self._send(peer, peer.lose(silent, self.now))

    def step(self) -> bool:
        """Deliver one message or ring one alarm. False if there was none."""
        if not self._queue:
            return False
        time, _, name, message = heappop(self._queue)
        if peer := self._peer(name):
            if message is not None:
                self.now = max(self.now, time)
                self._send(peer, peer.handle((message,), self.now))
            elif self._alarms.get(name) == time:
                del self._alarms[name]
                if peer.due <= time:
                    self.now = max(self.now, time)
                self._send(peer, peer.tick(self.now) if peer.due <= time else [])
        return True

    def settle(self) -> None:
        while self.step():
            pass

    @property
    def problem(self) -> Problem:
        agents = tuple(peer.agent for peer in self.agents.values())
        return Problem(agents, tuple(peer.task for peer in self.tasks.values()))

    @property
    def assignment(self) -> Assignment:
        return {name: peer.task for name, peer in self.agents.items()}

    @property
    def peers(self) -> list[AgentPeer | TaskPeer]:
        return [*self.agents.values(), *self.tasks.values()]

    @property
    def qualities(self) -> list[Quality]:
        """One for each tree whose root has a proof. Their values and bounds add up."""
        return [quality for peer in self.peers if (quality := peer.sketch().quality)]

    @property
    def computation(self) -> Counter[Phase]:
        total = self._past_computation.copy()
        for peer in self.peers:
            total.update(peer.computation)
        return total

    def _peer(self, name: str) -> AgentPeer | TaskPeer | None:
        return self.agents.get(name) or self.tasks.get(name)

    def _relist(self, agent: str, tasks: Iterable[str]) -> None:
        if agent in self.agents:
            for task in self.agents[agent].agent.options:
                del self._listed_by[task][agent]
        for task in tasks:
            self._listed_by.setdefault(task, {})[agent] = None

    def _send(self, peer: AgentPeer | TaskPeer, messages: list[Message]) -> None:
        for message in messages:
            self._post(message)
        if peer.due < self._alarms.get(peer.name, inf):
            self._alarms[peer.name] = peer.due
            self._schedule(peer.due, peer.name, None)

    def _post(self, message: Message) -> None:
        self.traffic.count(message)
        self._carry(message)

    def _carry(self, message: Message) -> None:
        pair = sender, recipient = message.sender, message.recipient
        if self._held and (dark := [name for name in sorted(pair) if name in self._held]):
            self._held[dark[0]].append(message)
            return
        local = self._hosts.get(sender, sender) == self._hosts.get(recipient, recipient)
        delay = 0.0 if local else self._random.uniform(*self._delays)
        arrival = self._last_arrival[pair] = max(self.now + delay, self._last_arrival.get(pair, 0.0))
        self._schedule(arrival, recipient, message)

    def _schedule(self, time: float, name: str, message: Message | None) -> None:
        self._serial += 1
        heappush(self._queue, (time, self._serial, name, message))
