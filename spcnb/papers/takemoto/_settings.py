"""The process of Section 4, and a run of it up to the s chart's signal."""

from collections.abc import Sequence

import numpy as np

from spcnb import _plots, variance
from spcnb._core import Array, Seed, checks

MU0 = 100.0
SIGMA0 = 1.5
SIZE = 10
_CHART = variance.s_chart(variance.Subgroups.from_summary([SIGMA0], SIZE), SIGMA0)  # for its limits


def sigma_path(
    length: int = 200, sigmas: Sequence[float] = (2.0, 2.5), taus: Sequence[int] = (15, 25)
) -> Array:
    """σ at subgroups 1 … length: σ₀, then each of `sigmas` after the matching one of `taus`.

    Examples
    --------
    >>> sigma_path(4, sigmas=[2], taus=[1])
    array([1.5, 2. , 2. , 2. ])
    """
    if len(sigmas) != len(taus):
        raise ValueError(f"there are {len(sigmas)} sigmas for {len(taus)} taus")
    return np.array([SIGMA0, *sigmas])[np.searchsorted(taus, np.arange(1, length + 1))]


def simulate(sigma: Array, size: int = SIZE, seed: Seed = None) -> Array:
    """One normal subgroup about μ₀ for each entry of `sigma`, as rows.

    Examples
    --------
    >>> simulate(sigma_path(32, [2, 2.5], [15, 25]), seed=0).shape
    (32, 10)
    """
    sigma = checks.vector(sigma, "sigma")
    noise = np.random.default_rng(seed).standard_normal((len(sigma), checks.whole(size, "size", 2)))
    return MU0 + sigma[:, None] * noise


def run_to_signal(sigma: Array, after: int = 0, seed: Seed = None) -> Array:
    """Subgroups up to the s chart's first signal, or to the end of `sigma` if there is none.

    A run that signals by subgroup `after` is discarded and drawn again.

    Examples
    --------
    >>> len(run_to_signal(sigma_path(32, [30], [15]), after=15, seed=0))
    16
    """
    rng = np.random.default_rng(seed)
    for _ in range(10_000):
        data = simulate(sigma, seed=rng)
        s = data.std(axis=1, ddof=1)
        signals = np.flatnonzero(_plots.beyond(s, _CHART.lower, _CHART.upper)) + 1
        if not signals.size:
            return data
        if signals[0] > after:
            return data[: signals[0]].copy()  # a view would keep the whole run in memory
    raise ValueError(f"hardly any run gets past subgroup {after} without a signal")
