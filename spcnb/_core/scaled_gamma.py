"""A step or a linear trend in the mean of gamma variables.

A variance estimate is a gamma variable, and so is the total of a gamma profile, so one likelihood
serves both. Sample j is a `ratio` to its in-control mean, with a gamma `shape`: half the degrees of
freedom, for a variance. Log-likelihoods leave out every term that the change does not touch.
"""

import numpy as np

from spcnb._core.dating import tail_sums
from spcnb._core.newton import maximise
from spcnb._core.types import Array

_GRID = np.linspace(0, 1, 32)
_BLOCK = 2**17


def loglik(ratio: Array, shape: Array, factor: Array | float, direction: str | None) -> Array:
    """Each sample's log-likelihood when its mean is multiplied by `factor`.

    No term may be huge at the best factor, or it would swamp the others in a sum. A factor that can
    rise absorbs a huge ratio. One that can only fall stays at 1, so there we count from 1.
    """
    origin = ratio if direction == "down" else 0
    return shape * (origin - ratio / factor - np.log(factor))


def step(ratio: Array, shape: Array) -> tuple[Array, Array]:
    """For each τ from 0 to T − 1, the best constant factor, and the log-likelihood after τ."""
    total = tail_sums(shape)
    factor = tail_sums(shape * ratio) / total
    return factor, loglik(factor, total, factor, None)


def trend(ratio: Array, shape: Array, direction: str | None = None) -> tuple[Array, Array]:
    """For each τ, the best slope b of the factor 1 + b (j − τ), and the log-likelihood after τ."""
    count = len(ratio)
    size = max(1, _BLOCK // (count * len(_GRID)))
    blocks = [
        _trend_block(ratio[first:], shape[first:], min(size, count - first), direction)
        for first in range(0, count, size)
    ]
    slope, after = np.concatenate(blocks, axis=1)
    return slope, after


def _trend_block(ratio: Array, shape: Array, taus: int, direction: str | None) -> Array:
    """The first `taus` candidates of `trend`.

    The unknown is u, the log of the last sample's factor. Whatever u is, every factor on the line
    is positive. The likelihood can have several peaks, so Newton's method starts from each peak
    of a grid.
    """
    length = len(ratio) - np.arange(taus)
    share = np.maximum(np.arange(1, len(ratio) + 1) - np.arange(taus)[:, None], 0) / length[:, None]

    def factors(u: Array, share: Array) -> Array:
        return 1 - share + share * np.exp(u)[..., None]

    def loglik_at(u: Array, share: Array) -> Array:
        return loglik(ratio, shape * (share > 0), factors(u, share), direction).sum(axis=-1)

    # Above `high` every sample pulls the line down. Below `low` the last one alone pulls it up
    # harder than all the others can pull it down.
    high = np.log(max(ratio.max(), 1) * length) + 0.1
    balance = np.sqrt(ratio[-1] * shape[-1] / (2 * shape.sum() * length))
    low = np.log(np.minimum(balance, min(ratio[-1] / 2, 1))) - 0.1
    low, high = low * (direction != "up"), high * (direction != "down")
    grid = low[:, None] + (high - low)[:, None] * _GRID
    on_grid = loglik_at(grid, share[:, None])
    padded = np.pad(on_grid, ((0, 0), (1, 1)), constant_values=-np.inf)
    tau, at = np.nonzero((on_grid >= padded[:, :-2]) & (on_grid >= padded[:, 2:]))

    def derivatives(u: Array, which: Array) -> tuple[Array, Array]:
        factor = factors(u, share[tau[which]])
        rate = share[tau[which]] * np.exp(u)[:, None] / factor
        first = (rate * (ratio / factor - 1)) @ shape
        return first, first + (rate**2 * (1 - 2 * ratio / factor)) @ shape

    before, after = np.maximum(at - 1, 0), np.minimum(at + 1, len(_GRID) - 1)
    u = maximise(derivatives, grid[tau, at], grid[tau, before], grid[tau, after])
    peaks = loglik_at(u, share[tau])
    order = np.lexsort((-peaks, tau))
    best = order[np.searchsorted(tau[order], np.arange(taus))]
    return np.array([np.expm1(u[best]) / length, peaks[best]])
