"""The s chart and the three estimators, against exhaustive search and closed forms."""

from itertools import combinations, pairwise

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from spcnb import ModelWarning, batches, variance
from spcnb.papers import takemoto
from spcnb.variance import Subgroups, _search


def ragged(seed, count=None):
    rng = np.random.default_rng(seed)
    sigmas = np.exp(rng.normal(0, rng.choice([0.1, 0.6, 2]), count or rng.integers(1, 9)))
    return [rng.normal(5, 2 * sigma, rng.integers(2, 8)) for sigma in sigmas]


def normal_loglik(rows, variances):
    pairs = zip(rows, variances, strict=True)
    return sum(stats.norm.logpdf(x[:, None], 5, np.sqrt(v)).sum(axis=0) for x, v in pairs)


@pytest.mark.parametrize("n", [2, 5, 25])
def test_s_chart_limits_have_their_stated_meaning(n):
    law = stats.chi(n - 1, scale=2 / np.sqrt(n - 1))
    groups = Subgroups.from_summary([1], n)
    chart = variance.s_chart(groups, 2)
    assert np.allclose(chart.upper, law.mean() + 3 * law.std())
    assert np.allclose(chart.lower, max(law.mean() - 3 * law.std(), 0))
    chart = variance.s_chart(groups, 2, alpha=0.01)
    assert np.allclose([law.cdf(chart.lower), law.sf(chart.upper)], 0.005)


def test_sigma_is_estimated_without_bias_from_unequal_subgroups():
    rng = np.random.default_rng(0)
    rows = [rng.normal(0, 3, rng.integers(2, 6)) for _ in range(20_000)]
    assert variance.s_chart(rows).sigma0 == pytest.approx(3, rel=0.015)
    equal = rng.normal(size=(25, 5))
    expected = equal.std(axis=1, ddof=1).mean() / 0.9399856
    assert variance.s_chart(equal).sigma0 == pytest.approx(expected)


def test_sigma_is_the_weighted_least_squares_estimate():
    s, n = np.array([1.0, 2, 4]), np.array([2, 5, 30])
    law = stats.chi(n - 1, scale=1 / np.sqrt(n - 1))
    expected = np.linalg.lstsq((law.mean() / law.std())[:, None], s / law.std())[0][0]
    chart = variance.s_chart(Subgroups.from_summary(s, n))
    assert chart.sigma0 == pytest.approx(expected) and np.allclose(
        chart.centre, expected * law.mean()
    )


def test_a_subgroup_signals_on_either_side():
    chart = variance.s_chart(Subgroups.from_summary([1, 0.2, 1.6, 1.7], 10), 1)
    assert chart.signals.tolist() == [False, True, False, True]


@pytest.mark.parametrize("estimator", [variance.single_change, variance.linear_trend])
def test_the_confidence_set_holds_what_it_says_and_covers_after_a_signal(estimator):
    time, rng, covered = np.arange(1, 201), np.random.default_rng(0), []
    rise = (
        (time > 15) * 1.8 if estimator is variance.single_change else 0.3 * np.maximum(time - 15, 0)
    )
    for _ in range(400):
        fit = estimator(takemoto.run_to_signal(np.sqrt(2.25 + rise), 15, rng), 100, 1.5)
        covered.append(15 in fit.confidence_set())
    assert np.mean(covered) > 0.95 - 2 * np.sqrt(0.95 * 0.05 / 400)
    for level in np.linspace(0.05, 0.999, 40):
        inside = (1 - np.exp(fit.loglik - fit.loglik.max())) ** 2 <= level
        assert fit.confidence_set(level).tolist() == np.flatnonzero(inside).tolist()


@pytest.mark.parametrize("seed", range(25))
def test_one_step_against_exhaustive_search(seed):
    rows = ragged(seed)
    base, found = normal_loglik(rows, [4] * len(rows)), []
    for tau in range(len(rows)):
        v = np.mean((np.concatenate(rows[tau:]) - 5) ** 2)
        found.append((normal_loglik(rows, [4] * tau + [v] * (len(rows) - tau)) - base, tau, v))
    fit = variance.single_change(rows, 5, 2)
    assert np.allclose(fit.loglik, [gain[0] for gain, *_ in found])
    assert (fit.tau, fit.variance) == pytest.approx(max(found)[1:])


