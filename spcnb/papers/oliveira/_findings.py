"""Oliveira et al.'s Tables 2–6, and the figures in the text of their Section 4."""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np
from scipy import stats

from spcnb import batches, datasets
from spcnb._core.checks import Array
from spcnb.batches._phase_one import ljung_box
from spcnb.papers._findings import Finding, Request, Variant, against_paper, cell_name
from spcnb.papers.oliveira import (
    AS_DESCRIBED,
    IN_CONTROL,
    R_DEFAULTS,
    changes,
    engine_rates,
)
from spcnb.papers.oliveira._study import rate_array
from spcnb.simulation import Estimate, mean_and_sd

_PAPER_RUNS, _PAPER_ENGINE_RUNS = 1_000, 200
# Cells that describe the same process differ as means of this many would (notebook 11).
_IMPLIED_RUNS = 100
_TABLES = {"phi1": 2, "theta1": 3, "phi0": 4}
_READING = (
    "In the variant φ₀ is the process mean, the columns have Table 1's I = 30, 50, 100, and each "
    "batch is fitted by exact likelihood, as R's arima does."
)
_FEWER = f"{_IMPLIED_RUNS} replications, from the scatter between the paper's own repeated cells"
_VARIANTS = {
    "t2": Variant(f"R's defaults, {_IMPLIED_RUNS} replications", _READING, _FEWER, tried=4),
    "residual_ewma": Variant(
        f"R's defaults, fitted EWMA, {_IMPLIED_RUNS} replications",
        f"{_READING} The EWMA is scaled by the reference batches' moving range.",
        f"λ = {R_DEFAULTS.lam} and limits at {R_DEFAULTS.width} standard errors, to the tables; "
        f"and {_FEWER}",
        tried=27,
    ),
}
_TRIED = "Replications with r = 0 are left out."
_SWAPPED = Variant(
    "swapped denominators",
    "The variant divides false alarms by 1,846 and detections by 1,755, in place of 1,755 − I and "
    "1,846.",
)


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
            other = _inverse_rate(variant[i, j, k], _IMPLIED_RUNS)
            for quantity, a, b in zip(("arl_mean", "arl_sd"), ours, other, strict=True):
                yield Finding(_TABLES[name], cell, quantity, a, _VARIANTS[chart], b, tried=_TRIED)


def _inverse_rate(rates: Array, paper_runs: int) -> tuple[Estimate, Estimate]:
    """The mean and sd of 1/r over `(groups, replications)`, leaving out r = 0.

    Replications in one group share a pool, so our error is a jackknife over whole groups. The
    paper's replications are taken as independent.
    """
    kept = rates > 0
    values = np.divide(1, rates, out=np.zeros_like(rates), where=kept)
    if (kept.sum() - kept.sum(axis=1)).min() < 2:
        return Estimate(math.nan, math.nan), Estimate(math.nan, math.nan)
    mean, sd = mean_and_sd(values[kept], unit=1 / 499)
    centred = (values - mean.value) * kept
    n, first, second = (part.sum() - part.sum(axis=1) for part in (kept, centred, centred**2))
    without = first / n, np.sqrt(np.maximum(second - first**2 / n, 0) / (n - 1))
    theirs = math.sqrt(rates.size / paper_runs)
    mean, sd = (
        Estimate(
            e.value, math.hypot(float(np.std(left)) * math.sqrt(len(rates) - 1), e.se * theirs)
        )
        for e, left in zip((mean, sd), without, strict=True)
    )
    return mean, sd


def _engines(request: Request) -> Iterator[Finding]:
    series, labels = datasets.forda()
    fit, good = batches.fit_arma(series, (12, 0), "intercept"), labels == 1
    shares = (np.abs(fit.coef / fit.stderr)[good, 1:] > 1.96).mean(axis=0)
    for lag, share in enumerate(shares, 1):
        yield Finding(5, cell_name(lag=lag), "share_significant", Estimate(share))

    if request.wants("text"):
        counts = {
            "length": series.shape[1],
            "reference_group": good.sum(),
            "monitored_group": (~good).sum(),
            "significant_coefficients": (shares >= 0.95).sum(),
        }
        for name, count in counts.items():
            yield Finding("text", cell_name(name=name), "value", Estimate(float(count)))
        misprint = (
            "The same sentence gives groups of 1,755 and 1,846, which add up to 3,601. The "
            "original Ford challenge had 3,271 recordings for training and 330 for validation."
        )
        yield Finding("text", "name=batches", "value", Estimate(len(series)), misprint=misprint)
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
                    yield Finding(6, cell, quantity, ours, _SWAPPED, other)


def _diagnostics(residuals: list[Array]) -> Iterator[Finding]:
    def passing(p_values: list[float]) -> Estimate:
        return Estimate(100 * float(np.mean(np.array(p_values) > 0.05)))

    box, first_lag = (passing([ljung_box(e, lags) for e in residuals]) for lags in (10, 1))
    normal = passing([stats.shapiro(e).pvalue for e in residuals])
    variant = Variant(
        "lag 1", "The paper gives no lag. Ours is 10, and the variant's is 1.", "the lag"
    )
    yield Finding("text", "name=ljung_box_percent", "value", box, variant, first_lag)
    yield Finding("text", "name=shapiro_wilk_percent", "value", normal)
