"""Takemoto and Arizono, *A Study of Method for Tracing State Transition on Time Series of Process
Variance*: the setting of Section 4, and the three estimators run on it many times.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from spcnb import variance
from spcnb._core import checks
from spcnb._core.checks import Array, Seed
from spcnb.simulation import _chunks, run_tasks

__all__ = ["MU0", "SIGMA0", "SIZE", "run_to_signal", "sigma_path", "simulate", "study"]

MU0, SIGMA0, SIZE = 100.0, 1.5, 10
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
        signals = np.flatnonzero((s < _CHART.lower) | (s > _CHART.upper)) + 1
        if not signals.size:
            return data
        if signals[0] > after:
            return data[: signals[0]].copy()  # a view would keep the whole run in memory
    raise ValueError(f"hardly any run gets past subgroup {after} without a signal")


def study(
    sigma: Array,
    after: int = 0,
    runs: int = 1000,
    *,
    mean_step: float = 0.0,
    seed: Seed = 0,
    jobs: int | None = 1,
    progress: bool | None = None,
) -> pd.DataFrame:
    """Apply every estimator to many runs of `run_to_signal`, with one row for each run.

    The columns are `length`; `step_tau`, `step_sigma`, `trend_tau` and `trend_slope`; `aic` and
    `bic`, each a `Segmentation`; and for each of the four methods its `_error`, the root mean
    square distance of its fitted σ from the true one. `mean_step` is added to every reading after
    subgroup 5.

    Examples
    --------
    >>> study(sigma_path(32, [30], [15]), after=15, runs=3)["step_tau"].tolist()
    [15, 15, 15]
    """
    tasks = [(sigma, after, mean_step, n, s) for n, s in _chunks(runs, 250, seed)]
    chunks = run_tasks(_chunk, tasks, jobs, progress, "takemoto")
    return pd.DataFrame([row for chunk in chunks for row in chunk])


def _chunk(sigma: Array, after: int, mean_step: float, runs: int, seed: Seed) -> list[dict]:
    rng, rows = np.random.default_rng(seed), []
    for _ in range(runs):
        data = run_to_signal(sigma, after, rng)
        data[5:] += mean_step
        groups = variance.Subgroups.from_data(data)
        time = np.arange(1, len(groups) + 1)
        step = variance.single_change(groups, MU0, SIGMA0)
        trend = variance.linear_trend(groups, MU0, SIGMA0)
        many = {name: variance.multiple_changes(groups, SIGMA0, name) for name in ("aic", "bic")}
        fitted = {
            "step": np.where(time > step.tau, step.variance, SIGMA0**2),
            "trend": SIGMA0**2 + trend.slope * np.maximum(time - trend.tau, 0),
            **{name: fit.fitted for name, fit in many.items()},
        }
        errors = {
            f"{name}_error": np.sqrt(np.mean((np.sqrt(path) - sigma[: len(time)]) ** 2))
            for name, path in fitted.items()
        }
        rows.append({
            "length": len(time), "step_tau": step.tau, "step_sigma": np.sqrt(step.variance),
            "trend_tau": trend.tau, "trend_slope": trend.slope, **many, **errors,
        })  # fmt: skip
    return rows
