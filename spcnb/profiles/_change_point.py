"""When did the change start? Sharafi et al.'s estimator, and the extensions that they ask for."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from spcnb._core import Array, Rows, checks, dating, results, warn
from spcnb.profiles import _stairs
from spcnb.profiles._families import make_family
from spcnb.profiles._series import Series, summarise

Kind: TypeAlias = Literal["step", "drift", "monotone", "staircase"]
Scale: TypeAlias = Literal["probability", "log-odds", "relative mean"]

_NOTHING = 1e-9  # a log-likelihood this small is rounding


@dataclass(frozen=True, eq=False, repr=False)
class ChangePoint(dating.Dated):
    """The most likely start of a change.

    Attributes
    ----------
    tau : int or None
        The last in-control profile. None if no change in this direction fits better than none.
    changed : bool
        Whether the evidence is beyond chance: a one-sided test at 5%, shared among the T places
        where a change could start. In-control noise usually has a best τ, with `changed` False.
    size : float
        On `scale`: the slope of a drift, the height of a step, or where another change ends.
    path : ndarray, shape (T,)
        The fitted change at each profile, on `scale`; 0 up to τ.
    loglik : ndarray, shape (T,)
        For τ = 0 … T − 1, the highest log-likelihood above that of no change. A staircase's is
        less its penalties.
    kind : str
    scale : {"probability", "log-odds", "relative mean"}
        The path is added to each π₀, or to its log-odds, or multiplies each mean by 1 + path.
    """

    tau: int | None
    changed: bool
    size: float
    path: Array
    loglik: Array
    kind: Kind
    scale: Scale
    _unit = "profile"

    def __repr__(self) -> str:
        return results.describe(
            self,
            f"{self.kind} in {results.counted(len(self.path), 'profile')}",
            tau=self.tau,
            size=self.size,
            changed=self.changed,
        )

    def _columns(self) -> Mapping[str, ArrayLike]:
        """The row for τ has the path at profile τ + 1, the first that it would change."""
        return {**super()._columns(), "path": self.path}

    @property
    def slope(self) -> float:
        """b̂, for a drift."""
        if self.kind != "drift":
            raise AttributeError(f"a {self.kind} change has no slope: see size and path")
        return self.size


def drift_change_point(Y: Rows, trials: ArrayLike, pi0: ArrayLike) -> ChangePoint:
    """Sharafi et al.'s estimator (Eq. 6–10): π_ij = π_i0 + b (j − τ) after τ, with b ≥ 0.

    Parameters
    ----------
    Y : array_like, shape (T, n)
        Counts, up to and including the profile that signalled.
    trials : int or array_like of shape (n,)
    pi0 : array_like, shape (n,)

    Examples
    --------
    >>> Y = [[10, 50], [10, 50], [20, 60], [30, 70]]
    >>> fit = drift_change_point(Y, trials=100, pi0=[0.1, 0.5])
    >>> fit.tau, round(fit.slope, 6)
    (2, 0.1)
    """
    return change_point(Y, "binomial", pi0, "drift", trials=trials)


def change_point(
    Y: Rows,
    family: Literal["binomial", "poisson", "gamma"],
    baseline: ArrayLike,
    kind: Kind = "step",
    direction: Literal["up", "down"] = "up",
    *,
    trials: ArrayLike | None = None,
    shape: float | None = None,
    penalty: float | None = None,
) -> ChangePoint:
    """Estimate when a whole profile began to move, by maximum likelihood.

    ========  ===========================  ===================================
    family    step and drift               monotone and staircase
    ========  ===========================  ===================================
    binomial  π₀ + δ (probability)         logit π₀ + δ (log-odds)
    poisson   μ₀ (1 + δ) (relative mean)   the same
    gamma     μ₀ (1 + δ) (relative mean)   the same
    ========  ===========================  ===================================

    After τ, δ is a constant for a step, b (j − τ) for a drift, and any monotone sequence for a
    monotone change. There τ̂ is the last profile that the fit leaves in control. It is far too
    early, since any chance run of high counts becomes a stair, and the confidence set always
    reaches back to 0. A staircase is monotone too, but pays for each stair after its first. With
    under 40 profiles that costs less than the 95% cut-off, so its set reaches back to 0 too. For
    both, `changed` comes from the test for a step.

    Parameters
    ----------
    Y : array_like, shape (T, n)
    family : {"binomial", "poisson", "gamma"}
    baseline : array_like, shape (n,)
        The in-control probabilities π₀ for the binomial, and otherwise the means μ₀.
    kind : {"step", "drift", "monotone", "staircase"}
    direction : {"up", "down"}
    trials, shape
        As in `ProfileModel`.
    penalty : float, optional
        What a stair costs in log-likelihood. The default, ln T, is BIC's for its two parameters.

    Examples
    --------
    >>> fit = change_point([[10, 20]] * 4 + [[5, 10]] * 3, "poisson", [10, 20], "step", "down")
    >>> fit.tau, fit.size, fit.changed
    (4, -0.5, True)
    >>> counts = [[50], [53], [50], [47], [75], [75], [125], [125]]
    >>> change_point(counts, "poisson", [50], "staircase").path
    array([0. , 0. , 0. , 0. , 0.5, 0.5, 1.5, 1.5])
    """
    checks.choice(family, "family", ("binomial", "poisson", "gamma"))
    checks.choice(kind, "kind", get_args(Kind))
    checks.choice(direction, "direction", ("up", "down"))
    name = "pi0" if family == "binomial" else "baseline"
    baseline = checks.vector(baseline, name)
    if not len(baseline):
        raise ValueError(f"{name} is empty")
    check = checks.probability if family == "binomial" else checks.positive
    for point, value in enumerate(baseline, 1):
        check(value, f"{name} at design point {point}")
    law = make_family(family, len(baseline), trials, shape)
    given = Y
    Y = law.check(given, len(baseline))

    if penalty is not None and kind != "staircase":
        raise ValueError(f"only a staircase takes a penalty, and this is a {kind} change")
    penalty = np.log(max(len(Y), 2)) if penalty is None else checks.positive(penalty, "penalty")
    series = summarise(Y, law, baseline, direction)

    if kind in ("step", "drift"):
        sizes, after = series.step() if kind == "step" else series.drift()
        loglik, shortfall = dating.log_ratios(after, series.unchanged)
        tau = int(np.argmin(shortfall))
        evidence = loglik.max()
        elapsed = np.maximum(np.arange(1, len(Y) + 1) - tau, 0)
        size = sizes[tau]
        path = sizes[tau] * (elapsed if kind == "drift" else elapsed > 0)
    else:
        path, after = _monotone_path(series, penalty if kind == "staircase" else None)
        loglik, shortfall = dating.log_ratios(after, series.unchanged)
        tau = int(np.sum(path == 0))
        size = path[-1]
        evidence = dating.log_ratios(series.step()[1], series.unchanged)[0].max()
        if after.max() > 1e13:
            huge = series.ratio.argmax() + 1
            warn([f"Profile {huge} is so high that rounding may hide the smaller stairs."])
    scale: Scale = "relative mean"
    if family == "binomial":
        scale = "probability" if kind in ("step", "drift") else "log-odds"
    if loglik.max() < _NOTHING or size == 0:
        fit = ChangePoint(None, False, 0.0, np.zeros(len(Y)), loglik, kind, scale)
    else:
        changed = bool(2 * evidence > ndtri(0.05 / len(Y)) ** 2)
        fit = ChangePoint(
            tau, changed, float(size), path, loglik, kind, scale, _shortfall=shortfall
        )
    return fit._noting(index=results.index_of(given, len(Y)))


def _monotone_path(series: Series, penalty: float | None) -> tuple[Array, Array]:
    """The best monotone path, or with a penalty the best staircase, and each τ's log-likelihood."""
    if penalty is None:
        fitted, after = _stairs.monotone(series.ratio, series.loglik, series.sign)
    else:
        ends, after = _stairs.staircase(series.ratio, series.loglik, series.sign, penalty)
        tau = int(dating.log_ratios(after, series.unchanged)[1].argmin())
        fitted = _stairs.staircase_path(series.ratio, ends, tau)
    return series.size(fitted), after
