"""Sharafi, Aminnayeri, Amiri and Rasouli (2013), IJIEPR 24(2): the setting of Section 4."""

from spcnb.papers.sharafi._settings import (
    BETA0,
    COVARIANCE,
    LIMIT,
    PI0,
    SLOPES,
    TAU,
    TRIALS,
    X,
    probabilities,
    t_squared,
)
from spcnb.papers.sharafi._study import study

__all__ = [
    "BETA0", "COVARIANCE", "LIMIT", "PI0", "SLOPES", "TAU", "TRIALS", "X",
    "probabilities", "study", "t_squared",
]  # fmt: skip
