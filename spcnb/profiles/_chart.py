"""What every profile chart does, so that one simulator can serve them all.

A chart works in two stages. `_features` turns each profile into a few numbers, such as its
standardised score. `_advance` turns a stretch of those into the charted statistic.
Features are `(steps, numbers, runs)`, and a state has its runs on the last axis too.
"""

import copy
from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from spcnb._core import checks
from spcnb._core.calibration import check_arl, find_limit
from spcnb._core.charts import Signalling
from spcnb._core.checks import Array, Seed
from spcnb.profiles._model import ProfileModel

BLOCK = 2**18  # responses drawn at once in a simulation; this bounds its memory


@dataclass(frozen=True, eq=False)
class ChartResult(Signalling):
    """A chart's view of a sequence of profiles.

    Attributes
    ----------
    statistic : ndarray, shape (profiles,)
        Never NaN. Under T² and MEWMA a profile with no estimate is infinite, and so signals.
    limit : float, or ndarray of shape (profiles,) for the score chart
    signals : ndarray of bool, shape (profiles,)
    """

    statistic: Array
    limit: Any
    signals: Array


class Chart(ABC):
    """The common type of `ScoreChart`, `HotellingChart`, `MewmaChart` and `DevianceChart`.

    Attributes
    ----------
    model : ProfileModel
    limit : float, ndarray or None
        An array holds the limits for t = 1, 2, …, and its last entry serves from then on.
    limit_se : like limit
        The limit's own simulation error; 0 for a limit that was given.
    """

    def __init__(self, model: ProfileModel, limit: Any = None) -> None:
        if not isinstance(model, ProfileModel):
            raise ValueError(f"model must be a ProfileModel, not a {type(model).__name__}")
        self.model = model
        self._set_limit(limit, 0.0)

    def _set_limit(self, limit: Any, se: Any) -> None:
        self.limit: Any = None
        if np.ndim(limit):
            self.limit = checks.frozen(checks.vector(limit, "limit"))
            checks.positive(min(self.limit, default=0), "every limit")
        elif limit is not None:
            self.limit = checks.positive(limit, "limit")
        self.limit_se: Any = se

    def _with_limit(self, limit: Any, se: Any) -> Self:
        chart = copy.copy(self)
        chart._set_limit(limit, se)
        return chart

    def calibrate(self, arl0: float = 200, seed: Seed = 0, *, runs: int | None = None) -> Self:
        """Return a copy whose limit gives this in-control ARL, from a fresh start, by simulation.

        `runs` is 10,000 by default, which fixes the ARL to about 1%. For the score chart it is
        400 × arl0, and at most 200,000.
        """
        check_arl(arl0)
        runs = None if runs is None else checks.whole(runs, "runs", 100)
        limit, se, cautions = self._find_limit(arl0, runs, np.random.default_rng(seed))
        checks.warn(cautions)
        return self._with_limit(limit, se)

    def monitor(self, Y: Any) -> ChartResult:
        """Chart the rows of Y in time order. The chart is not reset by a signal."""
        z = self._features(self.model._check(Y)[:, None])
        limits = self._limits(np.arange(1, len(z) + 1))
        statistic = self._advance(self._start(1), z)[0][:, 0]
        return ChartResult(
            statistic, limits if np.ndim(self.limit) else self.limit, statistic > limits
        )

    def _limits(self, times: Array) -> Array:
        if self.limit is None:
            raise ValueError(
                "the chart has no limit: use chart = chart.calibrate(), or give limit="
            )
        return at_times(self.limit, times)

    def _features(self, Y: Array) -> Array:
        """From `(steps, runs, n)` profiles to `(steps, q, runs)` features."""
        steps, runs, n = Y.shape
        flat = self._standardise(Y.reshape(-1, n))
        return np.ascontiguousarray(flat.reshape(steps, runs, -1).swapaxes(1, 2))

    def _warm_up(self, z: Array) -> tuple[Array, Array]:
        """The state after an in-control stretch, and which runs got through it with no alarm."""
        statistic, state = self._advance(self._start(z.shape[-1]), z)
        alarms = statistic > self._limits(np.arange(1, len(z) + 1))[:, None]
        return state, alarms.sum(axis=0) == 0

    def _lags(self, state: Array, z: Array, at: Array) -> Array | None:
        """How many profiles before step `at` of each run the change began, if the chart can say."""
        return None

    @property
    @abstractmethod
    def _feature_key(self) -> Hashable:
        """Charts with equal keys have equal features, and a simulation computes those once."""

    @abstractmethod
    def _standardise(self, Y: Array) -> Array: ...

    @abstractmethod
    def _start(self, runs: int) -> Array: ...

    @abstractmethod
    def _advance(self, state: Array, z: Array) -> tuple[Array, Array]:
        """The statistics `(steps, runs)`, and the state after them."""

    def _find_limit(
        self, arl0: float, runs: int | None, rng: np.random.Generator
    ) -> tuple[Any, Any, list[str]]:
        """The limit, its standard error, and any cautions. By default the limit is a constant."""

        def advance(state: Array) -> tuple[Array, Array]:
            going = state.shape[-1]
            steps = int(np.clip(BLOCK // (going * len(self.model.X)), 1, 256))
            Y = self.model._draw(rng, np.arange(steps), going, None)
            return self._advance(state, self._features(Y))

        limit = find_limit(advance, self._start(runs or 10_000), arl0)
        if limit.arl < arl0:
            raise ValueError(
                f"about 1 in-control profile in {limit.arl:.0f} has no estimate (separation) and "
                f"counts as a signal, so no limit gives an ARL of {arl0:g}. Use firth=True, or the "
                "score chart."
            )
        return limit.value, limit.se, [too_coarse(arl0)] if limit.arl > 1.25 * arl0 else []


def at_times(values: Any, times: Array) -> Array:
    """Look up a limit, or its error, at times counted from 1. The last value goes on for ever."""
    values = np.atleast_1d(values)
    return values[np.minimum(times, len(values)) - 1]


def too_coarse(arl0: float) -> str:
    return (
        f"The counts are so small that the statistic takes few values, and no limit gives an "
        f"in-control ARL near {arl0:g}. This one gives a longer ARL."
    )
