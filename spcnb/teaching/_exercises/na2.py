"""The right answers for primer A2."""

import numpy as np

from spcnb._core.checks import Array
from spcnb.teaching._exercises.kinds import Function, Number

_SUM_AND_DIFFERENCE = np.array([[1, 1], [1, -1]])


def _inverse(A: Array) -> Array:
    return np.linalg.inv(A)


def _covariance(data: Array) -> Array:
    return np.cov(data, rowvar=False)


EXERCISES: dict[str, Number | Function] = {
    "A2.1": Number(
        lambda: np.diag(_SUM_AND_DIFFERENCE @ [[4, 4], [4, 5]] @ _SUM_AND_DIFFERENCE.T),
        0.01,
        "take A = (1, 1), and then (1, −1). The covariance counts twice in AΣAᵀ.",
    ),
    "A2.2": Number(
        lambda: np.linalg.solve([[2, -3], [-3, 5]], [1, 1]).sum(),
        0.01,
        "subtract the means, and invert Σ: (2) changes the sign of the −3. Give D², not D.",
    ),
    "A2.3": Function(
        _inverse,
        [
            ([[2, 0], [0, 4]],),
            ([[2, 0], [2, 1]],),
            ([[1, 2], [3, 4]],),
            ([[0, -1], [5, 0.5]],),
        ],
        "a is A[0, 0]. Swap a with d, change the signs of b and c, and divide by ad − bc.",
    ),
    "A2.4": Function(
        _covariance,
        [
            ([[1, 2], [-1, -2]],),
            ([[0, 1], [1, 2], [2, 6]],),
            ([[12, 3], [12, 1], [8, -1], [8, -3]],),
            ([[1, 0, 2], [3, 1, 1], [4, 5, 0], [0, 2, 7]],),
        ],
        "subtract data.mean(axis=0). The result has a row and a column for each column of data.",
    ),
}
