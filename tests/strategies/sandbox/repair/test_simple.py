from collections import Counter

from rallypoint.scenarios.rescue.model import Order
from rallypoint.strategies.sandbox.repair.problem import Action, Option, Situation, Start
from rallypoint.strategies.sandbox.repair.simple import RandomRepairs
from tests.strategies.sandbox.repair.workshop import alone, task, together, worker


def test_each_eligible_repair_is_as_likely_as_the_next():
    site = Situation((task(alone("gas", 1), alone("gas", 9)), task(alone("gas", 5))), (worker("gas"),))
    counts = Counter(RandomRepairs(seed).assign(site) for seed in range(900))
    assert len(counts) == 3
    assert all(250 < count < 350 for count in counts.values())  # 300, with a standard deviation of 14.


def test_idle_partners_work_together():
    site = Situation((task(together(2, "gas", "power")),), (worker("gas", "power"), worker("gas")))
    for seed in range(10):
        assert RandomRepairs(seed).assign(site) == (Start(0, 0, 0, (0, 1), (1, 0)),)


def test_nobody_waits_for_a_partner():
    site = Situation(
        (task(together(1, "gas", "gas"), alone("gas", 30)),), (worker("gas"), worker("gas", free_in=1))
    )
    assert RandomRepairs(0).assign(site) == (Start(0, 0, 1, (0,), (0,)),)


def test_an_option_that_is_half_done_is_kept_to():
    begun = Option(Order.SEQUENCE, (Action("gas", 2, 0),) * 2, done=frozenset({0}))
    site = Situation((task(alone("gas", 3), begun),), (worker("gas"),))
    for seed in range(10):
        assert RandomRepairs(seed).assign(site) == (Start(0, 0, 1, (1,), (0,)),)
