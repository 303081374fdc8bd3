"""A risk problem from a file's data, with every fault placed at its key."""

from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path
from typing import Any, TypeVar
from unicodedata import category

import numpy as np

from rallypoint.scenarios.file.problem_files import check_version, read_problem
from rallypoint.scenarios.file.sections import folded
from rallypoint.scenarios.values import LONGEST_NAME, Fault, chance, fold, number, quoted, unknown, whole
from rallypoint.strategies.risk import arrays
from rallypoint.strategies.risk.problem import HIGHEST_BOUND, Agent, Array, Cost, Dynamics, Hazards, Problem

Value = TypeVar("Value")

VERSION = 1
LOWEST_BOUND = 1e-50
MOST_AGENTS, MOST_STEPS, MOST_CONSTRAINTS = 20_000, 1000, 1000
MOST_ENTRIES = 30_000_000
"""Of the matrices that planning needs, over all agents."""

_PROBLEM_KEYS = "version", "risk_bound", "horizon", "agents"
_AGENT_KEYS = (
    *("id", "A", "B", "x0", "x0_covariance", "noise_covariance", "u_min", "u_max"),
    *("ground", "constraints", "altitude_cost", "state_cost", "target", "Q", "R"),
)
_CONSTRAINT_KEYS = "normal", "at_least", "at_most"


def read(path: Path) -> Problem:
    return read_problem(path, build)


def build(data: object) -> Problem:
    """Raises `Fault` for the first thing that is wrong."""
    check_version(data, VERSION)
    keys = _Keys(data, _PROBLEM_KEYS)
    bound = keys.required("risk_bound", _risk_bound)
    steps = keys.required("horizon", partial(whole, least=1, most=MOST_STEPS))
    return Problem(bound, keys.required("agents", partial(_agents, steps=steps)))


class _Keys:
    """A set of keys in any spelling. How a value is read depends on the sizes read before it."""

    def __init__(self, data: object, known: Collection[str]) -> None:
        self._values = folded(data)
        assert isinstance(data, dict)
        self._spelling = {fold(key): str(key) for key in data}
        allowed = {fold(key) for key in known}
        for key, spelt in self._spelling.items():
            if key not in allowed:
                raise Fault(unknown("key", spelt, known), spelt)

    def has(self, key: str) -> bool:
        return self._values.get(fold(key)) is not None

    def required(self, key: str, read: Callable[[Any], Value]) -> Value:
        if not self.has(key):
            raise Fault("this key is missing", key)
        return arrays.at(self._spelling[fold(key)], read, self._values[fold(key)])

    def optional(self, key: str, read: Callable[[Any], Value], default: Value) -> Value:
        return self.required(key, read) if self.has(key) else default


def _risk_bound(value: object) -> float:
    bound = chance(value) if str(value).rstrip().endswith("%") else number(value)
    if not 0 < bound <= HIGHEST_BOUND:
        raise Fault(f"must be above 0 and at most {HIGHEST_BOUND}, not {quoted(value)}")
    if bound < LOWEST_BOUND:
        raise Fault(f"is too small to plan for: the least is {LOWEST_BOUND:g}")
    return bound


def _agents(value: object, steps: int) -> tuple[Agent, ...]:
    agents: dict[str, Agent] = {}
    entries = 0
    for place, entry in enumerate(arrays.items(value, "agents", MOST_AGENTS)):
        agent = arrays.at(place, partial(_agent, steps=steps), entry)
        if agent.name in agents:
            raise Fault(f"another agent is called {quoted(agent.name)}", place, "id")
        agents[agent.name] = agent
        states, controls = agent.dynamics.steering.shape
        rows = steps * (states + 3 * controls + len(agent.hazards.normals))
        entries += rows * (steps * controls + states)
        if entries > MOST_ENTRIES:
            cause = f"planning would take over {MOST_ENTRIES:,} numbers: use fewer steps, controls or agents"
            raise Fault(cause, place)
    return tuple(agents.values())


