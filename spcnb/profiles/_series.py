"""A series of whole profiles, as the change-point estimators see it in each family."""

from abc import ABC, abstractmethod

import numpy as np

from spcnb._core import Array, dating, scaled_gamma
from spcnb.profiles import _likelihoods
from spcnb.profiles._families import Family


class Series(ABC):
    """`ratio` is each profile's total over its in-control mean, and `sign` is +1 for a rise.

    `unchanged` is each profile's log-likelihood in control. `step` and `drift` return, for each τ,
    the best size and the log-likelihood of the profiles after τ.
    """

    def __init__(self, ratio: Array, sign: int) -> None:
        self.ratio = ratio
        self.sign = sign
        self.unchanged = np.zeros(len(ratio))

    def clip(self, ratio: Array) -> Array:
        """A ratio on the wrong side of 1, or 1 but for rounding, is no change."""
        return np.where(self.sign * (ratio - 1) < 1e-12, 1.0, ratio)

    def size(self, ratio: Array) -> Array:
        """The monotone change that gives this mean ratio."""
        return self.clip(ratio) - 1

    @abstractmethod
    def loglik(self, ratio: Array) -> Array:
        """The log-likelihood of a profile with this ratio, under that change."""

    def step(self) -> tuple[Array, Array]:
        count = np.arange(len(self.ratio), 0, -1)
        mean = dating.tail_sums(self.ratio) / count
        return self.size(mean), count * self.loglik(mean)

    @abstractmethod
    def drift(self) -> tuple[Array, Array]: ...


class _Poisson(Series):
    def __init__(self, Y: Array, mean: Array, sign: int) -> None:
        super().__init__(Y.sum(axis=1) / mean.sum(), sign)
        self._expected = np.full(len(Y), mean.sum())

    def loglik(self, ratio: Array) -> Array:
        return _likelihoods.poisson_log_ratio(ratio, self._expected[0], self.clip(ratio))

    def drift(self) -> tuple[Array, Array]:
        return _likelihoods.poisson_drift(self.ratio, self._expected, self.sign)


class _Gamma(Series):
    def __init__(self, Y: Array, mean: Array, shape: float, sign: int) -> None:
        super().__init__((Y / mean).mean(axis=1), sign)
        self._shape = np.full(len(Y), shape * len(mean))
        self._way = "up" if sign > 0 else "down"
        self.unchanged = scaled_gamma.loglik(self.ratio, self._shape, 1.0, self._way)

    def loglik(self, ratio: Array) -> Array:
        return scaled_gamma.loglik(ratio, self._shape[0], self.clip(ratio), self._way)

    def drift(self) -> tuple[Array, Array]:
        return scaled_gamma.trend(self.ratio, self._shape, self._way)


class _Binomial(Series):
    """Successes falling are failures rising, so only a rise is ever fitted."""

    def __init__(self, Y: Array, trials: Array, pi0: Array, sign: int) -> None:
        self._Y, self._pi0 = (Y, pi0) if sign > 0 else (trials - Y, 1 - pi0)
        self._trials = trials
        self._way = sign
        super().__init__(self._Y.sum(axis=1) / (trials @ self._pi0), 1)

    def _shift(self, ratio: Array) -> Array:
        ratio = self.clip(ratio)
        return np.where(ratio == 1, 0, _likelihoods.log_odds_shift(ratio, self._trials, self._pi0))

    def size(self, ratio: Array) -> Array:
        return self._way * self._shift(ratio)[0]

    def loglik(self, ratio: Array) -> Array:
        return self._shift(ratio)[1]

    def step(self) -> tuple[Array, Array]:
        size, after = _likelihoods.binomial_step(self._Y, self._trials, self._pi0)
        return self._way * size, after

    def drift(self) -> tuple[Array, Array]:
        (slope,), (after,) = _likelihoods.binomial_drift(self._Y[None], self._trials, self._pi0)
        return self._way * slope, after


def summarise(Y: Array, law: Family, baseline: Array, direction: str) -> Series:
    sign = 1 if direction == "up" else -1
    if law.trials is not None:
        return _Binomial(Y, law.trials, baseline, sign)
    return (
        _Poisson(Y, baseline, sign) if law.shape is None else _Gamma(Y, baseline, law.shape, sign)
    )