@pytest.mark.parametrize("seed", range(25))
def test_trend_against_a_fine_grid(seed):
    rows, fit = ragged(seed), variance.linear_trend(ragged(seed), 5, 2)
    for tau in range(len(rows)):
        after = rows[tau:]
        slopes = np.r_[fit.slopes[tau], (np.geomspace(1e-7, 1e7, 4000) - 4) / len(after)]
        variances = [4 + slopes * k for k in range(1, len(after) + 1)]
        heights = normal_loglik(after, variances) - normal_loglik(after, [4] * len(after))
        assert fit.loglik[tau] == pytest.approx(heights[0], abs=1e-6)
        assert heights[0] >= heights.max() - 1e-6
    assert fit.tau == fit.loglik.argmax()


@pytest.mark.parametrize("criterion", ["aic", "bic"])
@pytest.mark.parametrize("seed", range(25))
def test_many_changes_against_every_partition(seed, criterion):
    rows = ragged(seed)
    count, df = len(rows), np.array([len(x) - 1 for x in rows])
    s2, scores = np.array([x.var(ddof=1) for x in rows]), {}
    for k in range(count + 1):
        for points in combinations(range(count), k):
            fitted = np.full(count, 4.0)
            for a, b in pairwise([*points, count]):
                fitted[a:b] = np.average(s2[a:b], weights=df[a:b])
            loglik = stats.chi2.logpdf(s2, df, scale=fitted / df).sum()
            charge = 2 if criterion == "aic" else np.log(count)
            scores[points] = -2 * loglik + charge * min(2 * k, count), fitted
    best = min(scores, key=lambda points: scores[points][0])
    fit = variance.multiple_changes(rows, 2, criterion)
    assert fit.change_points == best and np.allclose(fit.fitted, scores[best][1])
    by_k = [min(v[0] for p, v in scores.items() if len(p) == k) for k in range(count + 1)]
    assert np.allclose(getattr(variance.best_partitions(rows, 2), criterion), by_k)


@pytest.mark.parametrize("criterion", ["aic", "bic"])
@pytest.mark.parametrize("seed", range(4))
def test_tracer_pruned_search_and_full_table_agree(seed, criterion):
    rng = np.random.default_rng(seed)
    rows = rng.normal(size=(130, 4)) * np.exp(rng.normal(0, 0.4, 13)).repeat(10)[:, None]
    tracer = variance.Tracer(1, criterion)
    for t, row in enumerate(rows, 1):
        offline = variance.multiple_changes(rows[:t], 1, criterion)
        assert tracer.update(row).change_points == offline.change_points
        assert np.allclose(tracer.segmentation.variances, offline.variances)
    table = variance.best_partitions(rows, 1)
    assert table.change_points[getattr(table, criterion).argmin()] == offline.change_points


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.slow
def test_long_quiet_stretches_are_pruned_without_loss(seed, monkeypatch):
    """Against the same recursion with every start kept, at every beginning of the series."""
    rng = np.random.default_rng(seed)
    shape, price = rng.integers(1, 11, 1500) / 2, rng.choice([4, 7])
    level = np.exp(rng.normal(0, rng.choice([0, 0.2, 0.2, 4], 5))).repeat(300)
    ratio, cost = level * rng.gamma(shape) / shape, [0]
    for t in range(1, 1501):
        a, b = (np.cumsum(terms[:t][::-1])[::-1] for terms in (shape, shape * ratio))
        cost.append(min(0, np.min(np.array(cost) + price + a * (1 + np.log(b / a)) - b)))
    monkeypatch.setattr(_search, "_STEPS", 1)  # prune at every step, for the most chances to err
    monkeypatch.setattr(_search, "_CROWD", 1)
    search = _search.Search(price)
    search.extend(ratio, shape)
    assert np.allclose(search.cost, cost + np.r_[0, np.cumsum(shape * ratio)], rtol=1e-9)
    assert len(search._starts) < 150


def test_a_wandering_mean_moves_the_older_estimators_only():
    rng = np.random.default_rng(0)
    rows = rng.normal(size=(40, 8)) * np.repeat([1, 3], 20)[:, None]
    moved = rows + rng.normal(0, 9, (40, 1))
    before, after = (variance.multiple_changes(x, 1) for x in (rows, moved))
    assert before.change_points == after.change_points and np.allclose(before.fitted, after.fitted)
    assert variance.single_change(rows, 0, 1).tau == 20 != variance.single_change(moved, 0, 1).tau


