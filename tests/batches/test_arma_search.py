"""Estimates on the edge of invertibility, and the exact likelihood, against brute force."""

import numpy as np
import pytest
from scipy import linalg, optimize, stats
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.arima_process import arma_acovf

from spcnb import batches
from spcnb.batches import CoefficientChart, fit_arma, simulate_arma
from tests.common import HARD_SERIES, plain_residuals

methods = pytest.mark.parametrize("method", ["css", "ml"])
quiet_statsmodels = pytest.mark.filterwarnings("ignore:::statsmodels")


def smallest_root(terms):
    return 1 / max(np.abs(np.roots([1, *terms])).max(initial=0), 1e-9)


def exact_loglik(x, mean, ar, ma, sigma):
    acov = arma_acovf(np.r_[1, -ar], np.r_[1, ma], len(x), sigma**2)
    return stats.multivariate_normal.logpdf(x - mean, cov=linalg.toeplitz(acov))


@methods
@pytest.mark.parametrize("setting", HARD_SERIES)
@pytest.mark.slow
def test_awkward_series_get_an_estimate_and_the_edge_is_marked(setting, method):
    draw, (v, w) = HARD_SERIES[setting]
    fit = fit_arma(draw(200), (v, w), method=method)
    assert fit.converged.mean() >= 0.995 and fit.at_boundary.any()
    roots = np.array([smallest_root(row[-w:]) for row in fit.coef])
    assert (roots > 1 - 1e-7).all() and (roots[~fit.at_boundary] > 1 + 1e-7).all()
    if method == "ml":
        roots = np.minimum(roots, [smallest_root(-row[1:-w]) for row in fit.coef])
    assert (roots[fit.at_boundary] < 1 + 1e-3).all()
    assert np.isnan(fit.stderr[fit.at_boundary]).all() and np.isfinite(fit.sigma).all()
    assert np.isfinite(fit.stderr[~fit.at_boundary]).mean() > 0.85


@methods
@pytest.mark.parametrize("level", ["mean", "intercept", None])
@pytest.mark.parametrize("order", [(v, w) for v in range(3) for w in range(3)][1:], ids=str)
@pytest.mark.slow
def test_every_small_order_answers_on_differenced_noise(order, level, method):
    x = np.diff(simulate_arma(25, 41, seed=0))
    assert fit_arma(x, order, level, method).converged.all()


@pytest.mark.parametrize("setting", HARD_SERIES)
def test_no_nearby_invertible_model_has_a_smaller_sum_of_squares(setting):
    draw, (v, w) = HARD_SERIES[setting]
    x = draw(60)
    fit = fit_arma(x, (v, w))
    # The invertible region is a segment for one MA term, and a triangle for two.
    sides = np.array([[1], [-1]] if w == 1 else [[1, -1], [-1, -1], [0, 1]])
    region = optimize.LinearConstraint(np.c_[np.zeros((len(sides), v + 1)), sides], ub=1)
    for i in np.flatnonzero(fit.at_boundary)[:4]:

        def squares(coef, row=x[i]):
            return np.sum(plain_residuals(coef, row, v) ** 2)

        best = optimize.minimize(squares, fit.coef[i], constraints=region, method="SLSQP")
        assert squares(fit.coef[i]) <= best.fun * (1 + 1e-6)
        df = x.shape[1] - 2 * v - w - 1
        assert fit.sigma[i] ** 2 == pytest.approx(squares(fit.coef[i]) / df)


def test_least_squares_standard_errors_are_those_of_a_nonlinear_regression():
    x = simulate_arma(1, 120, [0.5, -0.2], 0.4, mean=7, seed=0)[0]
    fit = fit_arma(x, (2, 1))
    theirs = optimize.least_squares(plain_residuals, fit.coef[0], args=(x, 2))
    variance = 2 * theirs.cost / (120 - 2 - 4)
    expected = np.sqrt(variance * np.diag(np.linalg.inv(theirs.jac.T @ theirs.jac)))
    assert np.allclose([*fit.stderr[0], fit.sigma[0]], [*expected, variance**0.5], rtol=1e-4)


def test_good_batches_near_the_edge_are_not_flagged_for_it():
    fit = fit_arma(simulate_arma(20_000, 100, ma=-0.9, seed=0), (0, 1))
    shares = [CoefficientChart(c).monitor(fit).signals.mean() for c in np.split(fit.coef, 200)]
    assert np.mean(shares) < 0.03


