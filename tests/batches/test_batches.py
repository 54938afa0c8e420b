"""ARMA simulation, fits and charts, against R, statsmodels and simulation."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats
from statsmodels.regression.linear_model import WLS
from statsmodels.stats import multivariate
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.ar_model import AutoReg
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.arima_process import arma_acovf

from spcnb import ModelWarning, batches
from spcnb._core import arma
from spcnb.batches import CoefficientChart, ResidualChart, fit_arma, simulate_arma
from tests.common import ORACLES, plain_residuals


@pytest.mark.parametrize("ar, ma", [([0.9], []), ([], [0.7]), ([0.2, 0.5], [0.5, -0.3])])
def test_batches_are_stationary_from_the_first_reading(ar, ma):
    x = simulate_arma(100_000, 4, ar, ma, mean=3, sigma=2, seed=0)
    expected = arma_acovf(np.r_[1, -np.array(ar)], np.r_[1, ma], 4, sigma2=4)
    assert np.allclose(np.cov(x.T)[0], expected, atol=0.02 * expected[0])
    assert np.allclose(x.mean(axis=0), 3, atol=0.06)


@pytest.mark.parametrize("case", ORACLES["arma"], ids=lambda case: str(case["order"]))
def test_fits_match_r(case):
    assert np.allclose(fit_arma(case["series"], tuple(case["order"])).coef, case["coef"], atol=1e-4)


@pytest.mark.parametrize("level, trend", [("intercept", "c"), (None, "n")])
def test_pure_ar_is_ordinary_least_squares(level, trend):
    x = simulate_arma(1, 80, [0.5, -0.2, 0.1], mean=2, seed=0)[0]
    fit, theirs = fit_arma(x, (3, 0), level), AutoReg(x, 3, trend=trend).fit()
    assert np.allclose(fit.coef[0], theirs.params, atol=1e-10)
    assert np.allclose(fit.stderr[0], theirs.bse * np.sqrt(77 / (77 - len(theirs.params))))


def test_long_series_come_close_to_exact_likelihood():
    x = simulate_arma(1, 3000, 0.2, 0.5, mean=1, seed=0)[0]
    fit, theirs = fit_arma(x), ARIMA(x, order=(1, 0, 1)).fit(cov_type="oim")
    assert np.allclose(fit.coef[0], theirs.params[:3], atol=0.003)
    assert np.allclose(fit.stderr[0], theirs.bse[:3], rtol=0.05)


@pytest.mark.parametrize("order", [(1, 1), (0, 2), (2, 1)])
def test_unequal_series_reach_the_minimum_of_a_plain_loop(order):
    rows = [simulate_arma(1, n, 0.5, 0.4, mean=7, seed=n)[0] for n in (150, 90, 150, 200)]
    fit = fit_arma(rows, order)
    residuals = batches.arma_residuals(rows, fit.coef, order)
    for x, coef, e in zip(rows, fit.coef, residuals, strict=True):
        assert np.allclose(e, plain_residuals(coef, x, order[0]))
        best = optimize.least_squares(plain_residuals, coef + 0.02, args=(x, order[0]))
        assert e @ e <= 2 * best.cost * (1 + 1e-7)


@pytest.mark.parametrize("order", [(1, 1), (0, 2)])
def test_a_batch_fitted_alone_is_fitted_as_among_many(order):
    x = simulate_arma(50, 200, 0.2, 0.5, seed=0)
    alone, among = fit_arma(x[0], order), fit_arma(x, order)
    assert np.allclose([alone.coef[0], alone.stderr[0]], [among.coef[0], among.stderr[0]])


def test_units_offsets_and_containers_do_not_matter():
    x = (100 * simulate_arma(5, 100, 0.5, 0.3, seed=0)).astype(int)
    coef = fit_arma(x.astype(float)).coef
    for form in (x, x.tolist(), pd.DataFrame(x)):
        assert np.array_equal(fit_arma(form).coef, coef)
    for scale, offset in [(1e-9, 0), (1e9, 0), (1, 1e9)]:
        moved = fit_arma(x * scale + offset).coef
        assert np.allclose((moved - [offset, 0, 0]) / [scale, 1, 1], coef, atol=1e-4)


def test_a_batch_with_no_estimate_is_flagged_and_signals():
    x = simulate_arma(30, 60, 0.5, seed=0)
    x[7] = (-1) ** np.arange(60)  # its two lags cannot be told apart
    fit = fit_arma(x, (2, 1))
    assert np.flatnonzero(~fit.converged).tolist() == [7] and not fit.at_boundary[7]
    assert np.isnan([*fit.coef[7], *fit.stderr[7], fit.sigma[7]]).all()
    assert CoefficientChart(fit.coef[fit.converged]).monitor(fit).signals[7]
    with pytest.raises(ValueError, match="reference batch 8 did not converge"):
        CoefficientChart(fit)
    with pytest.warns(ModelWarning) as caught:
        assert batches.phase_one(x, (2, 1)).signals[7]
    assert "did not converge for 1 of 30" in str(caught[0].message)


def test_t_squared_t_and_their_limits_against_the_textbook():
    reference, new = np.split(np.random.default_rng(0).normal(size=(14, 3)) * [1, 5, 9], [9])
    result = CoefficientChart(reference, 0.05).monitor(new)
    for row, t2, t in zip(new, result.statistic, result.t, strict=True):
        # A new batch is a second sample of size 1, and Hotelling's test is then exact.
        theirs = multivariate.test_mvmean(reference, row)
        assert t2 == pytest.approx(theirs.t2 / 9)
        assert t == pytest.approx(-stats.ttest_1samp(reference, row).statistic / 3)
    assert stats.f.sf(result.limit * 9 / 10 * 6 / (3 * 8), 3, 6) == pytest.approx(0.05)
    assert 2 * stats.t.sf(result.t_limit / np.sqrt(1 + 1 / 9), 8) == pytest.approx(0.05)


@pytest.mark.parametrize("count", [5, 12])
def test_the_phase_one_limit_is_that_of_a_batch_left_out(count):
    """A batch's T² among all is a rising function of its T² against the others, whose law is F."""
    x = simulate_arma(count, 200, 0.5, seed=0)
    found, coef = batches.phase_one(x, (1, 0), alpha=0.05), fit_arma(x, (1, 0)).coef
    others = CoefficientChart(coef[1:], 0.05)
    away = coef[0] - others.mean
    coef[0] = others.mean + away * np.sqrt(others.limit / others.monitor(coef[0]).statistic)
    assert CoefficientChart(coef).monitor(coef[0]).statistic[0] == pytest.approx(found.limit)
    assert np.array_equal(found.signals, found.statistic > found.limit)
    assert found.statistic.sum() == pytest.approx(2 * (count - 1))


