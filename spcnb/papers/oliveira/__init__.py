"""Oliveira, Valk and Marcondes Filho, *Fault detection and diagnosis of batch process using dynamic
ARMA-based control charts* (arXiv 2109.00952): the simulation of Section 3, and the engine data of
Section 4.
"""

from spcnb.papers.oliveira._causes import diagnoses
from spcnb.papers.oliveira._engines import engine_rates, engine_summary
from spcnb.papers.oliveira._protocols import AS_DESCRIBED, R_DEFAULTS, VARIANT, Reading
from spcnb.papers.oliveira._settings import IN_CONTROL, MODELS, Process, changes
from spcnb.papers.oliveira._study import alarm_rates

__all__ = [
    "AS_DESCRIBED", "IN_CONTROL", "MODELS", "R_DEFAULTS", "VARIANT", "Process", "Reading",
    "alarm_rates", "changes", "diagnoses", "engine_rates", "engine_summary",
]  # fmt: skip
