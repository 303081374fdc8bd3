"""How an attacker chooses. He is given the declared odds and the shifts that are past, and never the draw."""

import math
from collections.abc import Sequence
from functools import lru_cache
from random import Random

from rallypoint.scenarios.patrol.games.stakes import Outlook
from rallypoint.scenarios.patrol.model import Habit
from rallypoint.simulator.dice import Dice
from rallypoint.simulator.patrol.arena import Arena
from rallypoint.simulator.patrol.facts import Attack, Threat
from rallypoint.simulator.patrol.mixes import Mix, Posts, draw, observed

ALIKE = 1e-7
"""Attacks are as good for the defender if they differ by this share of the highest value."""

Odds = tuple[tuple[Attack, ...], tuple[float, ...]]


def choose(arena: Arena, mix: Mix, past: Sequence[Posts], dice: Dice, shift: int) -> Attack:
    """`past` are the shifts that a learner has seen. Any that he lacks, he saw before the exercise."""
    habit, watched, _ = arena.briefing.attacker
    if habit is Habit.learning:
        before = (draw(mix, Random(dice.roll(f"attacker/watched/{n}"))) for n in range(watched - len(past)))
        attacks, weights = _best(arena, arena.outlook(observed([*before, *past])))
    else:
        attacks, weights = _odds(arena, mix)
    return Random(dice.roll(f"attacker/choice/{shift}")).choices(attacks, weights)[0]


@lru_cache(maxsize=16)
def _odds(arena: Arena, mix: Mix) -> Odds:
    habit, _, error = arena.briefing.attacker
    if habit is not Habit.erring:
        return _best(arena, arena.added_up(mix) if habit is Habit.adding else arena.outlook(mix))
    options = arena.temptations(mix)
    most = max(option.attacker for option in options)
    scale = error * (max(stake.gain for stake in arena.stakes.values()) or 1.0)
    weights = tuple(math.exp((option.attacker - most) / scale) for option in options)
    return tuple(option.attack for option in options), weights


def _best(arena: Arena, outlook: Outlook[Attack]) -> Odds:
    """Ties go the defender's way, and the dice settle those that are all the same to both."""
    least = outlook.best_response.defender - ALIKE * max(stake.value for stake in arena.stakes.values())
    attacks = tuple(option.attack for option in outlook.ties if option.defender >= least)
    return attacks, (1.0,) * len(attacks)


@lru_cache(maxsize=16)
def appraise(arena: Arena, mix: Mix) -> tuple[tuple[Threat, ...], float]:
    """The best attack on each target, and the worst tie's value. Raises `Refusal` for an unsound mix."""
    arena.check_mix(mix)
    outlook = arena.outlook(mix)
    ties = sorted(outlook.ties, key=lambda option: -option.defender)
    threats: dict[str, Threat] = {}
    for each in (*ties, *sorted(outlook.options, key=lambda option: -option.attacker)):
        threats.setdefault(each.attack.site, Threat(each.attack, each.stopped, each.defender, each.attacker))
    return tuple(threats.values()), outlook.worst_tie.defender
