"""The four response distributions, each with its link.

Arrays are `(n, profiles)`, and η is the linear predictor. The binomial has the logit link and the
others the log link.
"""

from abc import ABC, abstractmethod
from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from spcnb._core import Array, InputError, Place, Rows, checks

FamilyName: TypeAlias = Literal["binomial", "poisson", "negative_binomial", "gamma"]


def _exp(eta: Array) -> Array:
    return np.exp(np.minimum(eta, 300))


class Family(ABC):
    """What the fits and charts need to know of a distribution. The defaults are for a log link."""

    name: str
    canonical = False  # whether the score is Xᵀ(y − μ)
    trials: Array | None = None
    shape: float | None = None

    def mean(self, eta: Array) -> Array:
        return _exp(eta)

    @abstractmethod
    def weight(self, eta: Array) -> Array:
        """Eq. 14: the expected information about η."""

    @abstractmethod
    def derivatives(self, y: Array, eta: Array) -> tuple[Array, Array]:
        """The first derivative of the log-likelihood in η, and minus the second."""

    @abstractmethod
    def log_ratio(self, y: Array, eta: Array, eta0: Array) -> Array:
        """The log-likelihood at η, less that at η₀."""

    @abstractmethod
    def draw(self, rng: np.random.Generator, mean: Array, size: tuple[int, ...]) -> Array:
        """Random responses of shape `(n, times, runs)`."""

    def start(self, y: Array) -> Array:
        """A finite η for each response taken alone."""
        return np.log(y + 0.5)

    def firth_terms(self, eta: Array) -> tuple[Array | float, Array | float]:
        """μ''/(2μ'), which Firth's adjustment multiplies by the leverage, and minus its slope."""
        return 0.5, 0.0

    def edge(self, y: Array) -> Array:
        """−1 where a response is as low as it can be, +1 where as high, and otherwise 0."""
        return -(y == 0).view(np.int8)

    def faults(self, y: Array) -> dict[str, Array]:
        return {"a negative count": y < 0, "a fractional count": y != np.rint(y)}

    def check(self, Y: Rows, points: int) -> Array:
        """Profiles as a `(profiles, n)` array, if this family could have produced them."""
        Y = checks.matrix(Y, "profile", points, single=True)
        for fault, found in self.faults(Y).items():
            if found.any():
                row, point = np.argwhere(found)[0]
                raise InputError(
                    Place("profile", row + 1),
                    f" has {fault} ({Y[row, point]:g}) at ",
                    Place("design point", point + 1),
                    f", which the {self.name} family cannot give",
                )
        return Y


class Binomial(Family):
    name = "binomial"
    canonical = True
    trials: Array

    def __init__(self, trials: Array) -> None:
        self.trials = trials
        self._m = trials[:, None]

    def mean(self, eta: Array) -> Array:
        return self._m * expit(eta)

    def weight(self, eta: Array) -> Array:
        odds = _exp(-eta)
        return self._m * odds / (1 + odds) ** 2

    def derivatives(self, y: Array, eta: Array) -> tuple[Array, Array]:
        odds = _exp(-eta)
        p = 1 / (1 + odds)
        mean = self._m * p
        odds *= p  # now 1 − p, without the rounding of a subtraction
        odds *= mean
        return y - mean, odds

    def log_ratio(self, y: Array, eta: Array, eta0: Array) -> Array:
        return y * (eta - eta0) - self._m * (np.logaddexp(0, eta) - np.logaddexp(0, eta0))

    def draw(self, rng: np.random.Generator, mean: Array, size: tuple[int, ...]) -> Array:
        trials = self.trials[:, None, None]
        return rng.binomial(trials.astype(int), mean / trials, size)

    def start(self, y: Array) -> Array:
        return np.log((y + 0.5) / (self._m - y + 0.5))

    def firth_terms(self, eta: Array) -> tuple[Array, Array]:
        p = 1 / (1 + _exp(-eta))
        return 0.5 - p, p * (1 - p)

    def edge(self, y: Array) -> Array:
        return super().edge(y) + (y == self._m)

    def faults(self, y: Array) -> dict[str, Array]:
        return super().faults(y) | {"a count above its trials": y > self.trials}


