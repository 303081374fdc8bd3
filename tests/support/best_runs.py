"""Tiny exercises for one agent, and their best score by trying every order of work.

The search shares no code with the simulator: it knows the street of `stories`, where a kilometre, a turn-off,
a survey, a load and an unload each take a minute, and no station is damaged.
"""

from functools import cache
from random import Random

from stories import ALL_ROUND, exercise, km


def tiny(seed):
    """The scenario, and its best score."""
    dice = Random(seed)
    minutes = dice.randint(15, 40)
    towns = [
        (east, dice.randint(0, 3), dice.randint(10, 45), dice.choice((10, 40)), dice.random() < 0.3)
        for east in dice.sample(range(1, 8), 3)
    ]
    sites = {
        f"site_0{number}": km(
            east,
            population={"casualties": hurt, "deadlines": {"serious": deadline}},
            substations=dict.fromkeys(("gas", "power", "water"), points),
            clinic=clinic,
        )
        for number, (east, hurt, deadline, points, clinic) in enumerate(towns, 1)
    }
    return exercise({"ann": ALL_ROUND}, sites, minutes=minutes), _best(towns, minutes)


def _best(towns, minutes):
    @cache
    def best(time, east, carried, states):
        """A town's state: whether it is safe, its stations surveyed, and who is left, if that is known."""
        scores = [0]

        def then(there, work, points, carried, town=None, state=None):
            if (end := time + abs(there - east) + work) <= minutes:
                after = tuple(state if number == town else each for number, each in enumerate(states))
                scores.append(points + best(end, there, carried, after))

        cares = [
            0,
            *(town[0] for town, state in zip(towns, states, strict=True) if town[4] and state[1] == 3),
        ]
        for there in cares if carried else ():
            then(there, 1, 100 * (time + abs(there - east) + 1 <= carried), 0)
        for number, (there, hurt, deadline, points, _) in enumerate(towns):
            safe, stations, left = states[number]
            unsafe = 0 if safe else 2
            if stations < 3:
                then(there, unsafe + 1, points, carried, number, (True, stations + 1, left))
            if left is None and hurt:
                then(there, unsafe + 1, 0, carried, number, (True, stations, hurt))
            if left and not carried and time < deadline:
                then(there, 1, 0, deadline, number, (True, stations, left - 1))
        return max(scores)

    return best(0, 0, 0, ((False, 0, None),) * len(towns))
