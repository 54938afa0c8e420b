"""Hajifar and Mahlooji, *Phase II Monitoring of Generalized Linear Profiles Under Different Types
of Changes*: their models, their experiments, and the charts that their printed numbers call for.
"""

from spcnb.papers.hajifar._protocols import (
    EarlyChangeChart,
    PrintedScoreChart,
    StaleTotalsChart,
    TwoCoefficientChart,
)
from spcnb.papers.hajifar._settings import (
    TAU,
    binomial_model,
    carbon_black_model,
    cubic_model,
    poisson_model,
)
from spcnb.papers.hajifar._stored import stored_chart
from spcnb.papers.hajifar._study import study

__all__ = [
    "TAU", "EarlyChangeChart", "PrintedScoreChart", "StaleTotalsChart", "TwoCoefficientChart",
    "binomial_model", "carbon_black_model", "cubic_model", "poisson_model", "stored_chart", "study",
]  # fmt: skip