@quiet_statsmodels
@pytest.mark.parametrize("setting", HARD_SERIES)
@pytest.mark.slow
def test_awkward_series_reach_statsmodels_likelihood(setting):
    draw, (v, w) = HARD_SERIES[setting]
    x = draw(12)
    fit = fit_arma(x, (v, w), method="ml")
    for row, coef, sigma in zip(x, fit.coef, fit.sigma, strict=True):
        model = ARIMA(row, order=(v, 0, w))
        assert model.loglike(np.r_[coef, sigma**2]) >= model.fit().llf - 1e-4


@quiet_statsmodels
@pytest.mark.parametrize("level", ["mean", None])
@pytest.mark.parametrize(
    "ar, ma",
    [
        ([0.9], []),
        ([], [0.5]),
        ([0.2], [0.5]),
        ([0.5, -0.3, 0.2], [0.6]),
        ([0.7], [0.1, 0.3, 0.4]),
    ],
)
def test_estimates_and_their_errors_match_statsmodels(ar, ma, level):
    x = simulate_arma(2, 300, ar, ma, mean=40 * bool(level), sigma=3, seed=0)
    fit = fit_arma(x, (len(ar), len(ma)), level, "ml")
    for row, coef, stderr, sigma in zip(x, fit.coef, fit.stderr, fit.sigma, strict=True):
        model = ARIMA(row, order=(len(ar), 0, len(ma)), trend="c" if level else "n")
        theirs = model.fit(cov_type="approx", method_kwargs={"pgtol": 1e-9, "factr": 10})
        assert model.loglike(np.r_[coef, sigma**2]) >= theirs.llf - 1e-6
        assert np.allclose([*coef, sigma**2], theirs.params, atol=2e-3)
        assert np.allclose(stderr, theirs.bse[:-1], rtol=0.03)


@pytest.mark.parametrize("v, w", [(1, 0), (0, 2), (1, 1), (2, 1), (2, 2)])
def test_short_series_peak_on_the_full_normal_density(v, w):
    x = simulate_arma(12, 25, [0.6, -0.4][:v], [0.7, 0.3][:w], mean=2, seed=0)
    fit = fit_arma(x, (v, w), method="ml")
    for i in np.flatnonzero(~fit.at_boundary)[:3]:

        def loglik(p, row=x[i]):
            return exact_loglik(row, p[0], p[1 : v + 1], p[v + 1 : -1], p[-1])

        peak = np.r_[fit.coef[i], fit.sigma[i]]
        nudges = 1e-3 * np.r_[np.eye(len(peak)), -np.eye(len(peak))]
        assert loglik(peak) > max(loglik(peak + nudge) for nudge in nudges)


def test_the_likelihood_s_intercept_is_its_mean_in_other_words():
    x = simulate_arma(3000, 300, 0.6, 0.3, mean=5, seed=0)
    mean, intercept = (fit_arma(x, level=level, method="ml") for level in ("mean", "intercept"))
    assert np.allclose(intercept.coef[:, 0], mean.coef[:, 0] * (1 - mean.coef[:, 1]))
    for fit in (mean, intercept):
        assert np.allclose(fit.stderr.mean(axis=0), fit.coef.std(axis=0), rtol=0.06)


def test_the_likelihood_does_not_mind_company_units_or_unequal_lengths():
    rows = [simulate_arma(1, n, 0.5, 0.4, seed=i)[0] for i, n in enumerate([60, 900, 60, 35])]
    together = fit_arma([1e-9 * row + 1e-5 for row in rows], method="ml").coef
    alone = np.vstack([fit_arma(row, method="ml").coef for row in rows])
    assert np.allclose((together - [1e-5, 0, 0]) / [1e-9, 1, 1], alone, atol=1e-5)


def test_a_level_alone_is_the_mean():
    x = simulate_arma(3, 50, mean=4, seed=0)
    fit = fit_arma(x, (0, 0), method="ml")
    assert np.allclose(fit.coef[:, 0], x.mean(axis=1)) and np.allclose(fit.sigma, x.std(axis=1))
    assert np.allclose(fit.stderr[:, 0], fit.sigma / np.sqrt(50))


@pytest.mark.parametrize("length", [30, 100, 600])
def test_the_first_order_shortcut_gives_the_general_fits(length):
    terms = [(0.2, 0.5), (0.7, 0), (-0.6, -0.3), (0.3, 0.9), (0.9, -0.4)]
    series = np.vstack([batches.simulate_arma(40, length, *t, mean=7, seed=1) for t in terms])
    css, ml = batches.first_order_fits(series)
    general = (
        batches.fit_arma(series).coef,
        batches.fit_from(css[:, 1:], series, (1, 1), "mean", "ml").coef,
    )
    for quick, slow in zip((css, ml), general, strict=True):
        # In a short series the two searches may end at different optima.
        assert np.mean(np.abs(quick - slow).max(axis=1) < 1e-3) > (0.9 if length == 30 else 0.98)
