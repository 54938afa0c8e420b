"""The deviance chart, against statsmodels, a numerical bound, and exact ARLs."""

from itertools import product

import numpy as np
import pytest
from scipy import optimize

from spcnb.papers import hajifar
from spcnb.profiles import DevianceChart, HotellingChart, ProfileModel, Step, run_lengths
from tests.common import MODELS
from tests.profiles.exact import ExactArl, loglik, longest
from tests.profiles.test_fits import glm


def deviance(model, Y):
    return DevianceChart(model, limit=1).monitor(Y).statistic


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_the_statistic_is_the_likelihood_ratio_at_statsmodels_estimate(model):
    Y = model.simulate(8, seed=0, change=Step(2, 4))
    peaks = [loglik(model, glm(model, y).fit(tol=1e-12).params, y) for y in Y]
    assert np.allclose(deviance(model, Y), 2 * (peaks - loglik(model, model.beta0, Y)), atol=1e-7)


@pytest.mark.parametrize("degree", [1, 2])
@pytest.mark.parametrize("x", [[0, 1, 2, 3], [0, 1, 1, 2]])
@pytest.mark.parametrize(
    "family, extra",
    [("binomial", {"trials": 2}), ("poisson", {}), ("negative_binomial", {"shape": 2})],
)
@pytest.mark.slow
def test_every_tiny_profile_reaches_the_bound_of_its_likelihood(family, extra, x, degree):
    X = np.vander(np.array(x) - 1.5, degree + 1, increasing=True)
    model = ProfileModel(X, [-0.3, 0.2, 0][: degree + 1], family, **extra)
    Y = np.array([*product(range(3), repeat=4)])
    found, separated = deviance(model, Y), model.fit(Y).separated
    assert np.isfinite(found).all() and separated.any()
    m, k = extra.get("trials"), extra.get("shape")

    def fall(beta, y):
        eta = X @ beta
        if family == "poisson":
            return np.sum(np.exp(eta) - y * eta)
        return np.sum((m or y + k) * np.logaddexp(np.log(k or 1), eta) - y * eta)

    for y, ours in zip(Y[separated], found[separated], strict=True):
        best = optimize.minimize(fall, model.beta0, args=(y,), tol=1e-9).fun
        assert ours == pytest.approx(2 * (fall(model.beta0, y) - best), abs=1e-4)


def test_it_is_arl_unbiased_on_the_paper_s_model_and_t_squared_is_not():
    model = hajifar.binomial_model()
    exact, t2 = (ExactArl(kind(model, limit=1)) for kind in (DevianceChart, HotellingChart))
    assert exact([0, 0]) == pytest.approx(200, rel=0.005) and t2([0, 0]) < 201
    assert longest(exact, 2) < 1.001 * exact([0, 0]) and longest(t2, 2) > 1400

    chart = DevianceChart(model).calibrate(200, runs=2000)
    assert abs(chart.limit - exact.limit) < 4 * chart.limit_se < 0.3
    for delta in (-0.8, 0.8):
        found = run_lengths(DevianceChart(model, limit=exact.limit), Step(delta, 5), runs=4000)
        assert abs(found.arl - exact([delta, 0])) < 4 * found.se and found.tau_hat is None


@pytest.mark.parametrize("level", [-20.0, 0.0, 5.0])
def test_an_empty_profile_has_twice_the_expected_total_at_any_level(level):
    model = ProfileModel([[1, 0], [1, 1], [1, 2]], [level, 0], "poisson")
    assert deviance(model, [[0, 0, 0]]) == pytest.approx([6 * np.exp(level)], rel=1e-9, abs=0)
