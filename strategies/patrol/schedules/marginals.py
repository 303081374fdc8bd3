"""From chances for single tours or targets to shifts that can be drawn."""

import math
from collections.abc import Iterable, Iterator

import numpy as np
from scipy.sparse import eye_array, hstack, vstack

from rallypoint.scenarios.patrol.games.stakes import Floats
from rallypoint.strategies.patrol.columns import Master
from rallypoint.strategies.patrol.effort import Effort
from rallypoint.strategies.patrol.schedules.packing import Packer
from rallypoint.strategies.patrol.schedules.tours import Packing, Tours

_NOTHING = 1e-11
PEELS_A_TOUR = 3


def peel(tours: Tours, packer: Packer, runs: Floats, effort: Effort) -> Iterator[Packing]:
    """Shifts whose mix gives the tours these chances, or nearly: a head start that the paper does without.

    Each takes first the tours whose targets have least time to spare, and is given all the time it can have.
    """
    live = np.flatnonzero(runs > _NOTHING)
    left, time = runs[live], 1.0
    covers, staffed_by = tours.covers[live], tours.staffed_by[:, live]
    covered_by = covers.T.tocsr()
    for _ in range(PEELS_A_TOUR * len(live)):
        if time <= _NOTHING or left.max() <= _NOTHING or effort.stop.due:
            break
        load = covered_by @ left
        urgency = np.maximum.reduceat(load[covers.indices], covers.indptr[:-1]) + left
        order = np.argsort(-urgency, kind="stable")
        packing = packer.fill(live[order[left[order] > _NOTHING]].tolist())
        if packer.keeps_pins(packing):
            yield packing
        taken = np.isin(live, packing)
        idle = tours.counts - staffed_by @ taken
        spare = np.r_[
            time - load[covered_by @ taken == 0],
            (time * tours.counts - staffed_by @ left)[idle > 0] / idle[idle > 0],
        ]
        step = min(left[taken].min(), spare[spare > _NOTHING].min(initial=math.inf))
        left[taken] -= step
        time -= step
    if packer.keeps_pins(()):
        yield ()


class Matcher:
    """The paper's section 6: the mix whose coverage differs least from given marginals, in sum."""

    def __init__(self, packer: Packer, coverage: Floats, start: Iterable[Packing], effort: Effort) -> None:
        size = len(coverage)
        self.master = Master(packer, np.ones(size), effort)
        self.master.watch(list(range(size)), coverage, coverage)
        differences = vstack([np.zeros((1, 2 * size)), hstack([eye_array(size), -eye_array(size)])])
        self.master.program.add_columns(np.ones(2 * size), 0, math.inf, differences)
        self.master.add(start)

    def run(self) -> None:
        for optimum, _ in self.master.rounds(proving=True):
            if optimum.objective <= _NOTHING:
                return
