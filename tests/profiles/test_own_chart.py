"""A chart that a user writes as `start` and `update`."""

import dataclasses
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

from spcnb import ModelWarning, profiles
from tests.common import MODELS, ROOT
from tests.profiles.own import OwnMewma, Total

MODEL = MODELS["poisson"]
Y = MODEL.simulate(40, 0, profiles.Drift(0.1, 10))
CALLS = {
    "monitor": lambda chart: chart.monitor(Y),
    "calibrate": lambda chart: chart.calibrate(20, runs=200),
    "run_lengths": lambda chart: profiles.run_lengths(chart, profiles.Step(1, 3), runs=50),
    "compare": lambda chart: profiles.compare({"a": chart}, {0: None}, runs=50, progress=False),
}
BUILT_IN = [
    profiles.ScoreChart(MODEL, 5, limit=12),
    profiles.ScoreChart(MODEL, 1, limit=12),
    profiles.HotellingChart(MODEL, limit=12),
    profiles.MewmaChart(MODEL, limit=9),
    profiles.LikelihoodRatioChart(MODEL, limit=11),
]


def test_a_user_s_mewma_is_the_built_in_one():
    mine, theirs = (c(MODEL).calibrate(50, runs=500) for c in (OwnMewma, profiles.MewmaChart))
    assert mine.limit == pytest.approx(theirs.limit, rel=1e-3)
    assert np.allclose(mine.monitor(Y).statistic, theirs.monitor(Y).statistic, rtol=1e-6)
    both = [OwnMewma(MODEL, 9), profiles.MewmaChart(MODEL, limit=9)]
    one, other = profiles.run_lengths(both, profiles.Drift(0.05, 20), runs=500)
    assert np.array_equal(one.lengths, other.lengths) and one.discarded == other.discarded > 0


def test_a_calibrated_limit_gives_the_arl_that_theory_says():
    gamma = profiles.ProfileModel(np.ones((5, 1)), [0], "gamma", shape=2)
    chart = Total(gamma).calibrate(50)
    exact = 1 / stats.gamma.sf(chart.limit, 10, scale=0.5)
    runs = profiles.run_lengths(chart, seed=1)
    assert exact == pytest.approx(50, rel=0.04) and abs(runs.arl - exact) < 4 * runs.se


@pytest.mark.slow
def test_a_class_from_a_notebook_runs_in_other_processes():
    """A class in `__main__`, with no file, is what a notebook has."""
    code = (ROOT / "tests" / "profiles" / "own.py").read_text("utf-8") + (
        "chart = OwnMewma(profiles.ProfileModel([[1, 0], [1, 1]], [3, 0], 'poisson'), limit=9)\n"
        "one, two = (profiles.run_lengths(chart, profiles.Step(1), runs=5000, jobs=jobs).lengths"
        " for jobs in (1, 2))\nassert (one == two).all()"
    )
    subprocess.run([sys.executable, "-c", code], check=True, timeout=120)


def test_a_chart_may_change_its_arguments_without_harming_its_rivals():
    class Careless(Total):
        def update(self, state, Y):
            total = Y.sum(axis=1)
            state += 1
            Y *= 0
            return state, total

    limit = MODEL.mean.sum() + 15
    one, other = profiles.run_lengths([Careless(MODEL, limit), Total(MODEL, limit)], runs=200)
    assert np.array_equal(one.lengths, other.lengths)
    given = Y.astype(float)
    Careless(MODEL, limit).monitor(given)
    assert np.array_equal(given, Y)


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize(
    "method, body, said",
    [
        ("start", lambda runs: None, "start.* returned None. Expected one array"),
        ("start", lambda runs: np.zeros((runs + 1, runs)), "runs on its first axis"),
        ("start", lambda runs: (np.zeros(runs), 0), "returned a tuple"),
        ("start", lambda runs: np.full(runs, np.nan), "start returned NaN"),
        ("update", lambda state, Y: Y.sum(axis=1), "Expected a pair"),
        ("update", lambda state, Y: (Y, Y.sum(axis=1)), r"as its state. Expected .*\(\d+,\)"),
        ("update", lambda state, Y: (state, Y[:, :1]), r"as its statistic. .*shape \(\d+,\)"),
        ("update", lambda state, Y: (state, Y.sum()), "as its statistic"),
        ("update", lambda state, Y: (state, state + 1j), "real number"),
        ("update", lambda state, Y: (state, state + np.nan), "NaN in its statistic"),
        ("update", lambda state, Y: (state + np.nan, state), "NaN in its state"),
    ],
)
def test_what_a_chart_returns_is_checked(call, method, body, said):
    chart = type("Mine", (Total,), {method: staticmethod(body)})(MODEL, limit=500)
    with pytest.raises(ValueError, match=f"Mine.*{said}"):
        CALLS[call](chart)


