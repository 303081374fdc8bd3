"""Small, awkward exercises drawn from a number: map, team, settings, guidance and edits.

A property tries cases 0, 1, 2 and so on. RALLYPOINT_CASES=100 makes it try a hundred times as many.
"""

import os
import random
from contextlib import contextmanager
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

import networkx
from shapely import LineString

from rallypoint.maps.ground import Ground, Road
from rallypoint.scenarios.loading import build_scenario
from rallypoint.scenarios.model import Scenario
from rallypoint.scenarios.rescue.capabilities import MEANING, SKILLS, Trade
from rallypoint.simulator.facts import Whereabouts
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.rescue.facts import Block
from rallypoint.strategies.registry import make_strategy

GUIDED = ["stac", "assisted"]
"""The strategies that follow guidance over the data link."""

SPACING_METRES = 500
JOBS = ["turn_off", "casualty_survey", "damage_survey", "load", "unload", "kit", "clear_block", "recover"]
TRADES = [trade.value for trade in Trade]
CLASSES = [*TRADES, "injured", "critical", "serious", "survey", "turnoffs", "pickup", "dropoff", "roads"]


def cases(usual):
    return range(usual * int(os.environ.get("RALLYPOINT_CASES", "1")))


@contextmanager
def naming(case):
    try:
        yield
    except Exception as failure:
        failure.add_note(f"in random exercise {case}")
        raise


class Exercise(NamedTuple):
    case: int
    scenario: Scenario
    edits: tuple[tuple[float, str], ...]

    @property
    def briefing(self):
        return self.scenario.briefing

    def start(self, strategy, pins=None):
        """`strategy` is a name, or a ready one."""
        ready = make_strategy(strategy, self.briefing) if isinstance(strategy, str) else strategy
        return Mission(self.scenario, ready, seed=self.case, pins=pins)

    def play(self, mission, until=None, since=-1.0):
        """Run on, with the edits that fall after `since` and up to `until`."""
        for minute, text in self.edits:
            if since < minute and (until is None or minute <= until):
                mission.run(minute).edit(_with_found_blocks(text, mission))
        return mission.run(until)


@lru_cache(maxsize=256)
def exercise(case, minutes=None):
    """Given `minutes`, the exercise lasts that long, and no element of its guidance is endless."""
    dice = random.Random(case)
    ground, corners = _ground(dice)
    data = _data(dice, ground, corners)
    usual = dice.choice([30, 60, 90])
    data["minutes"] = minutes or usual
    author = _Author(dice, build_scenario(data, ground).briefing, usual, endless=not minutes)
    scenario = build_scenario(data, ground, author.text())
    times = sorted(dice.uniform(0, usual * 0.7) for _ in range(dice.choice([0, 0, 1, 2, 4])))
    return Exercise(case, scenario, tuple((time, author.revise()) for time in times))


def injects(case):
    """An instructor who is no more careful than the commander. Each is for a set time, so none is refused."""
    dice, briefing = random.Random(f"injects {case}"), exercise(case).briefing
    peopled = [name for name, site in briefing.sites.items() if site.population]
    for _ in range(dice.randint(1, 10)):
        agent, minutes = dice.choice(list(briefing.team)), dice.choice([1, 5, 30])
        x, y = dice.choice(briefing.network.lines).centroid.coords[0]
        ways = [f"block at {x:.0f}, {y:.0f}", f"block ahead of {agent}", *[f"injury to {agent}"] * 2]
        ways += [f"outage for {minutes}", f"outage of {agent} for {minutes}"]
        for severity in ("serious", "critical") if peopled else ():
            ways += [
                f"{severity} casualty at {dice.choice(peopled)}{due}" for due in ("", f" due in {minutes}")
            ]
        minute = dice.choice(
            [dice.randint(0, 10), dice.uniform(0, 3), dice.uniform(0, briefing.minutes * 0.7)]
        )
        yield f"inject {dice.choice(ways)} at minute {minute}"


