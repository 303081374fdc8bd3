import textwrap
from contextlib import suppress
from itertools import product
from math import inf
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rallypoint.maps.files import InputError
from rallypoint.strategies.dcop.file.reading import parse_problem, read_problem
from rallypoint.strategies.dcop.solving import solve

SAMPLE = (Path(__file__).parents[2] / "samples/dcop.yaml").read_text()
BEST = {"north": "red", "south": "deep blue", "watts": 2, "spare": 3}
HEAD = """objective: min
domains: {d: {values: [-1 .. 2]}, big: {values: [1 .. 1000]}}
variables: {x: {domain: d}, y: {domain: d}, p: {domain: big}, q: {domain: big}, r: {domain: big}}
constraints:
  rule:
"""


def constraint(*lines):
    return parse_problem(HEAD + textwrap.indent("\n".join(lines), "    ")).constraints[0]


def function(text):
    return constraint("type: intention", "function: |", textwrap.indent(text, "  "))


def test_the_sample_has_its_known_answer():
    solution = solve(parse_problem(SAMPLE))
    assert (solution.assignment, solution.value) == (BEST, 1.25 + 0.5 * 2)


@pytest.mark.parametrize(
    ("encoding", "old", "new"),
    [
        ("utf-16", "\n", "\r\n"),
        ("utf-8-sig", "objective: min", "Objective: Minimise"),
        ("cp1252", "three posts", "trois relais côtiers"),
        ("utf-8", "  ", "\t"),
        ("utf-8", "1.25:", "1,25:"),
        ("utf-8", "[1 .. 4]", "1..4"),
        (
            "utf-8",
            "north: {domain: channels}\n  south: {",
            "north: &a {domain: channels}\n  south: {<<: *a, x",
        ),
    ],
)
def test_a_file_as_people_save_it_reads_the_same(tmp_path, encoding, old, new):
    (file := tmp_path / "posts.yaml").write_bytes(SAMPLE.replace(old, new).encode(encoding))
    solution = solve(read_problem(file))
    assert (solution.assignment, solution.value) == (BEST, 2.25)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("x * 0.5 - y ** 2 + x % 2 + x // 2", lambda x, y: x * 0.5 - y**2 + x % 2 + x // 2),
        ("0 <= x < y != 2", lambda x, y: 0 <= x < y != 2),
        ("x and y or -3", lambda x, y: (x and y) or -3),
        ("round(0.5 * x + y) + round(x / 3, 1)", lambda x, y: round(0.5 * x + y) + round(x / 3, 1)),
        ("x and 6 / x * y", lambda x, y: x and 6 / x * y),
        ("(x, y) in [(0, 1), (2, 2)]", lambda x, y: (x, y) in [(0, 1), (2, 2)]),
        ("{0: 5, 1: 7}.get(x, 9) + [1, 2, 3][y]", lambda x, y: {0: 5, 1: 7}.get(x, 9) + [1, 2, 3][y]),
        ("len({x, y, 1}) + ({x, y} == {1, 0})", lambda x, y: len({x, y, 1}) + ({x, y} == {1, 0})),
        ("sum(v * v for v in [x, y] if v > 0)", lambda x, y: sum(v * v for v in [x, y] if v > 0)),
        ("sum([x for x in range(3)]) + x + y", lambda x, y: 3 + x + y),
        ("math.inf if x == y else 0", lambda x, y: inf if x == y else 0),
        ("from math import sqrt\nreturn sqrt(x + 1) + y", lambda x, y: (x + 1) ** 0.5 + y),
        (
            "a, b = x, y\nif a > b:\n    return a\nelif a < b:\n    return b\nreturn 0",
            lambda x, y: max(x, y) * (x != y),
        ),
        (
            "t = 0\nfor i in range(9):\n    if i > x:\n        break\n    t += y\nreturn t",
            lambda x, y: (x + 1) * y,
        ),
        ("while x < y:\n    x += 2\nreturn x", lambda x, y: x if x >= y else y + (y - x) % 2),
    ],
)
def test_an_expression_means_what_python_means(text, meaning):
    made = function(text)
    for x, y in product(range(-1, 3), repeat=2):
        assert made.value([x + 1, y + 1]) == meaning(x, y)


