"""The processes of Table 1, and the changes that they undergo."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from spcnb._core import arma

Label = TypeVar("Label", bound=Hashable)  # what a caller names a process by


@dataclass(frozen=True)
class Process:
    """φ₀, and the AR and MA terms. A `Reading` says whether φ₀ is the intercept or the mean."""

    level: float
    ar: tuple[float, ...] = ()
    ma: tuple[float, ...] = ()

    def _mean(self, level: str) -> float:
        return self.level if level == "mean" else self.level / (1 - sum(self.ar))


IN_CONTROL = Process(1.0, (0.2,), (0.5,))
# Table 1. The paper prints its study for ARMA(1,1) only.
MODELS = {
    "AR(1)": Process(1.0, (0.2,)),
    "MA(1)": Process(1.0, (), (0.5,)),
    "ARMA(1,1)": IN_CONTROL,
    "ARMA(2,2)": Process(1.0, (0.2, 0.5), (0.5, -0.3)),
}


def changes(in_control: Process) -> dict[tuple[str, float], Process]:
    """Every change of Tables 2–4 that this model can undergo, keyed by coefficient and new value.

    The in-control values are among them. A change that would leave the stationary or the
    invertible region is left out: for ARMA(2,2), φ₁ = 0.6 and θ₁ = 0.8.

    Examples
    --------
    >>> changes(MODELS["AR(1)"])["phi1", 0.6]
    Process(level=1.0, ar=(0.6,), ma=())
    """
    ar = in_control.ar
    ma = in_control.ma
    found = {}
    for value in (-0.2, 0, 0.1, 0.2, 0.3, 0.6) if ar else ():
        if arma.stable(-np.array([value, *ar[1:]])[:, None]):
            found["phi1", float(value)] = replace(in_control, ar=(value, *ar[1:]))
    for value in (0, 0.3, 0.4, 0.5, 0.6, 0.8) if ma else ():
        if arma.stable(np.array([value, *ma[1:]])[:, None]):
            found["theta1", float(value)] = replace(in_control, ma=(value, *ma[1:]))
    for value in (0, 0.5, 0.8, 1, 1.2, 1.5, 2):
        found["phi0", float(value)] = replace(in_control, level=value)
    return found
