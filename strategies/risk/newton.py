"""Minimise cost plus the price of risk, by a primal-dual interior-point method with a line search.

It works on a stack of programs at once, but each takes its own steps and none affects another.
The barrier keeps every mean on the safe side of its limits, where the normal tail is convex.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from rallypoint.strategies.risk.problem import Array
from rallypoint.strategies.risk.program import Program, times

COLD = 1e-2
"""The barrier's first weight with no good guess. Weights are shares of the cost's size plus the payment."""
LAST_WEIGHT = 1e-12
LEAST_SIZE = 1e-20
"""As a share of what is at stake, for where the best controls cost nothing."""
FASTEST_FADE = 1e-3
MOST_STEPS = 300
TO_BOUNDARY = 0.999
ROUNDING = 1e-15
LENGTHS = np.array([1, 3, 9, 0.7, 0.45, 0.25, 0.12, 0.05, 0.02, 5e-3, 1e-3, 1e-4, 1e-6])
"""Steps longer than Newton's pay in the tail, where a full step gains only a factor of e."""
_PREFERENCE = 4 * ROUNDING * np.arange(len(LENGTHS))
_PEAK_DENSITY = (2 * np.pi) ** -0.5


@dataclass(frozen=True, slots=True, eq=False)
class Optimum:
    scaled: Array
    risk: Array
    gap: Array
    """No controls lower the cost plus the payment by more than this."""


def minimise(
    program: Program, prices: Array, start: Array, first_weight: Array, last_weight: float = LAST_WEIGHT
) -> Optimum:
    """`start` must leave every slack positive. So does the answer."""
    rows, columns, hazards = program.rows, program.rows.swapaxes(1, 2), program.hazards
    price, stake = prices[:, None], program.stake[:, None]
    least_size = np.where(stake > 0, LEAST_SIZE * stake, 1e-9 * price + 1e-100)
    scaled, slacks = start, program.slacks(start)
    distances = program.distances(slacks)
    size = least_size + _outlay(program, scaled) + price * ndtr(-distances).sum(axis=1, keepdims=True)
    weight = first_weight[:, None] * np.where(first_weight[:, None] < COLD, size, size + stake)
    duals = weight / slacks
    moving = np.ones_like(price, dtype=bool)
    ridge = 1 + 10 * ROUNDING * np.eye(start.shape[1])
    for _ in range(MOST_STEPS):
        pull = price * _PEAK_DENSITY * np.exp(distances * distances / -2) * program.sharpness
        force, stiffness = weight / slacks, duals / slacks
        force[:, :hazards] += pull
        stiffness[:, :hazards] += pull * program.sharpness * distances
        slope = program.slope + times(program.curvature, scaled)
        descent = times(columns, force) - slope
        hessian = (program.curvature + (columns * stiffness[:, None]) @ rows) * ridge
        move = np.linalg.solve(hessian, descent[..., None])[..., 0]
        shift = times(rows, move)
        gain = (descent * move).sum(axis=1, keepdims=True)

        length, risk = _search(program, price, weight, size, slope, move, slacks, shift)
        length = length * moving
        change = (weight - duals * shift) / slacks - duals
        dual_length = _reach(change / duals, 1.0) * moving
        scaled, slacks, duals = scaled + length * move, slacks + length * shift, duals + dual_length * change
        distances = program.distances(slacks)

        moving &= (weight > 2 * last_weight * size) | (gain > 0.1 * weight)
        if not moving.any():
            break
        # The barrier fades as fast as steps succeed, but not while much is left to gain at this weight.
        size = least_size + _outlay(program, scaled) + price * risk
        fade = np.maximum((1 - np.minimum(length, dual_length)) ** 2, FASTEST_FADE)
        faded = np.minimum(weight, np.maximum(weight * fade, FASTEST_FADE * gain / slacks.shape[1]))
        weight = np.where(moving, np.maximum(np.minimum(faded, size + stake), last_weight * size), weight)
    return _certified(program, price, scaled, duals)


def _outlay(program: Program, scaled: Array) -> Array:
    """The size of the cost's terms here. Its whole range would be too coarse a unit where bounds are wide."""
    terms = np.abs(program.slope * scaled) + times(program.curvature, scaled) * scaled
    return np.asarray(terms.sum(axis=1, keepdims=True))


def _reach(rates: Array, most: float) -> Array:
    """The longest step up to `most` that leaves positive whatever changes at these relative rates."""
    return np.asarray(TO_BOUNDARY / np.maximum(-rates.min(axis=1, keepdims=True), TO_BOUNDARY / most))


def _search(
    program: Program,
    price: Array,
    weight: Array,
    size: Array,
    slope: Array,
    move: Array,
    slacks: Array,
    shift: Array,
) -> tuple[Array, Array]:
    """The best of several step lengths, tried all at once, and the risk there."""
    rates = shift / slacks
    longest = _reach(rates, LENGTHS.max())
    lengths = np.minimum(np.minimum(longest, 1) * LENGTHS, longest)
    drift = program.sharpness * shift[:, : program.hazards]
    risks = ndtr(-program.distances(slacks)[:, None] - lengths[..., None] * drift[:, None]).sum(axis=2)
    along = (slope * move).sum(axis=1, keepdims=True)
    bend = (times(program.curvature, move) * move).sum(axis=1, keepdims=True)
    barrier = np.log1p(lengths[..., None] * rates[:, None]).sum(axis=2)
    merits = lengths * (along + lengths * bend / 2) + price * risks - weight * barrier
    best = np.arange(len(move)), (merits + size * _PREFERENCE).argmin(axis=1)
    return lengths[best][:, None], risks[best][:, None]


def _certified(program: Program, price: Array, scaled: Array, duals: Array) -> Optimum:
    """The Lagrangian is convex, so over the controls' box it lies above its tangent plane here."""
    slacks, hazards = program.slacks(scaled), program.hazards
    distances = program.distances(slacks)
    force = duals[:, :hazards] + price * _PEAK_DENSITY * np.exp(distances**2 / -2) * program.sharpness
    tangent = program.slope + times(program.curvature, scaled)
    tangent -= times(program.rows[:, :hazards].swapaxes(1, 2), force)
    gap = (duals * slacks)[:, :hazards].sum(axis=1) + (np.abs(tangent) + tangent * scaled).sum(axis=1)
    return Optimum(scaled, ndtr(-distances).sum(axis=1), gap)


def clearest(program: Program) -> Array:
    """For each program, scaled controls whose least slack is near its greatest, and so positive if any is."""
    count, slacks, size = program.rows.shape
    nothing = np.zeros((count, 0))
    # One more variable is taken from every slack, and made as large as it can be.
    widened = Program(
        np.zeros(count),
        np.tile(np.append(np.zeros(size), -1.0), (count, 1)),
        np.zeros((count, size + 1, size + 1)),
        np.concatenate([program.rows, np.full((count, slacks, 1), -1.0)], axis=2),
        program.room,
        nothing,
        nothing,
    )
    start = np.column_stack([np.zeros((count, size)), program.room.min(axis=1) - 0.5])
    return minimise(widened, np.zeros(count), start, np.full(count, COLD), 0.1 / slacks).scaled[:, :size]
