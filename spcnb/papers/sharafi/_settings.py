"""The process and the chart of Section 4."""

import numpy as np

from spcnb._core import Array, checks
from spcnb.profiles import ProfileModel

X = checks.frozen(np.c_[np.ones(9), np.log(np.arange(1, 10) / 10)])
PI0 = checks.frozen(np.array([0.04, 0.06, 0.13, 0.27, 0.48, 0.68, 0.82, 0.89, 0.91]))
BETA0 = checks.frozen(np.array([2.5, 3.46]))
COVARIANCE = checks.frozen(np.array([[0.06627, 0.07693], [0.07693, 0.1179]]))
TRIALS = 50
TAU = 50
LIMIT = 10.59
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
