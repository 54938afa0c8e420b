"""Each change-point model for profiles, against brute force on SciPy's densities."""

from itertools import combinations, combinations_with_replacement, pairwise

import numpy as np
import pytest
from scipy import optimize, special, stats

from spcnb.papers import sharafi
from spcnb.profiles import change_point, drift_change_point
from spcnb.profiles._likelihoods import binomial_drift, likeliest_drift

TRIALS = np.array([8, 20, 12])
FAMILIES = {
    "binomial": (np.array([0.2, 0.5, 0.7]), {"trials": TRIALS}),
    "poisson": (np.array([2.0, 5, 9]), {}),
    "gamma": (np.array([2.0, 5, 9]), {"shape": 3}),
}


def law(family, path, log_odds=False):
    base, path = FAMILIES[family][0], np.asarray(path)[..., None]
    if family == "binomial":
        return stats.binom(
            TRIALS, special.expit(special.logit(base) + path) if log_odds else base + path
        )
    return (
        stats.poisson(base * (1 + path))
        if family == "poisson"
        else stats.gamma(3, scale=base * (1 + path) / 3)
    )


def gain(family, Y, path, log_odds=False):
    density = "logpdf" if family == "gamma" else "logpmf"
    moved, still = (getattr(law(family, p, log_odds), density)(Y) for p in (path, np.zeros(len(Y))))
    return moved.sum(axis=(-1, -2)) - still.sum()


