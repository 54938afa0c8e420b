"""Hajifar and Mahlooji, *Phase II Monitoring of Generalized Linear Profiles Under Different Types
of Changes*: their models, and the readings of their charts that the printed numbers call for.
"""

from abc import abstractmethod
from collections.abc import Hashable, Sequence

import numpy as np

from spcnb._core.checks import Array
from spcnb.profiles import HotellingChart, ProfileModel, ScoreChart

__all__ = [
    "TAU", "EarlyChangeChart", "PrintedScoreChart", "StaleTotalsChart", "TwoCoefficientChart",
    "binomial_model", "carbon_black_model", "cubic_model", "poisson_model",
]  # fmt: skip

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


class PrintedScoreChart(ScoreChart):
    """Eq. 5 and 6 to the letter: Xᵀ(y − μ₀), which is the score only for a canonical link."""

    @property
    def _feature_key(self) -> Hashable:
        return "printed score"

    def _standardise(self, Y: Array) -> Array:
        return (Y - self.model.mean) @ self.model.X @ self.model._inverse_root


class TwoCoefficientChart(HotellingChart):
    """T² on only the first two coefficients, with the top left 2 × 2 block of XᵀWX.

    It is what a program written for a straight line would chart if it were given Table 5's cubic.
    """

    def _advance(self, state: Array, z: Array) -> tuple[Array, Array]:
        # From standardised estimates back to β̂ − β₀, and forward again without the last terms.
        keep = self.model._root[:, :2] @ self.model._inverse_root[:2]
        return super()._advance(state, keep @ z)


class _KeptRunsChart(ScoreChart):
    """A calibrated score chart whose runs `run_lengths` keeps even if they signal before τ."""

    def __init__(self, chart: ScoreChart) -> None:
        super().__init__(chart.model, chart.window)
        self._set_limit(chart.limit, chart.limit_se)

    def _warm_up(self, z: Array) -> tuple[Array, Array]:
        steps, _, runs = z.shape
        limits = self._limits(np.arange(1, steps + 1))[:, None]
        alarms = self._advance(self._start(runs), z)[0] > limits
        history = self._history(z, np.where(alarms.any(axis=0), alarms.argmax(axis=0) + 1, steps))
        return history[max(steps - self.window + 1, 0) :], np.ones(runs, dtype=bool)

    @abstractmethod
    def _history(self, z: Array, end: Array) -> Array:
        """The scores that the chart holds at τ, if each run's in-control stretch stops at `end`."""


class EarlyChangeChart(_KeptRunsChart):
    """A calibrated score chart whose false alarms bring the change forward.

    In `run_lengths`, a run that signals before τ is not discarded. Its in-control stretch ends
    there and the change follows at once, with the chart's sums as the false alarm left them. Times
    are still reported as if the change had come at τ.
    """

    def _history(self, z: Array, end: Array) -> Array:
        # Slide each history so that it ends at τ. The zeros before it never give the largest sum.
        source = (np.arange(len(z))[:, None] - (len(z) - end))[:, None]
        return np.take_along_axis(z, np.maximum(source, 0), axis=0) * (source >= 0)


class StaleTotalsChart(_KeptRunsChart):
    """A calibrated score chart whose running totals (Eq. 5) are not cleared between runs.

    In `run_lengths`, a false alarm at t ≤ τ ends the in-control loop. The totals for t + 1 … τ are
    then never written, and keep what an earlier run left there. The change starts at τ + 1 as
    usual. This is a reading of the paper's tables, and no chart to use.
    """

    def _history(self, z: Array, end: Array) -> Array:
        written = np.arange(len(z))[:, None] < end
        writer = np.maximum.accumulate(np.where(written, np.arange(len(end)), -1), axis=1)
        writer = np.where(writer < 0, writer[:, -1:], writer)  # the first runs follow the last
        totals = np.take_along_axis(z.cumsum(axis=0), writer[:, None], axis=2)
        return np.diff(totals, axis=0, prepend=0)
