"""ARMA charts for batch processes, after Oliveira, Valk and Marcondes Filho (arXiv 2109.00952).

A batch is a time series. Fit an ARMA model to each batch, and chart the coefficients.
"""

from spcnb.batches._coefficient_chart import CoefficientChart, CoefficientResult
from spcnb.batches._coefficient_chart import coefficient_limits as coefficient_limits
from spcnb.batches._first_order import first_order_fits as first_order_fits
from spcnb.batches._fit import ArmaFit, arma_residuals, fit_arma
from spcnb.batches._fit import Level as Level
from spcnb.batches._fit import Method as Method
from spcnb.batches._fit import fit_from as fit_from
from spcnb.batches._phase_one import PhaseOne, phase_one
from spcnb.batches._process import simulate_arma
from spcnb.batches._residual_chart import ResidualChart, ResidualResult

__all__ = [
    "ArmaFit",
    "CoefficientChart",
    "CoefficientResult",
    "PhaseOne",
    "ResidualChart",
    "ResidualResult",
    "arma_residuals",
    "fit_arma",
    "phase_one",
    "simulate_arma",
]
