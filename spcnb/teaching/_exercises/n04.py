"""The right answers for notebook 04."""

import numpy as np

from spcnb import profiles
from spcnb._core.checks import Array
from spcnb.papers import hajifar
from spcnb.teaching._exercises.kinds import Function, Number

_BINOMIAL = hajifar.binomial_model()


def _newton_step(beta: Array, X: Array, y: Array) -> Array:
    model = profiles.ProfileModel(X, beta, "poisson")
    return beta + model.covariance @ model.score([y])[0]


EXERCISES: dict[str, Number | Function] = {
    "04.1": Number(lambda: _BINOMIAL.mean[7], 0.02, "turn the log-odds into π, and multiply by m."),
    "04.2": Number(
        lambda: [0.5, 0.7] @ np.linalg.solve(_BINOMIAL.covariance, [0.5, 0.7]),
        0.2,
        "T² uses the inverse of Σ₀, off-diagonal entries included.",
    ),
    "04.3": Number(
        lambda: 178.4,  # by an exact sum over the law of (Σy, Σxy), on which the fit depends
        16,  # four standard errors of 2,000 runs
        "give HotellingChart the Poisson model and a limit=, and call run_lengths with no shift.",
    ),
    "04.4": Function(
        _newton_step,
        [
            ([0, 0], [[1, 0], [1, 1]], [2, 6]),
            ([1, 0.5], [[1, 0], [1, 1]], [2, 6]),
            ([1, 0.5], [[1, 0], [1, 1], [1, 2]], [4, 0, 9]),
            ([2, -1, 0.2], [[1, 0, 0], [1, 1, 1], [1, 2, 4], [1, 3, 9]], [9, 2, 3, 1]),
        ],
        "the mean and the weight are both exp(η). Fit a weighted line to z = η + (y − μ)/w.",
    ),
}
