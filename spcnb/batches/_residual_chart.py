"""The competitor of Section 3: an EWMA of each batch's mean residual."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.signal import lfilter

from spcnb._core import checks
from spcnb._core.charts import Signalling, ewma
from spcnb._core.checks import Array
from spcnb.batches._fit import as_intercept, blocks, check_model, fit_arma
from spcnb.batches._process import stable


@dataclass(frozen=True, eq=False)
class ResidualResult(Signalling):
    """The residual chart on new batches. Every attribute has one entry for each batch.

    Attributes
    ----------
    mean_residual : ndarray
    statistic : ndarray
        The EWMA of the mean residuals, each divided by its standard error.
    limit : ndarray
        The limits are ± this. They widen from the first batch on, as the EWMA's variance does.
    signals : ndarray of bool
    """

    mean_residual: Array
    statistic: Array
    limit: Array
    signals: Array


def residual_weights(coef: Array, v: int, length: int) -> tuple[Array, float]:
    """The mean residual is linear in the readings: ē = x · weights − offset.

    `coef` has the intercept first. A shock's share in the mean is the residual recursion run
    backwards on a constant.
    """
    count = length - v
    share = lfilter([1], np.r_[1, coef[v + 1 :]], np.full(count, 1 / count))[::-1]
    weights = np.convolve(share, np.r_[-coef[v:0:-1], 1])
    return weights, float(coef[0] * share.sum())


def smooth(standardised: Array, lam: float, width: float) -> tuple[Array, Array]:
    """The EWMA of values with unit variance, and its limit at each step, along the last axis."""
    steps = np.arange(1, standardised.shape[-1] + 1)
    variance = lam / (2 - lam) * (1 - (1 - lam) ** (2 * steps))
    return ewma(standardised, lam), width * np.sqrt(variance)


class ResidualChart:
    """Run new batches through the reference model, and smooth their mean residuals.

    The reference model has the mean coefficients of the reference batches (Eq. 7). The spread of
    the reference batches' own mean residuals sets the scale.

    Parameters
    ----------
    reference_series : array_like, shape (I, length), or a list of series
    order, level
        As in `fit_arma`.
    lam : float
        The EWMA's weight on the newest batch, in (0, 1].
    width : float
        The limits, in standard errors of the EWMA.

    Attributes
    ----------
    coef : ndarray, shape (p,)
        The reference model.

    Examples
    --------
    >>> from spcnb.batches import simulate_arma
    >>> chart = ResidualChart(simulate_arma(30, 200, 0.2, 0.5, mean=1, seed=0))
    >>> chart.monitor(simulate_arma(5, 200, 0.2, 0.5, mean=2, seed=1)).first_signal
    1
    """

    def __init__(
        self,
        reference_series: Any,
        order: tuple[int, int] = (1, 1),
        level: str | None = "mean",
        *,
        lam: float = 0.2,
        width: float = 3.0,
    ) -> None:
        self.lam, self.width = checks.smoothing(lam), checks.positive(width, "width")
        self._v = check_model(order, level)[0]
        series = checks.rows(reference_series, "reference batch")
        if len(series) < 2:
            raise ValueError("the residual chart needs at least 2 reference batches, and has 1")
        fit = fit_arma(series, order, level)
        if not fit.converged.all():
            failed = np.argmin(fit.converged) + 1
            raise ValueError(f"the fit of reference batch {failed} did not converge")
        self.coef = fit.coef.mean(axis=0)
        self._model = as_intercept(self.coef, self._v, level)
        if not stable(self._model[self._v + 1 :, None])[0]:
            raise ValueError(
                "the reference batches' mean MA part is not invertible: lower the order"
            )
        means, counts = self._mean_residuals(series)
        if checks.no_spread(means):
            raise ValueError(
                "every reference batch has the same mean residual, so there is no scale"
            )
        self._centre = np.average(means, weights=counts)
        self._sigma = np.sqrt(counts @ (means - self._centre) ** 2 / (len(means) - 1))

    def _mean_residuals(self, series: Array | list[Array]) -> tuple[Array, Array]:
        means, counts = np.empty((2, len(series)))
        for which, rows in blocks(series, self._v + 1):
            weights, offset = residual_weights(self._model, self._v, rows.shape[1])
            means[which], counts[which] = rows @ weights - offset, rows.shape[1] - self._v
        return means, counts

    def monitor(self, series: Any) -> ResidualResult:
        """Chart new batches, in time order."""
        means, counts = self._mean_residuals(checks.rows(series, "batch", single=True))
        standardised = (means - self._centre) * np.sqrt(counts) / self._sigma
        statistic, limit = smooth(standardised, self.lam, self.width)
        return ResidualResult(means, statistic, limit, np.abs(statistic) > limit)