@pytest.mark.parametrize("lags, fitted", [(1, 0), (10, 0), (12, 3)])
def test_ljung_box_matches_statsmodels(lags, fitted):
    e = simulate_arma(1, 80, 0.2, mean=3, seed=0)[0]
    theirs = acorr_ljungbox(e, [lags], model_df=fitted)["lb_pvalue"].item()
    assert arma.ljung_box(e, lags, fitted) == pytest.approx(theirs)


def test_phase_one_counts_the_batches_that_fail_the_ljung_box_test():
    x = simulate_arma(150, 120, [0.2, 0.1, 0.3], seed=0)
    e = batches.arma_residuals(x, fit_arma(x, (2, 0)).coef, (2, 0))
    theirs = sum(acorr_ljungbox(row, [12], model_df=2)["lb_pvalue"].item() < 0.01 for row in e)
    with pytest.warns(ModelWarning, match=f"still correlated in {theirs} of 150"):
        batches.phase_one(x, (2, 0))


def test_the_residual_chart_weights_a_batch_by_its_length():
    rows = [simulate_arma(1, n, 0.3, seed=n)[0] for n in range(20, 400, 30)]
    chart = ResidualChart(rows, (1, 0), lam=1)
    means = [plain_residuals(chart.coef, x, 1).mean() for x in rows]
    line = WLS(means, np.ones(len(rows)), [len(x) - 1 for x in rows]).fit()
    assert np.allclose(chart.monitor(rows).statistic, line.resid_pearson)


