"""The cycle shares one budget between learning and deliberating, whatever the cases are."""

from itertools import count

import pytest

from rallypoint.strategies.cbr.budget import Seconds, Work
from rallypoint.strategies.cbr.casebase import CaseBase
from rallypoint.strategies.cbr.reasoner import MOST_WAITING, Reasoner


class Notebook(list):
    def revise(self, word):
        return word.upper()

    def retain(self, lesson):
        self.append(lesson)


def told(words):
    notebook = Notebook()
    reasoner = Reasoner(notebook)
    reasoner.waiting.extend(words)
    return reasoner, notebook


def test_learning_takes_half_and_the_rest_of_it_waits():
    reasoner, notebook = told("abcde")
    assert reasoner.solve(count, Work(6)) == 3
    assert (notebook, list(reasoner.waiting)) == (["A", "B", "C"], ["d", "e"])


def test_deliberation_gets_what_learning_leaves():
    assert told("a")[0].solve(count, Work(6)) == 5


def test_no_budget_gives_the_first_answer_and_learns_nothing():
    reasoner, notebook = told("a")
    assert (reasoner.solve(count, Work(0)), notebook) == (0, [])


def test_it_stops_when_there_is_no_better_answer():
    assert told("")[0].solve(lambda: iter("xyz"), Work(10**9)) == "z"


def test_no_step_starts_after_a_clock_has_run_out():
    now = [100.0]

    def two_seconds_a_step():
        for step in count(1):
            now[0] += 2
            yield step

    assert told("")[0].solve(two_seconds_a_step, Seconds(5, lambda: now[0])) == 3


def test_the_queue_drops_its_oldest():
    reasoner, notebook = told("a" + "b" * MOST_WAITING)
    reasoner.learn(Work(1))
    assert notebook == ["B"]


def test_a_full_case_base_drops_the_stalest():
    cases = CaseBase(2)
    for key, case in ("a", 1), ("b", 2), ("a", 3), ("c", 4):
        cases.put(key, case)
    assert list(cases.items()) == [("a", 3), ("c", 4)]
    with pytest.raises(ValueError, match="at least one"):
        CaseBase(0)
