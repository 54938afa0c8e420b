"""Oliveira, Valk and Marcondes Filho, *Fault detection and diagnosis of batch process using dynamic
ARMA-based control charts* (arXiv 2109.00952): the simulation of Section 3, and the engine data of
Section 4.
"""

from dataclasses import replace

import numpy as np

from spcnb.batches._process import stable
from spcnb.papers.oliveira._causes import diagnoses
from spcnb.papers.oliveira._engines import engine_rates
from spcnb.papers.oliveira._study import (
    AS_DESCRIBED,
    IN_CONTROL,
    R_DEFAULTS,
    VARIANT,
    Process,
    Reading,
    alarm_rates,
)

__all__ = [
    "AS_DESCRIBED", "IN_CONTROL", "MODELS", "R_DEFAULTS", "VARIANT", "Process", "Reading",
    "alarm_rates", "changes", "diagnoses", "engine_rates",
]  # fmt: skip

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
    ar, ma, found = in_control.ar, in_control.ma, {}
    for value in (-0.2, 0, 0.1, 0.2, 0.3, 0.6) if ar else ():
        if stable(-np.array([value, *ar[1:]])[:, None]):
            found["phi1", float(value)] = replace(in_control, ar=(value, *ar[1:]))
    for value in (0, 0.3, 0.4, 0.5, 0.6, 0.8) if ma else ():
        if stable(np.array([value, *ma[1:]])[:, None]):
            found["theta1", float(value)] = replace(in_control, ma=(value, *ma[1:]))
    for value in (0, 0.5, 0.8, 1, 1.2, 1.5, 2):
        found["phi0", float(value)] = replace(in_control, level=value)
    return found
