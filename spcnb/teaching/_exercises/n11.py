"""The right answers for notebook 11."""

import numpy as np
from scipy import stats

from spcnb import batches
from spcnb._core.checks import Array
from spcnb.papers import oliveira
from spcnb.teaching._exercises.kinds import Function, Number


def _alarm_share(new: oliveira.Process, length: int, size: int) -> float:
    return oliveira.alarm_rates(oliveira.IN_CONTROL, {"new": new}, length, [size])["t2"].mean()


def _measure(counts: Array, tried: int) -> float:
    return float(tried / stats.hmean(counts[counts > 0]))


EXERCISES: dict[str, Number | Function] = {
    "11.1": Number(
        lambda: np.mean(batches.arma_residuals([np.full(9999, 1.2)], [1, 0.2, 0.5])) * np.sqrt(200),
        0.02,
        "scale the shift by (1 − φ)/(1 + θ), and divide by 1/√n.",
    ),
    "11.2": Number(
        lambda: stats.binom(500, 0.002).expect(lambda k: 500 / k, lb=1, conditional=True),
        2,
        "`mean_of_inverse` does the sum. It takes the chance p of a signal, which is 1/ARL.",
    ),
    "11.3": Number(
        lambda: _alarm_share(oliveira.IN_CONTROL, 50, 100),
        0.006,
        'pass {"same": good} as the new batches, [100] as I and groups=30. Average the column t2.',
    ),
    "11.4": Function(
        _measure,
        [([5], 500), ([2, 8], 500), ([0, 4], 100), ([1, 0, 2, 5, 0], 500), ([20, 10, 1], 20)],
        "drop the zeros, find 1/r for each replication that is left, and only then average.",
    ),
}
