import os
import subprocess
import sys
from copy import deepcopy
from dataclasses import replace
from math import nan
from pathlib import Path

import pytest

from rallypoint.maps.files import InputError
from rallypoint.strategies.allocation.agent import AgentPeer
from rallypoint.strategies.allocation.methods import METHODS
from rallypoint.strategies.allocation.network import Network
from rallypoint.strategies.allocation.problem import Agent, Problem, Task
from rallypoint.strategies.allocation.task import TaskPeer
from rallypoint.strategies.allocation.utilities import Deadline, Headcount
from tests.strategies.allocation.storm import Storm

every_method = pytest.mark.parametrize("name", ["fms", "bms", "bfms", "g-bfms", "auction", "assisted"])

ANN = Agent("ann", {"fire": 0, "leak": 0})


def job(name, reward):
    return Task(name, Headcount((0, reward)))


def ann_at_the_fire(name):
    network = Network(Problem((ANN,), (job("fire", 5), job("leak", 3))), METHODS[name])
    network.settle()
    assert network.assignment == {"ann": "fire"}
    return network


def history(network):
    """Each assignment in turn, until the network settles."""
    seen = [network.assignment]
    while network.step():
        if network.assignment != seen[-1]:
            seen.append(network.assignment)
    return seen


def tasks_of_ann(network):
    return [assignment["ann"] for assignment in history(network)]


@every_method
def test_an_empty_problem_an_idle_agent_and_a_hopeless_task_are_ordinary(name):
    assert history(Network(Problem(), METHODS[name])) == [{}]
    agents = Agent("ann"), Agent("bob", {"flood": 0})
    tasks = job("fire", 5), Task("flood", Deadline(reward=1, workload=9, deadline=4, arrivals={"bob": 1}))
    assert history(Network(Problem(agents, tasks), METHODS[name])) == [{"ann": None, "bob": None}]


@every_method
def test_an_agent_keeps_its_task_until_the_new_answer_is_ready(name):
    network = ann_at_the_fire(name)
    network.put(job("leak", 8))
    assert tasks_of_ann(network) == ["fire", "leak"]


@pytest.mark.parametrize("name", ["bms", "bfms", "assisted"])
def test_a_chain_of_agents_shifts_along_with_one_move_each(name):
    agents = tuple(Agent(f"a{n}", {f"t{n}": 0, f"t{n + 1}": 0}) for n in range(8))
    network = Network(Problem(agents, tuple(job(f"t{n}", 20 - n) for n in range(9))), METHODS[name])
    network.settle()
    network.put(job("t0", 1))
    seen = history(network)
    assert (seen[0], seen[-1]) == tuple({f"a{n}": f"t{n + shift}" for n in range(8)} for shift in (0, 1))
    assert len(seen) == 1 + 8


@every_method
@pytest.mark.parametrize(("bonus", "tasks"), [(0.5, ["fire", "leak"]), (1, ["fire"]), (2, ["fire"])])
def test_a_bonus_on_the_present_task_outweighs_a_small_gain_and_a_tie_moves_nobody(name, bonus, tasks):
    network = ann_at_the_fire(name)
    network.put(replace(ANN, options={"fire": bonus, "leak": 0}))
    network.settle()
    network.put(job("leak", 6))
    assert tasks_of_ann(network) == tasks


@every_method
def test_an_agent_idles_when_that_is_worth_more(name):
    network = ann_at_the_fire(name)
    network.put(replace(ANN, idle=6))
    assert tasks_of_ann(network) == ["fire", None]


@every_method
def test_a_ban_or_the_end_of_a_task_frees_the_agent_without_waiting(name):
    banned, ended = ann_at_the_fire(name), ann_at_the_fire(name)
    banned.put(replace(ANN, bans=frozenset({"fire"})))
    assert tasks_of_ann(banned) == [None, "leak"]
    ended.remove("fire")
    assert tasks_of_ann(ended) == ["fire", None, "leak"]


@every_method
def test_a_pin_holds_at_once_others_work_around_it_and_it_lapses_with_its_task(name):
    network = ann_at_the_fire(name)
    network.put(Agent("bob", {"fire": -1, "leak": -1}))
    network.settle()
    network.put(replace(ANN, pin="leak"))
    assert network.assignment["ann"] == "leak"
    assert history(network)[-1] == {"ann": "leak", "bob": "fire"}
    network.remove("bob")
    network.remove("leak")
    assert tasks_of_ann(network)[-1] == "fire"


