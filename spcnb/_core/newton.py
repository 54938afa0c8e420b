"""Newton's method in one unknown, kept inside a bracket, for many problems at once."""

from collections.abc import Callable

import numpy as np

from spcnb._core.types import Array


def maximise(
    derivatives: Callable[[Array, Array], tuple[Array, Array]],
    start: Array,
    low: Array,
    high: Array,
) -> Array:
    """Find where each log-likelihood peaks between `low` and `high`.

    `derivatives(x, which)` returns the first and second derivatives of problems `which` at `x`.
    The sign of the first says on which side the peak lies, so the bracket shrinks at every step.
    A Newton step that would leave it, or that is not gaining fast enough, gives way to bisection.
    A peak on a bound is approached from inside, so no bound is ever evaluated but `start`.
    """
    x, low, high = (np.array(a, dtype=float) for a in np.broadcast_arrays(start, low, high))
    width = high - low
    last_step = 2 * width
    active = np.arange(len(x))
    while active.size:
        here = x[active]
        slope, curvature = derivatives(here, active)
        low[active] = below = np.where(slope > 0, here, low[active])
        high[active] = above = np.where(slope > 0, high[active], here)
        step = -slope / np.where(curvature < 0, curvature, np.nan)
        inside = (here + step > below) & (here + step < above)
        # slope * step is twice the log-likelihood that is still to be gained.
        arrived = (slope * step < 1e-10) | (above - below <= 1e-12 * width[active])
        arrived |= above - below <= 4 * np.spacing(np.abs(here))
        trusted = inside & (arrived | (np.abs(step) <= 0.9 * last_step[active]))
        x[active] = np.where(trusted, here + step, np.where(arrived, here, (below + above) / 2))
        last_step[active] = np.abs(x[active] - here)
        active = active[~arrived]
    return x
