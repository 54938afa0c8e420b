"""The Rao score chart (Eq. 5–11)."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from spcnb._core import Array, Rows, checks
from spcnb.profiles._built_in import BuiltInChart
from spcnb.profiles._chart import BLOCK, ChartResult
from spcnb.profiles._model import ProfileModel


@dataclass(frozen=True, eq=False, repr=False)
class ScoreResult(ChartResult):
    """A `ChartResult` with the change point of Eq. 9.

    Attributes
    ----------
    tau : int or None
        The last in-control profile as estimated at the first signal; None if there was no signal.
    """

    tau: int | None

    def _estimates(self) -> dict[str, object]:
        return {"tau": self.tau}


class ScoreChart(BuiltInChart):
    """The largest score statistic over the last `window` places where a change could have begun.

    It fits nothing, so separation cannot trouble it. It uses the family's true score, which is
    Eq. 5 and 6 for a canonical link.

    `calibrate` sets a limit for each step, so that the chance of a false alarm there, given none
    before, is 1/arl0 (Eq. 10). It does so for 100 steps, or for the window if that is longer, but
    for no more than 2 × arl0. One more entry, the mean of the last quarter of those, serves for all
    later steps; the paper uses the last limit alone, which has five times the error.

    Examples
    --------
    >>> model = ProfileModel([[1, 0], [1, 1], [1, 2]], [2, 0], "poisson")
    >>> result = ScoreChart(model, limit=13).monitor([[7, 8, 7]] * 6 + [[11, 11, 11]] * 4)
    >>> result.first_signal, result.tau
    (9, 6)
    """

    def __init__(
        self, model: ProfileModel, window: int = 50, *, limit: ArrayLike | None = None
    ) -> None:
        super().__init__(model, limit)
        self.window = checks.whole(window, "window")

    if TYPE_CHECKING:

        def monitor(self, Y: Rows) -> ScoreResult: ...

    def _result(self, statistic: Array, limits: Array, z: Array) -> ScoreResult:
        signals = statistic > limits
        tau = None
        if signals.any():
            at = int(signals.argmax())
            engine = self._engine()
            lags = engine._lags(engine._start(1), z[: at + 1], np.array([at]))
            tau = None if lags is None else at + 1 - int(lags[0])
        return ScoreResult(statistic, limits, signals, tau)

    def _title(self) -> str:
        return "score chart"

    @property
    def _feature_key(self) -> Hashable:
        return "score"

    def _standardise(self, Y: Array) -> Array:
        return self.model._score(Y) @ self.model._inverse_root

    def _start(self, runs: int) -> Array:
        """The state is the features of the last window − 1 profiles, or of all so far."""
        return np.zeros((0, len(self.model.beta0), runs))

    def _full_start(self, runs: int) -> Array:
        """Zeros before the first profile never give the largest statistic."""
        return np.zeros((self.window - 1, len(self.model.beta0), runs))

    def _advance(self, state: Array, z: Array) -> tuple[Array, Array]:
        history = np.concatenate([state, z])
        statistic = np.empty((len(z), z.shape[-1]))
        size = max(1, 2**15 // z[..., 0].size)  # runs at a time, to stay in the processor's cache
        for first in range(0, z.shape[-1], size):
            part = np.ascontiguousarray(history[..., first : first + size])
            statistic[:, first : first + size] = self._largest(part, len(z))
        return statistic, history[max(len(history) - self.window + 1, 0) :]

    def _largest(self, history: Array, steps: int) -> Array:
        """Eq. 8 for the last `steps` times. `total` is U₀(t − lag, t), for every t at once."""
        total = np.zeros_like(history[-steps:])
        largest = np.zeros((steps, history.shape[-1]))
        for lag in range(1, min(self.window, len(history)) + 1):
            end = len(history) - lag + 1
            count = min(steps, end)  # the times that have this many profiles behind them
            total[-count:] += history[end - count : end]
            candidate = np.einsum("tqr,tqr->tr", total[-count:], total[-count:])
            candidate *= 1 / lag  # Eq. 7
            np.maximum(largest[-count:], candidate, out=largest[-count:])
        return largest

    def _lags(self, state: Array, z: Array, at: Array) -> Array:
        history = np.concatenate([state, z])
        lags = np.arange(1, min(self.window, len(history)) + 1)
        rows = len(state) + at[:, None] + 1 - lags
        recent = (
            history[np.maximum(rows, 0), :, np.arange(len(at))[:, None]] * (rows >= 0)[..., None]
        )
        return lags[np.argmax((np.cumsum(recent, axis=1) ** 2).sum(axis=2) / lags, axis=1)]  # Eq. 9

    def _find_limit(
        self, arl0: float, runs: int | None, rng: np.random.Generator
    ) -> tuple[Array, Array, float]:
        runs = runs or min(round(400 * arl0), 200_000)
        if runs < 10 * arl0:
            raise ValueError(f"an ARL of {arl0:g} needs at least {10 * arl0:g} runs, not {runs}")
        engine = self._engine()
        horizon = min(max(100, self.window), math.ceil(2 * arl0))
        paths = np.empty((horizon, runs), dtype=np.float32)  # Eq. 11, one run to a column
        size = max(1, BLOCK // (horizon * len(self.model.X)))
        for first in range(0, runs, size):
            count = min(size, runs - first)
            z = engine._features(self.model._draw(rng, np.arange(horizon), count, None))
            paths[:, first : first + count] = engine._advance(engine._start(count), z)[0]

        alpha = 1 / arl0
        limit, se, rate = np.empty((3, horizon))
        alive = np.ones(runs, dtype=bool)
        for t, row in enumerate(paths):
            values = row[alive]
            levels = 1 - alpha * np.array([1.4, 1, 1 / 1.4])
            below, middle, above = np.quantile(values, levels, method="weibull")
            limit[t] = middle * (1 + 1e-6)  # a statistic that ties with the limit is no signal
            # The alarm rate is a binomial share. Carry its error over by the slope of h in log α.
            se[t] = (
                (above - below) / (2 * np.log(1.4)) * np.sqrt((1 - alpha) / (alpha * len(values)))
            )
            rate[t] = np.mean(values > limit[t])
            alive &= row <= limit[t]
        tail = max(1, horizon // 4)
        limit = np.append(limit, limit[-tail:].mean())
        se = np.append(se, se[-tail:].mean() / tail**0.5)
        return limit, se, 1 / rate.mean() if rate.any() else math.inf
