"""Find the constant limit that gives a chart a stated in-control ARL."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spcnb._core import checks
from spcnb._core.checks import Array

# Statistics are tallied in bins 0.05% wide, far finer than a limit's simulation error.
_BIN, _LOWEST, _BINS = 5e-4, 1e-6, 80_000


class Limit(NamedTuple):
    """A limit, its simulation error, and its ARL: the one asked for, or as near as can be had."""

    value: float
    se: float
    arl: float


def check_arl(arl0: float) -> None:
    if not checks.number(arl0, "arl0") >= 2:
        raise ValueError(f"arl0 must be at least 2, not {arl0}")


def find_limit(advance: Callable[[Array], tuple[Array, Array]], state: Array, arl0: float) -> Limit:
    """Find the limit in one pass, with no search.

    `state` has the runs on its last axis. `advance(state)` simulates some more in-control steps,
    and returns their statistics `(steps, runs)` and the new state.

    A run's length under limit h is 1 plus the number of steps at which its highest statistic so
    far is at most h. So a tally of those highs gives the ARL for every h at once. The tally only
    grows, so the limit read from it only falls, and a run that has passed it is finished.
    """
    runs = state.shape[-1]
    tally, highest = np.zeros(_BINS + 1), np.zeros(runs, dtype=int)
    elapsed, limit_bin = 0, _BINS - 1
    while highest.size and elapsed < 50 * arl0:
        statistic, state = advance(state)
        bins = np.minimum(np.log(np.maximum(statistic / _LOWEST, 1)) / _BIN, _BINS).astype(int)
        highs = np.maximum(np.maximum.accumulate(bins), highest)
        tally += np.bincount(highs.ravel(), minlength=_BINS + 1)
        arl = 1 + np.cumsum(tally[:-1]) / runs
        limit_bin = min(int(np.searchsorted(arl, arl0)), _BINS - 1)
        going = highs[-1] <= limit_bin
        state, highest, elapsed = state[..., going], highs[-1, going], elapsed + len(statistic)
    limit = _LOWEST * np.exp(_BIN * (limit_bin + 1))
    # The ARL is known to 1/√runs of itself. Carry that over by the slope of log ARL in h.
    lower = _LOWEST * np.exp(_BIN * (np.searchsorted(arl, 0.8 * arl0) + 1))
    se = (limit - lower) / np.log(1 / 0.8) / np.sqrt(runs)
    return Limit(float(limit), float(se), float(arl[limit_bin]))