@pytest.mark.parametrize("name", ["fms", "bms", "bfms", "auction", "assisted"])
def test_an_agent_in_a_dead_zone_carries_on_while_another_covers_and_all_is_put_right_afterwards(name):
    network = ann_at_the_fire(name)
    network.put(Agent("bob", {"fire": -1, "leak": 0}))
    assert history(network)[-1] == {"ann": "fire", "bob": "leak"}
    network.darken("ann")
    for task in ("fire", "leak"):
        network.notice_silence(task, "ann")
        network.notice_silence("ann", task)
    assert history(network) == [{"ann": "fire", "bob": "leak"}, {"ann": "fire", "bob": "fire"}]
    network.restore("ann")
    assert sorted(history(network)[-1].values()) == ["fire", "leak"]


@every_method
def test_an_agent_stays_at_a_task_that_moves_to_a_new_host(name):
    network = ann_at_the_fire(name)
    network.crash("fire")
    network.notice_silence("ann", "fire")
    assert tasks_of_ann(network) == ["fire"]
    network.put(job("fire", 5))
    assert tasks_of_ann(network) == ["fire"]
    assert network.tasks["fire"].team == {"ann"}


def test_late_word_that_a_task_ended_does_not_hide_a_new_task_of_that_name():
    network = ann_at_the_fire("bfms")
    network.darken("ann")
    network.remove("fire")
    network.remove("ann")
    network.put(job("fire", 5))
    network.put(ANN)
    network.restore("ann")
    assert tasks_of_ann(network)[-1] == "fire"


def test_peers_need_only_a_way_to_pass_messages_and_a_clock():
    method = METHODS["bfms"]
    ann = AgentPeer(Agent("ann", {"fire": 0}), method, now=0, hop=1)
    peers = {"ann": ann, "fire": TaskPeer(job("fire", 5), method, now=0, hop=1, agents=["ann"])}
    post = []
    for now in range(20):
        inboxes = {name: [message for message in post if message.recipient == name] for name in peers}
        post = [message for name, peer in peers.items() for message in peer.handle(inboxes[name], now)]
    sketch = ann.sketch()
    assert (ann.task, sketch.weights, sketch.offers, sketch.children) == (
        "fire",
        {"fire": 5},
        {"fire": 5},
        ("fire",),
    )
    assert (sketch.quality.value, sketch.quality.ratio) == (5, 1)


@pytest.mark.parametrize("name", ["bms", "assisted"])
def test_a_copy_made_in_mid_storm_runs_on_alike_and_apart(name):
    for seed in range(5):
        storm = Storm(seed, METHODS[name]).rage(6)
        twin = deepcopy(storm)
        first, second = (each.rage(4).clear_up() for each in (storm, twin))
        assert (first.now, first.traffic, first.assignment) == (second.now, second.traffic, second.assignment)
        assert [peer.sketch() for peer in first.peers] == [peer.sketch() for peer in second.peers]


def test_a_run_does_not_depend_on_the_hash_seed():
    script = (
        "from rallypoint.strategies.allocation.methods import METHODS\n"
        "from tests.strategies.allocation.storm import Storm\n"
        "for seed in range(5):\n"
        "    network = Storm(seed, METHODS['assisted']).rage(10).clear_up()\n"
        "    print(network.now, network.traffic, network.assignment, network.qualities)\n"
    )
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", script],
            cwd=Path(__file__).parents[3],
            env=os.environ | {"PYTHONHASHSEED": seed},
        )
        for seed in "12"
    )
    assert first == second


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (
            lambda: replace(ANN, pin="fire", bans=frozenset({"fire"})),
            "both pinned to fire and banned from it",
        ),
        (lambda: replace(ANN, pin="flood"), "pinned to flood, which is out of its reach"),
        (lambda: replace(ANN, idle=nan), "not a finite number"),
        (lambda: Problem((ANN,), (job("ann", 1),)), "two agents or tasks are named ann"),
        (lambda: ann_at_the_fire("bfms").put(job("ann", 1)), "can't both be named ann"),
        (lambda: replace(METHODS["bfms"], depth=0), "whole number from 1 up, not 0"),
    ],
)
def test_contradictions_are_refused_with_the_cause(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
