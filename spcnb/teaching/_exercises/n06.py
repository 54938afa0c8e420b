"""The right answers for notebook 06."""

import numpy as np

from spcnb import profiles
from spcnb._core.checks import Array
from spcnb.papers import hajifar
from spcnb.teaching._exercises.kinds import Function, Number

_BINOMIAL = hajifar.binomial_model()


def _largest_r(counts: Array, mu0: float, window: int) -> float:
    model = profiles.ProfileModel([[1]], [np.log(mu0)], "poisson")
    return float(profiles.ScoreChart(model, window, limit=1).monitor(counts[:, None]).statistic[-1])


EXERCISES: dict[str, Number | Function] = {
    "06.1": Number(
        lambda: _largest_r(np.array([3, 7, 8, 6]), 4, 4),
        0.01,
        "sum the last 1, 2, 3 and 4 scores. Divide each square by J₀ and by the number of terms.",
    ),
    "06.2": Number(
        lambda: 2 / np.sum((0.2 * 0.8 ** np.arange(200)) ** 2),
        0.05,
        "an average of equal vectors is that vector. Then apply Eq. 15.",
    ),
    "06.3": Number(
        lambda: profiles.run_lengths(profiles.ScoreChart(_BINOMIAL, 20, limit=10.6), runs=6000).arl,
        7,
        "give ScoreChart a limit=, and do not calibrate it.",
    ),
    "06.4": Function(
        _largest_r,
        [
            ([7], 4, 1),
            ([6, 7], 4, 2),
            ([9, 5], 4, 1),
            ([0, 1, 2], 3, 10),
            ([9, 9, 8, 7], 5, 3),
            ([2, 9, 1, 3, 2], 2.5, 5),
        ],
        "every stretch ends at the last count, and is at most `window` long. Here J₀ is mu0.",
    ),
}
