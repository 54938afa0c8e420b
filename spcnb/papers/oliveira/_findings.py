"""Oliveira et al.'s Tables 2–6, and the figures in the text of their Section 4."""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np
from scipy import stats

from spcnb import batches, datasets
from spcnb._core import Array, arma
from spcnb.papers._findings import Finding, Ours, Request, against_paper, cell_name
from spcnb.papers.oliveira import _protocols
from spcnb.papers.oliveira._engines import engine_rates
from spcnb.papers.oliveira._protocols import AS_DESCRIBED, IMPLIED_RUNS, R_DEFAULTS
from spcnb.papers.oliveira._settings import IN_CONTROL, changes
from spcnb.papers.oliveira._study import rate_array
from spcnb.simulation import Estimate, mean_and_sd

_PAPER_RUNS = 1_000
_PAPER_ENGINE_RUNS = 200
_TABLES = {"phi1": 2, "theta1": 3, "phi0": 4}
_VARIANTS = {"t2": _protocols.R_FOR_T2, "residual_ewma": _protocols.R_FOR_RESIDUALS}
_TRIED = "Replications with r = 0 are left out."


def findings(request: Request) -> Iterator[Finding]:
    if request.wants(5, 6, "text"):
        yield from _engines(request)
    if request.wants(2, 3, 4):
        yield from _run_lengths(request)


def _run_lengths(request: Request) -> Iterator[Finding]:
    groups, each = (100, 10) if request.full else (5, 40)
    rows = changes(IN_CONTROL)
    for length in (100, 200, 500, 1000):
        described, variant = rate_array(
            IN_CONTROL, [*rows.values()], length, [AS_DESCRIBED, R_DEFAULTS],
            groups=groups, replications=each, seed=request.stream("oliveira", length),
            jobs=request.jobs, progress=request.progress,
        )  # fmt: skip
        layout = product(
            enumerate(rows), enumerate(AS_DESCRIBED.reference_batches), enumerate(_VARIANTS)
        )
        for (i, (name, value)), (j, heading), (k, chart) in layout:
            cell = cell_name(**{name: value}, length=length, reference_batches=heading, chart=chart)
            ours = _inverse_rate(described[i, j, k], _PAPER_RUNS)
            other = _inverse_rate(variant[i, j, k], IMPLIED_RUNS)
            for quantity, a, b in zip(("arl_mean", "arl_sd"), ours, other, strict=True):
                yield Finding(_TABLES[name], cell, quantity, a, _VARIANTS[chart], b, tried=_TRIED)


def _inverse_rate(rates: Array, paper_runs: int) -> tuple[Ours, Ours]:
    """The mean and sd of 1/r over `(groups, replications)`, leaving out r = 0.

    Replications in one group share a pool, so our error is a jackknife over whole groups. The
    paper's replications are taken as independent.
    """
    kept = rates > 0
    values = np.divide(1, rates, out=np.zeros_like(rates), where=kept)
    if (kept.sum() - kept.sum(axis=1)).min() < 2:
        unknown = Ours(math.nan, math.nan, math.nan)
        return unknown, unknown
    mean, sd = mean_and_sd(values[kept], unit=1 / 499)
    centred = (values - mean.value) * kept
    n, first, second = (part.sum() - part.sum(axis=1) for part in (kept, centred, centred**2))
    without = first / n, np.sqrt(np.maximum(second - first**2 / n, 0) / (n - 1))
    theirs = math.sqrt(rates.size / paper_runs)

    def with_errors(estimate: Estimate, left_out: Array) -> Ours:
        own = float(np.std(left_out)) * math.sqrt(len(rates) - 1)
        return Ours(estimate.value, math.hypot(own, estimate.se * theirs), own)

    return with_errors(mean, without[0]), with_errors(sd, without[1])


def _engines(request: Request) -> Iterator[Finding]:
    series, labels = datasets.forda()
    fit = batches.fit_arma(series, (12, 0), "intercept")
    good = labels == 1
    shares = (np.abs(fit.coef / fit.stderr)[good, 1:] > 1.96).mean(axis=0)
    for lag, share in enumerate(shares, 1):
        yield Finding(5, cell_name(lag=lag), "share_significant", Ours(share))

    if request.wants("text"):
        counts = {
            "length": series.shape[1],
            "reference_group": good.sum(),
            "monitored_group": (~good).sum(),
            "significant_coefficients": (shares >= 0.95).sum(),
        }
        for name, count in counts.items():
            yield Finding("text", cell_name(name=name), "value", Ours(float(count)))
        misprint = (
            "The same sentence gives groups of 1,755 and 1,846, which add up to 3,601. The "
            "original Ford challenge had 3,271 recordings for training and 330 for validation."
        )
        yield Finding("text", "name=batches", "value", Ours(len(series)), misprint=misprint)
        yield from _diagnostics(
            batches.arma_residuals(series[good], fit.coef[good], (12, 0), "intercept")
        )

    if request.wants(6):
        charted = fit.coef[:, 1:4]
        rates = engine_rates(charted[good], charted[~good], seed=request.stream("oliveira engines"))
        for (size, alpha), rows in rates.groupby(["reference_batches", "alpha"]):
            for rate in ("false_alarm", "detection"):
                cell = cell_name(rate=rate, reference_batches=size, alpha=alpha)
                both = mean_and_sd(rows[rate]), mean_and_sd(rows[f"{rate}_swapped"])
                for quantity, *pair in zip(("mean", "sd"), *both, strict=True):
                    ours, other = (against_paper(e, len(rows), _PAPER_ENGINE_RUNS) for e in pair)
                    yield Finding(6, cell, quantity, ours, _protocols.SWAPPED, other)


def _diagnostics(residuals: list[Array]) -> Iterator[Finding]:
    def passing(p_values: list[float]) -> Ours:
        return Ours(100 * float(np.mean(np.array(p_values) > 0.05)))

    box, first_lag = (passing([arma.ljung_box(e, lags) for e in residuals]) for lags in (10, 1))
    normal = passing([stats.shapiro(e).pvalue for e in residuals])
    yield Finding("text", "name=ljung_box_percent", "value", box, _protocols.ONE_LAG, first_lag)
    yield Finding("text", "name=shapiro_wilk_percent", "value", normal)