class Poisson(Family):
    name = "poisson"
    canonical = True

    def weight(self, eta: Array) -> Array:
        return _exp(eta)

    def derivatives(self, y: Array, eta: Array) -> tuple[Array, Array]:
        mean = _exp(eta)
        return y - mean, mean

    def log_ratio(self, y: Array, eta: Array, eta0: Array) -> Array:
        return y * (eta - eta0) - _exp(eta0) * np.expm1(eta - eta0)

    def draw(self, rng: np.random.Generator, mean: Array, size: tuple[int, ...]) -> Array:
        return rng.poisson(mean, size)


class _WithShape(Family):
    shape: float

    def __init__(self, shape: float) -> None:
        self.shape = shape


class NegativeBinomial(_WithShape):
    """Variance μ + μ²/shape. The log link is not canonical, so the score is not y − μ."""

    name = "negative_binomial"

    def weight(self, eta: Array) -> Array:
        mean = _exp(eta)
        return mean / (1 + mean / self.shape)

    def derivatives(self, y: Array, eta: Array) -> tuple[Array, Array]:
        mean = _exp(eta)
        shrink = self.shape / (self.shape + mean)
        return (y - mean) * shrink, (1 + y / self.shape) * (mean * shrink) * shrink

    def log_ratio(self, y: Array, eta: Array, eta0: Array) -> Array:
        def loglik(odds: Array) -> Array:  # of log(μ/shape)
            return -y * np.logaddexp(0, -odds) - self.shape * np.logaddexp(0, odds)

        return loglik(eta - np.log(self.shape)) - loglik(eta0 - np.log(self.shape))

    def draw(self, rng: np.random.Generator, mean: Array, size: tuple[int, ...]) -> Array:
        return rng.negative_binomial(self.shape, self.shape / (self.shape + mean), size)


class Gamma(_WithShape):
    """Variance μ²/shape."""

    name = "gamma"

    def weight(self, eta: Array) -> Array:
        return np.full_like(eta, self.shape)

    def derivatives(self, y: Array, eta: Array) -> tuple[Array, Array]:
        scaled = self.shape * y * _exp(-eta)
        return scaled - self.shape, scaled

    def log_ratio(self, y: Array, eta: Array, eta0: Array) -> Array:
        return self.shape * (y * (_exp(-eta0) - _exp(-eta)) - (eta - eta0))

    def draw(self, rng: np.random.Generator, mean: Array, size: tuple[int, ...]) -> Array:
        return rng.gamma(self.shape, mean / self.shape, size)

    def start(self, y: Array) -> Array:
        return np.log(y)

    def faults(self, y: Array) -> dict[str, Array]:
        return {"a zero or negative response": y <= 0}


def make_family(
    name: FamilyName, points: int, trials: ArrayLike | None = None, shape: float | None = None
) -> Family:
    checks.choice(name, "family", get_args(FamilyName))
    for argument, value, needed in [
        ("trials", trials, name == "binomial"),
        ("shape", shape, name in ("negative_binomial", "gamma")),
    ]:
        if needed == (value is None):
            raise ValueError(f"the {name} family {'needs' if needed else 'takes no'} {argument}=")
    if trials is not None:
        trials = checks.one_or_each(trials, "trials", points)
        if len(trials) != points:
            raise ValueError(f"trials has {len(trials)} entries for {points} design points")
        if (bad := (trials < 1) | (trials != np.rint(trials))).any():
            at = int(np.argmax(bad))
            raise InputError(
                "trials at ",
                Place("design point", at + 1),
                f" must be a whole number of at least 1, not {trials[at]:g}",
            )
        return Binomial(checks.frozen(trials))
    if shape is None:
        return Poisson()
    return (Gamma if name == "gamma" else NegativeBinomial)(checks.positive(shape, "shape"))
