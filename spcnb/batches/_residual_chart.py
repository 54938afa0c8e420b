"""The competitor of Section 3: an EWMA of each batch's mean residual."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from spcnb import _plots
from spcnb._core import Array, Rows, arma, charting, checks, results
from spcnb.batches._fit import Level, blocks, check_converged, check_model, fit_arma


@dataclass(frozen=True, eq=False, repr=False)
class ResidualResult(charting.Charted):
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
    _unit = "batch"
    _name = "residual chart"
    _statistic_name = "EWMA of the mean residual"

    def _lines(self) -> dict[str, ArrayLike]:
        return {"centre": 0.0, "lower": -self.limit, "upper": self.limit}

    def _columns(self) -> Mapping[str, ArrayLike]:
        return {"mean_residual": self.mean_residual, **super()._columns(), "limit": self.limit}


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
        reference_series: Rows,
        order: tuple[int, int] = (1, 1),
        level: Level = "mean",
        *,
        lam: float = 0.2,
        width: float = 3.0,
    ) -> None:
        self.lam = checks.smoothing(lam)
        self.width = checks.positive(width, "width")
        self._v = check_model(order, level)[0]
        series = checks.rows(reference_series, "reference batch")
        if len(series) < 2:
            raise ValueError("the residual chart needs at least 2 reference batches, and has 1")
        fit = fit_arma(series, order, level)
        check_converged(fit)
        self.coef = fit.coef.mean(axis=0)
        self._model = arma.as_intercept(self.coef, self._v, level)
        if not arma.stable(self._model[self._v + 1 :, None])[0]:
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

    def __repr__(self) -> str:
        return results.describe(self, coef=self.coef, lam=self.lam, width=self.width)

    def _mean_residuals(self, series: Array | list[Array]) -> tuple[Array, Array]:
        means, counts = np.empty((2, len(series)))
        for which, rows in blocks(series, self._v + 1):
            weights, offset = arma.residual_weights(self._model, self._v, rows.shape[1])
            means[which] = rows @ weights - offset
            counts[which] = rows.shape[1] - self._v
        return means, counts

    def monitor(self, series: Rows) -> ResidualResult:
        """Chart new batches, in time order."""
        means, counts = self._mean_residuals(checks.rows(series, "batch", single=True))
        standardised = (means - self._centre) * np.sqrt(counts) / self._sigma
        statistic, limit = charting.ewma(standardised, self.lam, self.width)
        result = ResidualResult(means, statistic, limit, _plots.beyond(statistic, -limit, limit))
        return result._noting(index=results.index_of(series, len(means)))