def test_false_alarm_rates_are_alpha_with_few_reference_batches():
    draws = np.random.default_rng(0).normal(size=(3000, 58, 4)) @ np.triu(np.ones((4, 4)))
    found = [CoefficientChart(x[:8], 0.05, use=[0, 2, 3]).monitor(x[8:]) for x in draws]
    for shares in (
        [r.signals.mean() for r in found],
        [(abs(r.t) > r.t_limit).mean() for r in found],
    ):
        assert abs(np.mean(shares) - 0.05) < 4 * np.std(shares) / np.sqrt(len(shares))


def test_residual_chart_against_a_plain_loop():
    reference = simulate_arma(20, 60, 0.2, 0.5, mean=1, seed=1)
    new = simulate_arma(6, 60, 0.2, 0.5, mean=1.6, seed=2)
    chart = ResidualChart(reference, lam=0.3, width=2.5)
    own, means = (
        [plain_residuals(chart.coef, x, 1).mean() for x in rows] for rows in (reference, new)
    )
    result, z, variance = chart.monitor(new), 0, 0
    for t, mean in enumerate(means):
        z = 0.3 * (mean - np.mean(own)) / np.std(own, ddof=1) + 0.7 * z
        variance = 0.09 + 0.49 * variance
        assert (result.statistic[t], result.limit[t]) == pytest.approx((z, 2.5 * variance**0.5))
    assert result.signals[-1]


GOOD = simulate_arma(12, 100, 0.5, seed=0)


@pytest.mark.parametrize("call", [fit_arma, ResidualChart, batches.phase_one])
@pytest.mark.parametrize(
    "row, message",
    [
        ([1, np.nan] * 50, "has a missing value"),
        ([1, 2, 4], "is too short"),
        ([0.1] * 99, "is constant"),
    ],
)
def test_a_bad_batch_is_named(call, row, message):
    with pytest.raises(ValueError, match=f"batch 13 {message}"):
        call([*GOOD, row], (1, 0))


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: CoefficientChart(GOOD[:3, :3]), "more reference batches than coefficients"),
        (lambda: CoefficientChart(GOOD[:, :3], alpha=1), "alpha"),
        (lambda: CoefficientChart(GOOD[:, [0, 1, 1]]), "collinear"),
        (lambda: CoefficientChart(GOOD[:, :3]).monitor([[1, 2]]), "batch 1 has the wrong width"),
        (lambda: CoefficientChart(GOOD[:, :2]).monitor([[1, 2], [1, np.nan]]), "batch 2"),
        (lambda: simulate_arma(1, 9, ar=1), "not stationary"),
        (lambda: fit_arma(GOOD, (1, 0, 1)), "order"),
        (lambda: fit_arma(GOOD, method="mle"), "method must be one of 'css', 'ml'"),
    ],
)
def test_other_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_phase_one_keeps_its_rate_and_cautions_about_misfit():
    x = simulate_arma(2000, 300, 0.5, seed=0)
    shares = [
        batches.phase_one(part, (1, 0), alpha=0.05).signals.mean() for part in np.split(x, 100)
    ]
    assert np.mean(shares) == pytest.approx(0.05, abs=0.015)
    with pytest.warns(ModelWarning, match="still correlated"):
        batches.phase_one(simulate_arma(20, 300, [0.2, 0.6], seed=0), (1, 0))
    with pytest.warns(ModelWarning, match="no steady level"):
        batches.phase_one(simulate_arma(20, 500, seed=0).cumsum(axis=1), (1, 0))
    with pytest.warns(ModelWarning, match="edge of invertibility"):
        batches.phase_one(np.diff(simulate_arma(30, 100, seed=0)), (0, 1), method="ml")
    with pytest.warns(ModelWarning, match="differ in length, from 50 to 300"):
        batches.phase_one([*x[:20], x[20, :50]], (1, 0))


@pytest.mark.parametrize("use", [[3], [0, 0], []])
def test_a_wrong_choice_of_columns_names_the_range(use):
    with pytest.raises(ValueError, match="different columns from 0 to 2"):
        CoefficientChart(np.random.default_rng(0).normal(size=(9, 3)), use=use)