CALLS = {
    "s_chart": lambda x, sigma=1: variance.s_chart(x, sigma).first_signal,
    "single_change": lambda x, sigma=1: variance.single_change(x, 5, sigma).tau,
    "linear_trend": lambda x, sigma=1: variance.linear_trend(x, 5, sigma).tau,
    "multiple_changes": lambda x, sigma=1: variance.multiple_changes(x, sigma).change_points,
    "best_partitions": lambda x, sigma=1: variance.best_partitions(x, sigma).change_points,
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_lists_integers_frames_and_summaries_are_alike(call):
    x = np.random.default_rng(0).integers(0, 9, (12, 6)) * np.repeat([1, 4], 6)[:, None]
    summary = Subgroups.from_summary(x.std(axis=1, ddof=1), 6, x.mean(axis=1))
    for form in (x, x.tolist(), pd.DataFrame(x), pd.DataFrame(x).astype("Int64"), summary):
        assert call(form, 3) == call(x.astype(float), 3)


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
@pytest.mark.parametrize(
    "data, sigma, message",
    [
        ([[5.1, 5.3], [5.2], [5.0, 5.4]], 1, "subgroup 2 has size 1"),
        ([[5.1, 5.3], [5.2, np.nan]], 1, "subgroup 2 has a missing value"),
        ([[5.1, 5.3], [5.2, None]], 1, "subgroup 2 has a missing value"),
        (np.ma.masked_equal([[5, 6], [5, -99]], -99), 1, "subgroup 2 has a missing value"),
        ([[5.1, 5.3], [5.2, "x"]], 1, "subgroup 2 has 'x'"),
        ([], 1, "no subgroups"),
        ([[5.1, 5.3]], 0, "sigma0 must be positive"),
    ],
)
def test_bad_input_is_named(call, data, sigma, message):
    with pytest.raises(ValueError, match=message):
        call(data, sigma)


COARSE = [[5.0, 5.0, 5.0], [5.0, 5.1, 5.0], [5.0, 5.0, 5.0]]


@pytest.mark.parametrize("name", list(CALLS)[1:])
def test_no_variance_is_not_a_change_point(name):
    with pytest.raises(ValueError, match=r"subgroup \d has no variance.*resolution="):
        CALLS[name](COARSE, 0.05)
    gauged = Subgroups.from_data(COARSE, resolution=0.1)
    assert variance.multiple_changes(gauged, 0.05).change_points == ()


def test_no_variance_counts_as_that_of_the_gauge_s_rounding():
    groups, rounding = Subgroups.from_data([[5.0] * 9], resolution=0.1), stats.uniform(0, 0.1).var()
    assert variance.single_change(groups, 5, 1).variance == pytest.approx(rounding)
    assert variance.multiple_changes(groups, 1).variances == pytest.approx([rounding])
    assert variance.Tracer(1, resolution=0.1).update([5] * 9).variances == pytest.approx([rounding])


def test_the_table_is_eq_20():
    rows = ragged(3, 6)
    table = variance.best_partitions(rows, 2).table
    for t in range(1, 7):
        loglik = variance.best_partitions(rows[:t], 2).loglik
        assert (
            np.allclose(table[: t + 1, t], loglik[0] - loglik) and np.isinf(table[t + 1 :, t]).all()
        )


def test_a_refused_subgroup_leaves_the_tracer_as_it_was():
    tracer = variance.Tracer(1)
    tracer.update([0, 1.5])
    for bad, message in [([1], "size 1"), ([2, 2], "no variance"), ([1, np.nan], "a missing")]:
        with pytest.raises(ValueError, match=f"subgroup 2 has {message}"):
            tracer.update(bad)
    assert len(tracer.update([0, 1]).fitted) == 2


def test_phase_one_cautions_when_it_should_and_not_otherwise():
    x = np.random.default_rng(0).normal(size=(30, 6))
    assert variance.phase_one(x).cautions == ()
    x[7] *= 6
    assert variance.phase_one(x).first_signal == 8
    for data, message in [(x.cumsum(axis=1), "correlated"), (x[:2], "degrees of freedom")]:
        with pytest.warns(ModelWarning, match=message):
            variance.phase_one(data)
    with pytest.warns(ModelWarning, match="8 degrees of freedom, .* about 25%"):
        variance.phase_one(x[:2, :5])
    with pytest.warns(ModelWarning, match=r"correlated \(about 0.[45]\d\)"):
        variance.phase_one(batches.simulate_arma(20, 200, 0.5, seed=0))
    with pytest.raises(ValueError, match="at least 2 subgroups"):
        variance.phase_one(x[:1])
