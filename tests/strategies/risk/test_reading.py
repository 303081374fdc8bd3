"""Problem files: what they may hold, and what is said when they are wrong."""

import json
from pathlib import Path
from statistics import NormalDist

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rallypoint.maps.files import InputError
from rallypoint.scenarios.values import Fault
from rallypoint.strategies.risk.market import by_market
from rallypoint.strategies.risk.reading import build, read

SAMPLE = Path(__file__).parents[2] / "samples/risk-v1.yaml"
AGENT = {
    "id": "a",
    "A": [[1, 1], [0, 1]],
    "B": [[0.5], [1]],
    "x0": [0.5, 0],
    "noise_covariance": [[0.001, 0], [0, 0]],
    "u_min": -0.2,
    "u_max": 0.2,
    "ground": 0,
}


def problem(agent=(), **top):
    return {"risk_bound": 0.01, "horizon": 2, "agents": [AGENT | dict(agent)]} | top


def test_the_stored_sample_keeps_its_names_and_its_answer():
    # Each agent has one hazard of deviation 0.1 and the same gain from nearing it, so they share equally.
    solution = by_market(read(SAMPLE))
    assert list(solution.plans) == ["Tanker One", "rover"]
    assert solution.cost == pytest.approx(0.2 * NormalDist().inv_cdf(0.995) - 2, rel=1e-6)


def test_short_forms_and_other_spellings_mean_the_same():
    short = {"B": [0.5, 1], "Altitude Cost": "1,5", "q": 2, "target": [1, 0], "R": 3}
    long = {"state_cost": [[1.5, 0]] * 2, "Q": [[2, 0], [0, 2]], "target": [[1, 0]] * 2, "R": [[3]]}
    long |= {"ground": None, "constraints": [{"normal": [1, 0], "at_least": [0, 0]}]}
    assert by_market(build(problem(short))).cost == by_market(build(problem(long))).cost


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (problem(risk_bound=0), "risk_bound: must be above 0 and at most 0.5"),
        (problem(risk_bound="60%"), "risk_bound: must be above 0 and at most 0.5"),
        (problem(risk_bound=1e-200), "risk_bound: is too small"),
        (problem(horizon=2.5), "horizon: must be a whole number"),
        (problem(version=2, wind=1), "version: this is version 2"),
        (problem(agents=[]), "agents: must hold from 1"),
        (problem(agents=[AGENT, AGENT]), "agents.2.id: another agent is called 'a'"),
        (
            problem(agents=[AGENT | {"id": n} for n in range(9)], horizon=1000),
            "agents.5: planning would take",
        ),
        (problem({"A": [[1, 1], [0]]}), "agents.1.A.2: must hold one number for each column: 2, not 1"),
        (problem({"B": [[1, 1]]}), "agents.1.B: must have one row for each state: 2, not 1"),
        (problem({"x0": [1, "high"]}), "agents.1.x0.2: must be a number"),
        (problem({"x0": None}), "agents.1.x0: this key is missing"),
        (problem({"ground": [0]}), "agents.1.ground: must hold one number for each step: 2, not 1"),
        (problem({"ground": None}), "agents.1: needs ground or constraints"),
        (problem({"grund": 0}), "did you mean 'ground'"),
        (problem({"u_min": 1}), "agents.1.u_min: must not be above u_max"),
        (
            problem({"noise_covariance": [[1, 0.5], [0, 1]]}),
            "noise_covariance: is not a covariance: it must be sy",
        ),
        (
            problem({"x0_covariance": [[1e9, 2], [2, 1e-9]]}),
            "x0_covariance: is not a covariance: it must be pos",
        ),
        (problem({"x0_covariance": [[1, 1e-6], [1e-6, 0]]}), "x0_covariance: is not a covariance"),
        (problem({"R": -1}), "agents.1.R: is not a convex cost"),
        (problem({"target": [1, 0]}), "agents.1.target: a target needs Q"),
        (problem({"constraints": [{"normal": [1, 0]}]}), "constraints.1: needs at_least or at_most"),
    ],
)
def test_a_fault_names_its_field(data, said):
    with pytest.raises(Fault) as fault:
        build(data)
    assert said in str(fault.value)


def test_a_fault_in_a_file_has_its_line(tmp_path):
    path = tmp_path / "team.yaml"
    path.write_text(SAMPLE.read_text().replace("B: [[0.5], [1]]", "B: [[0.5]]"))
    with pytest.raises(InputError, match=r"team\.yaml:7:\d+: .*B: must have one row"):
        read(path)


def test_dynamics_that_overflow_are_refused():
    with pytest.raises(InputError, match="the state or cost of a grows too large"):
        by_market(build(problem({"A": [[1e9, 1], [0, 1]]}, horizon=100)))


NUMBERS = st.sampled_from([0, 1, -1, 1e-300, 1e-12, 1e15, -1e15, None, "x"])
KEYS = st.sampled_from([*AGENT, "x0_covariance", "Q", "R", "state_cost", "altitude_cost", "constraints"])


@given(st.dictionaries(KEYS, st.recursive(NUMBERS, lambda each: st.lists(each, max_size=2)), max_size=2))
def test_any_values_give_a_safe_plan_or_a_message(changes):
    try:
        solution = by_market(build(problem({"altitude_cost": 1} | changes)))
    except (Fault, InputError):
        return
    assert solution.risk <= 0.01
    json.dumps([solution.cost, solution.bound], allow_nan=False)