def _agent(value: object, steps: int) -> Agent:
    keys = _Keys(value, _AGENT_KEYS)
    name = keys.required("id", _name)
    dynamics = _dynamics(keys)
    states, controls = dynamics.steering.shape
    return Agent(
        name,
        dynamics,
        keys.required("x0", partial(arrays.vector, size=states, each="state")),
        keys.optional("x0_covariance", partial(arrays.covariance, size=states), np.zeros((states, states))),
        _cost(keys, steps, states, controls),
        _hazards(keys, steps, states),
    )


def _name(value: object) -> str:
    name = str(value).strip() if isinstance(value, str | int) else ""
    if not 0 < len(name) <= LONGEST_NAME or any(category(letter) in ("Cc", "Cs") for letter in name):
        raise Fault(f"must be a name of 1 to {LONGEST_NAME} printable characters, not {quoted(value)}")
    return name


def _dynamics(keys: _Keys) -> Dynamics:
    transition = keys.required("A", arrays.square)
    steering = keys.required("B", partial(arrays.matrix, rows=len(transition)))
    noise = keys.required("noise_covariance", partial(arrays.covariance, size=len(transition)))
    limit = partial(arrays.one_or_each, size=steering.shape[1], each="control")
    least, most = keys.required("u_min", limit), keys.required("u_max", limit)
    if (least > most).any():
        raise Fault("must not be above u_max", "u_min")
    return Dynamics(transition, steering, noise, least, most)


def _cost(keys: _Keys, steps: int, states: int, controls: int) -> Cost:
    by_step = partial(arrays.by_step, steps=steps, states=states)
    linear = keys.optional("state_cost", by_step, np.zeros((steps, states)))
    each_step = partial(arrays.one_or_each, size=steps, each="step")
    linear[:, 0] += keys.optional("altitude_cost", each_step, np.zeros(steps))
    if keys.has("target") and not keys.has("Q"):
        raise Fault("a target needs Q, the cost of missing it", "target")
    return Cost(
        linear,
        keys.optional("target", by_step, np.zeros((steps, states))),
        keys.optional("Q", partial(arrays.weights, size=states), np.zeros((states, states))),
        keys.optional("R", partial(arrays.weights, size=controls), np.zeros((controls, controls))),
    )


def _hazards(keys: _Keys, steps: int, states: int) -> Hazards:
    def constraints(value: object) -> list[tuple[Array, Array]]:
        read = partial(_constraint, steps=steps, states=states)
        entries = arrays.items(value, "constraints", MOST_CONSTRAINTS) if value != [] else []
        return [side for place, entry in enumerate(entries) for side in arrays.at(place, read, entry)]

    sides: list[tuple[Array, Array]] = keys.optional("constraints", constraints, [])
    if keys.has("ground"):
        sides.append((-np.eye(states)[0], keys.required("ground", partial(_limits, steps=steps, sign=-1))))
    if not sides:
        raise Fault("needs ground or constraints, or it has no risk to plan for")
    return Hazards(np.array([normal for normal, _ in sides]), np.array([limits for _, limits in sides]).T)


def _constraint(value: object, steps: int, states: int) -> list[tuple[Array, Array]]:
    keys = _Keys(value, _CONSTRAINT_KEYS)
    normal = keys.required("normal", partial(arrays.vector, size=states, each="state"))
    if not normal.any():
        raise Fault("must not be all zeros", "normal")
    sides = [
        (sign * normal, keys.required(key, partial(_limits, steps=steps, sign=sign)))
        for key, sign in (("at_least", -1), ("at_most", 1))
        if keys.has(key)
    ]
    if not sides:
        raise Fault("needs at_least or at_most")
    return sides


def _limits(value: object, steps: int, sign: int) -> Array:
    """Upper limits by step. A step that is left empty has none."""
    return sign * arrays.one_or_each(value, steps, "step", empty=sign * np.inf)