def sample(family, sign, seed, count):
    size = 0.15 if family == "binomial" else 0.5
    return law(family, sign * size * (np.arange(count) >= count // 2)).rvs(random_state=seed)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("direction, sign", [("up", 1), ("down", -1)])
@pytest.mark.parametrize("kind", ["step", "drift"])
@pytest.mark.parametrize("family", FAMILIES)
def test_step_and_drift_against_a_grid(family, kind, direction, sign, seed):
    Y, (base, extra) = sample(family, sign, seed, 7), FAMILIES[family]
    fit = change_point(Y, family, base, kind, direction, **extra)
    furthest = {1: 0.3, -1: 0.2}[sign] if family == "binomial" else {1: 4, -1: 1}[sign]
    for tau in range(7):
        k = np.maximum(np.arange(1, 8) - tau, 0)
        shape = k / k[-1] if kind == "drift" else k > 0
        ends = sign * np.linspace(0, furthest - 1e-9, 2000)
        assert fit.loglik[tau] == pytest.approx(
            gain(family, Y, np.outer(ends, shape)).max(), abs=1e-4
        )
    assert gain(family, Y, fit.path) == pytest.approx(fit.loglik.max(), abs=1e-6)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("direction, sign", [("up", 1), ("down", -1)])
@pytest.mark.parametrize("family", FAMILIES)
def test_monotone_against_every_path_on_a_grid(family, direction, sign, seed):
    Y, (base, extra) = sample(family, sign, seed, 4), FAMILIES[family]
    fit = change_point(Y, family, base, "monotone", direction, **extra)
    levels = sign * np.linspace(0, 1.1 * abs(fit.size) + 0.01, 25)
    paths = np.array(list(combinations_with_replacement(levels, 4)))
    heights = gain(family, Y, paths, log_odds=True)
    for tau in range(4):
        assert -1e-9 <= fit.loglik[tau] - heights[~paths[:, :tau].any(axis=1)].max() < 0.03
    assert (sign * np.diff(np.r_[0, fit.path]) >= 0).all()
    assert gain(family, Y, fit.path, log_odds=True) == pytest.approx(fit.loglik[0], abs=1e-6)


@pytest.mark.parametrize(
    "last", [[4, 14, 10], [8, 20, 12], [0, 0, 0]], ids=["inside", "top", "zero"]
)
def test_drift_against_a_bounded_search_including_on_a_bound(last):
    Y = np.array([[2, 10, 8], [1, 11, 9], last])
    fit = drift_change_point(Y, TRIALS, FAMILIES["binomial"][0])
    for tau in range(3):
        k = np.maximum(np.arange(1, 4) - tau, 0)
        best = optimize.minimize_scalar(
            lambda b, k=k: -gain("binomial", Y, b * k),
            bounds=(0, 0.3 / k[-1]),
            options={"xatol": 1e-12},
        )
        assert fit.loglik[tau] == pytest.approx(-best.fun, abs=1e-5)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("direction, sign", [("up", 1), ("down", -1)])
@pytest.mark.parametrize("family", FAMILIES)
def test_staircase_against_every_set_of_stairs(family, direction, sign, seed):
    size, (base, extra) = 0.03 if family == "binomial" else 0.14, FAMILIES[family]
    Y = law(family, sign * size * np.arange(6)).rvs(random_state=seed)
    penalty = [0.1, 0.3, 1, None][seed]
    fit = change_point(Y, family, base, "staircase", direction, **extra, penalty=penalty)
    grid = sign * np.linspace(0, 0.95 if sign < 0 and family != "binomial" else 3, 3000)
    gains = np.array([gain(family, y[None], grid[:, None], log_odds=True) for y in Y])
    best, penalty = np.full(6, -np.inf), penalty or np.log(6)
    for starts in (s for k in range(1, 7) for s in combinations(range(6), k)):
        reached = np.zeros(len(grid))  # the best so far, among paths that end no higher than here
        for a, b in pairwise([*starts, 6]):
            reached = np.maximum.accumulate(reached + gains[a:b].sum(axis=0))
        best[starts[0]] = max(best[starts[0]], reached[-1] - penalty * (len(starts) - 1))
    assert np.allclose(fit.loglik, best, atol=1e-3) and fit.tau == best.argmax()
    paid = penalty * (np.count_nonzero(np.diff(np.r_[0, fit.path])) - 1)
    assert gain(family, Y, fit.path, log_odds=True) - paid == pytest.approx(best.max(), abs=1e-3)


def test_on_a_staircase_its_own_estimator_dates_the_start_best():
    mean = 90 * (1 + np.repeat([0, 0.15, 0.3, 0.45], [30, 6, 6, 3]))
    runs = np.random.default_rng(0).poisson(mean[:, None], (300, 45, 1))
    step, monotone, staircase = (
        np.mean([abs(change_point(Y, "poisson", [90], kind).tau - 30) for Y in runs])
        for kind in ("step", "monotone", "staircase")
    )
    assert staircase < step and staircase < monotone / 4


@pytest.mark.parametrize("kind", ["step", "drift", "monotone", "staircase"])
def test_changed_is_a_one_sided_test_at_five_percent_shared_among_the_starts(kind):
    """With a mean of a million, the last profile's likelihood ratio is z²/2."""
    for z, expected in [(-0.02, False), (0.02, True)]:
        last = round(1e6 + 1e3 * (stats.norm.isf(0.05 / 10) + z))
        assert change_point([[1e6]] * 9 + [[last]], "poisson", [1e6], kind).changed is expected


def test_only_a_staircase_takes_a_penalty():
    with pytest.raises(ValueError, match="only a staircase"):
        change_point([[1]], "poisson", [1], "step", penalty=2)


@pytest.mark.parametrize("kind", ["step", "drift", "monotone", "staircase"])
def test_no_sign_of_a_change_is_said_so(kind):
    flat = change_point([[2, 5, 9]] * 6, "poisson", [2, 5, 9], kind)
    assert (flat.tau, flat.changed, flat.size) == (None, False, 0)
    noise = np.random.default_rng(0).poisson([2, 5, 9], (200, 30, 3))
    assert np.mean([change_point(Y, "poisson", [2, 5, 9], kind).changed for Y in noise]) < 0.07


def test_the_confidence_set_covers_where_the_chi_square_cut_off_does_not():
    runs = np.random.default_rng(0).poisson(np.repeat([[20], [24]], 30, axis=0), (1000, 60, 1))
    fits = [change_point(Y, "poisson", [20]) for Y in runs]
    assert np.mean([30 in fit.confidence_set() for fit in fits]) > 0.94
    assert np.mean([30 in fit.confidence_set(cutoff=1.92) for fit in fits]) < 0.9


@pytest.mark.parametrize(
    "Y, trials, pi0, message",
    [
        ([[1, 2]], 5, [0.5, 1], "pi0 at design point 2"),
        ([[1, 2], [6, 2]], 5, [0.5, 0.5], "profile 2 has a count above"),
        ([[1, 2, 3]], 5, [0.5, 0.5], "profile 1 has the wrong width"),
        ([[1, 2]], [5, 5, 5], [0.5, 0.5], "trials has 3 entries"),
        ([], 5, [0.5, 0.5], "no profiles"),
    ],
)
def test_bad_input_is_named(Y, trials, pi0, message):
    with pytest.raises(ValueError, match=message):
        drift_change_point(Y, trials, pi0)


@pytest.mark.parametrize("trials", [1, 50])
@pytest.mark.parametrize("slope", [-0.003, 0, 0.003, 0.05])
def test_passing_over_hopeless_candidates_changes_no_estimate(slope, trials):
    pi = sharafi.probabilities(25, slope, tau=18)
    Y = np.random.default_rng(0).binomial(trials, pi, (500, *pi.shape)).astype(float)
    problem = Y, np.full(9, trials), sharafi.PI0
    every = binomial_drift(*problem)[1]
    found = every[np.arange(500), likeliest_drift(*problem)]
    assert found == pytest.approx(every.max(axis=1), abs=1e-8)
