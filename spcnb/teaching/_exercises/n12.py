"""The right answers for notebook 12."""

import numpy as np

from spcnb import batches, datasets
from spcnb._core.checks import Array
from spcnb.papers import oliveira
from spcnb.teaching._exercises.kinds import Function, Number


def _engines(lags: int) -> list[float]:
    series, labels = datasets.forda()
    # A tenth at a time, since the notebook that asks has already used much of its memory.
    fits = [batches.fit_arma(part, (12, 0), "intercept") for part in np.array_split(series, 10)]
    coef = np.vstack([fit.coef[:, 1 : 1 + lags] for fit in fits])
    rates = oliveira.engine_rates(coef[labels == 1], coef[labels == -1], [100], [0.05])
    return [rates["false_alarm"].mean(), rates["detection"].mean()]


def _detection(held: Array, faulty: Array, k: int) -> float:
    """A value is above the k-th largest when fewer than k are at least as large as it."""
    return float(np.mean([np.sum(held >= value) < k for value in faulty]))


EXERCISES: dict[str, Number | Function] = {
    "12.1": Number(
        lambda: 0.08 * 1846 / (1755 - 500),
        0.002,
        "first turn the share back into a count. The reference batches are not among those tried.",
    ),
    "12.2": Number(
        lambda: 0.02 * 0.85 / np.dot([0.02, 0.98], [0.85, 0.12]),
        0.003,
        "of 1,000 engines, count the faulty ones that signal and the good ones that do.",
    ),
    "12.3": Number(
        lambda: _engines(12),
        0.015,
        "pass fit.coef[good, 1:] and fit.coef[~good, 1:], with alphas=[0.05]. Then average the "
        "result's false_alarm and its detection.",
    ),
    "12.4": Function(
        _detection,
        [
            ([1, 3], [2, 4], 1),
            ([5, 1, 3], [2, 3, 4], 2),
            ([2, 9, 4, 7], [1, 5, 8, 10, 12], 2),
            ([6, 2, 8, 4, 1], [3, 5, 7, 9], 3),
        ],
        "sort first. The largest is k = 1, and a value equal to the limit is not above it.",
    ),
}
