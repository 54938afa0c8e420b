"""Changes that never turn back, when a profile's ratio to its in-control mean is sufficient.

The isotonic regression of the ratios is then the maximum likelihood fit, and clipping it at the
in-control level keeps it so. `loglik(means)` gives the log-likelihood of one profile in a flat
block with that mean ratio, clipped. `sign` is +1 for a rise and −1 for a fall. Each fit returns,
for τ = 0 … T − 1, the highest log-likelihood of the profiles after τ.
"""

from collections.abc import Callable

import numpy as np
from scipy.optimize import isotonic_regression

from spcnb._core import Array

Loglik = Callable[[Array], Array]


def _blocks(ratio: Array, sign: int) -> list[tuple[Array, Array]]:
    """For each τ, the lengths and the means of the flat blocks in the fit to `ratio[τ:]`."""
    fits = (isotonic_regression(ratio[tau:], increasing=sign > 0) for tau in range(len(ratio)))
    return [(np.diff(fit.blocks), fit.x[fit.blocks[:-1]]) for fit in fits]


def _block_logliks(blocks: list[tuple[Array, Array]], loglik: Loglik) -> list[Array]:
    """Each block's log-likelihood, from one call."""
    lengths, means = np.hstack(blocks)
    return np.split(lengths * loglik(means), np.cumsum([len(m) for _, m in blocks[:-1]], dtype=int))


def monotone(ratio: Array, loglik: Loglik, sign: int) -> tuple[Array, Array]:
    """Any monotone path. The first result is the best one's ratios, before clipping."""
    blocks = _blocks(ratio, sign)
    lengths, means = blocks[0]
    return means.repeat(lengths), np.array([each.sum() for each in _block_logliks(blocks, loglik)])


def staircase(ratio: Array, loglik: Loglik, sign: int, penalty: float) -> tuple[Array, Array]:
    """A monotone path that pays `penalty` for each stair after the first.

    The best staircase never breaks a block of the isotonic fit, and joining neighbouring blocks
    keeps it monotone. So the first stair after τ is a few whole blocks, and what follows is the
    best staircase from there on. The first result is where the first stair ends, for each τ.
    """
    joined = [
        (np.cumsum(lengths), np.cumsum(lengths * means) / np.cumsum(lengths))
        for lengths, means in _blocks(ratio, sign)
    ]
    count = len(ratio)
    best = np.full(count + 1, float(penalty))
    end = np.empty(count, dtype=int)
    for tau, first_stair in reversed([*enumerate(_block_logliks(joined, loglik))]):
        ends = tau + joined[tau][0]
        options = first_stair + (best[ends] - penalty)
        best[tau] = options.max()
        end[tau] = ends[options.argmax()]
    return end, best[:-1]


def staircase_path(ratio: Array, end: Array, tau: int) -> Array:
    """The ratios along the staircase that starts after τ."""
    fitted = np.ones(len(ratio))
    while tau < len(ratio):
        fitted[tau : end[tau]] = ratio[tau : end[tau]].mean()
        tau = end[tau]
    return fitted
