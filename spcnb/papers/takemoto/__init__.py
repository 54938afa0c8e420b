"""Takemoto and Arizono, *A Study of Method for Tracing State Transition on Time Series of Process
Variance*: the setting of Section 4, and the three estimators run on it many times.
"""

from spcnb.papers.takemoto._settings import MU0, SIGMA0, SIZE, run_to_signal, sigma_path, simulate
from spcnb.papers.takemoto._study import study

__all__ = ["MU0", "SIGMA0", "SIZE", "run_to_signal", "sigma_path", "simulate", "study"]
