"""What the charts of every family have in common."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from spcnb import _plots
from spcnb._core import results
from spcnb._core.types import Array

D2 = 1.128  # the mean range of two standard normal observations, as the handbooks round it


def moving_range_sigma(values: Array) -> Array:
    """σ as the mean moving range over d₂, along the last axis."""
    return np.abs(np.diff(values)).mean(axis=-1) / D2


def ewma(standardised: Array, lam: float, width: float) -> tuple[Array, Array]:
    """Along the last axis, the EWMA from 0 of values with unit variance, and its limits."""
    from scipy.signal import lfilter  # slow to load, and few charts need it

    steps = np.arange(1, standardised.shape[-1] + 1)
    variance = lam / (2 - lam) * (1 - (1 - lam) ** (2 * steps))
    return lfilter([lam], [1, lam - 1], standardised, axis=-1), width * np.sqrt(variance)


class Charted(results.Result):
    """A result with a `statistic` and `signals` for each sample, and a `limit` above."""

    statistic: Array
    signals: Array
    _name = "chart"  # the plot's title, which picks its colour too
    _statistic_name = "statistic"

    @property
    def first_signal(self) -> int | None:
        """The number of the first sample beyond the limit, counted from 1, or None."""
        return int(np.argmax(self.signals)) + 1 if self.signals.any() else None

    def _lines(self) -> dict[str, ArrayLike]:
        """The chart's `upper` limit, and any `lower` limit and `centre`."""
        return {"upper": vars(self)["limit"]}

    def _estimates(self) -> dict[str, object]:
        """What the repr should say besides."""
        return {}

    def _columns(self) -> Mapping[str, ArrayLike]:
        lines = self._lines()
        limits = {"limit": lines["upper"]} if len(lines) == 1 else lines
        return {"statistic": self.statistic, **limits, "signal": self.signals}

    def _plot(self) -> _plots.Plot:
        lines = self._lines()
        return _plots.chart(
            self.statistic,
            lines["upper"],
            lines.get("lower"),
            centre=lines.get("centre"),
            signals=self.signals,
            name=self._name,
            tau_hat=vars(self).get("tau"),
            labels=self._labels(),
            xlabel=self._unit,
            ylabel=self._statistic_name,
        )

    def __repr__(self) -> str:
        return results.describe(
            self,
            results.counted(len(self.statistic), self._unit),
            results.counted(int(np.sum(self.signals)), "signal"),
            first_signal=self.first_signal,
            **self._estimates(),
        )


class TwoSided(Charted):
    """A Shewhart chart's result."""

    centre: Array
    lower: Array
    upper: Array
    sigma0: float

    def _lines(self) -> dict[str, ArrayLike]:
        return {"centre": self.centre, "lower": self.lower, "upper": self.upper}

    def _estimates(self) -> dict[str, object]:
        return {"sigma0": self.sigma0}
