"""Find the constant limit that gives a chart a stated in-control ARL."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spcnb._core import checks
from spcnb._core.types import Array

# Statistics are tallied in bins 0.05% wide, far finer than a limit's simulation error.
_BIN = 5e-4
_BINS = 80_000
LOWEST = 1e-6
HIGHEST = LOWEST * np.exp(_BIN * _BINS)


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
    tally = np.zeros(_BINS + 1)
    highest = np.zeros(runs, dtype=int)
    elapsed = 0
    limit_bin = _BINS - 1
    while highest.size and elapsed < 50 * arl0:
        statistic, state = advance(state)
        scaled = np.clip(statistic, LOWEST, 2 * HIGHEST) / LOWEST
        bins = np.minimum(np.log(scaled) / _BIN, _BINS).astype(int)
        highs = np.maximum(np.maximum.accumulate(bins), highest)
        tally += np.bincount(highs.ravel(), minlength=_BINS + 1)
        arl = 1 + np.cumsum(tally[:-1]) / runs
        limit_bin = min(int(np.searchsorted(arl, arl0)), _BINS - 1)
        going = highs[-1] <= limit_bin
        state = state[..., going]
        highest = highs[-1, going]
        elapsed = elapsed + len(statistic)
    limit = LOWEST * np.exp(_BIN * (limit_bin + 1))
    # The ARL is known to 1/√runs of itself. Carry that over by the slope of log ARL in h.
    lower = LOWEST * np.exp(_BIN * (np.searchsorted(arl, 0.8 * arl0) + 1))
    se = (limit - lower) / np.log(1 / 0.8) / np.sqrt(runs)
    never = highest.size == runs  # no run has passed it
    return Limit(float(limit), float(se), np.inf if never else float(arl[limit_bin]))
