"""The auctioneer alone, among bidders whose demand is their keenness over the price."""

import copy
import math
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rallypoint.strategies.risk.auction import Auction, State
from rallypoint.strategies.risk.pricing import Bisection, Brent, Linear

HELD = {"a": 0.002, "b": 0.004}


def demand(name, price):
    return {"a": 3, "b": 1}[name] / price


def one_round(auction, demand=demand, quiet=()):
    for name in auction.waiting:
        if name not in quiet:
            auction.hear(name, auction.round, demand(name, auction.price))
    auction.close_round()


def finished(auction, **options):
    while auction.state is State.OPEN:
        one_round(auction, **options)
    return auction


@pytest.mark.parametrize("update", [Brent(), Bisection(), Linear(10_000)])
def test_the_price_clears_the_market_from_the_safe_side(update):
    auction = finished(Auction.open(0.01, HELD, update))
    assert 400 <= auction.price <= 400.001
    assert auction.shares == pytest.approx({"a": 0.0075, "b": 0.0025}, rel=1e-5)
    assert auction.rounds[auction.winning_round].price == auction.price


def test_a_copy_made_mid_auction_goes_on_alike_and_apart():
    auction = Auction.open(0.01, HELD, Bisection())
    for _ in range(4):
        one_round(auction)
    auction.hear("a", 4, demand("a", auction.price))
    twin, stored = copy.deepcopy(auction), pickle.loads(pickle.dumps(auction))
    finished(auction)
    assert (twin.round, twin.waiting) == (4, ["b"])
    assert finished(twin) == finished(stored) == auction


def test_late_repeated_strange_and_senseless_demands_are_ignored():
    auction = Auction.open(0.01, HELD)
    one_round(auction)
    for heard in ("a", 0, 1), ("b", 1, 0.25), ("b", 1, 2), ("c", 1, 3), ("a", 1, math.nan), ("a", 1, -1):
        auction.hear(*heard)
    assert auction.waiting == ["a"]
    auction.close_round()
    assert auction.rounds[1].demands == {"b": 0.25}


def test_an_agent_that_falls_silent_keeps_its_share_and_may_bid_next_time():
    auction = Auction.open(0.01, HELD)
    one_round(auction)
    one_round(auction, quiet="b")
    assert finished(auction).silent == ["b"]
    assert auction.shares == pytest.approx({"a": 0.006, "b": 0.004}, rel=1e-5)
    again = auction.reopen(0.005, auction.shares)
    assert again.price == pytest.approx(500, rel=1e-5)
    assert finished(again).shares == pytest.approx({"a": 0.00375, "b": 0.00125}, rel=1e-5)


@pytest.mark.parametrize(("supply", "state"), [(0.01, State.SETTLED), (0.005, State.REFUSED)])
def test_if_nobody_answers_nothing_changes(supply, state):
    auction = finished(Auction.open(supply, HELD), quiet="ab")
    assert (auction.state, auction.shares, auction.round) == (state, HELD, 1)


@pytest.mark.parametrize("supply", [0.005, 0, -0.001])
def test_a_refusal_leaves_the_old_shares_and_says_what_would_do(supply):
    auction = finished(Auction.open(supply, HELD), demand=lambda _, price: 0.003 + 1 / price, quiet="b")
    assert (auction.state, auction.shares) == (State.REFUSED, HELD)
    assert auction.least_supply == pytest.approx(0.007)
    assert auction.reopen(0.01, HELD).price == 100


def test_where_demand_jumps_across_the_supply_it_settles_on_the_safe_side():
    auction = finished(Auction.open(0.01, HELD), demand=lambda _, price: 0.1 if price < 777 else 0.001)
    assert auction.shares == {"a": 0.001, "b": 0.001}
    assert auction.price == pytest.approx(777)


@given(st.randoms(use_true_random=True), st.sampled_from([Brent(), Bisection(), Linear(1e4)]))
def test_shares_never_sum_past_the_supply_whatever_is_bid_or_lost(dice, update):
    auction = Auction.open(0.01, HELD, update)
    while auction.state is State.OPEN:
        quiet = [name for name in HELD if dice.random() < 0.05]
        one_round(auction, lambda name, price: demand(name, price) * dice.lognormvariate(0, 1), quiet)
    assert sum(auction.shares.values()) <= 0.01
