"""The everyday charts, with three-sigma limits. The s chart is `spcnb.variance.s_chart`.

Each takes its centre and limits from the first `reference` samples, or by default from them all.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from spcnb import variance
from spcnb._core import checks
from spcnb._core.charts import Signalling
from spcnb._core.checks import Array
from spcnb.variance._subgroups import as_subgroups

__all__ = ["ShewhartChart", "individuals_chart", "mean_chart", "p_chart", "u_chart"]

_D2 = 1.128  # the mean range of two standard normal readings, as the handbooks round it


@dataclass(frozen=True, eq=False)
class ShewhartChart(Signalling):
    """Each array has one entry for each sample, since limits depend on its size.

    Attributes
    ----------
    statistic, centre, lower, upper : ndarray
    signals : ndarray of bool
    sigma0 : float
        The standard deviation of one reading, trial or unit, from the reference samples.
    """

    statistic: Array
    centre: Array
    lower: Array
    upper: Array
    signals: Array
    sigma0: float


def _first(reference: int | None, count: int, least: int = 1) -> slice:
    if count < least:
        raise ValueError(f"the chart needs at least {least} sample{'s' * (least > 1)}, not {count}")
    if reference is not None and checks.whole(reference, "reference", least) > count:
        raise ValueError(f"reference is {reference}, but there are {count} samples")
    return slice(None if reference is None else int(reference))


def _chart(
    statistic: Array, centre: Any, sigma: Any, sizes: Any, bounds: Any = (-np.inf, np.inf)
) -> ShewhartChart:
    middle, reach = np.full(len(statistic), centre), 3 * sigma / np.sqrt(sizes)
    lower, upper = np.clip([middle - reach, middle + reach], *bounds)
    signals = (statistic < lower) | (statistic > upper)
    return ShewhartChart(statistic, middle, lower, upper, signals, float(sigma))


def mean_chart(subgroups: Any, reference: int | None = None) -> ShewhartChart:
    """The x̄ chart: the grand mean ± 3σ₀/√n, with σ₀ = s̄/c₄ as on the s chart.

    `subgroups` has a row for each, of any lengths, or is a `variance.Subgroups` with means.

    Examples
    --------
    >>> chart = mean_chart([[4, 5, 6], [5, 6, 7], [8, 9, 10]], reference=2)
    >>> chart.upper.round(2), chart.first_signal
    (array([7.45, 7.45, 7.45]), 3)
    """
    groups = as_subgroups(subgroups)
    if groups.mean is None:
        raise ValueError("these summaries have no means: give mean= to Subgroups.from_summary")
    first = _first(reference, len(groups))
    if not groups.s[first].any():
        raise ValueError("no reference subgroup has any variance, so there are no limits")
    sigma = variance.s_chart(variance.Subgroups(groups.s[first], groups.n[first])).sigma0
    centre = np.average(groups.mean[first], weights=groups.n[first])
    return _chart(groups.mean, centre, sigma, groups.n)


def individuals_chart(readings: Any, reference: int | None = None) -> ShewhartChart:
    """Single readings: their mean ± 3σ₀, with σ₀ the mean moving range over 1.128.

    Examples
    --------
    >>> chart = individuals_chart([10, 11, 10, 11, 15], reference=4)
    >>> chart.upper[0].round(2), chart.first_signal
    (np.float64(13.16), 5)
    """
    x = checks.vector(readings, "readings")
    first = x[_first(reference, len(x), 2)]
    if checks.no_spread(first):
        raise ValueError("the reference readings are all the same, so there are no limits")
    return _chart(x, first.mean(), np.abs(np.diff(first)).mean() / _D2, 1)


def _refuse(faults: dict[str, Array], counts: Array, sizes: Array) -> None:
    for fault, found in faults.items():
        if found.any():
            at = int(np.argmax(found))
            raise ValueError(f"sample {at + 1} has {fault}: {counts[at]:g} in {sizes[at]:g}")


def _counted(counts: Any, sizes: Any, reference: int | None) -> tuple[Array, Array, float]:
    """The counts, a size for each, and the reference samples' pooled rate."""
    y = checks.vector(counts, "counts")
    n = checks.vector(np.full(len(y), sizes) if np.ndim(sizes) == 0 else sizes, "sizes")
    if len(n) != len(y):
        raise ValueError(f"sizes has {len(n)} entries for {len(y)} counts")
    faults = {"a negative count": y < 0, "a fractional count": y != np.rint(y)}
    _refuse(faults | {"a size that is not positive": n <= 0}, y, n)
    first = _first(reference, len(y))
    if not y[first].any():
        raise ValueError("every reference count is zero, so there are no limits: take more samples")
    return y, n, y[first].sum() / n[first].sum()


def p_chart(counts: Any, sizes: Any, reference: int | None = None) -> ShewhartChart:
    """The share of items that fail: p̄ ± 3√(p̄(1 − p̄)/n), kept between 0 and 1.

    `sizes` is the number of items tested: one number, or one for each sample.

    Examples
    --------
    >>> chart = p_chart([8, 12, 20], 100, reference=2)
    >>> chart.upper.round(2), chart.first_signal
    (array([0.19, 0.19, 0.19]), 3)
    """
    y, n, p = _counted(counts, sizes, reference)
    _refuse({"a fractional size": n != np.rint(n), "a count above its size": y > n}, y, n)
    if p == 1:
        raise ValueError("every reference item is counted, so there are no limits")
    return _chart(y / n, p, np.sqrt(p * (1 - p)), n, (0, 1))


def u_chart(counts: Any, sizes: Any = 1, reference: int | None = None) -> ShewhartChart:
    """Flaws for each unit inspected: ū ± 3√(ū/n), kept above 0. With sizes of 1 it is the c chart.

    Examples
    --------
    >>> chart = u_chart([14, 18, 29], reference=2)
    >>> chart.upper, chart.first_signal
    (array([28., 28., 28.]), 3)
    """
    y, n, u = _counted(counts, sizes, reference)
    return _chart(y / n, u, np.sqrt(u), n, (0, np.inf))
