"""The right answers. Profiles, and when they began to change (notebooks 04, 05 and 13)."""

import numpy as np
from scipy import optimize, stats

from spcnb import profiles
from spcnb._core import Array
from spcnb.papers import hajifar, sharafi
from spcnb.teaching._exercises.kinds import Function, Number

_BINOMIAL = hajifar.binomial_model()


def _newton_step(beta: Array, X: Array, y: Array) -> Array:
    model = profiles.ProfileModel(X, beta, "poisson")
    return beta + model.covariance @ model.score([y])[0]


def _estimate_beats_guess() -> float:
    runs = sharafi.study(0.003, 2000)
    return float(np.mean(abs(runs["tau_hat"] - 50) < abs(runs["signal_time"] - 51)))


def _tau_at_known_slope(Y: Array, m: Array, pi0: Array, b: float) -> int:
    time = np.arange(1, len(Y) + 1)[:, None]
    paths = (pi0 + b * np.maximum(time - tau, 0) for tau in range(len(Y)))
    logliks = [stats.binom.logpmf(Y, m, pi).sum() if pi.max() < 1 else -np.inf for pi in paths]
    return int(np.argmax(logliks))


def _chi2_coverage() -> float:
    rng = np.random.default_rng(0)
    mean = np.repeat([[20], [23]], 30, axis=0)
    fits = [profiles.change_point(rng.poisson(mean), "poisson", [20]) for _ in range(4000)]
    return float(np.mean([30 in fit.confidence_set(cutoff=1.92) for fit in fits]))


def _pooled(r: Array) -> Array:
    return optimize.isotonic_regression(r).x


EXPECTED_COUNT = Number(
    lambda: _BINOMIAL.mean[7], 0.02, "turn the log-odds into π, and multiply by m."
)

T_SQUARED = Number(
    lambda: [0.5, 0.7] @ np.linalg.solve(_BINOMIAL.covariance, [0.5, 0.7]),
    0.2,
    "T² uses the inverse of Σ₀, off-diagonal entries included.",
)

CHI_SQUARE_LIMIT_ARL = Number(
    lambda: 178.4,  # by an exact sum over the law of (Σy, Σxy), on which the fit depends
    16,  # four standard errors of 2,000 runs
    "give HotellingChart the Poisson model and a limit=, and call run_lengths with no shift.",
)

IRLS_STEP = Function(
    _newton_step,
    [
        ([0, 0], [[1, 0], [1, 1]], [2, 6]),
        ([1, 0.5], [[1, 0], [1, 1]], [2, 6]),
        ([1, 0.5], [[1, 0], [1, 1], [1, 2]], [4, 0, 9]),
        ([2, -1, 0.2], [[1, 0, 0], [1, 1, 1], [1, 2, 4], [1, 3, 9]], [9, 2, 3, 1]),
    ],
    "the mean and the weight are both exp(η). Fit a weighted line to z = η + (y − μ)/w.",
)

DRIFT_LIKELIHOOD = Number(
    lambda: profiles.drift_change_point([[16]], 50, [0.2]).loglik[0],
    0.02,
    "the question asks for ℓ, not the slope. The 34 that do not fail have a term too.",
)

DRIFT_REACHES_ONE = Number(
    lambda: 1 + np.argmax(sharafi.probabilities(60, 0.025)[:, -1] == 1),
    0,
    "follow the highest π₀, and count from profile 1, not from τ.",
)

ESTIMATE_BEATS_GUESS = Number(
    _estimate_beats_guess, 0.07, "compare absolute errors, and count a tie as no."
)

TAU_AT_KNOWN_SLOPE = Function(
    _tau_at_known_slope,
    [
        ([[10], [15]], [50], [0.2], 0.1),
        ([[15], [20]], [50], [0.2], 0.1),
        ([[10], [15], [20]], [50], [0.2], 0.1),
        ([[10], [15], [20]], [50], [0.2], 0.2),
        ([[10], [11], [9], [10]], [50], [0.2], 0.1),
        ([[1, 49], [3, 50], [0, 56], [2, 61], [3, 64]], [10, 100], [0.1, 0.5], 0.05),
        ([[9, 5], [12, 4], [10, 7], [11, 5], [16, 6], [21, 6]], [100, 10], [0.1, 0.5], 0.05),
        ([[35], [36], [34], [41], [46]], [50], [0.7], 0.11),
    ],
    "Y[tau:] is the changed part, with k = 1, 2, … as a column, k[:, None]. Use the pi0 that "
    "is passed in, try τ = 0 and T − 1 too, and skip a τ that takes a probability to 1.",
)

ISOTONIC_FIT = Number(
    lambda: optimize.isotonic_regression([1.0, 1.4, 1.2, 1.0, 1.6]).x,
    0.005,
    "pool until nothing is out of order. A pool takes the mean of all its original ratios.",
)

CONFIDENCE_CUTOFF = Number(
    lambda: optimize.brentq(lambda c: (1 - np.exp(-c)) ** 2 - 0.9, 0, 9),
    0.01,
    "each side must stay below the cut-off with probability √0.9. Give two decimals.",
)

CHI_SQUARE_COVERAGE = Number(
    _chi2_coverage, 0.05, "ask whether 30 is in fit.confidence_set(cutoff=1.92)."
)

POOL_ADJACENT_VIOLATORS = Function(
    _pooled,
    [
        ([1.0, 1.4],),
        ([1.4, 1.0],),
        ([0.9, 0.7, 1.1],),
        ([1.6, 1.2, 1.1],),
        ([1.3, 1.4, 0.9],),
        ([1.2, 1.3, 1.4, 0.5, 1.5],),
        ([1.1, 0.9, 1.0, 1.5, 1.3, 1.2, 1.8, 1.7],),
    ],
    "a pool takes the mean of all its ratios, and may then be below the pool before it.",
)

# Saved notebooks call these by number, so a number is kept for good.
EXERCISES: dict[str, Number | Function] = {
    "04.1": EXPECTED_COUNT,
    "04.2": T_SQUARED,
    "04.3": CHI_SQUARE_LIMIT_ARL,
    "04.4": IRLS_STEP,
    "05.1": DRIFT_LIKELIHOOD,
    "05.2": DRIFT_REACHES_ONE,
    "05.3": ESTIMATE_BEATS_GUESS,
    "05.4": TAU_AT_KNOWN_SLOPE,
    "13.1": ISOTONIC_FIT,
    "13.2": CONFIDENCE_CUTOFF,
    "13.3": CHI_SQUARE_COVERAGE,
    "13.4": POOL_ADJACENT_VIOLATORS,
}
