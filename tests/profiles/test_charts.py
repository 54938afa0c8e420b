"""The profile charts, their calibration, and the run-length simulator."""

import warnings

import numpy as np
import pytest

from spcnb import ModelWarning
from spcnb.profiles import (
    DevianceChart,
    Drift,
    HotellingChart,
    MewmaChart,
    ProfileModel,
    ScoreChart,
    Step,
    Steps,
    run_lengths,
)
from tests.common import MODELS, X

POISSON = MODELS["poisson"]


@pytest.mark.parametrize("window", [1, 4, 100])
@pytest.mark.parametrize("family", ["binomial", "poisson"])
def test_score_chart_against_a_plain_loop_over_eq_6_to_9(family, window):
    model = MODELS[family]
    Y = model.simulate(40, seed=0, change=Step(0.8, 20))
    w = np.r_[[[0, 0]], np.cumsum(Y @ X, axis=0)]
    result = ScoreChart(model, window, limit=[20, 15]).monitor(Y)
    for t in range(1, 41):
        R = {}
        for k in range(max(0, t - window), t):
            U = w[t] - w[k] - (t - k) * X.T @ model.mean
            R[k] = U @ model.covariance @ U / (t - k)
        assert result.statistic[t - 1] == pytest.approx(max(R.values()))
        if t == result.first_signal:
            assert result.tau == max(R, key=R.get)
    assert result.tau is not None and result.limit.tolist() == [20] + [15] * 39


@pytest.mark.parametrize("lam", [0.1, 1])
def test_mewma_and_t_squared_against_a_plain_loop(lam):
    Y, z, expected = POISSON.simulate(20, seed=0), 0, []
    for coef in POISSON.fit(Y).coef:
        z = lam * (coef - POISSON.beta0) + (1 - lam) * z
        expected.append(z @ np.linalg.solve(lam / (2 - lam) * POISSON.covariance, z))
    chart = HotellingChart(POISSON, limit=9) if lam == 1 else MewmaChart(POISSON, lam, limit=9)
    assert np.allclose(chart.monitor(Y).statistic, expected)


@pytest.mark.parametrize("lam, limit", [(0.05, 7.347), (0.2, 9.648), (0.4, 10.311), (1, 10.597)])
def test_huge_counts_give_the_normal_theory_limits_of_r_s_spc(lam, limit):
    model = ProfileModel([[1, 0], [1, 1]], [14, 0], "poisson")
    chart = MewmaChart(model, lam).calibrate(200, runs=4000)
    assert abs(chart.limit - limit) < 4 * chart.limit_se < 0.2


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
@pytest.mark.slow
def test_calibrated_charts_keep_their_arl_on_fresh_numbers(model):
    charts = [ScoreChart(model, 10), MewmaChart(model), HotellingChart(model, firth=True)]
    charts = [
        c.calibrate(40, seed=0, runs=None if isinstance(c, ScoreChart) else 3000)
        for c in [*charts, DevianceChart(model)]
    ]
    for result in run_lengths(charts, runs=3000, seed=1):
        assert abs(result.arl - 40) < 4 * np.hypot(result.se, result.se_from_limit) < 5


@pytest.mark.slow
def test_the_score_chart_s_false_alarm_rate_is_the_same_at_every_step():
    lengths = run_lengths(
        ScoreChart(POISSON, 20).calibrate(20, runs=100_000), runs=40_000, seed=1
    ).lengths
    for t in (1, 2, 5, 20):
        assert np.mean(lengths[lengths >= t] == t) == pytest.approx(0.05, abs=0.008)


@pytest.mark.slow
def test_a_limit_s_standard_error_is_its_scatter_between_seeds():
    charts = [MewmaChart(POISSON).calibrate(20, seed, runs=500) for seed in range(60)]
    ratio = np.std([c.limit for c in charts]) / np.mean([c.limit_se for c in charts])
    assert 0.7 < ratio < 1.4


@pytest.mark.parametrize(
    "change", [Step(-0.5, 12), Drift([0, 0.1], 12), Steps([0.2, 0.9], [12, 15])]
)
def test_simulator_against_monitoring_one_run_at_a_time(change):
    charts = [ScoreChart(POISSON, 6, limit=9), MewmaChart(POISSON, 0.3, limit=8)]
    rng = np.random.default_rng(0)
    runs = [POISSON.simulate(90, rng, change) for _ in range(500)]
    for chart, fast in zip(charts, run_lengths(charts, change, runs=5000), strict=True):
        kept = [r for r in map(chart.monitor, runs) if r.first_signal > 12]
        bound = 4.2 / np.sqrt(len(kept))
        assert abs(np.mean([r.first_signal - 12 for r in kept]) - fast.arl) < bound * fast.sdrl
        assert 5000 / (5000 + fast.discarded) == pytest.approx(len(kept) / 500, abs=0.08)
        if fast.tau_hat is not None:
            gap = np.mean([r.tau for r in kept]) - fast.tau_hat.mean()
            assert abs(gap) < bound * fast.tau_hat.std()


