"""The best answer and the tightest bound so far, for each connected part of a problem."""

import numpy as np

from rallypoint.strategies.dcop.graph import Cycle, Graph
from rallypoint.strategies.dcop.layout import sums
from rallypoint.strategies.dcop.problem import Floats, Ints

ROUNDING = 1e-15
"""Added to a bound, as a share of the size of all the rewards, to cover what floating point loses."""
CLOSED = 1e-9
"""A gap counts as none below this share of the value, plus a thousand times this of the least step."""


class Best:
    """It starts with each variable at its own best, and with every factor at its best for a bound."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._slack = ROUNDING * graph.rewards.magnitude / max(graph.parts, 1)
        self._negligible = 1000 * CLOSED * float(graph.rewards.steps.min())
        self.choices = graph.slots.argmax(graph.own)
        self.values = graph.total(*graph.shares(self.choices))
        most = graph.factor_max(graph.replies(np.zeros(graph.wires.cells), graph.blocks))
        self.bounds = graph.total(graph.slots.max(graph.own), most)
        self._last: dict[int, bytes] = {}
        self.changes = 0
        """Rises whenever a value or a bound improves."""

    @property
    def open(self) -> np.ndarray:
        """For each part, whether a better answer might exist."""
        return self.bounds - self.values > CLOSED * abs(self.values) + self._negligible

    def take(self, cycle: Cycle) -> None:
        for rule, candidate in enumerate(cycle.candidates):
            # A method that has settled shows the same candidate again and again.
            if self._last.get(rule) != (key := candidate.tobytes()):
                self._last[rule] = key
                self.consider(candidate)
        if cycle.bounds is not None:
            self._tighten(cycle.bounds)

    def consider(self, choices: Ints) -> None:
        values = self._graph.total(*self._graph.shares(choices))
        better = values > self.values
        if np.count_nonzero(better):
            self.choices = np.where(better[self._graph.part], choices, self.choices)
            self.values = np.maximum(values, self.values)
            self.changes += 1

    def _tighten(self, bounds: Floats) -> None:
        bounds = bounds + self._slack
        if self._graph.rewards.whole:
            bounds = np.floor(bounds + self._negligible)
        if np.count_nonzero(bounds < self.bounds):
            self.bounds = np.fmin(bounds, self.bounds)
            self.changes += 1

    def prove(self, parts: Ints) -> None:
        """These parts' answers are known to be the best."""
        self.bounds[parts] = self.values[parts]
        self.changes += len(parts)

    def crossed_with(self, choices: Ints) -> Ints:
        """The best answer, with each connected patch in which these choices differ from it and do better."""
        graph = self._graph
        differs = choices != self.choices
        patches, patch = graph.clusters(differs)
        (own, factors), (own_before, factors_before) = graph.shares(choices), graph.shares(self.choices)
        factor_patch = np.zeros(graph.factors, np.intp)
        ports = differs[graph.port_variable]
        factor_patch[graph.port_factor[ports]] = patch[graph.port_variable[ports]]
        gains = sums(patch, own - own_before, patches) + sums(factor_patch, factors - factors_before, patches)
        return np.where(gains[patch] > 0, choices, self.choices)
