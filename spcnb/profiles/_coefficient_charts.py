"""The charts that fit each profile: MEWMA (Eq. 15–17) and T² (Eq. 12–14)."""

from collections.abc import Hashable

import numpy as np

from spcnb._core import Array, checks
from spcnb.profiles._built_in import BuiltInChart
from spcnb.profiles._model import ProfileModel


class _CoefficientChart(BuiltInChart):
    """T² is MEWMA with λ = 1, so both are this."""

    def __init__(self, model: ProfileModel, lam: float, firth: bool, limit: float | None) -> None:
        super().__init__(model, limit)
        self.lam = checks.smoothing(lam)
        self.firth = bool(firth)

    @property
    def _feature_key(self) -> Hashable:
        return "estimate", self.firth

    def _standardise(self, Y: Array) -> Array:
        return (self.model._fit(Y, self.firth)[0] - self.model.beta0) @ self.model._root.T

    def _start(self, runs: int) -> Array:
        return np.zeros((len(self.model.beta0), runs))

    def _advance(self, state: Array, z: Array) -> tuple[Array, Array]:
        failed = np.isnan(z[:, 0])
        averages = self.lam * z
        if self.lam < 1:  # T² remembers nothing, and needs no loop
            for t, newest in enumerate(averages):
                state = np.where(failed[t], state, newest + (1 - self.lam) * state)  # Eq. 16
                averages[t] = state
        statistic = np.einsum("tqr,tqr->tr", averages, averages)
        statistic *= (2 - self.lam) / self.lam  # Eq. 15 with Eq. 17
        statistic[failed] = np.inf
        return statistic, state


class HotellingChart(_CoefficientChart):
    """T² of each profile's estimate about β₀ (Eq. 12–14).

    A profile with no estimate has T² = ∞ and signals. With `firth`, separation leaves none such.

    Examples
    --------
    >>> model = ProfileModel([[1, 0], [1, 1], [1, 2]], [2, 0], "poisson")
    >>> HotellingChart(model, limit=10.6).monitor([[7, 8, 7], [0, 0, 0]]).statistic.round(2)
    array([ 0., inf])
    """

    def __init__(
        self, model: ProfileModel, firth: bool = False, *, limit: float | None = None
    ) -> None:
        super().__init__(model, 1.0, firth, limit)

    def _settings(self) -> list[str]:
        return ["firth"]

    def _title(self) -> str:
        return "T² chart"


class MewmaChart(_CoefficientChart):
    """A moving average of the estimates with weight λ on the newest (Eq. 15–17).

    A profile with no estimate signals, with an infinite statistic, and leaves the average alone.

    Examples
    --------
    >>> model = ProfileModel([[1, 0], [1, 1], [1, 2]], [2, 0], "poisson")
    >>> MewmaChart(model, lam=0.2, limit=9.6).monitor([[11, 11, 11]] * 9).first_signal
    4
    """

    def __init__(
        self,
        model: ProfileModel,
        lam: float = 0.2,
        *,
        firth: bool = False,
        limit: float | None = None,
    ) -> None:
        super().__init__(model, lam, firth, limit)

    def _title(self) -> str:
        return "MEWMA chart"
