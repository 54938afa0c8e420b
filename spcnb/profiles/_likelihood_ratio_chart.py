"""The likelihood-ratio chart for single profiles."""

from collections.abc import Hashable

import numpy as np

from spcnb._core import Array
from spcnb.profiles import _fitting
from spcnb.profiles._built_in import BuiltInChart
from spcnb.profiles._model import ProfileModel


class LikelihoodRatioChart(BuiltInChart):
    """Each profile's 2[ℓ(β̂) − ℓ(β₀)], the ordinary likelihood-ratio statistic.

    Like T² it remembers nothing. Unlike T² it is close to ARL-unbiased: no change takes much
    longer to signal than no change does (docs/rates.md has the figures). Under separation β̂ is
    infinite but ℓ has a finite bound, and that is used. `DevianceChart` is another name for it.

    Examples
    --------
    >>> model = ProfileModel([[1, 0], [1, 1], [1, 2]], [2, 0], "poisson")
    >>> chart = LikelihoodRatioChart(model, limit=10.6)
    >>> chart.monitor([[7, 8, 7], [0, 0, 0]]).statistic.round(2)
    array([ 0.  , 44.33])
    """

    def __init__(self, model: ProfileModel, *, limit: float | None = None) -> None:
        super().__init__(model, limit)

    def _title(self) -> str:
        return "LRT chart"

    @property
    def _feature_key(self) -> Hashable:
        return "likelihood ratio"

    def _standardise(self, Y: Array) -> Array:
        model = self.model
        coef, separated = model._fit(Y, firth=False)
        eta = model.X @ coef.T
        if separated.any():
            limiting = _fitting.limiting_fit(
                model._basis, model._family, Y[separated].T.astype(float)
            )
            far = 40 + np.abs(model._eta0).max()  # as good as infinite, to the last digit
            eta[:, separated] = np.nan_to_num(limiting, nan=np.nan, posinf=far, neginf=-far)
        with np.errstate(invalid="ignore"):  # a fit that failed is NaN, and signals
            ratio = 2 * model._family.log_ratio(Y.T, eta, model._eta0).sum(axis=0)
        return np.where(np.isnan(ratio), np.inf, np.maximum(ratio, 0))[:, None]

    def _start(self, runs: int) -> Array:
        return np.zeros((0, runs))

    def _advance(self, state: Array, z: Array) -> tuple[Array, Array]:
        return z[:, 0], state


DevianceChart = LikelihoodRatioChart
