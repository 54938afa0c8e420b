"""Exact run lengths of a chart with no memory, on the design x = 0.1, 0.2, … 1.

A binomial or Poisson fit sees the counts only through Σy and Σxy, whose law is a convolution.
"""

import numpy as np
from scipy import optimize, special, stats


def law(model, beta):
    """SciPy's distribution of the responses."""
    eta = model.X @ beta
    if model.family == "binomial":
        return stats.binom(model.trials, special.expit(eta))
    if model.family == "poisson":
        return stats.poisson(np.exp(eta))
    if model.family == "gamma":
        return stats.gamma(model.shape, scale=np.exp(eta) / model.shape)
    return stats.nbinom(model.shape, model.shape / (model.shape + np.exp(eta)))


def loglik(model, beta, Y):
    found = law(model, beta)
    return (found.logpdf if model.family == "gamma" else found.logpmf)(Y).sum(axis=-1)


def totals(model):
    """A profile for each likely pair (Σy, Σxy), and that pair's probability in control."""
    keys, chance, Y = np.zeros(1, dtype=int), np.ones(1), np.zeros((1, 0), dtype=np.int16)
    masses = law(model, model.beta0).pmf(np.arange(400)[:, None]).T
    for point, mass in enumerate(masses, 1):
        before, y = np.nonzero(np.outer(chance, mass) > 1e-15)
        keys, first, where = np.unique(keys[before] + y * (10**6 + point), True, True)
        chance = np.bincount(where, chance[before] * mass[y])
        Y = np.c_[Y[before[first]], y[first].astype(np.int16)]
    return Y.astype(float), chance


class ExactArl:
    """The ARL at any shift δ, with the lowest limit whose in-control ARL is at least `arl0`."""

    def __init__(self, chart, arl0=200):
        self.model = chart.model
        Y, chance = totals(chart.model)
        statistic = chart.monitor(Y).statistic
        order = np.argsort(statistic)
        quiet = order[: np.searchsorted(np.cumsum(chance[order]), 1 - 1 / arl0) + 1]
        self.limit, self._chance = statistic[quiet[-1]], chance[quiet]
        self._totals, self._any = Y[quiet] @ self.model.X, Y[quiet[0]]

    def __call__(self, delta):
        model, shift = self.model, np.asarray(delta) * self.model.stderr
        # The log-likelihood ratio is linear in the totals, and one profile fixes its constant.
        first = loglik(model, model.beta0 + shift, self._any) - loglik(
            model, model.beta0, self._any
        )
        return 1 / (1 - self._chance @ np.exp(first + (self._totals - self._totals[0]) @ shift))


def longest(arl, q):
    """The highest ARL that a shift in any direction gives."""
    starts = [np.zeros(q), *0.3 * np.eye(q), *-0.3 * np.eye(q)]
    return max(-optimize.minimize(lambda d: -arl(d), x, method="Nelder-Mead").fun for x in starts)
