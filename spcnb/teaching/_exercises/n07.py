"""The right answers for notebook 07."""

import numpy as np
from scipy import stats

from spcnb import profiles
from spcnb._core.checks import Array
from spcnb.papers import hajifar
from spcnb.teaching._exercises.kinds import Function, Number

_BINOMIAL = hajifar.binomial_model()


def _falling_race() -> list[float]:
    model = hajifar.binomial_model()
    charts = [
        profiles.ScoreChart(model, 50).calibrate(runs=10_000),
        profiles.MewmaChart(model, 0.2).calibrate(runs=1000),
        profiles.HotellingChart(model).calibrate(runs=1000),
    ]
    return [r.arl for r in profiles.run_lengths(charts, profiles.Drift(-0.01, 30), runs=2000)]


def _arl(signals: Array, tau: int) -> float:
    return float(np.average(signals, weights=signals > tau) - tau)


EXERCISES: dict[str, Number | Function] = {
    "07.1": Number(
        lambda: np.exp(0.682 * _BINOMIAL.stderr[0]),
        0.01,
        "the drift adds δσ₁ to the log-odds at every profile. Odds are e to that power.",
    ),
    "07.2": Number(lambda: stats.geom.cdf(30, 0.005), 0.005, "a run is kept if all 30 stay quiet."),
    "07.3": Number(_falling_race, 2.5, "a falling drift is Drift(-0.01, tau=30)."),
    "07.4": Function(
        _arl,
        [([31], 30), ([12, 36], 30), ([30, 32, 35], 30), ([4, 1, 7], 0), ([9, 10, 11, 25, 3], 10)],
        "drop every signal up to and including tau. A signal at tau + 1 is a run length of 1.",
    ),
}