@lru_cache(maxsize=256)
def played(case, strategy):
    """A finished mission, shared among the properties that only read it."""
    return exercise(case).play(exercise(case).start(strategy))


def reach(briefing, truth, agent):
    """The junctions that the agent can get to, past the blocks that anyone has found."""
    network, here = briefing.network, truth.get(Whereabouts, agent).junction
    closed = {block.road for block in truth.all(Block) if not block.cleared}
    roads = networkx.DiGraph()
    roads.add_node(here)
    for leg, minutes in enumerate(network.minutes):
        if minutes < float("inf") and leg // 2 not in closed:
            roads.add_edge(network.tail[leg], network.head[leg])
    return networkx.descendants(roads, here) | {here}


def _ground(dice):
    """A grid with gaps and dead ends. A tree of two-way roads joins it up, and the rest may be one-way."""
    corners = list(product(range(dice.randint(2, 4)), range(dice.randint(2, 3))))
    sides = [(a, b) for a, b in product(corners, corners) if (b[0] - a[0], b[1] - a[1]) in ((0, 1), (1, 0))]
    dice.shuffle(sides)
    parts, roads = {corner: {corner} for corner in corners}, []
    for ends in sides:
        kmh, joins = dice.choice([15, 30, 50]), parts[ends[0]] is not parts[ends[1]]
        parts |= dict.fromkeys(whole := parts[ends[0]] | parts[ends[1]], whole)
        if joins or dice.random() < 0.7:
            speeds = (kmh, kmh) if joins else dice.choice([(kmh, kmh), (kmh, 0), (0, kmh)])
            line = LineString([_metres(end) for end in ends])
            roads.append(Road(line, *map(corners.index, ends), "residential", "", speeds, (5, 5)))
    if dice.random() < 0.4:
        roads += _one_way_loop(corners)
    return Ground(tuple(roads)), [_metres(corner) for corner in corners] + [
        list(road.line.coords[0]) for road in roads if road.start >= len(corners)
    ]


def _one_way_loop(corners):
    """Three one-way roads from the grid's first corner and back: a block there leaves no way round."""
    stops = [(0, (0, 0)), (len(corners), (-1, 0)), (len(corners) + 1, (0, -1)), (0, (0, 0))]
    return [
        Road(LineString([_metres(here), _metres(there)]), start, end, "residential", "", (30, 0), (5, 5))
        for (start, here), (end, there) in pairwise(stops)
    ]


def _metres(corner):
    return [corner[0] * SPACING_METRES, corner[1] * SPACING_METRES]


def _data(dice, ground, corners):
    middles = [list(road.line.centroid.coords[0]) for road in ground.roads]
    blocked = dice.sample(middles, dice.choice([0, 0, 0, 1, 2]))
    round_numbers = dice.random() < 0.25  # Then many things happen at one instant.
    return {
        "team": {
            f"agent_{n}": dice.sample(SKILLS, dice.choice([0, 1, 2, 3, 5, 8]))
            for n in range(dice.randint(1, 8))
        },
        "sites": _sites(dice, dice.sample(corners, dice.randint(2, min(5, len(corners))))),
        "base": dice.choice(corners),
        "blocks": {
            f"block_{'ab'[n]}": {"at": at, "known": dice.random() < 0.6} for n, at in enumerate(blocked)
        },
        "dead_zones": [
            {"at": dice.choice(corners), "radius": dice.choice([100, 400, 800])}
            for _ in range(dice.choice([0, 0, 1, 2]))
        ],
        "defaults": {
            "population": {
                "casualties": dice.choice(["0-2", "1-4", "5-7"]),
                "critical_share": dice.choice([0, 0.4, 0.4, 1]),
                "deadlines": {
                    "serious": dice.choice(["20-100", "200"]),
                    "critical": dice.choice(["5-60", "200"]),
                },
            },
            "substation": {"damage": dice.choice(["0", "0-1", "0-2"])},
        },
        "durations": dict.fromkeys(JOBS, 1) if round_numbers else {},
        "mishaps": {"injury": dice.choice([0, 0.03, 0.4]), "breakdown": dice.choice([0, 0.03, 0.4])},
        "roads": {"blocks_per_km": dice.choice([0, 0, 0.1, 0.5])}
        | ({"slowdown": 1, "pace": 1} if round_numbers else {}),
        "link": {"delay_seconds": dice.choice([0, 1, 1, 30, 150]), "loss": dice.choice([0, 0.05, 0.5, 0.9])},
        "doctrine": {"patience": dice.choice([0, 2, 8, 8]), "release_slack": dice.choice([0, 2, 10])},
    }


