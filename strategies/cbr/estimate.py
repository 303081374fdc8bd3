"""How long some travel will take, as a distribution from which a chance can be read."""

from dataclasses import dataclass

from scipy.special import stdtr

from rallypoint.maps.shared import Shared
from rallypoint.scenarios.experience import Lore

TICK_MINUTES = 1e-9


@dataclass(frozen=True, slots=True)
class Estimate(Shared):
    """The mean and standard deviation in minutes, and the share of the map's time on roads never travelled.

    The time follows Student's t, whose tails thin as trips are seen. It is then bent towards
    the shape of past errors by `likeness`: 1 for one trip, and less for a sum of several, which is rounder.
    A log-normal would put the median below the mean before any trip had shown that, and flatter close calls.
    """

    minutes: float
    spread: float
    guessed: float
    likeness: float
    lore: Lore

    def chance(self, minutes: float) -> float:
        """Of taking no longer than this."""
        if not self.spread:
            return float(minutes >= self.minutes - TICK_MINUTES)
        rank, shape = self.rank(minutes), self.lore.shape
        band = min(int(rank * len(shape)), len(shape) - 1)
        seen = (sum(shape[:band]) + shape[band] * (rank * len(shape) - band)) / sum(shape)
        return min(rank + self.likeness * (seen - rank), 1.0)

    def rank(self, minutes: float) -> float:
        """The chance before it is bent."""
        if minutes <= 0:
            return 0.0
        return float(stdtr(self.lore.misfit.weight, (minutes - self.minutes) / self.spread))
