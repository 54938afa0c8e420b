"""The right answers for notebook 10."""

import numpy as np

from spcnb import batches
from spcnb._core.checks import Array
from spcnb.papers import oliveira
from spcnb.teaching._exercises.kinds import Function, Number


def _alarm_share(new: oliveira.Process, length: int, size: int) -> float:
    return oliveira.alarm_rates(oliveira.IN_CONTROL, {"new": new}, length, [size])["t2"].mean()


def _suspects(reference: Array, new: Array, alpha: float) -> Array:
    result = batches.CoefficientChart(reference, alpha).monitor(new)
    return np.abs(result.t[0]) > result.t_limit


_FIVE = [[1, 7], [1, 5], [2, 5], [3, 5], [3, 3]]

EXERCISES: dict[str, Number | Function] = {
    "10.1": Number(
        lambda: np.sum(batches.arma_residuals([0, 2, 1, 3], [0, 0.5, 0.5], level="mean")[0] ** 2),
        0.01,
        "each residual needs the one before it: e₂ = 2, and then e₃ = 1 − 0.5 × 2 − 0.5 × 2.",
    ),
    "10.2": Number(
        lambda: batches.CoefficientChart(np.random.default_rng(0).normal(size=(20, 2)), 0.05).limit,
        0.03,
        "use (f) with q = 2 and α = 0.05. F has q and I − q degrees of freedom.",
    ),
    "10.3": Number(
        lambda: _alarm_share(oliveira.Process(1, (0.2,), (0.3,)), 200, 400),
        0.08,
        "make both sets with estimates, and take the mean of monitor(...).signals, not in %.",
    ),
    "10.4": Function(
        _suspects,
        [
            (_FIVE, [2, 15], 0.01),
            (_FIVE, [-4, 5], 0.01),
            # Either side of the limits, which are ±5.04 at 1% and ±3.04 at 5%.
            (_FIVE, [6.9, 12.3], 0.01),
            (_FIVE, [5.2, 0.9], 0.05),
            ([[1, 0, 4], [2, 2, 1], [4, 1, 2], [5, 5, 5]], [9, -4, 3], 0.1),
        ],
        "s divides by I − 1. There are two limits, with α/2 beyond each, and both have the factor "
        "√((I + 1)/I).",
    ),
}