@pytest.mark.parametrize("value, said", [(-1, "hardly ever above"), (np.inf, "is infinite")])
def test_a_statistic_that_no_limit_can_suit(value, said):
    class Stuck(Total):
        def update(self, state, Y):
            return state, state + value

    with pytest.raises(ValueError, match=said):
        Stuck(MODEL).calibrate(20, runs=100)


@pytest.mark.parametrize("call", ["calibrate", "run_lengths", "compare"])
@pytest.mark.parametrize("parent", [Total, *dict.fromkeys(map(type, BUILT_IN))])
def test_an_overridden_monitor_is_refused(parent, call):
    class Mine(parent):
        def monitor(self, Y):
            return super().monitor(2 * Y)

    patched = parent(MODEL, limit=12)
    patched.monitor = Mine(MODEL, limit=12).monitor
    for chart in (Mine(MODEL, limit=12), patched):
        assert chart.monitor(Y).first_signal == 1
        with pytest.raises(ValueError, match="its own monitor"):
            CALLS[call](chart)


@pytest.mark.parametrize("chart", BUILT_IN, ids=repr)
def test_a_subclass_of_a_built_in_chart_is_run_through_its_own_update(chart):
    class Doubled(type(chart)):
        def update(self, state, Y):
            state, statistic = super().update(state, Y)
            return state, 2 * statistic

    settings = {"window": chart.window} if isinstance(chart, profiles.ScoreChart) else {}
    mine = Doubled(MODEL, limit=2 * chart.limit, **settings)
    assert np.allclose(mine.monitor(Y).statistic, 2 * chart.monitor(Y).statistic)
    one, other = profiles.run_lengths([mine, chart], profiles.Step(1, 5), runs=100)
    assert np.array_equal(one.lengths, other.lengths)
    limits = [each.calibrate(10, runs=200).limit for each in (mine, chart)]
    assert np.allclose(limits[0], 2 * limits[1], rtol=2e-3)


def test_a_chart_that_forgot_its_model_is_told_so():
    class Forgetful(Total):
        def __init__(self):
            pass

    with pytest.raises(ValueError, match=r"super\(\).__init__\(model\)"):
        Forgetful().calibrate()


def test_the_deviance_chart_is_the_likelihood_ratio_chart():
    assert profiles.DevianceChart is profiles.LikelihoodRatioChart


def test_a_chart_may_be_a_frozen_dataclass():
    @dataclasses.dataclass(frozen=True)
    class Frozen(Total):
        model: profiles.ProfileModel

    assert Frozen(MODEL).calibrate(20, runs=200).limit == Total(MODEL).calibrate(20, runs=200).limit


def test_a_limit_that_nothing_can_pass_is_said_to_be_so():
    class Coin(Total):
        def update(self, state, Y):
            return state, 1 + Y[:, 0] % 2

    with pytest.warns(ModelWarning, match="never signals"):
        assert "arl0=inf" in repr(Coin(MODEL).calibrate(20, runs=100))
