"""The T² chart on ARMA coefficients, and the t charts that say which one moved (Eq. 7–9)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from spcnb._core import Array, Rows, charting, checks, results
from spcnb.batches._fit import ArmaFit, check_converged


@dataclass(frozen=True, eq=False, repr=False)
class CoefficientResult(charting.Charted):
    """T² and t for new batches.

    Attributes
    ----------
    statistic : ndarray, shape (batches,)
        T² of Eq. 8. Infinite for a batch whose fit did not converge.
    limit : float
    signals : ndarray of bool, shape (batches,)
    t : ndarray, shape (batches, charted coefficients)
        Eq. 9.
    t_limit : float
        The t charts' limits are ± this.
    """

    statistic: Array
    limit: float
    signals: Array
    t: Array
    t_limit: float
    _unit = "batch"
    _name = "T² chart"
    _statistic_name = "T²"
    _charted = ()  # the names of the coefficients

    def _columns(self) -> Mapping[str, ArrayLike]:
        names = self._charted or range(self.t.shape[1])
        t = {f"t_{name}": column for name, column in zip(names, self.t.T, strict=True)}
        return {**super()._columns(), **t, "t_limit": self.t_limit}


@cache
def coefficient_limits(count: int, p: int, alpha: float) -> tuple[float, float]:
    """Eq. 8 without its stray p, and Eq. 9 with α split between two tails."""
    factor = p * (count - 1) * (count + 1) / (count * (count - p))
    t_limit = np.sqrt((count + 1) / count) * stats.t.isf(alpha / 2, count - 1)
    return float(factor * stats.f.isf(alpha, p, count - p)), float(t_limit)


class CoefficientChart:
    """Compare the coefficients of new batches with those of I reference batches.

    Parameters
    ----------
    reference_coef : array_like, shape (I, p), or ArmaFit
    alpha : float
        The false-alarm probability of each chart.
    use : sequence of int, optional
        The columns to chart, counted from 0. All by default.

    Attributes
    ----------
    mean, covariance : ndarray
        Eq. 7, for the charted columns.
    limit, t_limit : float

    Examples
    --------
    >>> reference = np.random.default_rng(0).normal(size=(30, 3))
    >>> result = CoefficientChart(reference).monitor([[0, 0, 0], [0, 9, 0]])
    >>> round(result.limit, 2), result.first_signal
    (15.32, 2)
    """

    def __init__(
        self,
        reference_coef: Rows | ArmaFit,
        alpha: float = 0.01,
        *,
        use: Sequence[int] | None = None,
    ) -> None:
        self.alpha = checks.probability(alpha, "alpha")
        if isinstance(reference_coef, ArmaFit):
            check_converged(reference_coef)
            reference_coef = reference_coef.coef
        reference = checks.matrix(reference_coef, "reference batch")
        self._width = reference.shape[1]
        self.use = _chosen_columns(use, self._width)
        reference = reference[:, self.use]
        count, p = reference.shape
        if count <= p:
            raise ValueError(
                f"the chart needs more reference batches than coefficients, and has {count} for {p}"
            )
        if (constant := checks.no_spread(reference.T)).any():
            column = self.use[int(np.argmax(constant))]
            raise ValueError(f"column {column} is the same in every reference batch")
        self.mean = reference.mean(axis=0)
        centred = reference - self.mean
        self.covariance = centred.T @ centred / (count - 1)
        self._sd = np.sqrt(np.diag(self.covariance))
        variances, axes = np.linalg.eigh(self.covariance / np.outer(self._sd, self._sd))
        if variances[0] < 1e-12:
            raise ValueError(
                "the reference batches' coefficients are collinear, so their covariance has no "
                "inverse: look for repeated batches, or chart fewer columns with use="
            )
        self._whiten = axes / np.sqrt(variances)
        self.limit, self.t_limit = coefficient_limits(count, p, self.alpha)

    def __repr__(self) -> str:
        count = results.counted(len(self.use), "coefficient")
        return results.describe(self, count, alpha=self.alpha, limit=self.limit)

    def monitor(self, coef: Rows | ArmaFit) -> CoefficientResult:
        """Chart new batches, given as rows like the reference's or as an `ArmaFit`.

        In an `ArmaFit`, a batch that did not converge counts as a signal. In plain rows a NaN is an
        error.
        """
        fit = coef if isinstance(coef, ArmaFit) else None
        given = coef if fit is None else np.nan_to_num(fit.coef)
        rows = checks.matrix(given, "batch", self._width, single=True)
        t = (rows[:, self.use] - self.mean) / self._sd
        whitened = t @ self._whiten
        statistic = np.einsum("ij,ij->i", whitened, whitened)
        names: Sequence[object] = self.use
        if fit is not None:
            statistic[~fit.converged] = np.inf
            t[~fit.converged] = np.nan
            names = [fit.names[column] for column in self.use]
        result = CoefficientResult(statistic, self.limit, statistic > self.limit, t, self.t_limit)
        return result._noting(index=results.index_of(coef, len(rows)), charted=tuple(names))


def _chosen_columns(use: Sequence[int] | None, width: int) -> list[int]:
    chosen = [
        checks.whole(i, "each entry of use", 0) for i in (range(width) if use is None else use)
    ]
    if not chosen or max(chosen) >= width or len(set(chosen)) < len(chosen):
        raise ValueError(f"use must list different columns from 0 to {width - 1}, not {chosen}")
    return chosen
