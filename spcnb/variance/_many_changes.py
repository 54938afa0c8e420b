"""Any number of steps, from the χ² likelihood of s² (Eq. 14–24)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import gammaln

from spcnb._core import checks
from spcnb._core.checks import Array
from spcnb._core.dating import tail_sums
from spcnb.variance._search import Search, segment_cost
from spcnb.variance._subgroups import as_subgroups, no_variance, variance_ratios

_CRITERIA = ("aic", "bic")


@dataclass(frozen=True, eq=False)
class Segmentation:
    """Where the variance changed, and to what.

    Attributes
    ----------
    change_points : tuple of int
        τ₀ … τ_{K−1}: the last subgroup before each change. Empty if there was none.
    variances : tuple of float
        The variance after each change (Eq. 17, weighted by degrees of freedom).
    fitted : ndarray, shape (T,)
        The variance at each subgroup, σ₀² up to the first change.
    """

    change_points: tuple[int, ...]
    variances: tuple[float, ...]
    fitted: Array


@dataclass(frozen=True, eq=False)
class Partitions:
    """The best partition for each number of changes. Entry K is for K changes.

    Attributes
    ----------
    change_points : tuple of tuples
    table : ndarray, shape (K + 1, T + 1)
        D_K(t) of Eq. 20; infinite where t subgroups cannot hold K changes. After a huge reading
        its entries differ by less than their rounding, so the other attributes do not come from it.
    loglik, aic, bic : ndarray, shape (K + 1,)
        Eq. 18 and 22, constants included. BIC has ln T in place of 2.
    """

    change_points: tuple[tuple[int, ...], ...]
    table: Array
    loglik: Array
    aic: Array
    bic: Array


def price(criterion: str | float, count: int) -> float:
    """What one change costs in log-likelihood: two parameters, at half the criterion's penalty."""
    if not isinstance(criterion, str | None):
        return checks.positive(criterion, "criterion")
    if criterion not in _CRITERIA:
        raise ValueError(f"criterion must be one of 'aic', 'bic' or a number, not {criterion!r}")
    return 2.0 if criterion == "aic" else float(np.log(count))


def _terms(subgroups: Any, sigma0: float) -> tuple[Array, Array]:
    groups = as_subgroups(subgroups)
    ratio = variance_ratios(groups.s**2, groups.resolution, checks.positive(sigma0, "sigma0"))
    if not ratio.all():
        raise no_variance(int(np.argmin(ratio)) + 1)
    return ratio, (groups.n - 1) / 2


def settle(
    points: list[int], ratio: Array, shape: Array, sigma0: float, criterion: str | float
) -> Segmentation:
    """Apply the cap of Eq. 23 to the best partition at the plain price, and fill in the variances.

    Past T/2 changes the penalty stops growing, so the only capped partition that can win is the
    one with the highest likelihood of all: a variance for every subgroup.
    """
    count, each = len(ratio), price(criterion, len(ratio))

    def pooled(points: list[int]) -> tuple[Array, Array]:
        at = np.array(points, dtype=int)
        return np.add.reduceat(shape, at), np.add.reduceat(shape * ratio, at)

    first = points[0] if points else count
    plain = shape[:first] @ ratio[:first] + segment_cost(*pooled(points)).sum() + each * len(points)
    if segment_cost(shape, shape * ratio).sum() + each * count / 2 < plain - 1e-9:
        points = list(range(count))
    weights, totals = pooled(points)
    variances = totals / weights * sigma0**2
    fitted = np.repeat([sigma0**2, *variances], np.diff([0, *points, count]))
    return Segmentation(tuple(points), tuple(variances.tolist()), fitted.astype(float))


def multiple_changes(subgroups: Any, sigma0: float, criterion: str | float = "aic") -> Segmentation:
    """Find every step in the variance, whatever the mean does (Eq. 14–24).

    The answer is the exact minimum of the criterion over all partitions. Memory grows with T only.
    `best_partitions` gives the best partition and the criterion for each K.

    Parameters
    ----------
    subgroups : array_like or Subgroups
    sigma0 : float
        The standard deviation up to the first change, taken as known.
    criterion : {"aic", "bic"} or float
        AIC is the paper's, and often finds changes that are not there. BIC charges ln T for a
        parameter in place of 2, so it is the stricter of the two only from 8 subgroups on.
        A number is the charge for a parameter, so 2 is AIC. `penalty_for` finds one.

    Examples
    --------
    >>> from spcnb.variance import Subgroups
    >>> groups = Subgroups.from_summary([1] * 8 + [2] * 8 + [4] * 8, n=10)
    >>> fit = multiple_changes(groups, sigma0=1)
    >>> fit.change_points, fit.variances
    ((8, 16), (4.0, 16.0))
    """
    ratio, shape = _terms(subgroups, sigma0)
    search = Search(price(criterion, len(ratio)))
    search.extend(ratio, shape)
    return settle(search.change_points(), ratio, shape, sigma0, criterion)


def best_partitions(subgroups: Any, sigma0: float, max_changes: int | None = None) -> Partitions:
    """Fill in the table of Eq. 21, for K = 0 … `max_changes` (T by default). Time grows as K T².

    Examples
    --------
    >>> from spcnb.variance import Subgroups
    >>> best_partitions(Subgroups.from_summary([1, 1, 2, 2, 4], 10), 1, 2).change_points
    ((), (2,), (2, 4))
    """
    ratio, shape = _terms(subgroups, sigma0)
    count = len(ratio)
    most = count if max_changes is None else min(count, checks.whole(max_changes, "max_changes", 0))
    table = np.full((most + 1, count + 1), np.inf)
    table[0] = unchanged = np.r_[0, np.cumsum(shape * ratio)]
    origin = np.zeros(table.shape, dtype=int)
    for end in range(1, count + 1):
        last_segment = segment_cost(tail_sums(shape[:end]), tail_sums((shape * ratio)[:end]))
        options = table[:-1, :end] + last_segment
        table[1:, end], origin[1:, end] = options.min(axis=1), options.argmin(axis=1)

    partitions = []
    for changes in range(most + 1):
        points = [count]
        for k in range(changes, 0, -1):
            points.insert(0, int(origin[k, points[0]]))
        partitions.append(tuple(points[:-1]))
    # The terms of Eq. 14 that no variance touches.
    constant = shape * np.log(shape * ratio) - gammaln(shape) - np.log(ratio) - 2 * np.log(sigma0)
    loglik = constant.sum() - table[:, -1]
    parameters = np.minimum(2 * np.arange(most + 1), count)  # Eq. 23
    aic, bic = (-2 * loglik + price(criterion, count) * parameters for criterion in _CRITERIA)
    return Partitions(tuple(partitions), table - unchanged, loglik, aic, bic)