def test_partial_freezes_a_variable():
    made = constraint("type: intention", "function: 10 * x + y", "partial: {x: 2}")
    assert (made.scope, made.table.tolist()) == ((1,), [19, 20, 21, 22])


def test_a_table_may_give_one_cost_twice_and_forbid_a_row():
    made = constraint("type: extensional", "variables: x", "values:", "  3: -1", "  .inf: 0", "  3: 1 | 2")
    assert made.table.tolist() == [3, inf, 3, 3]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("x + z", 8, "unknown variable 'z'"),
        ("a = x\nreturn a + why", 9, "unknown variable 'why'"),
        ("x +", 8, "isn't valid Python"),
        ("a = 1\nreturn x.real", 9, "outside the supported subset"),
        ("(lambda: 1)()", 8, "outside the supported subset"),
        ("open('notes.txt')", 8, "unknown function 'open'"),
        ("import helpers\nreturn x", 8, "external Python"),
        ("source.cost(x)", 8, "external Python"),
        ("1 / x", 7, "fails for x = 0: division by zero"),
        ("if x:\n    return 1", 7, "ends without a return"),
        ("'a' * x", 7, "must be a number"),
        ("-math.inf * (x + 2)", 7, "or else inf"),
        ("p + q + r", 5, "table is too large"),
        ("sum(range(5000)) + p + q", 7, "table is too large"),
        ("9 ** 9 ** 9", 7, "grows too large"),
        ("len([0] * 10 ** 9)", 7, "grows past"),
        ("sum(range(10 ** 12))", 7, "grows past"),
        ("a = [x]\nfor i in range(99):\n    a = [a, a]\nreturn 1", 7, "grows past"),
        ("while True:\n    pass", 7, "takes more than"),
        ("-" * 5000 + "x", 8, "nested too deeply"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_expression_is_refused_with_its_constraint_and_line(text, line, cause):
    with pytest.raises(InputError, match=f"constraint 'rule': .*{cause}") as caught:
        function(text)
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("    default: 4\n", "", 41, "'licence': the table is short of 6 of its 9 rows, such as 'red red'"),
        ("2: red green", "2: red", 44, "'licence': the row 'red' needs a value for each of 2"),
        ("2: red green", "2: red pink", 44, "'licence': 'pink' is not in the domain of 'south'"),
        ("2: red green", "2: green red", 44, "'licence': the row 'green red' has two costs"),
        ("2: red green", "two: red green", 44, "'licence': a cost must be a number"),
        ("[north, south]", "[north, suoth]", 40, "'licence': unknown variable 'suoth'; did you mean 'south'"),
        ("  apart:\n", "  apart:\n    source: rules.py\n", 29, "'apart': it loads external Python"),
        ("three posts", "!!python/name:math.pi", 1, "would load Python"),
        ("  reach:", "  apart:", 31, "'apart' is given twice, first on line 28"),
        ("constraints:", "constraint:", 27, "did you mean 'constraints'"),
        ("cost_function: 0.5", "cost_funtion: 0.5", 17, "did you mean 'cost_function'"),
        ("objective: min", "objective: best", 2, "min or max"),
        ("[1 .. 4]", "[4 .. 1]", 8, "it has 0 values"),
        ("[1 .. 4]", "[1 .. 4000000000]", 8, "may have 1 to"),
        ("    initial_value: true\n", "", 23, "'initial_value' is missing"),
        ("[a1, a2]", "[" * 99 + "]" * 99, 46, "nested more than"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_file_is_refused_with_its_line_and_cause(old, new, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse_problem(SAMPLE.replace(old, new))
    assert caught.value.line == line


def test_aliases_cannot_multiply_without_limit():
    levels = "".join(f"l{n + 1}: &l{n + 1} [*l{n}, *l{n}, *l{n}]\n" for n in range(30))
    with pytest.raises(InputError, match="aliases stand for"):
        parse_problem(f"l0: &l0 [a]\n{levels}")


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.integers(0, len(SAMPLE)), st.integers(0, 12), st.text("[]{}:,|'\"-.*& \nx1~", max_size=3))
def test_a_damaged_file_is_solved_or_refused_but_never_crashes(start, length, filling):
    with suppress(InputError):
        problem = parse_problem(SAMPLE[:start] + filling + SAMPLE[start + length :])
        solution = solve(problem)
        assert solution.value == pytest.approx(problem.value(solution.choices))
