from itertools import permutations

from hypothesis import given
from hypothesis import strategies as st

from rallypoint.scenarios.rescue.model import Order
from rallypoint.strategies.stac.tcr import Act, Way, all_of, can_meet, capped, one_of


def way(order, *capabilities):
    return Way(tuple(Act(capability, 1.0) for capability in capabilities), order)


def test_together_merges_and_a_sequence_adds():
    assert way(Order.TOGETHER, "weld", "brace").demands == {("brace", "weld"): 1}
    assert way(Order.SEQUENCE, "weld", "brace", "weld").demands == {("weld",): 2, ("brace",): 1}


def test_one_of_takes_the_largest_count_and_all_of_adds():
    twice, once = way(Order.ANY_ORDER, "weld", "weld"), way(Order.SEQUENCE, "weld", "brace")
    assert one_of([twice, once]) == {("weld",): 2, ("brace",): 1}
    assert all_of([[twice, once], [once]]) == {("weld",): 3, ("brace",): 2}


def test_constraints_filter_and_cap_the_set():
    demands = {("assist", "load"): 10, ("weld",): 1, ("brace", "brace"): 4}
    crew = [{"load": 2, "assist": 9, "brace": 3}, {"load": 1, "assist": 9, "brace": 2}]
    assert capped(demands, crew) == {("assist", "load"): 3, ("brace", "brace"): 2}


skills = st.sampled_from("abcd")


@given(st.lists(skills, min_size=1, max_size=4), st.lists(st.frozensets(skills), max_size=5))
def test_a_demand_is_met_exactly_when_brute_force_finds_an_agent_for_each_part(demand, crew):
    seatings = permutations(crew, len(demand))
    expected = any(all(part in able for part, able in zip(demand, seats, strict=True)) for seats in seatings)
    assert can_meet(tuple(sorted(demand)), crew) == expected