def _sites(dice, places):
    sites = [
        {
            "at": at,
            "population": dice.random() < 0.7,
            "clinic": dice.random() < 0.3,
            "mains": [],
            "warehouse": {trade: dice.randint(1, 2) for trade in TRADES if dice.random() < 0.25},
        }
        for at in places
    ]
    dice.choice(sites)["hospital"] = True
    for trade in dice.sample(TRADES, dice.randint(0, 3)):
        dice.choice(sites)["mains"].append(trade)
    return {f"site_{n}": site for n, site in enumerate(sites, 1)}


class _Author:
    """A commander who writes valid guidance with no thought for whether it can work."""

    def __init__(self, dice, briefing, minutes, endless):
        self._dice, self._briefing, self._minutes, self._endless = dice, briefing, minutes, endless
        self._groups = [self._group() for _ in range(dice.randint(1, 4))]

    def text(self):
        return "\n".join(f"{', '.join(team)}: {'; '.join(queue)};" for team, queue in self._groups)

    def revise(self):
        dice = self._dice
        team, queue = dice.choice(self._groups)
        match dice.randrange(7):
            case 0:
                self._groups.insert(dice.randint(0, len(self._groups)), self._group())
            case 1:
                dice.shuffle(queue)
            case 2:
                team[:] = self._subteam()
            case 3:
                queue.append(dice.choice(queue))
            case 4:
                queue[dice.randrange(len(queue))] = self._element()
            case 5:
                self._groups[:] = [self._group()]
            case 6:
                queue.insert(0, dice.choice([self._element(), "(task_clear_FOUND)"]))
        return self.text()

    def _subteam(self):
        team = list(self._briefing.team)
        return self._dice.sample(team, self._dice.randint(1, len(team)))

    def _group(self):
        return self._subteam(), [self._element() for _ in range(self._dice.randint(1, 4))]

    def _element(self):
        dice, briefing = self._dice, self._briefing
        sites = [f"task_{site}" for site in briefing.sites]
        task = dice.choice([*sites * 4, *briefing.tasks, *(f"task_clear_{b}" for b in briefing.known_blocks)])
        constraints = [self._constraint() for _ in range(dice.choice([0, 0, 0, 1, 1, 2]))]
        if dice.random() < 0.3:
            constraints.append(f"({dice.choice(['injured', 'load_serious', 'load_critical', *TRADES])}, 1)")
        left = briefing.minutes - dice.randint(1, self._minutes - 1)
        bound = dice.choice(["0"] * 5 + [f">{left:g}", f"<{left:g}"])
        if not self._endless and task.startswith(("task_hold", "task_any")):
            bound = f">{left:g}"
        return f"({task}, [{', '.join(constraints)}], {bound})"

    def _constraint(self):
        dice = self._dice
        names = dice.sample(dice.choice([CLASSES, CLASSES, sorted(MEANING)]), dice.randint(1, 4))
        return dice.choice(
            [
                f"only({', '.join(names)})",
                f"no({', '.join(names[:2])})",
                f"({names[0]}, {dice.randint(1, 2)})",
            ]
        )


def _with_found_blocks(text, mission):
    """A commander can name only a block that has been reported."""
    blocks = [f"(task_clear_{block.name})" for block in mission.picture.all(Block)]
    return text.replace("(task_clear_FOUND)", blocks[0] if blocks else "(task_site_1)")
