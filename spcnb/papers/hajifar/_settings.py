"""The paper's four in-control models."""

from collections.abc import Sequence

import numpy as np

from spcnb._core import Array
from spcnb.profiles import ProfileModel

TAU = 30
_X = np.c_[np.ones(10), np.arange(1, 11) / 10]


def binomial_model() -> ProfileModel:
    """Section 3.3.

    Examples
    --------
    >>> binomial_model().stderr.round(4)  # Eq. 21
    array([0.4676, 0.6907])
    """
    return ProfileModel(_X, [-2.8, 1], "binomial", trials=30)


def poisson_model() -> ProfileModel:
    """Section 3.4.

    Examples
    --------
    >>> poisson_model().stderr.round(4)  # Eq. 31
    array([0.1082, 0.144 ])
    """
    return ProfileModel(_X, [3, 2], "poisson")


def cubic_model(x: Sequence[float] | Array | None = None) -> ProfileModel:
    """Eq. 25 and 26, for Table 5. Its 20 design points are not printed; ours are 0.05 … 1.

    Examples
    --------
    >>> cubic_model().X.shape
    (20, 4)
    """
    points = np.arange(1, 21) / 20 if x is None else np.asarray(x)
    return ProfileModel(
        np.vander(points, 4, increasing=True), [-2.8, 1, 2, 3], "binomial", trials=30
    )


def carbon_black_model() -> ProfileModel:
    """Eq. 36 and 37: counts of agglomerates of 3, 6, … 57 microns.

    Examples
    --------
    >>> carbon_black_model().mean[:3].round()
    array([412., 368., 312.])
    """
    X = np.vander(np.arange(3.0, 58, 3), 3, increasing=True)
    return ProfileModel(X, [6.0781, -0.0104, -0.0030], "negative_binomial", shape=1)