@pytest.mark.slow
def test_a_score_limit_s_standard_error_is_its_scatter_between_seeds():
    charts = [ScoreChart(POISSON, 3).calibrate(10, seed, runs=4000) for seed in range(40)]
    ratio = np.std([c.limit for c in charts], axis=0) / np.mean(
        [c.limit_se for c in charts], axis=0
    )
    assert 0.85 < ratio[:-1].mean() < 1.15 and 0.7 < ratio[-1] < 1.4


def test_the_error_from_the_limit_is_what_moving_the_limit_does():
    chart = HotellingChart(POISSON).calibrate(20, runs=200)
    Y = POISSON.simulate(400_000, seed=0)
    moved = chart.monitor(Y).statistic[:, None] > chart.limit + np.array([-1, 1]) * chart.limit_se
    found = run_lengths(chart, runs=20_000)
    assert found.se_from_limit == pytest.approx(np.diff(1 / moved.mean(axis=0))[0] / 2, rel=0.1)
    assert found.se == pytest.approx(np.sqrt(found.arl * (found.arl - 1) / 20_000), rel=0.05)


@pytest.mark.parametrize(
    "change, sizes",
    [
        (Step(-2, 2), [0, 0, -2, -2, -2]),
        (Drift(0.5, 2), [0, 0, 0.5, 1, 1.5]),
        (Steps([1, 3], [1, 3]), [0, 1, 1, 3, 3]),
    ],
)
def test_a_change_moves_the_intercept_by_standard_errors_from_the_profile_after_tau(change, sizes):
    model = ProfileModel([[1, 0], [1, 1]], [3, 0], "poisson")
    rng = np.random.default_rng(0)
    means = np.mean([model.simulate(5, rng, change) for _ in range(2000)], axis=(0, 2))
    assert np.allclose(np.log(means), 3 + np.array(sizes) * np.exp(-1.5), atol=0.02)


def test_the_numbers_do_not_depend_on_the_jobs():
    chart = ScoreChart(POISSON, 5, limit=12)
    one, two = (run_lengths(chart, Step(1, 5), runs=6000, jobs=jobs) for jobs in (1, 2))
    assert np.array_equal(one.lengths, two.lengths) and np.array_equal(one.tau_hat, two.tau_hat)


def test_runs_cut_short_are_reported():
    with pytest.warns(ModelWarning, match="50 of 50 runs"):
        result = run_lengths(ScoreChart(POISSON, limit=1e6), runs=50, max_length=30)
    assert (result.cut_short, result.arl, result.discarded) == (50, 30, 0)


def test_calibration_says_when_separation_puts_an_arl_out_of_reach():
    with pytest.raises(ValueError, match="separation"):
        HotellingChart(ProfileModel(X, [-3, 1], "binomial", 2)).calibrate(runs=200)


@pytest.mark.parametrize("arl0, warns", [(55, False), (45, True)])
def test_a_score_that_ties_with_its_limit_is_no_signal(arl0, warns):
    """Seven fair trials give 0 or 7 once in 64, and 1 or 6 far too often. The ARL must be 64."""
    chart = ScoreChart(ProfileModel([[1]], [0], "binomial", trials=7), window=1)
    with warnings.catch_warnings(record=True, action="always") as caught:
        chart = chart.calibrate(arl0, runs=100_000)
    assert [w.category for w in caught] == [ModelWarning] * warns
    assert chart.monitor([[1], [6], [0], [7]]).signals.tolist() == [False, False, True, True]
    model = ProfileModel([[1]], [0.01], "binomial", trials=7)  # its scores round both ways
    for arl in (4, 45):
        with warnings.catch_warnings(action="ignore"):
            tied = ScoreChart(model, window=1).calibrate(arl, runs=20_000)
        statistic = tied.monitor(np.arange(8)[:, None]).statistic
        assert statistic[np.abs(statistic - tied.limit[0]).argmin()] < tied.limit[0]
