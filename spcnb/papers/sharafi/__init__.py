"""Sharafi, Aminnayeri, Amiri and Rasouli (2013), IJIEPR 24(2): the setting of Section 4."""

import numpy as np
import pandas as pd

from spcnb._core import checks
from spcnb._core.checks import Array, Seed
from spcnb.profiles import ProfileModel
from spcnb.profiles._likelihoods import likeliest_drift
from spcnb.simulation import _chunks, run_tasks

__all__ = [
    "BETA0", "COVARIANCE", "LIMIT", "PI0", "SLOPES", "TAU", "TRIALS", "X",
    "probabilities", "study", "t_squared",
]  # fmt: skip

X = checks.frozen(np.c_[np.ones(9), np.log(np.arange(1, 10) / 10)])
PI0 = checks.frozen(np.array([0.04, 0.06, 0.13, 0.27, 0.48, 0.68, 0.82, 0.89, 0.91]))
BETA0 = checks.frozen(np.array([2.5, 3.46]))
COVARIANCE = checks.frozen(np.array([[0.06627, 0.07693], [0.07693, 0.1179]]))
TRIALS, TAU, LIMIT = 50, 50, 10.59
SLOPES = (0.003, 0.005, 0.007, 0.01, 0.015, 0.02, 0.025)


def probabilities(length: int, slope: float, tau: int = TAU) -> Array:
    """Eq. 6 for profiles 1 … length, as rows.

    At the paper's steepest slope the line passes 1 after four profiles. The paper does not say what
    happens then; here the probability stays at 1.

    Examples
    --------
    >>> probabilities(52, 0.01)[49:, 0].round(2)
    array([0.04, 0.05, 0.06])
    """
    return np.clip(PI0 + slope * np.maximum(np.arange(1, length + 1) - tau, 0)[:, None], 0, 1)


def t_squared(Y: Array, trials: int = TRIALS) -> Array:
    """Eq. 11 with the printed β₀ and Σ. Σ is scaled if there are not 50 trials.

    A profile with no estimate is infinite, and so signals.

    Examples
    --------
    >>> t_squared(np.round(TRIALS * probabilities(55, 0.02)[[0, -1]])) > LIMIT
    array([False,  True])
    """
    error = ProfileModel(X, BETA0, "binomial", trials).fit(Y).coef - BETA0
    statistic = np.einsum("ij,ij->i", error @ np.linalg.inv(COVARIANCE), error) * trials / TRIALS
    return np.where(np.isnan(statistic), np.inf, statistic)


def study(
    slope: float,
    runs: int = 1000,
    *,
    limit: float = LIMIT,
    trials: int = TRIALS,
    earliest: int = 0,
    known_slope: bool = False,
    seed: Seed = 0,
    jobs: int | None = 1,
    progress: bool | None = None,
) -> pd.DataFrame:
    """The simulation of Figure 2: the `signal_time` T and the estimate `tau_hat` of each run.

    The chart is applied from profile 51 on. Where no rising drift fits better than none, every τ
    has the same likelihood, and the last one, T − 1, is taken.

    Two other readings change the estimator. It searches only τ ≥ `earliest`, and with `known_slope`
    it is told the true b.

    Examples
    --------
    >>> study(0.3, runs=2)
       signal_time  tau_hat
    0           51       50
    1           51       50
    """
    slope = checks.positive(slope, "slope")
    limit, trials = checks.positive(limit, "limit"), checks.whole(trials, "trials")
    if checks.whole(earliest, "earliest", 0) > TAU:
        raise ValueError(f"earliest must be at most {TAU}, not {earliest}")
    tasks = [
        (slope, n, limit, trials, int(earliest), known_slope, s)
        for n, s in _chunks(runs, 500, seed)
    ]
    chunks = list(run_tasks(_chunk, tasks, jobs, progress, f"sharafi b = {slope:g}"))
    return pd.DataFrame(np.concatenate(chunks), columns=["signal_time", "tau_hat"])


def _chunk(
    slope: float, runs: int, limit: float, trials: int, earliest: int, known: bool, seed: Seed
) -> Array:
    rng = np.random.default_rng(seed)
    results = np.empty((runs, 2), dtype=int)
    going, history = np.arange(runs), rng.binomial(trials, PI0, (runs, TAU - earliest, len(PI0)))
    while going.size:
        time = earliest + history.shape[1] + 1
        newest = rng.binomial(trials, probabilities(time, slope)[-1], (len(going), len(PI0)))
        history = np.concatenate([history, newest[:, None]], axis=1)
        signal = t_squared(newest, trials) > limit
        counts = history[signal].astype(float)
        if known:
            tau = _likeliest_at(slope, counts, trials)
        else:
            tau = likeliest_drift(counts, np.full(len(PI0), trials), PI0)
        results[going[signal], 0], results[going[signal], 1] = time, earliest + tau
        going, history = going[~signal], history[~signal]
    return results


def _likeliest_at(slope: float, Y: Array, trials: int) -> Array:
    """The τ that maximises Eq. 8 at this b, for each of `(runs, T, n)` counts."""
    count = Y.shape[1]
    pi = np.minimum([probabilities(count, slope, tau) for tau in range(count)], 1 - 1e-15)
    successes = np.tensordot(Y, np.log(pi), ([1, 2], [1, 2]))
    return np.argmax(successes + np.tensordot(trials - Y, np.log1p(-pi), ([1, 2], [1, 2])), axis=1)
