"""The right answers for primer A3."""

import numpy as np
from scipy import signal, special

from spcnb._core.checks import Array
from spcnb.teaching._exercises.kinds import Function, Number


def _first_autocorrelation(x: list[float]) -> float:
    deviations = np.subtract(x, np.mean(x))
    sums = np.correlate(deviations, deviations, "full")[len(x) - 1 :]
    return float(sums[1] / sums[0])


def _settled(intercept: float, phi: float, sigma: float) -> list[float]:
    """The mean and standard deviation of AR(1), as sums over the echo of one shock."""
    echo = phi ** np.arange(200)
    return [intercept * echo.sum(), sigma * float(np.linalg.norm(echo))]


def _shocks(x: Array, phi: float, theta: float) -> Array:
    return signal.lfilter([1, -phi], [1, theta], x)


EXERCISES: dict[str, Number | Function] = {
    "A3.1": Number(
        lambda: _first_autocorrelation([1, 5, 2, 4, 3]),
        0.005,
        "subtract the mean first. There are four products above the line, with their signs, and "
        "five squares below.",
    ),
    "A3.2": Number(
        lambda: _settled(6, 0.6, 2),
        0.02,
        "6 is the intercept. The mean has 1 − φ in it, and the variance has 1 − φ². Then take the "
        "root of the variance.",
    ),
    "A3.3": Number(
        lambda: special.gammaincc(7 / 2, 16 / 2),
        0.005,
        "take off a degree of freedom for each AR and MA term, and none for the mean.",
    ),
    "A3.4": Function(
        _shocks,
        [
            ([8, 4], 0.5, 0),
            ([6, -1, 3], 0, 0.5),
            ([8, 8, 4, 2], 0.5, 0.5),
            ([1, -2, 0.5, 3, 1], 0.8, -0.3),
        ],
        "the first residual is the first reading. After it, subtract φ times the last reading and "
        "θ times the last residual.",
    ),
}
